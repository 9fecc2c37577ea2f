/* The OpenSSL 3 provider: signing and verifying. An operation's state is a pointer to a context. */
#include "operations.h"

#include <openssl/core_names.h>
#include <openssl/rsa.h>

#include "corbel/sign1.h"

#include "../../alg.h"
#include "../../gather.h"
#include "../../key/parts.h"
#include "errors.h"

enum { ECDSA_DER_MAX = CORBEL_POINT_SIZE + 12 };

const char *const corbel__openssl_hash_names[] = {"SHA256", "SHA384", "SHA512"};

static void *context_of(const corbel_operation *op)
{
    void *context;
    memcpy(&context, op->state, sizeof context);
    return context;
}

static void keep_context(corbel_operation *op, void *context)
{
    memcpy(op->state, &context, sizeof context);
}

static const openssl_key *key_of(const corbel_operation *op)
{
    return op->key->context;
}

static void release(corbel_key *key)
{
    openssl_key *loaded = key->context;
    EVP_PKEY_free(loaded->pkey);
    EVP_MAC_CTX_free(loaded->hmac);
    for (size_t i = 0; i < COUNT_OF(loaded->hashes); i++) {
        EVP_MD_free(loaded->hashes[i]);
    }
    OPENSSL_clear_free(loaded, loaded->size);
}

/* ECDSA and RSA, which sign a digest. */

static const EVP_MD *hash_of(const corbel_operation *op)
{
    return key_of(op)->hashes[sha2_index(op->alg->digest_size)];
}

static corbel_status digest_begin(corbel_operation *op)
{
    corbel__openssl_begin();
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    keep_context(op, context);
    bool good = context && EVP_DigestInit_ex2(context, hash_of(op), NULL);
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

static corbel_status digest_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    corbel__openssl_begin();
    return corbel__openssl_end(EVP_DigestUpdate(context_of(op), piece, size), CORBEL_ERR_PROVIDER);
}

static corbel_status digest_finish(corbel_operation *op, uint8_t *digest)
{
    corbel__openssl_begin();
    return corbel__openssl_end(EVP_DigestFinal_ex(context_of(op), digest, NULL),
                               CORBEL_ERR_PROVIDER);
}

static void digest_end(corbel_operation *op)
{
    EVP_MD_CTX_free(context_of(op));
}

/* RFC 6979, which OpenSSL has from 3.2 on. */
static bool set_up_ecdsa(EVP_PKEY_CTX *context, const corbel_operation *op)
{
    if (!op->signing || !OPENSSL_VERSION_PREREQ(3, 2)) {
        return true;
    }
    unsigned deterministic = 1;
    OSSL_PARAM params[] = {OSSL_PARAM_uint("nonce-type", &deterministic), OSSL_PARAM_END};
    return EVP_PKEY_CTX_set_signature_md(context, hash_of(op)) > 0 &&
           EVP_PKEY_CTX_set_params(context, params) > 0;
}

static bool set_up_rsa(EVP_PKEY_CTX *context, const corbel_operation *op)
{
    if (EVP_PKEY_CTX_set_signature_md(context, hash_of(op)) <= 0) {
        return false;
    }
    return op->alg->pkcs1 ||
           (EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) > 0 &&
            EVP_PKEY_CTX_set_rsa_pss_saltlen(context, RSA_PSS_SALTLEN_DIGEST) > 0);
}

/* Finishes the digest, and readies a new context, which may be NULL, to sign or verify it. */
static bool prepare(EVP_PKEY_CTX *context, corbel_operation *op, uint8_t *digest)
{
    if (!context || !EVP_DigestFinal_ex(context_of(op), digest, NULL)) {
        return false;
    }
    int started = op->signing ? EVP_PKEY_sign_init(context) : EVP_PKEY_verify_init(context);
    if (started <= 0) {
        return false;
    }
    return op->key->type == CORBEL_KEY_RSA ? set_up_rsa(context, op) : set_up_ecdsa(context, op);
}

static bool sign_with(EVP_PKEY_CTX *context, corbel_operation *op, uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    if (!prepare(context, op, digest)) {
        return false;
    }
    if (op->key->type == CORBEL_KEY_RSA) {
        size_t len = size;
        return EVP_PKEY_sign(context, signature, &len, digest, op->alg->digest_size) > 0 &&
               len == size;
    }
    uint8_t der[ECDSA_DER_MAX];
    size_t len = sizeof der;
    return EVP_PKEY_sign(context, der, &len, digest, op->alg->digest_size) > 0 &&
           corbel_ecdsa_from_der(corbel_bytes_of(der, len), size,
                                 &(corbel_buffer){signature, size, 0}) == CORBEL_OK;
}

static corbel_status digest_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    corbel__openssl_begin();
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(NULL, key_of(op)->pkey, NULL);
    bool good = sign_with(context, op, signature, size);
    EVP_PKEY_CTX_free(context);
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

