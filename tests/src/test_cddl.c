/* CDDL: what matches by RFC 8610, RFC 9165, RFC 9682 and the serialization drafts; what a failure
 * says; and the limits. */
#include "corbel/cddl.h"

#include "../support/support.h"

/* An engine in which a pattern matches only itself; "(" is no pattern, and "slow" never ends. */
static corbel_status compile_literal(void *context, corbel_bytes pattern, void **compiled)
{
    (void)context;
    *compiled = (void *)text_of(pattern);
    return strcmp(*compiled, "(") == 0 ? CORBEL_ERR_REGEXP : CORBEL_OK;
}

static corbel_status match_literal(void *context, const void *compiled, corbel_bytes text)
{
    (void)context;
    if (strcmp(compiled, "slow") == 0) {
        return CORBEL_ERR_REGEXP_LIMIT;
    }
    return strcmp(compiled, text_of(text)) == 0 ? CORBEL_OK : CORBEL_ERR_SCHEMA_MISMATCH;
}

static const corbel_regexp_engine literal_engine = {compile_literal, match_literal, NULL};
static corbel_schema_error error;

static corbel_status compile(const char *text, const corbel_schema **schema)
{
    static uint8_t memory[32 << 20];
    corbel_schema_source source = {NULL, copy_of(corbel_string(text))};
    return corbel_schema_compile(&source, 1, &literal_engine,
                                 corbel_scratch_of(memory, sizeof memory), schema, &error);
}

static corbel_status validate(const char *text, corbel_bytes cbor)
{
    const corbel_schema *schema;
    corbel_status status = compile(text, &schema);
    return status == CORBEL_OK ? corbel_schema_validate(schema, NULL, cbor, ample_scratch(), &error)
                               : status;
}

static const char *explained(corbel_status status, corbel_bytes cbor)
{
    corbel_buffer out = {0};
    assert_status(corbel_schema_explain(status, &error, cbor, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_schema_explain(status, &error, cbor, &out));
    return text_of(written(out));
}

/* The items are a sequence in diagnostic notation. */
static void expect_each(const char *schema, const char *items, corbel_status expected)
{
    corbel_reader reader;
    corbel_iter each =
        corbel_iterate(corbel_read(&reader, edn(format("[%s]", items)), CORBEL_NO_SCRATCH));
    for (corbel_item item; corbel_next(&each, &item);) {
        corbel_bytes cbor = copy_of(corbel_get_encoded(item));
        corbel_status status = validate(schema, cbor);
        const char *words = explained(status, cbor);
        if (status != expected) {
            fail_msg("%s with %s: %s", schema, edn_of(cbor), words);
        }
    }
    assert_ok(reader.status);
}

typedef struct {
    const char *schema, *matching, *other;
} row;

static void expect_rows(const row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        expect_each(rows[i].schema, rows[i].matching, CORBEL_OK);
        expect_each(rows[i].schema, rows[i].other, CORBEL_ERR_SCHEMA_MISMATCH);
    }
}

TEST(values_match_in_any_serialization)
{
    static const row rows[] = {
        {"a = 10 / -0x10 / 0b11 / -0", "10, 10_3, -16, 3, 0", "10.0, 16, \"10\", -1"},
        {"a = 18446744073709551615 / -18446744073709551616",
         "18446744073709551615, -18446744073709551616", "0, -18446744073709551615"},
        {"a = 1.5 / -1e3 / 0x1.8p+4 / 25E-2", "1.5, 1.5_3, -1000.0, 24.0, 0.25", "-1000, 1.25"},
        {"a = \"a\\n\\u00e9\\u{1F073}\\uD83C\\uDC73\" / \"\"",
         "\"a\\né🁳🁳\", (_ \"a\", \"\\né🁳🁳\"), \"\"", "\"a\", '', (_ \"a\")"},
        {"a = 'it\\'s\n' / h'01 ; one\n 02' / b64'_-8='", "'it\\'s\\n', h'0102', h'ffef'", "h'01'"},
        {"\xef\xbb\xbf; note\r\na\t= 1 ; no line end", "1", "2"},
        {"a = -2..2", "-2, 0, 2", "-3, 3, 1.0, null"},
        {"a = low ... high low = 1 high = 3", "1, 2", "0, 3"},
        {"a = -0.5..1.5", "-0.5, -0.0, 0.0, 1.5", "1, -0.75, 1.75, NaN, Infinity"},
        {"a = float16", "1.5, 1.5_3, NaN, Infinity", "1.1, 100000.0, 1, true"},
        {"a = float32", "1.5, 100000.0", "1.1"},
        {"a = number", "1, -1, 1.1", "2(h'01'), null"},
        {"a = integer / bool / null", "1, 3(h'01'), true, false, null", "undefined, 1.0"},
        {"a = decfrac / time", "4([1, 2]), 1(1.5)", "4([1]), 5([1, 2])"},
        {"a = #0.24 / #1.2", "0, 255, 1_3, -3", "256, -2"},
        {"a = #2.1 / #4.2 / #5.1 / #3.31 / #0.31 / #1.28", "(_ '', 'a'), [_ 1, 2], {_ 1: 2}, \"\"",
         "'', [1], {}, 0, -1"},
        {"a = #7.24 / #7.16 / #6", "simple(32), simple(16), 9(0)", "true, 1.0"},
        {"a = #7 .ne true", "null, 1.0", "true, 0"},
        {"a = #6(int) / #6.7 / #6.<10..12>(tstr)", "9(1), 7([]), 11(\"\")", "13(\"\"), 1"},
        {"a = #7.<20..21 / 25>", "true, 1.5", "null, 1.1, 20"},
    };
    expect_rows(rows, COUNT(rows));
}

