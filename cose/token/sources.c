/* The three maps in which a token's claims are sought: the payload, the body's protected header and
 * the signer's. They are known to agree, so the first that has a claim serves. */
#include "sources.h"

#include "policy.h"
#include "rules.h"

static corbel_item lookup_claim(const corbel_token *token, corbel_value label)
{
    corbel_item claim = corbel_lookup(token->claims, label);
    if (!corbel_exists(claim) && corbel_exists(token->header_claims)) {
        claim = corbel_lookup(token->header_claims, label);
    }
    if (!corbel_exists(claim) && corbel_exists(token->signer_claims)) {
        claim = corbel_lookup(token->signer_claims, label);
    }
    return claim;
}

corbel_item corbel_claim(const corbel_token *token, int64_t label)
{
    return lookup_claim(token, corbel_int_value(label));
}

static void add_claims(policy_claims *claims, corbel_item map)
{
    if (!corbel_exists(map)) {
        return;
    }
    policy_claims more = {.reader = map.reader};
    corbel__find_policy_claims(&more, map.at);
    for (size_t i = 0; i < COUNT_OF(more.by_label); i++) {
        if (!claims->by_label[i]) {
            claims->by_label[i] = more.by_label[i];
        }
    }
    if (claims->must_satisfy) {
        claims->must_satisfy = map.at;
    }
}

/* Only the token's three maps are looked at. */
static void apply_policy(const corbel_token *token, const corbel_token_policy *policy,
                         bool must_satisfy)
{
    policy_claims claims = {.reader = token->claims.reader,
                            .must_satisfy = must_satisfy ? token->claims.at : NULL};
    add_claims(&claims, token->claims);
    add_claims(&claims, token->header_claims);
    add_claims(&claims, token->signer_claims);
    if (policy->refuse_future_iat) {
        claims.by_label[CORBEL_CWT_IAT] = corbel_claim(token, CORBEL_CWT_IAT).at;
    }
    int32_t other_nonce = rules_or_default(policy->rules)->other_nonce;
    if (policy->nonce.ptr && !claims.by_label[CORBEL_EAT_NONCE] && other_nonce != 0) {
        claims.by_label[CORBEL_EAT_NONCE] = corbel_claim(token, other_nonce).at;
    }
    corbel_cwt_policy values = {.now = policy->now,
                                .leeway = policy->leeway,
                                .has_now = policy->has_now,
                                .no_clock = policy->no_clock,
                                .any_audience = policy->any_audience,
                                .audience = policy->audience,
                                .issuer = policy->issuer,
                                .nonce = policy->nonce};
    corbel__check_policy(&claims, &values);
}

static void refuse_as_missing(corbel_item claims, corbel_value label)
{
    int64_t number = 0;
    if (is_integer(label.type)) {
        number = (int64_t)(label.type == CORBEL_TYPE_NINT ? ~label.argument : label.argument);
    }
    const field *f = corbel__field_labelled(&corbel__eat_claims, number);
    corbel__refuse(claims, CORBEL_ERR_CLAIM_MISSING, f ? f->name : NULL, "is missing");
    claims.reader->error.value = number;
}

void corbel__check_token_policy(const corbel_token *token, const corbel_token_policy *policy)
{
    apply_policy(token, policy, true);
    for (size_t i = 0; i < policy->required_count && corbel_exists(token->claims); i++) {
        if (!corbel_exists(lookup_claim(token, policy->required[i]))) {
            refuse_as_missing(token->claims, policy->required[i]);
        }
    }
}

void corbel__check_policy_on_others(corbel_item map, const corbel_token_policy *policy)
{
    apply_policy(&(corbel_token){.claims = map}, policy, false);
}
