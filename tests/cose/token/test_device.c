/* The small calls of cwt.h, and the two jobs of examples/device. */
#include "../../../examples/device/accept.c" // NOLINT(bugprone-suspicious-include)
#include "../../../examples/device/attest.c" // NOLINT(bugprone-suspicious-include)
#include "../crypto/psa_keys.h"
#include "tokens.h"

#define NONCE corbel_string("12345678")
#define AUD "3: \"coap://lock.example\""
#define REST "2: \"door\", 10: '12345678', -70000: -5"
#define ORDER AUD ", 4: 1001, " REST

static psa_key_id_t device_key(void)
{
    static psa_key_id_t id;
    return id = id ? id : import_as(0, EC_PAIR, DETERMINISTIC, numbers_of("p256").d);
}

static corbel_key *p256(void)
{
    static corbel_key *key;
    return key = key ? key : test_key("p256", CORBEL_ES256);
}

static corbel_status accept_token(corbel_bytes token)
{
    device_order order;
    memset(&order, 0xee, sizeof order);
    corbel_status status = device_accept(device_key(), token, 1000, NONCE, &order);
    if (status == CORBEL_OK) {
        assert_text(order.subject, "door");
        assert_int_equal(order.command, -5);
    } else {
        assert_all_zero(&order, sizeof order);
    }
    return status;
}

static corbel_status accept_claims(const char *claims)
{
    return accept_token(signed_by(p256(), edn(claims), NULL));
}

TEST(a_device_attests_in_deterministic_serialization)
{
    device_state device = {NONCE, hex("02 010203040506"), 1790000000, 86400, 3, true};
    corbel_buffer token = {0};
    assert_status(device_attest(device_key(), &device, &token), CORBEL_ERR_BUFFER);
    corbel_buffer short_of_one = room(token.len - 1);
    assert_status(device_attest(device_key(), &device, &short_of_one), CORBEL_ERR_BUFFER);
    token = room(token.len);
    assert_ok(device_attest(device_key(), &device, &token));
    assert_hex(corbel_bytes_of(token.ptr, 7), "d2 84 43a10126 a0");
    corbel_token verified;
    assert_ok(corbel_token_verify(p256(), written(token), &POLICY(.rules = corbel_eat_rules()),
                                  &verified));
    assert_edn(verified.message.payload,
               "{1: \"https://fleet.example\", 6: 1790000000, 10: h'3132333435363738', "
               "256: h'02010203040506', 261: 86400, 262: true, 263: 3}");
    assert_status(device_attest(0x7777, &device, &token), CORBEL_ERR_KEY_HANDLE);
    assert_int_equal(token.len, 0);
}

TEST(an_order_is_taken_in_any_serialization)
{
    assert_ok(accept_claims("{" ORDER "}"));
    assert_ok(accept_claims("{_ " REST ", 4_3: 1000.5, 3: [_ \"x\", \"coap://lock.example\"], 5: "
                            "1000.0, \"y\": [{}], 9: 1, 9: 2}"));
    assert_ok(accept_claims("{" AUD ", 4: 1(1e300), 5: -1e300, " REST "}"));
    assert_ok(accept_token(signed_by(p256(), edn("{" ORDER "}"),
                                     &(corbel_sign_options){.tagging = CORBEL_CWT_TAGGED})));
    assert_ok(accept_token(
        normalized(signed_by(p256(), edn("{" ORDER "}"), NULL), CORBEL_DETERMINISTIC_INDEFINITE)));
}

