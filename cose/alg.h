/* Algorithms: their names, and the signatures that they make. */
#ifndef CORBEL_COSE_ALG_H
#define CORBEL_COSE_ALG_H

#include "corbel/key.h"

enum { DIGEST_MAX = 64, RSA_MIN_BYTES = 2048 / 8 };

/* corbel_alg_name, or the name in a JWK; and corbel_alg_named for text without a NUL. */
const char *corbel__alg_name_in(corbel_alg alg, bool jose);
corbel_alg corbel__alg_spelled(corbel_bytes text);

/* 0, 1 or 2 for the digest of SHA-256, SHA-384 or SHA-512: an index for tables. */
static inline size_t sha2_index(size_t digest_size)
{
    return (digest_size - 32) / 16;
}

/* The size of a signature or MAC by a key, with an algorithm that fits it. */
static inline size_t signature_size_of(const corbel_key *key, const corbel_alg_info *alg)
{
    if (key->type != CORBEL_KEY_SYMMETRIC) {
        return key->signature_size;
    }
    return alg->id == CORBEL_HMAC256_64 ? 8 : alg->digest_size;
}

/* Why a signature of another size is wrong. DER is a SEQUENCE whose length, in one byte or two, is
 * that of the rest. */
static inline corbel_status wrong_signature(corbel_bytes signature)
{
    enum { SEQUENCE = 0x30, ONE_BYTE_LENGTH = 0x81, SHORTEST_DER = 9 };
    const uint8_t *at = signature.ptr;
    if (signature.len < SHORTEST_DER || at[0] != SEQUENCE) {
        return CORBEL_ERR_SIGNATURE_LENGTH;
    }
    size_t der_size = at[1] == ONE_BYTE_LENGTH ? 3U + at[2] : 2U + at[1];
    return der_size == signature.len ? CORBEL_ERR_SIGNATURE_DER : CORBEL_ERR_SIGNATURE_LENGTH;
}

#endif
