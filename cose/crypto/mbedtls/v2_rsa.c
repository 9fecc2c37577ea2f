/* Loaded RSA keys on mbedTLS 2.28. */
#include "v2.h"

#if MBEDTLS_VERSION_MAJOR == 2 && defined(MBEDTLS_RSA_C)

static corbel_status load(legacy_key *key, const corbel_key_data *data)
{
    mbedtls_rsa_context *rsa = &key->rsa;
    mbedtls_rsa_init(rsa, MBEDTLS_RSA_PKCS_V15, MBEDTLS_MD_NONE);
    int result =
        mbedtls_rsa_import_raw(rsa, data->n.ptr, data->n.len, data->p.ptr, data->p.len, data->q.ptr,
                               data->q.len, data->d.ptr, data->d.len, data->e.ptr, data->e.len);
    if (result == 0) {
        result = mbedtls_rsa_complete(rsa);
    }
    if (result == 0) {
        result = is_private(data) ? mbedtls_rsa_check_privkey(rsa) : mbedtls_rsa_check_pubkey(rsa);
    }
    /* The first operation leaves a constant of the modulus in the context, for copies to reuse. */
    uint8_t block[RSA_MAX_BYTES] = {0};
    if (result == 0) {
        result = mbedtls_rsa_public(rsa, block, block);
    }
    return corbel__mbedtls_status(result, CORBEL_ERR_KEY_INVALID);
}

static void clear(legacy_key *key)
{
    mbedtls_rsa_free(&key->rsa);
}

#ifdef MBEDTLS_PKCS1_V15
#define HAS_PKCS1 true
#else
#define HAS_PKCS1 false
#endif

#ifdef MBEDTLS_PKCS1_V21
#define HAS_PSS true
#define PSS_VERIFY mbedtls_rsa_rsassa_pss_verify_ext
#else
#define HAS_PSS false
#define PSS_VERIFY(...) MBEDTLS_ERR_RSA_INVALID_PADDING
#endif

/* Signs into `out` or, if that is NULL, verifies. An operation sets the padding and holds the lock
 * of its context, so each works on a copy. */
static corbel_status sign_or_verify(corbel_operation *op, const uint8_t *in, uint8_t *out)
{
    const legacy_key *key = op->key->context;
    if (!(op->alg->pkcs1 && HAS_PKCS1) && !(!op->alg->pkcs1 && HAS_PSS)) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    uint8_t digest[DIGEST_MAX];
    corbel_status status = corbel__psa_hash_digest(op, digest);
    if (status != CORBEL_OK) {
        return status;
    }
    mbedtls_md_type_t md = md_of(op->alg);
    unsigned len = op->alg->digest_size;
    mbedtls_rsa_context rsa;
    mbedtls_rsa_init(&rsa, MBEDTLS_RSA_PKCS_V15, MBEDTLS_MD_NONE);
    int result = mbedtls_rsa_copy(&rsa, &key->rsa);
    mbedtls_rsa_set_padding(&rsa, op->alg->pkcs1 ? MBEDTLS_RSA_PKCS_V15 : MBEDTLS_RSA_PKCS_V21,
                            (int)md);
    if (result == 0 && out) {
        result = mbedtls_rsa_pkcs1_sign(&rsa, corbel__legacy_random, NULL, MBEDTLS_RSA_PRIVATE, md,
                                        len, digest, out);
    } else if (result == 0 && op->alg->pkcs1) {
        result =
            mbedtls_rsa_pkcs1_verify(&rsa, NULL, NULL, MBEDTLS_RSA_PUBLIC, md, len, digest, in);
    } else if (result == 0) { /* the salt is exactly as long as the digest (RFC 8230, 2) */
        result =
            PSS_VERIFY(&rsa, NULL, NULL, MBEDTLS_RSA_PUBLIC, md, len, digest, md, (int)len, in);
    }
    mbedtls_rsa_free(&rsa);
    return corbel__mbedtls_status(result, out ? CORBEL_ERR_PROVIDER : CORBEL_ERR_SIGNATURE);
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    (void)size;
    return sign_or_verify(op, NULL, signature);
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    (void)size;
    return sign_or_verify(op, signature, NULL);
}

const legacy_type corbel__legacy_rsa = {LEGACY_SIGNATURE_OPS(sign, verify), load, clear};

#elif MBEDTLS_VERSION_MAJOR == 2

const legacy_type corbel__legacy_rsa = {0};

#endif
