/* Messages inside other data, and what is printed of a token. */
#include "../token/tokens.h"

static corbel_reader reader;

static corbel_item at(const char *text, const char *path)
{
    return corbel_follow(corbel_read(&reader, edn(text), ample_scratch()), path);
}

TEST(a_path_opens_tags_and_wrapped_cbor_before_each_step)
{
    const char *text = "500({\"a\": [0, 24(<<{-3: (_ h'82', h'0507'), \"1x\": 1, \"\": 2, \"-\": "
                       "3}>>)], 18446744073709551615: 4, \"18446744073709551616\": 6})";
    assert_int_equal(corbel_get_int(at(text, "/a/1/-3/1")), 7);
    assert_int_equal(corbel_get_int(at(text, "/a/1/1x/")), 1);
    assert_int_equal(corbel_get_int(at(text, "/a/1//")), 2);
    assert_int_equal(corbel_get_int(at(text, "/a/1/-")), 3);
    assert_int_equal(corbel_get_int(at(text, "/18446744073709551615")), 4);
    assert_int_equal(corbel_get_int(at(text, "/18446744073709551616")), 6);
    assert_int_equal(corbel_get_tag(at(text, "/")), 500);
    assert_int_equal(corbel_get_tag(at(text, "/a/1")), 24);

    const struct {
        const char *path;
        corbel_status status;
        int64_t step;
    } bad[] = {{"/b", CORBEL_ERR_NOT_FOUND, 1},
               {"/a/2/0", CORBEL_ERR_NOT_FOUND, 3},
               {"/a/-1", CORBEL_ERR_NOT_FOUND, 3},
               {"/a/0/0", CORBEL_ERR_TYPE, 5},
               {"a", CORBEL_ERR_ARGUMENT, 0}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_false(corbel_exists(at(text, bad[i].path)));
        assert_status(reader.status, bad[i].status);
        assert_int_equal(reader.error.value, bad[i].step);
    }
}

TEST(a_message_keeps_its_own_tags)
{
    assert_edn(corbel_get_message(at("55799(500(<<502(61(18([])))>>))", "/")), "61(18([]))");
    assert_edn(corbel_get_message(at("[<<[1]>>]", "/0")), "[1]");
    assert_edn(corbel_get_message(at("7(602([]))", "/")), "602([])");
    assert_edn(corbel_get_message(at("7(601({}))", "/")), "601({})");
    assert_edn(corbel_get_message(at("7(399({}))", "/")), "399({})");
    assert_edn(corbel_get_message(at("7(907({}))", "/")), "907({})");
    corbel_get_message(at("h'ff'", "/"));
    assert_status(reader.status, CORBEL_ERR_BREAK);
}

TEST(notation_has_every_claim_once)
{
    corbel_token token;
    corbel_buffer out = room(200);
    assert_ok(corbel_token_verify(token_key(), token_of("{_ -9: [h'78', 1.5_2]}"), NULL, &token));
    assert_ok(corbel_token_to_diag(&token, &out));
    assert_text(written(out), "{_ -9: [h'78', 1.5_2]}");
    assert_ok(corbel_token_verify(token_key(),
                                  forged(token_key(), "<<{1: 5, 15: {1: \"a\", 7: h'01'}}>>", "{}",
                                         edn("{1: \"a\", \"x\": 0}")),
                                  NULL, &token));
    assert_ok(corbel_token_to_diag(&token, &out));
    assert_text(written(out), "{1: \"a\", \"x\": 0, 7: h'01'}");
    assert_status(corbel_token_to_diag(&token, &(corbel_buffer){0}), CORBEL_ERR_BUFFER);
    assert_status(corbel_token_to_diag(&(corbel_token){0}, &out), CORBEL_ERR_ARGUMENT);
    assert_ok(corbel_item_to_json(read_item(edn("{1: [h'fb', 2(h'01'), 32(null)]}")), &out));
    assert_text(written(out), "{\"1\":[\"-w\",1,null]}");
    assert_status(corbel_item_to_json((corbel_item){0}, &out), CORBEL_ERR_NOT_FOUND);
}

TEST(statuses_and_claims_have_names)
{
    int64_t label;
    assert_true(corbel_claim_named("psa-client-id", &label) && label == 2394);
    assert_false(corbel_claim_named("Exp", &label));
    assert_string_equal(corbel_status_name(CORBEL_ERR_EXPIRED), "CORBEL_ERR_EXPIRED");
    assert_string_equal(corbel_version(), CORBEL_VERSION);
    for (int i = 0; i < 256; i++) {
        bool has_text =
            corbel_status_text((corbel_status)i) != corbel_status_text((corbel_status)15);
        assert_int_equal(strcmp(corbel_status_name((corbel_status)i), "UNKNOWN") != 0, has_text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_opens_tags_and_wrapped_cbor_before_each_step),
        cmocka_unit_test(a_message_keeps_its_own_tags),
        cmocka_unit_test(notation_has_every_claim_once),
        cmocka_unit_test(statuses_and_claims_have_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
