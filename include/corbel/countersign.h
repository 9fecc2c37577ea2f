/* Countersignatures (RFC 9338): signatures that others add to a finished message.
 *
 * They are in unprotected headers, so anyone can remove one. A good one does not vouch for the
 * message's own signature: verify that as well. */
#ifndef CORBEL_COUNTERSIGN_H
#define CORBEL_COUNTERSIGN_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most countersignatures in one message, at all levels together. */
#define CORBEL_MAX_COUNTERSIGNATURES 32
/* How deep they may nest. One on a message or on a signer has depth 1. */
#define CORBEL_MAX_COUNTERSIGNATURE_DEPTH 4

/* What a countersignature is on. Only one on the message covers the payload. The others cover one
 * signature and its protected header, and say something about the payload only if that signature is
 * good. */
typedef enum {
    CORBEL_ON_MESSAGE,         /* the message as a whole */
    CORBEL_ON_SIGNER,          /* one signer of a COSE_Sign */
    CORBEL_ON_COUNTERSIGNATURE /* another countersignature */
} corbel_countersign_target;

/* Options of corbel_countersign. */
typedef struct {
    corbel_bytes kid;            /* the countersigner's key id */
    corbel_params params;        /* its other header parameters */
    corbel_bytes aad;            /* its external data: signed, but not sent */
    corbel_bytes payload;        /* the payload, if the message is detached */
    const corbel_source *source; /* or a callback that reads it */
    /* Write only the signature, under label 12. It has no headers, and a target has at most one. */
    bool abbreviated;
    corbel_countersign_target target; /* what to countersign */
    /* Which signer, or which countersignature by the index of a corbel_countersignature. */
    size_t target_index;
    corbel_scratch scratch; /* as for signing */
    corbel_error *error;    /* optional: gets the details of a failure */
} corbel_countersign_options;

/* Writes a copy of the message to out, with one more countersignature under label 11. Only the
 * target's unprotected header changes. The message is not verified, and must not overlap out. Fails
 * as corbel_sign1_sign does, and with CORBEL_ERR_NOT_FOUND if the target does not exist. */
corbel_status corbel_countersign(const corbel_key *key, corbel_bytes message,
                                 const corbel_countersign_options *options, corbel_buffer *out);

/* A countersignature that verified; all zeros after any failure. */
typedef struct {
    corbel_bytes headers; /* for corbel_read_headers; empty under labels 9 and 12 */
    corbel_alg alg;       /* the algorithm that it was verified with */
    unsigned label; /* 11, 12, or the older 7 and 9, which do not cover a COSE_Sign1's signature */
    /* Among all in the message: first those on the message, then those on each signer, then each
     * deeper level. */
    size_t index;
    corbel_countersign_target target; /* what it is on */
    size_t target_index;              /* which signer or countersignature that is */
} corbel_countersignature;

/* Finds and verifies the first countersignature, by index, that the key made. out points into the
 * message or the scratch. The options' aad and understood labels are the countersigner's.
 *
 * Fails with CORBEL_ERR_NO_COUNTERSIGNATURE if there are none, and CORBEL_ERR_COUNTERSIGNATURE if
 * none is by this key. If any is malformed, or there are too many, no signature is checked. */
corbel_status corbel_countersignature_verify(const corbel_key *key, corbel_bytes message,
                                             const corbel_verify_options *options,
                                             corbel_countersignature *out);

#ifdef __cplusplus
}
#endif
#endif
