/* From the options to a policy, from a token to the call for its kind, and from there to text. */
#include "tokens.h"

#include <inttypes.h>

#include "../src/inner/text.h"
#include "claim_refusal.h"
#include "claims_schema.h"
#include "corbel/corbel.h"
#include "dates.h"
#include "explain.h"
#include "io/input.h"
#include "numbers.h"
#include "quoting.h"
#include "registry.h"

typedef enum { PLAIN_TOKEN, BUNDLE, CCA_TOKEN, NITRO_DOCUMENT, DICE_CHAIN } token_kind;

struct token_verifier {
    const arguments *args;
    verifier *v;
    token_profile profile;
    corbel_token_policy policy;
    wanted_nonce nonce;
    bool as_edn;
    workspace *text;
    claims_schema schema;

    /* Of the last token. One that is not CCA's is in `platform` alone. */
    token_kind kind;
    corbel_cca_token tokens;
    corbel_nitro_document nitro;
    corbel_dice_chain dice;
};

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
    size_t count = use_count(args, OPT_NEED);
    corbel_value *required = allocate(count * sizeof *required);
    for (size_t i = 0; i < count; i++) {
        required[i] = claim_label_from(nth_value(args, OPT_NEED, i));
    }
    policy.required = required;
    policy.required_count = count;
    return policy;
}

/* These two have no claims that a policy is about. An option that would do nothing is refused. */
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

token_verifier *start_tokens(const arguments *args, verifier **v)
{
    token_verifier *t = allocate(sizeof *t);
    t->args = args;
    t->profile = token_profile_of(args, false);
    check_evidence_options(args, t->profile);
    t->policy = policy_of(args, t->profile);
    if (has(args, OPT_NONCE)) {
        t->nonce = read_nonce(value_of(args, OPT_NONCE));
        t->policy.nonce = t->nonce.bytes;
    }
    t->as_edn = choice_of(args, OPT_FORMAT, "json|edn", 0) == 1;
    t->text = new_workspace(0);
    t->schema = open_claims_schema(args);
    t->v = start_verifying(args);
    t->v->options.payload = read_option(args, OPT_PAYLOAD);
    *v = t->v;
    return t;
}

