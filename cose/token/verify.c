/* From a token to its claims (RFC 8392, 7.2).
 *
 * A token is one message, or several nested in each other's payloads. Each layer is verified from
 * the outside in. The claims that are handed out are those of the innermost layer alone: its
 * payload, its protected header, and the protected header of the signer that the result names. So
 * one key has signed them all, and only they can satisfy the policy; typ and the quorum are that
 * layer's too.
 *
 * Claims in any other header that has verified, a wrapper's or another signer's, can only refuse
 * the token: they have to keep the rules and the policy, and to agree with what is handed out.
 *
 * Every refusal is the error of the token's reader, after which all further steps do nothing. */
#include "verify.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"
#include "../header_read.h"
#include "../keyring.h"
#include "agreement.h"
#include "claims_set.h"
#include "content_type.h"
#include "policy.h"
#include "sources.h"
#include "tags.h"

/* Each is sought in the payload, and one signature may be sent 32 times. */
enum { MAX_CLAIMS_IN_ALL_HEADERS = 512 };

/* A message that has verified. */
typedef struct {
    const uint8_t *elements; /* its four */
    uint32_t signers;        /* of a COSE_Sign: those that verified; else 0 */
} layer;

typedef struct {
    const corbel_keyring *keys;
    const corbel_token_policy *policy;
    const corbel_token_rules *rules;
    corbel_token *out;
    verification shared;
    layer layers[CORBEL_MAX_TOKEN_DEPTH + 1];
    size_t depth; /* how many of those there are */
    size_t header_claim_count;
} token_verifier;

static corbel_status verify_message(token_verifier *v, corbel_bytes message, corbel_error *error)
{
    corbel_reader *reader = &v->out->reader;
    corbel_verify_options options = v->policy->message;
    options.scratch = scratch_unused(&reader->scratch);
    options.error = error;
    if (v->depth > 0) {
        options.aad = corbel_bytes_of(NULL, 0);
        options.payload = corbel_bytes_of(NULL, 0);
        options.tagging = 0;
    }
    if (options.source) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (corbel__is_uccs(message)) {
        return CORBEL_ERR_UNSIGNED;
    }
    corbel_verified *verified = &v->out->message;
    corbel_status status = corbel__verify_layer(v->keys, message, &options, &v->shared, verified);
    if (status == CORBEL_OK && verified->payload.ptr == options.scratch.ptr) {
        reader->scratch.len += verified->payload.len; /* it was joined there, and has to stay */
    }
    return status;
}

static void check_envelope(token_verifier *v, corbel_bytes message)
{
    const corbel_token_rules *rules = v->rules;
    corbel_item start = item_at(&v->out->reader, message.ptr);
    if (rules->serialization) {
        corbel__open_checked(start.reader, message, rules->serialization);
    }
    if (rules->tagging && !(rules->tagging & v->out->message.tagging)) {
        corbel_reject(start, CORBEL_ERR_TAGGING);
    }
    if (rules->single && v->out->message.type == CORBEL_SIGN) {
        corbel_reject(start, CORBEL_ERR_MESSAGE_TYPE);
    }
}

/* Verifies one more layer, and returns whether it is good. */
static bool add_layer(token_verifier *v, corbel_bytes message)
{
    corbel_reader *reader = &v->out->reader;
    if (v->depth == COUNT_OF(v->layers)) {
        corbel_reject(item_at(reader, message.ptr), CORBEL_ERR_TOKEN_DEPTH);
    }
    if (reader->status != CORBEL_OK) {
        return false;
    }
    corbel_error error = {0};
    corbel_status status = verify_message(v, message, &error);
    if (status != CORBEL_OK) {
        corbel_reject(item_at(reader, message.len > 0 ? message.ptr + error.offset : NULL), status);
        reader->error.needed = reader->scratch.len + error.needed;
        reader->error.subject = error.subject;
        return false;
    }
    const corbel_verified *verified = &v->out->message;
    v->layers[v->depth++] =
        (layer){verified->headers.ptr, verified->type == CORBEL_SIGN ? verified->signers : 0};
    check_envelope(v, message);
    return reader->status == CORBEL_OK;
}

/* Takes the two buckets that a message and a COSE_Signature both begin with. */
static corbel_headers take_headers(corbel_iter *elements)
{
    corbel_headers headers;
    corbel_item wrapped;
    corbel_next_pair(elements, &wrapped, &headers.unprotected_map);
    headers.protected_map = corbel__open_protected(wrapped);
    return headers;
}

static corbel_headers headers_at(corbel_reader *reader, corbel_bytes encoded)
{
    corbel_iter buckets = items_from(reader, encoded.ptr, 2);
    return take_headers(&buckets);
}

