/* Decrypting private keys by mbedTLS: PKCS#8 in pbes2.c, and OpenSSL's older PEM here. */
#include <mbedtls/pem.h>
#include <mbedtls/platform.h>

#include "../../../src/inner/text.h"
#include "keys.h"
#include "pbes2.h"
#include "results.h"

/* The versions between these two do not show what they have read. */
#if defined(MBEDTLS_PEM_PARSE_C) &&                                                                \
    (MBEDTLS_VERSION_MAJOR < 3 || MBEDTLS_VERSION_NUMBER >= 0x03020000)

#if MBEDTLS_VERSION_MAJOR < 3
static const uint8_t *mbedtls_pem_get_buffer(mbedtls_pem_context *pem, size_t *len)
{
    *len = pem->buflen;
    return pem->buf;
}
#endif

#define BEGIN_LINE "-----BEGIN KEY-----"
#define END_LINE "-----END KEY-----"

/* mbedTLS reads a block only if it is laid out just so, and has a NUL after it. */
static void write_block(const encrypted_key *key, corbel_buffer *block)
{
    printer out = print_to(block);
    corbel__print(&out, BEGIN_LINE "\nProc-Type: 4,ENCRYPTED\nDEK-Info: ");
    corbel__print(&out, key->cipher);
    corbel__print(&out, ",");
    corbel__print_hex(&out, corbel_bytes_of(key->iv, key->iv_len));
    corbel__print(&out, "\n\n");
    corbel__print_base64(&out, key->ciphertext, false);
    corbel__print(&out, "\n" END_LINE "\n");
    corbel__print_bytes(&out, "", 1);
}

static corbel_status decrypt_legacy_pem(const encrypted_key *key, corbel_bytes password,
                                        corbel_buffer *out)
{
    corbel_buffer counter = {0};
    write_block(key, &counter);
    corbel_buffer block = {mbedtls_calloc(1, counter.len), counter.len, 0};
    if (!block.ptr) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    write_block(key, &block);
    mbedtls_pem_context pem;
    size_t len;
    mbedtls_pem_init(&pem);
    int result = mbedtls_pem_read_buffer(&pem, BEGIN_LINE, END_LINE, block.ptr, password.ptr,
                                         password.len, &len);
    if (result == 0) {
        const uint8_t *plaintext = mbedtls_pem_get_buffer(&pem, &len);
        corbel__append(out, plaintext, len);
    }
    mbedtls_pem_free(&pem);
    mbedtls_free(block.ptr);
    return result == MBEDTLS_ERR_PEM_PASSWORD_MISMATCH
               ? CORBEL_ERR_KEY_PASSWORD
               : corbel__mbedtls_status(result, CORBEL_ERR_KEY_CIPHER);
}

#else

static corbel_status decrypt_legacy_pem(const encrypted_key *key, corbel_bytes password,
                                        corbel_buffer *out)
{
    (void)key;
    (void)password;
    (void)out;
    return CORBEL_ERR_KEY_CIPHER;
}

#endif

static corbel_status decrypt(const encrypted_key *key, corbel_bytes password, corbel_buffer *out)
{
    corbel_status status = corbel__psa_status(psa_crypto_init());
    if (status != CORBEL_OK) {
        return status;
    }
    return key->algorithm.len > 0 ? corbel__mbedtls_pbes2(key, password, out)
                                  : decrypt_legacy_pem(key, password, out);
}

const corbel_decrypter *corbel_mbedtls_decrypter(void)
{
    static const corbel_decrypter decrypter = {decrypt};
    return &decrypter;
}
