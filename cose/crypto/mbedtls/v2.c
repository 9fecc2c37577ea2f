/* Loading a key on mbedTLS 2.28: the part that is the same for every type of key. */
#include "v2.h"

#if MBEDTLS_VERSION_MAJOR == 2

#include <mbedtls/platform.h>

int corbel__legacy_random(void *unused, unsigned char *out, size_t size)
{
    (void)unused;
    return psa_generate_random(out, size) == PSA_SUCCESS ? 0 : MBEDTLS_ERR_ECP_RANDOM_FAILED;
}

static const legacy_type *type_of(const corbel_key *key)
{
    if (key->type == CORBEL_KEY_EC2) {
        return &corbel__legacy_ec;
    }
    return key->type == CORBEL_KEY_RSA ? &corbel__legacy_rsa : &corbel__legacy_hmac;
}

void corbel__legacy_release(corbel_key *key)
{
    legacy_key *loaded = key->context;
    type_of(key)->clear(loaded);
    corbel_wipe(loaded, loaded->size);
    mbedtls_free(loaded);
}

corbel_status corbel__mbedtls_import(corbel_key *key, const corbel_key_data *data)
{
    if (!type_of(key)->load) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    size_t size = sizeof(legacy_key) + data->k.len + data->kid.len;
    legacy_key *loaded = mbedtls_calloc(1, size);
    if (!loaded) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    loaded->size = size;
    key->context = loaded;
    key->ops = &type_of(key)->ops;
    keep_kid(key, loaded->bytes + data->k.len, data->kid);
    corbel_status status = type_of(key)->load(loaded, data);
    if (status != CORBEL_OK) {
        corbel__legacy_release(key);
    }
    return status;
}

#endif
