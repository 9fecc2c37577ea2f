/* Verifying one signature or MAC with one key. */
#include "envelope.h"

/* An alg that the signature does not cover may only repeat the key's own, and an RSA key that
 * states none has none. */
static corbel_status choose_alg(envelope *e, const layer *l, const corbel_key *key)
{
    corbel_alg own = corbel_key_alg(key);
    corbel_alg alg = layer_param(l, CORBEL_HEADER_ALG) ? layer_alg(l) : own;
    corbel_status status = corbel__trip_choose(&e->trip, alg);
    if (status != CORBEL_OK || l->alg_is_protected) {
        return status;
    }
    if (key->type == CORBEL_KEY_RSA && key->alg == CORBEL_ALG_NONE) {
        return CORBEL_ERR_ALG_MISSING;
    }
    return alg == own ? CORBEL_OK : CORBEL_ERR_ALG_MISMATCH;
}

corbel_status corbel__admit(envelope *e, const layer *l, const corbel_key *key,
                            const uint8_t *signature_at)
{
    if (!key || !key->ops) {
        return CORBEL_ERR_ARGUMENT;
    }
    e->trip.op.key = key;
    e->at = signature_at;
    corbel_status status = choose_alg(e, l, key);
    if (status != CORBEL_OK) {
        return status;
    }
    if (e->trip.signature.len != e->trip.signature_size) {
        return wrong_signature(e->trip.signature);
    }
    return CORBEL_OK;
}

corbel_status corbel__admit_single(envelope *e, const message_kind *kind, const corbel_key *key)
{
    e->trip.kind = kind;
    if (e->type != 0 && e->type != kind->type) {
        e->at = e->message->ptr;
        return CORBEL_ERR_MESSAGE_TYPE;
    }
    corbel_status status = corbel__read_bytes(e, e->last, &e->trip.signature);
    if (status == CORBEL_OK && (status = corbel__check_crit(
                                    e, &e->body, e->trip.parts[BODY_PROTECTED].ptr)) == CORBEL_OK) {
        status = corbel__admit(e, &e->body, key, e->last);
    }
    return status;
}
