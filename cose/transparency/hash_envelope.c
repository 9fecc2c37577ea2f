/* Hash envelopes (RFC 9995). One table of header rules serves both making and reading them. */
#include "corbel/hash_envelope.h"

#include "../../src/inner/item.h"
#include "../key/provider.h"
#include "../sign.h"

typedef struct {
    unsigned label;
    unsigned types; /* that it may have, as bits; with none, it may not be there */
    const char *name;
} envelope_rule;

/* RFC 9995, 4. */
static const envelope_rule envelope_rules[] = {
    {CORBEL_HEADER_PAYLOAD_HASH_ALG, TYPE_BIT(UINT) | TYPE_BIT(NINT), "payload hash alg (258)"},
    {CORBEL_HEADER_PREIMAGE_CONTENT_TYPE, TYPE_BIT(UINT) | TYPE_BIT(TEXT),
     "preimage content type (259)"},
    {CORBEL_HEADER_PAYLOAD_LOCATION, TYPE_BIT(TEXT), "payload location (260)"},
    {CORBEL_HEADER_CONTENT_TYPE, 0, "content type (3)"},
};

static corbel_status envelope_fault(corbel_error *error, const char *subject, const char *reason)
{
    if (error) {
        error->subject = subject;
        error->reason = reason;
    }
    return CORBEL_ERR_HASH_ENVELOPE;
}

/* For a parameter that is there. */
static corbel_status apply_envelope_rule(const envelope_rule *rule, bool is_unprotected,
                                         corbel_type type, corbel_error *error)
{
    if (rule->types == 0) {
        return envelope_fault(error, rule->name, "is not allowed; the content's type goes in 259");
    }
    if (is_unprotected) {
        return envelope_fault(error, rule->name, "must not be unprotected");
    }
    if (!(rule->types >> type & 1)) {
        return envelope_fault(error, rule->name, "has the wrong type");
    }
    return CORBEL_OK;
}

static corbel_alg hash_with_head(corbel_head head)
{
    if (head.type != CORBEL_TYPE_NINT || head.argument > INT16_MAX) {
        return CORBEL_ALG_OTHER;
    }
    corbel_alg hash = -1 - (corbel_alg)head.argument;
    return digest_size_of(hash) > 0 ? hash : CORBEL_ALG_OTHER;
}

static corbel_status check_hash_is_known(corbel_alg hash, corbel_error *error)
{
    if (hash == CORBEL_ALG_OTHER) {
        return envelope_fault(error, envelope_rules[0].name, "is not SHA-256, SHA-384 or SHA-512");
    }
    return CORBEL_OK;
}

static corbel_head head_of_param(const corbel_param *param)
{
    corbel_head head = head_of_value(param->value);
    if (param->value.type == CORBEL_TYPE_ENCODED) {
        corbel__head_decode(param->value.content, &head);
    }
    return head;
}

