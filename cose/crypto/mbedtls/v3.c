/* Loaded keys on mbedTLS 3.x and 4.x: volatile keys in the PSA key store. */
#include "keys.h"

#if MBEDTLS_VERSION_MAJOR >= 3

#include <mbedtls/platform.h>

#include "../../key/formats.h"
#include "results.h"

static corbel_status import_status(psa_status_t status)
{
    return status == PSA_ERROR_INVALID_ARGUMENT ? CORBEL_ERR_KEY_INVALID
                                                : corbel__psa_status(status);
}

static corbel_status import_raw(const corbel_key_data *data, psa_key_attributes_t *attributes,
                                psa_key_name *id)
{
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        return import_status(psa_import_key(attributes, data->k.ptr, data->k.len, id));
    }
    uint8_t bytes[PKCS1_MAX];
    corbel_buffer raw = {bytes, sizeof bytes, 0};
    if (data->type == CORBEL_KEY_RSA) {
        corbel__write_pkcs1(&raw, data);
    } else if (is_private(data)) {
        raw.len = corbel__curve_of(data)->size;
        corbel__pad(bytes, raw.len, data->d);
    } else {
        size_t size = corbel__curve_of(data)->size;
        bytes[0] = POINT_UNCOMPRESSED;
        corbel__pad(bytes + 1, size, data->x);
        corbel__pad(bytes + 1 + size, size, data->y);
        raw.len = 1 + 2 * size;
    }
    corbel_status status = raw.len > raw.cap
                               ? CORBEL_ERR_KEY_INVALID
                               : import_status(psa_import_key(attributes, bytes, raw.len, id));
    corbel_wipe(bytes, sizeof bytes);
    return status;
}

/* PSA refuses a compressed point, but other modules, where there are any, expand one. */
#if MBEDTLS_VERSION_NUMBER >= 0x03060000 && defined(MBEDTLS_PK_PARSE_C)
#include <mbedtls/pk.h>

static corbel_status import_compressed(const corbel_key_data *data,
                                       const psa_key_attributes_t *attributes, psa_key_name *id)
{
    uint8_t bytes[COORDINATE_MAX + 32];
    corbel_buffer spki = {bytes, sizeof bytes, 0};
    corbel__write_der(&spki, data);
    mbedtls_pk_context pk;
    mbedtls_pk_init(&pk);
    int result = mbedtls_pk_parse_public_key(&pk, bytes, spki.len);
    if (result == 0) {
        result = mbedtls_pk_import_into_psa(&pk, attributes, id);
    }
    mbedtls_pk_free(&pk);
    return corbel__mbedtls_status(result, CORBEL_ERR_KEY_INVALID);
}
#elif MBEDTLS_VERSION_NUMBER >= 0x03040000 && MBEDTLS_VERSION_MAJOR == 3 && defined(MBEDTLS_ECP_C)
#include <mbedtls/ecp.h>

static corbel_status import_compressed(const corbel_key_data *data,
                                       const psa_key_attributes_t *attributes, psa_key_name *id)
{
    static const mbedtls_ecp_group_id ids[] = {[CORBEL_CURVE_P256] = MBEDTLS_ECP_DP_SECP256R1,
                                               [CORBEL_CURVE_P384] = MBEDTLS_ECP_DP_SECP384R1,
                                               [CORBEL_CURVE_P521] = MBEDTLS_ECP_DP_SECP521R1,
                                               [CORBEL_CURVE_SECP256K1] = MBEDTLS_ECP_DP_SECP256K1};
    if (!mbedtls_ecp_curve_info_from_grp_id(ids[data->curve])) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    uint8_t sec1[1 + CORBEL_POINT_SIZE] = {data->y_odd ? POINT_COMPRESSED + 1 : POINT_COMPRESSED};
    size_t len = 1 + corbel__curve_of(data)->size;
    corbel__pad(sec1 + 1, len - 1, data->x);
    mbedtls_ecp_group group;
    mbedtls_ecp_point point;
    mbedtls_ecp_group_init(&group);
    mbedtls_ecp_point_init(&point);
    int result = mbedtls_ecp_group_load(&group, ids[data->curve]);
    if (result == 0) {
        result = mbedtls_ecp_point_read_binary(&group, &point, sec1, len);
    }
    if (result == 0) {
        result = mbedtls_ecp_point_write_binary(&group, &point, MBEDTLS_ECP_PF_UNCOMPRESSED, &len,
                                                sec1, sizeof sec1);
    }
    mbedtls_ecp_point_free(&point);
    mbedtls_ecp_group_free(&group);
    if (result != 0) {
        return corbel__mbedtls_status(result, CORBEL_ERR_KEY_INVALID);
    }
    return import_status(psa_import_key(attributes, sec1, len, id));
}
#else
static corbel_status import_compressed(const corbel_key_data *data,
                                       const psa_key_attributes_t *attributes,
                                       const psa_key_name *id)
{
    (void)data;
    (void)attributes;
    (void)id;
    return CORBEL_ERR_KEY_UNSUPPORTED;
}
#endif

