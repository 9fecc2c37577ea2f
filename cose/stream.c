/* Signing and verifying a payload that comes in chunks: the usual Sig_structure, kept open between
 * calls. Its source feeds only the payload's head, and the chunks then follow. */
#include "corbel/stream.h"

#include "../src/inner/encode.h"
#include "sign.h"
#include "verify.h"

#ifdef __GNUC__
#define MAY_ALIAS __attribute__((may_alias))
#else
#define MAY_ALIAS
#endif

/* What a corbel_stream's memory holds. Signing uses only e.sig of the envelope. */
typedef struct MAY_ALIAS {
    envelope e;
    corbel_bytes message;
    corbel_source length;
    uint64_t left;
    corbel_verify_options options; /* signing uses only the error */
    bool open;
    uint8_t join_room[JOIN_ROOM_SIZE];
    uint64_t state[MAC_STATE_SIZE / sizeof(uint64_t)];
} stream_state;

_Static_assert(sizeof(stream_state) <= sizeof(corbel_stream), "corbel_stream is too small");

static stream_state *state_of(corbel_stream *stream)
{
    return (stream_state *)(void *)stream->memory;
}

static corbel_status close_stream(stream_state *s)
{
    s->open = false;
    return corbel__sig_finish(&s->e.sig);
}

static void feed_length(sig_structure *sig)
{
    corbel__sig_feed_head(sig, sig->source->len);
}

static corbel_status open_stream(stream_state *s, uint64_t payload_len)
{
    s->length = (corbel_source){.len = payload_len, .feed = feed_length};
    s->left = payload_len;
    s->open = true;
    s->e.sig.source = &s->length;
    s->e.sig.op.state = s->state;
    corbel__sig_begin(&s->e.sig);
    return s->e.sig.status == CORBEL_OK ? CORBEL_OK : close_stream(s);
}

static corbel_status sign_begin(stream_state *s, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    sig_structure *sig = &s->e.sig;
    sig->payload = corbel_bytes_of(NULL, 0);
    corbel_status status = corbel__prepare_to_sign(sig, kind_for(key), key, options);
    if (status != CORBEL_OK) {
        return status;
    }
    if (options->source) {
        return CORBEL_ERR_ARGUMENT;
    }
    header_plan body = {.options = options, .alg = sig->op.alg->id};
    out->len = 0;
    status = corbel__append_start(out, sig->kind->type, &body, payload_len);
    if (status != CORBEL_OK) {
        return status;
    }
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    sig->body_protected = body.protected_bytes;
    return open_stream(s, payload_len);
}

corbel_status corbel_sign_begin(corbel_stream *stream, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    stream_state *s = state_of(stream);
    options = sign_options(options);
    s->open = false;
    s->options.error = options->error;
    corbel_status status = sign_begin(s, key, payload_len, options, out);
    return corbel__signing_result(&s->e.sig, status, NULL, options->error, out);
}

static corbel_status verify_begin(stream_state *s, const corbel_key *key, uint64_t payload_len)
{
    corbel_status status = corbel__open_envelope(&s->e, &s->message, &s->options, s->join_room);
    if (status == CORBEL_OK && !s->e.detached) {
        return CORBEL_ERR_ATTACHED;
    }
    if (s->options.payload.ptr || s->options.source) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__prepare_single(&s->e, kind_for(key), key);
    if (status != CORBEL_OK) {
        return status;
    }
    return open_stream(s, payload_len);
}

corbel_status corbel_verify_begin(corbel_stream *stream, const corbel_key *key,
                                  corbel_bytes message, uint64_t payload_len,
                                  const corbel_verify_options *options)
{
    stream_state *s = state_of(stream);
    s->open = false;
    s->options = options ? *options : corbel__default_options.verify;
    s->message = message;
    return corbel__envelope_error(&s->e, verify_begin(s, key, payload_len));
}

corbel_status corbel_stream_update(corbel_stream *stream, corbel_bytes chunk)
{
    stream_state *s = state_of(stream);
    sig_structure *sig = &s->e.sig;
    if (!s->open) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (sig->status == CORBEL_OK && chunk.len > s->left) {
        sig->status = CORBEL_ERR_PAYLOAD_LENGTH;
    }
    s->left -= chunk.len;
    corbel__sig_feed(sig, chunk.ptr, chunk.len);
    return sig->status;
}

/* Whether the stream is open for that purpose. If so, it fails should any payload be missing. */
static bool may_finish(corbel_stream *stream, bool signing)
{
    stream_state *s = state_of(stream);
    if (!s->open || s->e.sig.op.signing != signing) {
        corbel_stream_abort(stream);
        return false;
    }
    if (s->e.sig.status == CORBEL_OK && s->left > 0) {
        s->e.sig.status = CORBEL_ERR_PAYLOAD_LENGTH;
    }
    return true;
}

corbel_status corbel_sign_finish(corbel_stream *stream, corbel_buffer *out)
{
    stream_state *s = state_of(stream);
    sig_structure *sig = &s->e.sig;
    out->len = 0;
    if (!may_finish(stream, true)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (sig->status == CORBEL_OK) {
        if (string_size(sig->signature.len) > out->cap) {
            out->len = string_size(sig->signature.len);
            return CORBEL_ERR_BUFFER;
        }
        corbel__reserve_signature(out, sig);
    }
    return corbel__signing_result(sig, close_stream(s), NULL, s->options.error, out);
}

corbel_status corbel_verify_finish(corbel_stream *stream, corbel_verified *out)
{
    stream_state *s = state_of(stream);
    memset(out, 0, sizeof *out);
    if (!may_finish(stream, false)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = close_stream(s);
    if (status == CORBEL_OK) {
        corbel__hand_out(&s->e, out);
    }
    return corbel__envelope_error(&s->e, status);
}

void corbel_stream_abort(corbel_stream *stream)
{
    stream_state *s = state_of(stream);
    if (s->open) {
        s->e.sig.status = CORBEL_ERR_ARGUMENT; /* so that nothing is signed */
        close_stream(s);
    }
}
