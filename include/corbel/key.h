/* Algorithms, keys, and the table of operations through which a key reaches its cryptography. */
#ifndef CORBEL_KEY_H
#define CORBEL_KEY_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A number from the COSE Algorithms registry. */
typedef int32_t corbel_alg;

enum {
    CORBEL_ALG_NONE = 0,
    CORBEL_ALG_OTHER = INT32_MAX, /* one that is named by a text, or by a number out of range */
    CORBEL_ES256 = -7,
    CORBEL_ES384 = -35,
    CORBEL_ES512 = -36,
    CORBEL_ESP256 = -9,
    CORBEL_ESP384 = -51,
    CORBEL_ESP512 = -52,
    CORBEL_ES256K = -47,
    CORBEL_EDDSA = -8,
    CORBEL_ED25519 = -19,
    CORBEL_ED448 = -53,
    CORBEL_PS256 = -37,
    CORBEL_PS384 = -38,
    CORBEL_PS512 = -39,
    CORBEL_RS256 = -257,
    CORBEL_RS384 = -258,
    CORBEL_RS512 = -259,
    CORBEL_ML_DSA_44 = -48, /* these three sign and verify only with OpenSSL 3.5 or later */
    CORBEL_ML_DSA_65 = -49,
    CORBEL_ML_DSA_87 = -50,
    CORBEL_HMAC256_64 = 4,
    CORBEL_HMAC256 = 5,
    CORBEL_HMAC384 = 6,
    CORBEL_HMAC512 = 7,
    /* Hashes, for thumbprints and digests. */
    CORBEL_SHA256 = -16,
    CORBEL_SHA384 = -43,
    CORBEL_SHA512 = -44
};

/* The numbers are those of a COSE_Key's kty and crv. */
typedef enum {
    CORBEL_KEY_OKP = 1,
    CORBEL_KEY_EC2 = 2,
    CORBEL_KEY_RSA = 3,
    CORBEL_KEY_SYMMETRIC = 4,
    CORBEL_KEY_AKP = 7 /* ML-DSA; such a key always states its algorithm */
} corbel_key_type;

typedef enum {
    CORBEL_CURVE_NONE = 0,
    CORBEL_CURVE_P256 = 1,
    CORBEL_CURVE_P384 = 2,
    CORBEL_CURVE_P521 = 3,
    CORBEL_CURVE_X25519 = 4,
    CORBEL_CURVE_X448 = 5,
    CORBEL_CURVE_ED25519 = 6,
    CORBEL_CURVE_ED448 = 7,
    CORBEL_CURVE_SECP256K1 = 8
} corbel_curve;

typedef struct {
    int16_t id;
    uint8_t digest_size; /* of its SHA-2 hash; 0 for EdDSA and ML-DSA, which take the whole input */
    unsigned key_type : 3; /* a corbel_key_type */
    unsigned pkcs1 : 1;    /* RSA with PKCS#1 v1.5 padding, not PSS */
    unsigned curve : 4;    /* the one corbel_curve that it goes with, if only one */
} corbel_alg_info;

/* The properties of an algorithm that can sign or MAC here, or NULL. */
const corbel_alg_info *corbel_alg_find(corbel_alg alg);
/* The registry's name, also of hashes and of some algorithms that are refused; or NULL. */
const char *corbel_alg_name(corbel_alg alg);
/* The reverse, in either case, with JOSE's HS256 and its kin too; or CORBEL_ALG_NONE. */
corbel_alg corbel_alg_named(const char *name);

typedef struct corbel_key corbel_key;

#define CORBEL_SIGNATURE_STATE_SIZE 240
#define CORBEL_MAC_STATE_SIZE 512

/* One signature or MAC in the making. */
typedef struct {
    const corbel_key *key;
    const corbel_alg_info *alg; /* known to fit the key */
    void *state;                /* the provider's own: one of the sizes above, 8-byte aligned */
    /* The caller's scratch, for a provider that needs its input whole. It appends at len, counts
     * on past cap, and in that case returns CORBEL_ERR_SCRATCH from sign or verify. */
    corbel_buffer scratch;
    bool signing;
} corbel_operation;

