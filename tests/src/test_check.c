#include "../support/support.h"

typedef struct {
    const char *cbor;
    corbel_status status;
    size_t offset;
} fault;

/* RFC 8949, Appendix F. */
static const fault malformed[] = {
    {"", CORBEL_ERR_TRUNCATED, 0},
    {"18", CORBEL_ERR_TRUNCATED, 0},
    {"1b01020304050607", CORBEL_ERR_TRUNCATED, 0},
    {"f900", CORBEL_ERR_TRUNCATED, 0},
    {"8141", CORBEL_ERR_TRUNCATED, 1},
    {"5bffffffffffffffff00", CORBEL_ERR_TRUNCATED, 0},
    {"7b000000010000000000", CORBEL_ERR_TRUNCATED, 0},
    {"9bffffffffffffffff", CORBEL_ERR_TRUNCATED, 0},
    {"bb800000000000000000", CORBEL_ERR_TRUNCATED, 0},
    {"a100", CORBEL_ERR_TRUNCATED, 2},
    {"c0", CORBEL_ERR_TRUNCATED, 1},
    {"5f4100", CORBEL_ERR_TRUNCATED, 3},
    {"5f42", CORBEL_ERR_TRUNCATED, 1},
    {"5f58", CORBEL_ERR_TRUNCATED, 1},
    {"9f0102", CORBEL_ERR_TRUNCATED, 3},
    {"1c", CORBEL_ERR_RESERVED, 0},
    {"819e", CORBEL_ERR_RESERVED, 1},
    {"1f", CORBEL_ERR_RESERVED, 0},
    {"df", CORBEL_ERR_RESERVED, 0},
    {"5f5cff", CORBEL_ERR_RESERVED, 1},
    {"f81f", CORBEL_ERR_SIMPLE, 0},
    {"5f00ff", CORBEL_ERR_CHUNK, 1},
    {"7f4100ff", CORBEL_ERR_CHUNK, 1},
    {"5f5f4100ffff", CORBEL_ERR_CHUNK, 1},
    {"ff", CORBEL_ERR_BREAK, 0},
    {"8200ff", CORBEL_ERR_BREAK, 2},
    {"bf00ff", CORBEL_ERR_BREAK, 2},
    {"9f829f819f9fffffffff", CORBEL_ERR_BREAK, 9},
    {"9fc1ff", CORBEL_ERR_BREAK, 2},
    {"0000", CORBEL_ERR_TRAILING, 1},
};

static void assert_faults(const fault *faults, size_t count, corbel_profile profile)
{
    for (const fault *f = faults; f < faults + count; f++) {
        corbel_error error = {0};
        assert_status(corbel_check(hex(f->cbor), profile, CORBEL_NO_SCRATCH, &error), f->status);
        assert_int_equal(error.offset, f->offset);
    }
}

TEST(checker_reader_and_printer_agree_on_what_is_malformed)
{
    assert_faults(malformed, COUNT(malformed), 0);
    for (const fault *f = malformed; f < malformed + COUNT(malformed); f++) {
        corbel_reader reader;
        corbel_error error = {0};
        corbel_buffer text = room(100);
        assert_false(corbel_exists(corbel_read(&reader, hex(f->cbor), CORBEL_NO_SCRATCH)));
        assert_status(reader.status, f->status);
        assert_int_equal(reader.error.offset, f->offset);
        assert_status(corbel_diag(hex(f->cbor), &(corbel_diag_options){.error = &error}, &text),
                      f->status);
        assert_int_equal(error.offset, f->offset);
        assert_int_equal(text.len, 0);
        assert_status(corbel_normalize(hex(f->cbor), 0, CORBEL_NO_SCRATCH, &text, NULL), f->status);
    }
}

