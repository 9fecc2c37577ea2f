/* Signing in two steps: what is not public. */
#ifndef CORBEL_COSE_TWO_STEP_H
#define CORBEL_COSE_TWO_STEP_H

#include "corbel/sign1.h"

/* Verifies a signature of the key's size against the message that would be made with it. */
corbel_status corbel__verify_unattached(const corbel_key *key, corbel_bytes payload,
                                        corbel_bytes signature, const corbel_sign_options *options);

#endif