TEST(arrays_are_parsing_expressions)
{
    static const row rows[] = {
        {"a = []", "[], [_ ]", "[1], {}"},
        {"a = [? int, + tstr, 2*3 bool]", "[\"\", true, true], [_ 1, \"\", \"\", true, true, true]",
         "[1, true, true], [\"\", true], [\"\", true, true, true, true]"},
        {"a = [* int, int]", "", "[], [1], [1, 2]"},
        {"a = [int // int, tstr]", "[1]", "[1, \"\"]"},
        {"a = [int, int // int, tstr // ]", "[1, 2], [1, \"\"], []", "[1]"},
        {"a = [2*2 (x: int, y: tstr)]", "[1, \"\", 2, \"\"]", "[1, \"\"], [1, \"\", 2]"},
        {"a = [+ (), *2]", "[], [2, 2, 2]", "[1]"},
        {"a = [*2 int]", "[], [1, 2]", "[1, 2, 3]"},
        {"a = [g] g = (int, ? g)", "[1], [1, 2, 3]", "[]"},
        {"a = [g] g = (int,)", "[1]", "[[1]]"},
        {"a = [~b, ~c] b = [int, int] c = #6.1(int)", "[1, 2, 3]", "[1, 2, 1(3)]"},
        {"a = [* a] / int", "[[], [[1]]]", "[[[null]]]"},
        {"a = &(x: 1, g // y: 4) / &h g = (2, ? z: 3) h = (5)", "1, 2, 3, 4, 5", "6, \"x\""},
    };
    expect_rows(rows, COUNT(rows));
}

TEST(maps_match_in_any_order_and_honour_cuts)
{
    static const row rows[] = {
        {"a = {x: int, ? 1: tstr, -30 => nil}",
         "{-30: null, \"x\": 1}, {_ 1_1: \"\", \"x\": 1, -30: null}",
         "{}, {\"x\": 1, -30: null, 2: 0}, []"},
        {"a = {? 1 => int, * any => any}", "{1: \"\"}", ""},
        {"a = {? 1 ^ => int, * any => any}", "{1: 1, 2: 2}", "{1: \"\"}"},
        {"a = {* $$x, * any => any} $$x //= (1: int) $$x //= (2: int)", "{2: 1, 1: 1, 3: \"\"}",
         "{1: \"\", 2: 1}"},
        {"a = {* $$x, * any => tstr} $$x //= (? 1: int) $$x //= (? 2: int)",
         "{}, {2: 1}, {2: 1, 1: 1, 3: \"\"}", "{2: \"\"}, {3: 1}"},
        {"a = {+ (? 1: int // $$y)} $$y //= (? 2: int) $$y //= (? 3: int)", "{}, {3: 1, 1: 1}",
         "{4: 1}"},
        {"a = [* (? int // tstr)]", "[1, 2]", "[\"\"]"},
        {"a = {t: 1, x: int // t: 2, y: int}", "{\"t\": 2, \"y\": 0}", "{\"t\": 2, \"x\": 0}"},
        {"a = {t: 1 // * tstr => any}", "{\"t\": 1}, {\"u\": 2}", "{\"t\": 2}"},
        {"a = {1: int // 2: int, 1: int}", "{1: 0}, {1: 0, 2: 0}", "{2: 0}, {1: 0, 3: 0}"},
        {"a = {? (1: int, 2: int), * int => tstr}", "{1: 1, 2: 2}, {3: \"\"}", "{1: 1}"},
        {"a = {2*3 int => any}", "{1: 0, 2: 0}", "{1: 0}, {1: 0, 2: 0, 3: 0, 4: 0}"},
        {"a = {~b, 2: int} b = {1: int}", "{1: 0, 2: 0}", "{2: 0}"},
        {"a = {[int] => 1, 1.5: 2}", "{[1]: 1, 1.5: 2}", "{[1]: 2, 1.5: 2}"},
        {"a = {int}", "", "{}, {1: 1}"},
        {"a = {$$none}", "", "{}"},
        {"a = {* $$none, ? 1: $none}", "{}", "{1: 1}"},
    };
    expect_rows(rows, COUNT(rows));
}

