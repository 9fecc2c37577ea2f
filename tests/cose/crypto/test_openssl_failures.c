/* Calls of OpenSSL fail in turn. The linker sends them here (--wrap). */
#include <openssl/evp.h>
#include <openssl/rsa.h>
#include <openssl/x509_vfy.h>

#include "../cert/chains.h"

static long countdown = -1;

/* Each of these returns 0 or NULL when it fails. */
#define FAILS(name, type, parameters, arguments)                                                   \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return countdown-- == 0 ? 0 : __real_##name arguments;                                     \
    }

// clang-format off
// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names
FAILS(EVP_MD_CTX_new, EVP_MD_CTX *, (void), ())
FAILS(EVP_DigestUpdate, int, (EVP_MD_CTX *a, const void *b, size_t c), (a, b, c))
FAILS(EVP_DigestFinal_ex, int, (EVP_MD_CTX *a, uint8_t *b, unsigned *c), (a, b, c))
FAILS(EVP_PKEY_verify_init, int, (EVP_PKEY_CTX *a), (a))
FAILS(EVP_PKEY_CTX_set_rsa_padding, int, (EVP_PKEY_CTX *a, int b), (a, b))
FAILS(EVP_PKEY_CTX_set_rsa_pss_saltlen, int, (EVP_PKEY_CTX *a, int b), (a, b))
FAILS(EVP_DigestVerifyInit, int, (EVP_MD_CTX *a, EVP_PKEY_CTX **b, const EVP_MD *c, ENGINE *d, EVP_PKEY *e), (a, b, c, d, e))
FAILS(EVP_MAC_update, int, (EVP_MAC_CTX *a, const uint8_t *b, size_t c), (a, b, c))
FAILS(EVP_MAC_final, int, (EVP_MAC_CTX *a, uint8_t *b, size_t *c, size_t d), (a, b, c, d))
FAILS(OPENSSL_sk_new_null, OPENSSL_STACK *, (void), ())
FAILS(OPENSSL_sk_push, int, (OPENSSL_STACK *a, const void *b), (a, b))
FAILS(X509_STORE_CTX_new, X509_STORE_CTX *, (void), ())
FAILS(X509_STORE_CTX_init, int, (X509_STORE_CTX *a, X509_STORE *b, X509 *c, STACK_OF(X509) *d), (a, b, c, d))
FAILS(X509_VERIFY_PARAM_add0_policy, int, (X509_VERIFY_PARAM *a, ASN1_OBJECT *b), (a, b))
// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)
// clang-format on

/* Fails the first call, then the second, and so on until the work gets through them all. */
static void fail_each_call(corbel_status (*work)(void), corbel_status failure)
{
    for (long call = 0;; call++) {
        countdown = call;
        corbel_status status = work();
        bool failed = countdown < 0;
        countdown = -1;
        assert_status(status, failed ? failure : CORBEL_OK);
        if (!failed) {
            assert_true(call > 0);
            return;
        }
    }
}

static corbel_key key;
static corbel_bytes message;

static corbel_status verify(void)
{
    corbel_verified out;
    return corbel_verify(&(corbel_keyring){.keys = &key, .count = 1}, message,
                         &(corbel_verify_options){.scratch = ample_scratch()}, &out);
}

TEST(no_failure_is_a_verdict_on_a_signature)
{
    const corbel_bytes keys[] = {data_file("p256.pem"), data_file("rsa.pem"),
                                 data_file("ed25519.pem"), edn("{1: 4, -1: 'secret'}")};
    for (size_t i = 0; i < COUNT(keys); i++) {
        assert_ok(corbel_key_load(&key, corbel_openssl(), keys[i], NULL));
        message =
            signed_by(&key, corbel_string("a"), &(corbel_sign_options){.scratch = ample_scratch()});
        fail_each_call(verify, CORBEL_ERR_PROVIDER);
        corbel_key_release(&key);
    }
}

static corbel_status validate(void)
{
    corbel_bytes anchor = data_file("issuer.crt");
    corbel_trust_options options = {
        .anchors = &anchor, .anchor_bundles = 1, .provider = corbel_openssl()};
    corbel_trust_store *store;
    corbel_status status = corbel_trust_store_new(&store, &options);
    if (status == CORBEL_OK) {
        status = VALIDATE(store, hex_of(der_of("leaf.crt")));
    }
    corbel_trust_store_free(store);
    return status;
}

TEST(no_failure_is_a_verdict_on_a_certificate)
{
    fail_each_call(validate, CORBEL_ERR_PROVIDER_MEMORY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_failure_is_a_verdict_on_a_signature),
        cmocka_unit_test(no_failure_is_a_verdict_on_a_certificate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
