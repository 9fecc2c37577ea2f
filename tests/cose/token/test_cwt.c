#include "../../support/scramble.h"
#include "tokens.h"

TEST(one_call_signs_and_one_verifies)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes claims = edn("{1: \"me\", 3: [\"a\", \"you\"], 4: 2000, 5: 1000, 10: '12345678', "
                              "-70000: [1], \"iss\": 0}");
    corbel_buffer out = room(200);
    memcpy(out.ptr, claims.ptr, claims.len);
    assert_ok(corbel_token_sign(key, corbel_bytes_of(out.ptr, claims.len), NULL,
                                &(corbel_sign_options){.tagging = CORBEL_CWT_TAGGED}, &out));

    corbel_token token;
    corbel_token_policy policy = {
        .now = 1500, .issuer = "me", .audience = "you", .nonce = corbel_string("12345678")};
    assert_ok(corbel_token_verify(key, written(out), &policy, &token));
    assert_bytes(token.message.payload, claims);
    assert_int_equal(corbel_get_int(corbel_at(corbel_claim(&token, -70000), 0)), 1);
    assert_int_equal(corbel_get_int(corbel_find_text(token.claims, "iss")), 0);
    assert_ok(token.reader.status);
    assert_status(corbel_token_verify(test_key("k256", 0), written(out), &policy, &token),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_token_verify(NULL, written(out), NULL, &token), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_token_sign(NULL, claims, NULL, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_token_verify(key, corbel_bytes_of(NULL, 0), NULL, &token),
                  CORBEL_ERR_TRUNCATED);
}

TEST(claims_are_read_in_any_serialization)
{
    corbel_bytes claims = edn("{1: \"me\", 3: \"you\", 4: 2000, 5: 999.5, 10: ['12345678', "
                              "'abcdefgh'], 263: 1, 265: h'2a03', 266: {\"s\": {270: \"n\"}}}");
    for (int round = 0; round < 100; round++) {
        assert_accepted(scramble(signed_by(token_key(), scramble(claims, true), NULL), false),
                        POLICY(.now = 1000, .issuer = "me", .audience = "you",
                               .nonce = corbel_string("abcdefgh"),
                               .message.scratch = scratch_room(1000)));
    }
}

TEST(a_token_is_good_from_nbf_until_just_before_exp)
{
    static const struct {
        const char *claims;
        int64_t now;
        uint32_t leeway;
        corbel_status status;
    } rows[] = {
        {"{4: 100}", 99, 0, CORBEL_OK},
        {"{4: 100}", 100, 0, CORBEL_ERR_EXPIRED},
        {"{4: 100}", 104, 5, CORBEL_OK},
        {"{4: 100}", 105, 5, CORBEL_ERR_EXPIRED},
        {"{4: 100.5}", 100, 0, CORBEL_OK},
        {"{4: 100.5}", 101, 0, CORBEL_ERR_EXPIRED},
        {"{4: 100.0}", 100, 0, CORBEL_ERR_EXPIRED},
        {"{4: 1(100)}", 99, 0, CORBEL_OK},
        {"{4: 1(100.0)}", 100, 0, CORBEL_ERR_EXPIRED},
        {"{4: -1.5}", -2, 0, CORBEL_OK},
        {"{4: -1.5}", -1, 0, CORBEL_ERR_EXPIRED},
        {"{4: 18446744073709551615}", INT64_MAX - 1, 0, CORBEL_OK},
        {"{4: 1e300}", 5, 0, CORBEL_OK},
        {"{4: -18446744073709551616}", INT64_MIN, 9, CORBEL_ERR_EXPIRED},
        {"{5: 100}", 100, 0, CORBEL_OK},
        {"{5: 100}", 99, 0, CORBEL_ERR_NOT_YET_VALID},
        {"{5: 100}", 95, 5, CORBEL_OK},
        {"{5: 100}", 94, 5, CORBEL_ERR_NOT_YET_VALID},
        {"{5: 99.5}", 99, 0, CORBEL_ERR_NOT_YET_VALID},
        {"{5: 100}", INT64_MAX, 9, CORBEL_OK},
        {"{6: 100}", 1, 0, CORBEL_OK},
        {"{4: NaN}", 1, 0, CORBEL_ERR_CLAIM_VALUE},
        {"{4: Infinity}", 1, 0, CORBEL_ERR_CLAIM_VALUE},
        {"{5: -Infinity}", 1, 0, CORBEL_ERR_CLAIM_VALUE},
        {"{4: \"100\"}", 1, 0, CORBEL_ERR_CLAIM_TYPE},
        {"{4: 0(\"2030-01-01T00:00:00Z\")}", 1, 0, CORBEL_ERR_CLAIM_VALUE},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_token(token_of(rows[i].claims), POLICY(.now = rows[i].now, .leeway = rows[i].leeway),
                     rows[i].status,
                     rows[i].status == CORBEL_OK ? ""
                     : rows[i].claims[1] == '4'  ? "exp"
                                                 : "nbf");
    }
    assert_accepted(token_of("{6: 100}"), POLICY(.now = 100, .refuse_future_iat = true));
    assert_token(token_of("{6: 100}"), POLICY(.now = 99, .refuse_future_iat = true),
                 CORBEL_ERR_ISSUED_IN_FUTURE, "iat");

    corbel_error error = {0};
    assert_status(corbel_token_verify(token_key(), token_of("{1: \"\", 4: 100}"),
                                      &POLICY(.now = 200, .message.error = &error),
                                      &(corbel_token){0}),
                  CORBEL_ERR_EXPIRED);
    assert_true(error.value == 100 && error.offset == 12);
}