corbel_status corbel__mbedtls_point(const corbel_key_data *data, uint8_t *point)
{
    psa_key_attributes_t attributes = corbel__psa_attributes(data, is_private(data));
    psa_key_name id = KEY_NAME_OF(0);
    corbel_status status = is_private(data) || data->y.len > 0
                               ? import_raw(data, &attributes, &id)
                               : import_compressed(data, &attributes, &id);
    if (status != CORBEL_OK) {
        return status;
    }
    uint8_t sec1[1 + CORBEL_POINT_SIZE];
    size_t len;
    status = corbel__psa_status(psa_export_public_key(id, sec1, sizeof sec1, &len));
    psa_destroy_key(id);
    if (status == CORBEL_OK) {
        memcpy(point, sec1 + 1, len - 1);
    }
    return status;
}

/* A loaded key's context holds its own copy of the PSA operations, with a release, and its kid. */
typedef struct {
    corbel_key_ops ops;
    uint8_t kid[];
} loaded_key;

static void release(corbel_key *key)
{
    psa_destroy_key(KEY_NAME_OF(key->id));
    mbedtls_free(key->context);
}

static void set_policy(psa_key_attributes_t *attributes, const corbel_key *key)
{
    if (key->type == CORBEL_KEY_SYMMETRIC) {
        psa_set_key_usage_flags(attributes,
                                PSA_KEY_USAGE_SIGN_MESSAGE | PSA_KEY_USAGE_VERIFY_MESSAGE);
        psa_set_key_algorithm(attributes,
                              corbel__psa_mac_alg(corbel_alg_find(corbel_key_alg(key))));
        return;
    }
    psa_set_key_usage_flags(attributes, PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH);
    if (key->type == CORBEL_KEY_EC2) {
        psa_set_key_algorithm(attributes, PSA_ALG_DETERMINISTIC_ECDSA(PSA_ALG_ANY_HASH));
        psa_set_key_enrollment_algorithm(attributes,
                                         PSA_ALG_ECDSA(PSA_ALG_ANY_HASH)); /* for p256-m */
    } else {
        psa_set_key_algorithm(attributes, PSA_ALG_RSA_PSS(PSA_ALG_ANY_HASH));
        psa_set_key_enrollment_algorithm(attributes, PSA_ALG_RSA_PKCS1V15_SIGN(PSA_ALG_ANY_HASH));
    }
}

/* PSA imports a private RSA key without holding its parts to each other, so a trial does. */
static corbel_status check_rsa_pair(psa_key_name id)
{
    static const uint8_t digest[32];
    const psa_algorithm_t alg = PSA_ALG_RSA_PSS(PSA_ALG_SHA_256);
    uint8_t signature[RSA_MAX_BYTES];
    size_t len;
    psa_status_t status =
        psa_sign_hash(id, alg, digest, sizeof digest, signature, sizeof signature, &len);
    if (status == PSA_SUCCESS) {
        status = psa_verify_hash(id, alg, digest, sizeof digest, signature, len);
    }
    if (status == PSA_ERROR_INVALID_SIGNATURE || status == PSA_ERROR_CORRUPTION_DETECTED) {
        return CORBEL_ERR_KEY_INVALID;
    }
    /* An mbedTLS that was built without PSS can still use the key for RS256. */
    return status == PSA_ERROR_NOT_SUPPORTED ? CORBEL_OK : import_status(status);
}

corbel_status corbel__mbedtls_import(corbel_key *key, const corbel_key_data *data)
{
    loaded_key *loaded = mbedtls_calloc(1, sizeof *loaded + data->kid.len);
    if (!loaded) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    psa_key_attributes_t attributes = corbel__psa_attributes(data, is_private(data));
    set_policy(&attributes, key);
    psa_key_name id = KEY_NAME_OF(0);
    corbel_status status = import_raw(data, &attributes, &id);
    if (status == CORBEL_OK && data->type == CORBEL_KEY_RSA && is_private(data)) {
        status = check_rsa_pair(id);
    }
    if (status != CORBEL_OK) {
        psa_destroy_key(id);
        mbedtls_free(loaded);
        return status;
    }
    loaded->ops = key->type == CORBEL_KEY_SYMMETRIC ? corbel__psa_mac_ops : corbel_psa_ops;
    loaded->ops.release = release;
    key->ops = &loaded->ops;
    key->context = loaded;
    key->id = ID_IN(id);
    keep_kid(key, loaded->kid, data->kid);
    return CORBEL_OK;
}

#endif
