#include "../../support/scramble.h"
#include "../../support/scripted.h"
#include "tokens.h"

/* Each list is of values, parted by |. A number after # stands for that many bytes. */
static const struct {
    int label;
    const char *name, *good, *bad;
} claims[] = {
    {1, "iss", "\"\"", "'a'|1"},
    {2, "sub", "\"a\"", "[]"},
    {3, "aud", "\"a\"|[\"a\"]", "[1]|1"},
    {7, "cti", "#0", "\"a\""},
    {8, "cnf",
     "{3: #1}|{1: {1: 2, -1: 1, -2: #1, -3: #1}, 9: 0}|{1: {1: 3, -1: #1, -2: #1}}|{1: {1: 7}}|{2: "
     "16([])}|{5: #32}|{1: {1: 0}}|{1: {1: 5}}",
     "[]|{3: 1}|{1: {}}|{1: {1: 4, -1: #1}}|{1: {1: 1, -1: 6, -2: #1, -4: #1}}|{1: {1: 2, -1: 1, "
     "-2: #1}}|{1: {1: 7}, 2: []}|{1: {1: 1, -2: #1}}|{1: {1: 1, -1: 6}}|"
     "{1: {1: 4, -1: #1, -2: #1}}"},
    {10, "eat_nonce", "#8|#64|[#8, #64]", "#7|#65|[#8]|[#8, #7]|\"12345678\""},
    {256, "ueid", "#7|#33", "#6|#34"},
    {257, "sueids", "{\"a\": #7}", "{}|{1: #7}|{\"a\": #6}"},
    {258, "oemid", "0|#3|#16", "-1|#4|#2|#29"},
    {259, "hwmodel", "#1|#32", "#0|#33"},
    {260, "hwversion", "[\"1\"]|[\"1\", 1]|[\"1\", \"s\"]",
     "[]|[1]|[\"1\", 1, 1]|\"1\"|[\"1\", #1]"},
    {261, "uptime", "0|18446744073709551615", "-1|1.0"},
    {262, "oemboot", "true|false", "null|1"},
    {263, "dbgstat", "0|4", "5|-1"},
    {264, "location", "{1: 1, 2: 2.5}|{1: 0, 2: 0, 6: NaN, 8: -1, 9: 0}",
     "{1: 1}|{1: 1, 3: 0}|{1: 1, 2: \"\"}|{1: 0, 2: 0, 8: 1.0}|{1: 0, 2: 0, 9: -1}"},
    {265, "eat_profile", "\"urn:x\"|h'2a8648'", "#0|111(#0)|h'2a86'|h'2a8001'|32(\"urn:x\")"},
    {266, "submods",
     "{\"a\": {}}|{\"a\": <<61(18([]))>>, \"b\": <<602([])>>}|{\"a\": \"[ \\\"JWT\\\", "
     "\\\"\\\"]\"}|{\"a\": [-16, #32]}",
     "{}|{1: {}}|{\"a\": <<[]>>}|{\"a\": <<601({})>>}|{\"a\": #0}|{\"a\": \"[\\\"DIGEST\\\", "
     "[]]\"}|{\"a\": \"x[\\\"JWT\\\"]\"}|{\"a\": [-16]}|{\"a\": 1}"},
    {267, "bootcount", "1", "-1"},
    {268, "bootseed", "#100", "1"},
    {269, "dloas", "[[\"a\", \"b\"], [\"a\", \"b\", \"c\"]]", "[]|[[\"a\"]]|[[\"a\", 1]]"},
    {270, "swname", "\"a\"", "1"},
    {271, "swversion", "[\"1\", 16384]", "\"1\""},
    {272, "manifests", "[[258, #5]]|[[0, \"\"]]", "[]|[[65536, #1]]|[[258]]"},
    {273, "measurements", "[[65535, #0]]", "[[-1, #1]]"},
    {274, "measres", "[[\"s\", [[\"id\", 1], [#1, 4]]]]",
     "[[\"s\", []]]|[[\"s\", [[\"id\", 0]]]]|[[\"s\", [[\"id\", 5]]]]"},
    {275, "intuse", "1|5", "0|\"generic\""},
};

