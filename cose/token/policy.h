/* Holding claims to what the verifier expects: dates, issuer, audience and nonce. The full verifier
 * and the small one share this. A refusal is the error of the claims' reader. */
#ifndef CORBEL_COSE_TOKEN_POLICY_H
#define CORBEL_COSE_TOKEN_POLICY_H

#include "corbel/cwt.h"

/* The claims that a policy is about. */
typedef struct {
    corbel_reader *reader;
    /* Their values, or NULL. iat is to be set only where a date of issue in the future is refused.
     */
    const uint8_t *by_label[CORBEL_EAT_NONCE + 1];
    /* The map to blame for a claim that the policy asks for and that is missing. It is NULL for the
     * claims of a wrapper, or of a signer that the result does not name: they can only refuse. */
    const uint8_t *must_satisfy;
} policy_claims;

/* Notes iss, aud, exp, nbf and the nonce in one pass over a map. One that comes twice is refused.
 */
void corbel__find_policy_claims(policy_claims *claims, const uint8_t *map);

void corbel__check_policy(const policy_claims *claims, const corbel_cwt_policy *policy);

/* Whether the item at `at` is the value, or an array that has it. */
bool corbel__includes(const uint8_t *at, const corbel_value *wanted);

/* Refuses the claim with that label, by name. */
void corbel__refuse_claim(const policy_claims *claims, unsigned label, corbel_status status,
                          const char *reason);

#endif
