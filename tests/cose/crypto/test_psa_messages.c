/* PSA keys that are given whole messages, and the policies that name another algorithm. */
#include "psa_keys.h"

static corbel_key *psa_key(psa_key_type_t type, psa_key_usage_t usage, psa_algorithm_t policy,
                           corbel_bytes raw, corbel_alg alg)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, type);
    psa_set_key_algorithm(&attributes, policy);
    psa_set_key_usage_flags(&attributes, usage);
    psa_key_id_t id;
    assert_int_equal(psa_crypto_init(), PSA_SUCCESS);
    assert_int_equal(psa_import_key(&attributes, raw.ptr, raw.len, &id), PSA_SUCCESS);
    corbel_key *key = new_key();
    assert_ok(corbel_key_from_psa(key, id, alg));
    return key;
}

TEST(a_key_that_allows_only_messages_works_in_scratch)
{
    corbel_key *key = psa_key(EC_PAIR, PSA_KEY_USAGE_SIGN_MESSAGE | PSA_KEY_USAGE_VERIFY_MESSAGE,
                              DETERMINISTIC, numbers_of("p256").d, CORBEL_ES256);
    corbel_bytes payload = corbel_string(repeat("x", 500));
    corbel_error error = {0};
    corbel_buffer out = room(700);
    corbel_sign_options options = {.error = &error};
    assert_status(corbel_sign1_sign(key, payload, &options, &out), CORBEL_ERR_SCRATCH);
    options.scratch = scratch_room(error.needed);
    assert_ok(corbel_sign1_sign(key, payload, &options, &out));
    assert_bytes(written(out), signed_by(test_key("p256", CORBEL_ES256), payload, NULL));
    assert_ok(verdict(key, written(out), &(corbel_verify_options){.scratch = ample_scratch()}));
    out.ptr[100] ^= 1;
    assert_status(verdict(key, written(out), &(corbel_verify_options){.scratch = ample_scratch()}),
                  CORBEL_ERR_SIGNATURE);
}

TEST(a_pss_key_may_allow_any_salt)
{
    corbel_bytes pkcs8 = der_of("rsa.pem");
    corbel_bytes pkcs1 = corbel_bytes_of(pkcs8.ptr + 26, pkcs8.len - 26);
    corbel_key *key =
        psa_key(PSA_KEY_TYPE_RSA_KEY_PAIR, PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH,
                PSA_ALG_RSA_PSS_ANY_SALT(PSA_ALG_SHA_256), pkcs1, CORBEL_PS256);
    const corbel_key *loaded = test_key("rsa", CORBEL_PS256);
    assert_ok(verdict(loaded, signed_by(key, HELLO, NULL), NULL));
    assert_ok(verdict(key, signed_by(loaded, HELLO, NULL), NULL));
}

TEST(a_key_for_es256_alone_takes_either_policy_and_no_other_curve)
{
    corbel_fixed_key key;
    corbel_es256_key(&key,
                     import_as(0, EC_PAIR, PSA_ALG_ECDSA(PSA_ALG_SHA_256), numbers_of("p256").d));
    assert_ok(verdict(test_key("p256", CORBEL_ES256), signed_by(&key.key, HELLO, NULL), NULL));
    assert_ok(verdict(&key.key, signed_by(test_key("p256", CORBEL_ES256), HELLO, NULL), NULL));
#ifdef PSA_WANT_ECC_SECP_R1_224 /* which mbedTLS 4 lacks */
    corbel_buffer out = room(200);
    corbel_es256_key(
        &key, import_as(0, EC_PAIR, DETERMINISTIC, corbel_bytes_of(numbers_of("p256").d.ptr, 28)));
    assert_status(corbel_sign1_sign(&key.key, HELLO, NULL, &out), CORBEL_ERR_ALG_MISMATCH);
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_that_allows_only_messages_works_in_scratch),
        cmocka_unit_test(a_pss_key_may_allow_any_salt),
        cmocka_unit_test(a_key_for_es256_alone_takes_either_policy_and_no_other_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