TEST(rules_are_extended_repeated_and_generic)
{
    static const row rows[] = {
        {"a = 1 a /= 2 a /= 3", "1, 2, 3", "4"},
        {"a /= 1 a = 2", "1, 2", "3"},
        {"a = [? x: b .size 1, 'c', 1..2] a=[ ?x : b .size 1 'c' 1..2 ] b = uint", "['c', 1]",
         "[]"},
        {"a = uri uri = tstr", "\"\"", "32(\"\")"},
        {"a = bool bool /= nil", "null, true", "0"},
        {"a = pair<int, [tstr]> pair<A, B> = [A, B]", "[1, [\"\"]]", "[[\"\"], 1]"},
        {"a = tree<int> tree<T> = [T, * tree<T>]", "[1, [2, [3]]]", "[1, [\"\"]]"},
        {"a = g<tstr> g<T> = [T, ? g<[int]>]", "[\"\", [[1], [[2]]]]", "[\"\", [\"\"]]"},
        {"a = f<1> f<T> = g<[T]> g<T> = {T: T}", "{\"T\": [1]}", "{\"T\": 1}"},
        {"a = [~g<1>, &h<2>] g<T> = [T] h<T> = (x: T)", "[1, 2]", "[2, 1]"},
        {"a = g<1> g<T> = T g<U> /= [U]", "1, [1]", "[2]"},
    };
    expect_rows(rows, COUNT(rows));
}

TEST(controls_narrow_their_targets)
{
    static const row rows[] = {
        {"a = any .size 2", "'ab', \"é\", (_ 'a', 'b'), 0, 65535", "'a', 65536, -1, [1, 2]"},
        {"a = bstr .size (1..2)", "'a', 'ab'", "'', 'abc', 1"},
        {"a = uint .size (1 / 3) / nil", "1, 65536", "16777216"},
        {"a = uint .size (100..200)", "0, 18446744073709551615", ""},
        {"a = uint .size 0", "0", "1"},
        {"a = any .bits (0 / 9)", "0, 513, h'', h'0102', (_ h'01', h'0200')", "2, h'0201', \"\""},
        {"a = any .regexp \"ab\"", "\"ab\", (_ \"a\", \"b\")", "\"a\", 'ab', \"\"_"},
        {"a = any .cbor [int]", "<<[1]>>, (_ h'81', h'01')",
         "<<1>>, h'81', <<[1], 2>>, h'', 1, (_ h'01'), (_ h'81')"},
        {"a = bytes .cborseq [* int]", "h'', <<1, 2>>, <<1>>_1, (_ h'18', h'20'), ''_",
         "<<1, []>>, h'18'"},
        {"a = bytes .prefp any", "<<{2: 0, 1: 0}>>", "<<1_0>>, h'f97e01'"},
        {"a = bytes .dtrm any", "<<{1: 0, 2: <<1_0>>}>>", "<<{2: 0, 1: 0}>>"},
        {"a = bytes .cde any", "h'f97e01'", "<<[_ ]>>"},
        {"a = bytes .prefpseq any / bytes .dtrmseq any / bytes .cdeseq any", "<<1, 2>>",
         "<<1, 2_0>>"},
        {"a = [any .serial prefp, any]", "[_ {2: 0, 1: 0}, 1_0]", "[[1_0], 1]"},
        {"a = s<dtrm> s<P> = any .serial P", "{1: 0, 2: 0}", "{2: 0, 1: 0}"},
        {"a = (0..5) .and (3..9) / int .within (20..21)", "3, 5, 20", "2, 6"},
        {"a = any .lt 2", "1, -5, 1.5, -Infinity, -1e30", "2, 2.0, NaN, 1e30, \"\""},
        {"a = number .le -1.5", "-2, -1.5", "-1, 0"},
        {"a = number .gt 0", "1, 0.1", "0, -0.0, -0.5"},
        {"a = number .ge -18446744073709551616", "-18446744073709551616.0",
         "-18446744073709555712.0"},
        {"a = any .eq 1", "1, 1.0", "2, \"1\", NaN"},
        {"a = any .eq [1]", "[1]", "[1.0]"},
        {"a = any .ne \"x\"", "\"y\", 'x'", "\"x\""},
        {"a = uint .default 1", "0", "1"},
        {"a = int .feature \"f\"", "1", "null"},
        {"a = 1 .plus 2 / -1 .plus -4 / 7 .plus -8 / 20 .plus -0.5 / -30 .plus 2 / -2 .plus 10",
         "3, -5, -1, 19, -28, 8", "1, 20"},
        {"a = 0.5 .plus 1 / 0.5 .plus -3 / 0.5 .plus 0.25", "1.5, -2.5, 0.75", "0.5"},
        {"a = b .cat 'c' b = \"a\" .cat \"b\"", "\"abc\"", "'abc'"},
        {"a = \" x\" .det '\n   a\n \n  b\n '", "\"x\\n a\\n\\nb\\n\"", "\"x\""},
    };
    expect_rows(rows, COUNT(rows));
}

