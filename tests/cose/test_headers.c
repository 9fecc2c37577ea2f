#include "../support/keys.h"

#define HELLO corbel_string("hello")

static corbel_param param(int64_t label, corbel_value value, corbel_bucket bucket)
{
    return (corbel_param){corbel_int_value(label), value, bucket};
}

static corbel_status signing_status(const corbel_param *params, size_t count,
                                    corbel_sign_options options)
{
    corbel_buffer out = room(4000);
    options.params = corbel_params_of(params, count);
    corbel_status status =
        corbel_mac0_sign(test_key("secret", CORBEL_ALG_NONE), HELLO, &options, &out);
    assert_int_equal(out.len > 0, status == CORBEL_OK);
    return status;
}

TEST(parameters_are_written_in_deterministic_order_and_read_back)
{
    const corbel_param params[] = {
        {corbel_text_value("zz"), corbel_encoded_value(edn("[1.5, {}]"), CORBEL_NO_SCRATCH),
         CORBEL_CRITICAL},
        {corbel_text_value("za"), corbel_int_value(1), CORBEL_PROTECTED},
        {corbel_text_value(""), corbel_int_value(2), CORBEL_UNPROTECTED},
        param(-70000, corbel_bytes_value(hex("ff")), CORBEL_CRITICAL),
        param(CORBEL_HEADER_TYP, corbel_text_value("a/b"), CORBEL_PROTECTED),
        param(CORBEL_HEADER_CONTENT_TYPE, corbel_int_value(60), CORBEL_PROTECTED),
        param(0, corbel_int_value(-1), CORBEL_UNPROTECTED)};
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes message =
        signed_by(key, HELLO,
                  &(corbel_sign_options){.kid = hex("0b"),
                                         .params = corbel_params_of(params, COUNT(params))});
    assert_ok(corbel_check(message, CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH, NULL));

    const corbel_value understood[] = {params[0].label, params[3].label};
    corbel_verified out;
    corbel_reader reader;
    assert_ok(corbel_sign1_verify(
        key, message, &(corbel_verify_options){.understood = corbel_labels_of(understood, 2)},
        &out));
    corbel_headers headers = corbel_read_headers(&reader, out.headers, CORBEL_NO_SCRATCH);
    assert_edn(corbel_get_encoded(headers.protected_map),
               "{1: -7, 2: [-70000, \"zz\"], 3: 60, 16: \"a/b\", -70000: h'ff', \"za\": 1, \"zz\": "
               "[1.5, {}]}");
    assert_edn(corbel_get_encoded(headers.unprotected_map), "{0: -1, 4: h'0b', \"\": 2}");
    assert_int_equal(corbel_get_int(corbel_header_lookup(headers, corbel_text_value(""))), 2);
    assert_false(corbel_exists(corbel_header(headers, 99)));
    assert_ok(reader.status);
}

TEST(the_protected_one_of_two_parameters_wins)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_verified out;
    corbel_reader reader;
    assert_ok(
        corbel_mac0_verify(key, forged(key, "<<{4: 'signed'}>>", "{4: 'not'}", HELLO), NULL, &out));
    assert_text(corbel_get_bytes(
                    corbel_header(corbel_read_headers(&reader, out.headers, CORBEL_NO_SCRATCH), 4)),
                "signed");
    assert_ok(corbel_mac0_verify(key, forged(key, "h''", "{4: \"text\"}", HELLO), NULL, &out));
    assert_text(corbel_get_text(
                    corbel_header(corbel_read_headers(&reader, out.headers, CORBEL_NO_SCRATCH), 4)),
                "text");
}

