/* Which layer and which header of a token counts for what. */
#include "tokens.h"

static corbel_bytes mac0(const char *protected_params, corbel_bytes payload)
{
    return forged(token_key(), format("<<{1: 5, %s}>>", protected_params), "{}", payload);
}

static const char *json_of(const corbel_token *token)
{
    corbel_buffer out = room(1000);
    assert_ok(corbel_token_to_json(token, &out));
    return text_of(written(out));
}

TEST(typ_is_that_of_the_layer_with_the_claims)
{
    corbel_value access = corbel_text_value("access");
    corbel_token_policy policy = {.typ = &access};
    corbel_bytes typed = mac0("16: \"access\"", edn("{}"));
    assert_accepted(mac0("", typed), policy);
    assert_accepted(mac0("16: \"wrapper\"", typed), policy);
    assert_accepted(mac0("2: [16], 16: \"access\"", typed), policy);
    assert_token(mac0("2: [16], 16: \"wrapper\"", typed), policy, CORBEL_ERR_TYP, "");
    assert_token(mac0("16: \"access\"", mac0("16: \"log\"", edn("{}"))), policy, CORBEL_ERR_TYP,
                 "");
    assert_token(mac0("16: \"access\"", token_of("{}")), policy, CORBEL_ERR_TYP, "");
}

TEST(a_content_type_is_compared_whole_and_without_case)
{
    const char *of_claims[] = {"60",
                               "61",
                               "18",
                               "267",
                               "601",
                               "10003",
                               "\"application/CWT\"",
                               "\"Application/cbor\"",
                               "\" application/cwt ; a=b\"",
                               "\"application/eat+cwt;eat_profile=\\\"1.2\\\"\"",
                               "\"application/x+COSE\"",
                               "\"application/uccs+cbor\"",
                               "\"\"",
                               "\"cwt\"",
                               "\"a/\"",
                               "\"/b\"",
                               "(_ \"application/\", \"cwt\")"};
    const char *of_others[] = {"0",
                               "63",
                               "\"application/cbor-seq\"",
                               "\"application/cwtx\"",
                               "\"application/rim+cbor\"",
                               "\"xapplication/cwt\"",
                               "(_ \"a/\", \"b\")",
                               "\"a/b\""};
    const char *ill_typed[] = {"null", "-1", "h'00'", "[61]", "61.0", "2(h'3d')"};
    corbel_token_policy policy = {.now = 100, .message.scratch = ample_scratch()};
    for (size_t i = 0; i < COUNT(of_claims); i++) {
        assert_token(mac0(format("3: %s, 15: {}", of_claims[i]), edn("{4: 50}")), policy,
                     CORBEL_ERR_EXPIRED, "exp");
    }
    for (size_t i = 0; i < COUNT(of_others); i++) {
        assert_accepted(mac0(format("3: %s, 15: {}", of_others[i]), edn("{4: 50}")), policy);
    }
    for (size_t i = 0; i < COUNT(ill_typed); i++) {
        assert_token(mac0(format("3: %s, 15: {}", ill_typed[i]), edn("{}")), policy,
                     CORBEL_ERR_CONTENT_TYPE, "");
    }
    assert_token(mac0("258: null, 15: {}", edn("{4: 50}")), policy, CORBEL_ERR_CONTENT_TYPE, "");
    assert_token(mac0("3: \"application/cose\", 15: {}", edn("[h'', {}, h'a0', h'']")), policy,
                 CORBEL_ERR_CLAIMS, "");
    assert_accepted(mac0("3: 60, 15: {}", edn("[1]")), policy);
}

TEST(a_wrapper_can_refuse_a_token_but_add_nothing_to_it)
{
    corbel_bytes inner = mac0("15: {1: \"me\"}", edn("{2: \"admin\"}"));
    assert_accepted(mac0("15: {1: \"me\", 2: \"admin\"}", inner), POLICY(0));
    assert_token(mac0("15: {2: \"guest\"}", inner), POLICY(0), CORBEL_ERR_CLAIM_CONFLICT, "sub");
    assert_token(mac0("15: {1: \"you\"}", mac0("", inner)), POLICY(0), CORBEL_ERR_CLAIM_CONFLICT,
                 "iss");
    assert_token(mac0("15: {6: 1.5}", inner), POLICY(.rules = corbel_eat_rules()),
                 CORBEL_ERR_CLAIM_TYPE, "iat");
    assert_token(mac0("15: {3: \"us\"}", inner), POLICY(.audience = "us"), CORBEL_ERR_AUDIENCE,
                 "aud");

    corbel_token token;
    assert_ok(corbel_token_verify(
        token_key(), mac0("15: {7: h'01'}", hex(format("d9d9f7%s", hex_of(inner)))), NULL, &token));
    assert_string_equal(json_of(&token), "{\"sub\":\"admin\",\"iss\":\"me\"}");
    assert_true(
        corbel_exists(corbel_header(corbel_token_headers(&token), CORBEL_HEADER_CWT_CLAIMS)));
    assert_false(corbel_exists(corbel_token_headers(&(corbel_token){0}).protected_map));
}