TEST(nothing_unknown_passes_in_silence)
{
    expect_each("a = tstr .abnf \"x\"", "\"y\"", CORBEL_ERR_SCHEMA_UNCHECKED);
    expect_each("a = tstr .b64u bytes", "1", CORBEL_ERR_SCHEMA_MISMATCH);
    expect_each("a = tstr .abnf \"x\" / tstr", "\"y\"", CORBEL_OK);
    expect_each("a = b / int", "1", CORBEL_OK);
    expect_each("a = {1: b, 2: int}", "{1: 0, 2: null}", CORBEL_ERR_SCHEMA_MISMATCH);
    static const char *const resting[] = {
        "a = b",           "a = [b]",         "a = [~b]",        "a = [* b, int]", "a = [0..b]",
        "a = [b .plus 1]", "a = [int .lt b]", "a = [int .ne b]", "a = [b, 2]",     "a = [b<int>]"};
    for (size_t i = 0; i < COUNT(resting); i++) {
        expect_each(resting[i], "[1]", CORBEL_ERR_SCHEMA_UNDEFINED);
        assert_text(error.text, i == COUNT(resting) - 1 ? "b<int>" : "b");
    }
    expect_each("a = {1: g} g = (int, int)", "{1: 1}", CORBEL_ERR_SCHEMA);
    expect_each("a = tstr .regexp \"slow\"", "\"\"", CORBEL_ERR_REGEXP_LIMIT);

    corbel_schema_source source = {NULL, corbel_string("a = tstr .regexp \"x\"")};
    const corbel_schema *schema;
    assert_ok(corbel_schema_compile(&source, 1, NULL, scratch_room(16384), &schema, NULL));
    assert_status(corbel_schema_validate(schema, NULL, edn("\"x\""), ample_scratch(), NULL),
                  CORBEL_ERR_SCHEMA_UNCHECKED);
}

