/* Each PSA call that the library makes fails in turn. The linker sends the calls here (--wrap). */
#include <mbedtls/version.h>

#include "psa_keys.h"

static long countdown = -1;
static int open_operations, live_keys;

/* A static mbedTLS has its calls to itself sent here too. Those are let through uncounted. */
static bool inside_psa;

/* Reseeding is one loop of 10,001 draws of a byte. Failing each in turn would take 50 million
 * draws, so only every thousandth has a turn, the first and the last among them. */
static long byte_draws;

static bool has_turn(size_t size)
{
    return size != 1 || byte_draws++ % 1000 == 0;
}

/* `effect` is what a call does to the counts, given that it worked. */
#define WRAPS(name, fails, effect, parameters, arguments)                                          \
    psa_status_t __real_##name parameters;                                                         \
    psa_status_t __wrap_##name parameters                                                          \
    {                                                                                              \
        if (inside_psa) {                                                                          \
            return __real_##name arguments;                                                        \
        }                                                                                          \
        inside_psa = true;                                                                         \
        psa_status_t status = (fails) ? PSA_ERROR_HARDWARE_FAILURE : __real_##name arguments;      \
        inside_psa = false;                                                                        \
        if (status == PSA_SUCCESS) {                                                               \
            effect;                                                                                \
        }                                                                                          \
        return status;                                                                             \
    }
#define FAILS(name, ...) WRAPS(name, countdown-- == 0, __VA_ARGS__)
#define COUNTS(name, effect, type) WRAPS(name, false, effect, (type what), (what))

#define IN const uint8_t *
#define OUT uint8_t *

// clang-format off
// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names
FAILS(psa_crypto_init, , (void), ())
WRAPS(psa_generate_random, has_turn(b) && countdown-- == 0, , (OUT a, size_t b), (a, b))
FAILS(psa_get_key_attributes, , (psa_key_id_t a, psa_key_attributes_t *b), (a, b))
FAILS(psa_import_key, live_keys++, (const psa_key_attributes_t *a, IN b, size_t c, psa_key_id_t *d), (a, b, c, d))
FAILS(psa_generate_key, live_keys++, (const psa_key_attributes_t *a, psa_key_id_t *b), (a, b))
FAILS(psa_export_key, , (psa_key_id_t a, OUT b, size_t c, size_t *d), (a, b, c, d))
FAILS(psa_export_public_key, , (psa_key_id_t a, OUT b, size_t c, size_t *d), (a, b, c, d))
FAILS(psa_hash_compute, , (psa_algorithm_t a, IN b, size_t c, OUT d, size_t e, size_t *f), (a, b, c, d, e, f))
FAILS(psa_hash_setup, open_operations++, (psa_hash_operation_t *a, psa_algorithm_t b), (a, b))
FAILS(psa_hash_update, , (psa_hash_operation_t *a, IN b, size_t c), (a, b, c))
FAILS(psa_hash_finish, , (psa_hash_operation_t *a, OUT b, size_t c, size_t *d), (a, b, c, d))
FAILS(psa_sign_hash, , (psa_key_id_t a, psa_algorithm_t b, IN c, size_t d, OUT e, size_t f, size_t *g), (a, b, c, d, e, f, g))
FAILS(psa_verify_hash, , (psa_key_id_t a, psa_algorithm_t b, IN c, size_t d, IN e, size_t f), (a, b, c, d, e, f))
FAILS(psa_mac_sign_setup, open_operations++, (psa_mac_operation_t *a, psa_key_id_t b, psa_algorithm_t c), (a, b, c))
FAILS(psa_mac_verify_setup, open_operations++, (psa_mac_operation_t *a, psa_key_id_t b, psa_algorithm_t c), (a, b, c))
FAILS(psa_mac_update, , (psa_mac_operation_t *a, IN b, size_t c), (a, b, c))
FAILS(psa_mac_sign_finish, , (psa_mac_operation_t *a, OUT b, size_t c, size_t *d), (a, b, c, d))
FAILS(psa_mac_verify_finish, , (psa_mac_operation_t *a, IN b, size_t c), (a, b, c))
COUNTS(psa_hash_abort, open_operations -= open_operations > 0, psa_hash_operation_t *)
COUNTS(psa_mac_abort, open_operations -= open_operations > 0, psa_mac_operation_t *)
COUNTS(psa_destroy_key, live_keys -= what != PSA_KEY_ID_NULL, psa_key_id_t)
// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)
// clang-format on

static corbel_key *key;
static corbel_bytes message;
static psa_key_id_t ec_id, hmac_id;

/* Fails the first call, then the second, and so on until the work gets through them all. */
static void fail_each_call(corbel_status (*work)(void))
{
    int keys_before = live_keys;
    for (long call = 0;; call++) {
        countdown = call;
        byte_draws = 0;
        corbel_status status = work();
        bool failed = countdown < 0;
        countdown = -1;
        assert_int_equal(status != CORBEL_OK, failed);
        assert_int_equal(open_operations, 0);
        assert_int_equal(live_keys, keys_before);
        if (!failed) {
            assert_true(call > 0);
            return;
        }
    }
}

