/* The literals of draft-ietf-cbor-edn-literals: dates, addresses, raw strings and comments. */
#include "../support/support.h"

TEST(literals_stand_for_plain_items)
{
    static const char *const rows[][2] = {
        {"dt'1969-07-21T02:56:16Z'", "-14159024"},
        {"dt'1969-07-21T02:56:16.0Z'", "-14159024.0"},
        {"dt`1969-07-21t02:56:16.250z`", "-14159023.75"},
        {"DT<<\"1970-01-01T00:00:00.1Z\">>", "1(0.1)"},
        {"DT'2000-02-29T02:00:00+02:00'", "1(951782400)"},
        {"dt'1970-01-01T00:00:00-00:01'_2", "60_2"},
        {"dt'1990-12-31T23:59:60Z'", "662688000"},
        {"ip'192.0.2.42'", "h'c000022a'"},
        {"IP'192.0.2.42'", "52(h'c000022a')"},
        {"ip'192.0.2.0/24'", "[24, h'c00002']"},
        {"IP'0.0.0.0/0'", "52([0, h''])"},
        {"IP'2001:db8::42'", "54(h'20010db8000000000000000000000042')"},
        {"IP'2001:DB8::/64'", "54([64, h'20010db8'])"},
        {"ip'2001:db8:1233::/44'", "[44, h'20010db81230']"},
        {"ip'::'", "h'00000000000000000000000000000000'"},
        {"ip'::ffff:1.2.3.4'", "h'00000000000000000000ffff01020304'"},
        {"ip'1:2:3:4:5:6:7:8'", "h'00010002000300040005000600070008'"},
        {"`a\\n\"`", "\"a\\\\n\\\"\""},
        {"`` `a` ``", "\"`a`\""},
        {"`\r\n a\r\n `", "\" a\\n \""},
        {"` `", "\" \""},
        {"(_ `a`, \"b\")", "(_ \"a\", \"b\")"},
        {"h`01 /a/ 02 # b`", "h'0102'"},
        {"h<< '01', >>", "h'01'"},
        {"h'01 // one'", "h'01'"},
        {"h'01 /* it's / */ 02 // it's\n 03 # \\' \r 04\\n05'", "h'0102030405'"},
        {"b64'AQ # one\n I/'", "h'01023f'"},
        {"float`3c00`", "1.0"},
        {"\"\\u{0000000041}\\u{00}\"", "\"A\\u0000\""},
        {"[1, # one\r2 // two\r+3]", "[1, 2, 3]"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_bytes(edn(rows[i][0]), edn(rows[i][1]));
    }
}

static void expect_refusals(corbel_status status, const char *const *texts)
{
    for (; *texts; texts++) {
        corbel_writer *w = new_writer(CORBEL_GENERAL);
        corbel_put_diag(w, copy_of(corbel_string(*texts)), NULL);
        if (failure_of(w) != status) {
            fail_msg("%s: %s", *texts, corbel_status_text(failure_of(w)));
        }
    }
}

#define REFUSED(status, ...) expect_refusals(status, (const char *const[]){__VA_ARGS__, NULL})

TEST(what_cannot_be_encoded_is_refused_by_name)
{
    REFUSED(CORBEL_ERR_ELLIPSIS, "...", "[1, ...]", "{1: 2, ...: ...}", "h'01...02'", "1 ...");
    REFUSED(CORBEL_ERR_CONCATENATION, "\"a\" + \"b\"", "['a' + h'62']", "{'a'+'b': 1}");
    REFUSED(CORBEL_ERR_PREFIX, "e'mode'", "cri-2`x`", "hash<<1>>", "Dt''", "H'00'");
    REFUSED(CORBEL_ERR_DATE, "dt''", "dt'1900-02-29T00:00:00Z'", "dt'2000-13-01T00:00:00Z'",
            "dt'2000-01-01T24:00:00Z'", "dt'2000-01-01T00:00:61Z'", "dt'2000-01-01T00:00:00'",
            "dt'2000-01-01T00:00:00.Z'", "dt'2000-01-01T00:00:00+24:00'",
            "dt'2000-01-01T00:00:00Zé'", "dt'2000-01-01'");
    REFUSED(CORBEL_ERR_ADDRESS, "ip''", "ip'1.2.3'", "ip'1.2.3.256'", "ip'1.2.3.04'",
            "ip'1.2.3.4/33'", "ip'1.2.3.4/'", "ip'1::2::3'", "ip'1:2'", "ip'12345::'",
            "ip'1:2:3:4:5:6:7::8'", "ip'1.2.3.4::'", "ip'::1:'", "ip'::1%eth0'");
    REFUSED(CORBEL_ERR_UNCLOSED, "`a", "``a`", "`a``", "dt'2000", "h`01 /a`", "h<<'01'", "dt<<");
    REFUSED(CORBEL_ERR_SYNTAX, "dt<<1>>", "h<<'01', '02'>>");
    REFUSED(CORBEL_ERR_ESCAPE, "\"\\u{}\"", "\"\\u{0110000}\"", "`\x01`");
    REFUSED(CORBEL_ERR_HEX, "h'\xff'", "h'0 # 1'");
    REFUSED(CORBEL_ERR_DEPTH, format("%sDT'2000-01-01T00:00:00Z'", repeat("[", 16)));
}

TEST(a_carriage_return_alone_ends_a_line)
{
    corbel_error error = {0};
    corbel_put_diag(new_writer(CORBEL_GENERAL), corbel_string("[1,\r2,\r\n ?]"), &error);
    assert_int_equal(error.line, 3);
    assert_int_equal(error.column, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(literals_stand_for_plain_items),
        cmocka_unit_test(what_cannot_be_encoded_is_refused_by_name),
        cmocka_unit_test(a_carriage_return_alone_ends_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
