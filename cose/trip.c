#include "trip.h"

#include "../src/head.h"

corbel_status corbel__trip_choose(trip *t, corbel_alg alg)
{
    const corbel_key *key = t->op.key;
    t->op.alg = corbel_alg_find(alg);
    corbel_status status = corbel__key_fits(key, t->op.alg);
    if (status != CORBEL_OK) {
        return status;
    }
    if ((key->type == CORBEL_KEY_SYMMETRIC) != (t->kind->type == CORBEL_MAC0)) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    unsigned barred =
        t->op.signing ? CORBEL_KEY_PUBLIC_ONLY | CORBEL_KEY_NO_SIGN : CORBEL_KEY_NO_VERIFY;
    barred &= key->limits;
    if (barred & CORBEL_KEY_PUBLIC_ONLY) {
        return CORBEL_ERR_KEY_PUBLIC;
    }
    return barred || (t->op.signing ? !key->ops->sign : !key->ops->verify) ? CORBEL_ERR_KEY_USAGE
                                                                           : CORBEL_OK;
}

void corbel__trip_feed(trip *t, const void *ptr, size_t len)
{
    if (t->status == CORBEL_OK && len > 0) {
        t->status = t->op.key->ops->update(&t->op, ptr, len);
    }
}

/* A head is written afresh, since the message may carry a longer or chunked form (RFC 9052, 9). */
void corbel__trip_feed_head(trip *t, uint64_t len)
{
    uint8_t bytes[HEAD_MAX];
    corbel_buffer head = {bytes, sizeof bytes, 0};
    corbel__append_head(&head, CORBEL_TYPE_BYTES, len);
    corbel__trip_feed(t, bytes, head.len);
}

void corbel__trip_begin(trip *t)
{
    const char *context = t->kind->context;
    t->status = t->op.key->ops->begin(&t->op);
    corbel__trip_feed(t, context, 2 + ((size_t)context[1] & INFO_MASK));
    for (size_t i = 0; i < PART_COUNT; i++) {
        const uint8_t *ptr = t->parts[i].ptr;
        size_t len = t->parts[i].len;
        /* An empty protected map counts as no bytes at all (RFC 9052, 4.4). */
        if (i < EXTERNAL_AAD && len == 1 && *ptr == CORBEL_TYPE_MAP << 5) {
            len = 0;
        }
        if (i == PAYLOAD && t->source) {
            t->source->feed(t);
        } else if (i != SIGNER_PROTECTED || t->kind->type == CORBEL_SIGN) {
            corbel__trip_feed_head(t, len);
            corbel__trip_feed(t, ptr, len);
        }
    }
}

corbel_status corbel__trip_end(trip *t)
{
    const corbel_key_ops *ops = t->op.key->ops;
    corbel_status status = t->status;
    if (status == CORBEL_OK) {
        status = t->op.signing ? ops->sign(&t->op, (uint8_t *)t->signature.ptr, t->signature.len)
                               : ops->verify(&t->op, t->signature.ptr, t->signature.len);
    }
    ops->end(&t->op);
    t->op.state = NULL;
    return status;
}

static corbel_status run_signature(trip *t)
{
    uint64_t state[CORBEL_TRIP_STATE_SIZE / sizeof(uint64_t)];
    t->op.state = state;
    corbel__trip_begin(t);
    return corbel__trip_end(t);
}

static corbel_status run_mac(trip *t)
{
    uint64_t state[TRIP_MAC_STATE_SIZE / sizeof(uint64_t)];
    t->op.state = state;
    corbel__trip_begin(t);
    return corbel__trip_end(t);
}

const message_kind corbel__sign1 = {run_signature, "\x84\x6aSignature1", CORBEL_SIGN1};
const message_kind corbel__sign = {run_signature, "\x85\x69Signature", CORBEL_SIGN};
const message_kind corbel__mac0 = {run_mac, "\x84\x64MAC0", CORBEL_MAC0};
