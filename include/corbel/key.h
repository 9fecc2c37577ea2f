/* Algorithms, keys, and the table of operations through which a key reaches its cryptography. */
#ifndef CORBEL_KEY_H
#define CORBEL_KEY_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An algorithm, by its number in the COSE Algorithms registry. */
typedef int32_t corbel_alg;

/* The values of corbel_alg. */
enum {
    CORBEL_ALG_NONE = 0,          /* none is stated */
    CORBEL_ALG_OTHER = INT32_MAX, /* one that is named by a text, or by a number out of range */
    CORBEL_ES256 = -7,            /* ECDSA with SHA-256; the usual choice, on P-256 */
    CORBEL_ES384 = -35,           /* ECDSA with SHA-384 */
    CORBEL_ES512 = -36,           /* ECDSA with SHA-512 */
    CORBEL_ESP256 = -9,           /* ECDSA with SHA-256, on P-256 only */
    CORBEL_ESP384 = -51,          /* ECDSA with SHA-384, on P-384 only */
    CORBEL_ESP512 = -52,          /* ECDSA with SHA-512, on P-521 only */
    CORBEL_ES256K = -47,          /* ECDSA with SHA-256, on secp256k1 */
    CORBEL_EDDSA = -8,            /* EdDSA on either curve */
    CORBEL_ED25519 = -19,         /* EdDSA on Ed25519 only */
    CORBEL_ED448 = -53,           /* EdDSA on Ed448 only */
    CORBEL_PS256 = -37,           /* RSA-PSS with SHA-256 */
    CORBEL_PS384 = -38,           /* RSA-PSS with SHA-384 */
    CORBEL_PS512 = -39,           /* RSA-PSS with SHA-512 */
    CORBEL_RS256 = -257,          /* RSA PKCS#1 v1.5 with SHA-256 */
    CORBEL_RS384 = -258,          /* RSA PKCS#1 v1.5 with SHA-384 */
    CORBEL_RS512 = -259,          /* RSA PKCS#1 v1.5 with SHA-512 */
    CORBEL_ML_DSA_44 = -48,       /* post-quantum, security category 2; needs OpenSSL 3.5 */
    CORBEL_ML_DSA_65 = -49,       /* post-quantum, security category 3; needs OpenSSL 3.5 */
    CORBEL_ML_DSA_87 = -50,       /* post-quantum, security category 5; needs OpenSSL 3.5 */
    CORBEL_HMAC256_64 = 4,        /* HMAC with SHA-256, cut to 64 bits */
    CORBEL_HMAC256 = 5,           /* HMAC with SHA-256 */
    CORBEL_HMAC384 = 6,           /* HMAC with SHA-384 */
    CORBEL_HMAC512 = 7,           /* HMAC with SHA-512 */
    CORBEL_SHA256 = -16,          /* a hash of 32 bytes, for thumbprints and digests */
    CORBEL_SHA384 = -43,          /* a hash of 48 bytes */
    CORBEL_SHA512 = -44           /* a hash of 64 bytes */
};

/* The types of key. The numbers are those of a COSE_Key's kty. */
typedef enum {
    CORBEL_KEY_OKP = 1,       /* octet key pair: an Edwards or Montgomery curve */
    CORBEL_KEY_EC2 = 2,       /* an elliptic curve with x and y, for ECDSA */
    CORBEL_KEY_RSA = 3,       /* an RSA key */
    CORBEL_KEY_SYMMETRIC = 4, /* a shared secret, for HMAC */
    CORBEL_KEY_AKP = 7        /* ML-DSA; such a key always states its algorithm */
} corbel_key_type;

/* The elliptic curves. The numbers are those of a COSE_Key's crv. */
typedef enum {
    CORBEL_CURVE_NONE = 0,     /* the key has no curve */
    CORBEL_CURVE_P256 = 1,     /* also called secp256r1 and prime256v1 */
    CORBEL_CURVE_P384 = 2,     /* also called secp384r1 */
    CORBEL_CURVE_P521 = 3,     /* also called secp521r1 */
    CORBEL_CURVE_X25519 = 4,   /* for key agreement; can be converted, but cannot sign */
    CORBEL_CURVE_X448 = 5,     /* for key agreement; can be converted, but cannot sign */
    CORBEL_CURVE_ED25519 = 6,  /* for EdDSA */
    CORBEL_CURVE_ED448 = 7,    /* for EdDSA */
    CORBEL_CURVE_SECP256K1 = 8 /* for ES256K */
} corbel_curve;

/* The properties of an algorithm. */
typedef struct {
    int16_t id;          /* its corbel_alg */
    uint8_t digest_size; /* of its SHA-2 hash; 0 for EdDSA and ML-DSA, which take the whole input */
    unsigned key_type : 3; /* a corbel_key_type */
    unsigned pkcs1 : 1;    /* RSA with PKCS#1 v1.5 padding, not PSS */
    unsigned curve : 4;    /* the one corbel_curve that it goes with, if only one */
} corbel_alg_info;