/* Takes the next value off a list. */
static const char *take(const char **list)
{
    const char *value = "";
    for (; **list && **list != '|'; ++*list) {
        size_t size = 0;
        bool bytes = **list == '#';
        while (bytes && (*list)[1] >= '0' && (*list)[1] <= '9') {
            size = size * 10 + (size_t)(*++*list - '0');
        }
        value = bytes ? format("%s%s", value, ones(size)) : format("%s%c", value, **list);
    }
    *list += **list == '|';
    return value;
}

static void assert_claim(const char *map, const char *name, bool good)
{
    corbel_error error = {0};
    corbel_buffer out = room(400);
    corbel_status status = corbel_token_sign(token_key(), edn(map), NULL,
                                             &(corbel_sign_options){.error = &error}, &out);
    assert_string_equal(format("%s %s", map, status == CORBEL_OK ? "good" : error.subject),
                        format("%s %s", map, good ? "good" : name));
    assert_true(good || error.reason);
    assert_token(token_of(map), POLICY(.any_audience = true), status, good ? "" : name);
}

TEST(each_claim_has_its_type_and_size_when_signing_and_when_verifying)
{
    for (size_t i = 0; i < 2 * COUNT(claims); i++) {
        assert_string_equal(corbel_claim_name(claims[i / 2].label), claims[i / 2].name);
        for (const char *list = i % 2 ? claims[i / 2].good : claims[i / 2].bad; *list;) {
            const char *map = format("{%d: %s}", claims[i / 2].label, take(&list));
            assert_claim(map, claims[i / 2].name, i % 2);
            assert_claim(format("{266: {\"inner\": %s}}", map), claims[i / 2].name, i % 2);
        }
    }
    assert_null(corbel_claim_name(9));
}

TEST(the_rules_of_a_cwt_and_of_an_eat_differ)
{
    assert_accepted(token_of("{10: 1, 6: 1.5}"), POLICY(.rules = corbel_cwt_rules()));
    assert_accepted(token_of("{6: 1}"), POLICY(.rules = corbel_eat_rules()));
    assert_token(token_of("{6: 1.0}"), POLICY(.rules = corbel_eat_rules()), CORBEL_ERR_CLAIM_TYPE,
                 "iat");
}

TEST(an_eats_iat_is_an_integer_in_submodules_too)
{
    const char *claims = "{266: {\"a\": {266: {\"b\": {}}}, \"c\": {266: {\"d\": {6: %s}}}}}";
    corbel_token_policy eat = {.rules = corbel_eat_rules()};
    assert_accepted(token_of(format(claims, "1")), eat);
    assert_token(token_of(format(claims, "1.5")), eat, CORBEL_ERR_CLAIM_TYPE, "iat");
}

TEST(submodules_nest_16_deep)
{
    for (size_t depth = 16; depth <= 17; depth++) {
        const char *map = format("%s{274: [[\"s\", [[\"id\", 1]]]]}%s",
                                 repeat("{266: {\"s\": ", depth), repeat("}}", depth));
        assert_token(token_of(map), POLICY(.message.scratch = ample_scratch()),
                     depth == 16 ? CORBEL_OK : CORBEL_ERR_TOKEN_DEPTH, "");
    }
}

TEST(a_nested_token_in_a_submodule_is_verified_with_its_own_key)
{
    corbel_key *own = test_key("p256", CORBEL_ALG_NONE);
    corbel_token outer;
    corbel_token inner;
    assert_ok(corbel_token_verify(
        token_key(),
        token_of(format("{266: {\"se\": h'%s'}}", hex_of(signed_by(own, edn("{261: 7}"), NULL)))),
        NULL, &outer));
    corbel_bytes token =
        corbel_get_bytes(corbel_find_text(corbel_claim(&outer, CORBEL_EAT_SUBMODS), "se"));
    assert_status(corbel_token_verify(token_key(), token, NULL, &inner), CORBEL_ERR_MESSAGE_TYPE);
    assert_ok(corbel_token_verify(own, token, NULL, &inner));
    assert_int_equal(corbel_get_uint(corbel_claim(&inner, CORBEL_EAT_UPTIME)), 7);
}

