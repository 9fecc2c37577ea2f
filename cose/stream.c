#include "corbel/stream.h"

#include "compose.h"
#include "envelope.h"

#ifdef __GNUC__
#define OVERLAY __attribute__((may_alias))
#else
#define OVERLAY
#endif

/* What a corbel_stream's memory holds. Signing uses only the envelope's trip. */
typedef struct OVERLAY {
    envelope e;
    corbel_bytes message;
    corbel_source length;
    uint64_t left;
    corbel_verify_options options; /* signing uses only the error */
    bool open;
    uint8_t spare[SPARE_SIZE];
    uint64_t state[TRIP_MAC_STATE_SIZE / sizeof(uint64_t)];
} stream_state;

_Static_assert(sizeof(stream_state) <= sizeof(corbel_stream), "corbel_stream is too small");

static stream_state *state_of(corbel_stream *stream)
{
    return (stream_state *)(void *)stream->memory;
}

static corbel_status end_trip(stream_state *s)
{
    s->open = false;
    return trip_end(&s->e.trip);
}

static void feed_length(trip *t)
{
    corbel__trip_feed_head(t, t->source->len);
}

static corbel_status start_trip(stream_state *s, uint64_t payload_len)
{
    s->length = (corbel_source){.len = payload_len, .feed = feed_length};
    s->left = payload_len;
    s->open = true;
    s->e.trip.source = &s->length;
    s->e.trip.op.state = s->state;
    corbel__trip_begin(&s->e.trip);
    return s->e.trip.status == CORBEL_OK ? CORBEL_OK : end_trip(s);
}

static corbel_status sign_begin(stream_state *s, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    trip *t = &s->e.trip;
    t->parts[PAYLOAD] = corbel_bytes_of(NULL, 0);
    corbel_status status = ready_to_sign(t, kind_for(key), key, options);
    if (status != CORBEL_OK || options->source) {
        return status != CORBEL_OK ? status : CORBEL_ERR_ARGUMENT;
    }
    header_plan body = {.options = options, .alg = t->op.alg->id};
    out->len = 0;
    status = corbel__append_start(out, t->kind->type, &body);
    if (!options->detached) {
        append_head(out, CORBEL_TYPE_BYTES, payload_len);
    }
    if (status != CORBEL_OK || out->len > out->cap) {
        return status != CORBEL_OK ? status : CORBEL_ERR_BUFFER;
    }
    t->parts[BODY_PROTECTED] = body.protected_bytes;
    return start_trip(s, payload_len);
}

corbel_status corbel_sign_begin(corbel_stream *stream, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    stream_state *s = state_of(stream);
    options = sign_options(options);
    s->open = false;
    s->options.error = options->error;
    corbel_status status = sign_begin(s, key, payload_len, options, out);
    return signing_result(&s->e.trip, status, s->options.error, out);
}

corbel_status corbel_verify_begin(corbel_stream *stream, const corbel_key *key,
                                  corbel_bytes message, uint64_t payload_len,
                                  const corbel_verify_options *options)
{
    stream_state *s = state_of(stream);
    s->open = false;
    s->options = options ? *options : (corbel_verify_options){0};
    s->message = message;
    corbel_status status = corbel__open_envelope(&s->e, &s->message, &s->options, s->spare);
    if (status == CORBEL_OK && !s->e.detached) {
        status = CORBEL_ERR_ATTACHED;
    } else if (s->options.payload.ptr || s->options.source) {
        status = CORBEL_ERR_ARGUMENT;
    }
    if (status == CORBEL_OK &&
        (status = corbel__admit_single(&s->e, kind_for(key), key)) == CORBEL_OK) {
        status = start_trip(s, payload_len);
    }
    return corbel__envelope_error(&s->e, status);
}

corbel_status corbel_stream_update(corbel_stream *stream, corbel_bytes chunk)
{
    stream_state *s = state_of(stream);
    trip *t = &s->e.trip;
    if (!s->open) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (t->status == CORBEL_OK && chunk.len > s->left) {
        t->status = CORBEL_ERR_PAYLOAD_LENGTH;
    }
    s->left -= chunk.len;
    corbel__trip_feed(t, chunk.ptr, chunk.len);
    return t->status;
}

/* Whether the stream is open for that purpose; if so, it fails should any payload be missing. */
static bool may_finish(corbel_stream *stream, bool signing)
{
    stream_state *s = state_of(stream);
    if (!s->open || s->e.trip.op.signing != signing) {
        corbel_stream_abort(stream);
        return false;
    }
    if (s->e.trip.status == CORBEL_OK && s->left > 0) {
        s->e.trip.status = CORBEL_ERR_PAYLOAD_LENGTH;
    }
    return true;
}

corbel_status corbel_sign_finish(corbel_stream *stream, corbel_buffer *out)
{
    stream_state *s = state_of(stream);
    trip *t = &s->e.trip;
    out->len = 0;
    if (!may_finish(stream, true)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (t->status == CORBEL_OK) {
        if (signature_room(t) > out->cap) {
            out->len = signature_room(t);
            return CORBEL_ERR_BUFFER;
        }
        append_signature(out, t);
    }
    return signing_result(t, end_trip(s), s->options.error, out);
}

corbel_status corbel_verify_finish(corbel_stream *stream, corbel_verified *out)
{
    stream_state *s = state_of(stream);
    memset(out, 0, sizeof *out);
    if (!may_finish(stream, false)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = end_trip(s);
    if (status == CORBEL_OK) {
        corbel__envelope_result(&s->e, out);
    }
    return corbel__envelope_error(&s->e, status);
}

void corbel_stream_abort(corbel_stream *stream)
{
    stream_state *s = state_of(stream);
    if (s->open) {
        s->e.trip.status = CORBEL_ERR_ARGUMENT;
        end_trip(s);
    }
}