TEST(an_order_that_breaks_the_policy_is_refused)
{
    assert_status(accept_claims("{" AUD ", " REST "}"), CORBEL_ERR_CLAIM_MISSING);
    assert_status(accept_claims("{" AUD ", 4: 1000, " REST "}"), CORBEL_ERR_EXPIRED);
    assert_status(accept_claims("{" AUD ", 4: 999.5, " REST "}"), CORBEL_ERR_EXPIRED);
    assert_status(accept_claims("{" AUD ", 4: Infinity, " REST "}"), CORBEL_ERR_CLAIM_TYPE);
    assert_status(accept_claims("{" ORDER ", 5: 1000.5}"), CORBEL_ERR_NOT_YET_VALID);
    assert_status(accept_claims("{3: [\"x\"], 4: 1001, " REST "}"), CORBEL_ERR_AUDIENCE);
    assert_status(accept_claims("{4: 1001, " REST "}"), CORBEL_ERR_AUDIENCE);
    assert_status(accept_claims("{" AUD ", 4: 1001, 2: \"door\", 10: '12345679', -70000: -5}"),
                  CORBEL_ERR_NONCE);
    assert_status(accept_claims("{" AUD ", 4: 1001, 10: '12345678', -70000: -5}"),
                  CORBEL_ERR_NOT_FOUND);
    const char *const again[] = {"4_1: 1001",   "2(h'04'): 5",    AUD,
                                 "2: \"door\"", "10: '12345678'", "-70000_3: -5"};
    for (size_t i = 0; i < COUNT(again); i++) {
        assert_status(accept_claims(format("{" ORDER ", %s}", again[i])), CORBEL_ERR_DUPLICATE_KEY);
    }
    device_order order;
    corbel_bytes token = signed_by(p256(), edn("{" ORDER "}"), NULL);
    assert_status(device_accept(device_key(), token, 1000, corbel_bytes_of(NULL, 0), &order),
                  CORBEL_ERR_NONCE);
}

