/* The three parameter sets of ML-DSA (RFC 9964). */
#ifndef CORBEL_COSE_KEY_ML_DSA_H
#define CORBEL_COSE_KEY_ML_DSA_H

#include "corbel/key_data.h"

enum { ML_DSA_SEED_SIZE = 32 };

typedef struct {
    corbel_alg alg;
    uint16_t public_size, signature_size;
    corbel_bytes oid;
} ml_dsa_set;

/* It ends in a row of zeros. */
extern const ml_dsa_set corbel__ml_dsa_sets[];
/* The parameter set of an algorithm, or NULL. */
const ml_dsa_set *corbel__ml_dsa_set(corbel_alg alg);

#endif