TEST(the_constrained_profile_is_held_to_each_of_its_rules)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    const corbel_token_rules *rules = corbel_eat_constrained_rules();
    static const struct {
        const char *protected_bstr, *unprotected, *claims;
        corbel_status status;
        const char *claim;
    } rows[] = {
        {"<<{1: -7}>>", "{4: 'k'}", "{10: '12345678', 265: \"urn:ietf:rfc:rfc9711\", -1: 0}",
         CORBEL_OK, ""},
        {"<<{1: -7}>>", "{}", "{10: '12345678', 256: '1234567'}", CORBEL_OK, ""},
        {"<<{1: -7}>>", "{}", "{10: '12345678'}", CORBEL_ERR_TOKEN_PROFILE, ""},
        {"<<{1: -9}>>", "{4: 'k'}", "{10: '12345678'}", CORBEL_ERR_TOKEN_PROFILE, ""},
        {"<<{1: -7}>>", "{4: 'k'}", "{10: ['12345678', '12345678']}", CORBEL_ERR_TOKEN_PROFILE,
         "eat_nonce"},
        {"<<{1: -7}>>", "{4: 'k'}", "{10: '12345678', 265: \"urn:x\"}", CORBEL_ERR_TOKEN_PROFILE,
         "eat_profile"},
        {"<<{1: -7}>>", "{4: 'k'}", "{10_0: '12345678'}", CORBEL_ERR_LONG_HEAD, ""},
        {"<<{_ 1: -7}>>", "{4: 'k'}", "{10: '12345678'}", CORBEL_ERR_INDEFINITE, ""},
        {"<<{1: -7}>>", "{_ 4: 'k'}", "{10: '12345678'}", CORBEL_ERR_INDEFINITE, ""},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_string_equal(token_verdict(key,
                                          forged(key, rows[i].protected_bstr, rows[i].unprotected,
                                                 edn(rows[i].claims)),
                                          POLICY(.rules = rules)),
                            format("%s %s", corbel_status_text(rows[i].status), rows[i].claim));
    }
    corbel_buffer out = room(200);
    corbel_bytes minimal = edn("{10: '12345678'}");
    corbel_param kid = {corbel_int_value(CORBEL_HEADER_KID), corbel_bytes_value(minimal),
                        CORBEL_PROTECTED};
    assert_ok(corbel_token_sign(key, minimal, rules,
                                &(corbel_sign_options){.params = corbel_params_of(&kid, 1)}, &out));
    assert_status(corbel_token_sign(key, minimal, rules, NULL, &out), CORBEL_ERR_TOKEN_PROFILE);
    assert_status(corbel_token_sign(token_key(), minimal, rules,
                                    &(corbel_sign_options){.kid = minimal}, &out),
                  CORBEL_ERR_TOKEN_PROFILE);
    assert_ok(corbel_sign_many(&(corbel_signer){.key = key}, 1, minimal, NULL, &out));
    assert_status(
        corbel_token_verify(key, written(out), &POLICY(.rules = rules), &(corbel_token){0}),
        CORBEL_ERR_MESSAGE_TYPE);
}

static corbel_bytes token_with_digest(corbel_bytes set)
{
    corbel_writer *w = new_writer(0);
    corbel_put_detached_digest(w, provider(), CORBEL_SHA384, set);
    return token_of(format("{266: {\"tee\": %s, \"plain\": {}}}", edn_of(finished(w))));
}

static corbel_status bundle_verdict(corbel_bytes bundle, const corbel_token_rules *rules,
                                    corbel_token *out)
{
    return corbel_bundle_verify(&(corbel_keyring){.keys = token_key(), .count = 1}, provider(),
                                bundle, &POLICY(.rules = rules, .message.scratch = ample_scratch()),
                                out);
}

