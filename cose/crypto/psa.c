/* Any signature key in the PSA key store.
 *
 * A key's policy names one algorithm, even to verify, but two may do the same work: deterministic
 * and randomized ECDSA, or PSS with the standard salt and with any. The second is tried if the
 * first is not to be had.
 *
 * Most keys are given a digest. Ed25519, and a key whose usage allows only whole messages, are
 * given the Sig_structure, which is gathered in scratch. */
#include "../gather.h"
#include "psa_common.h"

#ifndef PSA_ALG_RSA_PSS_ANY_SALT
#define PSA_ALG_RSA_PSS_ANY_SALT PSA_ALG_RSA_PSS /* before version 1.1 of the API */
#endif

static psa_algorithm_t psa_alg_of(const corbel_alg_info *alg, bool second)
{
    psa_algorithm_t hash = psa_hash_of(alg->digest_size);
    if (alg->key_type == CORBEL_KEY_OKP) {
        return PSA_ALG_PURE_EDDSA;
    }
    if (alg->key_type == CORBEL_KEY_EC2) {
        return second ? PSA_ALG_ECDSA(hash) : PSA_ALG_DETERMINISTIC_ECDSA(hash);
    }
    if (alg->pkcs1) {
        return PSA_ALG_RSA_PKCS1V15_SIGN(hash);
    }
    return second ? PSA_ALG_RSA_PSS_ANY_SALT(hash) : PSA_ALG_RSA_PSS(hash);
}

/* The signature is written to only when signing. */
static psa_status_t call_psa(const corbel_operation *op, psa_algorithm_t alg,
                             const corbel_bytes *input, const corbel_bytes *signature)
{
    psa_key_name key = KEY_NAME_OF(op->key->id);
    bool is_message = op->key->ops->update == corbel__gather_update;
    if (op->signing) {
        uint8_t *out = (uint8_t *)signature->ptr;
        size_t len;
        return is_message
                   ? psa_sign_message(key, alg, input->ptr, input->len, out, signature->len, &len)
                   : psa_sign_hash(key, alg, input->ptr, input->len, out, signature->len, &len);
    }
    return is_message
               ? psa_verify_message(key, alg, input->ptr, input->len, signature->ptr,
                                    signature->len)
               : psa_verify_hash(key, alg, input->ptr, input->len, signature->ptr, signature->len);
}

static corbel_status sign_or_verify(const corbel_operation *op, const corbel_bytes *input,
                                    const corbel_bytes *signature)
{
    psa_status_t status = PSA_ERROR_NOT_PERMITTED;
    for (int attempt = 0; attempt < 2 && other_alg_may_serve(status); attempt++) {
        psa_status_t answer = call_psa(op, psa_alg_of(op->alg, attempt == 1), input, signature);
        if (answer !=
            PSA_ERROR_NOT_PERMITTED) { /* which says less than an earlier "not supported" */
            status = answer;
        }
    }
    /* That is the answer to an RSA signature that is not below the modulus. */
    if (status == PSA_ERROR_INVALID_ARGUMENT && !op->signing) {
        return CORBEL_ERR_SIGNATURE;
    }
    return corbel__psa_status(status);
}

static corbel_status finish_digest(corbel_operation *op, const uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    corbel_status status = corbel__psa_hash_digest(op, digest);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_bytes input = {digest, op->alg->digest_size};
    return sign_or_verify(op, &input, &(corbel_bytes){signature, size});
}

static corbel_status sign_digest(corbel_operation *op, uint8_t *signature, size_t size)
{
    return finish_digest(op, signature, size);
}

const corbel_key_ops corbel_psa_ops = {
    .begin = corbel__psa_hash_begin,
    .update = corbel__psa_hash_update,
    .sign = sign_digest,
    .verify = finish_digest,
    .digest = corbel__psa_hash_digest,
    .end = corbel__psa_hash_end,
};

