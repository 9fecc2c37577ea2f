/* dCBOR, and the early draft's rules for tags 1, 4 and 5. */
#include "../support/support.h"

/* Knows one composition: e and U+0301 make U+00E9. */
static corbel_status compose_acute(void *context, corbel_bytes text, corbel_sink nfc)
{
    (void)context;
    corbel_status status = CORBEL_OK;
    for (size_t i = 0; i < text.len && status == CORBEL_OK; i++) {
        bool composes = text.len - i >= 3 && memcmp(text.ptr + i, "e\xcc\x81", 3) == 0;
        status = nfc.write(nfc.context,
                           composes ? corbel_string("\xc3\xa9") : corbel_bytes_of(text.ptr + i, 1));
        i += composes ? 2 : 0;
    }
    return status;
}

typedef struct {
    const char *given;
    corbel_status check;
    const char *normalized; /* NULL if it is refused as by the check */
} row;

/* Gives normalizing only the scratch that it asks for. */
static corbel_status rewrite(corbel_bytes cbor, corbel_value_rules options, corbel_buffer *out)
{
    corbel_status status = corbel_normalize_values(cbor, &options, out);
    for (int i = 0; i < 3 && status == CORBEL_ERR_SCRATCH; i++) {
        options.scratch = scratch_room(options.error->needed);
        status = corbel_normalize_values(cbor, &options, out);
    }
    return status;
}

static void expect_rows(corbel_value_rules options, const row *rows, size_t count)
{
    options.error = &(corbel_error){0};
    for (size_t i = 0; i < count; i++) {
        corbel_bytes cbor = edn(rows[i].given);
        assert_status(corbel_check_values(cbor, &options), rows[i].check);
        corbel_buffer out = {0};
        if (!rows[i].normalized) {
            assert_status(rewrite(cbor, options, &out), rows[i].check);
            continue;
        }
        assert_status(rewrite(cbor, options, &out), CORBEL_ERR_BUFFER);
        out = room(out.len);
        assert_ok(rewrite(cbor, options, &out));
        assert_bytes(written(out), edn(rows[i].normalized));
        assert_ok(corbel_check_values(written(out), &options));
    }
}

TEST(dcbor_has_one_spelling_for_each_number_and_text)
{
    static const row rows[] = {
        {"[1.5, NaN, Infinity, true, null, 'a']", CORBEL_OK,
         "[1.5, NaN, Infinity, true, null, 'a']"},
        {"[12.0, -0.0, -3.0]", CORBEL_ERR_NOT_REDUCED, "[12, 0, -3]"},
        {"-9223372036854775808.0", CORBEL_ERR_NOT_REDUCED, "-9223372036854775808"},
        {"18446744073709549568.0", CORBEL_ERR_NOT_REDUCED, "18446744073709549568"},
        {"-9223372036854777856.0", CORBEL_OK, "-9223372036854777856.0"},
        {"18446744073709551616.0", CORBEL_OK, "18446744073709551616.0"},
        {"-9223372036854775809", CORBEL_ERR_DCBOR_INTEGER, NULL},
        {"undefined", CORBEL_ERR_DCBOR_SIMPLE, NULL},
        {"simple(19)", CORBEL_ERR_DCBOR_SIMPLE, NULL},
        {"float'7e01'", CORBEL_ERR_NAN, NULL},
        {"{_ 2: 0, 1.0: 0}", CORBEL_ERR_INDEFINITE, "{1: 0, 2: 0}"},
        {"\"e\\u0301\"", CORBEL_ERR_NOT_NFC, "\"\\u00e9\""},
        {"(_ \"e\", \"\\u0301\")", CORBEL_ERR_INDEFINITE, "\"\\u00e9\""},
        {"[\"x\\u0301\", \"\"]", CORBEL_OK, "[\"x\\u0301\", \"\"]"},
    };
    expect_rows((corbel_value_rules){.dcbor = true, .nfc = {compose_acute, NULL}}, rows,
                COUNT(rows));
}

TEST(without_a_normalizer_high_text_is_undecided)
{
    static const row rows[] = {{"\"\\u02ff\"", CORBEL_OK, "\"\\u02ff\""},
                               {"\"\\u0300\"", CORBEL_ERR_NFC_UNDECIDED, NULL}};
    expect_rows((corbel_value_rules){.dcbor = true}, rows, COUNT(rows));
}