TEST(every_profile_includes_validity)
{
    static const fault invalid[] = {
        {"62c0ae", CORBEL_ERR_UTF8, 1},
        {"63eda080", CORBEL_ERR_UTF8, 1},
        {"64f4908080", CORBEL_ERR_UTF8, 1},
        {"6261c3", CORBEL_ERR_UTF8, 2},
        {"6180", CORBEL_ERR_UTF8, 1},
        {"62c341", CORBEL_ERR_UTF8, 1},
        {"61f8", CORBEL_ERR_UTF8, 1},
        {"7f61c361bcff", CORBEL_ERR_UTF8, 2},
        {"82 6b 61616161616161616161ff 1b0100000000000000", CORBEL_ERR_UTF8, 12},
        {"82 61 7f 1bffffffffffffffff", CORBEL_OK, 0},
        {"69c3bce6b0b4f0908591", CORBEL_OK, 0},
        {"c001", CORBEL_ERR_TAG_CONTENT, 0},
        {"81c160", CORBEL_ERR_TAG_CONTENT, 1},
        {"c1f5", CORBEL_ERR_TAG_CONTENT, 0},
        {"c201", CORBEL_ERR_TAG_CONTENT, 0},
        {"d80360", CORBEL_ERR_TAG_CONTENT, 0},
        {"c1f93c00", CORBEL_OK, 0},
        {"d81841ff", CORBEL_OK, 0},
    };
    assert_faults(invalid, COUNT(invalid), CORBEL_GENERAL);
}

/* RFC 8949, 5.6.1; for the sign of a NaN, draft-ietf-cbor-serialization, C.4. */
TEST(keys_are_compared_by_value)
{
    static const char *const same[][2] = {{"1", "1"},
                                          {"1", "1_0"},
                                          {"1", "2(h'0001')"},
                                          {"-1", "3(h'')"},
                                          {"\"ab\"", "(_ \"a\", \"b\")"},
                                          {"1.5", "1.5_3"},
                                          {"0.0", "-0.0"},
                                          {"NaN", "NaN_2"},
                                          {"[1, 0.0]", "[_ 1_1, -0.0]"},
                                          {"{1: 2, 3: 4}", "{3: 4, 1: 2}"},
                                          {"5(1)", "5_0(1)"},
                                          {"18446744073709551616", "2(h'00010000000000000000')"}};
    static const char *const different[][2] = {{"float'7e01'", "float'fe01'"},
                                               {"[NaN]", "[float'fe00']"},
                                               {"1", "1.0"},
                                               {"\"a\"", "'a'"},
                                               {"[]", "{}"},
                                               {"5(1)", "1"},
                                               {"20", "false"},
                                               {"NaN", "float'7e01'"},
                                               {"1.5", "-1.5"},
                                               {"{1: 2}", "{1: 3}"}};
    for (size_t i = 0; i < COUNT(same); i++) {
        corbel_error error = {0};
        corbel_bytes map = edn(format("{%s: 0, 99: [0], %s: 0}", same[i][0], same[i][1]));
        assert_status(corbel_check(map, 0, CORBEL_NO_SCRATCH, &error), CORBEL_ERR_DUPLICATE_KEY);
        assert_int_equal(error.offset, map.len - 1 - edn(same[i][1]).len);
    }
    for (size_t i = 0; i < COUNT(different); i++) {
        assert_ok(corbel_check(edn(format("{_ %s: 0, %s: 0}", different[i][1], different[i][0])), 0,
                               CORBEL_NO_SCRATCH, NULL));
    }
    assert_status(corbel_check(edn("{[{2: 0, 1: 0, 2: 0}]: 0}"), 0, CORBEL_NO_SCRATCH, NULL),
                  CORBEL_ERR_DUPLICATE_KEY);
    assert_status(
        corbel_check(edn("{0.0: 0, 1.0: 0, -0.0: 0}"), CORBEL_CDE, CORBEL_NO_SCRATCH, NULL),
        CORBEL_ERR_DUPLICATE_KEY);
}

