/* ES256 alone, for the smallest firmware: one hash, one curve, and no look at the key. */
#include "psa_common.h"

enum { ES256_DIGEST_SIZE = 32, ES256_SIGNATURE_SIZE = 64 };

static corbel_status es256_begin(corbel_operation *op)
{
    memset(op->state, 0, sizeof(psa_hash_operation_t));
    return corbel__psa_status(psa_hash_setup(op->state, PSA_ALG_SHA_256));
}

/* A key's policy permits only one kind of ECDSA, so each is tried. The signature is written to only
 * when signing. */
static corbel_status es256_finish(corbel_operation *op, const uint8_t *signature, size_t size)
{
    static const psa_algorithm_t algs[] = {PSA_ALG_DETERMINISTIC_ECDSA(PSA_ALG_SHA_256),
                                           PSA_ALG_ECDSA(PSA_ALG_SHA_256)};
    psa_key_name key = KEY_NAME_OF(op->key->id);
    uint8_t digest[ES256_DIGEST_SIZE];
    size_t len;
    psa_status_t status = psa_hash_finish(op->state, digest, sizeof digest, &len);
    if (status != PSA_SUCCESS) {
        return corbel__psa_status(status);
    }
    size_t attempt = 0;
    do {
        len = size;
        status = op->signing
                     ? psa_sign_hash(key, algs[attempt], digest, sizeof digest,
                                     (uint8_t *)signature, size, &len)
                     : psa_verify_hash(key, algs[attempt], digest, sizeof digest, signature, size);
        attempt++;
    } while (other_alg_may_serve(status) && attempt < COUNT_OF(algs));
    bool is_smaller_curve = status == PSA_SUCCESS && len != size;
    return is_smaller_curve ? CORBEL_ERR_ALG_MISMATCH : corbel__psa_status(status);
}

static corbel_status es256_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    return es256_finish(op, signature, size);
}

void corbel_es256_key(corbel_fixed_key *key, psa_key_id_t id)
{
    static const corbel_alg_info es256 = {CORBEL_ES256, ES256_DIGEST_SIZE, CORBEL_KEY_EC2, false,
                                          CORBEL_CURVE_NONE};
    static const corbel_key_ops ops = {.begin = es256_begin,
                                       .update = corbel__psa_hash_update,
                                       .sign = es256_sign,
                                       .verify = es256_finish,
                                       .end = corbel__psa_hash_end};
    *key = (corbel_fixed_key){.key = {.ops = &ops,
                                      .id = id,
                                      .alg = CORBEL_ES256,
                                      .signature_size = ES256_SIGNATURE_SIZE,
                                      .type = CORBEL_KEY_EC2,
                                      .curve = CORBEL_CURVE_P256},
                              .alg = &es256,
                              .kind = &corbel__sign1,
                              .protected_len = 3,
                              .protected_map = {0xa1, 0x01, 0x26} /* {1: -7} */};
}
