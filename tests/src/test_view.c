/* The views: indented notation, JSON, what precedes a fault, and colour. */
#include "../support/support.h"

typedef corbel_status viewer(corbel_bytes, const corbel_view_options *, corbel_buffer *);

/* Measures, prints in just that room, and prints to a sink; all three have to agree. */
static const char *shown(viewer *view, corbel_bytes cbor, corbel_view_options options,
                         corbel_status expected)
{
    corbel_buffer measure = {0};
    view(cbor, &options, &measure);
    corbel_buffer out = room(measure.len);
    assert_status(view(cbor, &options, &out), expected);
    if (expected == CORBEL_OK || options.partial) {
        corbel_buffer sunk = room(measure.len);
        options.sink = sink_into(&sunk);
        assert_status(view(cbor, &options, NULL), expected);
        assert_bytes(written(sunk), written(out));
    }
    return text_of(written(out));
}

static const char *pretty(corbel_bytes cbor)
{
    corbel_view_options options = {.pretty = true, .scratch = ample_scratch()};
    const char *text = shown(corbel_view, cbor, options, CORBEL_OK);
    corbel_writer w;
    corbel_buffer back = room(cbor.len);
    corbel_writer_init(&w, back.ptr, back.cap, CORBEL_GENERAL);
    corbel_writer_set_scratch(&w, ample_scratch());
    corbel_put_diag(&w, corbel_string(text), NULL);
    assert_bytes(finished(&w), cbor);
    return text;
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text += strlen(part)) {
        count++;
    }
    return count;
}

TEST(pretty_notation_is_indented_and_reads_back)
{
    static const char *const rows[][2] = {
        {"{1: [2, {}], \"a\": []}", "{\n  1: [\n    2,\n    {}\n  ],\n  \"a\": []\n}"},
        {"[_ [_ ], {_0 }, 1_1]", "[_\n  [_ ],\n  {_0 },\n  1_1\n]"},
        {"[(_ h'80', h'02'), ''_, 1(1.5_3)]", "[\n  (_ h'80', h'02'),\n  ''_,\n  1(1.5_3)\n]"},
        {"24(h'a10102')", "24(<< {\n  1: 2\n} >>)"},
        {"24(h'01')", "24(<< 1 >>)"},
        {"<<[<<{}>>_1]>>_0", "<< [\n  << {} >>_1\n] >>_0"},
        {"{<<[]>>: <<2(h'010000000000000000')>>}", "{\n  << [] >>: << 18446744073709551616 >>\n}"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(pretty(edn(rows[i][0])), rows[i][1]);
    }
}

TEST(bytes_that_are_not_exactly_one_container_stay_bytes)
{
    static const char *const rows[] = {"h''",       "h'01'",    "h'8001'", "h'8201'", "h'8161ff'",
                                       "24(h'ff')", "2(h'80')", "24(h'')", "5(h'01')"};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(pretty(edn(rows[i])), rows[i]);
    }
}

TEST(indenting_and_opening_are_bounded)
{
    const char *deep = pretty(hex(format("%s9f0102ff", repeat("81", 100))));
    assert_int_equal(count_of(deep, "\n"), 2 * CORBEL_MAX_INDENT);
    assert_non_null(strstr(deep, "[[_ 1, 2]]"));

    corbel_bytes wrapped = edn("[]");
    for (int i = 0; i < 20; i++) {
        wrapped = edn(format("[h'%s']", hex_of(wrapped)));
    }
    assert_int_equal(count_of(pretty(wrapped), "<<"), CORBEL_MAX_UNWRAP_DEPTH);

    /* Opened, it would be one level too deep to read back. */
    assert_non_null(strstr(pretty(hex(format("%s4180", repeat("81", 1022)))), "<< [] >>"));
    assert_non_null(strstr(pretty(hex(format("%s4180", repeat("81", 1023)))), "h'80'"));
    assert_non_null(strstr(pretty(hex(format("%s4180", repeat("81", 1024)))), "h'80'"));
}

TEST(without_options_a_view_is_plain_notation)
{
    const char *text = "{_ 1: [h'80', (_ \"a\", \"b\")], 2_0: [_1 ], 3: 4([_ 5])}";
    corbel_buffer out = room(100);
    assert_ok(corbel_view(edn(text), NULL, &out));
    assert_text(written(out), text);
    assert_status(corbel_view(edn(text), NULL, NULL), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_view_json(edn(text), NULL, NULL), CORBEL_ERR_ARGUMENT);
}

