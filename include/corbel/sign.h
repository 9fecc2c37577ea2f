/* COSE_Sign (RFC 9052, 4.1): a payload with several signatures. corbel_verify checks one. */
#ifndef CORBEL_SIGN_H
#define CORBEL_SIGN_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One signer of a COSE_Sign: a key and its own headers, all borrowed. */
typedef struct {
    const corbel_key *key;        /* a private key */
    corbel_bytes kid;             /* its id, sent unprotected */
    corbel_params params;         /* other header parameters, from corbel_params_of */
    corbel_bytes protected_bytes; /* a ready-made protected header, including alg */
} corbel_signer;

/* Writes a message with one signature for each signer. The headers in options belong to the message
 * as a whole. Memory and failures are as for corbel_sign1_sign; no signers, or over
 * CORBEL_MAX_SIGNERS, is CORBEL_ERR_SIGNER_COUNT. */
corbel_status corbel_sign_many(const corbel_signer *signers, size_t count, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
