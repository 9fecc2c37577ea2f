/* What a provider does besides the operations of its keys. */
#ifndef CORBEL_COSE_KEY_PROVIDER_H
#define CORBEL_COSE_KEY_PROVIDER_H

#include "corbel/content.h"

#include "parts.h"

/* The most that a 4096-bit private key takes in PKCS#1. */
enum { PKCS1_MAX = 2400, RSA_MAX_BYTES = 4096 / 8 };

struct corbel_provider {
    /* Sets ops, context and id, and points kid at a copy, for a whole key whose other fields are
     * set. An EC2 key's numbers have their full width, and y follows x in memory. */
    corbel_status (*import)(corbel_key *key, const corbel_key_data *data);
    /* Writes the public key, x and then any y: worked out from d if there is one, else checked and
     * decompressed. Returns CORBEL_ERR_KEY_UNSUPPORTED for a curve that it lacks. It also expands
     * an ML-DSA seed, or returns the same if it cannot. */
    corbel_status (*point)(const corbel_key_data *data, uint8_t *point);
    /* Writes a new private key of data's type and curve: `size` bytes of d or k, or PKCS#1 for a
     * modulus of `size` bytes. out has room for PKCS1_MAX. */
    corbel_status (*generate)(const corbel_key_data *data, size_t size, corbel_buffer *out);
    corbel_status (*hash)(corbel_bytes data, uint8_t *digest, size_t size);
    /* NULL for mbedTLS, so that only a program that uses certificates links its X.509 library. */
    const struct corbel_validator *validator;
    /* As hash, for content that has a read callback. Each piece is empty when it is asked for. */
    corbel_status (*hash_content)(const corbel_content *content, uint8_t *digest, size_t size);
};

static inline void keep_kid(corbel_key *key, uint8_t *copy, corbel_bytes kid)
{
    if (kid.ptr) {
        key->kid = corbel_bytes_of(memcpy(copy, kid.ptr, kid.len), kid.len);
    }
}

/* The size of the digest of CORBEL_SHA256, CORBEL_SHA384 or CORBEL_SHA512; else 0. */
static inline size_t digest_size_of(int64_t hash)
{
    switch (hash) {
    case CORBEL_SHA256:
        return 32;
    case CORBEL_SHA384:
        return 48;
    case CORBEL_SHA512:
        return 64;
    default:
        return 0;
    }
}

#endif
