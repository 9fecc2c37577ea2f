/* Signing in two steps. Each call signs as usual, but with a stand-in for the key whose
 * operations keep the input, stop at the digest, or supply a signature made elsewhere. */
#include "two_step.h"

#include "../src/inner/bytes.h"
#include "sign.h"

static corbel_status do_nothing(corbel_operation *op)
{
    (void)op;
    return CORBEL_OK;
}

static void end_nothing(corbel_operation *op)
{
    (void)op;
}

static corbel_status ignore_piece(corbel_operation *op, const uint8_t *piece, size_t size)
{
    (void)piece;
    (void)size;
    return do_nothing(op);
}

static corbel_status keep_piece(corbel_operation *op, const uint8_t *piece, size_t size)
{
    corbel__append(op->key->context, piece, size);
    return CORBEL_OK;
}

static corbel_status supply_signature(corbel_operation *op, uint8_t *signature, size_t size)
{
    memmove(signature, ((const corbel_bytes *)op->key->context)->ptr, size);
    return CORBEL_OK;
}

static const corbel_key_ops attaching = {
    .begin = do_nothing, .update = ignore_piece, .sign = supply_signature, .end = end_nothing};
static const corbel_key_ops keeping = {.begin = do_nothing, .update = keep_piece};

static corbel_key stand_in(const corbel_key *key, void *context)
{
    corbel_key copy = key ? *key : (corbel_key){0};
    copy.ops = key ? &attaching : NULL;
    copy.context = context;
    copy.limits &= CORBEL_KEY_PSS_ONLY;
    return copy;
}

static bool lies_in_output(corbel_bytes input, const corbel_buffer *out)
{
    return overlap(input.ptr, input.len, out->ptr, out->cap);
}

/* Whether an input that is to end an output of that size lies where the rest is written first. */
static bool is_in_the_way(corbel_bytes last, const corbel_buffer *out, size_t size)
{
    return size > last.len && overlap(last.ptr, last.len, out->ptr, size - last.len);
}

corbel_status corbel_sign1_attach(const corbel_key *key, corbel_bytes payload,
                                  corbel_bytes signature, const corbel_sign_options *options,
                                  corbel_buffer *out)
{
    if (key && signature.len != key->signature_size) {
        out->len = 0;
        return wrong_signature(signature);
    }
    corbel_key signer = stand_in(key, &signature);
    if (lies_in_output(signature, out)) {
        corbel_buffer measured = {0};
        corbel_sign1_sign(&signer, payload, options, &measured);
        if (is_in_the_way(signature, out, measured.len)) {
            out->len = 0;
            return CORBEL_ERR_ARGUMENT;
        }
    }
    return corbel_sign1_sign(&signer, payload, options, out);
}

/* Headers are written on the stack if they are small, else in scratch. */
enum { LOCAL_HEADERS = 256 };

static corbel_status prepare(sig_structure *s, const corbel_key *signer,
                             const corbel_sign_options *options, uint8_t local[LOCAL_HEADERS])
{
    corbel_status status = corbel__prepare_to_sign(s, &corbel__sign1, signer, options);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_buffer *room = &s->op.scratch;
    if (room->cap < LOCAL_HEADERS) {
        *room = (corbel_buffer){local, LOCAL_HEADERS, 0};
    }
    header_plan plan = {.options = options, .alg = s->op.alg->id};
    status = corbel__append_headers(room, &plan);
    if (status != CORBEL_OK) {
        return status;
    }
    s->body_protected = plan.protected_bytes;
    return room->len > room->cap ? CORBEL_ERR_SCRATCH : CORBEL_OK;
}

static corbel_status write_sig_structure(const corbel_key *key, corbel_bytes payload,
                                         const corbel_sign_options *options, corbel_buffer *out)
{
    sig_structure s = {.payload = payload};
    uint8_t local[LOCAL_HEADERS];
    corbel_key signer = stand_in(key, out);
    options = sign_options(options);
    out->len = 0;
    corbel_status status = prepare(&s, &signer, options, local);
    if (status == CORBEL_OK) {
        signer.ops = &keeping;
        corbel__sig_begin(&s);
        status = s.status;
    }
    if (status == CORBEL_OK && out->len > out->cap) {
        status = CORBEL_ERR_BUFFER;
    }
    return corbel__signing_result(&s, status, payload.ptr, options->error, out);
}

corbel_status corbel_sign1_to_be_signed(const corbel_key *key, corbel_bytes payload,
                                        const corbel_sign_options *options, corbel_buffer *out)
{
    if (lies_in_output(payload, out)) {
        corbel_buffer measured = {0};
        write_sig_structure(key, payload, options, &measured);
        if (is_in_the_way(payload, out, measured.len)) {
            out->len = 0;
            return CORBEL_ERR_ARGUMENT;
        }
    }
    return write_sig_structure(key, payload, options, out);
}

static corbel_status take_digest(sig_structure *s, const corbel_key *key, corbel_buffer *out)
{
    out->len = s->op.alg->digest_size;
    if (out->len == 0 || !key->ops || !key->ops->digest) {
        return CORBEL_ERR_KEY_USAGE;
    }
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    uint64_t state[SIGNATURE_STATE_SIZE / sizeof(uint64_t)];
    s->op.key = key;
    s->op.state = state;
    corbel__sig_begin(s);
    if (s->status == CORBEL_OK) {
        s->status = key->ops->digest(&s->op, out->ptr);
    }
    key->ops->end(&s->op);
    s->op.state = NULL;
    return s->status;
}

corbel_status corbel_sign1_digest(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out)
{
    sig_structure s = {.payload = payload};
    uint8_t local[LOCAL_HEADERS];
    corbel_key signer = stand_in(key, NULL);
    options = sign_options(options);
    corbel_status status = prepare(&s, &signer, options, local);
    if (status == CORBEL_OK) {
        status = take_digest(&s, key, out);
    }
    return corbel__signing_result(&s, status, payload.ptr, options->error, out);
}

corbel_status corbel__verify_unattached(const corbel_key *key, corbel_bytes payload,
                                        corbel_bytes signature, const corbel_sign_options *options)
{
    if (!key->ops || !key->ops->verify) {
        return CORBEL_ERR_KEY_USAGE;
    }
    sig_structure s = {.payload = payload};
    uint8_t local[LOCAL_HEADERS];
    corbel_key signer = stand_in(key, NULL);
    options = sign_options(options);
    corbel_status status = prepare(&s, &signer, options, local);
    if (status == CORBEL_OK) {
        s.op.key = key;
        s.op.signing = false;
        s.signature = signature;
        status = s.kind->run(&s);
    }
    return corbel__signing_result(&s, status, NULL, options->error, &(corbel_buffer){0});
}