TEST(all_headers_together_hold_512_claims)
{
    const char *claims = "";
    for (int i = 0; i < 128; i++) {
        claims = format("%s%d: 0, ", claims, 1000 + i);
    }
    corbel_token_policy policy = {.message.scratch = ample_scratch()};
    corbel_bytes token = token_of("{}");
    for (int i = 0; i < 4; i++) {
        token = mac0(format("15: {%s}", claims), token);
    }
    assert_accepted(token, policy);
    assert_token(mac0("15: {2: \"\"}", token), policy, CORBEL_ERR_CLAIM_COUNT, "");
}

static corbel_key signer_keys[2];

/* A COSE_Sign by p256 and p384, with those claims in the body's and in the signers' headers. */
static corbel_bytes cose_sign(const char *in_body, const char *in_first, const char *in_second,
                              corbel_bytes payload)
{
    if (!signer_keys[0].ops) {
        signer_keys[0] = *test_key("p256", CORBEL_ALG_NONE);
        signer_keys[1] = *test_key("p384", CORBEL_ALG_NONE);
    }
    const char *claims[] = {in_first, in_second, in_body};
    corbel_param params[3];
    corbel_params lists[3];
    for (size_t i = 0; i < 3; i++) {
        params[i] = (corbel_param){
            corbel_int_value(CORBEL_HEADER_CWT_CLAIMS),
            corbel_encoded_value(edn(claims[i] ? claims[i] : "{}"), CORBEL_NO_SCRATCH)};
        lists[i] = corbel_params_of(&params[i], claims[i] != NULL);
    }
    corbel_signer signers[] = {{.key = &signer_keys[0], .params = lists[0]},
                               {.key = &signer_keys[1], .params = lists[1]}};
    corbel_buffer out = room(1000);
    assert_ok(
        corbel_sign_many(signers, 2, payload, &(corbel_sign_options){.params = lists[2]}, &out));
    return written(out);
}

static corbel_token result;

static corbel_status with_both_keys(corbel_bytes token, corbel_token_policy policy)
{
    return corbel_token_verify_with(&(corbel_keyring){.keys = signer_keys, .count = 2}, token,
                                    &policy, &result);
}

TEST(claims_in_a_signers_header_count)
{
    corbel_bytes empty = edn("{}");
    assert_status(with_both_keys(cose_sign(NULL, "{4: 50}", NULL, empty), POLICY(.now = 100)),
                  CORBEL_ERR_EXPIRED);
    assert_status(with_both_keys(cose_sign(NULL, NULL, "{4: 50}", empty), POLICY(.now = 100)),
                  CORBEL_ERR_EXPIRED);
    assert_status(with_both_keys(cose_sign(NULL, NULL, "{1: 2}", empty), POLICY(0)),
                  CORBEL_ERR_CLAIM_TYPE);
    assert_status(with_both_keys(cose_sign(NULL, "{2: \"a\"}", NULL, edn("{2: \"b\"}")), POLICY(0)),
                  CORBEL_ERR_CLAIM_CONFLICT);
    assert_status(with_both_keys(cose_sign(NULL, NULL, "{2: \"a\"}", edn("{2: \"b\"}")), POLICY(0)),
                  CORBEL_ERR_CLAIM_CONFLICT);
    assert_status(with_both_keys(cose_sign("{2: \"b\"}", "{2: \"a\"}", NULL, empty), POLICY(0)),
                  CORBEL_ERR_CLAIM_CONFLICT);
    assert_status(with_both_keys(cose_sign("{2: \"b\"}", NULL, "{2: \"a\"}", empty), POLICY(0)),
                  CORBEL_ERR_CLAIM_CONFLICT);
    corbel_bytes inner = cose_sign(NULL, "{2: \"a\"}", NULL, empty);
    assert_status(with_both_keys(cose_sign(NULL, NULL, "{2: \"b\"}", inner), POLICY(0)),
                  CORBEL_ERR_CLAIM_CONFLICT);
}

