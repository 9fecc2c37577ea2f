/* The tables of tags and labels that inspect knows. */
#include "meaning.h"

#include "../../src/inner/decode.h"
#include "../registry.h"
#include "corbel/corbel.h"

enum { TAG_CWT = 61, TAG_UCCS = 601 };

typedef struct {
    int64_t label;
    meaning meaning;
} entry;

static const entry header_labels[] = {{1, {"alg", ALG}},
                                      {2, {"crit", ANYTHING}},
                                      {3, {"content type", ANYTHING}},
                                      {4, {"kid", OPAQUE}},
                                      {5, {"IV", OPAQUE}},
                                      {6, {"Partial IV", OPAQUE}},
                                      {7, {"counter signature", COUNTERSIGNATURES}},
                                      {9, {"CounterSignature0", OPAQUE}},
                                      {11, {"countersignature", COUNTERSIGNATURES}},
                                      {12, {"countersignature0", OPAQUE}},
                                      {15, {"CWT Claims", CLAIMS}},
                                      {16, {"typ", ANYTHING}},
                                      {32, {"x5bag", OPAQUE}},
                                      {33, {"x5chain", OPAQUE}},
                                      {34, {"x5t", ALG}},
                                      {35, {"x5u", ANYTHING}},
                                      {258, {"payload hash alg", ALG}},
                                      {259, {"preimage content type", ANYTHING}},
                                      {260, {"payload location", ANYTHING}},
                                      {394, {"receipts", ANYTHING}},
                                      {395, {"vds", VDS}},
                                      {396, {"vdp", PROOFS}},
                                      {0}};

static const entry proof_labels[] = {
    {-1, {"inclusion proofs", ANYTHING}}, {-2, {"consistency proofs", ANYTHING}}, {0}};

static const entry vds_names[] = {{CORBEL_VDS_RFC9162_SHA256, {"RFC9162_SHA256", ANYTHING}},
                                  {CORBEL_VDS_CCF, {"CCF", ANYTHING}},
                                  {0}};

static const entry cca_labels[] = {
    {CORBEL_CCA_PLATFORM_TOKEN, {"cca-platform-token", ANYTHING}},
    {CORBEL_CCA_REALM_TOKEN, {"cca-realm-delegated-token", ANYTHING}},
    {0}};

static const entry tags[] = {{CORBEL_MAC0, {"COSE_Mac0", MESSAGE}},
                             {CORBEL_SIGN1, {"COSE_Sign1", MESSAGE}},
                             {CORBEL_SIGN, {"COSE_Sign", MESSAGE}},
                             {TAG_CWT, {"CWT", ANYTHING}},
                             {TAG_EPOCH_DATE, {NULL, DATE}},
                             {TAG_UCCS, {"UCCS", CLAIMS}},
                             {CORBEL_TAG_BUNDLE, {"detached EAT bundle", BUNDLE}},
                             {CORBEL_TAG_CCA, {"CCA token", CCA}},
                             {CORBEL_TAG_CCA_CMW, {"CCA token", CCA}},
                             {0}};

static meaning look_up(const entry *table, int64_t label)
{
    while (table->label != 0 && table->label != label) {
        table++;
    }
    return table->meaning;
}

meaning meaning_of_tag(uint64_t tag)
{
    return look_up(tags, tag <= INT64_MAX ? (int64_t)tag : 0);
}

int64_t integer_of(corbel_item item)
{
    corbel_head head;
    if (!corbel_exists(item) || !corbel__integer_head(item.at, &head) ||
        head.argument > INT64_MAX) {
        return 0;
    }
    return head.type == CORBEL_TYPE_UINT ? (int64_t)head.argument : -1 - (int64_t)head.argument;
}

meaning meaning_of_member(role map, int64_t label)
{
    if (map == CCA || map == PROOFS) {
        return look_up(map == CCA ? cca_labels : proof_labels, label);
    }
    if (map == HEADERS) {
        meaning known = look_up(header_labels, label);
        return known.name ? known : (meaning){registered_parameter(label), ANYTHING};
    }
    if (map != CLAIMS && map != PAYLOAD) {
        return (meaning){NULL, map == NAMED_CLAIMS ? CLAIMS : ANYTHING};
    }
    const char *name = registered_claim(label);
    if (label >= CORBEL_CWT_EXP && label <= CORBEL_CWT_IAT) {
        return (meaning){name, DATE};
    }
    return (meaning){name, label == CORBEL_EAT_SUBMODS ? NAMED_CLAIMS : ANYTHING};
}

