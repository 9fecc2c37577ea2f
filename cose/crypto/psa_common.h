/* What the files that call mbedTLS share. */
#ifndef CORBEL_COSE_CRYPTO_PSA_COMMON_H
#define CORBEL_COSE_CRYPTO_PSA_COMMON_H

#include "corbel/psa.h"

#include "../../src/inner/bytes.h"
#include "../sig_structure.h"

static inline psa_algorithm_t psa_hash_of(size_t digest_size)
{
    _Static_assert(PSA_ALG_SHA_512 == PSA_ALG_SHA_256 + 2, "SHA-384 lies between the two");
    return PSA_ALG_SHA_256 - 2 + (psa_algorithm_t)digest_size / 16;
}

corbel_status corbel__psa_status(psa_status_t status);

/* The hashing half of corbel_psa_ops. */
corbel_status corbel__psa_hash_begin(corbel_operation *op);
corbel_status corbel__psa_hash_update(corbel_operation *op, const uint8_t *piece, size_t size);
corbel_status corbel__psa_hash_digest(corbel_operation *op, uint8_t *digest);
void corbel__psa_hash_end(corbel_operation *op);

extern const corbel_key_ops corbel__psa_mac_ops;
psa_algorithm_t corbel__psa_mac_alg(const corbel_alg_info *alg);

#endif
