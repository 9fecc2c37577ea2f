/* Holding claims to what the verifier expects. A refusal is the error of the claims' reader. */
#ifndef CORBEL_COSE_TOKEN_POLICY_H
#define CORBEL_COSE_TOKEN_POLICY_H

#include "corbel/token.h"

/* For the claims that a token hands out, among which all that is asked for has to be. */
void corbel__check_policy(const corbel_token *token, const corbel_token_policy *policy);
/* For claims that can refuse a token but cannot satisfy the policy: those of a wrapper, or of a
 * signer that the result does not name. */
void corbel__check_policy_on_others(corbel_item claims, const corbel_token_policy *policy);

/* Whether an item is the value, or an array that has it. */
bool corbel__includes(corbel_item item, corbel_value wanted);

#endif
