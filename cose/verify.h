/* Verifying one signature or MAC of an open envelope with one key. */
#ifndef CORBEL_COSE_VERIFY_H
#define CORBEL_COSE_VERIFY_H

#include "envelope.h"

/* Settles that the message is of that kind, unless it is untagged and so may be of any. */
corbel_status corbel__expect_kind(envelope *e, const message_kind *kind);

/* Lets the key choose the algorithm, and checks the length of the signature, which has been read
 * from signature_at. After that e->sig lacks nothing but to be run. */
corbel_status corbel__prepare_signer(envelope *e, const header_layer *layer, const corbel_key *key,
                                     const uint8_t *signature_at);
/* All of that for a COSE_Sign1 or a COSE_Mac0, and its crit too. */
corbel_status corbel__prepare_single(envelope *e, const message_kind *kind, const corbel_key *key);

/* Verifies a COSE_Sign1 or a COSE_Mac0 that has no crit, without a look at the table of algorithms.
 * The key is one that may verify.
 */
corbel_status corbel__verify_fixed(envelope *e, const corbel_fixed_key *key);

/* Fills in the result, once e->sig has verified. */
void corbel__hand_out(const envelope *e, corbel_verified *out);

#endif
