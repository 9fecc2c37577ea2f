/* Signing and verifying with a key in the PSA key store. */
#include "psa_common.h"

#include "../../src/inner/bytes.h"

_Static_assert(sizeof(psa_hash_operation_t) <= SIGNATURE_STATE_SIZE,
               "define CORBEL_TRIP_STATE_SIZE to hold this PSA implementation's hash operation");

corbel_status corbel__psa_status(psa_status_t status)
{
    static const struct translation {
        uint8_t psa_negated, corbel;
    } table[] = {
        {-PSA_SUCCESS, CORBEL_OK},
        {-PSA_ERROR_INVALID_SIGNATURE, CORBEL_ERR_SIGNATURE},
        {-PSA_ERROR_NOT_PERMITTED, CORBEL_ERR_KEY_USAGE},
        {-PSA_ERROR_NOT_SUPPORTED, CORBEL_ERR_KEY_UNSUPPORTED},
        {-PSA_ERROR_INVALID_HANDLE, CORBEL_ERR_KEY_HANDLE},
        {-PSA_ERROR_BAD_STATE, CORBEL_ERR_PROVIDER_STATE},
        {-PSA_ERROR_INSUFFICIENT_MEMORY, CORBEL_ERR_PROVIDER_MEMORY},
    };
    for (const struct translation *row = table; row != table + COUNT_OF(table); row++) {
        if (status == -row->psa_negated) {
            return (corbel_status)row->corbel;
        }
    }
    return CORBEL_ERR_PROVIDER;
}

corbel_status corbel__psa_hash_begin(corbel_operation *op)
{
    memset(op->state, 0, sizeof(psa_hash_operation_t));
    return corbel__psa_status(psa_hash_setup(op->state, psa_hash_of(op->alg->digest_size)));
}

corbel_status corbel__psa_hash_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return corbel__psa_status(psa_hash_update(op->state, piece, size));
}

corbel_status corbel__psa_hash_digest(corbel_operation *op, uint8_t *digest)
{
    size_t len;
    return corbel__psa_status(psa_hash_finish(op->state, digest, op->alg->digest_size, &len));
}

void corbel__psa_hash_end(corbel_operation *op)
{
    psa_hash_abort(op->state);
}

/* A key's policy permits only one of the two ECDSA algorithms, even to verify, so the other is
 * tried if the first is not permitted. The signature is written to only when signing. */
static corbel_status sign_or_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    size_t len;
    psa_status_t status = psa_hash_finish(op->state, digest, sizeof digest, &len);
    if (status != PSA_SUCCESS) {
        return corbel__psa_status(status);
    }
    psa_algorithm_t alg = psa_hash_of(op->alg->digest_size) & PSA_ALG_HASH_MASK;
    alg |= op->key->type == CORBEL_KEY_EC2 ? PSA_ALG_DETERMINISTIC_ECDSA_BASE
           : op->alg->pkcs1                ? PSA_ALG_RSA_PKCS1V15_SIGN_BASE
                                           : PSA_ALG_RSA_PSS_BASE;
    for (;; alg ^= PSA_ALG_DETERMINISTIC_ECDSA_BASE ^ PSA_ALG_ECDSA_BASE) {
        len = op->alg->digest_size;
        status = op->signing ? psa_sign_hash(op->key->id, alg, digest, len, (uint8_t *)signature,
                                             size, &len)
                             : psa_verify_hash(op->key->id, alg, digest, len, signature, size);
        if (status != PSA_ERROR_NOT_PERMITTED || !PSA_ALG_IS_DETERMINISTIC_ECDSA(alg)) {
            break;
        }
    }
    /* That is the answer to an RSA signature that is not below the modulus. */
    return status == PSA_ERROR_INVALID_ARGUMENT && !op->signing ? CORBEL_ERR_SIGNATURE
                                                                : corbel__psa_status(status);
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    return sign_or_verify(op, signature, size);
}

const corbel_key_ops corbel_psa_ops = {
    .begin = corbel__psa_hash_begin,
    .update = corbel__psa_hash_update,
    .sign = sign,
    .verify = sign_or_verify,
    .digest = corbel__psa_hash_digest,
    .end = corbel__psa_hash_end,
};

corbel_status corbel_key_from_psa(corbel_key *key, psa_key_id_t id, corbel_alg alg)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_status_t found = psa_get_key_attributes(id, &attributes);
    psa_key_type_t type = psa_get_key_type(&attributes);
    unsigned public_type = type & ~(unsigned)PSA_KEY_TYPE_CATEGORY_FLAG_PAIR;
    size_t bits = psa_get_key_bits(&attributes);
    psa_reset_key_attributes(&attributes);

    *key = (corbel_key){.id = id, .alg = alg};
    if (found != PSA_SUCCESS) {
        return corbel__psa_status(found);
    }
    size_t size = (bits + 7) / 8 * 2;
    key->limits = type == public_type ? CORBEL_KEY_PUBLIC_ONLY : 0;
    key->type = CORBEL_KEY_EC2;
    if (public_type == PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1) && bits >= 256) {
        key->curve = (uint8_t)(bits / 128 - 1); /* P-256, P-384 and P-521 are 1, 2 and 3 */
    } else if (public_type == PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_K1) && bits == 256) {
        key->curve = CORBEL_CURVE_SECP256K1;
    } else if (public_type == PSA_KEY_TYPE_RSA_PUBLIC_KEY) {
        key->type = CORBEL_KEY_RSA;
        size = bits < 8 * (size_t)RSA_MIN_BYTES ? 0 : size / 2; /* 2,047 bits round up to enough */
    } else {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    key->signature_size = (uint16_t)size;
    key->ops = &corbel_psa_ops;
    return corbel_key_allows(key, corbel_key_alg(key));
}