static corbel_status digest_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    uint8_t digest[DIGEST_MAX];
    uint8_t bytes[ECDSA_DER_MAX];
    corbel_buffer der = {bytes, sizeof bytes, 0};
    corbel_bytes sent = corbel_bytes_of(signature, size);
    if (op->key->type == CORBEL_KEY_EC2) {
        corbel_ecdsa_to_der(sent, &der);
        sent = corbel_written(der);
    }
    corbel__openssl_begin();
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(NULL, key_of(op)->pkey, NULL);
    bool prepared = prepare(context, op, digest);
    bool good =
        prepared && EVP_PKEY_verify(context, sent.ptr, sent.len, digest, op->alg->digest_size) == 1;
    EVP_PKEY_CTX_free(context);
    return corbel__openssl_end(good, prepared ? CORBEL_ERR_SIGNATURE : CORBEL_ERR_PROVIDER);
}

const corbel_key_ops corbel__openssl_digest_ops = {.begin = digest_begin,
                                                   .update = digest_update,
                                                   .sign = digest_sign,
                                                   .verify = digest_verify,
                                                   .digest = digest_finish,
                                                   .end = digest_end,
                                                   .release = release};

/* Pure EdDSA reads its input twice (RFC 9053, 2.2), so that is gathered in the caller's scratch. */

static corbel_status edwards_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    corbel_bytes input;
    if (!corbel__gathered_input(op, &input)) {
        return CORBEL_ERR_SCRATCH;
    }
    corbel__openssl_begin();
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool good = context && EVP_DigestSignInit(context, NULL, NULL, NULL, key_of(op)->pkey) > 0 &&
                EVP_DigestSign(context, signature, &size, input.ptr, input.len) > 0;
    EVP_MD_CTX_free(context);
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

static corbel_status edwards_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    corbel_bytes input;
    if (!corbel__gathered_input(op, &input)) {
        return CORBEL_ERR_SCRATCH;
    }
    corbel__openssl_begin();
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool prepared =
        context && EVP_DigestVerifyInit(context, NULL, NULL, NULL, key_of(op)->pkey) > 0;
    bool good = prepared && EVP_DigestVerify(context, signature, size, input.ptr, input.len) == 1;
    EVP_MD_CTX_free(context);
    return corbel__openssl_end(good, prepared ? CORBEL_ERR_SIGNATURE : CORBEL_ERR_PROVIDER);
}

const corbel_key_ops corbel__openssl_edwards_ops = {.begin = corbel__gather_begin,
                                                    .update = corbel__gather_update,
                                                    .sign = edwards_sign,
                                                    .verify = edwards_verify,
                                                    .end = corbel__gather_end,
                                                    .release = release};

/* HMAC. */

EVP_MAC_CTX *corbel__openssl_keyed_hmac(const openssl_key *key, size_t digest_size)
{
    const char *hash = corbel__openssl_hash_names[sha2_index(digest_size)];
    OSSL_PARAM params[] = {OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_DIGEST, (char *)hash, 0),
                           OSSL_PARAM_END};
    EVP_MAC *hmac = EVP_MAC_fetch(NULL, "HMAC", NULL);
    EVP_MAC_CTX *context = hmac ? EVP_MAC_CTX_new(hmac) : NULL;
    EVP_MAC_free(hmac);
    if (context && !EVP_MAC_init(context, key->bytes, key->secret_len, params)) {
        EVP_MAC_CTX_free(context);
        return NULL;
    }
    return context;
}

/* Copying the key's context saves fetching HMAC and hashing the secret. A caller that has since
 * given the key another algorithm gets a new one. */
static corbel_status mac_begin(corbel_operation *op)
{
    const openssl_key *key = key_of(op);
    corbel__openssl_begin();
    EVP_MAC_CTX *context = op->alg->digest_size == key->hmac_size
                               ? EVP_MAC_CTX_dup(key->hmac)
                               : corbel__openssl_keyed_hmac(key, op->alg->digest_size);
    keep_context(op, context);
    return corbel__openssl_end(context != NULL, CORBEL_ERR_PROVIDER);
}

static corbel_status mac_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    corbel__openssl_begin();
    return corbel__openssl_end(EVP_MAC_update(context_of(op), piece, size), CORBEL_ERR_PROVIDER);
}

static corbel_status mac_sign(corbel_operation *op, uint8_t *mac, size_t size)
{
    uint8_t whole[DIGEST_MAX];
    size_t len;
    corbel__openssl_begin();
    bool good = EVP_MAC_final(context_of(op), whole, &len, sizeof whole);
    if (good) {
        memcpy(mac, whole, size);
    }
    OPENSSL_cleanse(whole, sizeof whole);
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

static corbel_status mac_verify(corbel_operation *op, const uint8_t *mac, size_t size)
{
    uint8_t expected[DIGEST_MAX];
    corbel_status status = mac_sign(op, expected, size);
    if (status == CORBEL_OK && CRYPTO_memcmp(expected, mac, size) != 0) {
        status = CORBEL_ERR_SIGNATURE;
    }
    OPENSSL_cleanse(expected, sizeof expected);
    return status;
}

static void mac_end(corbel_operation *op)
{
    EVP_MAC_CTX_free(context_of(op));
}

const corbel_key_ops corbel__openssl_mac_ops = {.begin = mac_begin,
                                                .update = mac_update,
                                                .sign = mac_sign,
                                                .verify = mac_verify,
                                                .end = mac_end,
                                                .release = release};
