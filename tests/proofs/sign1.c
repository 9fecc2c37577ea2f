/* corbel_sign1_verify, for any bytes, any key and any provider. It reads only the message, the
 * caller's own objects and what it has joined; and the payload that it hands out is the one that
 * the provider said yes to, with this message's protected header and signature.
 *
 * There are three inputs here, since a chunked protected header is read where it was joined: in the
 * scratch, or in the join room on the stack. The specification speaks of bytes that do not change,
 * so whatever may write to either is checked to begin after all that has been joined there. */
#define SEVERAL_INPUTS
#include "contracts/cose.h"

#include "../../cose/alg.c"
#include "../../cose/envelope.c"
#include "../../cose/header_check.c"
#include "../../cose/sig_structure.c"
#include "../../cose/verify.c"
#include "../../src/head.c"

static corbel_bytes the_message;
static corbel_buffer the_scratch; /* its len counts what has been joined, and so does the room's */
static corbel_buffer the_room;

static void turn_to(const uint8_t *p)
{
    if (SAME_OBJECT(p, the_scratch.ptr)) {
        input = the_scratch.ptr;
        input_size = the_scratch.cap;
    } else if (SAME_OBJECT(p, the_room.ptr)) {
        input = the_room.ptr;
        input_size = the_room.cap;
    } else {
        input = the_message.ptr;
        input_size = the_message.len;
    }
}

static corbel_buffer *memory_of(const corbel_buffer *buffer)
{
    if (buffer->ptr == the_scratch.ptr) {
        return &the_scratch;
    }
    PROVE(IMPLIES(the_room.ptr, the_room.ptr == buffer->ptr) && OFFSET(buffer->ptr) == 0 &&
              __CPROVER_OBJECT_SIZE(buffer->ptr) == JOIN_ROOM_SIZE &&
              !SAME_OBJECT(buffer->ptr, the_message.ptr),
          "there is one join room");
    the_room.ptr = buffer->ptr;
    the_room.cap = JOIN_ROOM_SIZE;
    return &the_room;
}

static void check_may_write(const corbel_buffer *buffer)
{
    PROVE(buffer->len >= memory_of(buffer)->len, "what has been joined is not written over");
}

/* The message's elements, and the content of those that have been read as strings. */
static const uint8_t *elements[5];
static corbel_bytes contents[4];
static bool is_read[4];

corbel_status contract_find_elements(envelope *e, const uint8_t *items[5])
{
    PROVE(same_bytes(*e->message, the_message) && is_buffer(&e->sig.op.scratch) &&
              __CPROVER_r_ok(e->options, sizeof *e->options),
          "the envelope is of the message");
    check_may_write(&e->sig.op.scratch);
    turn_to(the_message.ptr);
    e->type = nondet_byte();
    e->tagging = nondet_byte();
    e->fault = any_place();
    any_elements(items);
    corbel_status status = (corbel_status)nondet_int();
    ASSUME(status != CORBEL_OK || are_elements(items));
    for (size_t i = 0; i < 5; i++) {
        elements[i] = items[i];
    }
    return status;
}

corbel_status watch_scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch)
{
    check_may_write(scratch);
    return contract_corbel__scan(at, end, scratch);
}

bool watch_join(const uint8_t *at, corbel_buffer *scratch, corbel_bytes *content)
{
    check_may_write(scratch);
    size_t old_len = scratch->len;
    bool fits = contract_corbel__join(at, scratch, content);
    if (fits && scratch->len > old_len) {
        memory_of(scratch)->len = scratch->len;
    }
    for (size_t i = 0; i < 4; i++) {
        if (fits && at == elements[i]) {
            contents[i] = *content;
            is_read[i] = true;
        }
    }
    return fits;
}

static sig_structure approved;
static bool has_said_yes;

corbel_status contract_run_signature(sig_structure *s)
{
    PROVE(run_requires(s), "the provider is given only bytes that exist");
    PROVE(s->op.alg->key_type == s->op.key->type && s->signature.len == s->op.key->signature_size,
          "the algorithm and the signature's length fit the key");
    check_may_write(&s->op.scratch);
    approved = *s;
    s->op.scratch.len = nondet_size();
    s->status = (corbel_status)nondet_int();
    has_said_yes = s->status == CORBEL_OK;
    return s->status;
}

static corbel_status unused_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    PROVE(false, "the provider is called only to run the Sig_structure");
    return CORBEL_OK;
}

static bool is_zero(const corbel_verified *v)
{
    return !v->payload.ptr && !v->payload.len && !v->headers.ptr && !v->headers.len &&
           !v->signer_headers.ptr && !v->signer_headers.len && !v->key && !v->alg && !v->signers &&
           !v->type && !v->tagging;
}

static bool is_content_of(size_t element, corbel_bytes bytes)
{
    return is_read[element] && same_bytes(contents[element], bytes);
}

void prove_sign1_verify(void)
{
    any_input();
    the_message = corbel_bytes_of(input, input_size);
    the_scratch = any_buffer();
    the_scratch.len = 0;
    corbel_key_ops ops = {.verify = any_bool() ? unused_verify : NULL};
    corbel_key key;
    key.ops = any_bool() ? &ops : NULL;
    corbel_error error;
    corbel_verify_options options;
    options.aad = any_bytes();
    options.payload = any_bytes();
    options.source = NULL;
    options.profiles.apply = NULL;
    options.scratch = corbel_scratch_of(the_scratch.ptr, the_scratch.cap);
    options.error = any_bool() ? &error : NULL;
    corbel_verified out;
    corbel_status status =
        corbel_sign1_verify(any_bool() ? &key : NULL, the_message, &options, &out);

    if (status != CORBEL_OK) {
        PROVE(is_zero(&out), "after a failure the result is all zeros");
        return;
    }
    PROVE(has_said_yes && approved.op.key == &key && same_bytes(out.payload, approved.payload),
          "the payload is the one that the provider said yes to");
    bool is_detached = *elements[2] == 0xf6;
    PROVE(is_content_of(0, approved.body_protected) && is_content_of(3, approved.signature) &&
              same_bytes(approved.external_aad, options.aad) &&
              (is_detached ? same_bytes(out.payload, options.payload)
                           : is_content_of(2, out.payload)),
          "what the provider saw is the message's");
    PROVE(is_readable(out.payload) && !(the_room.ptr && SAME_OBJECT(out.payload.ptr, the_room.ptr)),
          "the payload outlives the call");
    PROVE(out.key == &key && out.alg == approved.op.alg->id && out.headers.ptr == elements[0] &&
              out.headers.len == OFFSET(elements[2]) - OFFSET(elements[0]),
          "the result names the key, the algorithm and the headers");
    POSSIBLE(the_room.len > 0 && the_scratch.len > 0, "a chunked payload and a chunked header");
    POSSIBLE(is_detached, "a detached payload");
}