static corbel_status check_output(corbel_status status, const corbel_buffer *out)
{
    assert_int_equal(out->len > 0, status == CORBEL_OK);
    return status;
}

static corbel_status check_result(corbel_status status, const corbel_verified *out)
{
    assert_int_equal(out->payload.ptr || out->key, status == CORBEL_OK);
    return status;
}

static corbel_status sign(void)
{
    corbel_buffer out = room(600);
    return check_output(corbel_token_sign(key, hex("a0"), NULL, NULL, &out), &out);
}

static corbel_status sign_twice(void)
{
    corbel_buffer out = room(600);
    return check_output(
        corbel_sign_many((corbel_signer[]){{.key = key}, {.key = key}}, 2, HELLO, NULL, &out),
        &out);
}

static corbel_status digest(void)
{
    corbel_buffer out = room(64);
    return check_output(corbel_sign1_digest(key, HELLO, NULL, &out), &out);
}

static corbel_status verify(void)
{
    corbel_verified out;
    return check_result(corbel_verify(&(corbel_keyring){.keys = key, .count = 1}, message,
                                      &(corbel_verify_options){.payload = HELLO}, &out),
                        &out);
}

static corbel_status sign_streamed(void)
{
    corbel_stream stream;
    corbel_buffer out = room(600);
    corbel_status status = corbel_sign_begin(&stream, key, 5, NULL, &out);
    if (status == CORBEL_OK) {
        corbel_stream_update(&stream, HELLO);
        status = corbel_sign_finish(&stream, &out);
    }
    return check_output(status, &out);
}

static corbel_status verify_streamed(void)
{
    corbel_stream stream;
    corbel_verified out = {0};
    corbel_status status = corbel_verify_begin(&stream, key, message, 5, NULL);
    if (status == CORBEL_OK) {
        corbel_stream_update(&stream, HELLO);
        status = corbel_verify_finish(&stream, &out);
    }
    return check_result(status, &out);
}

static corbel_status make_keys(void)
{
    corbel_key made = {0};
    corbel_buffer out = room(CORBEL_GENERATED_KEY_SIZE);
    corbel_status status = corbel_key_from_psa(&made, ec_id, CORBEL_ES256);
    status = status ? status : corbel_key_from_psa_secret(&made, hmac_id, CORBEL_HMAC256);
    status = status ? status
                    : corbel_key_generate(&made, provider(), CORBEL_ES256, CORBEL_FORMAT_PEM, &out);
    corbel_key_release(&made);
    status = status ? status : corbel_key_load(&made, provider(), written(out), NULL);
    corbel_key_release(&made);
    status = status ? status : corbel_key_load(&made, provider(), data_file("rsa.pem"), NULL);
    corbel_key_release(&made);
    return status ? status
                  : check_output(corbel_hash(provider(), CORBEL_SHA256, HELLO, &out), &out);
}

TEST(no_failure_leaves_an_operation_open_or_hands_anything_out)
{
    ec_id = import_as(0, EC_PAIR, PSA_ALG_ECDSA(PSA_ALG_SHA_256), numbers_of("p256").d);
    hmac_id = import_as(0, PSA_KEY_TYPE_HMAC, PSA_ALG_HMAC(PSA_ALG_SHA_256), HELLO);
    corbel_key *keys[] = {new_key(), new_key(), test_key("p256", CORBEL_ALG_NONE),
                          test_key("rsa", CORBEL_ALG_NONE)};
    assert_ok(corbel_key_from_psa(keys[0], ec_id, CORBEL_ES256));
    assert_ok(corbel_key_from_psa_secret(keys[1], hmac_id, CORBEL_HMAC256));
    for (size_t i = 0; i < COUNT(keys); i++) {
        key = keys[i];
        message = signed_by(key, HELLO, &(corbel_sign_options){.detached = true});
        fail_each_call(sign);
        fail_each_call(verify);
        fail_each_call(sign_streamed);
        fail_each_call(verify_streamed);
        if (key->type != CORBEL_KEY_SYMMETRIC) {
            fail_each_call(sign_twice);
            fail_each_call(digest);
        }
    }
    fail_each_call(make_keys);
}

static corbel_status validate(void)
{
    corbel_trust trust = {.anchors = data_file("issuer.crt"),
                          .crls = data_file("cousin-revoked.crl"),
                          .now = 1893456000};
    corbel_bytes signer = der_of("leaf.crt");
    corbel_status status = corbel_x509_validate(&trust, &signer, 1);
    /* mbedTLS 4 calls PSA itself, and reports some failures there as a bad key or signature. */
    assert_true(status == CORBEL_OK || status == CORBEL_ERR_PROVIDER || MBEDTLS_VERSION_MAJOR >= 4);
    return status;
}

TEST(no_failure_is_a_verdict_on_a_certificate)
{
    fail_each_call(validate);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_failure_leaves_an_operation_open_or_hands_anything_out),
        cmocka_unit_test(no_failure_is_a_verdict_on_a_certificate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
