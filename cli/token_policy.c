/* Reading the policy, and refusing options that a profile has no use for. */
#include "token_policy.h"

#include "../src/inner/bytes.h"
#include "memory.h"
#include "numbers.h"
#include "registry.h"
#include "report.h"

/* Nitro documents and DICE chains have no claims that a policy is about. An option that would do
 * nothing is refused. */
static void check_evidence_options(const arguments *args, token_profile profile)
{
    static const option unused[] = {
        OPT_ISS,    OPT_AUD,           OPT_ANY_AUD, OPT_LEEWAY,  OPT_CHECK_IAT, OPT_TYP,
        OPT_NEED,   OPT_KEY_BY,        OPT_SIGNERS, OPT_PAYLOAD, OPT_CHAIN,     OPT_COVERED,
        OPT_SECRET, OPT_COUNTERSIGNER, OPT_CONTENT, OPT_LOG_KEY, OPT_SECRET_HEX};
    static const option unused_by_dice[] = {OPT_NONCE, OPT_TRUST, OPT_AAD, OPT_UNDERSTAND,
                                            OPT_REQUIRE};
    if (profile != TOKEN_DICE && has(args, OPT_ANY_MODE)) {
        fail(EXIT_USAGE, "--any-mode needs --profile dice");
    }
    if (profile != TOKEN_NITRO && profile != TOKEN_DICE) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        refuse_under_profile(args, unused[i]);
    }
    for (size_t i = 0; i < COUNT_OF(unused_by_dice) && profile == TOKEN_DICE; i++) {
        refuse_under_profile(args, unused_by_dice[i]);
    }
    if (profile == TOKEN_NITRO) {
        refuse_under_profile(args, OPT_ALG);
        require_with(args, OPT_PROFILE, OPT_TRUST);
    }
    if (profile == TOKEN_NITRO && has(args, OPT_CERT_TIME) &&
        strcmp(value_of(args, OPT_CERT_TIME), "iat") == 0) {
        fail(EXIT_USAGE, "a Nitro document has no iat; give --cert-time a time");
    }
}

corbel_token_policy token_policy_of(const arguments *args, token_profile profile)
{
    check_evidence_options(args, profile);
    refuse_together(args, OPT_AUD, OPT_ANY_AUD);
    corbel_token_policy policy = {.has_now = true,
                                  .leeway = (uint32_t)number_of(args, OPT_LEEWAY, 0, UINT32_MAX, 0),
                                  .refuse_future_iat = has(args, OPT_CHECK_IAT),
                                  .any_audience = has(args, OPT_ANY_AUD),
                                  .audience = value_of(args, OPT_AUD),
                                  .issuer = value_of(args, OPT_ISS),
                                  .rules = rules_of(profile)};
    if (has(args, OPT_TYP)) {
        corbel_value *typ = allocate(sizeof *typ);
        *typ = label_from(value_of(args, OPT_TYP));
        policy.typ = typ;
    }
    size_t count = use_count(args, OPT_NEED);
    corbel_value *required = allocate(count * sizeof *required);
    for (size_t i = 0; i < count; i++) {
        required[i] = claim_label_from(nth_value(args, OPT_NEED, i));
    }
    policy.required = required;
    policy.required_count = count;
    return policy;
}
