/* The mbedTLS provider: what is the same in every version. */
#include "content.h"
#include "keys.h"
#include "reseed.h"

psa_key_attributes_t corbel__psa_attributes(const corbel_key_data *data, bool pair)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_key_type_t type = PSA_KEY_TYPE_HMAC;
    if (data->type == CORBEL_KEY_RSA) {
        type = pair ? PSA_KEY_TYPE_RSA_KEY_PAIR : PSA_KEY_TYPE_RSA_PUBLIC_KEY;
    } else if (data->type == CORBEL_KEY_EC2) {
        psa_ecc_family_t family =
            data->curve == CORBEL_CURVE_SECP256K1 ? PSA_ECC_FAMILY_SECP_K1 : PSA_ECC_FAMILY_SECP_R1;
        type = pair ? PSA_KEY_TYPE_ECC_KEY_PAIR(family) : PSA_KEY_TYPE_ECC_PUBLIC_KEY(family);
        psa_set_key_bits(&attributes,
                         data->curve == CORBEL_CURVE_P521 ? 521 : 8 * corbel__curve_of(data)->size);
    }
    psa_set_key_type(&attributes, type);
    SET_OWNER(&attributes);
    return attributes;
}

static corbel_status start(void)
{
    return corbel__psa_status(psa_crypto_init());
}

static corbel_status import(corbel_key *key, const corbel_key_data *data)
{
    if (data->type == CORBEL_KEY_OKP) {
        return CORBEL_ERR_NEEDS_OPENSSL;
    }
    if (data->type == CORBEL_KEY_AKP) {
        return CORBEL_ERR_NEEDS_ML_DSA;
    }
    if (key->signature_size > RSA_MAX_BYTES) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    corbel_status status = start();
    return status == CORBEL_OK ? corbel__mbedtls_import(key, data) : status;
}

static corbel_status point(const corbel_key_data *data, uint8_t *out)
{
    corbel_status status = mbedtls_has_curve(data->curve) ? start() : CORBEL_ERR_KEY_UNSUPPORTED;
    return status == CORBEL_OK ? corbel__mbedtls_point(data, out) : status;
}

static corbel_status generate(const corbel_key_data *data, size_t size, corbel_buffer *out)
{
    if (data->type == CORBEL_KEY_AKP) {
        return CORBEL_ERR_NEEDS_ML_DSA;
    }
    corbel_status started = data->type == CORBEL_KEY_OKP ? CORBEL_ERR_NEEDS_OPENSSL : start();
    if (started != CORBEL_OK) {
        return started;
    }
    psa_key_attributes_t attributes = corbel__psa_attributes(data, true);
    if (data->type != CORBEL_KEY_EC2) {
        psa_set_key_bits(&attributes, 8 * size);
    }
    psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_EXPORT);
    psa_key_name id = KEY_NAME_OF(0);
    psa_status_t status = corbel__reseed();
    if (status == PSA_SUCCESS) {
        status = psa_generate_key(&attributes, &id);
    }
    if (status == PSA_SUCCESS) {
        status = psa_export_key(id, out->ptr, out->cap, &out->len);
        psa_destroy_key(id);
    }
    return corbel__psa_status(status);
}

static corbel_status hash(corbel_bytes data, uint8_t *digest, size_t size)
{
    corbel_status status = start();
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__psa_status(
        psa_hash_compute(psa_hash_of(size), data.ptr, data.len, digest, size, &size));
}

const corbel_provider *corbel_mbedtls(void)
{
    static const corbel_provider provider = {import, point, generate,
                                             hash,   NULL,  corbel__mbedtls_hash_content};
    return &provider;
}
