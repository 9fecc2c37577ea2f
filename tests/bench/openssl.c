/* The OpenSSL provider against bare EVP calls. */
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/x509.h>

#include "signing.h"

static EVP_PKEY *pkey;
static EVP_MD *sha256;
static uint8_t der[80];
static size_t der_len;

static EVP_PKEY_CTX *hash(const signing *s, uint8_t digest[32])
{
    insist(EVP_Digest(s->to_be_signed, s->to_be_signed_len, digest, NULL, sha256, NULL) == 1);
    return EVP_PKEY_CTX_new_from_pkey(NULL, pkey, NULL);
}

static void evp_signs(void *s)
{
    uint8_t digest[32];
    uint8_t signature[80];
    size_t len = sizeof signature;
    EVP_PKEY_CTX *context = hash(s, digest);
    insist(EVP_PKEY_sign_init(context) == 1 &&
           EVP_PKEY_sign(context, signature, &len, digest, 32) == 1);
    EVP_PKEY_CTX_free(context);
}

static void evp_verifies(void *s)
{
    uint8_t digest[32];
    EVP_PKEY_CTX *context = hash(s, digest);
    insist(EVP_PKEY_verify_init(context) == 1 &&
           EVP_PKEY_verify(context, der, der_len, digest, 32) == 1);
    EVP_PKEY_CTX_free(context);
}

void bench_openssl(void)
{
    static signing s;
    uint8_t bytes[CORBEL_GENERATED_KEY_SIZE];
    corbel_buffer key = {bytes, sizeof bytes, 0};
    insist(corbel_key_generate(&s.key, corbel_openssl(), CORBEL_ES256, CORBEL_FORMAT_DER, &key) ==
           CORBEL_OK);
    pkey = d2i_AutoPrivateKey(NULL, &(const uint8_t *){bytes}, (long)key.len);
    sha256 = EVP_MD_fetch(NULL, "SHA256", NULL);
    prepare(&s);

    ECDSA_SIG *pair = ECDSA_SIG_new();
    ECDSA_SIG_set0(pair, BN_bin2bn(signature_of(&s), 32, NULL),
                   BN_bin2bn(signature_of(&s) + 32, 32, NULL));
    der_len = (size_t)i2d_ECDSA_SIG(pair, &(uint8_t *){der});
    ECDSA_SIG_free(pair);

    heading("ES256, 300 bytes, OpenSSL " OPENSSL_VERSION_STR, "corbel", "bare EVP", "speed");
    compare("sign", (work){corbel_signs, &s}, (work){evp_signs, &s});
    compare("verify", (work){corbel_verifies, &s}, (work){evp_verifies, &s});
    corbel_key_release(&s.key);
    EVP_PKEY_free(pkey);
    EVP_MD_free(sha256);
}
