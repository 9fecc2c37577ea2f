/* Private keys under a password, and what a provider does to open them. */
#ifndef CORBEL_COSE_KEY_ENCRYPTED_H
#define CORBEL_COSE_KEY_ENCRYPTED_H

#include "corbel/provider.h"

#include "der.h"

enum { CIPHER_BLOCK_MAX = 16 };

/* An EncryptedPrivateKeyInfo (RFC 5958, 3), or a PEM block with DEK-Info (RFC 1421, 4.6.1.3). */
typedef struct {
    corbel_bytes ciphertext;
    corbel_bytes algorithm; /* of the first: the whole AlgorithmIdentifier; else empty */
    char cipher[24];        /* of the second: its name, such as AES-256-CBC */
    uint8_t iv[CIPHER_BLOCK_MAX];
    size_t iv_len;
} encrypted_key;

struct corbel_decrypter {
    /* Writes the plaintext, which its padding may follow. out has room for the ciphertext and one
     * block more. Returns CORBEL_ERR_KEY_CIPHER for a scheme that the provider lacks, and
     * CORBEL_ERR_KEY_PASSWORD if the padding is wrong. The password's ptr is not NULL. */
    corbel_status (*decrypt)(const encrypted_key *key, corbel_bytes password, corbel_buffer *out);
};

/* Returns false if der is no EncryptedPrivateKeyInfo. */
bool corbel__read_encrypted_pkcs8(corbel_bytes der, encrypted_key *key);
/* Takes the headers off the body of a PEM block, and sets the cipher and the IV from them. */
bool corbel__take_dek_info(corbel_bytes *body, encrypted_key *key);

/* Appends the key's DER to room. Without a password the result is CORBEL_ERR_KEY_ENCRYPTED. */
corbel_status corbel__decrypt_key(const encrypted_key *key, const corbel_password *password,
                                  corbel_buffer *room, corbel_bytes *der);

#endif