static corbel_item protected_claims(corbel_headers headers)
{
    return corbel_find(headers.protected_map, CORBEL_HEADER_CWT_CLAIMS);
}

typedef enum { OF_NAMED_SIGNER, OF_OTHER_SIGNER, OF_WRAPPER } header_owner;

static void check_agreement_if_any(corbel_item claims, corbel_item others)
{
    if (corbel_exists(others) && claims.at != others.at) {
        corbel__check_agreement(claims, others);
    }
}

static void check_against_rules(token_verifier *v, corbel_item claims)
{
    corbel__check_header_claims(claims, v->out->claims, v->rules);
    v->header_claim_count += corbel_get_size(claims);
    if (v->header_claim_count > MAX_CLAIMS_IN_ALL_HEADERS) {
        corbel__refuse(claims, CORBEL_ERR_CLAIM_COUNT, NULL,
                       "has over 512 in all its headers together");
    }
}

/* Checks the claims in either bucket against those that are handed out. Anyone can have written
 * unprotected ones, so the policy has no use for them. */
static void check_claims_in(token_verifier *v, corbel_headers headers, header_owner owner)
{
    const corbel_token *token = v->out;
    corbel_item in_protected = protected_claims(headers);
    corbel_item in_unprotected = corbel_find(headers.unprotected_map, CORBEL_HEADER_CWT_CLAIMS);
    if (corbel_exists(in_protected) && corbel_exists(in_unprotected)) {
        corbel_reject(in_unprotected, CORBEL_ERR_DUPLICATE_LABEL); /* RFC 9597, 2 */
    }
    corbel_item claims = corbel_exists(in_protected) ? in_protected : in_unprotected;
    if (!corbel_exists(claims) || claims.at == token->claims.at) {
        return;
    }
    check_against_rules(v, claims);
    if (owner != OF_NAMED_SIGNER && corbel_exists(in_protected)) {
        corbel__check_policy_on_others(claims, v->policy);
    }
    /* The signers of one message each speak for themselves, and need not agree with each other. */
    bool are_the_signers_own = token->claims.at == token->signer_claims.at;
    if (owner != OF_OTHER_SIGNER || !are_the_signers_own) {
        corbel__check_agreement(claims, token->claims);
    }
    check_agreement_if_any(claims, token->header_claims);
    if (owner == OF_WRAPPER) {
        check_agreement_if_any(claims, token->signer_claims);
    }
}

static void check_signers(token_verifier *v, const layer *l, uint32_t which, header_owner owner)
{
    if (which == 0) {
        return;
    }
    corbel_iter elements = items_from(&v->out->reader, l->elements, 4);
    corbel_item signers = {0};
    for (size_t i = 0; i < 4; i++) {
        corbel_next(&elements, &signers);
    }
    corbel_item signer;
    for (corbel_iter it = corbel_iterate(signers); corbel_next(&it, &signer); which >>= 1) {
        if (which & 1) {
            corbel_iter parts = corbel_iterate(signer);
            check_claims_in(v, take_headers(&parts), owner);
        }
    }
}

static void check_others(token_verifier *v)
{
    const layer *innermost = &v->layers[v->depth - 1];
    uint32_t all_but_first = innermost->signers & (innermost->signers - 1);
    check_signers(v, innermost, all_but_first, OF_OTHER_SIGNER);
    for (const layer *l = v->layers; l != innermost; l++) {
        corbel_iter elements = items_from(&v->out->reader, l->elements, 2);
        check_claims_in(v, take_headers(&elements), OF_WRAPPER);
        check_signers(v, l, l->signers, OF_WRAPPER);
    }
}

/* A wrapper's typ is none of the policy's business, unless the wrapper insists that it be heeded.
 */
static void check_typ(const token_verifier *v, corbel_item protected_map, bool of_wrapper)
{
    if (!v->policy->typ) {
        return;
    }
    corbel_item typ = corbel_find(protected_map, CORBEL_HEADER_TYP);
    if (corbel_equals(typ, *v->policy->typ)) {
        return;
    }
    corbel_item crit = corbel_find(protected_map, CORBEL_HEADER_CRIT);
    corbel_value typ_label = corbel_int_value(CORBEL_HEADER_TYP);
    if (!of_wrapper || (corbel_exists(crit) && corbel__includes(crit.at, &typ_label))) {
        corbel_reject(typ, CORBEL_ERR_TYP);
    }
}

static bool payload_is_opaque(const token_verifier *v, payload_content content)
{
    const corbel_token *token = v->out;
    if (v->rules->single ||
        (!corbel_exists(token->header_claims) && !corbel_exists(token->signer_claims))) {
        return false;
    }
    return corbel__payload_is_opaque(token->message.payload, content);
}