/* No message is an array of two, so that is a bundle without its tag. */
static token_kind kind_of(corbel_bytes cbor, token_profile profile, corbel_scratch scratch)
{
    if (profile == TOKEN_NITRO || profile == TOKEN_DICE) {
        return profile == TOKEN_NITRO ? NITRO_DOCUMENT : DICE_CHAIN;
    }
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

static corbel_status verify_dice(token_verifier *t, corbel_bytes cbor,
                                 const corbel_token_policy *policy)
{
    corbel_dice_options options = {.provider = first_provider(t->args),
                                   .fallback = fallback_provider(t->args),
                                   .any_mode = has(t->args, OPT_ANY_MODE),
                                   .now = policy->now,
                                   .scratch = policy->message.scratch,
                                   .error = policy->message.error};
    if (policy->nonce.ptr) {
        return CORBEL_ERR_NONCE; /* a request asks for one, and a chain has none */
    }
    corbel_status status = corbel_dice_verify(&t->v->ring, cbor, &options, &t->dice);
    corbel_key_release(&t->dice.leaf);
    return status;
}

static corbel_status verify_kind(token_verifier *t, corbel_bytes cbor,
                                 const corbel_token_policy *policy)
{
    const corbel_keyring *ring = &t->v->ring;
    switch (t->kind) {
    case CCA_TOKEN:
        return corbel_cca_verify(ring, first_provider(t->args), cbor, policy, &t->tokens);
    case BUNDLE:
        return corbel_bundle_verify(ring, first_provider(t->args), cbor, policy,
                                    &t->tokens.platform);
    case NITRO_DOCUMENT:
        return corbel_nitro_verify(&t->v->trust.signer.trust, cbor, policy->nonce, &policy->message,
                                   &t->nitro);
    case DICE_CHAIN:
        return verify_dice(t, cbor, policy);
    default:
        return corbel_token_verify_with(ring, cbor, policy, &t->tokens.platform);
    }
}

/* The library's calls each fill a buffer from its start, so they get what is left of the text's. */
static corbel_buffer rest_of(const printer *out)
{
    corbel_scratch rest = scratch_unused(out->buffer);
    return (corbel_buffer){rest.ptr, rest.cap, 0};
}

static void add_part(printer *out, corbel_status status, const corbel_buffer *part)
{
    out->buffer->len += part->len;
    if (out->status == CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        out->status = status;
    }
}

static void print_token(const token_verifier *t, const corbel_token *token, printer *out)
{
    corbel_buffer part = rest_of(out);
    add_part(out,
             t->as_edn ? corbel_token_to_diag(token, &part) : corbel_token_to_json(token, &part),
             &part);
}

static void print_edn(const token_verifier *t, corbel_bytes cbor, printer *out)
{
    corbel_buffer part = rest_of(out);
    add_part(out, corbel_diag(cbor, &(corbel_diag_options){.scratch = t->text->scratch}, &part),
             &part);
}

static void print_chain_as_edn(const token_verifier *t, printer *out)
{
    corbel__print(out, "{\"chain\": [");
    for (size_t i = 0; i < t->dice.count; i++) {
        corbel__print(out, i > 0 ? ", " : "");
        print_edn(t, t->dice.layers[i].claims, out);
    }
    corbel__print(out, "]}");
}

static corbel_status print_claims(const token_verifier *t, corbel_buffer *text)
{
    printer out = print_to(text);
    if (t->kind == NITRO_DOCUMENT && !t->as_edn) {
        return corbel_item_to_json(t->nitro.payload, text);
    }
    if (t->kind == DICE_CHAIN && !t->as_edn) {
        return corbel_dice_to_json(&t->dice, t->text->scratch, text);
    }
    if (t->kind == NITRO_DOCUMENT) {
        print_edn(t, corbel_get_encoded(t->nitro.payload), &out);
    } else if (t->kind == DICE_CHAIN) {
        print_chain_as_edn(t, &out);
    } else if (t->kind == CCA_TOKEN) {
        corbel__print(&out, "{\"cca-platform-token\":");
        print_token(t, &t->tokens.platform, &out);
        corbel__print(&out, ",\"cca-realm-delegated-token\":");
        print_token(t, &t->tokens.realm, &out);
        corbel__print(&out, "}");
    } else {
        print_token(t, &t->tokens.platform, &out);
    }
    return corbel__print_finish(&out);
}

static void note_missing_sets(const corbel_token *bundle, notes *out)
{
    corbel_item missing[8];
    size_t count = corbel_bundle_missing_sets(bundle, missing, COUNT_OF(missing));
    sentence names = {""};
    for (size_t i = 0; i < count && i < COUNT_OF(missing); i++) {
        say(&names, "%s", i > 0 ? ", " : "");
        say_item(&names, corbel_get_encoded(missing[i]));
    }
    if (count > 0) {
        add_note(out, "the bundle lacks the claims sets for %zu of its digests: %s%s", count,
                 names.text, count > COUNT_OF(missing) ? ", ..." : "");
    }
}

static void add_token_notes(const token_verifier *t, notes *out)
{
    if (t->kind == CCA_TOKEN || t->profile == TOKEN_PSA) {
        uint16_t lifecycle = corbel_get_psa_claims(t->tokens.platform.claims, NULL, 0).lifecycle;
        if (!corbel_psa_is_trustworthy(lifecycle)) {
            add_note(out, "in lifecycle state 0x%04x, what a device reports cannot be relied on",
                     lifecycle);
        }
    }
    if (t->kind == BUNDLE) {
        note_missing_sets(&t->tokens.platform, out);
    }
    corbel_bytes pcr0 = t->nitro.pcrs[0];
    if (t->kind == NITRO_DOCUMENT && pcr0.ptr && without_zeros(pcr0).len == 0) {
        add_note(
            out,
            "PCR0 is all zeros: the enclave runs in debug mode, and its image is not measured");
    }
}

/* Adds what the library could not name: its subjects are static strings. */
static void say_more(const token_verifier *t, corbel_status status, sentence *why)
{
    const corbel_error *error = &t->v->work->error;
    bool has_date = status == CORBEL_ERR_EXPIRED || status == CORBEL_ERR_NOT_YET_VALID;
    /* A verdict line stays the same whenever it is made. */
    if ((has_date || status == CORBEL_ERR_ISSUED_IN_FUTURE) && !t->v->is_batch) {
        say(why, "; the time is %s", format_date(t->v->now).text);
    }
    if (t->kind == DICE_CHAIN && error->value > 0 && !has_date) {
        say(why, " (certificate %" PRId64 ")", error->value);
    }
    if (status != CORBEL_ERR_CLAIM_MISSING || error->subject ||
        t->v->trust.fault.status == status) {
        return;
    }
    if (!error->reason && has(t->args, OPT_KEY_BY)) {
        say(why, ": --key-by %s", value_of(t->args, OPT_KEY_BY));
    }
    for (size_t i = 0; i < t->policy.required_count && error->reason; i++) {
        corbel_value label = t->policy.required[i];
        corbel_value missing = corbel_int_value(error->value);
        bool may_be_it = label.type == CORBEL_TYPE_TEXT
                             ? error->value == 0
                             : label.type == missing.type && label.argument == missing.argument;
        if (may_be_it) {
            say(why, "; --need %s", nth_value(t->args, OPT_NEED, i));
        }
    }
}

static bool nonces_differ(const token_verifier *t, corbel_bytes requested)
{
    return requested.ptr && t->nonce.bytes.ptr && !bytes_equal(requested, t->nonce.bytes);
}

static void say_values(const token_verifier *t, corbel_bytes cbor, corbel_bytes requested,
                       judgement *out)
{
    if (nonces_differ(t, requested)) {
        say(&out->why, ": %s and %s", quote_base64url(t->nonce.bytes).text,
            quote_base64url(requested).text);
    } else if (t->kind != DICE_CHAIN) {
        claim_refusal refusal = {.status = out->status,
                                 .error = &t->v->work->error,
                                 .token = cbor,
                                 .policy = &t->policy,
                                 .nonce =
                                     requested.ptr ? (wanted_nonce){.bytes = requested} : t->nonce,
                                 .scratch = t->v->work->scratch};
        say_claim_values(&out->why, &refusal);
    }
}

/* Printing works in the scratch too, and so is part of what is tried again with more. */
static corbel_status verify_and_print(token_verifier *t, corbel_bytes cbor, corbel_bytes nonce)
{
    begin_attempt(t->v);
    corbel_token_policy policy = t->policy;
    policy.now = t->v->now;
    policy.message = t->v->options;
    if (nonces_differ(t, nonce)) {
        t->v->work->error = (corbel_error){
            .reason = "is asked for by --nonce and by the request, and the two differ"};
        return CORBEL_ERR_NONCE;
    }
    policy.nonce = nonce.ptr ? nonce : policy.nonce;
    corbel_status status = verify_kind(t, cbor, &policy);
    if (status != CORBEL_OK) {
        return status;
    }
    do {
        status = print_claims(t, &t->text->out);
    } while (status == CORBEL_ERR_BUFFER && again(t->text, status));
    return status;
}

/* Of evidence with several claims sets, each has to match. */
static void match_all_claims(token_verifier *t, judgement *out)
{
    if (t->kind == NITRO_DOCUMENT) {
        match_claims_set(&t->schema, corbel_get_encoded(t->nitro.payload), out);
    } else if (t->kind == DICE_CHAIN) {
        for (size_t i = 0; i < t->dice.count; i++) {
            match_claims_set(&t->schema, t->dice.layers[i].claims, out);
        }
    } else {
        match_token(&t->schema, &t->tokens.platform, out);
    }
    if (t->kind == CCA_TOKEN) {
        match_token(&t->schema, &t->tokens.realm, out);
    }
}

void judge_token(void *context, corbel_bytes cbor, corbel_bytes nonce, judgement *out)
{
    token_verifier *t = context;
    t->kind = kind_of(cbor, t->profile, t->v->work->scratch);
    t->v->brings_own_keys = t->kind == CCA_TOKEN || t->kind == DICE_CHAIN;
    if (t->kind == DICE_CHAIN) {
        reserve_scratch(t->text, cbor.len);
    }
    corbel_status status;
    prepare_further_checks(t->v->further, cbor, &t->v->options);
    do {
        status = verify_and_print(t, cbor, nonce);
    } while (again(t->v->work, status));
    if (status == CORBEL_OK && t->kind != NITRO_DOCUMENT && t->kind != DICE_CHAIN) {
        status =
            run_further_checks(t->v->further, cbor, &t->v->options, &t->tokens.platform.message);
    }
    conclude(t->v, status, cbor, out);
    if (status != CORBEL_OK) {
        say_more(t, status, &out->why);
        say_values(t, cbor, nonce, out);
        return;
    }
    match_all_claims(t, out);
    if (out->status == CORBEL_OK) {
        add_token_notes(t, &out->notes);
        out->result = output_of(t->text);
    }
}
