/* Signing and verifying with a key of the OpenSSL 3 provider. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_OPERATIONS_H
#define CORBEL_COSE_CRYPTO_OPENSSL_OPERATIONS_H

#include <openssl/evp.h>

#include "corbel/key.h"

/* The context of a key. */
typedef struct {
    EVP_PKEY *pkey;
    EVP_MD *hashes[3]; /* SHA-256, -384 and -512, fetched once */
    EVP_MAC_CTX *hmac; /* keyed with the secret, for a hash of hmac_size */
    size_t hmac_size;
    size_t size; /* of all this */
    size_t secret_len;
    uint8_t bytes[]; /* the secret, then the kid */
} openssl_key;

extern const corbel_key_ops corbel__openssl_digest_ops, corbel__openssl_edwards_ops,
    corbel__openssl_mac_ops;

/* NULL after a failure. */
EVP_MAC_CTX *corbel__openssl_keyed_hmac(const openssl_key *key, size_t digest_size);

extern const char *const corbel__openssl_hash_names[3];

#endif
