/* The signers of an open envelope. A Sign1 or a Mac0 counts as one whose headers are the body's. */
#ifndef CORBEL_COSE_SIGNERS_H
#define CORBEL_COSE_SIGNERS_H

#include "corbel/keyring.h"

#include "envelope.h"

typedef struct {
    corbel_head list; /* those still to come */
    size_t count;
    size_t scratch_used; /* before any signer's strings were joined */
    bool many;           /* it is a COSE_Sign */
    layer headers;       /* of the current one */
    const uint8_t *signature_at;
} signer_cursor;

corbel_status corbel__signers_open(envelope *e, signer_cursor *signers);
/* Reads the next of signers->count, and puts its protected bytes and signature in the trip. */
corbel_status corbel__signers_next(envelope *e, signer_cursor *signers);
corbel_unverified corbel__unverified(const envelope *e, const signer_cursor *signers);

/* corbel_verify, for a caller that processes more labels, but in the body's headers alone. */
corbel_status corbel__verify(const corbel_keyring *keys, corbel_bytes message,
                             const corbel_verify_options *options, corbel_labels of_body,
                             corbel_verified *out);

#endif