TEST(each_profile_has_the_rules_of_its_row)
{
    static const char *const names[] = {
        "general", "preferred",     "basic",        "preferred-plus",
        "cde",     "deterministic", "length-first", "deterministic-indefinite"};
    static const struct {
        const char *text, *refused_by;
        corbel_status status;
    } rows[] = {
        {"1_0", "-xxxxxxx", CORBEL_ERR_LONG_HEAD},
        {"1.5_2", "-xxxxxxx", CORBEL_ERR_LONG_FLOAT},
        {"2(h'01')", "-xxxxxxx", CORBEL_ERR_LONG_BIGNUM},
        {"(_ 'a')", "--xxxxxx", CORBEL_ERR_INDEFINITE},
        {"[_ ]", "--xxxxx-", CORBEL_ERR_INDEFINITE},
        {"[]", "-------x", CORBEL_ERR_DEFINITE},
        {"float'7e01'", "---x-x-x", CORBEL_ERR_NAN},
        {"float'7fc00001'", "---x-x-x", CORBEL_ERR_NAN},
        {"{-1: 0, 100: 0}", "----xx-?", CORBEL_ERR_KEY_ORDER},
        {"{100: 0, -1: 0}", "------x?", CORBEL_ERR_KEY_ORDER},
        {"<<1_0>>", "--------", CORBEL_OK},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        for (size_t j = 0; j < COUNT(names) && rows[i].refused_by[j] != '?'; j++) {
            assert_status(corbel_check(edn(rows[i].text), corbel_profile_named(names[j]),
                                       CORBEL_NO_SCRATCH, NULL),
                          rows[i].refused_by[j] == 'x' ? rows[i].status : CORBEL_OK);
        }
    }
    assert_int_equal(corbel_profile_named("canonical"), 0);
    assert_status(corbel_check(hex("00"), CORBEL_BASIC | CORBEL_RULE_INDEFINITE_CONTAINERS,
                               CORBEL_NO_SCRATCH, NULL),
                  CORBEL_ERR_ARGUMENT);
}

TEST(a_sequence_is_any_number_of_items)
{
    static const fault faults[] = {{"", CORBEL_OK, 0},
                                   {"0102a0", CORBEL_OK, 0},
                                   {"011800", CORBEL_ERR_LONG_HEAD, 1},
                                   {"0181", CORBEL_ERR_TRUNCATED, 1}};
    assert_faults(faults, COUNT(faults), CORBEL_CDE | CORBEL_SEQUENCE);
    assert_hex(normalized(hex("1801 9fff"), CORBEL_SEQUENCE), "01 80");
    assert_hex(normalized(hex(""), CORBEL_SEQUENCE), "");
}

static const char *big_map(int count, int step, const char *more)
{
    const char *text = "";
    for (int i = 0; i < count; i++) {
        text = format("%s%d: 0, ", text, 5000 + i * step);
    }
    return format("{%s%s}", text, more);
}

static corbel_status check_as_told(corbel_bytes cbor, corbel_scratch first)
{
    corbel_error error = {0};
    assert_status(corbel_check(cbor, 0, first, &error), CORBEL_ERR_SCRATCH);
    uint8_t *unaligned = (uint8_t *)exact_memory(error.needed + 1) + 1;
    return corbel_check(cbor, 0, corbel_scratch_of(unaligned, error.needed), NULL);
}

TEST(a_large_unsorted_map_says_how_much_scratch_it_needs)
{
    assert_ok(corbel_check(edn(big_map(500, 1, "")), 0, CORBEL_NO_SCRATCH, NULL));
    assert_ok(corbel_check(edn(big_map(32, -1, "")), 0, CORBEL_NO_SCRATCH, NULL));
    assert_ok(check_as_told(edn(big_map(33, -1, "")), CORBEL_NO_SCRATCH));
    assert_ok(check_as_told(
        edn(format("[%s, %s, %s]", big_map(40, -1, ""), big_map(500, -1, ""), big_map(50, -1, ""))),
        scratch_room(99)));
    assert_status(check_as_told(edn(big_map(500, -1, "4700_2: 0")), CORBEL_NO_SCRATCH),
                  CORBEL_ERR_DUPLICATE_KEY);
    const char *deep = format("%s%s", repeat("[", 40), repeat("]", 40));
    assert_status(check_as_told(edn(big_map(200, 1, format("%s: 0, 1: 0, %s: 0", deep, deep))),
                                scratch_room(41 * CORBEL_SCRATCH_PER_LEVEL)),
                  CORBEL_ERR_DUPLICATE_KEY);
}

static void assert_depth(const char *opener, size_t depth, corbel_scratch scratch,
                         corbel_status expected)
{
    corbel_bytes cbor = hex(format("%s5f40ff", repeat(opener, depth)));
    corbel_buffer out = room(8 * depth + 20);
    assert_status(corbel_check(cbor, 0, scratch, NULL), expected);
    assert_status(corbel_normalize(cbor, CORBEL_DETERMINISTIC, scratch, &out, NULL), expected);
    assert_status(corbel_diag(cbor, &(corbel_diag_options){.scratch = scratch}, &out), expected);
    corbel_reader reader;
    corbel_read(&reader, cbor, scratch);
    assert_status(reader.status, depth == 17 ? CORBEL_OK : expected);
}