/* What mbedTLS, OpenSSL or a secure element does for a key. The library calls begin, then update
 * for each piece of the Sig_structure, then one of the next three, stopping at the first failure.
 * Every begin, failed or not, is followed by one end. */
typedef struct {
    corbel_status (*begin)(corbel_operation *op);
    corbel_status (*update)(corbel_operation *op, const uint8_t *piece, size_t size);
    /* Writes exactly size bytes. NULL if the key cannot sign. */
    corbel_status (*sign)(corbel_operation *op, uint8_t *signature, size_t size);
    /* The signature has the right length. NULL if the key cannot verify. */
    corbel_status (*verify)(corbel_operation *op, const uint8_t *signature, size_t size);
    /* Writes the alg->digest_size bytes that sign would sign. May be NULL. */
    corbel_status (*digest)(corbel_operation *op, uint8_t *digest);
    void (*end)(corbel_operation *op);
    /* Frees what the provider holds for the key. May be NULL. */
    void (*release)(corbel_key *key);
} corbel_key_ops;

/* Bits of corbel_key.limits. */
enum {
    CORBEL_KEY_PUBLIC_ONLY = 1 << 0,
    CORBEL_KEY_NO_SIGN = 1 << 1,
    CORBEL_KEY_NO_VERIFY = 1 << 2,
    CORBEL_KEY_PSS_ONLY = 1 << 3
};

/* A key ready for use. psa.h and provider.h make them; a signer of the caller's own fills one in.
 */
struct corbel_key {
    const corbel_key_ops *ops;
    void *context;           /* the provider's */
    uint32_t id;             /* the provider's */
    corbel_alg alg;          /* the only one that it serves, or CORBEL_ALG_NONE for any that fits */
    corbel_bytes kid;        /* what a keyring finds it by; borrowed */
    uint16_t signature_size; /* in bytes; unused for a symmetric key */
    uint8_t type;            /* a corbel_key_type */
    uint8_t curve;           /* a corbel_curve */
    uint8_t limits;
    /* Equal for two copies of one key, so that a quorum counts them once. Loading a key sets it.
     * With 0, keys are told apart by their context and id. */
    uint32_t fingerprint;
};

/* A key for the calls of cwt.h, with all that follows from its one algorithm worked out beforehand.
 * A program that makes it by a call of psa.h links no other algorithm. Its `key` serves in every
 * other call. */
typedef struct {
    corbel_key key;
    /* private */
    const corbel_alg_info *alg;
    const struct corbel_message_kind *kind;
    void (*append_kid)(corbel_buffer *, const corbel_key *);
    uint8_t protected_len, protected_map[5];
    uint8_t why_not_sign, why_not_verify;
} corbel_fixed_key;

/* Fixes any key to the algorithm that it signs with. The result borrows from the key, and is not to
 * be released. It keeps the key's kid. After a failure, using it fails alike. */
corbel_status corbel_fix_key(corbel_fixed_key *fixed, const corbel_key *key);
/* Names the key, in the unprotected header of what it signs. The kid is borrowed. */
void corbel_fixed_key_set_kid(corbel_fixed_key *fixed, corbel_bytes kid);

/* Whether the key may be used with alg: if not, CORBEL_ERR_ALG_UNKNOWN, CORBEL_ERR_ALG_MISMATCH
 * or, for RSA under 2048 bits, CORBEL_ERR_KEY_WEAK. */
corbel_status corbel_key_allows(const corbel_key *key, corbel_alg alg);

/* The algorithm that the key signs with: the one it states, else its curve's, else PS256 for RSA
 * and HMAC 256/256 for a secret. */
corbel_alg corbel_key_alg(const corbel_key *key);

/* Frees what the key holds, if anything, and zeroes it. A zeroed key may be released again. */
void corbel_key_release(corbel_key *key);

#ifdef __cplusplus
}
#endif
#endif
