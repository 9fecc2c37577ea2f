/* Notes on claims and header parameters that were probably meant otherwise than they are read. */
#ifndef CORBEL_CLI_SLIPS_H
#define CORBEL_CLI_SLIPS_H

#include "corbel/claims.h"

/* The callback of corbel_claims_options, whose context is a `notes`. */
void note_claim_slip(void *context, const corbel_claims_note *note);
/* Prints the notes on the map that an option gave. */
void note_header_slips(const char *option_name, corbel_item map);

#endif
