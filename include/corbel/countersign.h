/* Countersignatures (RFC 9338): signatures that others add to a finished message.
 *
 * They lie in unprotected headers, so anyone can strip one. And a good one says nothing about the
 * message's own signature: verify that as well. */
#ifndef CORBEL_COUNTERSIGN_H
#define CORBEL_COUNTERSIGN_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_COUNTERSIGNATURES 32     /* in one message, at all levels together */
#define CORBEL_MAX_COUNTERSIGNATURE_DEPTH 4 /* one on a message or on a signer has depth 1 */

/* What a countersignature is on. Only one on the message covers the payload. The others cover one
 * signature and its protected header, and say something about the payload only if that signature is
 * good. */
typedef enum {
    CORBEL_ON_MESSAGE,
    CORBEL_ON_SIGNER, /* of a COSE_Sign */
    CORBEL_ON_COUNTERSIGNATURE
} corbel_countersign_target;

/* The fields without a comment mean what they do in corbel_sign_options, for the countersigner. */
typedef struct {
    corbel_bytes kid;
    corbel_params params;
    corbel_bytes aad;
    corbel_bytes payload;        /* of a detached message */
    const corbel_source *source; /* in place of that */
    /* Write only the signature, under label 12. It has no headers, and a target has at most one. */
    bool abbreviated;
    corbel_countersign_target target;
    /* Which signer, or which countersignature by the index of a corbel_countersignature. */
    size_t target_index;
    corbel_scratch scratch;
    corbel_error *error;
} corbel_countersign_options;

/* Writes the message with one more countersignature, under label 11. Every byte outside the
 * target's unprotected map stays as it is. The message is not verified, and may not overlap out. If
 * out is too small nothing is signed, and out->len is the exact size. A target that is not there
 * is CORBEL_ERR_NOT_FOUND. */
corbel_status corbel_countersign(const corbel_key *key, corbel_bytes message,
                                 const corbel_countersign_options *options, corbel_buffer *out);

/* A countersignature that verified; all zeros after any failure. */
typedef struct {
    corbel_bytes headers; /* for corbel_read_headers; empty under labels 9 and 12 */
    corbel_alg alg;
    unsigned label; /* 11, 12, or the older 7 and 9, which do not cover a COSE_Sign1's signature */
    /* Among all in the message: first those on the message, then those on each signer, then each
     * deeper level. */
    size_t index;
    corbel_countersign_target target;
    size_t target_index;
} corbel_countersignature;

/* Finds the first countersignature, by index, that the key made. The options' aad is that of the
 * countersigner, and their understood labels serve its crit. A message with none at all is
 * CORBEL_ERR_NO_COUNTERSIGNATURE, and one with none by this key CORBEL_ERR_COUNTERSIGNATURE. Any
 * that is malformed, or too many, fail the call before a signature is checked. */
corbel_status corbel_countersignature_verify(const corbel_key *key, corbel_bytes message,
                                             const corbel_verify_options *options,
                                             corbel_countersignature *out);

#ifdef __cplusplus
}
#endif
#endif
