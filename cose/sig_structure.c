/* Feeding a Sig_structure to a key's provider.
 *
 * The structure is never assembled: its heads and strings go to the provider one after another, so
 * a payload of any size takes no memory. Both sides have to arrive at the same bytes. So each head
 * is written afresh in its shortest form, whatever form the message had, while the protected
 * headers and the payload go in exactly as they came (RFC 9052, 9). The one exception is a
 * protected header of the single byte 0xa0, which goes in as an empty string (RFC 9052, 4.4); any
 * longer spelling of an empty map goes in as it is. */
#include "sig_structure.h"

#include "../src/inner/encode.h"

const union default_options corbel__default_options;

/* Whether op.key may sign or verify, as op.signing says, this kind of message. */
static corbel_status check_key_use(const sig_structure *s)
{
    const corbel_key *key = s->op.key;
    if ((key->type == CORBEL_KEY_SYMMETRIC) != (s->kind->type == CORBEL_MAC0)) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    if (!s->op.signing) {
        bool may_verify = key->ops->verify && !(key->limits & CORBEL_KEY_NO_VERIFY);
        return may_verify ? CORBEL_OK : CORBEL_ERR_KEY_USAGE;
    }
    if (key->limits & CORBEL_KEY_PUBLIC_ONLY) {
        return CORBEL_ERR_KEY_PUBLIC;
    }
    bool may_sign = key->ops->sign && !(key->limits & CORBEL_KEY_NO_SIGN);
    return may_sign ? CORBEL_OK : CORBEL_ERR_KEY_USAGE;
}

corbel_status corbel__use_alg(sig_structure *s, corbel_alg alg)
{
    corbel_status status = corbel_key_allows(s->op.key, alg);
    if (status != CORBEL_OK) {
        return status;
    }
    s->op.alg = corbel_alg_find(alg);
    return check_key_use(s);
}

void corbel__sig_feed(sig_structure *s, const void *ptr, size_t len)
{
    if (s->status == CORBEL_OK && len > 0) {
        s->status = s->op.key->ops->update(&s->op, ptr, len);
    }
}

void corbel__sig_feed_head(sig_structure *s, uint64_t len)
{
    uint8_t bytes[HEAD_MAX];
    corbel_buffer head = {bytes, sizeof bytes, 0};
    append_head(&head, CORBEL_TYPE_BYTES, len);
    corbel__sig_feed(s, bytes, head.len);
}

static void feed_string(sig_structure *s, const uint8_t *ptr, size_t len)
{
    corbel__sig_feed_head(s, len);
    corbel__sig_feed(s, ptr, len);
}

/* An empty protected map counts as no bytes at all (RFC 9052, 4.4). */
static void feed_protected(sig_structure *s, const corbel_bytes *header)
{
    bool is_empty_map = header->len == 1 && *header->ptr == initial_byte(CORBEL_TYPE_MAP, 0);
    feed_string(s, header->ptr, is_empty_map ? 0 : header->len);
}

void corbel__sig_begin(sig_structure *s)
{
    s->status = s->op.key->ops->begin(&s->op);
    corbel__sig_feed(s, s->kind->context, s->kind->context_len);
    feed_protected(s, &s->body_protected);
    if (s->kind->type == CORBEL_SIGN) {
        feed_protected(s, &s->signer_protected);
    }
    feed_string(s, s->external_aad.ptr, s->external_aad.len);
    if (s->source) {
        s->source->feed(s);
    } else {
        feed_string(s, s->payload.ptr, s->payload.len);
    }
}

corbel_status corbel__sig_finish(sig_structure *s)
{
    const corbel_key_ops *ops = s->op.key->ops;
    if (s->status == CORBEL_OK && s->op.signing) {
        s->status = ops->sign(&s->op, (uint8_t *)s->signature.ptr, s->signature.len);
    } else if (s->status == CORBEL_OK) {
        s->status = ops->verify(&s->op, s->signature.ptr, s->signature.len);
    }
    ops->end(&s->op);
    s->op.state = NULL;
    return s->status;
}

static corbel_status run_signature(sig_structure *s)
{
    uint64_t state[SIGNATURE_STATE_SIZE / sizeof(uint64_t)];
    s->op.state = state;
    corbel__sig_begin(s);
    return corbel__sig_finish(s);
}

static corbel_status run_mac(sig_structure *s)
{
    uint64_t state[MAC_STATE_SIZE / sizeof(uint64_t)];
    s->op.state = state;
    corbel__sig_begin(s);
    return corbel__sig_finish(s);
}

/* The array's head and its first element, encoded. Label 12 has no sign_protected field, while
 * label 9 keeps an empty one. */
static corbel_bytes countersign_context(unsigned label, bool has_other_fields)
{
    static const struct {
        uint8_t label;
        bool has_other_fields;
        char encoded[22];
    } contexts[] = {
        {CORBEL_HEADER_COUNTERSIGNATURE, true,
         "\x86\x72"
         "CounterSignatureV2"},
        {CORBEL_HEADER_COUNTERSIGNATURE, false,
         "\x85\x70"
         "CounterSignature"},
        {CORBEL_HEADER_COUNTERSIGNATURE0, true,
         "\x85\x73"
         "CounterSignature0V2"},
        {CORBEL_HEADER_COUNTERSIGNATURE0, false,
         "\x84\x71"
         "CounterSignature0"},
        {CORBEL_HEADER_COUNTERSIGNATURE_V1, false,
         "\x85\x70"
         "CounterSignature"},
        {CORBEL_HEADER_COUNTERSIGNATURE0_V1, false,
         "\x85\x71"
         "CounterSignature0"},
    };
    size_t i = 0;
    while (contexts[i].label != label || contexts[i].has_other_fields != has_other_fields) {
        i++;
    }
    return corbel_string(contexts[i].encoded);
}

corbel_status corbel__run_countersignature(sig_structure *s, unsigned label,
                                           const corbel_bytes *other_field)
{
    uint64_t state[SIGNATURE_STATE_SIZE / sizeof(uint64_t)];
    corbel_bytes context = countersign_context(label, other_field != NULL);
    s->op.state = state;
    s->status = s->op.key->ops->begin(&s->op);
    corbel__sig_feed(s, context.ptr, context.len);
    feed_protected(s, &s->body_protected);
    if (label != CORBEL_HEADER_COUNTERSIGNATURE0) {
        feed_protected(s, &s->signer_protected);
    }
    feed_string(s, s->external_aad.ptr, s->external_aad.len);
    if (s->source) {
        s->source->feed(s);
    } else {
        feed_string(s, s->payload.ptr, s->payload.len);
    }
    if (other_field) {
        uint8_t array_of_one = initial_byte(CORBEL_TYPE_ARRAY, 1);
        corbel__sig_feed(s, &array_of_one, 1);
        feed_string(s, other_field->ptr, other_field->len);
    }
    return corbel__sig_finish(s);
}

#define CONTEXT(encoded) sizeof(encoded) - 1, encoded

const message_kind corbel__sign1 = {run_signature, CORBEL_SIGN1, CONTEXT("\x84\x6aSignature1")};
const message_kind corbel__sign = {run_signature, CORBEL_SIGN, CONTEXT("\x85\x69Signature")};
const message_kind corbel__mac0 = {run_mac, CORBEL_MAC0, CONTEXT("\x84\x64MAC0")};