static void open_claims(token_verifier *v, corbel_headers body, bool is_opaque)
{
    corbel_token *token = v->out;
    corbel_bytes cbor = token->message.payload;
    if (is_opaque) {
        cbor = corbel_get_encoded(corbel_exists(token->header_claims) ? token->header_claims
                                                                      : token->signer_claims);
    }
    token->claims = corbel__open_claims(&token->reader, cbor, v->rules);
    if (v->rules->judge_message) {
        bool has_kid = corbel_exists(corbel_header(body, CORBEL_HEADER_KID));
        corbel__judge_message(v->rules, token->claims, token->message.type, token->message.alg,
                              has_kid);
    }
}

/* Returns whether the payload is another token. If not, this is the innermost layer, and its claims
 * have been opened and held to the rules. */
static bool read_layer(token_verifier *v)
{
    corbel_token *token = v->out;
    corbel_headers body = headers_at(&token->reader, token->message.headers);
    corbel_headers signer = {0};
    if (token->message.type == CORBEL_SIGN) {
        signer = headers_at(&token->reader, token->message.signer_headers);
    }
    if (v->rules->serialization) {
        corbel__open_checked(&token->reader, corbel_get_encoded(body.protected_map),
                             v->rules->serialization);
    }
    token->header_claims = protected_claims(body);
    token->signer_claims = item_at(&token->reader, protected_claims(signer).at);

    bool is_opaque = payload_is_opaque(v, corbel__stated_content(body.protected_map));
    bool is_wrapper =
        !v->rules->single && !is_opaque && corbel__is_tagged_token(token->message.payload);
    check_typ(v, body.protected_map, is_wrapper);
    if (is_wrapper) {
        return true;
    }
    open_claims(v, body, is_opaque);
    check_claims_in(v, body, OF_NAMED_SIGNER);
    if (token->message.type == CORBEL_SIGN) {
        check_claims_in(v, signer, OF_NAMED_SIGNER);
    }
    return false;
}

void corbel__verify_token(const corbel_keyring *keys, corbel_bytes token,
                          const corbel_token_policy *policy, corbel_token *out)
{
    static const corbel_value claims_label = {.argument = CORBEL_HEADER_CWT_CLAIMS};
    static const corbel_value typ_label = {.argument = CORBEL_HEADER_TYP};
    token_verifier v;
    v.keys = keys;
    v.policy = policy;
    v.rules = rules_or_default(policy->rules);
    v.out = out;
    v.shared = (verification){.anywhere = corbel_labels_of(&claims_label, 1),
                              .in_body = corbel_labels_of(&typ_label, policy->typ ? 1 : 0),
                              .payload_is_claims = v.rules->single};
    v.depth = 0;
    v.header_claim_count = 0;
    out->claims = item_at(&out->reader, NULL);
    out->header_claims = out->claims;
    out->signer_claims = out->claims;
    out->detached = out->claims;

    while (add_layer(&v, token) && read_layer(&v)) {
        token = out->message.payload;
    }
    if (out->reader.status != CORBEL_OK || v.depth == 0) {
        return;
    }
    corbel_status status = corbel__check_quorum(keys, &v.shared, &out->reader.error);
    if (status != CORBEL_OK) {
        corbel_reject(item_at(&out->reader, token.ptr), status);
    }
    check_others(&v);
    corbel__check_token_policy(out, policy);
}

corbel_status corbel__token_verdict(const corbel_keyring *keys, corbel_token *out,
                                    corbel_error *error)
{
    corbel_status status = corbel__reader_verdict(&out->reader, error);
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
        corbel__forget_signer_keys(keys);
    }
    return status;
}

corbel_status corbel_token_verify_with(const corbel_keyring *keys, corbel_bytes token,
                                       const corbel_token_policy *policy, corbel_token *out)
{
    static const corbel_token_policy default_policy;
    policy = policy ? policy : &default_policy;
    corbel__reader_init(&out->reader, token, policy->message.scratch);
    corbel__verify_token(keys, token, policy, out);
    return corbel__token_verdict(keys, out, policy->message.error);
}

corbel_status corbel_token_verify(const corbel_key *key, corbel_bytes token,
                                  const corbel_token_policy *policy, corbel_token *out)
{
    corbel_keyring ring = {.keys = key, .count = 1};
    return corbel_token_verify_with(key ? &ring : NULL, token, policy, out);
}

corbel_headers corbel_token_headers(const corbel_token *token)
{
    if (!corbel_exists(token->claims)) {
        return (corbel_headers){token->claims, token->claims};
    }
    return headers_at(token->claims.reader, token->message.headers);
}
