#include "../compose.h"
#include "rules.h"

static const corbel_value *param_of(const corbel_sign_options *options, unsigned label)
{
    for (size_t i = 0; i < options->params.count; i++) {
        const corbel_param *param = &options->params.ptr[i];
        if (param->label.type == CORBEL_TYPE_UINT && param->label.argument == label) {
            return &param->value;
        }
    }
    return NULL;
}

static corbel_status check(const corbel_key *key, corbel_bytes payload,
                           const corbel_token_rules *rules, const corbel_sign_options *options)
{
    corbel_reader reader;
    corbel__reader_init(&reader, payload, options->scratch);
    if (!rules->single && corbel__is_tagged_token(payload)) {
        corbel__reader_open(&reader, payload, false);
        return corbel__reader_verdict(&reader, options->error);
    }
    corbel_item claims = corbel__open_claims(&reader, payload, rules);
    if (rules->tagging &&
        !(rules->tagging & (options->tagging ? options->tagging : CORBEL_TAGGED))) {
        corbel_reject(claims, CORBEL_ERR_TAGGING);
    }
    judge_message(rules, claims, (corbel_message_type)kind_for(key)->type, corbel_key_alg(key),
                  options->kid.ptr || param_of(options, CORBEL_HEADER_KID));
    const corbel_value *in_header = param_of(options, CORBEL_HEADER_CWT_CLAIMS);
    if (in_header && in_header->type == CORBEL_TYPE_ENCODED) {
        corbel_bytes cbor = corbel_bytes_of(in_header->content, (size_t)in_header->argument);
        corbel__check_agreement(corbel__open_claims(&reader, cbor, header_rules(rules)), claims);
    }
    return corbel__reader_verdict(&reader, options->error);
}

corbel_status corbel_token_sign(const corbel_key *key, corbel_bytes claims,
                                const corbel_token_rules *rules, const corbel_sign_options *options,
                                corbel_buffer *out)
{
    options = sign_options(options);
    bool overwritten = options->detached && overlap(claims.ptr, claims.len, out->ptr, out->cap);
    corbel_status status = key && !options->source && !overwritten
                               ? check(key, claims, corbel__rules_or_default(rules), options)
                               : CORBEL_ERR_ARGUMENT;
    if (status != CORBEL_OK) {
        out->len = 0;
        return status;
    }
    return sign_single(kind_for(key), key, claims, options, out);
}
