/* Signing in two steps. Each call signs as usual, but with a stand-in for the key whose
 * operations keep the input, stop at the digest, or supply a signature made elsewhere. */
#include "corbel/sign1.h"

#include "compose.h"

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
    memcpy(signature, ((const corbel_bytes *)op->key->context)->ptr, size);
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

corbel_status corbel_sign1_attach(const corbel_key *key, corbel_bytes payload,
                                  corbel_bytes signature, const corbel_sign_options *options,
                                  corbel_buffer *out)
{
    if (key && signature.len != key->signature_size) {
        out->len = 0;
        return wrong_signature(signature);
    }
    corbel_key signer = stand_in(key, &signature);
    return corbel_sign1_sign(&signer, payload, options, out);
}

/* Headers are written on the stack if they are small, else in scratch. */
enum { LOCAL_HEADERS = 256 };

static corbel_status ready_trip(trip *t, const corbel_key *signer, corbel_bytes payload,
                                const corbel_sign_options *options, uint8_t local[LOCAL_HEADERS])
{
    t->parts[PAYLOAD] = payload;
    corbel_status status = ready_to_sign(t, &corbel__sign1, signer, options);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_buffer *room = &t->op.scratch;
    if (room->cap < LOCAL_HEADERS) {
        *room = (corbel_buffer){local, LOCAL_HEADERS, 0};
    }
    header_plan plan = {.options = options, .alg = t->op.alg->id};
    status = corbel__append_headers(room, &plan);
    t->parts[BODY_PROTECTED] = plan.protected_bytes;
    return status == CORBEL_OK && room->len > room->cap ? CORBEL_ERR_SCRATCH : status;
}

corbel_status corbel_sign1_to_be_signed(const corbel_key *key, corbel_bytes payload,
                                        const corbel_sign_options *options, corbel_buffer *out)
{
    trip t;
    uint8_t local[LOCAL_HEADERS];
    corbel_key signer = stand_in(key, out);
    options = sign_options(options);
    out->len = 0;
    corbel_status status = ready_trip(&t, &signer, payload, options, local);
    if (status == CORBEL_OK) {
        signer.ops = &keeping;
        corbel__trip_begin(&t);
        status = t.status;
    }
    if (status == CORBEL_OK && out->len > out->cap) {
        status = CORBEL_ERR_BUFFER;
    }
    return signing_result(&t, status, options->error, out);
}

static corbel_status take_digest(trip *t, const corbel_key *key, corbel_buffer *out)
{
    out->len = t->op.alg->digest_size;
    if (out->len == 0 || !key->ops || !key->ops->digest) {
        return CORBEL_ERR_KEY_USAGE;
    }
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    uint64_t state[CORBEL_TRIP_STATE_SIZE / sizeof(uint64_t)];
    t->op.key = key;
    t->op.state = state;
    corbel__trip_begin(t);
    corbel_status status = t->status == CORBEL_OK ? key->ops->digest(&t->op, out->ptr) : t->status;
    key->ops->end(&t->op);
    t->op.state = NULL;
    return status;
}

corbel_status corbel_sign1_digest(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out)
{
    trip t;
    uint8_t local[LOCAL_HEADERS];
    corbel_key signer = stand_in(key, NULL);
    options = sign_options(options);
    corbel_status status = ready_trip(&t, &signer, payload, options, local);
    if (status == CORBEL_OK) {
        status = take_digest(&t, key, out);
    }
    return signing_result(&t, status, options->error, out);
}
