/* Why a call failed, and where. */
#ifndef CORBEL_STATUS_H
#define CORBEL_STATUS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The result of a call. docs/statuses.md gives each one's cause and what to do about it. The
 * numbers leave each group room to grow. */
typedef enum {
    CORBEL_OK = 0,

    /* The call itself. */
    CORBEL_ERR_ARGUMENT = 1,
    CORBEL_ERR_BUFFER,  /* the output's len says how much it needs */
    CORBEL_ERR_SCRATCH, /* corbel_error.needed says how much it needs */
    CORBEL_ERR_IO,      /* for a callback of the caller's to return */
    CORBEL_ERR_UNBALANCED,
    CORBEL_ERR_TOO_LARGE,

    /* CBOR that is not well-formed. */
    CORBEL_ERR_TRUNCATED = 16,
    CORBEL_ERR_RESERVED,
    CORBEL_ERR_BREAK,
    CORBEL_ERR_CHUNK,
    CORBEL_ERR_SIMPLE,
    CORBEL_ERR_TRAILING,
    CORBEL_ERR_DEPTH,

    /* CBOR that is not valid, or that breaks a rule of its profile. */
    CORBEL_ERR_UTF8 = 32,
    CORBEL_ERR_DUPLICATE_KEY,
    CORBEL_ERR_TAG_CONTENT,
    CORBEL_ERR_LONG_HEAD,
    CORBEL_ERR_LONG_FLOAT,
    CORBEL_ERR_LONG_BIGNUM,
    CORBEL_ERR_INDEFINITE,
    CORBEL_ERR_DEFINITE,
    CORBEL_ERR_NAN,
    CORBEL_ERR_KEY_ORDER,

    /* An item that is not what was asked for. */
    CORBEL_ERR_TYPE = 48,
    CORBEL_ERR_RANGE,
    CORBEL_ERR_NOT_FOUND,

    /* Diagnostic notation, JSON and other text. */
    CORBEL_ERR_SYNTAX = 56,
    CORBEL_ERR_UNCLOSED,
    CORBEL_ERR_ESCAPE,
    CORBEL_ERR_NUMBER,
    CORBEL_ERR_NUMBER_SIZE,
    CORBEL_ERR_HEX,
    CORBEL_ERR_BASE64,
    CORBEL_ERR_INDICATOR,

    /* Messages. */
    CORBEL_ERR_MESSAGE_TAG = 72,
    CORBEL_ERR_MESSAGE_TYPE,
    CORBEL_ERR_ENCRYPTED,
    CORBEL_ERR_COSE_MAC,
    CORBEL_ERR_TAGGING,
    CORBEL_ERR_ENVELOPE,
    CORBEL_ERR_HEADER,
    CORBEL_ERR_LABEL,
    CORBEL_ERR_DUPLICATE_LABEL,
    CORBEL_ERR_PARAM_COUNT,
    CORBEL_ERR_SIGNER_COUNT,
    CORBEL_ERR_UNPROTECTED,
    CORBEL_ERR_CRIT,
    CORBEL_ERR_CRIT_ABSENT,
    CORBEL_ERR_CRIT_UNKNOWN,
    CORBEL_ERR_DETACHED,
    CORBEL_ERR_ATTACHED,
    CORBEL_ERR_PAYLOAD_LENGTH,
    CORBEL_ERR_ALG_UNKNOWN,
    CORBEL_ERR_ALG_MISSING,
    CORBEL_ERR_ALG_MISMATCH,
    CORBEL_ERR_NO_KEY,
    CORBEL_ERR_SIGNATURE_LENGTH,
    CORBEL_ERR_SIGNATURE_DER,
    CORBEL_ERR_SIGNATURE,
    CORBEL_ERR_QUORUM,
    CORBEL_ERR_CONTENT_TYPE,

    /* Keys and providers. */
    CORBEL_ERR_KEY_FORMAT = 112,
    CORBEL_ERR_KEY_SET,
    CORBEL_ERR_KEY_MALFORMED,
    CORBEL_ERR_KEY_INVALID,
    CORBEL_ERR_KEY_ENCRYPTED,
    CORBEL_ERR_KEY_UNSUPPORTED,
    CORBEL_ERR_KEY_PRIMES,
    CORBEL_ERR_KEY_WEAK,
    CORBEL_ERR_KEY_PUBLIC,
    CORBEL_ERR_KEY_SECRET,
    CORBEL_ERR_KEY_USAGE,
    CORBEL_ERR_KEY_HANDLE,
    CORBEL_ERR_NEEDS_OPENSSL,
    CORBEL_ERR_PROVIDER_STATE,
    CORBEL_ERR_PROVIDER_MEMORY,
    CORBEL_ERR_PROVIDER,
    CORBEL_ERR_TOO_MANY_KEYS,
    CORBEL_ERR_KEY_PASSWORD, /* the password does not decrypt the key */
    CORBEL_ERR_KEY_CIPHER,   /* the key is encrypted in a way that the provider lacks */
    CORBEL_ERR_KEY_PKCS12,   /* a PKCS#12 file, which has to be converted first */

    /* Certificates. */
    CORBEL_ERR_CERT_MISSING = 136,
    CORBEL_ERR_CERT_COUNT,
    CORBEL_ERR_CERT_MALFORMED,
    CORBEL_ERR_CERT_UNSUPPORTED,
    CORBEL_ERR_CERT_UNTRUSTED,
    CORBEL_ERR_CERT_EXPIRED,
    CORBEL_ERR_CERT_NOT_YET_VALID,
    CORBEL_ERR_CERT_REVOKED,
    CORBEL_ERR_CERT_USAGE,
    CORBEL_ERR_CERT_THUMBPRINT,
    CORBEL_ERR_CERT_UNPROTECTED,
    CORBEL_ERR_ANCHORS,
    CORBEL_ERR_CRL,
    CORBEL_ERR_CERT_SUBJECT,
    CORBEL_ERR_CERT_BUDGET,

    /* Tokens. */
    CORBEL_ERR_CLAIMS = 160,
    CORBEL_ERR_CLAIM_MISSING,
    CORBEL_ERR_CLAIM_TYPE,
    CORBEL_ERR_CLAIM_VALUE,
    CORBEL_ERR_CLAIM_CONFLICT,
    CORBEL_ERR_CLAIM_COUNT,
    CORBEL_ERR_NO_TIME,
    CORBEL_ERR_EXPIRED,
    CORBEL_ERR_NOT_YET_VALID,
    CORBEL_ERR_ISSUED_IN_FUTURE,
    CORBEL_ERR_ISSUER,
    CORBEL_ERR_NO_AUDIENCE,
    CORBEL_ERR_AUDIENCE,
    CORBEL_ERR_NONCE,
    CORBEL_ERR_TYP,
    CORBEL_ERR_TOKEN_PROFILE,
    CORBEL_ERR_TOKEN_DEPTH,
    CORBEL_ERR_UNSIGNED,
    CORBEL_ERR_BUNDLE,
    CORBEL_ERR_DIGEST,
    CORBEL_ERR_CCA,
    CORBEL_ERR_BINDING,
    CORBEL_ERR_NOT_PLAIN,
    CORBEL_ERR_NITRO,
    CORBEL_ERR_DICE,
    CORBEL_ERR_DICE_MODE,

    /* Countersignatures, hash envelopes, receipts and ML-DSA. */
    CORBEL_ERR_NO_COUNTERSIGNATURE = 200,
    CORBEL_ERR_COUNTERSIGNATURE,
    CORBEL_ERR_COUNTERSIGNATURE_FORM,
    CORBEL_ERR_COUNTERSIGNATURE_COUNT,
    CORBEL_ERR_COUNTERSIGNATURE_DEPTH,
    CORBEL_ERR_NOT_HASH_ENVELOPE,
    CORBEL_ERR_HASH_ENVELOPE,
    CORBEL_ERR_CONTENT_DIGEST,
    CORBEL_ERR_NO_RECEIPT,
    CORBEL_ERR_RECEIPT_FORM,
    CORBEL_ERR_RECEIPT_KIND,
    CORBEL_ERR_RECEIPT_COUNT,
    CORBEL_ERR_RECEIPT_SIGNATURE,
    CORBEL_ERR_PROOF_FORM,
    CORBEL_ERR_PROOF_LENGTH,
    CORBEL_ERR_PROOF,
    CORBEL_ERR_NEEDS_ML_DSA,

    /* Schemas, the rules above the serialization, and the literals of diagnostic notation. */
    CORBEL_ERR_SCHEMA = 224,
    CORBEL_ERR_SCHEMA_SIZE,
    CORBEL_ERR_GENERIC_GROWTH,
    CORBEL_ERR_LEFT_RECURSION,
    CORBEL_ERR_SCHEMA_STEPS,
    CORBEL_ERR_SCHEMA_UNDEFINED,
    CORBEL_ERR_SCHEMA_UNCHECKED,
    CORBEL_ERR_SCHEMA_MISMATCH,
    CORBEL_ERR_REGEXP,
    CORBEL_ERR_REGEXP_LIMIT,
    CORBEL_ERR_NOT_REDUCED,
    CORBEL_ERR_DCBOR_INTEGER,
    CORBEL_ERR_DCBOR_SIMPLE,
    CORBEL_ERR_NOT_NFC,
    CORBEL_ERR_NFC_UNDECIDED,
    CORBEL_ERR_TAG_RULE,
    CORBEL_ERR_MANTISSA,
    CORBEL_ERR_BIGNUM_TAG,
    CORBEL_ERR_ELLIPSIS,
    CORBEL_ERR_CONCATENATION,
    CORBEL_ERR_PREFIX,
    CORBEL_ERR_DATE,
    CORBEL_ERR_ADDRESS
} corbel_status;

/* The details of a failure. Zero it before the call, which sets only the fields that apply. Any
 * call that takes a pointer to one also takes NULL. */
typedef struct {
    size_t offset;       /* of the faulty byte or item in the input */
    size_t line, column; /* the same place in a text, counted from 1 */
    /* With CORBEL_ERR_SCRATCH: the bytes of scratch to try next. That gets past the step that
     * failed; a later step may ask for more. */
    size_t needed;
    const char *subject; /* the claim or key parameter at fault; a static string */
    const char *reason;  /* the rule that it broke; a static string */
    int64_t value;       /* the number at fault, such as the date on which a token expired */
} corbel_error;

/* Describes any status, in lower case with no full stop. The string is static. */
const char *corbel_status_text(corbel_status status);
/* A status's name, such as "CORBEL_ERR_EXPIRED", or "UNKNOWN". The string is static. */
const char *corbel_status_name(corbel_status status);

/* The CORBEL_VERSION of the library that is linked. The string is static. */
const char *corbel_version(void);

#ifdef __cplusplus
}
#endif
#endif