TEST(nesting_ends_at_16_or_as_far_as_scratch_pays)
{
    static const char *const openers[] = {"81", "a100", "c6"};
    for (size_t i = 0; i < COUNT(openers); i++) {
        assert_depth(openers[i], 16, CORBEL_NO_SCRATCH, CORBEL_OK);
        assert_depth(openers[i], 17, CORBEL_NO_SCRATCH, CORBEL_ERR_DEPTH);
        assert_depth(openers[i], 21, CORBEL_NO_SCRATCH, CORBEL_ERR_DEPTH);
        assert_depth(openers[i], 50, scratch_room(50 * CORBEL_SCRATCH_PER_LEVEL), CORBEL_OK);
        assert_depth(openers[i], 50, scratch_room(50 * CORBEL_SCRATCH_PER_LEVEL - 1),
                     CORBEL_ERR_DEPTH);
        assert_depth(openers[i], 1024, ample_scratch(), CORBEL_OK);
        assert_depth(openers[i], 1025, ample_scratch(), CORBEL_ERR_DEPTH);
    }
}

TEST(normalizing_changes_only_what_breaks_a_rule)
{
    corbel_bytes cbor =
        edn("{_ 2_0: (_ \"a\"_1), 1: [_0 2((_ h'01', h'0000000000000000')), 3(h'0001'), 1.5_3]}");
    assert_bytes(normalized(cbor, CORBEL_GENERAL), cbor);
    assert_edn(normalized(cbor, CORBEL_PREFERRED),
               "{_ 2: (_ \"a\"), 1: [2((_ h'01', h'0000000000000000')), -2, 1.5]}");
    assert_edn(normalized(cbor, 0), "{2: \"a\", 1: [18446744073709551616, -2, 1.5]}");
    assert_edn(normalized(cbor, CORBEL_DETERMINISTIC_INDEFINITE),
               "{_ 1: [_ 18446744073709551616, -2, 1.5], 2: \"a\"}");

    corbel_error error = {0};
    corbel_buffer out = room(20);
    assert_status(corbel_normalize(hex("8201f9fe00"), 0, CORBEL_NO_SCRATCH, &out, &error),
                  CORBEL_ERR_NAN);
    assert_int_equal(error.offset, 2);
}

TEST(every_status_has_a_text_of_its_own)
{
    const char *unknown = corbel_status_text((corbel_status)255);
    size_t known = 0;
    for (int a = 0; a < 255; a++) {
        const char *text = corbel_status_text((corbel_status)a);
        known += text != unknown;
        for (int b = 0; b < a && text != unknown; b++) {
            assert_string_not_equal(text, corbel_status_text((corbel_status)b));
        }
    }
    assert_true(known > 100);
}

TEST(of_two_faults_the_one_that_is_met_first_is_reported)
{
    static const fault faults[] = {
        {"5801", CORBEL_ERR_LONG_HEAD, 0}, /* before its missing content */
        {"98011800", CORBEL_ERR_LONG_HEAD, 0},
        {"1900", CORBEL_ERR_TRUNCATED, 0}, /* half a head has no form */
        {"5f1800ff", CORBEL_ERR_CHUNK, 1}, /* nor has one that may not be there */
        {"7801ff", CORBEL_ERR_LONG_HEAD, 0},
        {"8261ff1800", CORBEL_ERR_UTF8, 2},
        {"82c0001800", CORBEL_ERR_TAG_CONTENT, 1},
        {"a3 0200 0100 0200", CORBEL_ERR_KEY_ORDER, 3},
        {"a2 0100 0100", CORBEL_ERR_DUPLICATE_KEY, 3}, /* though it is out of order too */
        {"fb7ff8000000000001", CORBEL_ERR_NAN, 0},
    };
    assert_faults(faults, COUNT(faults),
                  CORBEL_PREFERRED | CORBEL_RULE_ONE_NAN | CORBEL_RULE_BYTEWISE_ORDER);
    corbel_bytes needs_scratch = edn(format("[%s, 0(0)]", big_map(40, -1, "")));
    assert_status(corbel_check(needs_scratch, 0, CORBEL_NO_SCRATCH, NULL), CORBEL_ERR_TAG_CONTENT);
}

