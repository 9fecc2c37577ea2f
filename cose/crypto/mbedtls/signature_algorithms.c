/* Checking a signature as X.509 identifies it (RFC 4055, RFC 5758). */
#include "keys.h"

#if defined(MBEDTLS_X509_CRT_PARSE_C) && !defined(CORBEL_WITHOUT_MBEDX509)

#include "../../key/formats.h"
#include "results.h"
#include "signature_algorithms.h"

#define ECDSA_OID(last) BYTES_OF_LITERAL("\x2a\x86\x48\xce\x3d\x04\x03" last)
#define PKCS1_OID(last) BYTES_OF_LITERAL("\x2a\x86\x48\x86\xf7\x0d\x01\x01" last)

static const struct sha2 {
    size_t size;
    psa_algorithm_t psa;
    mbedtls_md_type_t md;
    corbel_bytes with_ecdsa, with_pkcs1;
} hashes[] = {
    {28, PSA_ALG_SHA_224, MBEDTLS_MD_SHA224, ECDSA_OID("\x01"), PKCS1_OID("\x0e")},
    {32, PSA_ALG_SHA_256, MBEDTLS_MD_SHA256, ECDSA_OID("\x02"), PKCS1_OID("\x0b")},
    {48, PSA_ALG_SHA_384, MBEDTLS_MD_SHA384, ECDSA_OID("\x03"), PKCS1_OID("\x0c")},
    {64, PSA_ALG_SHA_512, MBEDTLS_MD_SHA512, ECDSA_OID("\x04"), PKCS1_OID("\x0d")},
};

bool corbel__read_signature_algorithm(corbel_bytes identifier, signature_algorithm *out)
{
    corbel_bytes parameters;
    corbel_bytes oid;
    if (!corbel__der_unwrap(identifier, DER_SEQUENCE, &parameters) ||
        !corbel__der_take(&parameters, DER_OID, &oid)) {
        return false;
    }
    if (bytes_equal(oid, corbel__oid_rsa_pss)) {
        const corbel_alg_info *alg = corbel_alg_find(corbel__pss_alg(parameters));
        *out = (signature_algorithm){SCHEME_PSS, alg ? alg->digest_size : 0};
        return alg != NULL;
    }
    for (size_t i = 0; i < COUNT_OF(hashes); i++) {
        bool is_ecdsa = bytes_equal(oid, hashes[i].with_ecdsa);
        if (is_ecdsa || bytes_equal(oid, hashes[i].with_pkcs1)) {
            *out = (signature_algorithm){is_ecdsa ? SCHEME_ECDSA : SCHEME_PKCS1, hashes[i].size};
            return true;
        }
    }
    return false;
}

#if MBEDTLS_VERSION_MAJOR >= 4

static int verify_digest(mbedtls_pk_context *key, signature_scheme scheme, const struct sha2 *hash,
                         const uint8_t *digest, corbel_bytes signature)
{
    static const mbedtls_pk_sigalg_t types[] = {
        MBEDTLS_PK_SIGALG_ECDSA, MBEDTLS_PK_SIGALG_RSA_PKCS1V15, MBEDTLS_PK_SIGALG_RSA_PSS};
    return mbedtls_pk_verify_ext(types[scheme], key, hash->md, digest, hash->size, signature.ptr,
                                 signature.len);
}

#else

static int verify_digest(mbedtls_pk_context *key, signature_scheme scheme, const struct sha2 *hash,
                         const uint8_t *digest, corbel_bytes signature)
{
    enum { ANY_SALT_LENGTH = -1 };
    static const mbedtls_pk_type_t types[] = {MBEDTLS_PK_ECDSA, MBEDTLS_PK_RSA,
                                              MBEDTLS_PK_RSASSA_PSS};
    mbedtls_pk_rsassa_pss_options pss = {hash->md, ANY_SALT_LENGTH};
    return mbedtls_pk_verify_ext(types[scheme], scheme == SCHEME_PSS ? &pss : NULL, key, hash->md,
                                 digest, hash->size, signature.ptr, signature.len);
}

#endif

corbel_status corbel__verify_with_pk(mbedtls_pk_context *key, signature_algorithm algorithm,
                                     corbel_bytes message, corbel_bytes signature)
{
    const struct sha2 *hash = hashes;
    while (hash->size != algorithm.digest_size) {
        hash++;
    }
    uint8_t digest[DIGEST_MAX];
    size_t len;
    psa_status_t hashed =
        psa_hash_compute(hash->psa, message.ptr, message.len, digest, sizeof digest, &len);
    if (hashed != PSA_SUCCESS) {
        return hashed == PSA_ERROR_NOT_SUPPORTED ? CORBEL_ERR_CERT_UNSUPPORTED
                                                 : corbel__psa_status(hashed);
    }
    return corbel__mbedtls_status(verify_digest(key, algorithm.scheme, hash, digest, signature),
                                  CORBEL_ERR_SIGNATURE);
}

#endif
