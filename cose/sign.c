/* Writing and signing a message.
 *
 * A message is first only measured, so that nothing is touched unless all of it fits. Then the
 * payload is moved to its place, before anything else is written, which is why it may lie anywhere
 * in the output buffer. The signature is made last, straight into the room left for it. */
#include "sign.h"

#include "corbel/mac0.h"
#include "corbel/sign1.h"

#include "../src/inner/bytes.h"
#include "../src/inner/encode.h"

corbel_status corbel__prepare_to_sign(sig_structure *s, const message_kind *kind,
                                      const corbel_key *key, const corbel_sign_options *options)
{
    s->op.key = key;
    s->op.scratch = scratch_buffer(options->scratch);
    s->op.signing = true;
    s->kind = kind;
    s->external_aad = options->aad;
    s->source = options->source;
    if (!key || !key->ops || (s->source && !options->detached)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = corbel__use_alg(s, corbel_key_alg(key));
    if (status == CORBEL_OK) {
        s->signature.len = signature_size_of(key, s->op.alg);
    }
    return status;
}

corbel_status corbel__append_start(corbel_buffer *out, unsigned type, header_plan *body,
                                   uint64_t payload_len)
{
    const corbel_sign_options *options = body->options;
    if (options->self_described) {
        append_head(out, CORBEL_TYPE_TAG, TAG_SELF_DESCRIBED);
    }
    if (options->tagging == CORBEL_CWT_TAGGED) {
        append_head(out, CORBEL_TYPE_TAG, TAG_CWT);
    }
    if (options->tagging != CORBEL_UNTAGGED) {
        append_head(out, CORBEL_TYPE_TAG, type);
    }
    append_head(out, CORBEL_TYPE_ARRAY, 4);
    corbel_status status = corbel__append_headers(out, body);
    if (options->detached) {
        append_head(out, CORBEL_TYPE_SIMPLE, CORBEL_NULL);
    } else {
        append_head(out, CORBEL_TYPE_BYTES, payload_len);
    }
    return status;
}

corbel_status corbel__write_body(corbel_buffer *out, sig_structure *s, header_plan *body,
                                 size_t last_size)
{
    size_t attached_len = body->options->detached ? 0 : s->payload.len;
    corbel_buffer start = {0};
    corbel_status status = corbel__append_start(&start, s->kind->type, body, attached_len);
    if (status != CORBEL_OK) {
        return status;
    }
    out->len = start.len + last_size + attached_len;
    if (out->len < attached_len) {
        return CORBEL_ERR_TOO_LARGE;
    }
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }

    if (attached_len > 0) {
        s->payload.ptr = memmove(out->ptr + start.len, s->payload.ptr, attached_len);
    }
    out->len = 0;
    status = corbel__append_start(out, s->kind->type, body, attached_len);
    out->len += attached_len;
    s->body_protected = body->protected_bytes;
    return status;
}

void corbel__reserve_signature(corbel_buffer *out, sig_structure *s)
{
    append_head(out, CORBEL_TYPE_BYTES, s->signature.len);
    s->signature.ptr = out->ptr + out->len;
    out->len += s->signature.len;
}

corbel_status corbel__signing_result(const sig_structure *s, corbel_status status,
                                     const uint8_t *given_payload, corbel_error *error,
                                     corbel_buffer *out)
{
    if (status == CORBEL_OK || status == CORBEL_ERR_BUFFER) {
        return status;
    }
    if (given_payload && lies_in(given_payload, out->ptr, out->cap)) {
        memmove((uint8_t *)given_payload, s->payload.ptr, s->payload.len);
    }
    out->len = 0;
    if (error) {
        error->needed = s->op.scratch.len;
    }
    return status;
}

static corbel_status write_and_sign(sig_structure *s, const corbel_sign_options *options,
                                    corbel_buffer *out)
{
    header_plan body = {.options = options, .alg = s->op.alg->id};
    corbel_status status = corbel__write_body(out, s, &body, string_size(s->signature.len));
    if (status != CORBEL_OK) {
        return status;
    }
    corbel__reserve_signature(out, s);
    return s->kind->run(s);
}

corbel_status corbel__sign_single(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out,
                                  const message_kind *kind)
{
    sig_structure s;
    s.payload = payload;
    options = sign_options(options);
    corbel_status status = corbel__prepare_to_sign(&s, kind, key, options);
    if (status == CORBEL_OK) {
        status = write_and_sign(&s, options, out);
    }
    return corbel__signing_result(&s, status, payload.ptr, options->error, out);
}

corbel_status corbel_sign1_sign(const corbel_key *key, corbel_bytes payload,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    return corbel__sign_single(key, payload, options, out, &corbel__sign1);
}

corbel_status corbel_mac0_sign(const corbel_key *key, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out)
{
    return corbel__sign_single(key, payload, options, out, &corbel__mac0);
}