TEST(a_duplicate_is_reported_at_the_outermost_key_that_has_it)
{
    static const fault faults[] = {
        {"a1 a3 020001000200 00", CORBEL_ERR_DUPLICATE_KEY, 1},
        {"a1 81 a3 020001000200 00", CORBEL_ERR_DUPLICATE_KEY, 1},
        {"a1 00 a3 020001000200", CORBEL_ERR_DUPLICATE_KEY, 7},
        {"a3 0200 011800 0200", CORBEL_ERR_DUPLICATE_KEY, 6},
    };
    assert_faults(faults, COUNT(faults), CORBEL_GENERAL);
}

TEST(only_zero_is_the_twin_of_negative_zero)
{
    static const fault faults[] = {
        {"a2 f9000100 f9800000", CORBEL_OK, 0},
        {"a2 42000000 f9800000", CORBEL_OK, 0},
        {"a3 f9000000 f9800000 f9bc0000", CORBEL_ERR_DUPLICATE_KEY, 5},
    };
    assert_faults(faults, COUNT(faults), CORBEL_CDE);
}

TEST(checking_goes_on_after_an_unsorted_map_unless_it_has_a_duplicate)
{
    static const fault faults[] = {{"82 a2 02000100 61ff", CORBEL_ERR_UTF8, 7},
                                   {"82 a3 020001000200 61ff", CORBEL_ERR_DUPLICATE_KEY, 6}};
    assert_faults(faults, COUNT(faults), CORBEL_GENERAL);
}

/* The -0.0 makes the checker search these keys for its twin, head by head. */
TEST(a_break_inside_a_key_is_no_float)
{
    corbel_profile profile = CORBEL_DETERMINISTIC_INDEFINITE;
    assert_ok(corbel_check(edn("{_ [_ 1]: 0, -0.0: 0}"), profile, CORBEL_NO_SCRATCH, NULL));
    assert_status(
        corbel_check(edn("{_ [_ 1]: 0, 0.0: 0, -0.0: 0}"), profile, CORBEL_NO_SCRATCH, NULL),
        CORBEL_ERR_DUPLICATE_KEY);
}

TEST(sorted_keys_that_are_indefinite_need_no_scratch_beside_a_negative_zero)
{
    const char *keys = "";
    for (int i = 0; i < 40; i++) {
        keys = format("%s[_ %d]: 0, ", keys, i);
    }
    assert_ok(corbel_check(edn(format("{_ %s -0.0: 0}", keys)), CORBEL_DETERMINISTIC_INDEFINITE,
                           CORBEL_NO_SCRATCH, NULL));
}

TEST(keys_whose_bytes_ascend_may_still_be_one_value)
{
    static const fault faults[] = {{"a2 810100 9f01ff00", CORBEL_ERR_DUPLICATE_KEY, 4},
                                   {"a2 f93e0000 fa3fc0000000", CORBEL_ERR_DUPLICATE_KEY, 5}};
    static const fault chunked = {"bf 616100 7f6161ff00 ff", CORBEL_ERR_DUPLICATE_KEY, 4};
    assert_faults(faults, COUNT(faults), CORBEL_GENERAL);
    assert_faults(&chunked, 1, CORBEL_GENERAL | CORBEL_RULE_INDEFINITE_CONTAINERS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(checker_reader_and_printer_agree_on_what_is_malformed),
        cmocka_unit_test(every_profile_includes_validity),
        cmocka_unit_test(a_break_inside_a_key_is_no_float),
        cmocka_unit_test(keys_are_compared_by_value),
        cmocka_unit_test(each_profile_has_the_rules_of_its_row),
        cmocka_unit_test(a_sequence_is_any_number_of_items),
        cmocka_unit_test(a_large_unsorted_map_says_how_much_scratch_it_needs),
        cmocka_unit_test(nesting_ends_at_16_or_as_far_as_scratch_pays),
        cmocka_unit_test(normalizing_changes_only_what_breaks_a_rule),
        cmocka_unit_test(every_status_has_a_text_of_its_own),
        cmocka_unit_test(of_two_faults_the_one_that_is_met_first_is_reported),
        cmocka_unit_test(a_duplicate_is_reported_at_the_outermost_key_that_has_it),
        cmocka_unit_test(only_zero_is_the_twin_of_negative_zero),
        cmocka_unit_test(checking_goes_on_after_an_unsorted_map_unless_it_has_a_duplicate),
        cmocka_unit_test(sorted_keys_that_are_indefinite_need_no_scratch_beside_a_negative_zero),
        cmocka_unit_test(keys_whose_bytes_ascend_may_still_be_one_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
