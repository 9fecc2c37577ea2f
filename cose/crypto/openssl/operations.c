/* The OpenSSL 3 provider: signing and verifying. An operation's state is a pointer to a context. */
#include "operations.h"

#include <openssl/core_names.h>
#include <openssl/rsa.h>

#include "../../../src/inner/bytes.h"
#include "../../alg.h"

enum { ECDSA_DER_MAX = CORBEL_POINT_SIZE + 12 };

static corbel_status succeeded(bool good)
{
    return corbel__openssl_status(good, CORBEL_ERR_PROVIDER);
}

static void *context_of(const corbel_operation *op)
{
    void *context;
    memcpy(&context, op->state, sizeof context);
    return context;
}

static bool keep_context(corbel_operation *op, void *context)
{
    memcpy(op->state, &context, sizeof context);
    return context != NULL;
}

static const EVP_MD *hash_of(const corbel_operation *op)
{
    return ((const openssl_key *)op->key->context)->hashes[op->alg->digest_size / 16 - 2];
}

static corbel_status digest_begin(corbel_operation *op)
{
    return succeeded(keep_context(op, EVP_MD_CTX_new()) &&
                     EVP_DigestInit_ex2(context_of(op), hash_of(op), NULL));
}

static corbel_status digest_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return succeeded(EVP_DigestUpdate(context_of(op), piece, size));
}

static corbel_status digest_finish(corbel_operation *op, uint8_t *digest)
{
    return succeeded(EVP_DigestFinal_ex(context_of(op), digest, NULL));
}

static void digest_end(corbel_operation *op)
{
    EVP_MD_CTX_free(context_of(op));
}

#define HAS_RFC_6979 OPENSSL_VERSION_PREREQ(3, 2)

static bool ask_for_determinism(EVP_PKEY_CTX *context)
{
    unsigned deterministic = 1;
    OSSL_PARAM params[] = {OSSL_PARAM_uint("nonce-type", &deterministic), OSSL_PARAM_END};
    return EVP_PKEY_CTX_set_params(context, params) > 0;
}

/* Finishes the digest, and returns a context that is ready to sign or verify it, or NULL. */
static EVP_PKEY_CTX *ready(corbel_operation *op, uint8_t *digest)
{
    const openssl_key *key = op->key->context;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(NULL, key->pkey, NULL);
    bool good = context && digest_finish(op, digest) == CORBEL_OK &&
                (op->signing ? EVP_PKEY_sign_init(context) : EVP_PKEY_verify_init(context)) > 0;
    if (good && (op->key->type == CORBEL_KEY_RSA || (op->signing && HAS_RFC_6979))) {
        good = EVP_PKEY_CTX_set_signature_md(context, hash_of(op)) > 0;
    }
    if (good && op->key->type == CORBEL_KEY_EC2) {
        good = !op->signing || !HAS_RFC_6979 || ask_for_determinism(context);
    } else if (good && !op->alg->pkcs1) {
        good = EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) > 0 &&
               EVP_PKEY_CTX_set_rsa_pss_saltlen(context, RSA_PSS_SALTLEN_DIGEST) > 0;
    }
    if (!good) {
        EVP_PKEY_CTX_free(context);
        return NULL;
    }
    return context;
}

static bool from_der(corbel_bytes der, uint8_t *signature, size_t size)
{
    bool good = corbel__der_take(&der, DER_SEQUENCE, &der);
    for (size_t i = 0; i < 2 && good; i++) {
        corbel_bytes number;
        good = corbel__der_take_number(&der, &number) && number.len <= size / 2;
        if (good) {
            corbel__pad(signature + i * (size / 2), size / 2, number);
        }
    }
    return good;
}

static corbel_status digest_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    uint8_t der[ECDSA_DER_MAX];
    bool ecdsa = op->key->type == CORBEL_KEY_EC2;
    size_t len = ecdsa ? sizeof der : size;
    EVP_PKEY_CTX *context = ready(op, digest);
    bool good = context && EVP_PKEY_sign(context, ecdsa ? der : signature, &len, digest,
                                         op->alg->digest_size) > 0;
    EVP_PKEY_CTX_free(context);
    return succeeded(good &&
                     (ecdsa ? from_der(corbel_bytes_of(der, len), signature, size) : len == size));
}

static corbel_status digest_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    uint8_t bytes[ECDSA_DER_MAX];
    if (op->key->type == CORBEL_KEY_EC2) {
        corbel_buffer der = {bytes, sizeof bytes, 0};
        size_t start = corbel__der_open(&der, DER_SEQUENCE);
        corbel__der_put_number(&der, corbel_bytes_of(signature, size / 2));
        corbel__der_put_number(&der, corbel_bytes_of(signature + size / 2, size / 2));
        corbel__der_close(&der, start);
        signature = bytes;
        size = der.len;
    }
    EVP_PKEY_CTX *context = ready(op, digest);
    if (!context) {
        return succeeded(false);
    }
    bool good = EVP_PKEY_verify(context, signature, size, digest, op->alg->digest_size) == 1;
    EVP_PKEY_CTX_free(context);
    return corbel__openssl_status(good, CORBEL_ERR_SIGNATURE);
}