TEST(only_the_signer_that_the_result_names_adds_claims)
{
    corbel_bytes token = cose_sign("{2: \"s\"}", "{1: \"first\", 6: 1}",
                                   "{6: 2, 10: h'0102030405060708'}", edn("{}"));
    assert_ok(with_both_keys(token, POLICY(.issuer = "first")));
    assert_string_equal(json_of(&result), "{\"sub\":\"s\",\"iss\":\"first\",\"iat\":1}");
    assert_status(with_both_keys(token, POLICY(.nonce = hex("0102030405060708"))),
                  CORBEL_ERR_NONCE);
    assert_ok(corbel_token_verify(&signer_keys[1], token, &POLICY(.nonce = hex("0102030405060708")),
                                  &result));
    assert_false(corbel_exists(corbel_claim(&result, CORBEL_CWT_ISS)));

    assert_ok(
        with_both_keys(cose_sign(NULL, "{6: 1}", "{6: 2}", corbel_string("opaque")), POLICY(0)));
    assert_string_equal(json_of(&result), "{\"iat\":1}");
}

TEST(the_quorum_is_that_of_the_layer_with_the_claims)
{
    corbel_bytes by_two = cose_sign(NULL, NULL, NULL, edn("{}"));
    corbel_bytes by_one = signed_by(&signer_keys[0], edn("{}"), NULL);
    corbel_signer_keys who;
    corbel_keyring ring = {.keys = signer_keys, .count = 2, .min_signers = 2, .signer_keys = &who};
    assert_ok(
        corbel_token_verify_with(&ring, signed_by(&signer_keys[0], by_two, NULL), NULL, &result));
    assert_ptr_equal(who.keys[1], &signer_keys[1]);
    assert_status(
        corbel_token_verify_with(&ring, cose_sign(NULL, NULL, NULL, by_one), NULL, &result),
        CORBEL_ERR_QUORUM);
    assert_all_zero(&who, sizeof who);
}

static corbel_bytes legacy_psa(const char *more)
{
    return edn(format(
        "{-75001: 1, -75002: 12288, -75003: %s, -75004: %s, -75007: 1, -75008: %s, -75009: %s, %s}",
        ones(32), ones(32), ones(32), ones(33), more));
}

TEST(a_psa_claim_has_one_value_under_the_labels_of_all_generations)
{
    corbel_token_policy psa = {.rules = corbel_psa_rules()};
    const char *other_id = format("h'01%s'", repeat("bb", 32));
    assert_accepted(mac0("", legacy_psa(format("256: %s, 2400: \"url\"", ones(33)))), psa);
    assert_token(mac0("", legacy_psa(format("256: %s", other_id))), psa, CORBEL_ERR_TOKEN_PROFILE,
                 "arm_psa_UEID");
    const char *current = format(
        "10: %s, 256: %s, 265: \"%s\", 2394: 1, 2395: 12288, 2396: %s, 2399: [{2: %s, 5: %s}]",
        ones(32), ones(33), CORBEL_PSA_PROFILE_TFM, ones(32), ones(32), ones(32));
    assert_accepted(mac0("", edn(format("{%s, \"note\": 1}", current))), psa);
    assert_token(mac0("", edn(format("{%s, -75009: %s}", current, other_id))), psa,
                 CORBEL_ERR_TOKEN_PROFILE, "ueid");
}