TEST(a_parameter_that_would_make_a_bad_message_is_refused)
{
    const corbel_value one = corbel_int_value(1);
    const struct {
        corbel_param param;
        corbel_status status;
    } rows[] = {
        {param(CORBEL_HEADER_ALG, one, CORBEL_UNPROTECTED), CORBEL_ERR_DUPLICATE_LABEL},
        {param(CORBEL_HEADER_CRIT, one, CORBEL_PROTECTED), CORBEL_ERR_DUPLICATE_LABEL},
        {param(CORBEL_HEADER_KID, one, CORBEL_PROTECTED), CORBEL_ERR_DUPLICATE_LABEL},
        {param(CORBEL_HEADER_TYP, one, CORBEL_UNPROTECTED), CORBEL_ERR_UNPROTECTED},
        {{corbel_bytes_value(HELLO), one, CORBEL_PROTECTED}, CORBEL_ERR_LABEL},
        {param(9, corbel_encoded_value(hex("1801"), CORBEL_NO_SCRATCH), CORBEL_PROTECTED),
         CORBEL_ERR_LONG_HEAD},
        {param(9, (corbel_value){0, NULL, CORBEL_TYPE_ARRAY}, CORBEL_PROTECTED),
         CORBEL_ERR_ARGUMENT},
        {param(9, (corbel_value){0, NULL, CORBEL_TYPE_NONE}, CORBEL_PROTECTED),
         CORBEL_ERR_ARGUMENT},
        {param(9, one, (corbel_bucket)3), CORBEL_ERR_ARGUMENT},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(signing_status(&rows[i].param, 1, (corbel_sign_options){.kid = HELLO}),
                      rows[i].status);
    }
    corbel_param other = param(9, one, CORBEL_PROTECTED);
    assert_status(signing_status(&other, 1, (corbel_sign_options){.protected_bytes = hex("a0")}),
                  CORBEL_ERR_ARGUMENT);
    other.bucket = CORBEL_UNPROTECTED;
    assert_ok(signing_status(&other, 1, (corbel_sign_options){.protected_bytes = hex("a0")}));
}

TEST(a_bucket_takes_128_parameters_with_the_librarys_own)
{
    for (corbel_bucket bucket = CORBEL_PROTECTED; bucket <= CORBEL_UNPROTECTED; bucket += 2) {
        corbel_param params[128];
        for (int i = 0; i < 128; i++) {
            params[i] = param(500 - i, corbel_int_value(i), bucket);
        }
        assert_ok(signing_status(params, 127, (corbel_sign_options){.kid = HELLO}));
        assert_status(signing_status(params, 128, (corbel_sign_options){.kid = HELLO}),
                      CORBEL_ERR_PARAM_COUNT);
    }
}

TEST(a_signer_can_choose_the_profile_of_the_protected_header)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_param params[] = {param(100, corbel_int_value(0), CORBEL_PROTECTED),
                             param(-1, corbel_int_value(0), CORBEL_PROTECTED)};
    corbel_error error = {0};
    corbel_sign_options options = {.params = corbel_params_of(params, 2), .error = &error};
    corbel_buffer out = room(400);
    assert_ok(corbel_protected_header(key, &options, CORBEL_LENGTH_FIRST, &out));
    assert_edn(written(out), "{1: -7, -1: 0, 100: 0}");
    assert_ok(
        verdict(key, signed_by(key, HELLO, &(corbel_sign_options){.protected_bytes = written(out)}),
                &(corbel_verify_options){.profiles = corbel_require(0, CORBEL_LENGTH_FIRST, 0)}));

    params[0].value = corbel_text_value(repeat("x", 300));
    assert_status(corbel_protected_header(key, &options, CORBEL_CDE, &out), CORBEL_ERR_SCRATCH);
    options.scratch = scratch_room(error.needed);
    assert_ok(corbel_protected_header(key, &options, CORBEL_CDE, &out));
    params[0].label = params[1].label;
    assert_status(corbel_protected_header(key, &options, CORBEL_CDE, &out),
                  CORBEL_ERR_DUPLICATE_LABEL);
    assert_ok(corbel_protected_header(NULL, NULL, CORBEL_CDE, &out));
    assert_int_equal(out.len, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parameters_are_written_in_deterministic_order_and_read_back),
        cmocka_unit_test(the_protected_one_of_two_parameters_wins),
        cmocka_unit_test(a_parameter_that_would_make_a_bad_message_is_refused),
        cmocka_unit_test(a_bucket_takes_128_parameters_with_the_librarys_own),
        cmocka_unit_test(a_signer_can_choose_the_profile_of_the_protected_header),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
