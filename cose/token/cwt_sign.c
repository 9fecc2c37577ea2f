/* Signing a struct. The key brings its headers and the table tells every count, so the token is
 * written from front to back, with no writer and nothing moved. */
#include "corbel/cwt.h"

#include "../../src/inner/encode.h"
#include "../sig_structure.h"

/* Appends all that comes before the payload. Each of the first three heads is one byte. */
static void append_token_start(corbel_buffer *out, const corbel_fixed_key *key)
{
    const uint8_t heads[] = {initial_byte(CORBEL_TYPE_TAG, key->kind->type),
                             initial_byte(CORBEL_TYPE_ARRAY, 4),
                             initial_byte(CORBEL_TYPE_BYTES, key->protected_len)};
    corbel__append(out, heads, sizeof heads);
    corbel__append(out, key->protected_map, key->protected_len);
    if (key->append_kid) {
        key->append_kid(out, &key->key);
    } else {
        append_head(out, CORBEL_TYPE_MAP, 0);
    }
}

corbel_status corbel_cwt_sign(const corbel_fixed_key *key, const corbel_fields *fields,
                              const void *claims, size_t size, corbel_buffer *token)
{
    token->len = 0;
    if (key->why_not_sign != CORBEL_OK) {
        return (corbel_status)key->why_not_sign;
    }
    corbel_buffer payload = {0}; /* it only measures */
    corbel_status status = size == fields->record_size
                               ? corbel__append_fields(&payload, fields, claims)
                               : CORBEL_ERR_ARGUMENT;
    if (status != CORBEL_OK) {
        return status;
    }
    append_token_start(token, key);
    append_head(token, CORBEL_TYPE_BYTES, payload.len);
    size_t payload_offset = token->len;
    corbel__append_fields(token, fields, claims);
    append_head(token, CORBEL_TYPE_BYTES, key->key.signature_size);
    size_t signature_offset = token->len;
    token->len += key->key.signature_size;
    if (token->len > token->cap) {
        return CORBEL_ERR_BUFFER;
    }

    corbel_buffer rest = {token->ptr + token->len, token->cap - token->len, 0};
    sig_structure s = {.op = {.key = &key->key, .alg = key->alg, .scratch = rest, .signing = true},
                       .kind = key->kind,
                       .body_protected = {key->protected_map, key->protected_len},
                       .payload = {token->ptr + payload_offset, payload.len},
                       .signature = {token->ptr + signature_offset, key->key.signature_size}};
    status = key->kind->run(&s);
    if (status != CORBEL_OK) {
        token->len = 0;
    }
    return status;
}
