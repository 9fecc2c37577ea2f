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

/* A library that does the cryptography. Providers are static, and are never freed. */
typedef struct corbel_provider corbel_provider;

/* The mbedTLS provider. It calls psa_crypto_init itself. */
const corbel_provider *corbel_mbedtls(void);
/* The OpenSSL provider. It is in the library corbel::openssl. */
const corbel_provider *corbel_openssl(void);

/* The formats in which a key can be written. */
typedef enum {
    CORBEL_FORMAT_PEM,  /* PKCS#8 or SPKI, as text */
    CORBEL_FORMAT_DER,  /* the same in binary */
    CORBEL_FORMAT_COSE, /* a COSE_Key, in CBOR */
    CORBEL_FORMAT_JWK   /* a JSON Web Key */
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

/* Options of corbel_key_load. NULL means all defaults. */
typedef struct {
    corbel_alg alg;         /* the key's one algorithm; fails if it states another */
    corbel_scratch scratch; /* for a text that decodes to over 6 KB; it is wiped */
    corbel_error *error;    /* optional: gets the details of a failure */
    /* Optional. Without it, an encrypted key is CORBEL_ERR_KEY_ENCRYPTED. */
    const corbel_password *password;
} corbel_key_options;

/* Loads one key, and detects its format: PEM or DER (SPKI, PKCS#8, SEC1, PKCS#1, a certificate), a
 * COSE_Key in CBOR or in diagnostic notation, or a JWK. It takes 6.5 KB of stack, and 2.6 KB more
 * for ML-DSA. Fails with CORBEL_ERR_KEY_FORMAT if it is none of these, or with another status about
 * keys. For several keys, see corbel_key_parse. */
corbel_status corbel_key_load(corbel_key *key, const corbel_provider *provider,
                              corbel_bytes encoded, const corbel_key_options *options);

/* Makes a public key from a SEC1 point, compressed or not, or from the bytes of an Edwards public
 * key. alg may be CORBEL_ALG_NONE. A point that is not on the curve is CORBEL_ERR_KEY_INVALID. */
corbel_status corbel_key_from_point(corbel_key *key, const corbel_provider *provider,
                                    corbel_curve curve, corbel_bytes point, corbel_alg alg);
/* As corbel_key_from_point, but makes a private key from a big-endian scalar or the bytes of an
 * Edwards private key. */
corbel_status corbel_key_from_scalar(corbel_key *key, const corbel_provider *provider,
                                     corbel_curve curve, corbel_bytes scalar, corbel_alg alg);
/* Makes an HMAC key from a shared secret. With CORBEL_ALG_NONE it is for HMAC 256/256. An empty
 * secret is CORBEL_ERR_KEY_MALFORMED. */
corbel_status corbel_key_from_secret(corbel_key *key, const corbel_provider *provider,
                                     corbel_bytes secret, corbel_alg alg);

struct evp_pkey_st; /* OpenSSL's EVP_PKEY */

/* Only in corbel::openssl: makes a key from the caller's EVP_PKEY, whose private half may be in an
 * HSM and is never exported. The key takes its own reference. Fails if the key's type is not
 * supported. If it has no private half, signing fails with CORBEL_ERR_PROVIDER. */
corbel_status corbel_key_from_evp_pkey(corbel_key *key, struct evp_pkey_st *pkey, corbel_alg alg);

/* Room for any generated key in any format. */
#define CORBEL_GENERATED_KEY_SIZE 3700

/* Makes a new private key for alg. It is put in key, ready for use, and written to out in the given
 * format. Either may be NULL; without out, the format is ignored. RSA keys have 2048, 3072 or 4096
 * bits, to match the hash. Fails if the provider lacks the algorithm, or out is too small. */
corbel_status corbel_key_generate(corbel_key *key, const corbel_provider *provider, corbel_alg alg,
                                  corbel_key_format format, corbel_buffer *out);

/* Writes the digest of data to out. hash is CORBEL_SHA256, CORBEL_SHA384 or CORBEL_SHA512; any
 * other is CORBEL_ERR_ALG_UNKNOWN. */
corbel_status corbel_hash(const corbel_provider *provider, corbel_alg hash, corbel_bytes data,
                          corbel_buffer *out);

/* Overwrites a secret in a way that the compiler cannot optimize away. */
void corbel_wipe(void *memory, size_t size);

#ifdef __cplusplus
}
#endif
#endif
