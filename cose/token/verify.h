/* corbel_token_verify_with in two steps, for tokens that come inside something else. */
#ifndef CORBEL_COSE_TOKEN_VERIFY_H
#define CORBEL_COSE_TOKEN_VERIFY_H

#include "corbel/token.h"

static inline corbel_token_policy policy_or_default(const corbel_token_policy *policy)
{
    return policy ? *policy : (corbel_token_policy){0};
}

/* Verifies into out, whose reader has been started on the input that holds the token, and gets any
 * refusal. */
void corbel__verify_token(const corbel_keyring *keys, corbel_bytes token,
                          const corbel_token_policy *policy, corbel_token *out);
/* Returns the verdict of out's reader. Unless that is good, it zeroes all results. */
corbel_status corbel__token_verdict(const corbel_keyring *keys, corbel_token *out,
                                    corbel_error *error);

#endif
