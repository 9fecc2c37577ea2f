#include "../../support/scramble.h"
#include "tokens.h"

static const char *json_of(corbel_bytes cbor)
{
    corbel_reader reader;
    corbel_item claims = corbel_read(&reader, cbor, ample_scratch());
    corbel_buffer out = {0};
    assert_status(corbel_claims_to_json(claims, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_claims_to_json(claims, &out));
    return text_of(written(out));
}

static corbel_bytes from_text(const char *text)
{
    corbel_error error = {0};
    corbel_buffer out = {0};
    assert_status(corbel_claims_from_text(corbel_string(text), CORBEL_NO_SCRATCH, &out, &error),
                  CORBEL_ERR_SCRATCH);
    corbel_scratch scratch = scratch_room(error.needed);
    assert_status(corbel_claims_from_text(corbel_string(text), scratch, &out, NULL),
                  CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_claims_from_text(corbel_string(text), scratch, &out, NULL));
    return written(out);
}

/* In the JSON, ` stands for a double quote. */
static const char *quoted(const char *json)
{
    char *text = (char *)format("%s", json);
    for (char *c = text; (c = strchr(c, '`')) != NULL;) {
        *c = '"';
    }
    return text;
}

TEST(named_claims_print_as_json_and_read_back)
{
    static const char *const rows[][2] = {
        {"{}", "{}"},
        {"{1: `me`, 3: [`a`, `b`], 4: 1.5, 7: h'fbff', 10: [h'01', h'02']}",
         "{`iss`:`me`,`aud`:[`a`,`b`],`exp`:1.5,`cti`:`-_8`,`eat_nonce`:[`AQ`,`Ag`]}"},
        {"{8: {1: {1: 2, -1: 1, -2: h'01', -3: true}, 3: h'02'}}",
         "{`cnf`:{`COSE_Key`:{`1`:2,`-1`:1,`-2`:`AQ`,`-3`:true},`kid`:`Ag`}}"},
        {"{257: {`a`: h'01'}, 258: h'010203', 260: [`1`, 1], 264: {1: 1.5, 2: 2, 6: NaN}}",
         "{`sueids`:{`a`:`AQ`},`oemid`:`AQID`,`hwversion`:[`1`,1],`location`:{`latitude`:1.5,`"
         "longitude`:2,`heading`:null}}"},
        {"{258: 7, 265: `urn:x`, 272: [[258, h'01']], 274: [[`s`, [[`AQ`, 1]]]]}",
         "{`oemid`:7,`eat_profile`:`urn:x`,`manifests`:[[258,`AQ`]],`measres`:[[`s`,[[`AQ`,1]]]]}"},
        {"{265: h'2a864886f70d00'}", "{`eat_profile`:`1.2.840.113549.0`}"},
        {"{265: h'883783ffffffffffffffffffffffffffffffffff7f'}",
         "{`eat_profile`:`2.999.340282366920938463463374607431768211455`}"},
        {"{265: h'00'}", "{`eat_profile`:`0.0`}"},
        {"{265: `1.40`}", "{`eat_profile`:`1.40`}"},
        {"{265: `1.2.`}", "{`eat_profile`:`1.2.`}"},
        {"{265: `1.2x`}", "{`eat_profile`:`1.2x`}"},
        {"{266: {`1`: {10: h'01'}, `d`: [-16, h'01'], `j`: `[1]`, `t`: h'd2'}}",
         "{`submods`:{`\\`1\\``:{`eat_nonce`:`AQ`},`d`:[-16,`AQ`],`j`:`[1]`,`t`:`0g`}}"},
        {"{2394: -1, 2399: [{2: h'01', 4: `1`}], 44239: [h'01'], -75008: h'01'}",
         "{`psa-client-id`:-1,`psa-software-components`:[{`measurement-value`:`AQ`,`version`:`1`}],"
         "`cca-realm-extensible-measurements`:[`AQ`],`arm_psa_nonce`:`AQ`}"},
        {"{1: `real`, -260: {`v`: [1]}, `-`: 0, `1`: 0, `(1)`: 0, `007`: 0, `iss`: `fake`, "
         "`\\`iss\\``: 0}",
         "{`iss`:`real`,`-260`:{`v`:[1]},`-`:0,`\\`1\\``:0,`\\`(1)\\``:0,`007`:0,`\\`iss\\``:`fake`"
         ",`\\`\\`iss\\`\\``:0}"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(json_of(edn(quoted(rows[i][0]))), quoted(rows[i][1]));
        assert_edn(from_text(quoted(rows[i][1])), quoted(rows[i][0]));
        assert_edn(from_text(json_of(scramble(edn(quoted(rows[i][0])), true))), quoted(rows[i][0]));
    }
}

TEST(any_other_value_prints_as_sound_json)
{
    static const char *const rows[][2] = {
        {"[NaN, -Infinity, undefined, simple(99), false, 1e300, 6(7([]))]",
         "[null,null,null,null,false,1.0e+300,[]]"},
        {"[-18446744073709551617, 2(h'01'), (_ h'01', h'0203'), (_ `a`, `b`), ``_, 1(5)]",
         "[-18446744073709551617,1,`AQID`,`ab`,``,5]"},
        {"{1: 0, `1`: 0, 1.0: 0, h'01': 0, [`a`, {}]: {}, `0`: 0}",
         "{`1`:0,`\\`1\\``:0,`(1.0)`:0,`(h'01')`:0,`([\\`a\\`, {}])`:{},`\\`0\\``:0}"},
        {"`\\`},\\u001b[2J\\u009b\\u2028\\\\`", "`\\`},\\u001b[2J\\u009b\\u2028\\\\`"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(json_of(edn(format("{9: %s}", quoted(rows[i][0])))),
                            format("{\"9\":%s}", quoted(rows[i][1])));
    }
    assert_string_equal(json_of(edn(format("{7: %s}", ones(96)))),
                        format("{\"cti\":\"%s\"}", repeat("AQEB", 32)));
    assert_string_equal(json_of(edn(format("{9: 2(%s)}", ones(4098)))),
                        format("{\"9\":\"%s\"}", repeat("AQEB", 1366)));
    assert_string_equal(json_of(edn("{265: h'2a80', 264: 5}")),
                        "{\"eat_profile\":\"KoA\",\"location\":5}");
    const char *deep = format("%s%s", repeat("[", 1000), repeat("]", 1000));
    assert_string_equal(json_of(edn(format("{9: %s}", deep))), format("{\"9\":%s}", deep));
    corbel_buffer out = room(100);
    assert_status(corbel_claims_to_json(read_item(hex("a10961ff")), &out), CORBEL_ERR_UTF8);
    assert_status(corbel_claims_to_json(read_item(hex("80")), &out), CORBEL_ERR_CLAIMS);
}

TEST(header_claims_print_once_after_the_payloads)
{
    static const char *const rows[][2] = {{"{2: `b`, `x`: 1}", "{`sub`:`b`,`x`:1,`iss`:`a`}"},
                                          {"{}", "{`iss`:`a`,`x`:1}"},
                                          {"1", "{`iss`:`a`,`x`:1}"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_token token;
        corbel_buffer out = room(100);
        assert_ok(corbel_token_verify(token_key(),
                                      forged(token_key(), quoted("<<{15: {1: `a`, `x`: 1}}>>"),
                                             "{}", edn(quoted(rows[i][0]))),
                                      NULL, &token));
        assert_ok(corbel_token_to_json(&token, &out));
        assert_text(written(out), quoted(rows[i][1]));
    }
}

TEST(claims_are_given_by_name_or_by_number)
{
    assert_edn(from_text(quoted("{`cti`: h'01', `10`: `AQ==`, 2: `AQ`, 256: `AQ`, 266: {`s`: "
                                "{`ueid`: `AQ`}}, `x`: {`iss`: 1_3, `2`: 0}}")),
               quoted("{2: `AQ`, 7: h'01', 10: h'01', 256: `AQ`, 266: {`s`: {256: h'01'}}, `x`: "
                      "{2: 0, `iss`: 1}}"));
    const struct {
        const char *text;
        corbel_status status;
    } rows[] = {{"{`iss`: `a`, 1: `b`}", CORBEL_ERR_DUPLICATE_KEY},
                {"{`ueid`: `not base64!`}", CORBEL_ERR_CLAIM_VALUE},
                {"[]", CORBEL_ERR_CLAIMS},
                {"{`iss` 1}", CORBEL_ERR_SYNTAX},
                {"{9: 1, 9: 2}", CORBEL_ERR_DUPLICATE_KEY},
                {format("%s{}%s", repeat("{`submods`: {`s`: ", 17), repeat("}}", 17)),
                 CORBEL_ERR_TOKEN_DEPTH}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_buffer out = room(300);
        assert_status(corbel_claims_from_text(corbel_string(quoted(rows[i].text)), ample_scratch(),
                                              &out, &(corbel_error){0}),
                      rows[i].status);
        assert_int_equal(out.len, 0);
    }
}

TEST(keys_come_back_from_json_at_any_depth)
{
    static const char *const rows[][2] = {
        {"{312: {3: {1: `/video`}, `3`: 0}}", "{`312`:{`3`:{`1`:`/video`},`\\`3\\``:0}}"},
        {"{`x`: [[{-1: {18446744073709551616: 1}}]]}",
         "{`x`:[[{`-1`:{`18446744073709551616`:1}}]]}"},
        {"{9: {`(a`: 0, [1]: 1, true: 2, 1.5: 3}}",
         "{`9`:{`\\`(a\\``:0,`([1])`:1,`(true)`:2,`(1.5)`:3}}"},
        {"{simple(59): []}", "{`(simple(59))`:[]}"},
        {"{266: {`a`: {9: {1: 2}}}}", "{`submods`:{`a`:{`9`:{`1`:2}}}}"},
        {"{266: {`a`: [`CBOR`, h'01']}}", "{`submods`:{`a`:[`DIGEST`,[`CBOR`,`AQ`]]}}"},
        {"{`cca-platform-token`: {}, `cca-realm-delegated-token`: {}}",
         "{`\\`cca-platform-token\\``:{},`\\`cca-realm-delegated-token\\``:{}}"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(json_of(edn(quoted(rows[i][0]))), quoted(rows[i][1]));
        assert_edn(from_text(quoted(rows[i][1])), quoted(rows[i][0]));
    }
    corbel_bytes deep = edn(format("{9: %s0%s}", repeat("{1: ", 500), repeat("}", 500)));
    corbel_buffer out = room(deep.len);
    assert_ok(corbel_claims_from_text(corbel_string(json_of(deep)), ample_scratch(), &out, NULL));
    assert_bytes(written(out), deep);
}

TEST(notation_keeps_its_text_keys)
{
    static const char *const rows[] = {"{9: {`1`: 0}}", "{`x`: {1: 0, `1`: 0}}",
                                       "{`x`: {`1`: h''}}", "{`x`: {`(1)`: 0, `(a)`: 0}}"};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_edn(from_text(quoted(rows[i])), quoted(rows[i]));
    }
}

/* RFC 9711, 4.2.18. */
TEST(a_submodule_in_json_may_be_a_selector)
{
    static const char *const rows[][2] = {{"[`CBOR`, `0oRAoEBA`]", "h'd28440a04040'"},
                                          {"[`CBOR`, h'd2']", "h'd2'"},
                                          {"[`DIGEST`, [`SHA-256`, `AQ`]]", "[`SHA-256`, h'01']"},
                                          {"[`JWT`, `a.b.c`]", "`[\\`JWT\\`,\\`a.b.c\\`]`"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_edn(from_text(quoted(format("{`submods`: {`a`: %s}}", rows[i][0]))),
                   quoted(format("{266: {`a`: %s}}", rows[i][1])));
    }
    corbel_buffer out = room(100);
    assert_status(
        corbel_claims_from_text(corbel_string(quoted("{`submods`: {`a`: [`DIGEST`, `AQ`]}}")),
                                ample_scratch(), &out, NULL),
        CORBEL_ERR_CLAIM_TYPE);
    assert_status(corbel_claims_from_text(corbel_string(quoted("{`submods`: {`a`: [`CBOR`, 1]}}")),
                                          ample_scratch(), &out, NULL),
                  CORBEL_ERR_CLAIM_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(named_claims_print_as_json_and_read_back),
        cmocka_unit_test(any_other_value_prints_as_sound_json),
        cmocka_unit_test(header_claims_print_once_after_the_payloads),
        cmocka_unit_test(claims_are_given_by_name_or_by_number),
        cmocka_unit_test(keys_come_back_from_json_at_any_depth),
        cmocka_unit_test(notation_keeps_its_text_keys),
        cmocka_unit_test(a_submodule_in_json_may_be_a_selector),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
