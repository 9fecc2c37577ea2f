/* The claims of RFC 9711, 4.
 *
 * The RFC also has some claims depend on others, such as hwversion on hwmodel. Its own examples
 * do not keep to that, and neither is it enforced here. */
#include "../../src/inner/decode.h"
#include "shape.h"
#include "tags.h"

#define TEXT (&corbel__text_shape)
#define BYTES (&corbel__bytes_shape)
#define TUPLE(least, most) .types = TYPE_BIT(ARRAY), .min = (least), .max = (most)
#define LIST_OF(element) .types = TYPE_BIT(ARRAY), .min = 1, .each = (element)

static bool is_bool(corbel_item value)
{
    return corbel_get_simple(value) == CORBEL_FALSE || corbel_get_simple(value) == CORBEL_TRUE;
}

/* RFC 9090, 2.1: no arc starts with a zero digit, and the last one ends. */
static bool is_oid(corbel_item value)
{
    corbel_head string;
    corbel__head_decode(value.at, &string);
    int last = 0;
    for (int byte; (byte = corbel__string_next(&string)) >= 0; last = byte) {
        if (byte == 0x80 && last < 0x80) {
            return false;
        }
    }
    return last < 0x80;
}

/* Some issuers send the tag of RFC 9090, though the claim's definition leaves it off. */
static bool is_tagged_oid(corbel_item value)
{
    corbel_item oid = corbel_untag(value, TAG_OID);
    return corbel_type_of(oid) == CORBEL_TYPE_BYTES && corbel_get_size(oid) > 0 && is_oid(oid);
}

/* Only its tags are looked at, of which there may be two. */
static bool is_nested_token(corbel_item value)
{
    uint8_t bytes[2 * HEAD_MAX] = {0};
    corbel_bytes start = corbel_bytes_of(bytes, sizeof bytes);
    corbel_head string;
    corbel__head_decode(value.at, &string);
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)corbel__string_next(&string);
    }
    return corbel__first_tag(start) == TAG_BUNDLE || corbel__is_tagged_token(start);
}

/* A selector is JSON text whose first element names a type, which here may not be DIGEST. */
static bool is_selector(corbel_item value)
{
    static const char digest[] = "[\"DIGEST\"";
    corbel_head string;
    corbel__head_decode(value.at, &string);
    size_t matched = 0;
    for (int c; digest[matched] && (c = corbel__string_next(&string)) >= 0;) {
        if (c == digest[matched]) {
            matched++;
        } else if (c > ' ') {
            break;
        }
    }
    return matched >= 2 && digest[matched];
}

static const shape eat_unsigned_integer = {.types = TYPE_BIT(UINT)};
static const shape eat_timestamp = {.types = INTEGER, .spelling = AS_DATE};
static const shape eat_number = {.types = INTEGER | TYPE_BIT(FLOAT)};
static const shape eat_integer_or_text = {.types = INTEGER | TYPE_BIT(TEXT)};

static const shape eat_one_nonce = {.types = TYPE_BIT(BYTES), .min = 8, .max = 64};
static const shape eat_nonce = {.types = TYPE_BIT(ARRAY),
                                .min = 2,
                                .each = &eat_one_nonce,
                                .otherwise = &eat_one_nonce,
                                .rule = "must be 8 to 64 bytes, or an array of two or more such"};

static const shape eat_ueid = {
    .types = TYPE_BIT(BYTES), .min = 7, .max = 33, .rule = "must be 7 to 33 bytes"};
static const shape eat_sueids = {.types = TYPE_BIT(MAP),
                                 .min = 1,
                                 .each = &eat_ueid,
                                 .rule = "must be a map of one or more names to UEIDs"};
static const shape eat_oemid = {.types = TYPE_BIT(BYTES),
                                .min = 3,
                                .max = 16,
                                .step = 13,
                                .otherwise = &eat_unsigned_integer,
                                .rule = "must be an unsigned integer, or 3 or 16 bytes"};
static const shape eat_hwmodel = {
    .types = TYPE_BIT(BYTES), .min = 1, .max = 32, .rule = "must be 1 to 32 bytes"};

static const field version_fields[] = {
    {0, true, NULL, TEXT}, {1, false, NULL, &eat_integer_or_text}, {0}};
static const shape eat_version = {
    TUPLE(1, 2), .fields = version_fields,
    .rule = "must be an array: the version as text, then optionally its scheme"};

static const shape eat_count = {.types = TYPE_BIT(UINT), .rule = "must be an unsigned integer"};
static const shape eat_boolean = {
    .types = TYPE_BIT(SIMPLE), .test = is_bool, .rule = "must be true or false"};
static const shape eat_dbgstat = {
    .types = INTEGER, .spelling = AS_DEBUG_STATUS, .max = 4, .rule = "must be 0 to 4"};

static const field location_fields[] = {
    {1, true, "latitude", &eat_number},
    {2, true, "longitude", &eat_number},
    {3, false, "altitude", &eat_number},
    {4, false, "accuracy", &eat_number},
    {5, false, "altitude-accuracy", &eat_number},
    {6, false, "heading", &eat_number},
    {7, false, "speed", &eat_number},
    {8, false, "timestamp", &eat_timestamp},
    {9, false, "age", &eat_unsigned_integer},
    {0},
};
static const shape eat_location = {.types = TYPE_BIT(MAP),
                                   .fields = location_fields,
                                   .rule =
                                       "must be a map of numbers, with a latitude and a longitude"};

