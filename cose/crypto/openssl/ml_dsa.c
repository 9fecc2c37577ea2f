/* ML-DSA keys, which OpenSSL has from 3.5 on. Everything is asked for by name, so what counts is
 * the library that is loaded, and not the headers that this was compiled with.
 *
 * The keys sign and verify through the operations of EdDSA. OpenSSL's defaults there are those of
 * RFC 9964, 5: pure ML-DSA over the whole input, with an empty context string. */
#include "ml_dsa.h"

#include "../../key/ml_dsa.h"
#include "../../key/parts.h"

corbel_status corbel__openssl_ml_dsa_key(const corbel_key_data *data, EVP_PKEY **pkey)
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, corbel_alg_name(data->alg), NULL);
    if (!context) {
        return CORBEL_ERR_NEEDS_ML_DSA;
    }
    bool pair = is_private(data);
    corbel_bytes part = pair ? data->d : data->x;
    OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(pair ? "seed" : "pub", (void *)part.ptr, part.len), OSSL_PARAM_END};
    int selection = pair ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY;
    bool good = EVP_PKEY_fromdata_init(context) > 0 &&
                EVP_PKEY_fromdata(context, pkey, selection, params) > 0;
    EVP_PKEY_CTX_free(context);
    return good ? CORBEL_OK : CORBEL_ERR_KEY_INVALID;
}

corbel_status corbel__openssl_ml_dsa_public(const corbel_key_data *data, uint8_t *out)
{
    EVP_PKEY *pkey = NULL;
    corbel_status status = corbel__openssl_ml_dsa_key(data, &pkey);
    if (status != CORBEL_OK) {
        return status == CORBEL_ERR_NEEDS_ML_DSA ? CORBEL_ERR_KEY_UNSUPPORTED : status;
    }
    size_t size = corbel__ml_dsa_set(data->alg)->public_size;
    bool good = EVP_PKEY_get_raw_public_key(pkey, out, &size) > 0;
    EVP_PKEY_free(pkey);
    return good ? CORBEL_OK : CORBEL_ERR_PROVIDER;
}