TEST(dates_need_a_time_or_a_waiver)
{
    assert_token(token_of("{4: 100}"), POLICY(0), CORBEL_ERR_NO_TIME, "exp");
    assert_token(token_of("{5: 100}"), POLICY(0), CORBEL_ERR_NO_TIME, "nbf");
    assert_accepted(token_of("{4: 100, 5: 200}"), POLICY(.no_clock = true));
    assert_accepted(token_of("{4: 100}"), POLICY(.has_now = true));
    assert_token(token_of("{4: 100}"), POLICY(.now = 100, .no_clock = true), CORBEL_ERR_EXPIRED,
                 "exp");
}

TEST(an_audience_has_to_be_named_exactly_or_waived)
{
    assert_token(token_of("{3: \"you\"}"), POLICY(0), CORBEL_ERR_NO_AUDIENCE, "aud");
    assert_accepted(token_of("{3: \"you\"}"), POLICY(.any_audience = true));
    static const char *const others[] = {"{3: \"your\"}",         "{3: \"yo\"}", "{3: \"You\"}",
                                         "{3: [\"me\", \"us\"]}", "{3: []}",     "{}",
                                         "{\"aud\": \"you\"}"};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_token(token_of(others[i]), POLICY(.audience = "you"), CORBEL_ERR_AUDIENCE, "aud");
    }
}

TEST(issuer_nonce_and_required_claims_have_to_be_there)
{
    assert_token(token_of("{1: \"men\"}"), POLICY(.issuer = "me"), CORBEL_ERR_ISSUER, "iss");
    assert_token(token_of("{\"iss\": \"me\"}"), POLICY(.issuer = "me"), CORBEL_ERR_ISSUER, "iss");
    assert_token(token_of("{10: '123456789'}"), POLICY(.nonce = corbel_string("12345678")),
                 CORBEL_ERR_NONCE, "eat_nonce");
    assert_token(token_of("{}"), POLICY(.nonce = corbel_string("12345678")), CORBEL_ERR_NONCE,
                 "eat_nonce");
    const corbel_value required[] = {corbel_int_value(CORBEL_CWT_SUB), corbel_int_value(-5),
                                     corbel_text_value("x")};
    assert_accepted(token_of("{2: \"\", -5: 0, \"x\": 0}"),
                    POLICY(.required = required, .required_count = 3));
    assert_token(token_of("{-5: 0, \"x\": 0}"), POLICY(.required = required, .required_count = 3),
                 CORBEL_ERR_CLAIM_MISSING, "sub");
    assert_token(token_of("{2: \"\"}"), POLICY(.required = required, .required_count = 3),
                 CORBEL_ERR_CLAIM_MISSING, "");
}

static corbel_bytes with_headers(const char *protected_map, const char *unprotected,
                                 corbel_bytes payload)
{
    return forged(token_key(), format("<<%s>>", protected_map), unprotected, payload);
}

