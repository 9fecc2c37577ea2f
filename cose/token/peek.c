/* The claim that picks a key has to be the very one that is handed out once the token has verified.
 * So it is sought in the same places, and a payload that the verifier leaves unread is not read
 * here either, however much it looks like claims or a token. */
#include "peek.h"

#include "../../src/inner/decode.h"
#include "content_type.h"
#include "tags.h"

static corbel_item header_claims_of(corbel_reader *reader, corbel_bytes headers,
                                    corbel_scratch scratch)
{
    return corbel_find(corbel_read_headers(reader, headers, scratch).protected_map,
                       CORBEL_HEADER_CWT_CLAIMS);
}

/* The payload, or nothing if it is opaque. */
static corbel_status readable_payload(const corbel_unverified *message, corbel_bytes *payload)
{
    corbel_reader reader;
    *payload = message->unverified_payload;
    if (message->payload_is_claims) {
        return CORBEL_OK;
    }
    bool has_header_claims =
        corbel_exists(header_claims_of(&reader, message->headers, message->scratch)) ||
        corbel_exists(header_claims_of(&reader, message->signer_headers, message->scratch));
    if (!has_header_claims) {
        return reader.status;
    }
    corbel_headers body = corbel_read_headers(&reader, message->headers, message->scratch);
    if (corbel__payload_is_opaque(*payload, corbel__stated_content(body.protected_map))) {
        *payload = corbel_bytes_of(NULL, 0);
    }
    return reader.status;
}

static corbel_status claim_in(corbel_item claims, corbel_value label, corbel_bytes *value)
{
    bool is_map = corbel_type_of(claims) == CORBEL_TYPE_MAP;
    corbel_item claim = is_map ? corbel_lookup(claims, label) : (corbel_item){0};
    if (corbel_type_of(claim) == CORBEL_TYPE_TEXT) {
        *value = corbel_get_text(claim);
    } else if (corbel_type_of(claim) == CORBEL_TYPE_BYTES) {
        *value = corbel_get_bytes(claim);
    } else if (corbel_exists(claim)) {
        return CORBEL_ERR_CLAIM_TYPE;
    }
    if (claims.reader->status != CORBEL_OK) {
        return claims.reader->status;
    }
    return corbel_exists(claim) ? CORBEL_OK : CORBEL_ERR_CLAIM_MISSING;
}

corbel_status corbel__peek_claim(const corbel_unverified *message, corbel_value label,
                                 corbel_bytes *value, bool *is_wrapper)
{
    corbel_bytes payload;
    corbel_status status = readable_payload(message, &payload);
    *value = corbel_bytes_of(NULL, 0);
    *is_wrapper = corbel__is_tagged_token(payload);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_reader reader;
    status = CORBEL_ERR_CLAIM_MISSING;
    if (payload.len > 0 && major_of(payload.ptr) == CORBEL_TYPE_MAP) {
        status = claim_in(corbel_read(&reader, payload, message->scratch), label, value);
    }
    const corbel_bytes layers[] = {message->headers, message->signer_headers};
    for (size_t i = 0; i < COUNT_OF(layers) && status == CORBEL_ERR_CLAIM_MISSING; i++) {
        status = claim_in(header_claims_of(&reader, layers[i], message->scratch), label, value);
    }
    return status;
}

corbel_status corbel_peek_claim(const corbel_unverified *message, corbel_value label,
                                corbel_bytes *value)
{
    bool is_wrapper;
    return corbel__peek_claim(message, label, value, &is_wrapper);
}
