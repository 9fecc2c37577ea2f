/* Claims as people type them: dates, words, and the notes on slips. */
#include "../../support/keys.h"

static const int64_t now = 1000000;
static const char *heard;

static void hear(void *context, const corbel_claims_note *note)
{
    static const char *const kinds[] = {"name", "hex", "milliseconds", "word"};
    assert_ptr_equal(context, &heard);
    heard = format("%s%s/%s/%s/%.12s;", heard, kinds[note->kind], note->claim ? note->claim : "",
                   note->text.len ? text_of(note->text) : "", note->expected ? note->expected : "");
}

static corbel_status convert(const char *text, const int64_t *at, corbel_buffer *out,
                             corbel_error *error)
{
    corbel_claims_options options = {at, hear, (void *)&heard, ample_scratch(), error};
    heard = "";
    *out = room(512);
    return corbel_claims_from_text_with(corbel_string(text), &options, out);
}

static const char *typed(const char *text)
{
    corbel_buffer out;
    assert_ok(convert(text, &now, &out, NULL));
    return edn_of(written(out));
}

static const char *notes_on(const char *text)
{
    typed(text);
    return heard;
}

/* The seconds are those that GNU date gives. */
TEST(times_are_read_in_every_form)
{
    static const struct {
        const char *text;
        int64_t seconds;
    } times[] = {{"2030-01-01T00:00:00Z", 1893456000},
                 {"2030-01-01t05:30:00.999+05:30", 1893456000},
                 {"2029-12-31 16:00:00-08:00", 1893456000},
                 {"2030-01-01T01:00:00+0100", 1893456000},
                 {"2029-12-31T23:59:60z", 1893456000},
                 {"2024-02-29", 1709164800},
                 {"1969-12-31", -86400},
                 {"9999-12-31T23:59:59Z", 253402300799},
                 {"now", 1000000},
                 {"+90s", 1000090},
                 {"-5m", 999700},
                 {"now+1h30m", 1005400},
                 {"+7d", 1604800},
                 {"NOW-1w", 395200}};
    for (size_t i = 0; i < COUNT(times); i++) {
        int64_t seconds;
        assert_ok(corbel_time_from_text(copy_of(corbel_string(times[i].text)), &now, &seconds));
        assert_int_equal(seconds, times[i].seconds);
    }
}

TEST(what_is_no_time_is_refused)
{
    static const char *const texts[] = {"",
                                        "2030",
                                        "2030-02-29",
                                        "2030-13-01",
                                        "2030-00-01",
                                        "2030-01-00",
                                        "2030-01-01T00:00:00",
                                        "2030-01-01T24:00:00Z",
                                        "2030-01-01T00:00Z",
                                        "2030-01-01T00:00:00.Z",
                                        "2030-01-01T00:00:00+01",
                                        "2030-01-01T00:00:00Zx",
                                        "+30",
                                        "30m",
                                        "+",
                                        "+1M",
                                        "+1m1h",
                                        "+1234567890s",
                                        "nowhere"};
    int64_t seconds;
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_status(corbel_time_from_text(copy_of(corbel_string(texts[i])), &now, &seconds),
                      CORBEL_ERR_DATE);
    }
    assert_status(corbel_time_from_text(corbel_string("now"), NULL, &seconds), CORBEL_ERR_NO_TIME);
    assert_status(corbel_time_from_text(corbel_string("+1s"), &(int64_t){INT64_MAX}, &seconds),
                  CORBEL_ERR_RANGE);
    assert_status(corbel_time_from_text(corbel_string("-1s"), &(int64_t){INT64_MIN}, &seconds),
                  CORBEL_ERR_RANGE);
}

TEST(dates_become_seconds_at_any_depth)
{
    assert_string_equal(typed("{\"exp\": \"+1h\", 5: 0(\"1970-01-01T00:01:00Z\"), \"6\": \"now\"}"),
                        "{4: 1003600, 5: 60, 6: 1000000}");
    assert_string_equal(
        typed("{\"submods\": {\"a\": {\"location\": {\"timestamp\": \"-1s\"}, \"exp\": \"now\"}}}"),
        "{266: {\"a\": {4: 1000000, 264: {8: 999999}}}}");
    assert_string_equal(typed("{\"sub\": \"now\"}"), "{2: \"now\"}");
}

TEST(words_become_numbers_only_under_a_name)
{
    assert_string_equal(typed("{\"dbgstat\": \"enabled\"}"), "{263: 0}");
    assert_string_equal(typed("{\"dbgstat\": \"disabled-fully-and-permanently\"}"), "{263: 4}");
    assert_string_equal(
        typed("{\"measres\": [[\"s\", [[\"fail\", \"success\"], [\"b\", \"absent\"]]]]}"),
        "{274: [[\"s\", [[\"fail\", 1], [\"b\", 4]]]]}");
    assert_string_equal(typed("{263: \"enabled\"}"), "{263: \"enabled\"}");
    assert_string_equal(notes_on("{\"dbgstat\": \"off\"}"), "word/dbgstat/off/enabled, dis;");
}

