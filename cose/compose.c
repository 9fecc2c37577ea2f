#include "compose.h"

static void append_bstr(corbel_buffer *out, const uint8_t *ptr, size_t len)
{
    corbel__append_head(out, CORBEL_TYPE_BYTES, len);
    corbel__append(out, ptr, len);
}

/* With no list of parameters there is at most one in each bucket, and nothing to sort. */
corbel_status corbel__append_headers(corbel_buffer *out, header_plan *plan)
{
    const corbel_sign_options *options = plan->options;
    if (options->params.append) {
        return options->params.append(out, plan);
    }
    uint8_t bytes[2 + HEAD_MAX];
    corbel_bytes content = options->protected_bytes;
    if (!content.ptr && plan->alg != CORBEL_ALG_NONE) {
        bytes[0] = CORBEL_TYPE_MAP << 5 | 1;
        bytes[1] = CORBEL_HEADER_ALG;
        corbel_buffer map = {bytes, sizeof bytes, 2};
        corbel__append_head(&map, plan->alg < 0,
                            (uint32_t)(plan->alg < 0 ? ~plan->alg : plan->alg));
        content = corbel_bytes_of(bytes, map.len);
    }
    append_bstr(out, content.ptr, content.len);
    note_protected(plan, out, content.len);
    corbel__append_head(out, CORBEL_TYPE_MAP, options->kid.ptr != NULL);
    if (options->kid.ptr) {
        corbel__append_head(out, CORBEL_TYPE_UINT, CORBEL_HEADER_KID);
        append_bstr(out, options->kid.ptr, options->kid.len);
    }
    return CORBEL_OK;
}

corbel_status corbel__append_start(corbel_buffer *out, unsigned type, header_plan *body,
                                   uint64_t payload_len)
{
    const corbel_sign_options *options = body->options;
    if (options->tagging == CORBEL_CWT_TAGGED) {
        corbel__append_head(out, CORBEL_TYPE_TAG, TAG_CWT);
    }
    if (options->tagging != CORBEL_UNTAGGED) {
        corbel__append_head(out, CORBEL_TYPE_TAG, type);
    }
    corbel__append_head(out, CORBEL_TYPE_ARRAY, 4);
    corbel_status status = corbel__append_headers(out, body);
    corbel__append_head(out, options->detached ? CORBEL_TYPE_SIMPLE : CORBEL_TYPE_BYTES,
                        options->detached ? CORBEL_NULL : payload_len);
    return status;
}

corbel_status corbel__compose_body(corbel_buffer *out, unsigned type, header_plan *body,
                                   corbel_bytes *payload, size_t rest)
{
    corbel_buffer start = {0};
    corbel_status status = corbel__append_start(&start, type, body, payload->len);
    if (status != CORBEL_OK) {
        return status;
    }
    size_t len = body->options->detached ? 0 : payload->len;
    out->len = start.len + rest + len;
    if (out->len < len) {
        return CORBEL_ERR_TOO_LARGE;
    }
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    if (len > 0) {
        payload->ptr = memmove(out->ptr + start.len, payload->ptr, len);
    }
    out->len = 0;
    corbel__append_start(out, type, body, len);
    out->len += len;
    return CORBEL_OK;
}

corbel_status corbel__sign_single(const corbel_key *key, const corbel_bytes *payload,
                                  const corbel_sign_options *options, corbel_buffer *out,
                                  const message_kind *kind)
{
    trip t;
    corbel_sign_options o = sign_options(options);
    header_plan body;
    body.options = &o;
    t.parts[PAYLOAD] = *payload;
    corbel_status status = ready_to_sign(&t, kind, key, &o);
    if (status == CORBEL_OK) {
        body.alg = t.op.alg->id;
        status =
            corbel__compose_body(out, kind->type, &body, &t.parts[PAYLOAD], signature_room(&t));
    }
    if (status == CORBEL_OK) {
        t.parts[BODY_PROTECTED] = body.protected_bytes;
        append_signature(out, &t);
        status = kind->run(&t);
    }
    return signing_result(&t, status, o.error, out);
}