TEST(header_claims_keep_the_profile_and_stand_in_for_nothing)
{
    corbel_token_policy psa = {.rules = corbel_psa_rules()};
    assert_accepted(mac0(format("15: {1: \"me\", 10: %s}", ones(32)), legacy_psa("")), psa);
    assert_accepted(mac0("15: {-75010: \"url\"}", legacy_psa("")), psa);
    assert_token(mac0("15: {}", corbel_string("opaque")), psa, CORBEL_ERR_CLAIMS, "");
    assert_token(mac0(format("15: {10: %s}", ones(48)), legacy_psa("")), psa,
                 CORBEL_ERR_CLAIM_CONFLICT, "arm_psa_nonce");
    assert_token(mac0("15: {2395: 4096}", legacy_psa("")), psa, CORBEL_ERR_CLAIM_CONFLICT,
                 "arm_psa_security_lifecycle");
    assert_token(mac0("15: {2400: \"url\"}", legacy_psa("")), psa, CORBEL_ERR_TOKEN_PROFILE,
                 "arm_psa_origination");
    assert_token(mac0("15: {-75005: \"junk\"}", legacy_psa("")), psa, CORBEL_ERR_CLAIM_VALUE,
                 "arm_psa_hw_version");
    const char *components = format("[{2: %s, 5: %s}]", ones(32), ones(32));
    assert_token(mac0(format("15: {-75006: %s}", components), legacy_psa("")), psa,
                 CORBEL_ERR_TOKEN_PROFILE, "arm_psa_sw_components");

    const char *but_nonce = format("256: %s, 265: \"%s\", 2394: 1, 2395: 12288, 2396: %s, 2399: %s",
                                   ones(33), CORBEL_PSA_PROFILE_TFM, ones(32), components);
    assert_token(mac0(format("15: {10: %s}", ones(32)), edn(format("{%s}", but_nonce))), psa,
                 CORBEL_ERR_CLAIM_MISSING, "eat_nonce");
    assert_token(mac0("15: {2398: \"junk\"}", edn(format("{10: %s, %s}", ones(32), but_nonce))),
                 psa, CORBEL_ERR_CLAIM_VALUE, "psa-certification-reference");

    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes token = forged(key, "<<{1: -7, 15: {265: \"urn:other\"}}>>", "{4: 'k'}",
                                edn(format("{10: %s}", ones(8))));
    assert_status(
        corbel_token_verify(key, token, &POLICY(.rules = corbel_eat_constrained_rules()), &result),
        CORBEL_ERR_TOKEN_PROFILE);
}

TEST(a_legacy_psa_token_has_to_name_a_psa_profile)
{
    corbel_token_policy psa = {.rules = corbel_psa_rules()};
    assert_accepted(mac0("", legacy_psa("-75000: \"PSA_IoT_PROFILE_1\"")), psa);
    assert_accepted(mac0("", legacy_psa("-75000: \"tag:psacertified.org,2019:psa#legacy\"")), psa);
    assert_accepted(mac0("", legacy_psa("-75000: \"http://example.com\"")), psa);
    assert_accepted(mac0("", legacy_psa("-75000: \"https://example.com\"")), psa);
    assert_accepted(mac0("", legacy_psa("-75000: \"tag:psacertified.org,2023:psa#tfm\"")), psa);
    assert_token(mac0("", legacy_psa("-75000: \"PSA_IOT_PROFILE_12\"")), psa,
                 CORBEL_ERR_CLAIM_VALUE, "arm_psa_profile_id");
}

TEST(what_real_issuers_send_is_accepted)
{
    assert_ok(corbel_token_verify(
        token_key(),
        mac0("15: {simple(59): [h'01']}", edn("{265: 111(h'2a03'), simple(59): [h'01']}")), NULL,
        &result));
    assert_string_equal(json_of(&result), "{\"eat_profile\":\"1.2.3\",\"(simple(59))\":[\"AQ\"]}");
    assert_token(mac0("15: {simple(59): 1}", edn("{simple(59): 2}")), POLICY(0),
                 CORBEL_ERR_CLAIM_CONFLICT, "");
    assert_token(token_of("{simple(58): 1}"), POLICY(0), CORBEL_ERR_CLAIMS, "");
    assert_token(token_of("{265: 111(h'80')}"), POLICY(0), CORBEL_ERR_CLAIM_VALUE, "eat_profile");
    assert_token(token_of("{265: 112(h'01')}"), POLICY(0), CORBEL_ERR_CLAIM_VALUE, "eat_profile");
    assert_accepted(token_of("{266: {\"a\": <<55799(18([]))>>}}"), POLICY(0));
    assert_token(edn("55799(601({}))"), POLICY(0), CORBEL_ERR_UNSIGNED, "");
}

