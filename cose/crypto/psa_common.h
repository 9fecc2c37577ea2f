/* What the files that call the PSA API share. */
#ifndef CORBEL_COSE_CRYPTO_PSA_COMMON_H
#define CORBEL_COSE_CRYPTO_PSA_COMMON_H

#include "corbel/psa.h"

#include "../../src/inner/bytes.h"
#include "../sig_structure.h"

/* Inside a TF-M partition, mbedTLS may take a key's id together with its owner. */
#ifdef MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER
#ifndef CORBEL_PSA_KEY_OWNER
#define CORBEL_PSA_KEY_OWNER 0
#endif
typedef mbedtls_svc_key_id_t psa_key_name;
#define KEY_NAME_OF(id) mbedtls_svc_key_id_make(CORBEL_PSA_KEY_OWNER, id)
#define SET_OWNER(attributes) mbedtls_set_key_owner_id(attributes, CORBEL_PSA_KEY_OWNER)
#define ID_IN(name) MBEDTLS_SVC_KEY_ID_GET_KEY_ID(name)
#else
typedef psa_key_id_t psa_key_name;
#define KEY_NAME_OF(id) (id)
#define SET_OWNER(attributes) ((void)0)
#define ID_IN(name) (name)
#endif

static inline psa_algorithm_t psa_hash_of(size_t digest_size)
{
    if (digest_size == 32) {
        return PSA_ALG_SHA_256;
    }
    return digest_size == 48 ? PSA_ALG_SHA_384 : PSA_ALG_SHA_512;
}

corbel_status corbel__psa_status(psa_status_t status);

/* The hashing half of corbel_psa_ops. */
corbel_status corbel__psa_hash_begin(corbel_operation *op);
corbel_status corbel__psa_hash_update(corbel_operation *op, const uint8_t *piece, size_t size);
corbel_status corbel__psa_hash_digest(corbel_operation *op, uint8_t *digest);
void corbel__psa_hash_end(corbel_operation *op);

/* Whether the first of two algorithms that do the same failed in a way that the second may not. */
static inline bool other_alg_may_serve(psa_status_t status)
{
    return status == PSA_ERROR_NOT_PERMITTED || status == PSA_ERROR_NOT_SUPPORTED;
}

extern const corbel_key_ops corbel__psa_mac_ops;
psa_algorithm_t corbel__psa_mac_alg(const corbel_alg_info *alg);

#endif
