/* RFC 8392, 7.2: from a token to its claims. Every refusal is the error of the token's reader. */
#include "../../src/inner/bytes.h"
#include "../signers.h"
#include "rules.h"

enum { HEADER_PAYLOAD_HASH = 258 };

/* Verifies one message. A payload that is joined stays in the reader's scratch. */
static void verify_message(const corbel_keyring *keys, corbel_bytes message,
                           const corbel_token_policy *policy, bool outermost, corbel_token *out)
{
    static const corbel_value labels[] = {{.argument = CORBEL_HEADER_CWT_CLAIMS},
                                          {.argument = CORBEL_HEADER_TYP}};
    const corbel_token_rules *rules = corbel__rules_or_default(policy->rules);
    corbel_reader *reader = &out->reader;
    corbel_verify_options options = policy->message;
    corbel_labels processed = corbel_labels_of(labels, outermost && policy->typ ? 2 : 1);
    corbel_error error = {0};
    options.scratch = scratch_unused(&reader->scratch);
    options.error = &error;
    if (!outermost) {
        options.aad = options.payload = corbel_bytes_of(NULL, 0);
        options.tagging = 0;
    }
    corbel_status status = options.source ? CORBEL_ERR_ARGUMENT
                           : corbel__is_uccs(message)
                               ? CORBEL_ERR_UNSIGNED
                               : corbel__verify(keys, message, &options, processed, &out->message);
    if (status != CORBEL_OK) {
        corbel_reject(item_at(reader, message.len ? message.ptr + error.offset : NULL), status);
        reader->error.needed = reader->scratch.len + error.needed;
        return;
    }
    if (out->message.payload.ptr == options.scratch.ptr) {
        reader->scratch.len += out->message.payload.len;
    }
    if (rules->serialization) {
        corbel__open_checked(reader, message, rules->serialization);
    }
    if (rules->tagging && !(rules->tagging & out->message.tagging)) {
        corbel_reject(item_at(reader, message.ptr), CORBEL_ERR_TAGGING);
    }
    if (rules->single && out->message.type == CORBEL_SIGN) {
        corbel_reject(item_at(reader, message.ptr), CORBEL_ERR_MESSAGE_TYPE);
    }
}

/* Returns the claims in either bucket, and keeps those of the protected one in out. */
static corbel_item read_header_claims(corbel_headers headers, const corbel_token_rules *rules,
                                      corbel_token *out)
{
    corbel_item unprotected = corbel_find(headers.unprotected_map, CORBEL_HEADER_CWT_CLAIMS);
    corbel_item claims = corbel_header(headers, CORBEL_HEADER_CWT_CLAIMS);
    out->header_claims = corbel_find(headers.protected_map, CORBEL_HEADER_CWT_CLAIMS);
    if (corbel_exists(unprotected) && corbel_exists(out->header_claims)) {
        corbel_reject(unprotected, CORBEL_ERR_DUPLICATE_LABEL); /* RFC 9597, 2 */
    }
    if (corbel_exists(claims)) {
        corbel__open_claims(&out->reader, corbel_get_encoded(claims), header_rules(rules));
    }
    return claims;
}

static bool may_be_claims(corbel_item content_type)
{
    static const uint16_t formats[] = {60, 61, 263, 601}; /* the CoAP numbers of the same */
    static const char *const names[] = {"application/cbor", "application/cwt", "application/eat",
                                        "application/uccs"};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        found |= corbel_type_of(content_type) == CORBEL_TYPE_TEXT
                     ? corbel__starts_with(content_type, names[i])
                     : corbel_equals(content_type, corbel_int_value(formats[i]));
    }
    return found;
}

/* With claims in its header, a message may carry any payload, such as a digest. Unless the header
 * says otherwise, whatever begins as claims or a token may has to be one. */
