/* From a token to the call for its kind, and from there to a judgement. */
#include "tokens.h"

#include <inttypes.h>

#include "../src/inner/text.h"
#include "claim_refusal.h"
#include "claims_schema.h"
#include "corbel/corbel.h"
#include "dates.h"
#include "explain.h"
#include "io/input.h"
#include "quoting.h"
#include "token_output.h"
#include "token_policy.h"

struct token_verifier {
    const arguments *args;
    verifier *v;
    token_profile profile;
    corbel_token_policy policy;
    wanted_nonce nonce;
    bool as_edn;
    workspace *text;
    claims_schema schema;
    verified_token last;
};

token_verifier *start_tokens(const arguments *args, verifier **v)
{
    token_verifier *t = allocate(sizeof *t);
    t->args = args;
    t->profile = token_profile_of(args, false);
    t->policy = token_policy_of(args, t->profile);
    if (has(args, OPT_NONCE)) {
        t->nonce = read_nonce(value_of(args, OPT_NONCE));
        t->policy.nonce = t->nonce.bytes;
    }
    t->as_edn = choice_of(args, OPT_FORMAT, "json|edn", 0) == 1;
    t->text = new_workspace(0);
    t->schema = open_claims_schema(args);
    t->v = start_verifying(args);
    t->v->options.payload = read_option(args, OPT_PAYLOAD);
    if (t->v->is_batch) {
        t->v->keys.picker.max_blind_tries = CORBEL_MAX_BLIND_TRIES;
    }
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
    corbel_status status = corbel_dice_verify(&t->v->ring, cbor, &options, &t->last.dice);
    corbel_key_release(&t->last.dice.leaf);
    return status;
}

static corbel_status verify_kind(token_verifier *t, corbel_bytes cbor,
                                 const corbel_token_policy *policy)
{
    const corbel_keyring *ring = &t->v->ring;
    switch (t->last.kind) {
    case CCA_TOKEN:
        return corbel_cca_verify(ring, first_provider(t->args), cbor, policy, &t->last.tokens);
    case BUNDLE:
        return corbel_bundle_verify(ring, first_provider(t->args), cbor, policy,
                                    &t->last.tokens.platform);
    case NITRO_DOCUMENT:
        return corbel_nitro_verify(&t->v->trust.signer.trust, cbor, policy->nonce, &policy->message,
                                   &t->last.nitro);
    case DICE_CHAIN:
        return verify_dice(t, cbor, policy);
    default:
        return corbel_token_verify_with(ring, cbor, policy, &t->last.tokens.platform);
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
    if (t->last.kind == DICE_CHAIN && error->value > 0 && !has_date) {
        say(why, " (certificate %" PRId64 ")", error->value);
    }
    if (further_checks_failed(t->v->further) &&
        (t->last.kind == BUNDLE || t->last.kind == CCA_TOKEN)) {
        say(why, "; this option checks a single message, and the input is a %s",
            t->last.kind == BUNDLE ? "bundle" : "CCA token");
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
    } else if (t->last.kind != DICE_CHAIN) {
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
        status = print_claims(&t->last, t->as_edn, t->text->scratch, &t->text->out);
    } while (status == CORBEL_ERR_BUFFER && again(t->text, status));
    return status;
}

/* Of evidence with several claims sets, each has to match. */
static void match_all_claims(token_verifier *t, judgement *out)
{
    if (t->last.kind == NITRO_DOCUMENT) {
        match_claims_set(&t->schema, corbel_get_encoded(t->last.nitro.payload), out);
    } else if (t->last.kind == DICE_CHAIN) {
        for (size_t i = 0; i < t->last.dice.count; i++) {
            match_claims_set(&t->schema, t->last.dice.layers[i].claims, out);
        }
    } else {
        match_token(&t->schema, &t->last.tokens.platform, out);
    }
    if (t->last.kind == CCA_TOKEN) {
        match_token(&t->schema, &t->last.tokens.realm, out);
    }
}

void judge_token(void *context, corbel_bytes cbor, corbel_bytes nonce, judgement *out)
{
    token_verifier *t = context;
    t->last.kind = kind_of(cbor, t->profile, t->v->work->scratch);
    t->v->brings_own_keys = t->last.kind == CCA_TOKEN || t->last.kind == DICE_CHAIN;
    if (t->last.kind == DICE_CHAIN) {
        reserve_scratch(t->text, cbor.len);
    }
    corbel_status status;
    prepare_further_checks(t->v->further, cbor, &t->v->options);
    do {
        status = verify_and_print(t, cbor, nonce);
    } while (again(t->v->work, status));
    if (status == CORBEL_OK && t->last.kind != NITRO_DOCUMENT && t->last.kind != DICE_CHAIN) {
        status = run_further_checks(t->v->further, cbor, &t->v->options,
                                    &t->last.tokens.platform.message);
    }
    conclude(t->v, status, cbor, out);
    if (status != CORBEL_OK) {
        say_more(t, status, &out->why);
        say_values(t, cbor, nonce, out);
        return;
    }
    match_all_claims(t, out);
    if (out->status == CORBEL_OK) {
        add_token_notes(&t->last, t->profile, &out->notes);
        out->result = output_of(t->text);
    }
}
