/* Verifying one signature or MAC with one key. */
#include "envelope.h"

/* An alg that the signature does not cover may only repeat the key's own, and an RSA key that
 * states none has none. */
static corbel_status choose_alg(envelope *e, const layer *l, const corbel_key *key)
{
    e->at = l->encoded.ptr;
    corbel_alg named = layer_alg(l);
    corbel_alg own = corbel_key_alg(key);
    corbel_status status = corbel__trip_choose(&e->trip, named ? named : own);
    if (status != CORBEL_OK || l->alg_is_protected) {
        return status;
    }
    if (key->type == CORBEL_KEY_RSA && key->alg == CORBEL_ALG_NONE) {
        return CORBEL_ERR_ALG_MISSING;
    }
    return e->trip.op.alg->id == own ? CORBEL_OK : CORBEL_ERR_ALG_MISMATCH;
}

corbel_status corbel__admit(envelope *e, const layer *l, const corbel_key *key,
                            const uint8_t *signature_at)
{
    if (!key || !key->ops) {
        return CORBEL_ERR_ARGUMENT;
    }
    e->trip.op.key = key;
    corbel_status status = choose_alg(e, l, key);
    if (status != CORBEL_OK) {
        return status;
    }
    e->at = signature_at;
    if (e->trip.signature.len != signature_size(key, e->trip.op.alg)) {
        return wrong_signature(e->trip.signature);
    }
    return CORBEL_OK;
}

corbel_status corbel__admit_single(envelope *e, const message_kind *kind, const corbel_key *key)
{
    e->trip.kind = kind;
    if (e->type != 0 && e->type != kind->type) {
        e->at = e->message.ptr;
        return CORBEL_ERR_MESSAGE_TYPE;
    }
    corbel_status status = corbel__read_bytes(e, e->last, &e->trip.signature);
    if (status == CORBEL_OK && (status = corbel__check_crit(e, &e->body)) == CORBEL_OK) {
        status = corbel__admit(e, &e->body, key, e->last);
    }
    return status;
}

corbel_status corbel__verify_single(const corbel_key *key, const corbel_bytes *message,
                                    const corbel_verify_options *options, corbel_verified *out,
                                    const message_kind *kind)
{
    envelope e;
    uint8_t spare[SPARE_SIZE];
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, message, options, spare);
    if (status == CORBEL_OK && (status = check_payload(&e)) == CORBEL_OK &&
        (status = corbel__admit_single(&e, kind, key)) == CORBEL_OK &&
        (status = kind->run(&e.trip)) == CORBEL_OK) {
        corbel__envelope_result(&e, out);
    }
    return corbel__envelope_error(&e, status);
}