TEST(the_plain_call_converts_neither)
{
    corbel_buffer out = room(64);
    corbel_bytes text = corbel_string("{\"exp\": \"now\", \"dbgstat\": \"enabled\"}");
    assert_ok(corbel_claims_from_text(text, ample_scratch(), &out, NULL));
    assert_edn(written(out), "{4: \"now\", 263: \"enabled\"}");
    assert_status(corbel_claims_from_text_with(text, NULL, &out), CORBEL_ERR_SCRATCH);
}

TEST(the_claim_at_fault_is_named)
{
    corbel_buffer out;
    corbel_error error = {0};
    assert_status(convert("{\"iss\": \"a\", \"nbf\": \"soon\"}", &now, &out, &error),
                  CORBEL_ERR_CLAIM_TYPE);
    assert_string_equal(error.subject, "nbf");
    assert_status(convert("{\"iat\": \"now\"}", NULL, &out, &error), CORBEL_ERR_NO_TIME);
    assert_string_equal(error.subject, "iat");
    assert_status(convert("{\"submods\": {\"a\": {\"swname\": \"x\"}, \"b\": [-16, \"?!\"]}}", &now,
                          &out, &error),
                  CORBEL_ERR_CLAIM_VALUE);
    assert_string_equal(error.subject, "submods");
}

TEST(claims_may_be_in_one_fence)
{
    corbel_buffer out;
    corbel_error error = {0};
    assert_string_equal(typed("\n```json\n{\"exp\": 1}\n```\n"), "{4: 1}");
    assert_status(convert("```\n{1 2}\n```", &now, &out, &error), CORBEL_ERR_SYNTAX);
    assert_int_equal(error.line, 2);
    assert_int_not_equal(convert(repeat("```\n{}\n```\n", 2), &now, &out, NULL), CORBEL_OK);
    assert_status(convert("```\n1\n```", &now, &out, NULL), CORBEL_ERR_CLAIMS);
}

TEST(slips_get_notes)
{
    assert_string_equal(notes_on("{\"Exp\": 1}"), "name//Exp/exp;");
    assert_string_equal(notes_on("{\"cnf\": {\"KID\": 1}}"), "name/cnf/KID/kid;");
    assert_string_equal(notes_on("{4: 1.7e12, \"nbf\": 253402300799}"), "milliseconds/exp//;");
    assert_string_equal(notes_on("{\"cti\": \"0b71\"}"), "hex/cti/0b71/;");
    assert_string_equal(notes_on("{\"cti\": \"0x0B-71\"}"), "hex/cti/0x0B-71/;");
    assert_string_equal(
        notes_on("{\"cti\": \"AAAA\", \"ueid\": \"aBcD\", \"oemid\": \"a-bc\", "
                 "\"sub\": \"0b71\", \"\\\"exp\\\"\": 1, \"submods\": {\"Exp\": {}}}"),
        "");
}

TEST(near_names_are_told_from_other_words)
{
    static const char *const near[][2] = {{"EXP ", "exp"},
                                          {"epx", "exp"},
                                          {"expp", "exp"},
                                          {"expire", "exp"},
                                          {"expires_at", "exp"},
                                          {"auds", "aud"},
                                          {"nonce", "eat_nonce"},
                                          {"eat-nonce", "eat_nonce"},
                                          {"sw_version", "swversion"},
                                          {"HWVersion", "hwversion"},
                                          {"submod", "submods"},
                                          {"dbgstats", "dbgstat"},
                                          {"uptine", "uptime"}};
    static const char *const others[] = {"",     "-",  "ext",    "sum",   "temp",
                                         "uuid", "is", "issues", "object"};
    for (size_t i = 0; i < COUNT(near); i++) {
        assert_string_equal(corbel_claim_name_near(corbel_string(near[i][0])), near[i][1]);
    }
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_null(corbel_claim_name_near(corbel_string(others[i])));
    }
    assert_null(corbel_claim_name_near(corbel_string(repeat("exp", 40))));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_read_in_every_form),
        cmocka_unit_test(what_is_no_time_is_refused),
        cmocka_unit_test(dates_become_seconds_at_any_depth),
        cmocka_unit_test(words_become_numbers_only_under_a_name),
        cmocka_unit_test(the_plain_call_converts_neither),
        cmocka_unit_test(the_claim_at_fault_is_named),
        cmocka_unit_test(claims_may_be_in_one_fence),
        cmocka_unit_test(slips_get_notes),
        cmocka_unit_test(near_names_are_told_from_other_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
