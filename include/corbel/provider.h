/* Making keys: loading, importing and generating them with mbedTLS or OpenSSL.
 *
 * Each key made here has to be given to corbel_key_release. It keeps nothing of the caller's, and
 * is zeroed after a failure. */
#ifndef CORBEL_PROVIDER_H
#define CORBEL_PROVIDER_H

#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct corbel_provider corbel_provider;

/* It calls psa_crypto_init itself. */
const corbel_provider *corbel_mbedtls(void);
/* Only in corbel::openssl. */
const corbel_provider *corbel_openssl(void);

typedef enum {
    CORBEL_FORMAT_PEM, /* PKCS#8 or SPKI */
    CORBEL_FORMAT_DER,
    CORBEL_FORMAT_COSE,
    CORBEL_FORMAT_JWK
} corbel_key_format;

/* A provider's decryption of private keys. It stands apart so that only a program which asks for it
 * links the ciphers. */
typedef struct corbel_decrypter corbel_decrypter;

/* PKCS#8 under PBES2 with PBKDF2, and OpenSSL's older encrypted PEM. Both may use AES-CBC or,
 * before mbedTLS 4, triple DES, as far as this mbedTLS was built with them. */
const corbel_decrypter *corbel_mbedtls_decrypter(void);
/* Only in corbel::openssl: every scheme that OpenSSL has, such as scrypt. */
const corbel_decrypter *corbel_openssl_decrypter(void);

/* What opens an encrypted private key. A wrong password is CORBEL_ERR_KEY_PASSWORD, and a scheme
 * that neither decrypter has is CORBEL_ERR_KEY_CIPHER. The key's file sets how long decrypting
 * takes, so use this only on files that you trust. */
typedef struct {
    corbel_bytes text;                 /* the password; borrowed, and the caller's to wipe */
    const corbel_decrypter *decrypter; /* required */
    const corbel_decrypter *fallback;  /* optional: for a scheme that the first lacks */
} corbel_password;

typedef struct {
    corbel_alg alg;         /* to state; a key that states another is CORBEL_ERR_ALG_MISMATCH */
    corbel_scratch scratch; /* for a text that decodes to over 6 KB; it is wiped */
    corbel_error *error;
    /* Optional. Without it, an encrypted key is CORBEL_ERR_KEY_ENCRYPTED. */
    const corbel_password *password;
} corbel_key_options;

/* Loads one key, told apart by content: PEM or DER (SPKI, PKCS#8, SEC1, PKCS#1, a certificate), a
 * COSE_Key in CBOR or in diagnostic notation, or a JWK. It takes 6.5 KB of stack, and 2.6 KB more
 * for ML-DSA. For sets, see corbel_key_parse. */
corbel_status corbel_key_load(corbel_key *key, const corbel_provider *provider,
                              corbel_bytes encoded, const corbel_key_options *options);

/* From raw numbers. A point is SEC1's, compressed or not, or an Edwards public key; a scalar is
 * big-endian, or an Edwards private key. alg may be CORBEL_ALG_NONE. */
corbel_status corbel_key_from_point(corbel_key *key, const corbel_provider *provider,
                                    corbel_curve curve, corbel_bytes point, corbel_alg alg);
corbel_status corbel_key_from_scalar(corbel_key *key, const corbel_provider *provider,
                                     corbel_curve curve, corbel_bytes scalar, corbel_alg alg);
corbel_status corbel_key_from_secret(corbel_key *key, const corbel_provider *provider,
                                     corbel_bytes secret, corbel_alg alg);

/* Only in corbel::openssl: from the caller's own EVP_PKEY, whose private half may be in an HSM and
 * is never exported. The key takes a reference of its own. With no private half, signing fails as
 * CORBEL_ERR_PROVIDER. */
struct evp_pkey_st;
corbel_status corbel_key_from_evp_pkey(corbel_key *key, struct evp_pkey_st *pkey, corbel_alg alg);

/* Room for any generated key in any format. */
#define CORBEL_GENERATED_KEY_SIZE 3700

/* Makes a new private key for alg, ready for use in key and encoded in out; either may be NULL,
 * and without out the format is unused. RSA keys have 2048, 3072 or 4096 bits, to go with the hash.
 */
corbel_status corbel_key_generate(corbel_key *key, const corbel_provider *provider, corbel_alg alg,
                                  corbel_key_format format, corbel_buffer *out);

/* The digest of data by CORBEL_SHA256, CORBEL_SHA384 or CORBEL_SHA512. */
corbel_status corbel_hash(const corbel_provider *provider, corbel_alg hash, corbel_bytes data,
                          corbel_buffer *out);

/* Overwrites memory in a way that the compiler keeps. */
void corbel_wipe(void *memory, size_t size);

#ifdef __cplusplus
}
#endif
#endif