/* The spellings of bytes are those of RFC 4648. */
TEST(json_is_as_rfc_8949_advises)
{
    static const char *const rows[][2] = {
        {"[0, -18446744073709551616, 1.5_3, -0.0, 1e300]",
         "[0,-18446744073709551616,1.5,-0.0,1.0e+300]"},
        {"[NaN, -Infinity, undefined, simple(99), null, true, false]",
         "[null,null,null,null,null,true,false]"},
        {"[h'fbff', 21(h'fbff'), 22(h'fbff'), 23(h'fbff')]", "[\"-_8\",\"-_8\",\"+/8=\",\"FBFF\"]"},
        {"23([h'ff', 22({h'ff': 21(h'ff')}), 9(h'ff')])", "[\"FF\",{\"/w==\":\"_w\"},\"FF\"]"},
        {"[2(h'0100'), 3(h'0100'), 23(3(h'ff')), 3([h'ff']), h'ff']",
         "[\"AQA\",\"~AQA\",\"~_w\",[\"_w\"],\"_w\"]"},
        {"[_ (_ 'f', '', 'oob', 'ar'), (_ \"a\", \"\\n\"), \"\"_, {_ }]",
         "[\"Zm9vYmFy\",\"a\\n\",\"\",{}]"},
        {"55799(0(\"\\u001b\\u009b\\\"\"))", "\"\\u001b\\u009b\\\"\""},
        {"{1_1: 0, -2: 0, 1.5: 0, NaN: 0, null: 0, 32(\"u\"): 0, 3(h'01'): 0, 23(h'0a'): 0}",
         "{\"1\":0,\"-2\":0,\"1.5\":0,\"NaN\":0,\"null\":0,\"u\":0,\"~AQ\":0,\"0A\":0}"},
        {"{[1, \"\\n\"]: 1({}), 7({1: 2}): 0}", "{\"[1, \\\"\\\\n\\\"]\":{},\"{1: 2}\":0}"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(
            shown(corbel_view_json, edn(rows[i][0]), (corbel_view_options){0}, CORBEL_OK),
            rows[i][1]);
    }
    assert_string_equal(shown(corbel_view_json, edn(format("22('%s')", repeat("foo", 33))),
                              (corbel_view_options){0}, CORBEL_OK),
                        format("\"%s\"", repeat("Zm9v", 33)));
}

TEST(a_deep_key_needs_no_more_scratch_than_its_depth)
{
    corbel_view_options options = {.scratch = scratch_room(41 * CORBEL_SCRATCH_PER_LEVEL)};
    corbel_bytes cbor = hex(format("a1%s018102", repeat("81", 40)));
    assert_string_equal(shown(corbel_view_json, cbor, options, CORBEL_OK),
                        format("{\"%s1%s\":[2]}", repeat("[", 40), repeat("]", 40)));
}

TEST(each_item_of_a_sequence_starts_a_line)
{
    corbel_view_options options = {.sequence = true, .pretty = true};
    assert_string_equal(shown(corbel_view, hex("01 a10141a0 80"), options, CORBEL_OK),
                        "1,\n{\n  1: << {} >>\n},\n[]");
    assert_string_equal(shown(corbel_view_json, hex("01 a10141a0 c180"), options, CORBEL_OK),
                        "1\n{\n  \"1\": \"oA\"\n}\n[]");
    assert_string_equal(shown(corbel_view_json, hex(""), options, CORBEL_OK), "");
}

TEST(keys_that_become_one_name_are_counted)
{
    static const struct {
        const char *cbor;
        size_t count, offset;
    } rows[] = {{"a3 01 00 02 00 6131 00", 1, 5},
                {"a2 41ff 00 625f77 00", 1, 4},
                {"a3 6161 00 c0 6161 00 7f6161ff 00", 2, 4},
                {"a3 01 a2 02 00 02 00 03 00 01 00", 2, 5},
                {"a2 f5 00 6474727565 00", 1, 3},
                {"a2 01 a1 01 00 02 a2 01 00 02 00", 0, 0}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_json_collisions found;
        corbel_view_options options = {.scratch = scratch_room(200), .collisions = &found};
        shown(corbel_view_json, hex(rows[i].cbor), options, CORBEL_OK);
        assert_int_equal(found.count, rows[i].count);
        assert_int_equal(found.offset, rows[i].offset);
    }
}

TEST(the_search_for_collisions_asks_for_the_scratch_that_it_needs)
{
    const char *map = "b90190";
    for (unsigned i = 0; i < 400; i++) {
        map = format("%s19%04x00", map, i % 397);
    }
    corbel_json_collisions found;
    corbel_error error = {0};
    corbel_view_options options = {.error = &error, .collisions = &found};
    corbel_buffer out = room(4000);
    assert_status(corbel_view_json(hex(map), &options, &out), CORBEL_ERR_SCRATCH);
    assert_int_equal(out.len, 0);
    options.scratch = scratch_room(error.needed);
    assert_ok(corbel_view_json(hex(map), &options, &out));
    assert_int_equal(found.count, 3);
    assert_int_equal(found.offset, 3 + 4 * 397);
}

TEST(what_precedes_a_fault_of_any_kind_is_kept)
{
    static const struct {
        const char *cbor, *notation, *json;
        corbel_status fault;
        size_t offset;
    } rows[] = {{"", "", "", CORBEL_ERR_TRUNCATED, 0},
                {"a2 01 6170 02 83 0102", "{1: \"p\", 2: [1, 2", "{\"1\":\"p\",\"2\":[1,2]}",
                 CORBEL_ERR_TRUNCATED, 5},
                {"bb ffffffffffffffff 01 02 03", "{1: 2, 3:", "{\"1\":2}", CORBEL_ERR_TRUNCATED, 0},
                {"82 01 44 0102", "[1, h'0102", "[1]", CORBEL_ERR_TRUNCATED, 2},
                {"82 01 19 01", "[1", "[1]", CORBEL_ERR_TRUNCATED, 2},
                {"a1 01 c1", "{1: 1(", "{}", CORBEL_ERR_TRUNCATED, 3},
                {"a1 82 01 1c", "{[1", "{}", CORBEL_ERR_RESERVED, 3},
                {"82 01 63 1bff61", "[1, \"\\u001b", "[1]", CORBEL_ERR_UTF8, 4},
                {"82 01 7f 6161 01", "[1, (_ \"a\"", "[1]", CORBEL_ERR_CHUNK, 5},
                {"82 01 ff", "[1", "[1]", CORBEL_ERR_BREAK, 2},
                {"82 01 f801", "[1", "[1]", CORBEL_ERR_SIMPLE, 2},
                {"81 01 02", "[1]", "[1]", CORBEL_ERR_TRAILING, 2},
                {"8181818181818181 8181818181818181 8101", "[[[[[[[[[[[[[[[[",
                 "[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]", CORBEL_ERR_DEPTH, 16},
                {"8181818181818181 8181818181818181 8501", "[[[[[[[[[[[[[[[[",
                 "[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]", CORBEL_ERR_TRUNCATED, 16}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes cbor = hex(rows[i].cbor);
        corbel_error error = {0};
        corbel_view_options options = {.partial = true, .error = &error};
        const char *notation = shown(corbel_view, cbor, options, rows[i].fault);
        assert_string_equal(notation, rows[i].notation);
        assert_string_equal(shown(corbel_view_json, cbor, options, rows[i].fault), rows[i].json);
        assert_int_equal(error.offset, rows[i].offset);
        options.partial = false;
        assert_string_equal(shown(corbel_view, cbor, options, rows[i].fault), "");
        assert_string_equal(shown(corbel_view_json, cbor, options, rows[i].fault), "");
    }
}

TEST(a_sink_that_fails_ends_a_view)
{
    corbel_buffer small = room(10);
    corbel_view_options options = {.sink = sink_into(&small)};
    corbel_bytes cbor = hex(format("9901f4%s", repeat("00", 500)));
    assert_status(corbel_view(cbor, &options, NULL), CORBEL_ERR_IO);
    assert_status(corbel_view_json(cbor, &options, NULL), CORBEL_ERR_IO);
    assert_status(corbel_highlight(corbel_string(repeat("1,", 500)), options.sink), CORBEL_ERR_IO);
}

#define IN(rendition, text) "\033[" rendition "m" text "\033[0m"

TEST(each_token_gets_one_colour)
{
    static const char *const rows[][2] = {
        {"[-1.0e+3, null]", "[" IN("36", "-1.0e+3") ", " IN("35", "null") "]"},
        {"{\"a\": \"\\\" / #\"}", "{" IN("1;34", "\"a\"") ": " IN("32", "\"\\\" / #\"") "}"},
        {"h'00' 'it\\'s'", IN("33", "h'00'") " " IN("33", "'it\\'s'")},
        {"# it's\n/ \" /1", IN("1", "# it's") "\n" IN("2", "/ \" /") IN("36", "1")},
        {"/* a/b */ / WARNING /", IN("2", "/* a/b */") " " IN("1;31", "/ WARNING /")},
        {"# WARNING", IN("1;31", "# WARNING")},
        {"\"cut\\", IN("32", "\"cut\\")},
        {"/", IN("2", "/")}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_buffer out = room(200);
        assert_ok(corbel_highlight(copy_of(corbel_string(rows[i][0])), sink_into(&out)));
        assert_text(written(out), rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pretty_notation_is_indented_and_reads_back),
        cmocka_unit_test(bytes_that_are_not_exactly_one_container_stay_bytes),
        cmocka_unit_test(indenting_and_opening_are_bounded),
        cmocka_unit_test(without_options_a_view_is_plain_notation),
        cmocka_unit_test(json_is_as_rfc_8949_advises),
        cmocka_unit_test(a_deep_key_needs_no_more_scratch_than_its_depth),
        cmocka_unit_test(each_item_of_a_sequence_starts_a_line),
        cmocka_unit_test(keys_that_become_one_name_are_counted),
        cmocka_unit_test(the_search_for_collisions_asks_for_the_scratch_that_it_needs),
        cmocka_unit_test(what_precedes_a_fault_of_any_kind_is_kept),
        cmocka_unit_test(a_sink_that_fails_ends_a_view),
        cmocka_unit_test(each_token_gets_one_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
