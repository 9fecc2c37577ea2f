/* token sign and token verify. */
#include "commands.h"
#include "corbel/bundle.h"
#include "corbel/cca.h"
#include "corbel/psa_token.h"
#include "corbel/walk.h"
#include "io/input.h"
#include "io/output.h"
#include "report.h"
#include "signing.h"
#include "verifying.h"

enum { PROFILE_CWT, PROFILE_EAT, PROFILE_CONSTRAINED, PROFILE_PSA, PROFILE_CCA, PROFILE_NONE };

static const corbel_token_rules *rules_of(int profile)
{
    static const corbel_token_rules *(*const rules[])(void) = {
        corbel_cwt_rules, corbel_eat_rules, corbel_eat_constrained_rules, corbel_psa_rules};
    return profile <= PROFILE_PSA ? rules[profile]() : NULL;
}

static corbel_bytes read_claims(const arguments *args)
{
    corbel_bytes text = read_text(args->input);
    workspace *work = new_workspace(text.len + text.len / 8);
    prepare_to_sort(work, text.len);
    corbel_status status;
    do {
        status = corbel_claims_from_text(text, work->scratch, &work->out, &work->error);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input_name(args->input),
             status == CORBEL_ERR_CLAIMS ? "the claims are not a map"
                                         : explain(status, &work->error).text);
    }
    return output_of(work);
}

int run_token_sign(const arguments *args)
{
    int profile = choice_of(args, OPT_PROFILE, "cwt|eat|eat-constrained|psa", PROFILE_NONE);
    signing *s = start_signing(args);
    corbel_bytes claims = read_claims(args);
    if (s->loaded.count > 1 && (profile == PROFILE_CONSTRAINED || profile == PROFILE_PSA)) {
        fail(EXIT_USAGE, "a token of this profile has one signer");
    }
    corbel_status status;
    do {
        s->options.scratch = s->work->scratch;
        status = s->loaded.count == 1
                     ? corbel_token_sign(s->loaded.keys, claims, rules_of(profile), &s->options,
                                         &s->work->out)
                     : corbel_uccs_encode(claims, rules_of(profile), s->work->scratch,
                                          &s->work->out, &s->work->error);
    } while (again(s->work, status));
    if (status == CORBEL_OK && s->loaded.count > 1) { /* the claims are sound, and not yet signed */
        status = sign_payload(s, claims);
    }
    return finish_signing(args, s, status);
}

static corbel_token_policy policy_of(const arguments *args, int profile)
{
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
    if (has(args, OPT_NONCE)) {
        corbel_bytes text = corbel_string(value_of(args, OPT_NONCE));
        corbel_buffer nonce = {allocate(text.len), text.len, 0};
        if (!decode_spelling(text, SPELLED_HEX, &nonce) || nonce.len == 0) {
            fail(EXIT_USAGE, "--nonce takes hex, not \"%s\"", value_of(args, OPT_NONCE));
        }
        policy.nonce = corbel_written(nonce);
    }
    return policy;
}

/* No message is an array of two, so that is a bundle without its tag. */
static uint64_t outer_tag(corbel_bytes cbor)
{
    corbel_walker walker;
    corbel_head head;
    corbel_walker_init(&walker, cbor, CORBEL_NO_SCRATCH);
    if (!corbel_walk(&walker, &head)) {
        return 0;
    }
    if (head.type == CORBEL_TYPE_ARRAY && head.argument == 2) {
        return CORBEL_TAG_BUNDLE;
    }
    return head.type == CORBEL_TYPE_TAG ? head.argument : 0;
}

/* A token that is not CCA's is in `platform` alone. */
typedef struct {
    corbel_cca_token tokens;
    bool is_cca;
    workspace *json[2];
} outcome;

static corbel_status print_json(const corbel_token *token, workspace *json)
{
    corbel_status status;
    do {
        status = corbel_token_to_json(token, &json->out);
    } while (status == CORBEL_ERR_BUFFER && again(json, status));
    return status;
}

static corbel_status verify_token(const arguments *args, verifier *v, corbel_bytes cbor,
                                  const corbel_token_policy *policy, outcome *result)
{
    const corbel_provider *provider = provider_for(args, true);
    corbel_token *token = &result->tokens.platform;
    corbel_status status;
    if (result->is_cca) {
        status = corbel_cca_verify(&v->ring, provider, cbor, policy, &result->tokens);
        status = status == CORBEL_OK ? print_json(&result->tokens.realm, result->json[1]) : status;
    } else if (outer_tag(cbor) == CORBEL_TAG_BUNDLE) {
        status = corbel_bundle_verify(&v->ring, provider, cbor, policy, token);
    } else {
        status = corbel_token_verify_with(&v->ring, cbor, policy, token);
    }
    return status == CORBEL_OK ? print_json(token, result->json[0]) : status;
}

int run_token_verify(const arguments *args)
{
    int profile = choice_of(args, OPT_PROFILE, "cwt|eat|eat-constrained|psa|cca", PROFILE_NONE);
    corbel_token_policy policy = policy_of(args, profile);
    verifier *v = start_verifying(args);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    uint64_t tag = outer_tag(input.cbor);
    outcome result = {
        .is_cca = profile == PROFILE_CCA ||
                  (profile == PROFILE_NONE && (tag == CORBEL_TAG_CCA || tag == CORBEL_TAG_CCA_CMW)),
        .json = {new_workspace(2 * input.cbor.len), new_workspace(0)}};
    policy.now = v->now;
    v->options.payload = read_option(args, OPT_PAYLOAD);
    corbel_status status;
    do {
        lend_scratch(v);
        policy.message = v->options;
        status = verify_token(args, v, input.cbor, &policy, &result);
    } while (again(v->work, status));
    finish_verifying(v, status, input.name, input.cbor);

    if (result.is_cca || profile == PROFILE_PSA) {
        uint16_t lifecycle =
            corbel_get_psa_claims(result.tokens.platform.claims, NULL, 0).lifecycle;
        if (!corbel_psa_is_trustworthy(lifecycle)) {
            warn("note: in lifecycle state 0x%04x, what a device reports cannot be relied on",
                 lifecycle);
        }
    }
    corbel_sink out = sink_to(open_output(args, false));
    fputs(result.is_cca ? "{\"cca-platform-token\":" : "", out.context);
    out.write(out.context, output_of(result.json[0]));
    fputs(result.is_cca ? ",\"cca-realm-delegated-token\":" : "", out.context);
    out.write(out.context, output_of(result.json[1]));
    fputs(result.is_cca ? "}\n" : "\n", out.context);
    close_output(out.context);
    return 0;
}