TEST(a_mismatch_names_the_deepest_failure)
{
    static const char *const rows[][3] = {
        {"a = {1: [* b]}\nb = {x: 0..9 ; small\n / nil}", "{1: [{\"x\": 1}, {\"x\": 10}]}",
         "/1/1/x, offset 10: expected 0..9 / nil (rule b, line 2), found 10"},
        {"a = {1: int, 2: int}", "{1: 0}",
         "/, offset 0: expected an entry 2: int (rule a, line 1), found none in {1: 0}"},
        {"a = {? 1: int}", "{-2: 0}",
         "/-2, offset 1: expected nothing more in {? 1: int} (rule a, line 1), found -2"},
        {"a = [[1, int] / [2, tstr], int]", "[[2, \"\"], null]",
         "/1, offset 4: expected int (rule a, line 1), found null"},
        {"a = #6.9(bytes .cbor [int])", "9(<<[\"\\u001b\"]>>)",
         "/0, offset 3: expected int (rule a, line 1), found \"\\u001b\""},
        {"a = bytes .cborseq [* int]", "<<1, 2, null>>",
         "/2, offset 3: expected int (rule a, line 1), found null"},
        {"a = [bytes .prefp any]", "[<<[1_0]>>]",
         "/0, offset 1: expected bytes .prefp any (rule a, line 1), found h'811801': an integer, "
         "length or tag is not in its shortest form, at offset 3"},
        {"a = {* any => {* any => '\\';\n'}}", "{(_ \"a\", \"\\n\"): {h'01': 2}}",
         "/a\\n/h'01', offset 10: expected '\\';\\n' (rule a, line 1), found 2"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes cbor = edn(rows[i][1]);
        assert_string_equal(explained(validate(rows[i][0], cbor), cbor),
                            format("the data does not match the schema at %s", rows[i][2]));
    }
    corbel_bytes cbor = edn("[[0, null]]");
    assert_status(validate("a = [[* int]]", cbor), CORBEL_ERR_SCHEMA_MISMATCH);
    corbel_buffer path = room(4);
    assert_ok(corbel_schema_path(&error, cbor, &path));
    assert_text(written(path), "/0/1");
    assert_status(corbel_schema_path(&error, hex(""), &path), CORBEL_ERR_ARGUMENT);
}

TEST(what_is_long_is_summed_up)
{
    static const char *const rows[][3] = {{"'%s'", "a", "a byte string of 90 bytes"},
                                          {"9([%s])", "0,", "tag 9"},
                                          {"[%s]", "0,", "an array of size 90"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes cbor = edn(format(rows[i][0], repeat(rows[i][1], 90)));
        const char *words = explained(validate(format("a = %s1", repeat("1 / ", 90)), cbor), cbor);
        assert_non_null(strstr(words, format(" ... (rule a, line 1), found %s", rows[i][2])));
    }
}

TEST(a_faulty_schema_has_its_place)
{
    static const struct {
        const char *text;
        corbel_status status;
        size_t column;
    } rows[] = {
        {"a = {x: }", CORBEL_ERR_SYNTAX, 9},
        {"a = [1", CORBEL_ERR_UNCLOSED, 7},
        {"a = \"x", CORBEL_ERR_UNCLOSED, 7},
        {"a 1", CORBEL_ERR_SYNTAX, 3},
        {"a = 1 ]", CORBEL_ERR_SYNTAX, 7},
        {"a = [1,,]", CORBEL_ERR_SYNTAX, 8},
        {"a<> = 1", CORBEL_ERR_SYNTAX, 3},
        {"a<b c> = 1", CORBEL_ERR_SYNTAX, 5},
        {"a = g<1 2>", CORBEL_ERR_SYNTAX, 9},
        {"a = #6.1(1, 2)", CORBEL_ERR_SYNTAX, 11},
        {"a = {1 ^ 2}", CORBEL_ERR_SYNTAX, 10},
        {"a = {1 / 2 => 3}", CORBEL_ERR_SYNTAX, 12},
        {"a = 1 . 2", CORBEL_ERR_SYNTAX, 8},
        {"a = ~1", CORBEL_ERR_SYNTAX, 6},
        {"a = #8", CORBEL_ERR_SYNTAX, 6},
        {"a = -x", CORBEL_ERR_SYNTAX, 6},
        {"a = #0.32", CORBEL_ERR_RANGE, 5},
        {"a = 1e999", CORBEL_ERR_RANGE, 5},
        {"a = 18446744073709551616", CORBEL_ERR_RANGE, 5},
        {"a = 0xffffffffffffffff .plus 1", CORBEL_ERR_RANGE, 5},
        {"a = 1 .plus 1e30", CORBEL_ERR_RANGE, 5},
        {"a = 01", CORBEL_ERR_NUMBER, 5},
        {"a = 0x1.8", CORBEL_ERR_NUMBER, 5},
        {"a = \"\\x\"", CORBEL_ERR_ESCAPE, 6},
        {"a = \"\n\"", CORBEL_ERR_ESCAPE, 6},
        {"a = h'0'", CORBEL_ERR_HEX, 5},
        {"a = b64'!'", CORBEL_ERR_BASE64, 5},
        {"a = \"\xff\"", CORBEL_ERR_UTF8, 6},
        {"a = \"\" .cat h'ff'", CORBEL_ERR_UTF8, 5},
        {"a = 1 .cat 2", CORBEL_ERR_SCHEMA, 5},
        {"a = int .plus 1", CORBEL_ERR_SCHEMA, 5},
        {"a = 1..2.0", CORBEL_ERR_SCHEMA, 5},
        {"a = int .lt tstr", CORBEL_ERR_SCHEMA, 5},
        {"a = tstr .regexp 1", CORBEL_ERR_SCHEMA, 5},
        {"a = tstr .regexp \"(\"", CORBEL_ERR_REGEXP, 18},
        {"a = any .serial cde", CORBEL_ERR_SCHEMA, 17},
        {"a = any .serial 1", CORBEL_ERR_SCHEMA, 17},
        {"a = ~int", CORBEL_ERR_SCHEMA, 5},
        {"a = {[]: 1}", CORBEL_ERR_SCHEMA, 6},
        {"a = [2*1 int]", CORBEL_ERR_SCHEMA, 6},
        {"a = 1 a = 2", CORBEL_ERR_SCHEMA, 7},
        {"a = 1 a = [1]", CORBEL_ERR_SCHEMA, 7},
        {"a /= 1 a //= 2", CORBEL_ERR_SCHEMA, 14},
        {"a = 1 a<T> /= 2", CORBEL_ERR_SCHEMA, 7},
        {"a = int<1>", CORBEL_ERR_SCHEMA, 5},
        {"a = a", CORBEL_ERR_LEFT_RECURSION, 5},
        {"a = 1 .plus a", CORBEL_ERR_LEFT_RECURSION, 13},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const corbel_schema *schema;
        corbel_status status = compile(format("first = 1\n%s", rows[i].text), &schema);
        const char *words = explained(status, hex(""));
        if (status != rows[i].status ||
            !strstr(words, format("line 2, column %zu)", rows[i].column))) {
            fail_msg("%s: %s", rows[i].text, words);
        }
        assert_null(schema);
    }
    assert_status(validate("", hex("00")), CORBEL_ERR_SCHEMA);
}

TEST(sources_are_read_as_one_and_any_type_can_be_the_root)
{
    corbel_schema_source sources[] = {{"one", corbel_string("a = [$b] g = (1, 2) t<T> = T")},
                                      {"two", corbel_string("\n$b /= [int]")}};
    const corbel_schema *schema;
    assert_ok(corbel_schema_compile(sources, 2, NULL, scratch_room(20000), &schema, NULL));
    assert_ok(corbel_schema_validate(schema, "$b", edn("[1]"), scratch_room(8192), NULL));
    corbel_bytes cbor = edn("[[null]]");
    corbel_status status = corbel_schema_validate(schema, NULL, cbor, ample_scratch(), &error);
    assert_non_null(strstr(explained(status, cbor), "(rule $b, line 2 of two)"));
    assert_ok(corbel_schema_check_rule(schema, "uint", NULL));
    assert_status(corbel_schema_check_rule(schema, "g", &error), CORBEL_ERR_SCHEMA);
    assert_status(corbel_schema_check_rule(schema, "t", &error), CORBEL_ERR_SCHEMA);
    assert_status(corbel_schema_validate(schema, "z", cbor, ample_scratch(), &error),
                  CORBEL_ERR_SCHEMA_UNDEFINED);
    assert_status(corbel_schema_validate(schema, "any", hex("a201000100"), ample_scratch(), &error),
                  CORBEL_ERR_DUPLICATE_KEY);
    assert_int_equal(error.offset, 3);
    assert_status(corbel_schema_compile(sources, 2, &(corbel_regexp_engine){0}, ample_scratch(),
                                        &schema, NULL),
                  CORBEL_ERR_ARGUMENT);
}

TEST(memory_of_any_size_is_enough_or_is_refused)
{
    corbel_schema_source source = {
        NULL, corbel_string("a = {* g<int>, ? x: bytes .cborseq [uint .bits 0, #6.1]} / &(1 // 2)"
                            "g<T> = (T => 'a' .cat 'b' / ~t) t = #6.1(nil)")};
    corbel_bytes cbor = edn("{1: 'ab', \"x\": (_ h'01', h'c101')}");
    corbel_scratch memory = scratch_room(1 << 15);
    const corbel_schema *schema = NULL;
    for (size_t size = 0; !schema; size += 7) {
        corbel_scratch part = corbel_scratch_of((uint8_t *)memory.ptr + memory.cap - size, size);
        if (corbel_schema_compile(&source, 1, NULL, part, &schema, &error) != CORBEL_OK) {
            assert_true(error.needed > size);
        }
    }
    corbel_status status = CORBEL_ERR_SCRATCH;
    for (size_t size = 0; status == CORBEL_ERR_SCRATCH; size += 3) {
        status = corbel_schema_validate(schema, NULL, cbor, scratch_room(size), &error);
        assert_true(status == CORBEL_OK || error.needed > size);
    }
    assert_ok(status);
    cbor = hex(format("%s00", repeat("81", 40)));
    assert_status(corbel_schema_validate(schema, "any", cbor, scratch_room(100), NULL),
                  CORBEL_ERR_SCRATCH);
}

TEST(hostile_schemas_end_in_a_named_refusal)
{
    expect_each("a = a / int", "1", CORBEL_ERR_LEFT_RECURSION);
    expect_each("a = [g] g = (? nil, h) h = (g, int)", "[1]", CORBEL_ERR_LEFT_RECURSION);
    expect_each("a = &g g = (x: g)", "1", CORBEL_ERR_LEFT_RECURSION);
    expect_each("a = uint .size a", "1", CORBEL_ERR_DEPTH);
    expect_each("a = g<int> g<T> = T / g<[T]>", "1", CORBEL_ERR_GENERIC_GROWTH);
    corbel_bytes deep = hex(format("%s00", repeat("81", CORBEL_MAX_DEPTH)));
    assert_ok(validate("a = [a] / int", deep));
    assert_status(validate("a = [a] / [a]", deep), CORBEL_ERR_SCHEMA_STEPS);
    assert_status(validate("a = any", hex(format("81%s", hex_of(deep)))), CORBEL_ERR_DEPTH);
    assert_ok(validate(format("a = %sint%s", repeat("[", 1024), repeat("]", 1024)), deep));
    assert_status(validate(format("a = %s", repeat("(", 1025)), deep), CORBEL_ERR_DEPTH);

    const char *doubling = "s0 = 'ab'";
    for (int i = 1; i < 40; i++) {
        doubling = format("%s s%d = s%d .cat s%d", doubling, i, i - 1, i - 1);
    }
    assert_status(validate(doubling, deep), CORBEL_ERR_SCHEMA_SIZE);
    assert_status(validate(repeat(" ", CORBEL_MAX_SCHEMA_BYTES + 1), deep), CORBEL_ERR_SCHEMA_SIZE);
}

/* A search from the start for each member would overrun the budget of steps. */
TEST(a_repeated_group_takes_a_large_map_in_linear_time)
{
    enum { MEMBERS = 30000 };
    corbel_buffer map = room(8 * (size_t)MEMBERS);
    corbel_writer w;
    corbel_writer_init(&w, map.ptr, map.cap, 0);
    corbel_begin_map(&w);
    for (int i = 0; i < MEMBERS; i++) {
        corbel_put_int(&w, i);
        corbel_put_bool(&w, i % 2 == 0);
    }
    corbel_end(&w);
    corbel_bytes cbor = finished(&w);
    assert_ok(validate("a = {* (tstr => any // int => true // int => false)}", cbor));
    assert_ok(validate("a = {? (* int => true, x: 1), * (int => bool)}", cbor));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_match_in_any_serialization),
        cmocka_unit_test(arrays_are_parsing_expressions),
        cmocka_unit_test(maps_match_in_any_order_and_honour_cuts),
        cmocka_unit_test(rules_are_extended_repeated_and_generic),
        cmocka_unit_test(controls_narrow_their_targets),
        cmocka_unit_test(nothing_unknown_passes_in_silence),
        cmocka_unit_test(a_mismatch_names_the_deepest_failure),
        cmocka_unit_test(what_is_long_is_summed_up),
        cmocka_unit_test(a_faulty_schema_has_its_place),
        cmocka_unit_test(sources_are_read_as_one_and_any_type_can_be_the_root),
        cmocka_unit_test(memory_of_any_size_is_enough_or_is_refused),
        cmocka_unit_test(hostile_schemas_end_in_a_named_refusal),
        cmocka_unit_test(a_repeated_group_takes_a_large_map_in_linear_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
