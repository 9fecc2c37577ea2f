/* What the two files of the OpenSSL 3 provider share. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_H
#define CORBEL_COSE_CRYPTO_OPENSSL_H

#include <openssl/evp.h>

#include "../../key/provider.h"

typedef struct {
    EVP_PKEY *pkey;
    EVP_MD *hashes[3]; /* SHA-256, -384 and -512, fetched once */
    size_t size;       /* of all this */
    size_t secret_len;
    uint8_t bytes[]; /* the secret, then the kid */
} openssl_key;

extern const corbel_key_ops corbel__openssl_digest_ops, corbel__openssl_edwards_ops,
    corbel__openssl_mac_ops;
void corbel__openssl_release(corbel_key *key);

/* CORBEL_OK or, with OpenSSL's queue of errors emptied, `otherwise`. */
corbel_status corbel__openssl_status(bool good, corbel_status otherwise);

static inline const char *hash_name(size_t digest_size)
{
    return digest_size == 32 ? "SHA256" : digest_size == 48 ? "SHA384" : "SHA512";
}

#endif
