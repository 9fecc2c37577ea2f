/* Keys that are held elsewhere. */
#include "../../support/scripted.h"

#ifdef CORBEL_WITH_OPENSSL
#include <openssl/x509.h>
#endif

#define HELLO corbel_string("hello")

TEST(an_input_that_would_be_overwritten_is_refused)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_buffer out = room(200);
    memset(out.ptr, 1, out.cap);
    corbel_bytes inside = corbel_bytes_of(out.ptr + 8, 64);
    assert_status(corbel_sign1_to_be_signed(key, inside, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign1_attach(key, hex("00"), inside, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_ecdsa_to_der(inside, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_ecdsa_from_der(inside, 64, &out), CORBEL_ERR_ARGUMENT);
    assert_ok(corbel_sign1_attach(key, inside, hex(repeat("01", 64)), NULL, &out));

    corbel_buffer apart = room(200);
    corbel_bytes ones = hex(repeat("01", 64));
    corbel_bytes further_on = corbel_bytes_of(out.ptr + 30, 64);
    memset(out.ptr, 1, out.cap);
    assert_ok(corbel_sign1_to_be_signed(key, further_on, NULL, &out));
    assert_ok(corbel_sign1_to_be_signed(key, ones, NULL, &apart));
    assert_bytes(written(out), written(apart));
    memset(out.ptr, 1, out.cap);
    assert_ok(corbel_sign1_attach(key, hex("00"), further_on, NULL, &out));
    assert_ok(corbel_sign1_attach(key, hex("00"), ones, NULL, &apart));
    assert_bytes(written(out), written(apart));
}

TEST(ecdsa_signatures_go_to_der_and_back)
{
    corbel_buffer out = room(16);
    assert_ok(corbel_ecdsa_to_der(hex("0001 8000"), &out));
    assert_hex(written(out), "3008 020101 0203008000");
    assert_ok(corbel_ecdsa_from_der(hex("3008 020101 0203008000"), 4, &out));
    assert_hex(written(out), "0001 8000");
    const char *const bad[] = {"", "3003 020101", "3009 020101 020101 020101",
                               "3006 020101 020101 00", "3008 020101 0203010000"};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_status(corbel_ecdsa_from_der(hex(bad[i]), 4, &out), CORBEL_ERR_SIGNATURE_LENGTH);
    }
    assert_status(corbel_ecdsa_to_der(hex("010203"), &out), CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(corbel_ecdsa_to_der(hex("0102"), &(corbel_buffer){0}), CORBEL_ERR_BUFFER);
    assert_status(corbel_ecdsa_from_der(hex("3006 020101 020101"), 64, &out), CORBEL_ERR_BUFFER);
}

TEST(a_signature_is_attached_only_if_it_verifies)
{
    const char *const names[] = {"p521", "rsa"};
    for (size_t i = 0; i < COUNT(names); i++) {
        corbel_key *key = test_key(format("%s.pub", names[i]), CORBEL_ALG_NONE);
        corbel_bytes message = signed_by(test_key(names[i], CORBEL_ALG_NONE), HELLO, NULL);
        corbel_bytes raw =
            corbel_bytes_of(message.ptr + message.len - key->signature_size, key->signature_size);
        corbel_buffer der = room(300);
        corbel_buffer out = room(400);
        assert_ok(corbel_sign1_attach_verified(key, HELLO, raw, NULL, &out));
        assert_bytes(written(out), message);
        assert_status(corbel_sign1_attach_verified(key, corbel_string("other"), raw, NULL, &out),
                      CORBEL_ERR_SIGNATURE);
        assert_int_equal(out.len, 0);
        assert_ok(corbel_ecdsa_to_der(raw, &der));
        assert_status(corbel_sign1_attach_verified(key, HELLO, written(der), NULL, &out),
                      i == 0 ? CORBEL_OK : CORBEL_ERR_SIGNATURE_LENGTH);
        assert_status(corbel_sign1_attach_verified(NULL, HELLO, raw, NULL, &out),
                      CORBEL_ERR_ARGUMENT);
    }
}

TEST(a_key_may_be_the_callers_own_evp_pkey)
{
#ifdef CORBEL_WITH_OPENSSL
    const char *const names[] = {"p384", "rsa"};
    for (size_t i = 0; i < COUNT(names); i++) {
        corbel_bytes der = der_of(format("%s.pem", names[i]));
        EVP_PKEY *pkey = d2i_AutoPrivateKey(NULL, &der.ptr, (long)der.len);
        corbel_key *key = new_key();
        assert_status(corbel_key_from_evp_pkey(key, pkey, CORBEL_EDDSA), CORBEL_ERR_ALG_MISMATCH);
        assert_ok(corbel_key_from_evp_pkey(key, pkey, i == 0 ? CORBEL_ES384 : CORBEL_PS256));
        EVP_PKEY_free(pkey);
        assert_ok(verdict(test_key(format("%s.pub", names[i]), CORBEL_ALG_NONE),
                          signed_by(key, HELLO, NULL), NULL));
    }
    assert_status(corbel_key_from_evp_pkey(new_key(), NULL, 0), CORBEL_ERR_ARGUMENT);
#else
    skip();
#endif
}

TEST(each_step_needs_a_key_that_can_take_it)
{
    corbel_buffer out = room(200);
    corbel_key key = scripted_key;
    corbel_key_ops ops = *key.ops;
    key.ops = NULL;
    assert_status(corbel_sign1_digest(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
    assert_status(corbel_sign1_attach_verified(&key, HELLO, hex("00"), NULL, &out),
                  CORBEL_ERR_KEY_USAGE);
    key.ops = &ops;
    ops.verify = NULL;
    assert_status(corbel_sign1_digest(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
    assert_status(corbel_sign1_attach_verified(&key, HELLO, hex("00"), NULL, &out),
                  CORBEL_ERR_KEY_USAGE);

    key = *test_key("p256", CORBEL_ALG_NONE);
    key.type = CORBEL_KEY_OKP; /* EdDSA signs no digest, whatever the operations offer */
    key.curve = CORBEL_CURVE_ED25519;
    assert_status(corbel_sign1_digest(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
}

TEST(each_step_refuses_headers_that_could_not_be_signed)
{
    corbel_buffer out = room(200);
    corbel_param alg = {corbel_int_value(CORBEL_HEADER_ALG), corbel_int_value(1), CORBEL_PROTECTED};
    corbel_sign_options options = {.params = corbel_params_of(&alg, 1)};
    assert_status(corbel_sign1_to_be_signed(&scripted_key, HELLO, &options, &out),
                  CORBEL_ERR_DUPLICATE_LABEL);
    script.verify = ALWAYS_FAILS(CORBEL_ERR_SIGNATURE);
    assert_status(corbel_sign1_attach_verified(&scripted_key, HELLO, hex("00"), &options, &out),
                  CORBEL_ERR_DUPLICATE_LABEL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_input_that_would_be_overwritten_is_refused),
        cmocka_unit_test(ecdsa_signatures_go_to_der_and_back),
        cmocka_unit_test(a_signature_is_attached_only_if_it_verifies),
        cmocka_unit_test(a_key_may_be_the_callers_own_evp_pkey),
        cmocka_unit_test(each_step_needs_a_key_that_can_take_it),
        cmocka_unit_test(each_step_refuses_headers_that_could_not_be_signed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