static corbel_status check_envelope_params(const corbel_sign_options *options, corbel_alg *hash)
{
    const corbel_param *named = corbel_params_find(options->params, CORBEL_HEADER_PAYLOAD_HASH_ALG);
    if (!named) {
        return CORBEL_ERR_NOT_HASH_ENVELOPE;
    }
    for (size_t i = 0; i < COUNT_OF(envelope_rules); i++) {
        const corbel_param *param = corbel_params_find(options->params, envelope_rules[i].label);
        if (!param) {
            continue;
        }
        corbel_status status =
            apply_envelope_rule(&envelope_rules[i], param->bucket == CORBEL_UNPROTECTED,
                                head_of_param(param).type, options->error);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    *hash = hash_with_head(head_of_param(named));
    return check_hash_is_known(*hash, options->error);
}

corbel_status corbel_hash_envelope_payload(const corbel_provider *provider,
                                           const corbel_content *content,
                                           const corbel_sign_options *options, corbel_buffer *out)
{
    corbel_alg hash = CORBEL_ALG_NONE;
    out->len = 0;
    corbel_status status = check_envelope_params(sign_options(options), &hash);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel_hash_content(provider, hash, content, out);
}

/* Content may be readable only once, so the message is measured before it is touched. */
corbel_status corbel_hash_envelope_sign(const corbel_key *key, const corbel_provider *provider,
                                        const corbel_content *content,
                                        const corbel_sign_options *options, corbel_buffer *out)
{
    corbel_alg hash = CORBEL_ALG_NONE;
    out->len = 0;
    corbel_status status = check_envelope_params(sign_options(options), &hash);
    if (status != CORBEL_OK) {
        return status;
    }
    if (options->source) {
        return CORBEL_ERR_ARGUMENT;
    }
    uint8_t digest[DIGEST_MAX] = {0};
    corbel_bytes payload = corbel_bytes_of(digest, digest_size_of(hash));
    corbel_buffer measure = {0};
    status = corbel__sign_single(key, payload, options, &measure, kind_for(key));
    if (status != CORBEL_ERR_BUFFER || measure.len > out->cap) {
        out->len = measure.len;
        return status;
    }
    status = corbel_hash_content(provider, hash, content, &(corbel_buffer){digest, payload.len, 0});
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__sign_single(key, payload, options, out, kind_for(key));
}

static corbel_alg hash_named_in(corbel_headers headers)
{
    corbel_item named = corbel_find(headers.protected_map, CORBEL_HEADER_PAYLOAD_HASH_ALG);
    if (!corbel_exists(named)) {
        return CORBEL_ALG_NONE;
    }
    corbel_head head;
    corbel__head_decode(named.at, &head);
    return hash_with_head(head);
}

corbel_alg corbel_hash_envelope_alg(const corbel_unverified *message)
{
    corbel_reader reader;
    return hash_named_in(corbel_read_headers(&reader, message->headers, message->scratch));
}

static corbel_status check_envelope_headers(corbel_headers headers, corbel_error *error)
{
    if (!corbel_exists(corbel_header(headers, CORBEL_HEADER_PAYLOAD_HASH_ALG))) {
        return CORBEL_ERR_NOT_HASH_ENVELOPE;
    }
    for (size_t i = 0; i < COUNT_OF(envelope_rules); i++) {
        const envelope_rule *rule = &envelope_rules[i];
        corbel_item value = corbel_header(headers, rule->label);
        if (!corbel_exists(value)) {
            continue;
        }
        bool is_unprotected = corbel_exists(corbel_find(headers.unprotected_map, rule->label));
        corbel_status status =
            apply_envelope_rule(rule, is_unprotected, corbel_type_of(value), error);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return check_hash_is_known(hash_named_in(headers), error);
}

static corbel_value content_type_in(corbel_item map)
{
    corbel_item type = corbel_find(map, CORBEL_HEADER_PREIMAGE_CONTENT_TYPE);
    corbel_value value = {.type = corbel_type_of(type)};
    if (value.type == CORBEL_TYPE_UINT) {
        value.argument = corbel_get_uint(type);
    } else if (value.type == CORBEL_TYPE_TEXT) {
        corbel_bytes text = corbel_get_text(type);
        value.argument = text.len;
        value.content = text.ptr;
    }
    return value;
}

static corbel_status read_hash_envelope(corbel_headers headers, corbel_bytes payload,
                                        corbel_hash_envelope *out, corbel_error *error)
{
    corbel_status status = check_envelope_headers(headers, error);
    if (status != CORBEL_OK) {
        return status;
    }
    out->hash = hash_named_in(headers);
    out->digest = payload;
    out->content_type = content_type_in(headers.protected_map);
    corbel_item location = corbel_find(headers.protected_map, CORBEL_HEADER_PAYLOAD_LOCATION);
    if (corbel_exists(location)) {
        out->location = corbel_get_text(location);
    }
    if (payload.len != digest_size_of(out->hash)) {
        return envelope_fault(error, "the payload", "does not have the size of the hash's digest");
    }
    return CORBEL_OK;
}

corbel_status corbel_hash_envelope_read(const corbel_verified *message, corbel_scratch scratch,
                                        corbel_hash_envelope *out, corbel_error *error)
{
    memset(out, 0, sizeof *out);
    if (!message->headers.ptr) {
        return CORBEL_ERR_ARGUMENT; /* what a failed call leaves */
    }
    corbel_reader reader;
    corbel_headers headers = corbel_verified_headers(&reader, message, scratch);
    corbel_status status = read_hash_envelope(headers, message->payload, out, error);
    if (reader.status != CORBEL_OK) {
        status = reader.status;
        if (error) {
            *error = reader.error;
        }
    }
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
    }
    return status;
}

corbel_status corbel_hash_envelope_match(const corbel_provider *provider,
                                         const corbel_hash_envelope *hashed,
                                         const corbel_content *content)
{
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash_content(provider, hashed->hash, content, &digest);
    if (status != CORBEL_OK) {
        return status;
    }
    return bytes_equal(corbel_written(digest), hashed->digest) ? CORBEL_OK
                                                               : CORBEL_ERR_CONTENT_DIGEST;
}
