/* Keys in the PSA key store, and signers of the caller's own. */
#include "psa_keys.h"

static corbel_key from_psa(psa_key_id_t id, corbel_alg alg)
{
    corbel_key key;
    assert_ok(corbel_key_from_psa(&key, id, alg));
    return key;
}

static void assert_works_both_ways(const corbel_key *key, const corbel_key *twin)
{
    corbel_bytes message = signed_by(twin, HELLO, NULL);
    assert_ok(verdict(twin, signed_by(key, HELLO, NULL), NULL));
    assert_ok(verdict(key, message, NULL));
    ((uint8_t *)message.ptr)[message.len - 1] ^= 1;
    assert_status(verdict(key, message, NULL), CORBEL_ERR_SIGNATURE);
}

TEST(before_psa_has_started_that_is_the_error)
{
    corbel_key key;
    assert_status(corbel_key_from_psa(&key, 1, CORBEL_ES256), CORBEL_ERR_PROVIDER_STATE);
}

TEST(an_opaque_key_works_under_either_ecdsa_policy)
{
    static const struct {
        const char *name;
        psa_ecc_family_t family;
        psa_algorithm_t policy;
    } rows[] = {{"p256", PSA_ECC_FAMILY_SECP_R1, DETERMINISTIC},
                {"p256", PSA_ECC_FAMILY_SECP_R1, PSA_ALG_ECDSA(PSA_ALG_SHA_256)},
                {"p384", PSA_ECC_FAMILY_SECP_R1, PSA_ALG_ECDSA(PSA_ALG_ANY_HASH)},
                {"p521", PSA_ECC_FAMILY_SECP_R1, PSA_ALG_ECDSA(PSA_ALG_SHA_512)},
                {"k256", PSA_ECC_FAMILY_SECP_K1, DETERMINISTIC}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        psa_key_id_t id = import_as(0, PSA_KEY_TYPE_ECC_KEY_PAIR(rows[i].family), rows[i].policy,
                                    numbers_of(rows[i].name).d);
        corbel_key key = from_psa(id, CORBEL_ALG_NONE);
        assert_works_both_ways(&key, test_key(rows[i].name, CORBEL_ALG_NONE));
        corbel_key_release(&key);
        assert_int_equal(psa_destroy_key(id), PSA_SUCCESS);
    }
}

TEST(a_persistent_key_works_and_outlives_its_release)
{
    const psa_key_id_t id = 0xc0be1;
    psa_destroy_key(id);
    import_as(id, EC_PAIR, DETERMINISTIC, numbers_of("p256").d);
    for (int round = 0; round < 2; round++) {
        assert_int_equal(psa_purge_key(id), PSA_SUCCESS);
        corbel_key key = from_psa(id, CORBEL_ES256);
        assert_bytes(signed_by(&key, HELLO, NULL),
                     signed_by(test_key("p256", CORBEL_ES256), HELLO, NULL));
        corbel_key_release(&key);
    }
    assert_int_equal(psa_destroy_key(id), PSA_SUCCESS);
}

TEST(rsa_and_hmac_keys_work)
{
    corbel_key key = from_psa(import_as(0, PSA_KEY_TYPE_RSA_KEY_PAIR,
                                        PSA_ALG_RSA_PSS(PSA_ALG_SHA_384), der_of("rsa.pkcs1.pem")),
                              CORBEL_PS384);
    assert_works_both_ways(&key, test_key("rsa", CORBEL_PS384));
    assert_status(
        verdict(&key, edn(format("[<<{1: -38}>>, {}, '', h'%s']", repeat("ff", 256))), NULL),
        CORBEL_ERR_SIGNATURE);
    key = from_psa(import_as(0, PSA_KEY_TYPE_RSA_KEY_PAIR,
                             PSA_ALG_RSA_PKCS1V15_SIGN(PSA_ALG_ANY_HASH), der_of("rsa.pkcs1.pem")),
                   CORBEL_RS512);
    assert_works_both_ways(&key, test_key("rsa", CORBEL_RS512));

    psa_key_id_t id = import_as(0, PSA_KEY_TYPE_HMAC,
                                PSA_ALG_AT_LEAST_THIS_LENGTH_MAC(PSA_ALG_HMAC(PSA_ALG_SHA_256), 8),
                                corbel_string("a secret of thirty-two bytes...."));
    for (corbel_alg alg = CORBEL_HMAC256_64; alg <= CORBEL_HMAC256; alg++) {
        assert_ok(corbel_key_from_psa_secret(&key, id, alg));
        assert_works_both_ways(&key, test_key("secret", alg));
    }
}