TEST(an_unprotected_set_is_encoded_in_place)
{
    corbel_bytes claims = edn("{1: \"issuer\"}");
    for (size_t offset = 0; offset <= 3; offset++) {
        corbel_buffer out = room(claims.len + 3);
        corbel_bytes inside =
            corbel_bytes_of(memcpy(out.ptr + offset, claims.ptr, claims.len), claims.len);
        assert_ok(corbel_uccs_encode(inside, NULL, CORBEL_NO_SCRATCH, &out, NULL));
        assert_edn(written(out), "601({1: \"issuer\"})");
    }
}

static corbel_bytes bundle_lacking_sets(const char *name)
{
    corbel_buffer digest = room(32);
    assert_ok(corbel_hash(provider(), CORBEL_SHA256, edn("{263: 1}"), &digest));
    corbel_bytes token = token_of(
        format("{266: {\"a\": [-16, h'00'], \"b\": [-16, h'%s'], \"c\": {}, \"d\": [-16, h'00']}}",
               hex_of(written(digest))));
    return edn(format("55799(602([h'%s', {%s: <<{263: 1}>>}]))", hex_of(token), name));
}

TEST(the_missing_sets_of_a_bundle_are_named)
{
    corbel_item names[1];
    corbel_keyring ring = {.keys = token_key(), .count = 1};
    assert_ok(corbel_bundle_verify(&ring, provider(), bundle_lacking_sets("\"b\""), NULL, &result));
    assert_int_equal(corbel_bundle_missing_sets(&result, names, 1), 2);
    assert_text(corbel_get_text(names[0]), "a");
    assert_ok(corbel_token_verify(token_key(), token_of("{}"), NULL, &result));
    assert_int_equal(corbel_bundle_missing_sets(&result, NULL, 0), 0);
    assert_ok(result.reader.status);
}

/* Each string in chunks, with the inner token's chunks inside the outer's. */
static corbel_bytes chunked(corbel_bytes message)
{
    corbel_item parts = corbel_untag(read_item(message), CORBEL_MAC0);
    const char *strings[3];
    for (size_t i = 0; i < 3; i++) {
        const char *digits = hex_of(corbel_get_bytes(corbel_at(parts, i == 0 ? 0 : i + 1)));
        strings[i] = format("(_ h'%.2s', h'%s')", digits, digits + 2);
    }
    return edn(format("17([%s, {}, %s, %s])", strings[0], strings[1], strings[2]));
}

TEST(growing_the_scratch_by_needed_always_gets_further)
{
    const char *unsorted = "";
    for (int i = 100; i > 0; i--) {
        unsorted = format("%s%d: 0, ", unsorted, 1000 + i);
    }
    const char *header = format("15: {99: {(_ \"a\", \"%s\"): 1}}", repeat("b", 400));
    corbel_bytes inner =
        chunked(mac0(header, edn(format("{%s 99: {\"a%s\": 1}}", unsorted, repeat("b", 400)))));
    corbel_bytes token = chunked(mac0(header, inner));
    for (size_t first = 0; first < 4000; first += 97) {
        corbel_error error = {.needed = first};
        corbel_token_policy policy = {.message.error = &error};
        corbel_status status;
        size_t rounds = 0;
        do {
            assert_true(rounds++ == 0 || error.needed > policy.message.scratch.cap);
            assert_in_range(rounds, 1, 12);
            policy.message.scratch = scratch_room(error.needed);
            status = corbel_token_verify(token_key(), token, &policy, &result);
        } while (status == CORBEL_ERR_SCRATCH);
        assert_ok(status);
    }
}

TEST(a_claim_is_found_in_whichever_of_the_three_maps_has_it)
{
    assert_ok(with_both_keys(cose_sign("{2: \"body\"}", "{1: \"signer\"}", NULL, edn("{6: 7}")),
                             POLICY(0)));
    assert_int_equal(corbel_get_int(corbel_claim(&result, CORBEL_CWT_IAT)), 7);
    assert_text(corbel_get_text(corbel_claim(&result, CORBEL_CWT_SUB)), "body");
    assert_text(corbel_get_text(corbel_claim(&result, CORBEL_CWT_ISS)), "signer");
}

TEST(a_wrappers_unprotected_claims_are_nothing_to_the_policy)
{
    assert_accepted(forged(token_key(), "<<{1: 5}>>", "{15: {4: 50}}", token_of("{}")),
                    POLICY(.now = 100));
}

