/* The signers of an open envelope. A Sign1 or a Mac0 counts as one whose headers are the body's. */
#ifndef CORBEL_COSE_SIGNERS_H
#define CORBEL_COSE_SIGNERS_H

#include "corbel/keyring.h"
#include "corbel/walk.h"

#include "envelope.h"

typedef struct {
    corbel_head rest; /* of the array, after the current one */
    size_t count;
    size_t taken;
    size_t scratch_used; /* before any signer's strings were joined */
    bool is_cose_sign;
    header_layer headers; /* of the current one */
    const uint8_t *signature_at;
} signer_cursor;

corbel_status corbel__signers_open(envelope *e, signer_cursor *signers);
/* Reads the next of signers->count, and puts its protected bytes and its signature in e->sig. */
corbel_status corbel__signers_next(envelope *e, signer_cursor *signers);
/* The message and its current signer, as a caller may see them. */
corbel_unverified corbel__unverified(const envelope *e, const signer_cursor *signers);

#endif
