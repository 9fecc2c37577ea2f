/* HMAC with a key in the PSA key store. */
#include "psa_common.h"

_Static_assert(sizeof(psa_mac_operation_t) <= MAC_STATE_SIZE,
               "raise CORBEL_TRIP_STATE_SIZE to hold this PSA implementation's MAC operation");

psa_algorithm_t corbel__psa_mac_alg(const corbel_alg_info *alg)
{
    psa_algorithm_t hmac = PSA_ALG_HMAC(psa_hash_of(alg->digest_size));
    return alg->id == CORBEL_HMAC256_64 ? PSA_ALG_TRUNCATED_MAC(hmac, 8) : hmac;
}

static corbel_status hmac_begin(corbel_operation *op)
{
    memset(op->state, 0, sizeof(psa_mac_operation_t));
    psa_key_name key = KEY_NAME_OF(op->key->id);
    psa_algorithm_t alg = corbel__psa_mac_alg(op->alg);
    return corbel__psa_status(op->signing ? psa_mac_sign_setup(op->state, key, alg)
                                          : psa_mac_verify_setup(op->state, key, alg));
}

static corbel_status hmac_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return corbel__psa_status(psa_mac_update(op->state, piece, size));
}

static corbel_status hmac_sign(corbel_operation *op, uint8_t *mac, size_t size)
{
    return corbel__psa_status(psa_mac_sign_finish(op->state, mac, size, &size));
}

static corbel_status hmac_verify(corbel_operation *op, const uint8_t *mac, size_t size)
{
    return corbel__psa_status(psa_mac_verify_finish(op->state, mac, size));
}

static void hmac_end(corbel_operation *op)
{
    psa_mac_abort(op->state);
}

const corbel_key_ops corbel__psa_mac_ops = {.begin = hmac_begin,
                                            .update = hmac_update,
                                            .sign = hmac_sign,
                                            .verify = hmac_verify,
                                            .end = hmac_end};

corbel_status corbel_key_from_psa_secret(corbel_key *key, psa_key_id_t id, corbel_alg alg)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_status_t found = psa_get_key_attributes(KEY_NAME_OF(id), &attributes);
    psa_key_type_t type = psa_get_key_type(&attributes);
    psa_reset_key_attributes(&attributes);

    *key = (corbel_key){.id = id, .alg = alg, .type = CORBEL_KEY_SYMMETRIC};
    if (found != PSA_SUCCESS) {
        return corbel__psa_status(found);
    }
    if (type != PSA_KEY_TYPE_HMAC) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    key->ops = &corbel__psa_mac_ops;
    return corbel_key_allows(key, corbel_key_alg(key));
}

void corbel_hmac256_key(corbel_fixed_key *key, psa_key_id_t id)
{
    static const corbel_alg_info hmac256 = {CORBEL_HMAC256, 32, CORBEL_KEY_SYMMETRIC, false,
                                            CORBEL_CURVE_NONE};
    *key = (corbel_fixed_key){.key = {.ops = &corbel__psa_mac_ops,
                                      .id = id,
                                      .alg = CORBEL_HMAC256,
                                      .signature_size = 32,
                                      .type = CORBEL_KEY_SYMMETRIC},
                              .alg = &hmac256,
                              .kind = &corbel__mac0,
                              .protected_len = 3,
                              .protected_map = {0xa1, 0x01, 0x05} /* {1: 5} */};
}