TEST(typ_counts_only_when_it_is_protected)
{
    corbel_value types[] = {corbel_text_value("a/b"), corbel_int_value(0)};
    corbel_token_policy policy = {.typ = &types[0]};
    assert_accepted(with_headers("{16: \"a/b\", 2: [16]}", "{}", hex("a0")), policy);
    assert_accepted(with_headers("{16: 0}", "{}", hex("a0")), POLICY(.typ = &types[1]));
    assert_token(token_of("{}"), POLICY(.typ = &types[1]), CORBEL_ERR_TYP, "");
    assert_token(with_headers("{16: \"a/c\"}", "{}", hex("a0")), policy, CORBEL_ERR_TYP, "");
    assert_token(with_headers("{}", "{16: \"a/b\"}", hex("a0")), policy, CORBEL_ERR_TYP, "");
    assert_token(with_headers("{16: \"a/b\", 2: [16]}", "{}", hex("a0")), POLICY(0),
                 CORBEL_ERR_CRIT_UNKNOWN, "");
}

TEST(the_claims_map_is_fully_checked)
{
    static const struct {
        const char *payload;
        corbel_status status;
    } rows[] = {{"a2 0960 180960", CORBEL_ERR_DUPLICATE_KEY},
                {"a1 09 a2 0100 0100", CORBEL_ERR_DUPLICATE_KEY},
                {"a1 09 61ff", CORBEL_ERR_UTF8},
                {"a000", CORBEL_ERR_TRAILING},
                {"80", CORBEL_ERR_CLAIMS},
                {"", CORBEL_ERR_CLAIMS},
                {"d9", CORBEL_ERR_CLAIMS},
                {"a1 4101 00", CORBEL_ERR_CLAIMS},
                {"d90259a0", CORBEL_ERR_CLAIMS}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_buffer out = room(100);
        assert_token(signed_by(token_key(), hex(rows[i].payload), NULL), POLICY(0), rows[i].status,
                     "");
        assert_status(corbel_token_sign(token_key(), hex(rows[i].payload), NULL, NULL, &out),
                      rows[i].status);
        assert_int_equal(out.len, 0);
    }
}

TEST(claims_in_the_header_count_if_protected_and_have_to_agree)
{
    corbel_token token;
    assert_ok(corbel_token_verify(
        token_key(), with_headers("{15: {1: \"me\"}, 2: [15]}", "{}", edn("{2: \"it\"}")),
        &POLICY(.issuer = "me"), &token));
    assert_text(corbel_get_text(corbel_claim(&token, CORBEL_CWT_ISS)), "me");
    assert_token(with_headers("{15: {4: 100}}", "{}", hex("a0")), POLICY(.now = 100),
                 CORBEL_ERR_EXPIRED, "exp");
    assert_token(with_headers("{}", "{15: {1: \"me\"}}", hex("a0")), POLICY(.issuer = "me"),
                 CORBEL_ERR_ISSUER, "iss");
    assert_token(with_headers("{15: {}}", "{15: {}}", hex("a0")), POLICY(0),
                 CORBEL_ERR_DUPLICATE_LABEL, "");
    assert_token(with_headers("{15: {1: 5}}", "{}", hex("a0")), POLICY(.rules = corbel_cwt_rules()),
                 CORBEL_ERR_CLAIM_TYPE, "iss");

    assert_accepted(with_headers("{15: {1: \"me\", \"x\": {1: 2, 3: 4}}}", "{}",
                                 edn("{1: \"me\", \"x\": {_ 3: 4_1, 1: 2}}")),
                    POLICY(0));
    assert_token(with_headers("{15: {1: \"me\"}}", "{}", edn("{1: \"mo\"}")), POLICY(0),
                 CORBEL_ERR_CLAIM_CONFLICT, "iss");
    assert_token(with_headers("{}", "{15: {\"x\": 1}}", edn("{\"x\": 1000}")), POLICY(0),
                 CORBEL_ERR_CLAIM_CONFLICT, "");
    corbel_bytes long_claim =
        with_headers(format("{15: {9: %s}}", ones(300)), "{}", edn(format("{9: %s_2}", ones(300))));
    assert_token(long_claim, POLICY(0), CORBEL_ERR_SCRATCH, "");
    assert_accepted(long_claim, POLICY(.message.scratch = scratch_room(1300)));
}

