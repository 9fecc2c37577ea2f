/* Loading, generating and sharing keys. */
#include <mbedtls/version.h>
#include <pthread.h>

#include "../../support/keys.h"

#ifdef MBEDTLS_THREADING_C
#define MBEDTLS_HAS_LOCKS true
#else
#define MBEDTLS_HAS_LOCKS false
#endif

#define HELLO corbel_string("hello")

static corbel_key *loaded(const char *cose_key)
{
    corbel_key *key = new_key();
    assert_ok(corbel_key_load(key, provider(), edn(cose_key), NULL));
    return key;
}

TEST(a_generated_key_signs_and_its_encoding_verifies)
{
    static const struct {
        corbel_alg alg;
        size_t signature_size;
    } rows[] = {{CORBEL_ES256, 64},  {CORBEL_ES384, 96},  {CORBEL_ESP512, 132},
                {CORBEL_ES256K, 64}, {CORBEL_RS256, 256}, {CORBEL_HMAC384, 0},
                {CORBEL_EDDSA, 64},  {CORBEL_ED448, 114}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_key *keys[] = {new_key(), new_key()};
        corbel_buffer out = room(CORBEL_GENERATED_KEY_SIZE);
        corbel_status status =
            corbel_key_generate(keys[0], provider(), rows[i].alg, CORBEL_FORMAT_JWK, &out);
        assert_status(status, i < 6 || has_eddsa() ? CORBEL_OK : CORBEL_ERR_NEEDS_OPENSSL);
        if (status == CORBEL_OK) {
            assert_ok(corbel_key_load(keys[1], provider(), written(out), NULL));
            assert_true(keys[1]->alg == rows[i].alg &&
                        keys[1]->signature_size == rows[i].signature_size);
            assert_ok(verdict(
                keys[1],
                signed_by(keys[0], HELLO, &(corbel_sign_options){.scratch = scratch_room(40)}),
                NULL));
        }
    }
}

TEST(two_generated_keys_differ_and_a_failure_leaves_none)
{
    corbel_key *keys[] = {new_key(), new_key()};
    assert_ok(corbel_key_generate(keys[0], provider(), CORBEL_HMAC256, CORBEL_FORMAT_COSE, NULL));
    assert_ok(corbel_key_generate(keys[1], provider(), CORBEL_HMAC256, CORBEL_FORMAT_COSE, NULL));
    assert_status(verdict(keys[1], signed_by(keys[0], HELLO, NULL), NULL), CORBEL_ERR_SIGNATURE);

    corbel_key key;
    corbel_buffer out = {0};
    assert_status(corbel_key_generate(&key, provider(), CORBEL_ES256, CORBEL_FORMAT_DER, &out),
                  CORBEL_ERR_BUFFER);
    assert_true(out.len == 138 && !key.ops);
    assert_status(corbel_key_generate(NULL, provider(), CORBEL_SHA256, CORBEL_FORMAT_DER, &out),
                  CORBEL_ERR_ALG_UNKNOWN);
    assert_status(corbel_key_generate(NULL, NULL, CORBEL_ES256, CORBEL_FORMAT_DER, &out),
                  CORBEL_ERR_ARGUMENT);
}

TEST(alg_and_key_ops_are_enforced)
{
    corbel_buffer out = room(200);
    corbel_bytes message = signed_by(loaded("{1: 2, 4: [1], -1: 1, -4: h'01'}"), HELLO, NULL);
    assert_ok(verdict(loaded("{1: 2, 4: [\"verify\"], -1: 1, -4: h'01'}"), message, NULL));
    assert_status(verdict(loaded("{1: 2, 4: [1, 10, 99], -1: 1, -4: h'01'}"), message, NULL),
                  CORBEL_ERR_KEY_USAGE);
    assert_status(verdict(loaded("{1: 2, 3: -9, -1: 1, -4: h'01'}"), message, NULL),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_sign1_sign(loaded("{1: 2, 4: [2], -1: 1, -4: h'01'}"), HELLO, NULL, &out),
                  CORBEL_ERR_KEY_USAGE);
    assert_status(corbel_mac0_sign(loaded("{1: 4, 4: [1, 2], -1: h'01'}"), HELLO, NULL, &out),
                  CORBEL_ERR_KEY_USAGE);
    assert_ok(verdict(loaded("{1: 4, 4: [10], -1: h'01'}"),
                      signed_by(loaded("{1: 4, 4: [9], -1: h'01'}"), HELLO, NULL), NULL));
}

