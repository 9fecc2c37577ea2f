/* Reading a claim before the token is verified, to find its key. */
#ifndef CORBEL_COSE_TOKEN_PEEK_H
#define CORBEL_COSE_TOKEN_PEEK_H

#include "corbel/token.h"

/* corbel_peek_claim. *is_wrapper is whether a verifier takes the payload for another token. */
corbel_status corbel__peek_claim(const corbel_unverified *message, corbel_value label,
                                 corbel_bytes *value, bool *is_wrapper);

#endif