TEST(what_the_small_call_does_not_handle_is_refused)
{
    corbel_bytes claims = edn("{" ORDER "}");
    assert_status(accept_token(signed_by(p256(), signed_by(p256(), claims, NULL), NULL)),
                  CORBEL_ERR_NOT_PLAIN);
    assert_status(accept_token(forged(p256(), "<<{1: -7, 15: {4: 5}}>>", "{}", claims)),
                  CORBEL_ERR_NOT_PLAIN);
    assert_status(accept_token(forged(p256(), "<<{1: -7}>>", "{15: {}}", claims)),
                  CORBEL_ERR_NOT_PLAIN);
    assert_status(accept_token(forged(p256(), "<<{1: -7, 2: [9], 9: 0}>>", "{}", claims)),
                  CORBEL_ERR_NOT_PLAIN);
    assert_status(accept_token(forged(p256(), "<<{1: -9}>>", "{}", claims)),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(accept_token(signed_by(token_key(), claims, NULL)), CORBEL_ERR_MESSAGE_TYPE);
    assert_status(accept_token(signed_by(p256(), claims, &(corbel_sign_options){.detached = true})),
                  CORBEL_ERR_DETACHED);
    assert_status(accept_token(edn("18([<<{1: -7}>>, {}, h'a0', h'00'])")),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(accept_token(hex("d284")), CORBEL_ERR_TRUNCATED);
    assert_status(accept_claims("[]"), CORBEL_ERR_CLAIMS);
    assert_status(
        accept_claims(
            format("{" AUD ", 4: 1001, 10: ['12345678', %s], 2: \"door\", -70000: -5}", ones(65))),
        CORBEL_ERR_CLAIM_TYPE);
    assert_status(accept_token(signed_by(p256(), hex("a1"), NULL)), CORBEL_ERR_TRUNCATED);
    assert_status(accept_token(signed_by(p256(), hex(""), NULL)), CORBEL_ERR_TRUNCATED);
    corbel_bytes token = signed_by(p256(), claims, NULL);
    ((uint8_t *)token.ptr)[token.len - 1] ^= 1;
    assert_status(accept_token(token), CORBEL_ERR_SIGNATURE);
}

TEST(any_key_can_be_fixed_and_brings_its_kid)
{
    const corbel_key *keys[] = {test_key("secret", CORBEL_HMAC256_64),
                                test_key("p384", CORBEL_ALG_NONE), test_key("rsa", CORBEL_RS256)};
    for (size_t i = 0; i < COUNT(keys); i++) {
        corbel_fixed_key key;
        device_order order = {corbel_string("door"), 7};
        corbel_buffer token = room(400);
        assert_ok(corbel_fixed_key_init(&key, keys[i]));
        corbel_fixed_key_set_kid(&key, corbel_string("k1"));
        assert_ok(corbel_cwt_sign(&key, &order_fields, &order, sizeof order, &token));
        corbel_token verified;
        assert_ok(corbel_token_verify(keys[i], written(token), NULL, &verified));
        assert_text(
            corbel_get_bytes(corbel_header(corbel_token_headers(&verified), CORBEL_HEADER_KID)),
            "k1");
        assert_ok(corbel_cwt_verify(&key, written(token), &(corbel_cwt_policy){0}, &order_fields,
                                    &order, sizeof order));
        assert_int_equal(order.command, 7);
        assert_status(corbel_cwt_verify(&key, written(token), &(corbel_cwt_policy){0},
                                        &order_fields, &order, 1),
                      CORBEL_ERR_ARGUMENT);
        assert_status(
            corbel_cwt_verify(&key, written(token), NULL, &order_fields, &order, sizeof order),
            CORBEL_ERR_ARGUMENT);
        assert_status(corbel_cwt_sign(&key, &order_fields, &order, 1, &token), CORBEL_ERR_ARGUMENT);
    }
}

TEST(a_fixed_key_keeps_its_limits)
{
    corbel_key limited = *p256();
    limited.limits = CORBEL_KEY_PUBLIC_ONLY | CORBEL_KEY_NO_VERIFY;
    corbel_fixed_key key;
    device_order order = {0};
    corbel_buffer token = room(200);
    assert_ok(corbel_fixed_key_init(&key, &limited));
    assert_status(corbel_cwt_sign(&key, &order_fields, &order, sizeof order, &token),
                  CORBEL_ERR_KEY_PUBLIC);
    assert_status(corbel_cwt_verify(&key, signed_by(p256(), edn("{" ORDER "}"), NULL),
                                    &(corbel_cwt_policy){0}, &order_fields, &order, sizeof order),
                  CORBEL_ERR_KEY_USAGE);
    assert_status(corbel_fixed_key_init(&key, &(corbel_key){0}), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_fixed_key_init(&key, NULL), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_cwt_sign(&key, &order_fields, &order, sizeof order, &token),
                  CORBEL_ERR_ARGUMENT);
}

TEST(a_mac0_is_read_with_scratch_and_a_refusal_names_its_claim)
{
    corbel_fixed_key key;
    corbel_hmac256_key(&key, import_as(0, PSA_KEY_TYPE_HMAC, PSA_ALG_HMAC(PSA_ALG_SHA_256),
                                       corbel_string("thirty-two bytes make this key..")));
    corbel_error error = {0};
    device_order order;
    corbel_cwt_policy policy = {.now = 7, .message = {.error = &error}};
    corbel_bytes token = signed_by(&key.key, edn("{2: (_ \"do\", \"or\"), -70000: 1, 4: 8}"), NULL);
    assert_status(corbel_cwt_verify(&key, token, &policy, &order_fields, &order, sizeof order),
                  CORBEL_ERR_SCRATCH);
    policy.message.scratch = scratch_room(error.needed);
    assert_ok(corbel_cwt_verify(&key, token, &policy, &order_fields, &order, sizeof order));
    assert_text(order.subject, "door");
    assert_int_equal(error.needed, policy.message.scratch.cap); /* success leaves it alone */
    policy.now = 8;
    assert_status(corbel_cwt_verify(&key, token, &policy, &order_fields, &order, sizeof order),
                  CORBEL_ERR_EXPIRED);
    assert_string_equal(error.subject, "exp");
    assert_int_equal(error.value, 8);

    static const corbel_field rows[] = {
        CORBEL_FIELD_ITEM(2, corbel_token, claims, CORBEL_OPTIONAL)};
    corbel_token holder;
    policy.now = 7;
    assert_status(corbel_cwt_verify(&key, token, &policy,
                                    &(corbel_fields)CORBEL_FIELDS(corbel_token, rows), &holder,
                                    sizeof holder),
                  CORBEL_ERR_ARGUMENT);
}

#define ANY_OF(array) (array)[random_below(COUNT(array))]

static const char *random_entry(void)
{
    static const char *const dates[] = {"999",   "1000",   "1001",    "1010",          "1000.0",
                                        "999.9", "1000.1", "1(1005)", "1(2(h'ffff'))", "2(h'ffff')",
                                        "-1e30", "1e30",   "NaN",     "\"1\"",         "0(1005)"};
    static const char *const names[] = {"\"a\"",           "\"a\"",      "\"b\"",    "[\"a\"]",
                                        "[\"b\", \"a\"]",  "[\"a\", 1]", "[]",       "'a'",
                                        "(_ \"\", \"a\")", "32(\"a\")",  "[[\"a\"]]"};
    static const char *const nonces[] = {"'12345678'",
                                         "'12345678'",
                                         "'1234'",
                                         "['12345678']",
                                         "['12345678', '87654321']",
                                         "['12345678', '1']",
                                         "\"12345678\"",
                                         "(_ '1234', '5678')"};
    static const unsigned labels[] = {1, 3, 4, 5, 10};
    static const char *const spellings[] = {"%u: %s", "%u: %s", "%u_2: %s", "2(h'00%02x'): %s"};
    unsigned label = ANY_OF(labels);
    const char *value = label == 10 ? ANY_OF(nonces) : ANY_OF(dates);
    return format(ANY_OF(spellings), label, label <= 3 ? ANY_OF(names) : value);
}

TEST(the_small_call_accepts_nothing_that_the_full_one_refuses)
{
    static const corbel_field rows[] = {
        CORBEL_FIELD_INT(-70000, device_order, command, CORBEL_OPTIONAL)};
    static const corbel_fields fields = CORBEL_FIELDS(device_order, rows);
    static const char *const wanted[] = {NULL, NULL, "a"};
    const corbel_bytes nonces[] = {{0}, {0}, NONCE, corbel_string("1234")};
    corbel_fixed_key key;
    assert_ok(corbel_fixed_key_init(&key, token_key()));
    size_t accepted = 0;
    for (size_t i = 0; i < 20000; i++) {
        const char *claims = "-70000: 1";
        for (uint64_t n = 1 + random_below(3); n > 0; n--) {
            claims = format("%s, %s", claims, random_entry());
        }
        corbel_bytes token = token_of(format("{%s}", claims));
        corbel_cwt_policy small = {.now = random_below(4) ? 1000 : 0,
                                   .leeway = (uint32_t)random_below(2),
                                   .no_clock = random_below(2),
                                   .any_audience = random_below(2),
                                   .audience = ANY_OF(wanted),
                                   .issuer = ANY_OF(wanted),
                                   .nonce = ANY_OF(nonces),
                                   .message = {.scratch = ample_scratch()}};
        corbel_token_policy full = {.now = small.now,
                                    .leeway = small.leeway,
                                    .no_clock = small.no_clock,
                                    .any_audience = small.any_audience,
                                    .audience = small.audience,
                                    .issuer = small.issuer,
                                    .nonce = small.nonce,
                                    .message = small.message};
        device_order order;
        corbel_token verified;
        bool is_accepted =
            corbel_cwt_verify(&key, token, &small, &fields, &order, sizeof order) == CORBEL_OK;
        if (is_accepted !=
            (corbel_token_verify(token_key(), token, &full, &verified) == CORBEL_OK)) {
            fail_msg("the two calls differ on {%s}", claims);
        }
        accepted += is_accepted;
    }
    assert_in_range(accepted, 500, 19500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_device_attests_in_deterministic_serialization),
        cmocka_unit_test(an_order_is_taken_in_any_serialization),
        cmocka_unit_test(an_order_that_breaks_the_policy_is_refused),
        cmocka_unit_test(what_the_small_call_does_not_handle_is_refused),
        cmocka_unit_test(any_key_can_be_fixed_and_brings_its_kid),
        cmocka_unit_test(a_fixed_key_keeps_its_limits),
        cmocka_unit_test(a_mac0_is_read_with_scratch_and_a_refusal_names_its_claim),
        cmocka_unit_test(the_small_call_accepts_nothing_that_the_full_one_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