meaning meaning_of_element(role array, size_t index, corbel_item element)
{
    static const meaning message[] = {{"protected", HEADERS},
                                      {"unprotected", HEADERS},
                                      {"payload", PAYLOAD},
                                      {"signature", OPAQUE},
                                      {"signatures", SIGNERS}};
    if (array == COUNTERSIGNATURES) {
        array = corbel_type_of(element) == CORBEL_TYPE_ARRAY ? SIGNERS : SIGNER;
    }
    if ((array == MESSAGE && index < 4) || (array == SIGNER && index < 3)) {
        index += array == SIGNER && index == 2;
        return message[index + (index == 3 && corbel_type_of(element) == CORBEL_TYPE_ARRAY)];
    }
    if (array == BUNDLE && index == 1) {
        return (meaning){"detached claims sets", NAMED_CLAIMS};
    }
    return (meaning){NULL, array == SIGNERS                  ? SIGNER
                           : array == OPAQUE || array == ALG ? array
                                                             : ANYTHING};
}

const char *name_of_value(role what, int64_t number)
{
    if (what == ALG && number >= INT32_MIN && number <= INT32_MAX) {
        return corbel_alg_name((corbel_alg)number);
    }
    return what == VDS ? look_up(vds_names, number).name : NULL;
}

bool is_parameter_name(corbel_bytes text)
{
    for (const entry *known = header_labels; known->label != 0; known++) {
        if (bytes_equal(text, corbel_string(known->meaning.name))) {
            return true;
        }
    }
    return is_registered_parameter(text);
}

/* C2PA used the text label before 33 was registered. The last two are in a Nitro document. */
const char *certificate_holder(role map, corbel_item key)
{
    static const struct {
        role map;
        int64_t label; /* 0 if the name is the key */
        const char *name;
    } holders[] = {{HEADERS, CORBEL_HEADER_X5CHAIN, "x5chain"},
                   {HEADERS, CORBEL_HEADER_X5BAG, "x5bag"},
                   {HEADERS, 0, "x5chain"},
                   {PAYLOAD, 0, "certificate"},
                   {PAYLOAD, 0, "cabundle"}};
    for (size_t i = 0; i < COUNT_OF(holders); i++) {
        corbel_value label = holders[i].label ? corbel_int_value(holders[i].label)
                                              : corbel_text_value(holders[i].name);
        if (holders[i].map == map && corbel_equals(key, label)) {
            return holders[i].name;
        }
    }
    return NULL;
}

static bool is_untagged_bundle(corbel_item root)
{
    return corbel_type_of(root) == CORBEL_TYPE_ARRAY && corbel_get_size(root) == 2 &&
           corbel_type_of(corbel_at(root, 0)) == CORBEL_TYPE_BYTES &&
           corbel_type_of(corbel_at(root, 1)) == CORBEL_TYPE_MAP;
}

corbel_status identify(corbel_bytes cbor, workspace *work, meaning *out)
{
    corbel_reader reader;
    corbel_item root = corbel_untag(corbel_read(&reader, cbor, work->scratch), TAG_SELF_DESCRIBED);
    corbel_type type = corbel_type_of(root);
    *out = meaning_of_tag(type == CORBEL_TYPE_TAG ? corbel_get_tag(root) : 0);
    if (type == CORBEL_TYPE_MAP) {
        *out = (meaning){"claims set", CLAIMS};
    }
    if (is_untagged_bundle(root)) {
        *out = meaning_of_tag(CORBEL_TAG_BUNDLE);
    }
    if (out->role == CLAIMS || out->role == BUNDLE || out->role == CCA) {
        return CORBEL_OK;
    }
    corbel_unverified seen = {.signer_count = 1};
    corbel_status status = CORBEL_OK;
    for (size_t i = 0; i < seen.signer_count && status == CORBEL_OK; i++) {
        do {
            corbel_verify_options options = {.scratch = work->scratch, .error = &work->error};
            status = corbel_peek(cbor, i, &options, &seen);
        } while (again(work, status));
    }
    *out = look_up(tags, seen.type);
    return status;
}
