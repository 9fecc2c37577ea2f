/* Ed25519 through the PSA API. mbedTLS has no EdDSA, so the linker sends three PSA calls to a small
 * front on libsodium (--wrap), which has one key. */
#include <sodium.h>

#include "psa_keys.h"

enum { KEY_ID = 25519 };
static uint8_t public_key[crypto_sign_PUBLICKEYBYTES];
static uint8_t secret_key[crypto_sign_SECRETKEYBYTES];

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
psa_status_t __wrap_psa_get_key_attributes(psa_key_id_t id, psa_key_attributes_t *attributes)
{
    psa_set_key_type(attributes, PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_TWISTED_EDWARDS));
    psa_set_key_bits(attributes, 255);
    psa_set_key_usage_flags(attributes, PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH);
    return id == KEY_ID ? PSA_SUCCESS : PSA_ERROR_INVALID_HANDLE;
}

psa_status_t __wrap_psa_sign_message(psa_key_id_t id, psa_algorithm_t alg, const uint8_t *input,
                                     size_t len, uint8_t *signature, size_t cap, size_t *size)
{
    assert_true(id == KEY_ID && alg == PSA_ALG_PURE_EDDSA && cap == crypto_sign_BYTES);
    *size = cap;
    return crypto_sign_detached(signature, NULL, input, len, secret_key) == 0
               ? PSA_SUCCESS
               : PSA_ERROR_GENERIC_ERROR;
}

psa_status_t __wrap_psa_verify_message(psa_key_id_t id, psa_algorithm_t alg, const uint8_t *input,
                                       size_t len, const uint8_t *signature, size_t size)
{
    assert_true(id == KEY_ID && alg == PSA_ALG_PURE_EDDSA && size == crypto_sign_BYTES);
    return crypto_sign_verify_detached(signature, input, len, public_key) == 0
               ? PSA_SUCCESS
               : PSA_ERROR_INVALID_SIGNATURE;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* The first key of RFC 8032, 7.1. */
static corbel_key ed25519_key(void)
{
    assert_true(sodium_init() >= 0);
    crypto_sign_seed_keypair(
        public_key, secret_key,
        hex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60").ptr);
    corbel_key key;
    assert_ok(corbel_key_from_psa(&key, KEY_ID, CORBEL_ALG_NONE));
    return key;
}

TEST(the_signature_is_over_the_whole_sig_structure)
{
    corbel_key key = ed25519_key();
    corbel_bytes message =
        signed_by(&key, HELLO, &(corbel_sign_options){.scratch = ample_scratch()});
    corbel_bytes to_be_signed = edn("[\"Signature1\", <<{1: -8}>>, h'', 'hello']");
    assert_hex(corbel_bytes_of(message.ptr, 7), "d2 84 43a10127 a0");
    assert_int_equal(crypto_sign_verify_detached(message.ptr + message.len - 64, to_be_signed.ptr,
                                                 to_be_signed.len, public_key),
                     0);
    assert_ok(verdict(&key, message, NULL));
    ((uint8_t *)message.ptr)[9] ^= 1;
    assert_status(verdict(&key, message, NULL), CORBEL_ERR_SIGNATURE);
    assert_status(corbel_key_from_psa(&key, KEY_ID, CORBEL_ES256), CORBEL_ERR_ALG_MISMATCH);
}

TEST(the_small_call_signs_in_the_rest_of_its_buffer)
{
    typedef struct {
        int number;
    } claims;
    static const corbel_field rows[] = {CORBEL_FIELD_INT(-70000, claims, number, CORBEL_REQUIRED)};
    static const corbel_fields fields = CORBEL_FIELDS(claims, rows);
    corbel_key key = ed25519_key();
    corbel_fixed_key fixed;
    assert_ok(corbel_fixed_key_init(&fixed, &key));
    corbel_buffer token = room(81);
    assert_status(corbel_cwt_sign(&fixed, &fields, &(claims){1}, sizeof(claims), &token),
                  CORBEL_ERR_SCRATCH);
    token = room(81 + 7 + 24);
    assert_ok(corbel_cwt_sign(&fixed, &fields, &(claims){1}, sizeof(claims), &token));
    assert_ok(verdict(&key, written(token), NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_signature_is_over_the_whole_sig_structure),
        cmocka_unit_test(the_small_call_signs_in_the_rest_of_its_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