TEST(a_key_keeps_nothing_of_the_callers_and_wipes_the_scratch)
{
    corbel_key *key = new_key();
    corbel_key_options options = {.scratch = scratch_room(10000)};
    assert_ok(corbel_key_load(
        key, provider(), corbel_string("{\"kty\":\"oct\",\"kid\":\"mine\",\"k\":\"c2VjcmV0\"}"),
        &options));
    assert_all_zero(options.scratch.ptr, options.scratch.cap);
    assert_text(key->kid, "mine");
    corbel_key_release(key);
    assert_all_zero(key, sizeof *key);
}

TEST(a_key_that_cannot_serve_is_refused_and_zeroed)
{
    const char *modulus = hex_of(corbel_bytes_of(der_of("rsa.pkcs1.pub.pem").ptr + 9, 256));
    const struct {
        corbel_bytes key;
        corbel_alg alg;
        corbel_status status;
    } rows[] = {{data_file("rsa2047.pub.pem"), 0, CORBEL_ERR_KEY_WEAK},
                {edn("{1: 3, -1: h'f1', -2: h'03'}"), 0, CORBEL_ERR_KEY_WEAK},
                {edn(format("{1: 3, -1: h'%s', -2: h'01'}", modulus)), 0, CORBEL_ERR_KEY_INVALID},
                {edn(format("{1: 3, -1: h'%s', -2: h'010001', -3: h'05', -4: h'07', -5: h'0b', -6: "
                            "h'01', -7: h'01', -8: h'01'}",
                            modulus)),
                 0, CORBEL_ERR_KEY_INVALID},
                {edn(format("{1: 3, -1: h'%s', -2: h'03'}", repeat("ff", 2049))), 0,
                 CORBEL_ERR_KEY_UNSUPPORTED},
                {data_file("x25519.pub.pem"), 0, CORBEL_ERR_KEY_UNSUPPORTED},
                {data_file("brainpool.pem"), 0, CORBEL_ERR_KEY_UNSUPPORTED},
                {data_file("p256.pem"), CORBEL_ESP384, CORBEL_ERR_ALG_MISMATCH},
                {edn("{1: 4, 3: 5, -1: h'01'}"), CORBEL_HMAC384, CORBEL_ERR_ALG_MISMATCH},
                {edn("{1: 4, 3: 1, -1: h'01'}"), 0, CORBEL_ERR_ALG_UNKNOWN}};
    corbel_key key;
    for (size_t i = 0; i < COUNT(rows); i++) {
        memset(&key, 0xaa, sizeof key);
        assert_status(corbel_key_load(&key, provider(), rows[i].key,
                                      &(corbel_key_options){.alg = rows[i].alg}),
                      rows[i].status);
        assert_null(key.ops);
    }
    assert_status(corbel_key_from_point(&key, provider(), CORBEL_CURVE_P256, hex("0401"), 0),
                  CORBEL_ERR_KEY_MALFORMED);
    assert_status(corbel_key_from_scalar(&key, NULL, CORBEL_CURVE_P256, hex("01"), 0),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_key_load(&key, NULL, HELLO, NULL), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_key_load(new_key(), provider(),
                                  edn(format("{1: 3, -1: h'%s', -2: h'03'}", repeat("ff", 513))),
                                  NULL),
                  has_eddsa() ? CORBEL_OK : CORBEL_ERR_KEY_UNSUPPORTED);
}

