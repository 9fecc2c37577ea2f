/* Decrypting private keys by OpenSSL. */
#include <limits.h>
#include <openssl/evp.h>
#include <openssl/x509.h>

#include "../../key/encrypted.h"
#include "errors.h"

static bool start_pkcs8(EVP_CIPHER_CTX *context, const encrypted_key *key, corbel_bytes password)
{
    const uint8_t *at = key->algorithm.ptr;
    X509_ALGOR *scheme = d2i_X509_ALGOR(NULL, &at, (long)key->algorithm.len);
    bool good = scheme && EVP_PBE_CipherInit(scheme->algorithm, (const char *)password.ptr,
                                             (int)password.len, scheme->parameter, context, 0) > 0;
    X509_ALGOR_free(scheme);
    return good;
}

/* The salt is the start of the IV. */
static bool start_legacy_pem(EVP_CIPHER_CTX *context, const encrypted_key *key,
                             corbel_bytes password)
{
    uint8_t secret[EVP_MAX_KEY_LENGTH];
    EVP_CIPHER *cipher = EVP_CIPHER_fetch(NULL, key->cipher, NULL);
    bool good = cipher && EVP_CIPHER_get_iv_length(cipher) == (int)key->iv_len &&
                EVP_BytesToKey(cipher, EVP_md5(), key->iv, password.ptr, (int)password.len, 1,
                               secret, NULL) > 0 &&
                EVP_DecryptInit_ex2(context, cipher, secret, key->iv, NULL);
    corbel_wipe(secret, sizeof secret);
    EVP_CIPHER_free(cipher);
    return good;
}

static corbel_status decrypt_in(EVP_CIPHER_CTX *context, const encrypted_key *key,
                                corbel_bytes password, corbel_buffer *out)
{
    bool started = key->algorithm.len > 0 ? start_pkcs8(context, key, password)
                                          : start_legacy_pem(context, key, password);
    if (!started || EVP_CIPHER_CTX_get_block_size(context) > CIPHER_BLOCK_MAX) {
        return CORBEL_ERR_KEY_CIPHER;
    }
    int len = 0;
    int last = 0;
    if (!EVP_DecryptUpdate(context, out->ptr, &len, key->ciphertext.ptr,
                           (int)key->ciphertext.len) ||
        !EVP_DecryptFinal_ex(context, out->ptr + len, &last)) {
        return CORBEL_ERR_KEY_PASSWORD;
    }
    out->len = (size_t)len + (size_t)last;
    return CORBEL_OK;
}

static corbel_status decrypt(const encrypted_key *key, corbel_bytes password, corbel_buffer *out)
{
    if (password.len > INT_MAX || out->cap > INT_MAX || key->algorithm.len > INT_MAX) {
        return CORBEL_ERR_TOO_LARGE;
    }
    corbel__openssl_begin();
    EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
    corbel_status status =
        context ? decrypt_in(context, key, password, out) : CORBEL_ERR_PROVIDER_MEMORY;
    EVP_CIPHER_CTX_free(context);
    return corbel__openssl_end(status == CORBEL_OK, status);
}

const corbel_decrypter *corbel_openssl_decrypter(void)
{
    static const corbel_decrypter decrypter = {decrypt};
    return &decrypter;
}
