/* Working out beforehand all that follows from a key's one algorithm. */
#include "../src/inner/encode.h"
#include "sig_structure.h"

static void append_kid_map(corbel_buffer *out, const corbel_key *key)
{
    append_head(out, CORBEL_TYPE_MAP, 1);
    append_head(out, CORBEL_TYPE_UINT, CORBEL_HEADER_KID);
    append_head(out, CORBEL_TYPE_BYTES, key->kid.len);
    corbel__append(out, key->kid.ptr, key->kid.len);
}

void corbel_fixed_key_set_kid(corbel_fixed_key *fixed, corbel_bytes kid)
{
    fixed->key.kid = kid;
    fixed->append_kid = kid.ptr ? append_kid_map : NULL;
}

static uint8_t why_not(const corbel_fixed_key *fixed, bool signing)
{
    sig_structure s = {.op = {.key = &fixed->key, .signing = signing}, .kind = fixed->kind};
    return (uint8_t)corbel__use_alg(&s, fixed->key.alg);
}

corbel_status corbel_fixed_key_init(corbel_fixed_key *fixed, const corbel_key *key)
{
    corbel_status status =
        key && key->ops ? corbel_key_allows(key, corbel_key_alg(key)) : CORBEL_ERR_ARGUMENT;
    if (status != CORBEL_OK) {
        *fixed =
            (corbel_fixed_key){.why_not_sign = (uint8_t)status, .why_not_verify = (uint8_t)status};
        return status;
    }
    corbel_alg alg = corbel_key_alg(key);
    *fixed = (corbel_fixed_key){.key = *key, .alg = corbel_alg_find(alg), .kind = kind_for(key)};
    fixed->key.alg = alg;
    fixed->key.signature_size = (uint16_t)signature_size_of(&fixed->key, fixed->alg);
    fixed->why_not_sign = why_not(fixed, true);
    fixed->why_not_verify = why_not(fixed, false);
    corbel_fixed_key_set_kid(fixed, fixed->key.kid);

    corbel_buffer map = {fixed->protected_map, sizeof fixed->protected_map, 0};
    append_head(&map, CORBEL_TYPE_MAP, 1);
    append_head(&map, CORBEL_TYPE_UINT, CORBEL_HEADER_ALG);
    append_int32(&map, alg);
    fixed->protected_len = (uint8_t)map.len;
    return CORBEL_OK;
}