/* RFC 8032, 7.1, test 1. */
TEST(an_edwards_key_is_made_from_raw_bytes)
{
    corbel_key *keys[] = {new_key(), new_key()};
    corbel_status expected = has_eddsa() ? CORBEL_OK : CORBEL_ERR_NEEDS_OPENSSL;
    assert_status(corbel_key_from_scalar(
                      keys[0], provider(), CORBEL_CURVE_ED25519,
                      hex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"), 0),
                  expected);
    assert_status(corbel_key_from_point(
                      keys[1], provider(), CORBEL_CURVE_ED25519,
                      hex("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"), 0),
                  expected);
    assert_true(
        !has_eddsa() ||
        verdict(keys[1],
                signed_by(keys[0], HELLO, &(corbel_sign_options){.scratch = scratch_room(40)}),
                NULL) == CORBEL_OK);
}

TEST(ten_thousand_keys_are_loaded_at_once)
{
    enum { KEYS = 10000 };
    corbel_key *keys = exact_memory(KEYS * sizeof *keys);
    corbel_bytes der = der_of("p256.pub.pem");
    for (size_t i = 0; i < KEYS; i++) {
        assert_ok(corbel_key_load(&keys[i], provider(), der, NULL));
    }
    corbel_bytes message = signed_by(test_key("p256", CORBEL_ALG_NONE), HELLO, NULL);
    assert_ok(verdict(&keys[0], message, NULL));
    assert_ok(verdict(&keys[KEYS - 1], message, NULL));
    for (size_t i = 0; i < KEYS; i++) {
        corbel_key_release(&keys[i]);
    }
}

static struct {
    corbel_key *key;
    corbel_bytes message;
} shared[3];
static corbel_bytes p384_public;

static void *use_shared_keys(void *failures)
{
    for (size_t i = 0; i < 4 * COUNT(shared); i++) {
        corbel_key own;
        corbel_verified out;
        uint8_t bytes[300];
        const corbel_key *key = shared[i % 3].key;
        *(int *)failures += corbel_verify(&(corbel_keyring){.keys = key, .count = 1},
                                          shared[i % 3].message, NULL, &out) != CORBEL_OK;
        *(int *)failures +=
            (i % 3 == 2 ? corbel_mac0_sign : corbel_sign1_sign)(
                key, HELLO, NULL, &(corbel_buffer){bytes, sizeof bytes, 0}) != CORBEL_OK;
        *(int *)failures += corbel_key_load(&own, provider(), p384_public, NULL) != CORBEL_OK;
        corbel_key_release(&own);
    }
    return NULL;
}

TEST(eight_threads_share_loaded_keys)
{
    static const char *const names[] = {"p256", "rsa", "secret"};
    if (!MBEDTLS_HAS_LOCKS && provider() == corbel_mbedtls()) {
        skip();
    }
    p384_public = der_of("p384.pub.pem");
    for (size_t i = 0; i < COUNT(shared); i++) {
        shared[i].key = test_key(names[i], CORBEL_ALG_NONE);
        shared[i].message = signed_by(test_key(names[i], CORBEL_ALG_NONE), HELLO, NULL);
    }
    pthread_t threads[8];
    int failures[8] = {0};
    for (size_t i = 0; i < 8; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, use_shared_keys, &failures[i]), 0);
    }
    for (size_t i = 0; i < 8; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    assert_all_zero(failures, sizeof failures);
}

TEST(algorithms_go_by_their_registered_names)
{
    assert_string_equal(corbel_alg_name(CORBEL_HMAC256_64), "HMAC 256/64");
    assert_string_equal(corbel_alg_name(-49), "ML-DSA-65");
    assert_null(corbel_alg_name(-999));
    assert_int_equal(corbel_alg_named("es256k"), CORBEL_ES256K);
    assert_int_equal(corbel_alg_named("ES25"), CORBEL_ALG_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_generated_key_signs_and_its_encoding_verifies),
        cmocka_unit_test(two_generated_keys_differ_and_a_failure_leaves_none),
        cmocka_unit_test(alg_and_key_ops_are_enforced),
        cmocka_unit_test(a_key_keeps_nothing_of_the_callers_and_wipes_the_scratch),
        cmocka_unit_test(a_key_that_cannot_serve_is_refused_and_zeroed),
        cmocka_unit_test(an_edwards_key_is_made_from_raw_bytes),
        cmocka_unit_test(ten_thousand_keys_are_loaded_at_once),
        cmocka_unit_test(eight_threads_share_loaded_keys),
        cmocka_unit_test(algorithms_go_by_their_registered_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