TEST(a_bundle_hands_out_its_sets_once_their_digests_have_matched)
{
    corbel_detached_set set = {"tee", edn("{262: true}")};
    corbel_writer *w = new_writer(0);
    corbel_put_bundle(w, token_with_digest(set.claims), &set, 1);
    corbel_bytes bundle = finished(w);
    corbel_token token;
    for (int round = 0; round < 20; round++) {
        corbel_buffer json = room(100);
        assert_ok(bundle_verdict(scramble(bundle, false), NULL, &token));
        assert_true(corbel_get_bool(corbel_find(
            corbel_enter(corbel_find_text(token.detached, "tee"), 0), CORBEL_EAT_OEMBOOT)));
        assert_ok(corbel_token_to_json(&token, &json));
        assert_text(written(json), "{\"submods\":{\"tee\":{\"oemboot\":true},\"plain\":{}}}");
    }
    assert_status(bundle_verdict(bundle, corbel_eat_constrained_rules(), &token),
                  CORBEL_ERR_TOKEN_PROFILE);

    w = new_writer(0);
    corbel_put_bundle(w, hex("84"), &set, 1);
    assert_status(failure_of(w), CORBEL_ERR_BUNDLE);
    w = new_writer(0);
    corbel_put_detached_digest(w, provider(), CORBEL_ES256, set.claims);
    assert_status(failure_of(w), CORBEL_ERR_ALG_UNKNOWN);
}

static const char *empty_sets(int count)
{
    const char *sets = "";
    while (count-- > 0) {
        sets = format("%s \"%d\": <<{}>>,", sets, count);
    }
    return format("{%s}", sets);
}

TEST(a_bundle_with_any_set_that_is_not_vouched_for_is_refused_whole)
{
    const char *good = hex_of(token_with_digest(edn("{262: true}")));
    const struct {
        const char *token, *sets;
        corbel_status status;
    } rows[] = {{good, "{\"tee\": <<{262: false}>>}", CORBEL_ERR_DIGEST},
                {good, "{\"tee\": <<{262: true}>>, \"more\": <<{}>>}", CORBEL_ERR_DIGEST},
                {good, "{\"plain\": <<{}>>}", CORBEL_ERR_DIGEST},
                {hex_of(token_of("{}")), "{\"tee\": <<{}>>}", CORBEL_ERR_DIGEST},
                {good, "{}", CORBEL_ERR_BUNDLE},
                {good, empty_sets(128), CORBEL_ERR_DIGEST},
                {good, empty_sets(129), CORBEL_ERR_CLAIM_COUNT},
                {good, "{1: h''}", CORBEL_ERR_BUNDLE},
                {good, "{\"tee\": {262: true}}", CORBEL_ERR_BUNDLE},
                {good, "[\"tee\", <<{262: true}>>]", CORBEL_ERR_BUNDLE},
                {good, "{\"tee\": <<{262: true}>>}, 0", CORBEL_ERR_BUNDLE},
                {good + 2, "{\"tee\": h''}", CORBEL_ERR_BUNDLE},
                {"d90259a0", "{\"tee\": h''}", CORBEL_ERR_BUNDLE},
                {format("%.*s0000", (int)strlen(good) - 4, good), "{\"tee\": <<{262: true}>>}",
                 CORBEL_ERR_SIGNATURE},
                {hex_of(token_with_digest(edn("{262: 1}"))), "{\"tee\": <<{262: 1}>>}",
                 CORBEL_ERR_CLAIM_TYPE},
                {hex_of(token_of("{266: {\"tee\": [-14, h'']}}")), "{\"tee\": <<{}>>}",
                 CORBEL_ERR_ALG_UNKNOWN}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_token token;
        assert_status(bundle_verdict(edn(format("602([h'%s', %s])", rows[i].token, rows[i].sets)),
                                     NULL, &token),
                      rows[i].status);
        assert_all_zero(&token, sizeof token);
    }
}

