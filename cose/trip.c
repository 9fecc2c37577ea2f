#include "trip.h"

#include "../src/inner/decode.h"

const union default_options corbel__default_options;

corbel_status corbel__trip_choose(trip *t, corbel_alg alg)
{
    const corbel_key *key = t->op.key;
    corbel_status status = corbel_key_allows(key, alg);
    if (status != CORBEL_OK) {
        return status;
    }
    t->op.alg = corbel_alg_find(alg);
    t->signature_size = key->signature_size;
    bool is_mac = key->type == CORBEL_KEY_SYMMETRIC;
    if (is_mac) {
        t->signature_size = alg == CORBEL_HMAC256_64 ? 8 : t->op.alg->digest_size;
    }
    if (is_mac != t->kind->is_mac) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    if (t->op.signing) {
        if (key->limits & CORBEL_KEY_PUBLIC_ONLY) {
            return CORBEL_ERR_KEY_PUBLIC;
        }
        return key->limits & CORBEL_KEY_NO_SIGN || !key->ops->sign ? CORBEL_ERR_KEY_USAGE
                                                                   : CORBEL_OK;
    }
    return key->limits & CORBEL_KEY_NO_VERIFY || !key->ops->verify ? CORBEL_ERR_KEY_USAGE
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
    append_head(&head, CORBEL_TYPE_BYTES, len);
    corbel__trip_feed(t, bytes, head.len);
}

void corbel__trip_begin(trip *t)
{
    t->status = t->op.key->ops->begin(&t->op);
    corbel__trip_feed(t, t->kind->context, t->kind->context_len);
    for (unsigned i = 0; i < PART_COUNT; i++) {
        if (i == SIGNER_PROTECTED && t->kind->type != CORBEL_SIGN) {
            continue;
        }
        if (i == PAYLOAD && t->source) {
            t->source->feed(t);
            return;
        }
        corbel_bytes part = t->parts[i];
        /* An empty protected map counts as no bytes at all (RFC 9052, 4.4). */
        if (i < EXTERNAL_AAD && part.len == 1 && *part.ptr == CORBEL_TYPE_MAP << 5) {
            part.len = 0;
        }
        corbel__trip_feed_head(t, part.len);
        corbel__trip_feed(t, part.ptr, part.len);
    }
}

static corbel_status run_signature(trip *t)
{
    uint64_t state[CORBEL_TRIP_STATE_SIZE / sizeof(uint64_t)];
    t->op.state = state;
    corbel__trip_begin(t);
    return trip_end(t);
}

const message_kind corbel__sign1 = MESSAGE_KIND(run_signature, "\x84\x6aSignature1", CORBEL_SIGN1);
const message_kind corbel__sign = MESSAGE_KIND(run_signature, "\x85\x69Signature", CORBEL_SIGN);