static corbel_status finish_message(corbel_operation *op, const uint8_t *signature, size_t size)
{
    corbel_bytes input;
    if (!corbel__gathered_input(op, &input)) {
        return CORBEL_ERR_SCRATCH;
    }
    return sign_or_verify(op, &input, &(corbel_bytes){signature, size});
}

static corbel_status sign_message(corbel_operation *op, uint8_t *signature, size_t size)
{
    return finish_message(op, signature, size);
}

static const corbel_key_ops message_ops = {
    .begin = corbel__gather_begin,
    .update = corbel__gather_update,
    .sign = sign_message,
    .verify = finish_message,
    .end = corbel__gather_end,
};

/* Sets the key's type, curve and size of signature. Returns false for a key that cannot sign here.
 */
static bool describe_psa_key(corbel_key *key, psa_key_type_t public_type, size_t bits)
{
    static const struct psa_curve {
        psa_key_type_t public_type;
        uint16_t bits;
        uint8_t type, curve;
    } curves[] = {
        {PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1), 256, CORBEL_KEY_EC2,
         CORBEL_CURVE_P256},
        {PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1), 384, CORBEL_KEY_EC2,
         CORBEL_CURVE_P384},
        {PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1), 521, CORBEL_KEY_EC2,
         CORBEL_CURVE_P521},
        {PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_K1), 256, CORBEL_KEY_EC2,
         CORBEL_CURVE_SECP256K1},
        {PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_TWISTED_EDWARDS), 255, CORBEL_KEY_OKP,
         CORBEL_CURVE_ED25519},
    };
    uint16_t size = (uint16_t)((bits + 7) / 8);
    if (public_type == PSA_KEY_TYPE_RSA_PUBLIC_KEY) {
        key->type = CORBEL_KEY_RSA;
        key->signature_size = bits < 8 * (size_t)RSA_MIN_BYTES ? 0 : size; /* 2,047 bits round up */
        return true;
    }
    for (const struct psa_curve *row = curves; row != curves + COUNT_OF(curves); row++) {
        if (row->public_type == public_type && row->bits == bits) {
            key->type = row->type;
            key->curve = row->curve;
            key->signature_size = (uint16_t)(2 * size);
            return true;
        }
    }
    return false;
}

/* A usage for digests includes that for messages. */
static bool takes_only_messages(psa_key_usage_t usage)
{
    bool to_sign = usage & PSA_KEY_USAGE_SIGN_MESSAGE && !(usage & PSA_KEY_USAGE_SIGN_HASH);
    bool to_verify = usage & PSA_KEY_USAGE_VERIFY_MESSAGE && !(usage & PSA_KEY_USAGE_VERIFY_HASH);
    return to_sign || to_verify;
}

corbel_status corbel_key_from_psa(corbel_key *key, psa_key_id_t id, corbel_alg alg)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_status_t found = psa_get_key_attributes(KEY_NAME_OF(id), &attributes);
    psa_key_type_t type = psa_get_key_type(&attributes);
    psa_key_usage_t usage = psa_get_key_usage_flags(&attributes);
    size_t bits = psa_get_key_bits(&attributes);
    psa_reset_key_attributes(&attributes);

    *key = (corbel_key){.id = id, .alg = alg};
    if (found != PSA_SUCCESS) {
        return corbel__psa_status(found);
    }
    psa_key_type_t public_type = PSA_KEY_TYPE_IS_KEY_PAIR(type)
                                     ? (psa_key_type_t)PSA_KEY_TYPE_PUBLIC_KEY_OF_KEY_PAIR(type)
                                     : type;
    if (!describe_psa_key(key, public_type, bits)) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    key->limits = type == public_type ? CORBEL_KEY_PUBLIC_ONLY : 0;
    key->ops =
        key->type == CORBEL_KEY_OKP || takes_only_messages(usage) ? &message_ops : &corbel_psa_ops;
    return corbel_key_allows(key, corbel_key_alg(key));
}