TEST(a_set_that_came_by_another_way_is_held_to_its_digest)
{
    corbel_buffer digest = room(32);
    corbel_token token = {0};
    corbel_detached_set set = {"tee", edn("{261: 5}")};
    assert_false(corbel_exists(corbel_detached_claims(&token, provider(), set)));
    assert_ok(corbel_hash(provider(), CORBEL_SHA256, set.claims, &digest));
    assert_ok(corbel_token_verify(
        token_key(),
        token_of(format("{266: {\"tee\": [\"SHA-256\", h'%s']}}", hex_of(written(digest)))), NULL,
        &token));
    assert_int_equal(
        corbel_get_int(corbel_find(corbel_detached_claims(&token, provider(), set), 261)), 5);
    set.claims = edn("{261: 6}");
    assert_false(corbel_exists(corbel_detached_claims(&token, provider(), set)));
    assert_status(token.reader.status, CORBEL_ERR_DIGEST);
}

TEST(a_fault_inside_an_array_is_not_taken_for_something_missing)
{
    assert_token(token_of("{272: [[65536, h'01']]}"), POLICY(0), CORBEL_ERR_CLAIM_VALUE,
                 "manifests");
}

TEST(a_bundle_is_an_array_that_begins_with_bytes)
{
    corbel_token token;
    assert_status(bundle_verdict(edn("602(1)"), NULL, &token), CORBEL_ERR_BUNDLE);
    assert_status(bundle_verdict(edn("602([\"JWT\", {\"a\": h''}])"), NULL, &token),
                  CORBEL_ERR_BUNDLE);
}

TEST(a_profile_of_single_tokens_refuses_a_bundle_before_any_signature)
{
    corbel_error error = {0};
    corbel_token token;
    corbel_bytes bundle =
        edn(format("602([h'%s', {\"a\": <<{}>>}])", hex_of(scripted_message("<<{}>>"))));
    assert_status(corbel_bundle_verify(
                      &(corbel_keyring){.keys = &scripted_key, .count = 1}, provider(), bundle,
                      &POLICY(.rules = corbel_psa_rules(), .message.error = &error), &token),
                  CORBEL_ERR_TOKEN_PROFILE);
    assert_string_equal(error.reason, "must not be a bundle");
    assert_int_equal(script.verify.count, 0);
}

TEST(a_bundle_is_written_with_1_to_128_sets)
{
    corbel_detached_set sets[CORBEL_MAX_PARAMS + 1];
    for (size_t i = 0; i < COUNT(sets); i++) {
        sets[i] = (corbel_detached_set){format("%zu", i), edn("{}")};
    }
    static const struct {
        size_t count;
        corbel_status status;
    } rows[] = {
        {0, CORBEL_ERR_BUNDLE}, {1, CORBEL_OK}, {128, CORBEL_OK}, {129, CORBEL_ERR_CLAIM_COUNT}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_writer *w = new_writer(0);
        corbel_writer_set_scratch(w, ample_scratch());
        corbel_put_bundle(w, token_of("{}"), sets, rows[i].count);
        assert_status(failure_of(w), rows[i].status);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_claim_has_its_type_and_size_when_signing_and_when_verifying),
        cmocka_unit_test(the_rules_of_a_cwt_and_of_an_eat_differ),
        cmocka_unit_test(an_eats_iat_is_an_integer_in_submodules_too),
        cmocka_unit_test(submodules_nest_16_deep),
        cmocka_unit_test(a_nested_token_in_a_submodule_is_verified_with_its_own_key),
        cmocka_unit_test(the_constrained_profile_is_held_to_each_of_its_rules),
        cmocka_unit_test(a_bundle_hands_out_its_sets_once_their_digests_have_matched),
        cmocka_unit_test(a_bundle_with_any_set_that_is_not_vouched_for_is_refused_whole),
        cmocka_unit_test(a_set_that_came_by_another_way_is_held_to_its_digest),
        cmocka_unit_test(a_fault_inside_an_array_is_not_taken_for_something_missing),
        cmocka_unit_test(a_bundle_is_an_array_that_begins_with_bytes),
        cmocka_unit_test(a_profile_of_single_tokens_refuses_a_bundle_before_any_signature),
        cmocka_unit_test(a_bundle_is_written_with_1_to_128_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
