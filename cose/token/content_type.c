/* Content types (RFC 9052, 3.1): a CoAP content format, or a media type. One that is mistaken for
 * another's would let a payload's claims go unchecked, so text that is no media type says nothing.
 */
#include "content_type.h"

#include "corbel/header.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/text.h"

enum { HEADER_PAYLOAD_HASH_ALG = 258, FORMAT_CBOR = 60 };

static payload_content content_of_format(corbel_item format)
{
    /* COSE's six messages; CWT; EAT, its bundle and its UCCS; SD-CWT and its key binding; UCCS; and
     * three profiles of EAT. */
    static const uint16_t of_tokens[] = {16,  17,  18,  96,  97,  98,    61,    263,
                                         265, 267, 293, 294, 601, 10003, 10004, 10005};
    uint64_t number = corbel_get_uint(format);
    for (size_t i = 0; i < COUNT_OF(of_tokens); i++) {
        if (number == of_tokens[i]) {
            return CONTENT_TOKEN;
        }
    }
    return number == FORMAT_CBOR ? CONTENT_UNSTATED : CONTENT_OTHER;
}

/* The "type/subtype" of a media type, without its parameters; empty if the text is none. */
static corbel_bytes essence_of(corbel_bytes text)
{
    text = without_leading_space(text);
    size_t len = 0;
    size_t slashes = 0;
    for (; len < text.len && text.ptr[len] > ' ' && text.ptr[len] < 0x7f && text.ptr[len] != ';';
         len++) {
        slashes += text.ptr[len] == '/';
    }
    bool has_both_parts = slashes == 1 && text.ptr[0] != '/' && text.ptr[len - 1] != '/';
    return corbel_bytes_of(text.ptr, has_both_parts ? len : 0);
}

/* A pattern that begins with a plus is a structured syntax suffix (RFC 6838, 4.2.8). */
static bool matches(corbel_bytes essence, const char *pattern)
{
    size_t len = strlen(pattern);
    if (*pattern == '+' && essence.len > len) {
        essence = bytes_from(essence, essence.len - len);
    }
    return equals_without_case(essence, pattern);
}

static payload_content content_of_media_type(corbel_bytes text)
{
    static const char *const of_tokens[] = {"application/cwt",
                                            "application/cose",
                                            "+cwt",
                                            "+cose",
                                            "application/sd-cwt",
                                            "application/eat-bun+cbor",
                                            "application/eat-ucs+cbor",
                                            "application/uccs+cbor",
                                            "application/eat",
                                            "application/eat+cbor",
                                            "application/uccs"};
    corbel_bytes essence = essence_of(text);
    if (essence.len == 0 || matches(essence, "application/cbor")) {
        return CONTENT_UNSTATED;
    }
    for (size_t i = 0; i < COUNT_OF(of_tokens); i++) {
        if (matches(essence, of_tokens[i])) {
            return CONTENT_TOKEN;
        }
    }
    return CONTENT_OTHER;
}

payload_content corbel__stated_content(corbel_item protected_map)
{
    corbel_item type = corbel_find(protected_map, CORBEL_HEADER_CONTENT_TYPE);
    payload_content content = CONTENT_UNSTATED;
    if (corbel_type_of(type) == CORBEL_TYPE_UINT) {
        content = content_of_format(type);
    } else if (corbel_type_of(type) == CORBEL_TYPE_TEXT) {
        content = content_of_media_type(corbel_get_text(type));
    } else if (corbel_exists(type)) {
        corbel_reject(type, CORBEL_ERR_CONTENT_TYPE);
    }

    corbel_item hash = corbel_find(protected_map, HEADER_PAYLOAD_HASH_ALG); /* RFC 9995, 4 */
    if (!corbel_exists(hash)) {
        return content;
    }
    if (corbel_type_of(hash) > CORBEL_TYPE_NINT && corbel_type_of(hash) != CORBEL_TYPE_TEXT) {
        corbel_reject(hash, CORBEL_ERR_CONTENT_TYPE);
    }
    return content == CONTENT_TOKEN ? content : CONTENT_OTHER;
}

bool corbel__payload_is_opaque(corbel_bytes payload, payload_content content)
{
    if (content != CONTENT_UNSTATED) {
        return content == CONTENT_OTHER;
    }
    return payload.len == 0 ||
           (major_of(payload.ptr) != CORBEL_TYPE_MAP && major_of(payload.ptr) != CORBEL_TYPE_TAG);
}