TEST(with_claims_in_the_header_the_payload_may_be_anything)
{
    assert_accepted(with_headers("{15: {1: \"me\"}}", "{}", corbel_string("a statement")),
                    POLICY(.issuer = "me"));
    assert_accepted(with_headers("{15: {1: \"me\"}, 258: -16}", "{}", hex("a1ff")),
                    POLICY(.issuer = "me"));
    assert_accepted(with_headers("{15: {1: \"me\"}, 258: -16}", "{}", hex("d2ff")),
                    POLICY(.issuer = "me"));
    assert_token(with_headers("{}", "{15: {}}", corbel_string("a statement")), POLICY(0),
                 CORBEL_ERR_CLAIMS, "");
}

TEST(a_payload_that_may_be_claims_is_never_passed_over)
{
    static const char *const unsaid[] = {"", "3: 60,", "3: 263,",
                                         "3: \"application/eat+cwt; a=b\","};
    for (size_t i = 0; i < COUNT(unsaid); i++) {
        const char *headers = format("{%s 15: {}}", unsaid[i]);
        assert_token(with_headers(headers, "{}", edn("{4: 1}")), POLICY(.now = 2),
                     CORBEL_ERR_EXPIRED, "exp");
        assert_token(with_headers(headers, "{}", edn("601({4: 1})")), POLICY(.now = 2),
                     CORBEL_ERR_CLAIMS, "");
    }
    assert_accepted(with_headers("{3: 42, 15: {}}", "{}", hex("a5")), POLICY(0));
    assert_accepted(with_headers("{3: \"text/plain\", 15: {}}", "{}", hex("d2")), POLICY(0));
    assert_token(with_headers("{15: {}}", "{3: 42}", hex("a5")), POLICY(0), CORBEL_ERR_TRUNCATED,
                 "");
}

TEST(a_header_has_up_to_128_claims)
{
    const char *claims = "";
    for (int i = 0; i < 128; i++) {
        claims = format("%s %d: 0,", claims, 1000 + i);
    }
    corbel_token_policy policy = {.message.scratch = ample_scratch()};
    assert_accepted(with_headers(format("{15: {%s}}", claims), "{}", hex("a0")), policy);
    assert_token(with_headers(format("{15: {%s 9: 0}}", claims), "{}", hex("a0")), policy,
                 CORBEL_ERR_CLAIM_COUNT, "");
}

TEST(claims_in_a_header_may_be_critical)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_param claims = {corbel_int_value(CORBEL_HEADER_CWT_CLAIMS),
                           corbel_encoded_value(edn("{1: \"me\"}"), CORBEL_NO_SCRATCH),
                           CORBEL_CRITICAL};
    corbel_signer signer = {.key = key};
    corbel_buffer out = room(200);
    corbel_token token;
    assert_ok(corbel_sign_many(&signer, 1, hex("a0"),
                               &(corbel_sign_options){.params = corbel_params_of(&claims, 1)},
                               &out));
    assert_ok(corbel_token_verify(key, written(out), NULL, &token));
    signer.params = corbel_params_of(&claims, 1);
    assert_ok(corbel_sign_many(&signer, 1, hex("a0"), NULL, &out));
    assert_ok(corbel_token_verify(key, written(out), &POLICY(.issuer = "me"), &token));
}

TEST(no_token_is_signed_that_could_not_verify)
{
    corbel_param claims = {corbel_int_value(CORBEL_HEADER_CWT_CLAIMS),
                           corbel_encoded_value(edn("{1: \"a\"}"), CORBEL_NO_SCRATCH),
                           CORBEL_PROTECTED};
    corbel_sign_options options = {.params = corbel_params_of(&claims, 1)};
    corbel_buffer out = room(200);
    assert_ok(corbel_token_sign(token_key(), edn("{1: \"a\"}"), NULL, &options, &out));
    assert_status(corbel_token_sign(token_key(), edn("{1: \"b\"}"), NULL, &options, &out),
                  CORBEL_ERR_CLAIM_CONFLICT);
    out.ptr[0] = 0xa0;
    assert_status(corbel_token_sign(token_key(), corbel_bytes_of(out.ptr, 1), NULL,
                                    &(corbel_sign_options){.detached = true}, &out),
                  CORBEL_ERR_ARGUMENT);
}