static bool payload_is_opaque(const corbel_token *out, corbel_headers headers)
{
    corbel_bytes payload = out->message.payload;
    corbel_item content_type = corbel_find(headers.protected_map, CORBEL_HEADER_CONTENT_TYPE);
    if (!corbel_exists(out->header_claims)) {
        return false;
    }
    if (corbel_exists(corbel_find(headers.protected_map, HEADER_PAYLOAD_HASH)) ||
        (corbel_exists(content_type) && !may_be_claims(content_type))) {
        return true;
    }
    return payload.len == 0 ||
           (type_at(payload.ptr) != CORBEL_TYPE_MAP && type_at(payload.ptr) != CORBEL_TYPE_TAG);
}

/* Returns whether the payload is another token. */
static bool verify_layer(const corbel_keyring *keys, corbel_bytes message,
                         const corbel_token_policy *policy, bool outermost, corbel_token *out)
{
    const corbel_token_rules *rules = corbel__rules_or_default(policy->rules);
    verify_message(keys, message, policy, outermost, out);
    if (out->reader.status != CORBEL_OK) {
        return false;
    }
    corbel_headers headers = corbel__open_headers(&out->reader, out->message.headers);
    if (rules->serialization) {
        corbel__open_checked(&out->reader, corbel_get_encoded(headers.protected_map),
                             rules->serialization);
    }
    corbel_item typ = corbel_find(headers.protected_map, CORBEL_HEADER_TYP);
    if (outermost && policy->typ && !corbel_equals(typ, *policy->typ)) {
        corbel_reject(typ, CORBEL_ERR_TYP);
    }
    corbel_item header_claims = read_header_claims(headers, rules, out);

    bool opaque = !rules->single && payload_is_opaque(out, headers);
    bool nested = !rules->single && !opaque && corbel__is_tagged_token(out->message.payload);
    if (nested) {
        out->claims = out->header_claims;
    } else if (opaque) {
        out->claims = corbel__open_claims(&out->reader, corbel_get_encoded(header_claims), rules);
    } else {
        out->claims = corbel__open_claims(&out->reader, out->message.payload, rules);
        if (corbel_exists(header_claims)) {
            corbel__check_agreement(header_claims, out->claims);
        }
        judge_message(rules, out->claims, out->message.type, out->message.alg,
                      corbel_exists(corbel_header(headers, CORBEL_HEADER_KID)));
    }
    if (corbel_exists(out->claims)) {
        corbel__check_policy(out, policy, nested);
    }
    return nested && out->reader.status == CORBEL_OK;
}

void corbel__verify_token(const corbel_keyring *keys, corbel_bytes token,
                          const corbel_token_policy *policy, corbel_token *out)
{
    out->detached = item_at(&out->reader, NULL);
    for (size_t depth = 0;
         out->reader.status == CORBEL_OK && verify_layer(keys, token, policy, depth == 0, out);
         depth++) {
        token = out->message.payload;
        if (depth == CORBEL_MAX_TOKEN_DEPTH) {
            corbel_reject(item_at(&out->reader, token.ptr), CORBEL_ERR_TOKEN_DEPTH);
        }
    }
}

corbel_status corbel__token_verdict(corbel_token *out, corbel_error *error)
{
    corbel_status status = corbel__reader_verdict(&out->reader, error);
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
    }
    return status;
}

corbel_status corbel_token_verify_with(const corbel_keyring *keys, corbel_bytes token,
                                       const corbel_token_policy *policy, corbel_token *out)
{
    corbel_token_policy p = token_policy(policy);
    corbel__reader_init(&out->reader, token, p.message.scratch);
    corbel__verify_token(keys, token, &p, out);
    return corbel__token_verdict(out, p.message.error);
}

corbel_status corbel_token_verify(const corbel_key *key, corbel_bytes token,
                                  const corbel_token_policy *policy, corbel_token *out)
{
    corbel_keyring ring = {.keys = key, .count = 1};
    return corbel_token_verify_with(key ? &ring : NULL, token, policy, out);
}
