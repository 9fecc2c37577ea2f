/* From an error's offset to a signer or a claim. */
#include "culprit.h"

#include "../src/inner/bytes.h"
#include "corbel/claims.h"

static bool holds(corbel_bytes bytes, const uint8_t *at)
{
    return bytes.len > 0 && lies_in(at, bytes.ptr, bytes.len);
}

/* Of what is no message, such as a bundle: the element that holds `at`, unwrapped; or nothing. */
static corbel_bytes part_holding(corbel_bytes cbor, const uint8_t *at, corbel_scratch scratch)
{
    corbel_reader reader;
    corbel_item item = corbel_read(&reader, cbor, scratch);
    while (corbel_type_of(item) == CORBEL_TYPE_TAG) {
        item = corbel_untag(item, corbel_get_tag(item));
    }
    corbel_item part;
    for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &part);) {
        if (holds(corbel_get_encoded(part), at)) {
            return corbel_type_of(part) == CORBEL_TYPE_BYTES ? corbel_get_bytes(part)
                                                             : corbel_get_encoded(part);
        }
    }
    return corbel_bytes_of(NULL, 0);
}

bool find_signer_at(corbel_bytes message, size_t offset, corbel_scratch scratch,
                    corbel_unverified *signer)
{
    enum { MAX_STEPS = CORBEL_MAX_TOKEN_DEPTH + 4 };
    corbel_verify_options options = {.scratch = scratch};
    const uint8_t *at = offset < message.len ? message.ptr + offset : NULL;
    for (size_t step = 0; step < MAX_STEPS && holds(message, at); step++) {
        if (corbel_peek(message, 0, &options, signer) != CORBEL_OK) {
            message = part_holding(message, at, scratch);
        } else if (holds(signer->unverified_payload, at)) {
            message = signer->unverified_payload;
        } else {
            size_t index = signer->signer_count - 1;
            while (corbel_peek(message, index, &options, signer) == CORBEL_OK && index > 0 &&
                   signer->signer_headers.ptr > at) {
                index--;
            }
            return signer->signer_headers.len > 0;
        }
    }
    return false;
}

corbel_item signer_parameter(corbel_reader *reader, const corbel_unverified *signer, int64_t label)
{
    return corbel_header(corbel_read_headers(reader, signer->signer_headers, signer->scratch),
                         label);
}

/* The offset is 0 for a claim in a payload that came in chunks, as that is read from a copy. */
corbel_item find_claim_at(corbel_reader *reader, corbel_bytes token, size_t offset, int64_t label,
                          corbel_scratch scratch)
{
    if (offset > 0 && offset < token.len) {
        size_t len;
        return corbel_read_first(reader, bytes_from(token, offset), scratch, &len);
    }
    corbel_unverified seen;
    for (size_t depth = 0; depth <= CORBEL_MAX_TOKEN_DEPTH; depth++) {
        if (corbel_peek(token, 0, &(corbel_verify_options){.scratch = scratch}, &seen) !=
            CORBEL_OK) {
            break;
        }
        token = seen.unverified_payload;
        scratch = seen.scratch;
    }
    return corbel_find(corbel_read(reader, token, scratch), label);
}

corbel_bytes string_in(corbel_item item)
{
    if (corbel_type_of(item) == CORBEL_TYPE_TEXT) {
        return corbel_get_text(item);
    }
    return corbel_type_of(item) == CORBEL_TYPE_BYTES ? corbel_get_bytes(item)
                                                     : corbel_bytes_of(NULL, 0);
}