const corbel_key_ops corbel__openssl_digest_ops = {
    digest_begin, digest_update,          digest_sign, digest_verify, digest_finish,
    digest_end,   corbel__openssl_release};

/* Pure EdDSA reads its input twice (RFC 9053, 2.2), so that is gathered in the caller's scratch.
 * The state is where it starts there. */
static corbel_status edwards_begin(corbel_operation *op)
{
    *(uint64_t *)op->state = op->scratch.len;
    return CORBEL_OK;
}

static corbel_status edwards_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    corbel__append(&op->scratch, piece, size);
    return CORBEL_OK;
}

/* Signs into `out` or, if that is NULL, verifies. */
static corbel_status edwards_finish(corbel_operation *op, const uint8_t *in, size_t size,
                                    uint8_t *out)
{
    if (op->scratch.len > op->scratch.cap) {
        return CORBEL_ERR_SCRATCH;
    }
    EVP_PKEY *pkey = ((const openssl_key *)op->key->context)->pkey;
    size_t start = (size_t) * (uint64_t *)op->state;
    corbel_bytes input = corbel_bytes_of(op->scratch.ptr + start, op->scratch.len - start);
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    corbel_status status = succeeded(context && (out ? EVP_DigestSignInit : EVP_DigestVerifyInit)(
                                                    context, NULL, NULL, NULL, pkey) > 0);
    if (status == CORBEL_OK && out) {
        status = succeeded(EVP_DigestSign(context, out, &size, input.ptr, input.len) > 0);
    } else if (status == CORBEL_OK) {
        status = corbel__openssl_status(
            EVP_DigestVerify(context, in, size, input.ptr, input.len) == 1, CORBEL_ERR_SIGNATURE);
    }
    EVP_MD_CTX_free(context);
    return status;
}

static corbel_status edwards_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    return edwards_finish(op, NULL, size, signature);
}

static corbel_status edwards_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    return edwards_finish(op, signature, size, NULL);
}

static void edwards_end(corbel_operation *op)
{
    (void)op;
}

const corbel_key_ops corbel__openssl_edwards_ops = {
    edwards_begin, edwards_update, edwards_sign,           edwards_verify,
    NULL,          edwards_end,    corbel__openssl_release};

static corbel_status mac_begin(corbel_operation *op)
{
    const openssl_key *key = op->key->context;
    OSSL_PARAM params[] = {OSSL_PARAM_construct_utf8_string(
                               OSSL_MAC_PARAM_DIGEST, (char *)hash_name(op->alg->digest_size), 0),
                           OSSL_PARAM_END};
    EVP_MAC *hmac = EVP_MAC_fetch(NULL, "HMAC", NULL);
    bool good = keep_context(op, hmac ? EVP_MAC_CTX_new(hmac) : NULL) &&
                EVP_MAC_init(context_of(op), key->bytes, key->secret_len, params);
    EVP_MAC_free(hmac);
    return succeeded(good);
}

static corbel_status mac_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return succeeded(EVP_MAC_update(context_of(op), piece, size));
}

/* Writes the MAC to `out` or, if that is NULL, compares it. */
static corbel_status mac_finish(corbel_operation *op, const uint8_t *in, size_t size, uint8_t *out)
{
    uint8_t whole[DIGEST_MAX];
    size_t len;
    corbel_status status = succeeded(EVP_MAC_final(context_of(op), whole, &len, sizeof whole));
    if (status == CORBEL_OK && out) {
        memcpy(out, whole, size);
    } else if (status == CORBEL_OK && CRYPTO_memcmp(whole, in, size) != 0) {
        status = CORBEL_ERR_SIGNATURE;
    }
    OPENSSL_cleanse(whole, sizeof whole);
    return status;
}

static corbel_status mac_sign(corbel_operation *op, uint8_t *mac, size_t size)
{
    return mac_finish(op, NULL, size, mac);
}

static corbel_status mac_verify(corbel_operation *op, const uint8_t *mac, size_t size)
{
    return mac_finish(op, mac, size, NULL);
}

static void mac_end(corbel_operation *op)
{
    EVP_MAC_CTX_free(context_of(op));
}

const corbel_key_ops corbel__openssl_mac_ops = {
    mac_begin, mac_update, mac_sign, mac_verify, NULL, mac_end, corbel__openssl_release};
