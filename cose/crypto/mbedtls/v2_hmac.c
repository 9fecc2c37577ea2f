/* Loaded secrets on mbedTLS 2.28. */
#include "v2.h"

#if MBEDTLS_VERSION_MAJOR == 2 && defined(MBEDTLS_MD_C)

#include <mbedtls/constant_time.h>

static corbel_status load(legacy_key *key, const corbel_key_data *data)
{
    key->secret = corbel_bytes_of(memcpy(key->bytes, data->k.ptr, data->k.len), data->k.len);
    return CORBEL_OK;
}

static void clear(legacy_key *key)
{
    corbel_wipe(key->bytes, key->secret.len);
}

static corbel_status begin(corbel_operation *op)
{
    const legacy_key *key = op->key->context;
    mbedtls_md_init(op->state);
    const mbedtls_md_info_t *hash = mbedtls_md_info_from_type(md_of(op->alg));
    if (!hash) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    int result = mbedtls_md_setup(op->state, hash, 1);
    if (result == 0) {
        result = mbedtls_md_hmac_starts(op->state, key->secret.ptr, key->secret.len);
    }
    return corbel__mbedtls_status(result, CORBEL_ERR_PROVIDER);
}

static corbel_status update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return corbel__mbedtls_status(mbedtls_md_hmac_update(op->state, piece, size),
                                  CORBEL_ERR_PROVIDER);
}

static corbel_status sign(corbel_operation *op, uint8_t *mac, size_t size)
{
    uint8_t whole[DIGEST_MAX] = {0};
    int result = mbedtls_md_hmac_finish(op->state, whole);
    memcpy(mac, whole, size);
    corbel_wipe(whole, sizeof whole);
    return corbel__mbedtls_status(result, CORBEL_ERR_PROVIDER);
}

static corbel_status verify(corbel_operation *op, const uint8_t *mac, size_t size)
{
    uint8_t expected[DIGEST_MAX];
    corbel_status status = sign(op, expected, size);
    if (status == CORBEL_OK && mbedtls_ct_memcmp(expected, mac, size) != 0) {
        status = CORBEL_ERR_SIGNATURE;
    }
    corbel_wipe(expected, sizeof expected);
    return status;
}

static void end(corbel_operation *op)
{
    mbedtls_md_free(op->state);
}

const legacy_type corbel__legacy_hmac = {
    {begin, update, sign, verify, NULL, end, corbel__legacy_release}, load, clear};

#elif MBEDTLS_VERSION_MAJOR == 2

const legacy_type corbel__legacy_hmac = {0};

#endif
