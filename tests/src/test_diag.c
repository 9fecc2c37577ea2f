#include <stdio.h>
#include <stdlib.h>

#include "../support/support.h"

/* Most are from RFC 8949, Appendix A and 8.1. */
TEST(these_print_and_read_back_exactly)
{
    static const char *const rows[][2] = {
        {"a26161016162820203", "{\"a\": 1, \"b\": [2, 3]}"},
        {"80", "[]"},
        {"9fff", "[_ ]"},
        {"9800", "[_0 ]"},
        {"bf61610161629f0203ffff", "{_ \"a\": 1, \"b\": [_ 2, 3]}"},
        {"5f42010243030405ff", "(_ h'0102', h'030405')"},
        {"5fff", "''_"},
        {"7fff", "\"\"_"},
        {"7f780161ff", "(_ \"a\"_0)"},
        {"1b0000000000000001", "1_3"},
        {"390000", "-1_1"},
        {"d9000101", "1_1(1)"},
        {"d74401020304", "23(h'01020304')"},
        {"f0", "simple(16)"},
        {"f8ff", "simple(255)"},
        {"84f4f5f6f7", "[false, true, null, undefined]"},
        {"fa3fc00000", "1.5_2"},
        {"fb7ff8000000000000", "NaN_3"},
        {"faff800000", "-Infinity_2"},
        {"f9fe00", "float'fe00'"},
        {"fb7ff0000000000001", "float'7ff0000000000001'"},
        {"fb7e37e43c8800759c", "1.0e+300"},
        {"fa47c35000", "100000.0"},
        {"fbc010666666666666", "-4.1"},
        {"fb44b52d02c7e14af6", "1.0e+23"},
        {"c24101", "2(h'01')"},
        {"c201", "2(1)"},
        {"d80249010000000000000000", "2_0(h'010000000000000000')"},
        {"c25809010000000000000000", "2(h'010000000000000000'_0)"},
        {"c34cffffffffffffffffffffffff", "-79228162514264337593543950336"},
        {"62225c", "\"\\\"\\\\\""},
        {"64f0908591", "\"\xf0\x90\x85\x91\""},
        {"a201000100", "{1: 0, 1: 0}"},
        {"69 c2ad efbfb9 f3a08181", "\"\\u00ad\\ufff9\\udb40\\udc41\""},
        {"6b 000a1b7f c29b e280ae c3bc", "\"\\u0000\\n\\u001b\\u007f\\u009b\\u202e\xc3\xbc\""},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_edn(hex(rows[i][0]), rows[i][1]);
        assert_hex(edn(rows[i][1]), rows[i][0]);
    }
}

