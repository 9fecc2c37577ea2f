/* Header parameters: describing those to write, and reading those of a message. */
#ifndef CORBEL_HEADER_H
#define CORBEL_HEADER_H

#include "reader.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_PARAMS 128 /* in one bucket */

enum {
    CORBEL_HEADER_ALG = 1,
    CORBEL_HEADER_CRIT = 2,
    CORBEL_HEADER_CONTENT_TYPE = 3,
    CORBEL_HEADER_KID = 4,
    CORBEL_HEADER_COUNTERSIGNATURE_V1 = 7, /* these two are those of RFC 8152 */
    CORBEL_HEADER_COUNTERSIGNATURE0_V1 = 9,
    CORBEL_HEADER_COUNTERSIGNATURE = 11, /* and these of RFC 9338: full, and abbreviated */
    CORBEL_HEADER_COUNTERSIGNATURE0 = 12,
    CORBEL_HEADER_CWT_CLAIMS = 15,
    CORBEL_HEADER_TYP = 16,
    CORBEL_HEADER_X5BAG = 32,
    CORBEL_HEADER_X5CHAIN = 33,
    CORBEL_HEADER_X5T = 34,
    CORBEL_HEADER_X5U = 35,
    CORBEL_HEADER_PAYLOAD_HASH_ALG = 258, /* of a hash envelope, as are the next two */
    CORBEL_HEADER_PREIMAGE_CONTENT_TYPE = 259,
    CORBEL_HEADER_PAYLOAD_LOCATION = 260,
    CORBEL_HEADER_RECEIPTS = 394, /* of a statement */
    CORBEL_HEADER_VDS = 395,      /* of a receipt: the kind of log, */
    CORBEL_HEADER_VDP = 396       /* and the proofs */
};

typedef enum {
    CORBEL_PROTECTED,
    CORBEL_CRITICAL, /* protected, and listed in crit */
    CORBEL_UNPROTECTED
} corbel_bucket;

/* A parameter to write. The library sorts them, and writes alg and crit itself. */
typedef struct {
    corbel_value label; /* an integer or a text */
    corbel_value value; /* an integer, a string, or corbel_encoded_value of anything */
    corbel_bucket bucket;
} corbel_param;

/* Lists for an options struct, which borrow their arrays. The fields are private: each list brings
 * along the code that reads it, so that a program which makes none does not link that code. */
struct corbel_header_plan;
typedef struct {
    corbel_status (*append)(corbel_buffer *, struct corbel_header_plan *);
    const corbel_param *ptr;
    size_t count;
} corbel_params;

typedef struct corbel_labels {
    bool (*has)(const struct corbel_labels *, const uint8_t *);
    const void *ptr;
    size_t count;
} corbel_labels;

corbel_params corbel_params_of(const corbel_param *params, size_t count);
corbel_labels corbel_labels_of(const corbel_value *labels, size_t count);

/* The parameter of a list that has this label, or NULL. */
const corbel_param *corbel_params_find(corbel_params params, int64_t label);

/* Any one item as a parameter's value, borrowed. Unless it is in deterministic serialization the
 * result has CORBEL_TYPE_NONE, and signing fails with the checker's status. */
corbel_value corbel_encoded_value(corbel_bytes item, corbel_scratch scratch);

/* The two buckets as maps; an empty protected one reads as an empty map. */
typedef struct {
    corbel_item protected_map;
    corbel_item unprotected_map;
} corbel_headers;

/* Starts a reader on the headers of a corbel_unverified. For a message that has verified, use
 * corbel_verified_headers: this call would overwrite a payload that lies in the scratch. */
corbel_headers corbel_read_headers(corbel_reader *reader, corbel_bytes headers,
                                   corbel_scratch scratch);

/* A parameter from the protected bucket or, failing that, the unprotected one. To insist on a
 * signed value, look in protected_map instead. */
corbel_item corbel_header_lookup(corbel_headers headers, corbel_value label);
corbel_item corbel_header(corbel_headers headers, int64_t label);

#ifdef __cplusplus
}
#endif
#endif
