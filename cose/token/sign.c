/* Signing claims, once they are known to keep the rules that a verifier will hold them to. */
#include "../sign.h"

#include "../../src/inner/bytes.h"
#include "agreement.h"
#include "claims_set.h"
#include "tags.h"

static void check_claims(corbel_reader *reader, const corbel_key *key, corbel_bytes payload,
                         const corbel_token_rules *rules, const corbel_sign_options *options)
{
    corbel_item claims = corbel__open_claims(reader, payload, rules);
    unsigned tagging = options->tagging ? options->tagging : CORBEL_TAGGED;
    if (rules->tagging && !(rules->tagging & tagging)) {
        corbel_reject(claims, CORBEL_ERR_TAGGING);
    }
    bool has_kid = options->kid.ptr || corbel_params_find(options->params, CORBEL_HEADER_KID);
    corbel__judge_message(rules, claims, (corbel_message_type)kind_for(key)->type,
                          corbel_key_alg(key), has_kid);

    const corbel_param *in_header = corbel_params_find(options->params, CORBEL_HEADER_CWT_CLAIMS);
    if (in_header && in_header->value.type == CORBEL_TYPE_ENCODED) {
        corbel_bytes cbor =
            corbel_bytes_of(in_header->value.content, (size_t)in_header->value.argument);
        corbel_item header_claims = corbel__open_checked(reader, cbor, CORBEL_GENERAL);
        corbel__check_header_claims(header_claims, claims, rules);
        corbel__check_agreement(header_claims, claims);
    }
}

corbel_status corbel_token_check(const corbel_key *key, corbel_bytes claims,
                                 const corbel_token_rules *rules,
                                 const corbel_sign_options *options)
{
    if (!key) {
        return CORBEL_ERR_ARGUMENT;
    }
    rules = rules_or_default(rules);
    options = sign_options(options);
    corbel_reader reader;
    corbel__reader_init(&reader, claims, options->scratch);
    if (!rules->single && corbel__is_tagged_token(claims)) {
        corbel__open_item(&reader, claims);
    } else {
        check_claims(&reader, key, claims, rules, options);
    }
    return corbel__reader_verdict(&reader, options->error);
}

corbel_status corbel_token_sign(const corbel_key *key, corbel_bytes claims,
                                const corbel_token_rules *rules, const corbel_sign_options *options,
                                corbel_buffer *out)
{
    options = sign_options(options);
    out->len = 0;
    bool would_be_overwritten =
        options->detached && overlap(claims.ptr, claims.len, out->ptr, out->cap);
    if (!key || options->source || would_be_overwritten) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = corbel_token_check(key, claims, rules, options);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__sign_single(key, claims, options, out, kind_for(key));
}