TEST(these_are_read_too)
{
    static const char *const rows[][2] = {
        {"\xef\xbb\xbf { \"a\" :\r\n[1e3, -0, 1E-1, "
         "\"\\/\\b\\f\\r\\t\\u00FC\\ud800\\udd51\\u{6c34}\"] }",
         "a1 6161 84 f963d0 00 fb3fb999999999999a 6e2f080c0d09c3bcf0908591e6b0b4"},
        {"[1, 2,]", "820102"},
        {"[1 2]", "820102"},
        {"# c\n[/ c / 1 /* c / */, // c\n2] # c", "820102"},
        {"[0x1F, -0b11, 0o17, +7, 007]", "85181f220f0707"},
        {"0x1c0000000000000000", "c2491c0000000000000000"},
        {"[0x1.8p1, .5, 3., 0x.1P-20]", "84f94200f93800f94200f90001"},
        {"1e-999", "f90000"},
        {"0e999", "f90000"},
        {"h'01 /c/ 0A # c\n ff'", "43010aff"},
        {"h'01 # c'", "4101"},
        {"b64'+/8='", "42fbff"},
        {"b64'-_8'", "42fbff"},
        {"b64'AAz9 QQ=='", "44000cfd41"},
        {"'a\\'\"'", "43612722"},
        {"\"a\r\nb\"", "63610a62"},
        {"<<1, [2]>>", "43018102"},
        {"<<>>_1", "590000"},
        {"[_i 1_i]", "8101"},
        {"{_1 1: 2}", "b900010102"},
        {"simple( 20 )", "f4"},
        {"000000000000000000000000000001", "01"},
        {"1( 2 )", "c102"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_hex(edn(rows[i][0]), rows[i][1]);
    }
}

static void assert_refused(const char *text, corbel_profile profile, corbel_status status,
                           size_t line, size_t column)
{
    corbel_error error = {0};
    corbel_writer *w = new_writer(profile);
    corbel_put_diag(w, copy_of(corbel_string(text)), &error);
    assert_string_equal(
        format("%s: %s at %zu:%zu", text, corbel_status_text(failure_of(w)), error.line,
               error.column),
        format("%s: %s at %zu:%zu", text, corbel_status_text(status), line, column));
}

TEST(an_error_has_its_cause_line_and_column)
{
    static const struct {
        const char *text;
        corbel_status status;
        size_t column;
    } rows[] = {
        {"", CORBEL_ERR_UNCLOSED, 1},
        {"[1,", CORBEL_ERR_UNCLOSED, 4},
        {"[\"a", CORBEL_ERR_UNCLOSED, 2},
        {"h'0", CORBEL_ERR_UNCLOSED, 1},
        {"1 /c", CORBEL_ERR_UNCLOSED, 3},
        {"1 2", CORBEL_ERR_SYNTAX, 3},
        {"[1}", CORBEL_ERR_SYNTAX, 3},
        {"[,]", CORBEL_ERR_SYNTAX, 2},
        {"{1, 2}", CORBEL_ERR_SYNTAX, 3},
        {"{1: }", CORBEL_ERR_SYNTAX, 5},
        {"1()", CORBEL_ERR_SYNTAX, 3},
        {"1(2, 3)", CORBEL_ERR_SYNTAX, 4},
        {"-1(2)", CORBEL_ERR_SYNTAX, 3},
        {"[\"a\"\"b\"]", CORBEL_ERR_SYNTAX, 5},
        {"nul", CORBEL_ERR_SYNTAX, 1},
        {"simple()", CORBEL_ERR_SYNTAX, 8},
        {"simple(1", CORBEL_ERR_SYNTAX, 9},
        {"simple(24)", CORBEL_ERR_SIMPLE, 1},
        {"simple(256)", CORBEL_ERR_RANGE, 1},
        {"\"\\x\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\u12\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\ud800\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\ud800\\u0041\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\u{110000}\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\u{41\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\x01\"", CORBEL_ERR_ESCAPE, 2},
        {"\"\\", CORBEL_ERR_ESCAPE, 2},
        {"\"a\xff\"", CORBEL_ERR_UTF8, 3},
        {"h'012'", CORBEL_ERR_HEX, 6},
        {"h'0g'", CORBEL_ERR_HEX, 4},
        {"b64'A'", CORBEL_ERR_BASE64, 6},
        {"b64'AA=A'", CORBEL_ERR_BASE64, 8},
        {"b64'AA='", CORBEL_ERR_BASE64, 8},
        {"b64'AAA=='", CORBEL_ERR_BASE64, 9},
        {"-", CORBEL_ERR_NUMBER, 1},
        {"0x", CORBEL_ERR_NUMBER, 1},
        {"1e", CORBEL_ERR_NUMBER, 1},
        {"1.2.3", CORBEL_ERR_NUMBER, 1},
        {"0b12", CORBEL_ERR_NUMBER, 1},
        {"float'00'", CORBEL_ERR_NUMBER, 1},
        {"float'0x'", CORBEL_ERR_HEX, 8},
        {"1.8e308", CORBEL_ERR_RANGE, 1},
        {"1e99999999999999999999", CORBEL_ERR_RANGE, 1},
        {"0x1p1024", CORBEL_ERR_RANGE, 1},
        {"1_4", CORBEL_ERR_INDICATOR, 2},
        {"1_00", CORBEL_ERR_INDICATOR, 2},
        {"256_0", CORBEL_ERR_INDICATOR, 1},
        {"24_i", CORBEL_ERR_INDICATOR, 1},
        {"1_", CORBEL_ERR_INDICATOR, 1},
        {"1.1_2", CORBEL_ERR_INDICATOR, 1},
        {"1.0_0", CORBEL_ERR_INDICATOR, 1},
        {"1.0_", CORBEL_ERR_INDICATOR, 1},
        {"\"a\"_", CORBEL_ERR_INDICATOR, 1},
        {"(_ )", CORBEL_ERR_CHUNK, 4},
        {"(_ 'a', \"b\")", CORBEL_ERR_CHUNK, 9},
        {"(_ ''_)", CORBEL_ERR_INDICATOR, 4},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_refused(rows[i].text, CORBEL_GENERAL, rows[i].status, 1, rows[i].column);
    }
    assert_refused("[\n  \"\xc3\xbc\", ?]", CORBEL_GENERAL, CORBEL_ERR_SYNTAX, 2, 8);
    assert_refused(repeat("6(", 17), CORBEL_GENERAL, CORBEL_ERR_DEPTH, 1, 33);
    assert_refused("[1_0]", 0, CORBEL_ERR_LONG_HEAD, 1, 2);
    assert_refused("float'7e01'", 0, CORBEL_ERR_NAN, 1, 1);
    assert_refused("[][]", CORBEL_SEQUENCE, CORBEL_ERR_SYNTAX, 1, 3);
}

TEST(decimal_conversion_ends_at_4096_bytes)
{
    corbel_bytes largest = hex(format("c3591000%s", repeat("ff", 4096)));
    const char *digits = edn_of(largest);
    assert_int_equal(strlen(digits), 1 + 9865);
    assert_memory_equal(digits, "-14154610310449547890015530277", 30);
    assert_bytes(edn(digits), largest);
    assert_refused(digits + 1, CORBEL_GENERAL, CORBEL_ERR_NUMBER_SIZE, 1, 1);
    assert_refused(repeat("9", 20000), CORBEL_GENERAL, CORBEL_ERR_NUMBER_SIZE, 1, 1);
    assert_memory_equal(edn_of(hex(format("c2591001%s", repeat("ff", 4097)))), "2(h'ffff", 8);
}

static void assert_reads_as_strtod(const char *text)
{
    double expected = strtod(text, NULL);
    uint64_t bits = corbel_get_float_bits(read_item(edn(text)));
    assert_memory_equal(&bits, &expected, sizeof bits);
}

TEST(floats_agree_with_the_c_library)
{
    for (int i = 0; i < 3000; i++) {
        uint64_t bits = i < 2046 ? (uint64_t)(i + 1) << 52
                                 : random_below(UINT64_C(0x7ff) << 52) >> (i % 8 ? 0 : 12);
        corbel_writer w;
        corbel_writer_init(&w, exact_memory(9), 9, 0);
        corbel_put_float_bits(&w, bits);
        const char *text = edn_of(finished(&w));
        double number = strtod(text, NULL);
        assert_memory_equal(&number, &bits, sizeof bits);
        assert_reads_as_strtod(text);
        assert_reads_as_strtod(format("%.25e", number));
        assert_reads_as_strtod(format("%a", number));
        int digits = strchr(text, 'e') ? (int)(strchr(text, 'e') - text) - 1 : 0;
        assert_true(digits <= 2 || strtod(format("%.*e", digits - 2, number), NULL) != number);
    }
    assert_reads_as_strtod("9007199254740993.0");
    assert_reads_as_strtod(format("9007199254740993.%s1", repeat("0", 1000)));
    assert_reads_as_strtod(format("1%se-1000", repeat("0", 1000)));
    assert_reads_as_strtod("2.4703282292062327e-324");
    assert_reads_as_strtod("2.4703282292062328e-324");
    assert_reads_as_strtod("1.7976931348623158e308");
    assert_reads_as_strtod("0x1.00000000000008000000001p0");
    assert_reads_as_strtod("0x1p-1080");
}

TEST(text_goes_to_a_sink_and_a_sequence_has_a_line_for_each_item)
{
    corbel_bytes cbor = hex(format("01 79012c%s %s", repeat("61", 300), repeat("02", 200)));
    const char *expected = format("1,\n\"%s\"%s", repeat("a", 300), repeat(",\n2", 200));
    corbel_buffer all = room(strlen(expected));
    corbel_diag_options options = {.sequence = true, .sink = sink_into(&all)};
    assert_ok(corbel_diag(cbor, &options, NULL));
    assert_text(written(all), expected);
    all = room(10);
    assert_status(corbel_diag(cbor, &options, NULL), CORBEL_ERR_IO);
    assert_status(corbel_diag(cbor, NULL, NULL), CORBEL_ERR_ARGUMENT);

    corbel_writer *w = new_writer(CORBEL_SEQUENCE);
    corbel_put_diag(w, corbel_string(format("%s,", expected)), NULL);
    corbel_put_diag(w, corbel_bytes_of(NULL, 0), NULL);
    assert_bytes(finished(w), cbor);
}

TEST(text_that_is_not_utf8_is_refused_not_printed)
{
    corbel_error error = {0};
    corbel_buffer text = room(20);
    assert_status(corbel_diag(hex("816261ff"), &(corbel_diag_options){.error = &error}, &text),
                  CORBEL_ERR_UTF8);
    assert_int_equal(error.offset, 3);
}

static corbel_writer *parsed(const char *text, corbel_profile profile)
{
    corbel_writer *w = new_writer(profile);
    corbel_put_diag(w, corbel_string(text), NULL);
    return w;
}

TEST(a_tagged_bignum_passes_a_profile_if_it_is_the_shortest)
{
    assert_hex(finished(parsed("2(h'010000000000000000')", 0)), "c249010000000000000000");
    assert_hex(finished(parsed("3( 'nine char' )", CORBEL_CDE)), "c3496e696e652063686172");
    assert_ok(failure_of(parsed("2((_ h'', h'01', h'0000000000000000'))", CORBEL_PREFERRED)));
    assert_int_equal(finished(parsed(format("2(h'%s')", repeat("ff", 5000)), 0)).len, 5004);
    assert_status(failure_of(parsed("2(h'0100000000000000')", 0)), CORBEL_ERR_LONG_BIGNUM);
    assert_status(failure_of(parsed("2(h'00010000000000000000')", 0)), CORBEL_ERR_LONG_BIGNUM);
}

TEST(the_tag_of_a_decimal_bignum_counts_toward_depth)
{
    for (size_t depth = CORBEL_BUILTIN_DEPTH - 1; depth <= CORBEL_BUILTIN_DEPTH; depth++) {
        const char *text =
            format("%s18446744073709551616%s", repeat("[", depth), repeat("]", depth));
        assert_status(failure_of(parsed(text, 0)),
                      depth < CORBEL_BUILTIN_DEPTH ? CORBEL_OK : CORBEL_ERR_DEPTH);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(these_print_and_read_back_exactly),
        cmocka_unit_test(these_are_read_too),
        cmocka_unit_test(an_error_has_its_cause_line_and_column),
        cmocka_unit_test(decimal_conversion_ends_at_4096_bytes),
        cmocka_unit_test(floats_agree_with_the_c_library),
        cmocka_unit_test(text_goes_to_a_sink_and_a_sequence_has_a_line_for_each_item),
        cmocka_unit_test(text_that_is_not_utf8_is_refused_not_printed),
        cmocka_unit_test(a_tagged_bignum_passes_a_profile_if_it_is_the_shortest),
        cmocka_unit_test(the_tag_of_a_decimal_bignum_counts_toward_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