TEST(dates_and_mantissas_have_one_form)
{
    static const row rows[] = {
        {"[1(1), 1(1.5), 1(1e30), 2.0]", CORBEL_OK, "[1(1), 1(1.5), 1(1e30), 2.0]"},
        {"1(1.0)", CORBEL_ERR_NOT_REDUCED, "1(1)"},
        {"1(-18446744073709551616.0)", CORBEL_ERR_NOT_REDUCED, "1(-18446744073709551616)"},
        {"1(NaN)", CORBEL_ERR_TAG_RULE, NULL},
        {"[4([1, -11]), 5([0, 0]), 5([0, -1])]", CORBEL_OK, "[4([1, -11]), 5([0, 0]), 5([0, -1])]"},
        {"4([0, 10])", CORBEL_ERR_MANTISSA, "4([1, 1])"},
        {"4([_ -1, -200])", CORBEL_ERR_MANTISSA, "4([1, -2])"},
        {"5([0, -12])", CORBEL_ERR_MANTISSA, "5([2, -3])"},
        {"4([7, 0])", CORBEL_ERR_MANTISSA, "4([0, 0])"},
        {"4([0, 2(h'01')])", CORBEL_ERR_MANTISSA, "4([0, 1])"},
        {"4([0, -100000000000000000000])", CORBEL_ERR_MANTISSA, "4([20, -1])"},
        {"5([0, 0x10000000000000000])", CORBEL_ERR_MANTISSA, "5([64, 1])"},
        {"5([0, 0x10000000000000002])", CORBEL_OK, "5([0, 0x10000000000000002])"},
        {"4(1)", CORBEL_ERR_TAG_RULE, NULL},
        {"4([])", CORBEL_ERR_TAG_RULE, NULL},
        {"4([1, 1, 1])", CORBEL_ERR_TAG_RULE, NULL},
        {"4([1.0, 1])", CORBEL_ERR_TAG_RULE, NULL},
        {"5([1, 9(1)])", CORBEL_ERR_TAG_RULE, NULL},
    };
    expect_rows((corbel_value_rules){.tag_rules = true}, rows, COUNT(rows));
}

TEST(a_fault_that_the_rules_bring_about_has_its_offset_in_the_input)
{
    corbel_error error = {0};
    corbel_value_rules options = {.dcbor = true, .tag_rules = true, .error = &error};
    corbel_buffer out = room(100);
    assert_status(rewrite(edn("[1.0_3, {1: 0, 1.0: 0}]"), options, &out), CORBEL_ERR_DUPLICATE_KEY);
    assert_int_equal(error.offset, 13);
    assert_status(rewrite(edn("[4([0, -92233720368547758110])]"), options, &out),
                  CORBEL_ERR_DCBOR_INTEGER);
    assert_int_equal(error.offset, 1);
    assert_status(rewrite(edn("4([9223372036854775807, 10])"), options, &out), CORBEL_ERR_RANGE);
    assert_status(rewrite(hex("81"), options, &out), CORBEL_ERR_TRUNCATED);
    assert_int_equal(out.len, 0);
}

TEST(with_no_rules_only_the_profile_counts)
{
    static const row rows[] = {{"1(1.0_3)", CORBEL_ERR_LONG_FLOAT, "1(1.0)"}};
    expect_rows((corbel_value_rules){.profile = CORBEL_CDE}, rows, COUNT(rows));
}

TEST(a_shortest_bignum_under_a_bare_tag_is_not_called_long)
{
    corbel_writer *w = new_writer(CORBEL_DETERMINISTIC);
    corbel_put_tag(w, 2);
    corbel_put_bytes(w, hex("010000000000000000"));
    assert_status(failure_of(w), CORBEL_ERR_BIGNUM_TAG);
    w = new_writer(CORBEL_DETERMINISTIC);
    corbel_put_tag(w, 3);
    corbel_put_bytes(w, hex("00010000000000000000"));
    assert_status(failure_of(w), CORBEL_ERR_LONG_BIGNUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dcbor_has_one_spelling_for_each_number_and_text),
        cmocka_unit_test(without_a_normalizer_high_text_is_undecided),
        cmocka_unit_test(dates_and_mantissas_have_one_form),
        cmocka_unit_test(a_fault_that_the_rules_bring_about_has_its_offset_in_the_input),
        cmocka_unit_test(with_no_rules_only_the_profile_counts),
        cmocka_unit_test(a_shortest_bignum_under_a_bare_tag_is_not_called_long),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
