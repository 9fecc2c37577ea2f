/* From an encoded key to one that is ready for use, in one call. */
#include "corbel/key_data.h"

corbel_status corbel_key_load(corbel_key *key, const corbel_provider *provider,
                              corbel_bytes encoded, const corbel_key_options *options)
{
    corbel_key_options o = options ? *options : (corbel_key_options){0};
    uint8_t local[6656]; /* a private ML-DSA-87 JWK takes over 6 KB */
    if (o.scratch.cap < sizeof local) {
        o.scratch = corbel_scratch_of(local, sizeof local);
    }
    corbel_key_data data;
    corbel_key_list list = {.keys = &data, .cap = 1};
    *key = (corbel_key){0};
    corbel_status status =
        corbel_key_parse_with_password(provider, encoded, o.password, o.scratch, &list, o.error);
    if (status == CORBEL_ERR_BUFFER) {
        status = CORBEL_ERR_KEY_SET;
    }
    if (status == CORBEL_OK) {
        status = corbel_key_restrict_alg(&data, o.alg);
    }
    if (status == CORBEL_OK) {
        status = corbel_key_import(key, provider, &data);
    }
    corbel_wipe(o.scratch.ptr, o.scratch.cap);
    return status;
}
