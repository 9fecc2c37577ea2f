/* The policy: dates, issuer, audience, nonce and required claims. */
#include "policy.h"

#include "../../src/inner/bytes.h"
#include "dates.h"
#include "rules.h"

/* The maps in which a claim is sought, in that order. They are known to agree. */
typedef struct {
    corbel_item maps[3];
    bool may_lack_claims;
} claim_sources;

static claim_sources sources_of(const corbel_token *token)
{
    return (claim_sources){{token->claims, token->header_claims, token->signer_claims}, false};
}

static corbel_item lookup(const claim_sources *sources, corbel_value label)
{
    corbel_item claim = corbel_lookup(sources->maps[0], label);
    for (size_t i = 1; i < COUNT_OF(sources->maps) && !corbel_exists(claim); i++) {
        if (corbel_exists(sources->maps[i])) {
            claim = corbel_lookup(sources->maps[i], label);
        }
    }
    return claim;
}

static corbel_item find(const claim_sources *sources, int64_t label)
{
    return lookup(sources, corbel_int_value(label));
}

corbel_item corbel_claim(const corbel_token *token, int64_t label)
{
    claim_sources sources = sources_of(token);
    return find(&sources, label);
}

static void check_dates(const claim_sources *sources, const corbel_token_policy *policy)
{
    static const struct {
        int label;
        const char *name;
        corbel_status status;
    } dates[] = {{CORBEL_CWT_EXP, "exp", CORBEL_ERR_EXPIRED},
                 {CORBEL_CWT_NBF, "nbf", CORBEL_ERR_NOT_YET_VALID},
                 {CORBEL_CWT_IAT, "iat", CORBEL_ERR_ISSUED_IN_FUTURE}};
    int64_t leeway = policy->leeway;
    int64_t earliest = policy->now > INT64_MIN + leeway ? policy->now - leeway : INT64_MIN;
    int64_t latest = policy->now < INT64_MAX - leeway ? policy->now + leeway : INT64_MAX;
    for (size_t i = 0; i < 2U + policy->refuse_future_iat; i++) {
        corbel_item claim = find(sources, dates[i].label);
        int64_t date;
        if (!corbel__date_of(claim, &date)) {
            continue;
        }
        if (policy->now == 0 && !policy->has_now) {
            if (!policy->no_clock) {
                corbel__refuse(claim, CORBEL_ERR_NO_TIME, dates[i].name, NULL);
            }
        } else if (dates[i].label == CORBEL_CWT_EXP ? earliest >= date : latest < date) {
            corbel__refuse(claim, dates[i].status, dates[i].name, NULL);
            claim.reader->error.value = date;
        }
    }
}

bool corbel__includes(corbel_item item, corbel_value wanted)
{
    if (corbel_type_of(item) != CORBEL_TYPE_ARRAY) {
        return corbel_equals(item, wanted);
    }
    corbel_item element;
    for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &element);) {
        if (corbel_equals(element, wanted)) {
            return true;
        }
    }
    return false;
}

static void expect(const claim_sources *sources, corbel_item claim, corbel_value wanted,
                   corbel_status status, const char *name)
{
    if (!corbel_exists(claim) && !sources->may_lack_claims) {
        corbel__refuse(claim, status, name, "is missing");
    } else if (corbel_exists(claim) && !corbel__includes(claim, wanted)) {
        corbel__refuse(claim, status, name, "has another value");
    }
}

static void check_values(const claim_sources *sources, const corbel_token_policy *policy)
{
    check_dates(sources, policy);
    if (policy->issuer) {
        expect(sources, find(sources, CORBEL_CWT_ISS), corbel_text_value(policy->issuer),
               CORBEL_ERR_ISSUER, "iss");
    }
    corbel_item audience = find(sources, CORBEL_CWT_AUD);
    if (policy->audience) {
        expect(sources, audience, corbel_text_value(policy->audience), CORBEL_ERR_AUDIENCE, "aud");
    } else if (corbel_exists(audience) && !policy->any_audience) {
        corbel__refuse(audience, CORBEL_ERR_NO_AUDIENCE, "aud", NULL);
    }
    if (policy->nonce.ptr) {
        int32_t other = rules_or_default(policy->rules)->other_nonce;
        corbel_item nonce = find(sources, CORBEL_EAT_NONCE);
        if (!corbel_exists(nonce) && other) {
            nonce = find(sources, other);
        }
        expect(sources, nonce, corbel_bytes_value(policy->nonce), CORBEL_ERR_NONCE, "eat_nonce");
    }
}

static void refuse_as_missing(corbel_item claims, corbel_value label)
{
    int64_t number = 0;
    if (label.type <= CORBEL_TYPE_NINT) {
        number = (int64_t)(label.type == CORBEL_TYPE_NINT ? ~label.argument : label.argument);
    }
    const field *f = corbel__field_labelled(&corbel__eat_claims, number);
    corbel__refuse(claims, CORBEL_ERR_CLAIM_MISSING, f ? f->name : NULL, "is missing");
    claims.reader->error.value = number;
}

void corbel__check_policy(const corbel_token *token, const corbel_token_policy *policy)
{
    claim_sources sources = sources_of(token);
    check_values(&sources, policy);
    for (size_t i = 0; i < policy->required_count && corbel_exists(token->claims); i++) {
        if (!corbel_exists(lookup(&sources, policy->required[i]))) {
            refuse_as_missing(token->claims, policy->required[i]);
        }
    }
}

void corbel__check_policy_on_others(corbel_item claims, const corbel_token_policy *policy)
{
    claim_sources sources = {.maps = {claims}, .may_lack_claims = true};
    check_values(&sources, policy);
}
