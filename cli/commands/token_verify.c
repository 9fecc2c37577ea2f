/* corbel token verify. */
#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"
#include "../explain.h"
#include "../io/input.h"
#include "../io/output.h"
#include "../numbers.h"
#include "../profiles.h"
#include "../verifying.h"
#include "commands.h"
#include "corbel/bundle.h"
#include "corbel/cca.h"
#include "corbel/psa_token.h"

typedef enum { PLAIN_TOKEN, BUNDLE, CCA_TOKEN } token_kind;

/* A token that is not CCA's is in `platform` alone. */
typedef struct {
    token_kind kind;
    corbel_cca_token tokens;
    workspace *json, *realm_json;
    size_t missing_count; /* of a bundle's sets */
    corbel_item missing[8];
} outcome;

static corbel_token_policy policy_of(const arguments *args, token_profile profile)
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
static token_kind kind_of(corbel_bytes cbor, token_profile profile, corbel_scratch scratch)
{
    corbel_reader reader;
    corbel_bytes rest = corbel__without_self_description(cbor);
    uint64_t tag = 0;
    corbel__take_leading_tag(&rest, &tag);
    if (profile == TOKEN_CCA ||
        (profile == TOKEN_ANY && (tag == CORBEL_TAG_CCA || tag == CORBEL_TAG_CCA_CMW))) {
        return CCA_TOKEN;
    }
    if (tag != 0) {
        return tag == CORBEL_TAG_BUNDLE ? BUNDLE : PLAIN_TOKEN;
    }
    corbel_item root = corbel_read(&reader, rest, scratch);
    return corbel_type_of(root) == CORBEL_TYPE_ARRAY && corbel_get_size(root) == 2 ? BUNDLE
                                                                                   : PLAIN_TOKEN;
}

static corbel_status print_json(const corbel_token *token, workspace *json)
{
    corbel_status status;
    do {
        status = corbel_token_to_json(token, &json->out);
    } while (status == CORBEL_ERR_BUFFER && again(json, status));
    return status;
}

static corbel_status verify_kind(const arguments *args, verifier *v, corbel_bytes cbor,
                                 const corbel_token_policy *policy, outcome *result)
{
    switch (result->kind) {
    case CCA_TOKEN:
        return corbel_cca_verify(&v->ring, first_provider(args), cbor, policy, &result->tokens);
    case BUNDLE:
        return corbel_bundle_verify(&v->ring, first_provider(args), cbor, policy,
                                    &result->tokens.platform);
    default:
        return corbel_token_verify_with(&v->ring, cbor, policy, &result->tokens.platform);
    }
}

/* Printing works in the scratch too, and so is part of what is tried again with more. */
static corbel_status verify_to_json(const arguments *args, verifier *v, corbel_bytes cbor,
                                    corbel_token_policy *policy, outcome *result)
{
    begin_attempt(v);
    policy->message = v->options;
    corbel_status status = verify_kind(args, v, cbor, policy, result);
    if (status == CORBEL_OK && result->kind == CCA_TOKEN) {
        status = print_json(&result->tokens.realm, result->realm_json);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    if (result->kind == BUNDLE) {
        result->missing_count = corbel_missing_sets(&result->tokens.platform, result->missing,
                                                    COUNT_OF(result->missing));
    }
    return print_json(&result->tokens.platform, result->json);
}

static void note_missing_sets(const outcome *result)
{
    if (result->missing_count == 0) {
        return;
    }
    sentence names = {""};
    for (size_t i = 0; i < result->missing_count && i < COUNT_OF(result->missing); i++) {
        say(&names, "%s", i > 0 ? ", " : "");
        say_item(&names, corbel_get_encoded(result->missing[i]));
    }
    warn("note: the bundle lacks the claims sets for %zu of its digests: %s%s",
         result->missing_count, names.text,
         result->missing_count > COUNT_OF(result->missing) ? ", ..." : "");
}

static void note_lifecycle(corbel_item claims)
{
    uint16_t lifecycle = corbel_get_psa_claims(claims, NULL, 0).lifecycle;
    if (!corbel_psa_is_trustworthy(lifecycle)) {
        warn("note: in lifecycle state 0x%04x, what a device reports cannot be relied on",
             lifecycle);
    }
}

static void write_claims(const arguments *args, const outcome *result)
{
    output out = {.args = args, .kind = CONTENT_LINE};
    if (result->kind == CCA_TOKEN) {
        add_output(&out, corbel_string("{\"cca-platform-token\":"));
        add_output(&out, output_of(result->json));
        add_output(&out, corbel_string(",\"cca-realm-delegated-token\":"));
        add_output(&out, output_of(result->realm_json));
        add_output(&out, corbel_string("}"));
    } else {
        add_output(&out, output_of(result->json));
    }
    end_output(&out);
}

int run_token_verify(const arguments *args)
{
    token_profile profile = token_profile_of(args, false);
    corbel_token_policy policy = policy_of(args, profile);
    verifier *v = start_verifying(args);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    outcome result = {.kind = kind_of(input.cbor, profile, v->work->scratch),
                      .json = new_workspace(2 * input.cbor.len),
                      .realm_json = new_workspace(0)};
    policy.now = v->now;
    v->options.payload = read_option(args, OPT_PAYLOAD);
    corbel_status status;
    do {
        status = verify_to_json(args, v, input.cbor, &policy, &result);
    } while (again(v->work, status));
    finish_verifying(v, status, input.name, input.cbor);

    if (result.kind == CCA_TOKEN || profile == TOKEN_PSA) {
        note_lifecycle(result.tokens.platform.claims);
    }
    note_missing_sets(&result);
    write_claims(args, &result);
    return 0;
}
