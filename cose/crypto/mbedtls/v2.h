/* Loaded keys on mbedTLS 2.28. Its PSA key store has 32 slots and no locks, and sets a curve up
 * anew for every signature, so these keys live outside it, in the ECP, RSA and MD modules. They
 * may be shared between threads. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_2_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_2_H

#include "keys.h"

#if MBEDTLS_VERSION_MAJOR == 2

#include <mbedtls/ecp.h>
#include <mbedtls/md.h>
#include <mbedtls/rsa.h>

#include "results.h"

typedef struct {
    union {
        struct {
            mbedtls_ecp_group_id curve;
            _Atomic(mbedtls_ecp_group *) group; /* made when the key is first used */
            mbedtls_ecp_point q;
            mbedtls_mpi d;
        } ec;
        mbedtls_rsa_context rsa;
        corbel_bytes secret;
    };
    size_t size;     /* of all this */
    uint8_t bytes[]; /* the secret, then the kid */
} legacy_key;

typedef struct {
    corbel_key_ops ops;
    /* Whatever this returns, the key is then fit for `clear`. */
    corbel_status (*load)(legacy_key *key, const corbel_key_data *data);
    void (*clear)(legacy_key *key);
} legacy_type;

/* A type that this mbedTLS was built without is all zeros. */
extern const legacy_type corbel__legacy_ec, corbel__legacy_rsa, corbel__legacy_hmac;
void corbel__legacy_release(corbel_key *key);

/* PSA still does the hashing, which touches no key slot. */
#define LEGACY_SIGNATURE_OPS(sign, verify)                                                         \
    {                                                                                              \
        corbel__psa_hash_begin, corbel__psa_hash_update, sign, verify, corbel__psa_hash_digest,    \
            corbel__psa_hash_end, corbel__legacy_release                                           \
    }

int corbel__legacy_random(void *unused, unsigned char *out, size_t size);

static inline mbedtls_md_type_t md_of(const corbel_alg_info *alg)
{
    static const mbedtls_md_type_t types[] = {MBEDTLS_MD_SHA256, MBEDTLS_MD_SHA384,
                                              MBEDTLS_MD_SHA512};
    return types[sha2_index(alg->digest_size)];
}

#endif
#endif
