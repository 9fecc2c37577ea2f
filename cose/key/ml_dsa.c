/* The parameter sets of ML-DSA (FIPS 204, table 2). */
#include "ml_dsa.h"

#include "../../src/inner/bytes.h"

#define SIGNATURE_ALGORITHM(last) BYTES_OF_LITERAL("\x60\x86\x48\x01\x65\x03\x04\x03" last)

const ml_dsa_set corbel__ml_dsa_sets[] = {
    {CORBEL_ML_DSA_44, 1312, 2420, SIGNATURE_ALGORITHM("\x11")},
    {CORBEL_ML_DSA_65, 1952, 3309, SIGNATURE_ALGORITHM("\x12")},
    {CORBEL_ML_DSA_87, CORBEL_ML_DSA_PUBLIC_SIZE, 4627, SIGNATURE_ALGORITHM("\x13")},
    {0},
};

const ml_dsa_set *corbel__ml_dsa_set(corbel_alg alg)
{
    for (const ml_dsa_set *row = corbel__ml_dsa_sets; row->oid.ptr; row++) {
        if (row->alg == alg) {
            return row;
        }
    }
    return NULL;
}
