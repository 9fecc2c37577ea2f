/* A token that is refused hands out nothing; one that verifies meets the policy and prints as JSON.
 * The signer and the verifier hold claims to the same rules.
 * Inputs in CI: 20000. */
#include "lenient.h"

static const corbel_profile deterministic = CORBEL_DETERMINISTIC;

static corbel_token_policy policy_for(call *c)
{
    corbel_token_policy policy = *(const corbel_token_policy *)c->context;
    policy.message.scratch = c->scratch;
    policy.message.error = &c->error;
    c->out.len = 0;
    return policy;
}

static void require_policy_met(const corbel_token *token, const corbel_token_policy *policy)
{
    corbel_item expiry = corbel_claim(token, CORBEL_CWT_EXP);
    if (!policy->no_clock && corbel_type_of(expiry) == CORBEL_TYPE_UINT) {
        REQUIRE(corbel_get_uint(expiry) > (uint64_t)policy->now - policy->leeway);
    }
    REQUIRE(!policy->issuer ||
            corbel_equals(corbel_claim(token, CORBEL_CWT_ISS), corbel_text_value(policy->issuer)));
    REQUIRE(!policy->audience || corbel_exists(corbel_claim(token, CORBEL_CWT_AUD)));
    REQUIRE(!policy->nonce.ptr || corbel_exists(corbel_claim(token, CORBEL_EAT_NONCE)));
}

/* Printing needs scratch of its own, so only a call that has plenty goes on to it. */
static corbel_status conclude(call *c, corbel_status status, corbel_token *token)
{
    bool is_signed = take_accepted().len > 0;
    if (status != CORBEL_OK) {
        REQUIRE(is_zeroed(token, sizeof *token));
        return status;
    }
    REQUIRE(is_signed);
    require_policy_met(token, c->context);
    if (c->scratch.cap == ample_scratch().cap) {
        corbel_buffer json = {0};
        REQUIRE_STATUS(corbel_token_to_json(token, &json), CORBEL_ERR_BUFFER);
        json = room(json.len);
        REQUIRE_OK(corbel_token_to_json(token, &json));
        REQUIRE(json.len == json.cap && is_json(written(json)));

        corbel_get_psa_claims(token->claims, (corbel_psa_component[2]){0}, 2);
        REQUIRE(((const corbel_token_policy *)c->context)->rules != corbel_psa_rules() ||
                token->reader.status == CORBEL_OK || token->reader.status == CORBEL_ERR_BUFFER);
    }
    return CORBEL_OK;
}

static corbel_status verifying_token(call *c)
{
    corbel_token_policy policy = policy_for(c);
    corbel_keyring keys = lenient_keyring();
    corbel_token token;
    return conclude(c, corbel_token_verify_with(&keys, c->input, &policy, &token), &token);
}

static corbel_status verifying_bundle(call *c)
{
    corbel_token_policy policy = policy_for(c);
    corbel_keyring keys = lenient_keyring();
    corbel_token token;
    return conclude(c, corbel_bundle_verify(&keys, &lenient_provider, c->input, &policy, &token),
                    &token);
}

static corbel_status verifying_cca(call *c)
{
    corbel_token_policy policy = policy_for(c);
    corbel_keyring keys = lenient_keyring();
    corbel_cca_token token;
    corbel_status status = corbel_cca_verify(&keys, &lenient_provider, c->input, &policy, &token);
    REQUIRE(status == CORBEL_OK || is_zeroed(&token, sizeof token));
    return conclude(c, status, &token.realm);
}

static corbel_status signing(call *c)
{
    corbel_sign_options options = {
        .kid = corbel_string("kid"), .scratch = c->scratch, .error = &c->error};
    return corbel_token_sign(lenient_keyring().keys, c->input, policy_for(c).rules, &options,
                             &c->out);
}

static corbel_status printing_claims(call *c)
{
    corbel_reader reader;
    corbel_item claims = corbel_uccs_read(&reader, c->input, c->context, c->scratch);
    return reader.status == CORBEL_OK ? corbel_claims_to_json(claims, &c->out) : reader.status;
}

static corbel_status reading_claims(call *c)
{
    return corbel_claims_from_text(c->input, c->scratch, &c->out, &c->error);
}

static bool same_value(corbel_item a, corbel_item b)
{
    corbel_bytes first = amply(normalizing, corbel_get_encoded(a), &deterministic).output;
    return same(first, amply(normalizing, corbel_get_encoded(b), &deterministic).output);
}

static bool has_text(corbel_bytes bytes, const char *text)
{
    for (size_t i = 0; i + strlen(text) <= bytes.len; i++) {
        if (memcmp(bytes.ptr + i, text, strlen(text)) == 0) {
            return true;
        }
    }
    return false;
}