static const shape eat_tagged_oid = {
    .types = TYPE_BIT(TAG), .spelling = AS_OID, .test = is_tagged_oid};
static const shape eat_oid = {.types = TYPE_BIT(BYTES),
                              .spelling = AS_OID,
                              .min = 1,
                              .test = is_oid,
                              .otherwise = &eat_tagged_oid};
static const shape eat_profile = {
    .types = TYPE_BIT(TEXT), .otherwise = &eat_oid, .rule = "must be a URI or an OID"};

static const field digest_fields[] = {
    {0, true, NULL, &eat_integer_or_text}, {1, true, NULL, BYTES}, {0}};
static const shape eat_digest = {TUPLE(2, 2), .spelling = AS_DIGEST, .fields = digest_fields,
                                 .otherwise = &corbel__eat_claims};
static const shape eat_selector = {
    .types = TYPE_BIT(TEXT), .test = is_selector, .otherwise = &eat_digest};
static const shape eat_submodule = {
    .types = TYPE_BIT(BYTES), .test = is_nested_token, .otherwise = &eat_selector};
static const shape eat_submods = {
    .types = TYPE_BIT(MAP),
    .min = 1,
    .each = &eat_submodule,
    .rule =
        "must be a map of one or more names to claims sets, tagged tokens, selectors or digests"};

static const shape eat_seed = {.types = TYPE_BIT(BYTES), .rule = "must be bytes"};
static const shape eat_name = {.types = TYPE_BIT(TEXT), .rule = "must be text"};

static const shape eat_dloa = {TUPLE(2, 3), .each = TEXT};
static const shape eat_dloas = {LIST_OF(&eat_dloa),
                                .rule = "must be an array of arrays of two or three texts"};

static const shape eat_content_format = {.types = INTEGER, .max = UINT16_MAX};
static const shape eat_body = {.types = ANY_TYPE, .spelling = AS_OPAQUE};
static const field typed_fields[] = {
    {0, true, NULL, &eat_content_format}, {1, true, NULL, &eat_body}, {0}};
static const shape eat_typed_body = {TUPLE(2, 2), .fields = typed_fields};
static const shape eat_typed_bodies = {LIST_OF(&eat_typed_body),
                                       .rule = "must be an array of [content format, body]"};

static const shape eat_result_id = {.types = TYPE_BIT(TEXT) | TYPE_BIT(BYTES)};
static const shape eat_verdict = {.types = INTEGER, .spelling = AS_RESULT, .min = 1, .max = 4};
static const field result_fields[] = {
    {0, true, NULL, &eat_result_id}, {1, true, NULL, &eat_verdict}, {0}};
static const shape eat_result = {TUPLE(2, 2), .fields = result_fields};
static const shape eat_results = {LIST_OF(&eat_result)};
static const field group_fields[] = {{0, true, NULL, TEXT}, {1, true, NULL, &eat_results}, {0}};
static const shape eat_group = {TUPLE(2, 2), .fields = group_fields};
static const shape eat_measres = {
    LIST_OF(&eat_group), .rule = "must be an array of [system, [[id, result 1 to 4], ...]]"};

static const shape eat_intuse = {.types = INTEGER, .min = 1, .rule = "must be a positive integer"};

static const field eat_fields[] = {
    {CORBEL_EAT_NONCE, false, "eat_nonce", &eat_nonce},
    {CORBEL_EAT_UEID, false, "ueid", &eat_ueid},
    {CORBEL_EAT_SUEIDS, false, "sueids", &eat_sueids},
    {CORBEL_EAT_OEMID, false, "oemid", &eat_oemid},
    {CORBEL_EAT_HWMODEL, false, "hwmodel", &eat_hwmodel},
    {CORBEL_EAT_HWVERSION, false, "hwversion", &eat_version},
    {CORBEL_EAT_UPTIME, false, "uptime", &eat_count},
    {CORBEL_EAT_OEMBOOT, false, "oemboot", &eat_boolean},
    {CORBEL_EAT_DBGSTAT, false, "dbgstat", &eat_dbgstat},
    {CORBEL_EAT_LOCATION, false, "location", &eat_location},
    {CORBEL_EAT_PROFILE, false, "eat_profile", &eat_profile},
    {CORBEL_EAT_SUBMODS, false, "submods", &eat_submods},
    {CORBEL_EAT_BOOTCOUNT, false, "bootcount", &eat_count},
    {CORBEL_EAT_BOOTSEED, false, "bootseed", &eat_seed},
    {CORBEL_EAT_DLOAS, false, "dloas", &eat_dloas},
    {CORBEL_EAT_SWNAME, false, "swname", &eat_name},
    {CORBEL_EAT_SWVERSION, false, "swversion", &eat_version},
    {CORBEL_EAT_MANIFESTS, false, "manifests", &eat_typed_bodies},
    {CORBEL_EAT_MEASUREMENTS, false, "measurements", &eat_typed_bodies},
    {CORBEL_EAT_MEASRES, false, "measres", &eat_measres},
    {CORBEL_EAT_INTUSE, false, "intuse", &eat_intuse},
    {0},
};

const shape corbel__eat_claims = CLAIMS_SET(eat_fields, &corbel__cwt_claims);