/* The static properties of a signature or MAC algorithm that corbel supports, or NULL. */
const corbel_alg_info *corbel_alg_find(corbel_alg alg);
/* An algorithm's registered name, as a static string; or NULL. It also knows the hashes, and some
 * unsupported algorithms. */
const char *corbel_alg_name(corbel_alg alg);
/* The algorithm with this name, in either case, or CORBEL_ALG_NONE. It also knows JOSE's names,
 * such as HS256. */
corbel_alg corbel_alg_named(const char *name);

typedef struct corbel_key corbel_key; /* defined below */

#define CORBEL_SIGNATURE_STATE_SIZE 240 /* the bytes of an operation's state, for a signature */
#define CORBEL_MAC_STATE_SIZE 512       /* the same for a MAC */

/* One signature or MAC in progress, as a corbel_key_ops sees it. */
typedef struct {
    const corbel_key *key;      /* the key that is used */
    const corbel_alg_info *alg; /* known to fit the key */
    void *state;                /* the provider's own: one of the sizes above, 8-byte aligned */
    /* The caller's scratch, for a provider that needs its input whole. It appends at len, counts
     * on past cap, and in that case returns CORBEL_ERR_SCRATCH from sign or verify. */
    corbel_buffer scratch;
    bool signing; /* false when verifying */
} corbel_operation;

/* What mbedTLS, OpenSSL or a secure element does for a key. The library calls begin, then update
 * for each piece of the Sig_structure, then one of the next three, stopping at the first failure.
 * Every begin, failed or not, is followed by one end. */
typedef struct {
    /* Prepares op->state. */
    corbel_status (*begin)(corbel_operation *op);
    /* Takes the next piece of the bytes that are signed. */
    corbel_status (*update)(corbel_operation *op, const uint8_t *piece, size_t size);
    /* Writes exactly size bytes. NULL if the key cannot sign. */
    corbel_status (*sign)(corbel_operation *op, uint8_t *signature, size_t size);
    /* The signature has the right length. NULL if the key cannot verify. */
    corbel_status (*verify)(corbel_operation *op, const uint8_t *signature, size_t size);
    /* Writes the alg->digest_size bytes that sign would sign. May be NULL. */
    corbel_status (*digest)(corbel_operation *op, uint8_t *digest);
    /* Cleans up op->state. */
    void (*end)(corbel_operation *op);
    /* Frees what the provider holds for the key. May be NULL. */
    void (*release)(corbel_key *key);
} corbel_key_ops;

/* The bits of a key's limits. */
enum {
    CORBEL_KEY_PUBLIC_ONLY = 1 << 0, /* it has no private half */
    CORBEL_KEY_NO_SIGN = 1 << 1,     /* it is not permitted to sign */
    CORBEL_KEY_NO_VERIFY = 1 << 2,   /* it is not permitted to verify */
    CORBEL_KEY_PSS_ONLY = 1 << 3     /* an RSA key that is not for PKCS#1 v1.5 */
};

/* A key that is ready for use. The calls of psa.h and provider.h make one. For a signer of your
 * own, fill one in. */
struct corbel_key {
    const corbel_key_ops *ops; /* its cryptography; borrowed */
    void *context;             /* the provider's */
    uint32_t id;               /* the provider's */
    corbel_alg alg;          /* the only one that it serves, or CORBEL_ALG_NONE for any that fits */
    corbel_bytes kid;        /* what a keyring finds it by; borrowed */
    uint16_t signature_size; /* in bytes; unused for a symmetric key */
    uint8_t type;            /* a corbel_key_type */
    uint8_t curve;           /* a corbel_curve */
    uint8_t limits;          /* bits such as CORBEL_KEY_PUBLIC_ONLY */
    /* Equal for two copies of one key, so that a quorum counts them once. Loading a key sets it.
     * With 0, keys are told apart by their context and id. */
    uint32_t fingerprint;
};

/* A key for the calls of cwt.h, prepared for one algorithm. A program that makes it with a call of
 * psa.h links no other algorithm. */
typedef struct {
    corbel_key key; /* the same key, for any other call */
    /* private */
    const corbel_alg_info *alg;
    const struct corbel_message_kind *kind;
    void (*append_kid)(corbel_buffer *, const corbel_key *);
    uint8_t protected_len, protected_map[5];
    uint8_t why_not_sign, why_not_verify;
} corbel_fixed_key;

/* Prepares any key for the calls of cwt.h, with the algorithm that it signs with and its kid. The
 * result borrows from the key, and must not be released. It fails as corbel_key_allows does, and
 * any use of the result then fails too. */
corbel_status corbel_fixed_key_init(corbel_fixed_key *fixed, const corbel_key *key);
/* Sets the key id that goes in the unprotected header of what the key signs. The kid is
 * borrowed. */
void corbel_fixed_key_set_kid(corbel_fixed_key *fixed, corbel_bytes kid);

/* Checks that the key may be used with alg. Fails with CORBEL_ERR_ALG_UNKNOWN,
 * CORBEL_ERR_ALG_MISMATCH or, for RSA under 2048 bits, CORBEL_ERR_KEY_WEAK. */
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