TEST(a_refusal_tells_of_the_first_fault_alone)
{
    corbel_error error = {0};
    corbel_token_policy policy = {.now = 100, .issuer = "me", .message.error = &error};
    assert_status(corbel_token_verify(token_key(), token_of("{4: 50, 5: 150}"), &policy, &result),
                  CORBEL_ERR_EXPIRED);
    assert_string_equal(error.subject, "exp");
    assert_int_equal(error.value, 50);
    assert_token(mac0("15: {4: 50}", edn("{4: 200}")), policy, CORBEL_ERR_CLAIM_CONFLICT, "exp");

    corbel_keyring of_two = {.keys = token_key(), .count = 1, .min_signers = 2};
    assert_status(corbel_token_verify_with(&of_two, token_of("{1: 1}"), &policy, &result),
                  CORBEL_ERR_CLAIM_TYPE);
    assert_int_equal(error.value, 0);
}

TEST(success_leaves_the_error_alone)
{
    corbel_error error = {.value = 7};
    assert_ok(corbel_token_verify(token_key(), token_of("{}"), &POLICY(.message.error = &error),
                                  &result));
    assert_int_equal(error.value, 7);
}

TEST(no_other_claim_stands_in_for_the_nonce)
{
    assert_token(token_of("{0: '12345678'}"), POLICY(.nonce = corbel_string("12345678")),
                 CORBEL_ERR_NONCE, "eat_nonce");
}

TEST(a_tag_is_a_tokens_by_all_of_its_number)
{
    assert_token(token_of("274([])"), POLICY(0), CORBEL_ERR_CLAIMS, ""); /* 256 + 18 */
}

TEST(a_tokens_payload_has_to_be_at_hand_but_may_be_empty)
{
    corbel_source source = corbel_source_of(0, NULL, NULL);
    assert_token(token_of("{}"), POLICY(.message.source = &source), CORBEL_ERR_ARGUMENT, "");

    corbel_bytes before_a_map = corbel_bytes_of(hex("a0").ptr, 0);
    corbel_sign_options detached = {.protected_bytes = edn("{1: 5, 15: {}}"), .detached = true};
    assert_accepted(signed_by(token_key(), before_a_map, &detached),
                    POLICY(.message.payload = before_a_map));
}

TEST(a_payload_that_came_whole_takes_no_scratch)
{
    corbel_bytes token = token_of(format("{2: (_ \"a\", \"b\"), 7: %s}", ones(100)));
    assert_ok(corbel_token_verify(token_key(), token, &POLICY(.message.scratch = scratch_room(16)),
                                  &result));
    assert_text(corbel_get_text(corbel_claim(&result, CORBEL_CWT_SUB)), "ab");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typ_is_that_of_the_layer_with_the_claims),
        cmocka_unit_test(a_content_type_is_compared_whole_and_without_case),
        cmocka_unit_test(a_wrapper_can_refuse_a_token_but_add_nothing_to_it),
        cmocka_unit_test(all_headers_together_hold_512_claims),
        cmocka_unit_test(claims_in_a_signers_header_count),
        cmocka_unit_test(only_the_signer_that_the_result_names_adds_claims),
        cmocka_unit_test(the_quorum_is_that_of_the_layer_with_the_claims),
        cmocka_unit_test(a_psa_claim_has_one_value_under_the_labels_of_all_generations),
        cmocka_unit_test(header_claims_keep_the_profile_and_stand_in_for_nothing),
        cmocka_unit_test(a_legacy_psa_token_has_to_name_a_psa_profile),
        cmocka_unit_test(what_real_issuers_send_is_accepted),
        cmocka_unit_test(an_unprotected_set_is_encoded_in_place),
        cmocka_unit_test(the_missing_sets_of_a_bundle_are_named),
        cmocka_unit_test(growing_the_scratch_by_needed_always_gets_further),
        cmocka_unit_test(a_claim_is_found_in_whichever_of_the_three_maps_has_it),
        cmocka_unit_test(a_wrappers_unprotected_claims_are_nothing_to_the_policy),
        cmocka_unit_test(a_refusal_tells_of_the_first_fault_alone),
        cmocka_unit_test(success_leaves_the_error_alone),
        cmocka_unit_test(no_other_claim_stands_in_for_the_nonce),
        cmocka_unit_test(a_tag_is_a_tokens_by_all_of_its_number),
        cmocka_unit_test(a_tokens_payload_has_to_be_at_hand_but_may_be_empty),
        cmocka_unit_test(a_payload_that_came_whole_takes_no_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
