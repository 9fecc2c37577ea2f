/* Finding the part of a message that a refusal is about. Nothing here has been verified. */
#ifndef CORBEL_CLI_CULPRIT_H
#define CORBEL_CLI_CULPRIT_H

#include "corbel/keyring.h"

/* The signer whose headers or signature an error's offset falls in, through any nested tokens and
 * bundles. Returns false if there is none. What it finds may lie in the scratch. */
bool find_signer_at(corbel_bytes message, size_t offset, corbel_scratch scratch,
                    corbel_unverified *signer);

/* A parameter of that signer, read with the scratch that is left. */
corbel_item signer_parameter(corbel_reader *reader, const corbel_unverified *signer, int64_t label);

/* The value of the claim with that label, at which an error's offset points. It does not exist if
 * it cannot be found. */
corbel_item find_claim_at(corbel_reader *reader, corbel_bytes token, size_t offset, int64_t label,
                          corbel_scratch scratch);

/* The content of a text or byte string; of anything else, a NULL ptr. */
corbel_bytes string_in(corbel_item item);

#endif
