/* Holding a token, whose claims may be in its payload and in its headers, to a policy. A refusal is
 * the error of its reader. */
#ifndef CORBEL_COSE_TOKEN_SOURCES_H
#define CORBEL_COSE_TOKEN_SOURCES_H

#include "corbel/token.h"

/* For the claims that a token hands out, among which all that is asked for has to be. */
void corbel__check_token_policy(const corbel_token *token, const corbel_token_policy *policy);
/* For claims that can refuse a token, but cannot satisfy the policy. */
void corbel__check_policy_on_others(corbel_item map, const corbel_token_policy *policy);

#endif
