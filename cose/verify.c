/* Verifying with one key. The key decides the algorithm: a message may only pick among those that
 * the key allows, so it can never turn a public key into an HMAC secret. */
#include "verify.h"

#include "corbel/mac0.h"
#include "corbel/sign1.h"

corbel_status corbel__expect_kind(envelope *e, const message_kind *kind)
{
    e->sig.kind = kind;
    if (e->type != 0 && e->type != kind->type) {
        e->fault = e->message->ptr;
        return CORBEL_ERR_MESSAGE_TYPE;
    }
    return CORBEL_OK;
}

/* An alg that the signature does not cover may only repeat the key's own, and an RSA key that
 * states none has none. */
static corbel_status choose_alg(sig_structure *s, const header_layer *layer)
{
    const corbel_key *key = s->op.key;
    corbel_alg own = corbel_key_alg(key);
    corbel_alg alg = layer->alg ? corbel__layer_alg(layer) : own;
    corbel_status status = corbel__use_alg(s, alg);
    if (status != CORBEL_OK || layer->alg_is_protected) {
        return status;
    }
    if (key->type == CORBEL_KEY_RSA && key->alg == CORBEL_ALG_NONE) {
        return CORBEL_ERR_ALG_MISSING;
    }
    return alg == own ? CORBEL_OK : CORBEL_ERR_ALG_MISMATCH;
}

corbel_status corbel__prepare_signer(envelope *e, const header_layer *layer, const corbel_key *key,
                                     const uint8_t *signature_at)
{
    if (!key || !key->ops) {
        return CORBEL_ERR_ARGUMENT;
    }
    e->sig.op.key = key;
    e->fault = signature_at;
    corbel_status status = choose_alg(&e->sig, layer);
    if (status != CORBEL_OK) {
        return status;
    }
    if (e->sig.signature.len != signature_size_of(key, e->sig.op.alg)) {
        return wrong_signature(e->sig.signature);
    }
    return CORBEL_OK;
}

static corbel_status read_signature(envelope *e, const message_kind *kind)
{
    corbel_status status = corbel__expect_kind(e, kind);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__read_bytes(e, e->last, &e->sig.signature);
}

corbel_status corbel__prepare_single(envelope *e, const message_kind *kind, const corbel_key *key)
{
    corbel_status status = read_signature(e, kind);
    if (status != CORBEL_OK) {
        return status;
    }
    status =
        corbel__check_crit(&e->body, e->sig.body_protected.ptr, &e->options->understood, &e->fault);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__prepare_signer(e, &e->body, key, e->last);
}

corbel_status corbel__verify_fixed(envelope *e, const corbel_fixed_key *key)
{
    if (!has_payload(e)) {
        return CORBEL_ERR_DETACHED;
    }
    corbel_status status = read_signature(e, key->kind);
    if (status != CORBEL_OK) {
        return status;
    }
    e->sig.op.key = &key->key;
    e->sig.op.alg = key->alg;
    if (e->body.alg && corbel__layer_alg(&e->body) != key->alg->id) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    if (e->sig.signature.len != key->key.signature_size) {
        return CORBEL_ERR_SIGNATURE_LENGTH;
    }
    return key->kind->run(&e->sig);
}

void corbel__hand_out(const envelope *e, corbel_verified *out)
{
    out->payload = e->sig.payload;
    out->headers = e->body.encoded;
    out->signer_headers = out->headers;
    out->key = e->sig.op.key;
    out->alg = e->sig.op.alg->id;
    out->signers = 1;
    out->type = (corbel_message_type)e->sig.kind->type;
    out->tagging = (corbel_tagging)e->tagging;
}

static corbel_status check_signature(envelope *e, const message_kind *kind, const corbel_key *key)
{
    if (!has_payload(e)) {
        return CORBEL_ERR_DETACHED;
    }
    corbel_status status = corbel__prepare_single(e, kind, key);
    if (status != CORBEL_OK) {
        return status;
    }
    return kind->run(&e->sig);
}

static corbel_status verify_single(const corbel_key *key, const corbel_bytes *message,
                                   const corbel_verify_options *options, corbel_verified *out,
                                   const message_kind *kind)
{
    envelope e;
    uint8_t join_room[JOIN_ROOM_SIZE];
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, message, verify_options(options), join_room);
    if (status == CORBEL_OK) {
        status = check_signature(&e, kind, key);
    }
    if (status == CORBEL_OK) {
        corbel__hand_out(&e, out);
    }
    return corbel__envelope_error(&e, status);
}

corbel_status corbel_sign1_verify(const corbel_key *key, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out)
{
    return verify_single(key, &message, options, out, &corbel__sign1);
}

corbel_status corbel_mac0_verify(const corbel_key *key, corbel_bytes message,
                                 const corbel_verify_options *options, corbel_verified *out)
{
    return verify_single(key, &message, options, out, &corbel__mac0);
}
