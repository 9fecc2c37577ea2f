/* A key from the caller's EVP_PKEY. Its public half is loaded as any key is, which checks it and
 * describes it, and the caller's object then takes the place of the one that this made. */
#include <openssl/x509.h>

#include "../../key/formats.h"
#include "errors.h"
#include "operations.h"

static corbel_status load_public_half(corbel_key *key, corbel_bytes spki, corbel_alg alg)
{
    corbel_key_data data;
    corbel_status status = corbel__read_der(spki, &data, NULL);
    if (status == CORBEL_OK) {
        status = corbel_key_restrict_alg(&data, alg);
    }
    return status == CORBEL_OK ? corbel_key_import(key, corbel_openssl(), &data) : status;
}

corbel_status corbel_key_from_evp_pkey(corbel_key *key, EVP_PKEY *pkey, corbel_alg alg)
{
    *key = (corbel_key){0};
    if (!pkey) {
        return CORBEL_ERR_ARGUMENT;
    }
    uint8_t *spki = NULL;
    corbel__openssl_begin();
    int len = i2d_PUBKEY(pkey, &spki);
    corbel_status status = corbel__openssl_end(len > 0, CORBEL_ERR_KEY_UNSUPPORTED);
    if (status == CORBEL_OK) {
        status = load_public_half(key, corbel_bytes_of(spki, (size_t)len), alg);
    }
    OPENSSL_free(spki);
    if (status != CORBEL_OK) {
        return status;
    }
    if (!EVP_PKEY_up_ref(pkey)) {
        corbel_key_release(key);
        return CORBEL_ERR_PROVIDER;
    }
    openssl_key *loaded = key->context;
    EVP_PKEY_free(loaded->pkey);
    loaded->pkey = pkey;
    key->limits &= (uint8_t)~CORBEL_KEY_PUBLIC_ONLY;
    return CORBEL_OK;
}
