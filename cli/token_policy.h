/* What the options of token verify demand of a token's claims. */
#ifndef CORBEL_CLI_TOKEN_POLICY_H
#define CORBEL_CLI_TOKEN_POLICY_H

#include "corbel/token.h"
#include "profiles.h"

/* All but the time, the nonce and the message's options, which may differ from token to token.
 * Wrong usage ends the program. */
corbel_token_policy token_policy_of(const arguments *args, token_profile profile);

#endif
