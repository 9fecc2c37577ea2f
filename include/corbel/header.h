/* Header parameters: listing those to write, and reading those of a message. A message has two maps
 * of them, called buckets. The signature covers the protected one only. */
#ifndef CORBEL_HEADER_H
#define CORBEL_HEADER_H

#include "reader.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_PARAMS 128 /* the most parameters in one bucket */

/* The labels of header parameters. */
enum {
    CORBEL_HEADER_ALG = 1,                     /* the algorithm */
    CORBEL_HEADER_CRIT = 2,                    /* labels that a verifier must understand */
    CORBEL_HEADER_CONTENT_TYPE = 3,            /* the payload's media type or CoAP format */
    CORBEL_HEADER_KID = 4,                     /* the key id */
    CORBEL_HEADER_COUNTERSIGNATURE_V1 = 7,     /* a full countersignature of RFC 8152 */
    CORBEL_HEADER_COUNTERSIGNATURE0_V1 = 9,    /* an abbreviated one of RFC 8152 */
    CORBEL_HEADER_COUNTERSIGNATURE = 11,       /* a full countersignature of RFC 9338 */
    CORBEL_HEADER_COUNTERSIGNATURE0 = 12,      /* an abbreviated one of RFC 9338 */
    CORBEL_HEADER_CWT_CLAIMS = 15,             /* a map of claims (RFC 9597) */
    CORBEL_HEADER_TYP = 16,                    /* the type of the whole message (RFC 9596) */
    CORBEL_HEADER_X5BAG = 32,                  /* certificates in any order */
    CORBEL_HEADER_X5CHAIN = 33,                /* certificates, the signer's first */
    CORBEL_HEADER_X5T = 34,                    /* the hash of the signer's certificate */
    CORBEL_HEADER_X5U = 35,                    /* a certificate's URI, which is never fetched */
    CORBEL_HEADER_PAYLOAD_HASH_ALG = 258,      /* in a hash envelope: the hash */
    CORBEL_HEADER_PREIMAGE_CONTENT_TYPE = 259, /* in a hash envelope: the content's type */
    CORBEL_HEADER_PAYLOAD_LOCATION = 260,      /* in a hash envelope: where the content is */
    CORBEL_HEADER_RECEIPTS = 394,              /* in a statement: its receipts */
    CORBEL_HEADER_VDS = 395,                   /* in a receipt: the kind of log */
    CORBEL_HEADER_VDP = 396                    /* in a receipt: the proofs */
};

/* Where a parameter is written. */
typedef enum {
    CORBEL_PROTECTED,  /* covered by the signature */
    CORBEL_CRITICAL,   /* protected, and listed in crit */
    CORBEL_UNPROTECTED /* not covered, so anyone can change it */
} corbel_bucket;

/* A parameter to write. The library sorts them, and writes alg and crit itself. */
typedef struct {
    corbel_value label;   /* an integer or a text */
    corbel_value value;   /* an integer, a string, or corbel_encoded_value of anything */
    corbel_bucket bucket; /* where it goes */
} corbel_param;

struct corbel_header_plan; /* private */

/* A list of parameters to write, made by corbel_params_of. It points to the code that reads it, so
 * a program that makes none does not link that code. The fields are private. */
typedef struct {
    corbel_status (*append)(corbel_buffer *, struct corbel_header_plan *);
    const corbel_param *ptr;
    size_t count;
} corbel_params;

/* A list of labels, made by corbel_labels_of for the same reason. The fields are private. */
typedef struct corbel_labels {
    bool (*has)(const struct corbel_labels *, const uint8_t *);
    const void *ptr;
    size_t count;
} corbel_labels;

/* A list for the option `params`. It borrows the array. Faults are reported when signing. */
corbel_params corbel_params_of(const corbel_param *params, size_t count);
/* A list of integer or text labels for the option `understood`. It borrows the array. */
corbel_labels corbel_labels_of(const corbel_value *labels, size_t count);

/* Returns the parameter with this label, in the list's own array, or NULL. */
const corbel_param *corbel_params_find(corbel_params params, int64_t label);

/* Makes one encoded item of any type into a parameter's value, which borrows it. If the item is not
 * in deterministic serialization, the result has CORBEL_TYPE_NONE, and signing with it fails with
 * the status of corbel_check. */
corbel_value corbel_encoded_value(corbel_bytes item, corbel_scratch scratch);

/* The two buckets, as maps to read with the calls of reader.h. */
typedef struct {
    corbel_item protected_map;   /* signed; an empty bucket reads as an empty map */
    corbel_item unprotected_map; /* not signed */
} corbel_headers;

/* Starts a reader on the headers of a corbel_unverified. The maps point into those bytes or the
 * scratch, and a failure stays in the reader. For a verified message use corbel_verified_headers,
 * because this call could overwrite a payload that lies in the scratch. */
corbel_headers corbel_read_headers(corbel_reader *reader, corbel_bytes headers,
                                   corbel_scratch scratch);

/* Finds a parameter in the protected bucket or, failing that, the unprotected one. If it is in
 * neither, the item does not exist. To require a signed value, look in protected_map instead. */
corbel_item corbel_header_lookup(corbel_headers headers, corbel_value label);
/* corbel_header_lookup for an integer label. */
corbel_item corbel_header(corbel_headers headers, int64_t label);

#ifdef __cplusplus
}
#endif
#endif