TEST(a_key_that_does_not_fit_is_named)
{
    corbel_key key;
    corbel_buffer out = room(400);
    psa_key_id_t id = import_as(0, EC_PAIR, DETERMINISTIC, numbers_of("p256").d);
    assert_status(corbel_key_from_psa(&key, id, CORBEL_PS256), CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_key_from_psa(&key, id, -999), CORBEL_ERR_ALG_UNKNOWN);
    assert_status(corbel_key_from_psa_secret(&key, id, CORBEL_HMAC256), CORBEL_ERR_KEY_UNSUPPORTED);
    key = from_psa(id, CORBEL_ES384);
    assert_status(corbel_sign1_sign(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
    psa_destroy_key(id);
    assert_status(corbel_key_from_psa(&key, id, CORBEL_ES256), CORBEL_ERR_KEY_HANDLE);
    assert_status(corbel_key_from_psa_secret(&key, id, CORBEL_HMAC256), CORBEL_ERR_KEY_HANDLE);

    key = from_psa(import_as(0, PSA_KEY_TYPE_RSA_PUBLIC_KEY, 0, der_of("rsa.pkcs1.pub.pem")),
                   CORBEL_PS256);
    assert_status(corbel_sign1_sign(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_PUBLIC);
    id = import_as(0, PSA_KEY_TYPE_RSA_PUBLIC_KEY, 0,
                   hex(format("308189028181 00%s 0203010001", repeat("ff", 128))));
    assert_status(corbel_key_from_psa(&key, id, CORBEL_PS256), CORBEL_ERR_KEY_WEAK);
    id = import_as(0, PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_BRAINPOOL_P_R1), 0,
                   numbers_of("brainpool").d);
    assert_status(corbel_key_from_psa(&key, id, CORBEL_ES256), CORBEL_ERR_KEY_UNSUPPORTED);
}

static corbel_status sign_elsewhere(corbel_operation *op, uint8_t *signature, size_t size)
{
    uint8_t digest[32];
    corbel_status status = corbel_psa_ops.digest(op, digest);
    bool good =
        status == CORBEL_OK && psa_sign_hash(*(psa_key_id_t *)op->key->context, DETERMINISTIC,
                                             digest, 32, signature, size, &size) == PSA_SUCCESS;
    return good ? CORBEL_OK : CORBEL_ERR_IO;
}

TEST(a_signer_of_the_callers_own_goes_through_the_same_table)
{
    psa_key_id_t id = import_as(0, EC_PAIR, DETERMINISTIC, numbers_of("p256").d);
    corbel_key_ops ops = corbel_psa_ops;
    ops.sign = sign_elsewhere;
    ops.verify = NULL;
    corbel_key key = {.ops = &ops,
                      .context = &id,
                      .type = CORBEL_KEY_EC2,
                      .curve = CORBEL_CURVE_P256,
                      .signature_size = 64};
    corbel_bytes message = signed_by(&key, HELLO, NULL);
    corbel_buffer out = room(100);
    assert_ok(verdict(test_key("p256.pub", CORBEL_ALG_NONE), message, NULL));
    assert_status(verdict(&key, message, NULL), CORBEL_ERR_KEY_USAGE);
    psa_destroy_key(id);
    assert_status(corbel_sign1_sign(&key, HELLO, NULL, &out), CORBEL_ERR_IO);
    ops.sign = NULL;
    assert_status(corbel_sign1_sign(&key, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(before_psa_has_started_that_is_the_error),
        cmocka_unit_test(an_opaque_key_works_under_either_ecdsa_policy),
        cmocka_unit_test(a_persistent_key_works_and_outlives_its_release),
        cmocka_unit_test(rsa_and_hmac_keys_work),
        cmocka_unit_test(a_key_that_does_not_fit_is_named),
        cmocka_unit_test(a_signer_of_the_callers_own_goes_through_the_same_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