static corbel_bytes nested(corbel_bytes token, int times)
{
    for (; times > 0; times--) {
        corbel_buffer out = room(token.len + 50);
        assert_ok(corbel_token_sign(token_key(), token, NULL, NULL, &out));
        token = written(out);
    }
    return token;
}

TEST(tokens_nest_16_deep_and_every_layer_has_to_verify)
{
    corbel_bytes inner = token_of("{4: 100}");
    assert_accepted(nested(inner, 16), POLICY(.now = 99));
    assert_token(nested(inner, 17), POLICY(.now = 99), CORBEL_ERR_TOKEN_DEPTH, "");
    assert_token(nested(inner, 2), POLICY(.now = 100), CORBEL_ERR_EXPIRED, "exp");
    assert_token(with_headers("{15: {4: 50}}", "{}", inner), POLICY(.now = 99), CORBEL_ERR_EXPIRED,
                 "exp");
    assert_accepted(with_headers("{15: {2: \"\"}}", "{}", token_of("{1: \"me\"}")),
                    POLICY(.issuer = "me"));

    const corbel_key keys[] = {*token_key(), *test_key("p256", CORBEL_ALG_NONE)};
    corbel_bytes two_keys = nested(signed_by(&keys[1], hex("a0"), NULL), 1);
    corbel_token token;
    assert_token(two_keys, POLICY(0), CORBEL_ERR_MESSAGE_TYPE, "");
    assert_ok(corbel_token_verify_with(&(corbel_keyring){.keys = keys, .count = 2}, two_keys, NULL,
                                       &token));
    assert_ptr_equal(token.message.key, &keys[1]);
}

TEST(an_unprotected_claims_set_is_written_and_read_but_never_verifies)
{
    corbel_buffer out = room(6);
    corbel_reader reader;
    corbel_error error = {0};
    assert_ok(corbel_uccs_encode(edn("{6: 7}"), NULL, CORBEL_NO_SCRATCH, &out, NULL));
    assert_edn(written(out), "601({6: 7})");
    assert_int_equal(corbel_get_int(corbel_find(
                         corbel_uccs_read(&reader, written(out), NULL, CORBEL_NO_SCRATCH), 6)),
                     7);
    assert_true(corbel_exists(corbel_uccs_read(&reader, edn("{}"), NULL, CORBEL_NO_SCRATCH)));
    assert_false(
        corbel_exists(corbel_uccs_read(&reader, edn("601({1: 7})"), NULL, CORBEL_NO_SCRATCH)));
    assert_token(written(out), POLICY(0), CORBEL_ERR_UNSIGNED, "");
    assert_token(edn("{}"), POLICY(0), CORBEL_ERR_UNSIGNED, "");
    assert_status(corbel_uccs_encode(edn("{6: 70}"), NULL, CORBEL_NO_SCRATCH, &out, NULL),
                  CORBEL_ERR_BUFFER);
    assert_status(corbel_uccs_encode(edn("{1: 7}"), NULL, CORBEL_NO_SCRATCH, &out, &error),
                  CORBEL_ERR_CLAIM_TYPE);
    assert_string_equal(error.reason, "must be text");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_call_signs_and_one_verifies),
        cmocka_unit_test(claims_are_read_in_any_serialization),
        cmocka_unit_test(a_token_is_good_from_nbf_until_just_before_exp),
        cmocka_unit_test(dates_need_a_time_or_a_waiver),
        cmocka_unit_test(an_audience_has_to_be_named_exactly_or_waived),
        cmocka_unit_test(issuer_nonce_and_required_claims_have_to_be_there),
        cmocka_unit_test(typ_counts_only_when_it_is_protected),
        cmocka_unit_test(the_claims_map_is_fully_checked),
        cmocka_unit_test(claims_in_the_header_count_if_protected_and_have_to_agree),
        cmocka_unit_test(with_claims_in_the_header_the_payload_may_be_anything),
        cmocka_unit_test(a_payload_that_may_be_claims_is_never_passed_over),
        cmocka_unit_test(a_header_has_up_to_128_claims),
        cmocka_unit_test(claims_in_a_header_may_be_critical),
        cmocka_unit_test(no_token_is_signed_that_could_not_verify),
        cmocka_unit_test(tokens_nest_16_deep_and_every_layer_has_to_verify),
        cmocka_unit_test(an_unprotected_claims_set_is_written_and_read_but_never_verifies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