/* The claims of PSA and CCA have names, but only their profiles check their types. So text may have
 * stood where bytes are read back. */
static bool is_of_a_profile(const char *claim)
{
    int64_t label;
    return corbel_claim_named(claim, &label) && (label < 0 || label > CORBEL_EAT_INTUSE);
}

/* JSON loses tags, and the types in unknown claims, but no registered integer or string. */
static void read_back(corbel_bytes json, corbel_bytes claims)
{
    outcome back = amply(reading_claims, json, NULL);
    if (back.status == CORBEL_ERR_CLAIM_VALUE && strstr(back.error.reason, "nested too deeply")) {
        return;
    }
    if (back.status == CORBEL_ERR_CLAIM_VALUE && is_of_a_profile(back.error.subject)) {
        REQUIRE(strcmp(back.error.reason, "must be base64url") == 0);
        return;
    }
    if (back.status == CORBEL_ERR_NAN) { /* a key is printed exactly, with a NaN's payload */
        REQUIRE(has_text(json, "float'"));
        return;
    }
    REQUIRE_OK(back.status);
    corbel_reader readers[2];
    corbel_item before = corbel_uccs_read(&readers[0], claims, NULL, spare_scratch());
    corbel_item after = corbel_read(&readers[1], back.output, spare_scratch());
    REQUIRE(corbel_get_size(after) == corbel_get_size(before));
    for (int64_t label = CORBEL_CWT_ISS; label <= CORBEL_EAT_INTUSE; label++) {
        corbel_item value = corbel_find(before, label);
        if (corbel_type_of(value) <= CORBEL_TYPE_TEXT && corbel_claim_name(label)) {
            /* A profile is a text or an OID, which JSON cannot always tell apart. */
            corbel_item twin = corbel_find(after, label);
            REQUIRE(same_value(value, twin) ||
                    (label == CORBEL_EAT_PROFILE && corbel_type_of(twin) != corbel_type_of(value)));
        }
    }
}

static void use_claims(corbel_bytes claims, const corbel_token_rules *rules)
{
    corbel_token_policy policy = {.no_clock = true, .any_audience = true, .rules = rules};
    outcome token = tightly(signing, claims, &policy);
    outcome json = amply(printing_claims, claims, rules);
    if (token.status == CORBEL_OK && claims.ptr[0] >> 5 == CORBEL_TYPE_MAP) {
        REQUIRE_OK(amply(verifying_token, token.output, &policy).status);
        REQUIRE_OK(json.status);
    }
    REQUIRE(json.status != CORBEL_OK || is_json(json.output));
    if (json.status == CORBEL_OK && !rules) {
        read_back(json.output, claims);
    }
}

static void use_text(corbel_bytes text, const corbel_token_rules *rules)
{
    outcome claims = tightly(reading_claims, text, NULL);
    if (claims.status == CORBEL_OK) {
        REQUIRE_OK(amply(checking, claims.output, &deterministic).status);
        use_claims(claims.output, rules);
    }
}

static corbel_token_policy chosen_policy(const corbel_token_rules *rules)
{
    static const corbel_value required[] = {{.argument = CORBEL_CWT_SUB}};
    static const corbel_value typ = {.argument = 61};
    corbel_token_policy policy = {.now = 1000, .any_audience = true, .rules = rules};
    if (choice(2)) {
        policy.issuer = "issuer";
        policy.audience = "audience";
        policy.any_audience = false;
        policy.required = required;
        policy.required_count = COUNT(required);
    }
    if (choice(2)) {
        policy.nonce = corbel_string("nonce...");
        policy.leeway = 60;
        policy.refuse_future_iat = true;
    }
    policy.typ = choice(2) ? &typ : NULL;
    return policy;
}

void fuzz(corbel_bytes data)
{
    enum { TOKEN, BUNDLE, CCA, CLAIMS, TEXT, KINDS };
    static const callee verifiers[] = {verifying_token, verifying_bundle, verifying_cca};
    const corbel_token_rules *all_rules[] = {NULL, corbel_cwt_rules(), corbel_eat_rules(),
                                             corbel_eat_constrained_rules(), corbel_psa_rules()};
    unsigned kind = choice(KINDS);
    const corbel_token_rules *rules = ONE_OF(all_rules);
    if (kind == TEXT) {
        use_text(data, rules);
    } else if (kind == CLAIMS) {
        use_claims(data, rules);
    } else {
        corbel_token_policy policy = chosen_policy(kind == CCA ? NULL : rules);
        tightly(verifiers[kind], data, &policy);
    }
}
