/* Writing a message: what the one-shot, two-step, streamed and many-signer calls share. */
#ifndef CORBEL_COSE_COMPOSE_H
#define CORBEL_COSE_COMPOSE_H

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"
#include "trip.h"

/* The headers of one layer: those in options, and alg unless it is CORBEL_ALG_NONE. */
typedef struct corbel_header_plan {
    const corbel_sign_options *options;
    corbel_alg alg;
    corbel_bytes protected_bytes; /* set by appending them: where they went */
} header_plan;

/* Notes that the last len bytes appended are the protected ones. */
static inline void note_protected(header_plan *plan, const corbel_buffer *out, size_t len)
{
    plan->protected_bytes.ptr = out->len <= out->cap ? out->ptr + (out->len - len) : NULL;
    plan->protected_bytes.len = len;
}

/* Appends both buckets. A buffer that is too small, as ever, counts. */
corbel_status corbel__append_headers(corbel_buffer *out, header_plan *plan);
/* Appends all that comes before the payload's bytes, but for the head of an attached one. */
corbel_status corbel__append_start(corbel_buffer *out, unsigned type, header_plan *body);

/* Measures a message whose end takes `rest` bytes and, if it fits, writes it as far as that. The
 * payload is first moved to its place, and *payload follows it there. */
corbel_status corbel__compose_body(corbel_buffer *out, unsigned type, header_plan *body,
                                   corbel_bytes *payload, size_t rest);

static inline const corbel_sign_options *sign_options(const corbel_sign_options *options)
{
    return options ? options : &corbel__default_options.sign;
}

/* Readies a trip, all but its payload, to sign with the key's own algorithm. */
static inline corbel_status ready_to_sign(trip *t, const message_kind *kind, const corbel_key *key,
                                          const corbel_sign_options *options)
{
    t->op.key = key;
    t->op.scratch = scratch_buffer(options->scratch);
    t->op.signing = true;
    t->kind = kind;
    t->parts[EXTERNAL_AAD] = options->aad;
    t->source = options->source;
    if (!key || !key->ops || (t->source && !options->detached)) {
        return CORBEL_ERR_ARGUMENT;
    }
    return corbel__trip_choose(t, corbel_key_alg(key));
}

/* The size of the trip's signature with its head. */
static inline size_t signature_room(const trip *t)
{
    size_t size = t->signature_size;
    return size + 1 + (size >= CORBEL_WIDTH_1) + (size > UINT8_MAX);
}

/* Appends that head, and leaves the room after it for the trip to sign into. */
static inline void append_signature(corbel_buffer *out, trip *t)
{
    append_head(out, CORBEL_TYPE_BYTES, t->signature_size);
    t->signature.ptr = out->ptr + out->len;
    out->len += t->signature_size;
}

/* What every signing call returns through: it leaves no length after a failure. */
static inline corbel_status signing_result(const trip *t, corbel_status status, corbel_error *error,
                                           corbel_buffer *out)
{
    if (status != CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        out->len = 0;
        if (error) {
            error->needed = t->op.scratch.len;
        }
    }
    return status;
}

/* After a failure, a payload that lay in out's memory goes back there, for the caller's next try.
 */
static inline void restore_payload(const trip *t, corbel_bytes given, const corbel_buffer *out)
{
    if ((uintptr_t)given.ptr - (uintptr_t)out->ptr < out->cap) {
        memmove((uint8_t *)given.ptr, t->parts[PAYLOAD].ptr, given.len);
    }
}

/* Writes a Sign1 or a Mac0. */
static inline corbel_status sign_single(const message_kind *kind, const corbel_key *key,
                                        corbel_bytes payload, const corbel_sign_options *options,
                                        corbel_buffer *out)
{
    trip t;
    header_plan body;
    body.options = options = sign_options(options);
    t.parts[PAYLOAD] = payload;
    corbel_status status = ready_to_sign(&t, kind, key, options);
    if (status == CORBEL_OK) {
        body.alg = t.op.alg->id;
        status =
            corbel__compose_body(out, kind->type, &body, &t.parts[PAYLOAD], signature_room(&t));
    }
    if (status == CORBEL_OK) {
        t.parts[BODY_PROTECTED] = body.protected_bytes;
        append_signature(out, &t);
        if ((status = kind->run(&t)) != CORBEL_OK) {
            restore_payload(&t, payload, out);
        }
    }
    return signing_result(&t, status, options->error, out);
}

#endif
