/* Keys as plain numbers: reading sets of them, converting and fingerprinting them. All of this
 * works for keys that no provider can sign with, too. */
#ifndef CORBEL_KEY_DATA_H
#define CORBEL_KEY_DATA_H

#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The bits of key_ops that matter here. Bit n stands for operation n of RFC 9052, 7.1. */
enum {
    CORBEL_OP_SIGN = 1 << 1,       /* may make signatures */
    CORBEL_OP_VERIFY = 1 << 2,     /* may verify them */
    CORBEL_OP_MAC_CREATE = 1 << 9, /* may make MACs */
    CORBEL_OP_MAC_VERIFY = 1 << 10 /* may verify them */
};

/* A key's numbers and attributes. Every part is borrowed, and is absent if its len is 0. Numbers
 * are big-endian, and those of an EC2 key may lack leading zeros. */
typedef struct {
    corbel_key_type type;  /* says which of the numbers apply */
    unsigned curve;        /* a corbel_curve, or one of the brainpool curves, 256 to 259 */
    corbel_alg alg;        /* the algorithm that it states, or CORBEL_ALG_NONE */
    corbel_bytes alg_name; /* with CORBEL_ALG_OTHER */
    corbel_bytes kid;      /* its id */
    unsigned key_ops;      /* bits such as CORBEL_OP_SIGN; 0 if the key lists none */
    bool pss_only;         /* an RSA key that is not for PKCS#1 v1.5 */
    bool y_odd;            /* for an EC2 point with x and no y */
    /* The public point, and the private key d. In an AKP key, x is pub and d is priv, the seed. */
    corbel_bytes x, y, d;
    corbel_bytes n, e, p, q, dp, dq, qinv; /* RSA, which has d too */
    corbel_bytes k;                        /* the secret of a symmetric key */
} corbel_key_data;

/* The caller's array of keys. */
typedef struct {
    corbel_key_data *keys; /* the array */
    size_t cap;            /* how many keys fit in it */
    size_t count;          /* how many it holds */
    size_t passed_over;    /* faulty or unknown keys of a set that was read */
    bool is_set;           /* a COSE_KeySet or a JWKS, even of one key */
} corbel_key_list;

/* Reads what corbel_key_load does, and also a COSE_KeySet, a JWKS or several PEM blocks, and
 * completes each key. A set's faulty or unknown keys are passed over, unless all are. Of
 * certificates only the first counts, and only if there is no key beside it.
 *
 * The keys point into encoded and scratch, which the caller then wipes. If the list is too small,
 * the result is CORBEL_ERR_BUFFER and count says how many there are. */
corbel_status corbel_key_parse(const corbel_provider *provider, corbel_bytes encoded,
                               corbel_scratch scratch, corbel_key_list *list, corbel_error *error);

/* corbel_key_parse that also opens encrypted private keys: PKCS#8 in PEM or DER, and OpenSSL's
 * older PEM with a DEK-Info header. They are decrypted into scratch. password may be NULL. */
corbel_status corbel_key_parse_with_password(const corbel_provider *provider, corbel_bytes encoded,
                                             const corbel_password *password,
                                             corbel_scratch scratch, corbel_key_list *list,
                                             corbel_error *error);

/* Reads a public key that is only a point: SEC1's, compressed or not; x and y side by side; or the
 * bytes of an Edwards or Montgomery key. data then points into it. Another size or first byte is
 * CORBEL_ERR_KEY_MALFORMED, and an unknown curve CORBEL_ERR_KEY_UNSUPPORTED. Whether the point is
 * on the curve is left to corbel_key_complete or corbel_key_import. */
corbel_status corbel_key_parse_point(unsigned curve, corbel_bytes point, corbel_key_data *data);

/* The name of a key's curve as a JWK has it, such as "P-256"; or NULL. */
const char *corbel_curve_name(unsigned curve);
/* The reverse, in either case and with or without hyphens, and with OpenSSL's and SEC 2's names
 * too, such as "prime256v1"; or CORBEL_CURVE_NONE. */
unsigned corbel_curve_named(const char *name);

/* Enough bytes for the x and y of any curve. */
#define CORBEL_POINT_SIZE 132

/* Checks that a key has all its parts, or fails with CORBEL_ERR_KEY_MALFORMED. On a curve that the
 * provider supports, it also checks them against each other, or fails with CORBEL_ERR_KEY_INVALID.
 * A public key that is missing or compressed is computed in `point`, and data then points there. */
corbel_status corbel_key_complete(const corbel_provider *provider, corbel_key_data *data,
                                  uint8_t point[CORBEL_POINT_SIZE]);

/* The size of the largest ML-DSA public key. */
#define CORBEL_ML_DSA_PUBLIC_SIZE 2592

/* The same for ML-DSA, whose public key is too large for that call: if the provider has ML-DSA, it
 * expands the seed into public_key. x then points there if it was missing, and otherwise has to
 * match, or the result is CORBEL_ERR_KEY_INVALID. Other keys are left as they are. */
corbel_status corbel_key_expand(const corbel_provider *provider, corbel_key_data *data,
                                uint8_t public_key[CORBEL_ML_DSA_PUBLIC_SIZE]);

/* Ties a key to one algorithm. If it already states another, that is CORBEL_ERR_ALG_MISMATCH.
 * CORBEL_ALG_NONE changes nothing. */
corbel_status corbel_key_restrict_alg(corbel_key_data *data, corbel_alg alg);

/* Makes a key that is ready for use from its numbers. Release it with corbel_key_release. Fails if
 * the key is invalid, or the provider does not support it. */
corbel_status corbel_key_import(corbel_key *key, const corbel_provider *provider,
                                const corbel_key_data *data);

/* Drops the private parts from data, without wiping them, and changes key_ops that allow signing to
 * allow verifying. A symmetric key fails with CORBEL_ERR_KEY_SECRET. */
corbel_status corbel_key_make_public(corbel_key_data *data);

/* Writes one key to out, or a set if the list is one or has several keys. Only the formats COSE and
 * JWK keep kid, alg and key_ops. It fails for a set in DER, and for a symmetric key in PEM or
 * DER. */
corbel_status corbel_key_encode(const corbel_key_list *list, corbel_key_format format,
                                corbel_buffer *out);

/* Writes the key's thumbprint (RFC 9679) to out: a hash that identifies the key whatever its
 * format. Fails as corbel_hash does, or if the key lacks a part. */
corbel_status corbel_key_thumbprint(const corbel_provider *provider, const corbel_key_data *data,
                                    corbel_alg hash, corbel_buffer *out);
/* As corbel_key_thumbprint, but writes the thumbprint's URI, with no NUL. */
corbel_status corbel_key_thumbprint_uri(const corbel_provider *provider,
                                        const corbel_key_data *data, corbel_alg hash,
                                        corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
