#include "compose.h"

static void append_bstr(corbel_buffer *out, const uint8_t *ptr, size_t len)
{
    append_head(out, CORBEL_TYPE_BYTES, len);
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
        append_head(&map, plan->alg < 0, (uint32_t)(plan->alg < 0 ? ~plan->alg : plan->alg));
        content = corbel_bytes_of(bytes, map.len);
    }
    append_bstr(out, content.ptr, content.len);
    note_protected(plan, out, content.len);
    append_head(out, CORBEL_TYPE_MAP, options->kid.ptr != NULL);
    if (options->kid.ptr) {
        append_head(out, CORBEL_TYPE_UINT, CORBEL_HEADER_KID);
        append_bstr(out, options->kid.ptr, options->kid.len);
    }
    return CORBEL_OK;
}

corbel_status corbel__append_start(corbel_buffer *out, unsigned type, header_plan *body)
{
    if (body->options->tagging == CORBEL_CWT_TAGGED) {
        append_head(out, CORBEL_TYPE_TAG, TAG_CWT);
    }
    if (body->options->tagging != CORBEL_UNTAGGED) {
        append_head(out, CORBEL_TYPE_TAG, type);
    }
    append_head(out, CORBEL_TYPE_ARRAY, 4);
    corbel_status status = corbel__append_headers(out, body);
    if (body->options->detached) {
        append_head(out, CORBEL_TYPE_SIMPLE, CORBEL_NULL);
    }
    return status;
}

/* The first round only measures, and the second writes. */
corbel_status corbel__compose_body(corbel_buffer *out, unsigned type, header_plan *body,
                                   corbel_bytes *payload, size_t rest)
{
    corbel_buffer counter = {0};
    for (corbel_buffer *to = &counter;; to = out) {
        corbel_status status = corbel__append_start(to, type, body);
        size_t len = 0;
        if (!body->options->detached) {
            len = payload->len;
            append_head(to, CORBEL_TYPE_BYTES, len);
        }
        if (status != CORBEL_OK || to == out) {
            out->len += len;
            return status;
        }
        out->len = counter.len + rest + len;
        if (out->len < len) {
            return CORBEL_ERR_TOO_LARGE;
        }
        if (out->len > out->cap) {
            return CORBEL_ERR_BUFFER;
        }
        if (len > 0) {
            payload->ptr = memmove(out->ptr + counter.len, payload->ptr, len);
        }
        out->len = 0;
    }
}
