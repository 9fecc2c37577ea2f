/* PSA and CCA tokens. */
#include "../../support/scramble.h"
#include "../../support/scripted.h"
#include "tokens.h"

/* A map with one claim set to another value or, if that is NULL, left out. */
static const char *changed(const char *map, int64_t label, const char *value)
{
    const char *text = value ? format("%lld: %s", (long long)label, value) : "";
    corbel_item key;
    corbel_item old;
    for (corbel_iter it = corbel_iterate(read_item(edn(map))); corbel_next_pair(&it, &key, &old);) {
        if (corbel_get_int(key) != label) {
            text = format("%s: %s, %s", edn_of(corbel_get_encoded(key)),
                          edn_of(corbel_get_encoded(old)), text);
        }
    }
    return format("{%s}", text);
}

static const char *components(void)
{
    return format("[{1: \"BL\", 2: %s, 4: \"1.0\", 5: %s, 6: \"sha-256\"}]", ones(32), ones(48));
}

static const char *psa_claims(void)
{
    return format("{10: %s, 256: %s, 265: \"tag:psacertified.org,2023:psa#tfm\", 268: %s, 2394: "
                  "-1, 2395: 12288, 2396: %s, "
                  "2398: \"0604565272829-10010\", 2399: %s, 2400: \"here\"}",
                  ones(32), ones(33), ones(8), ones(32), components());
}

static const char *legacy_claims(void)
{
    return format("{-75001: 2, -75002: 16384, -75003: %s, -75004: %s, -75005: \"0604565272829\", "
                  "-75006: %s, -75008: %s, -75009: %s}",
                  ones(32), ones(32), components(), ones(64), ones(33));
}

#define PSA POLICY(.rules = corbel_psa_rules())

TEST(psa_claims_are_written_from_a_struct_and_read_into_one)
{
    corbel_token token;
    corbel_psa_component parts[1];
    assert_ok(corbel_token_verify(token_key(), token_of(psa_claims()), &PSA, &token));
    corbel_psa_claims claims = corbel_get_psa_claims(token.claims, parts, 1);
    assert_true(claims.client_id == -1 && claims.component_count == 1 &&
                corbel_psa_is_trustworthy(claims.lifecycle));
    assert_text(parts[0].version, "1.0");
    assert_int_equal(parts[0].signer_id.len, 48);

    corbel_writer *w = new_writer(0);
    corbel_buffer out = room(400);
    claims.profile = corbel_bytes_of(NULL, 0);
    corbel_put_psa_claims(w, &claims);
    assert_edn(finished(w), psa_claims());
    assert_ok(corbel_token_sign(token_key(), finished(w), corbel_psa_rules(), NULL, &out));
    assert_status(corbel_token_sign(token_key(), finished(w), corbel_psa_rules(),
                                    &(corbel_sign_options){.tagging = CORBEL_UNTAGGED}, &out),
                  CORBEL_ERR_TAGGING);

    assert_int_equal(corbel_get_psa_claims(token.claims, NULL, 0).component_count, 1);
    assert_null(corbel_get_psa_claims(token.claims, parts, 0).nonce.ptr);
    assert_status(token.reader.status, CORBEL_ERR_BUFFER);
}

TEST(each_psa_claim_is_held_to_its_rule)
{
    const struct {
        int label;
        const char *good, *bad;
        bool required;
    } rows[] = {
        {10, ones(48), ones(33), true},
        {10, ones(64), format("[%s, %s]", ones(32), ones(32)), true},
        {256, ones(33), format("h'02%s'", repeat("01", 32)), true},
        {256, ones(33), ones(32), true},
        {265, "\"tag:psacertified.org,2023:psa#aes-mac\"", "\"tag:psacertified.org,2023:psa\"",
         true},
        {268, ones(32), ones(7), false},
        {2394, "-2147483648", "0", true},
        {2394, "2147483647", "2147483648", true},
        {2395, "0x60ff", "0x6100", true},
        {2395, "0", "0x3100", true},
        {2396, ones(32), ones(31), true},
        {2398, "\"0000000000000-00000\"", "\"0604565272829\"", false},
        {2398, "\"9999999999999-99999\"", "\"060456527282x-10010\"", false},
        {2399, format("[{2: %s, 5: %s, 9: 0}]", ones(64), ones(32)), format("[{2: %s}]", ones(32)),
         true},
        {2399, components(), "[]", true},
        {2399, components(), format("[{2: %s, 5: %s}]", ones(20), ones(32)), true},
        {2400, "\"\"", "1", false},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const char *name = corbel_claim_name(rows[i].label);
        assert_accepted(token_of(changed(psa_claims(), rows[i].label, rows[i].good)), PSA);
        assert_non_null(
            strstr(token_verdict(token_key(),
                                 token_of(changed(psa_claims(), rows[i].label, rows[i].bad)), PSA),
                   name));
        assert_token(token_of(changed(psa_claims(), rows[i].label, NULL)), PSA,
                     rows[i].required ? CORBEL_ERR_CLAIM_MISSING : CORBEL_OK,
                     rows[i].required ? name : "");
    }
}

TEST(the_psa_claims_are_required_of_the_payload_and_not_of_the_header)
{
    assert_accepted(forged(token_key(), "<<{15: {1: \"me\"}}>>", "{}", edn(psa_claims())), PSA);
}

TEST(a_psa_token_is_tagged_and_definite_but_need_not_be_shortest)
{
    assert_accepted(token_of(changed(psa_claims(), 2394, "1_3")), PSA);
    assert_token(token_of(changed(psa_claims(), 9, "[_ ]")), PSA, CORBEL_ERR_INDEFINITE, "");
    assert_token(signed_by(token_key(), edn(psa_claims()),
                           &(corbel_sign_options){.tagging = CORBEL_CWT_TAGGED}),
                 PSA, CORBEL_ERR_TAGGING, "");
    assert_token(signed_by(token_key(), token_of(psa_claims()), NULL), PSA, CORBEL_ERR_CLAIMS, "");
}

TEST(the_two_older_psa_profiles_verify)
{
    corbel_token token;
    corbel_token_policy policy = {.rules = corbel_psa_rules(), .nonce = hex(repeat("01", 64))};
    assert_ok(corbel_token_verify(token_key(), token_of(legacy_claims()), &policy, &token));
    corbel_psa_claims claims = corbel_get_psa_claims(token.claims, NULL, 0);
    assert_true(claims.client_id == 2 && claims.instance_id.len == 33 &&
                claims.boot_seed.len == 32 && !claims.profile.ptr);
    assert_accepted(token_of(changed(legacy_claims(), -75005, "\"0604565272829-10010\"")), policy);
    assert_token(token_of(changed(legacy_claims(), -75008, ones(32))), policy, CORBEL_ERR_NONCE,
                 "eat_nonce");
    assert_token(token_of(changed(legacy_claims(), -75004, NULL)), PSA, CORBEL_ERR_CLAIM_MISSING,
                 "arm_psa_boot_seed");
    assert_accepted(token_of(changed(changed(legacy_claims(), -75006, NULL), -75007, "1")), PSA);
    assert_token(token_of(changed(legacy_claims(), -75007, "1")), PSA, CORBEL_ERR_TOKEN_PROFILE,
                 "arm_psa_sw_components");
    assert_token(token_of(changed(legacy_claims(), -75006, NULL)), PSA, CORBEL_ERR_TOKEN_PROFILE,
                 "arm_psa_sw_components");

    const char *between =
        changed(changed(psa_claims(), 265, "\"http://arm.com/psa/2.0.0\""), 2397, ones(32));
    assert_ok(corbel_token_verify(token_key(), token_of(between), &PSA, &token));
    assert_int_equal(corbel_get_psa_claims(token.claims, NULL, 0).boot_seed.len, 32);
}

static corbel_bytes realm_key(bool raw)
{
    corbel_key_data data;
    corbel_key_list list = {&data, 1, 0, false};
    corbel_buffer out = room(200);
    assert_ok(corbel_key_parse(provider(), der_of("p384.pub.pem"), CORBEL_NO_SCRATCH, &list, NULL));
    assert_ok(corbel_key_encode(&list, CORBEL_FORMAT_COSE, &out));
    return raw ? corbel_bytes_of(data.x.ptr - 1, 97) : written(out);
}

static const char *platform_claims(corbel_bytes key)
{
    corbel_buffer digest = room(64);
    assert_ok(corbel_hash(provider(), CORBEL_SHA512, key, &digest));
    return format("{10: h'%s', 256: %s, 265: \"tag:arm.com,2023:cca_platform#1.0.0\", 2395: 12291, "
                  "2396: %s, 2399: %s, 2401: h'cf', 2402: \"sha-256\"}",
                  hex_of(written(digest)), ones(33), ones(32), components());
}

static const char *realm_claims(corbel_bytes key)
{
    return format("{10: %s, 265: \"tag:arm.com,2023:realm#1.0.0\", 44235: %s, 44236: \"sha-256\", "
                  "44237: h'%s', 44238: %s, 44239: [%s], 44240: \"sha-512\"}",
                  ones(64), ones(64), hex_of(key), ones(32), repeat(format("%s,", ones(32)), 4));
}

static corbel_bytes collection(const char *shape, const char *platform, const char *realm,
                               const char *realm_signer)
{
    return edn(format(shape, hex_of(signed_by(test_key("p256", 0), edn(platform), NULL)),
                      hex_of(signed_by(test_key(realm_signer, 0), edn(realm), NULL))));
}

static const char older[] = "399({44234: h'%s', 44241: h'%s'})";

static corbel_status cca_verdict(corbel_bytes token, const char *platform_key,
                                 corbel_token_policy policy)
{
    corbel_cca_token out;
    corbel_status status =
        corbel_cca_verify(&(corbel_keyring){.keys = test_key(platform_key, 0), .count = 1},
                          provider(), token, &policy, &out);
    if (status == CORBEL_OK) {
        assert_int_equal(corbel_get_size(corbel_claim(&out.realm, CORBEL_CCA_REALM_MEASUREMENTS)),
                         4);
        assert_int_equal(corbel_get_psa_claims(out.platform.claims, NULL, 0).lifecycle, 0x3003);
    } else {
        assert_all_zero(&out, sizeof out);
    }
    return status;
}

TEST(a_cca_token_verifies_under_either_tag_with_either_form_of_key)
{
    for (int raw = 0; raw < 2; raw++) {
        const char *platform = changed(platform_claims(realm_key(raw)), 265,
                                       raw ? "\"http://arm.com/CCA-SSD/1.0.0\""
                                           : "\"tag:arm.com,2024:cca_platform#2.0.0\"");
        corbel_bytes token =
            collection(raw ? older : "907({44234: [263, h'%s'], 44241: [263, h'%s']})", platform,
                       realm_claims(realm_key(raw)), "p384");
        assert_ok(cca_verdict(
            scramble(token, false), "p256.pub",
            POLICY(.nonce = hex(repeat("01", 64)), .message.scratch = scratch_room(2000))));
        assert_status(cca_verdict(token, "p256.pub", POLICY(.nonce = hex(repeat("02", 64)))),
                      CORBEL_ERR_NONCE);
        assert_status(cca_verdict(token, "p521.pub", POLICY(0)), CORBEL_ERR_SIGNATURE_LENGTH);
    }
}

TEST(a_realm_that_its_platform_does_not_vouch_for_is_refused)
{
    const char *platform = platform_claims(realm_key(true));
    const char *realm = realm_claims(realm_key(true));
    corbel_bytes secret = edn("{1: 4, -1: 'a secret of thirty-two bytes....'}");
    const struct {
        corbel_bytes token;
        corbel_status status;
    } rows[] = {
        {collection(older, platform_claims(hex("00")), realm, "p384"), CORBEL_ERR_BINDING},
        {collection(older, platform, changed(realm, 44240, "\"sha-256\""), "p384"),
         CORBEL_ERR_BINDING},
        {collection(older, platform, changed(realm, 44240, "\"md5\""), "p384"),
         CORBEL_ERR_ALG_UNKNOWN},
        {collection(older, platform, realm, "p521"), CORBEL_ERR_SIGNATURE_LENGTH},
        {collection(older, platform_claims(secret), realm_claims(secret), "secret"),
         CORBEL_ERR_TOKEN_PROFILE},
        {collection(older, platform_claims(hex("0401")), realm_claims(hex("0401")), "p384"),
         CORBEL_ERR_KEY_MALFORMED},
        {collection(older, platform, changed(realm, 44239, "[]"), "p384"), CORBEL_ERR_CLAIM_VALUE},
        {collection(older, platform, changed(realm, 265, "\"urn:x\""), "p384"),
         CORBEL_ERR_CLAIM_VALUE},
        {collection(older, changed(platform, 2401, NULL), realm, "p384"), CORBEL_ERR_CLAIM_MISSING},
        {collection("398({44234: h'%s', 44241: h'%s'})", platform, realm, "p384"), CORBEL_ERR_CCA},
        {collection("399({44234: h'%s', 44242: h'%s'})", platform, realm, "p384"), CORBEL_ERR_CCA},
        {collection("907({44234: [264, h'%s'], 44241: [263, h'%s']})", platform, realm, "p384"),
         CORBEL_ERR_CCA},
        {collection("399({44234: [263, h'%s'], 44241: h'%s'})", platform, realm, "p384"),
         CORBEL_ERR_CCA},
        {collection("907({44234: {263: h'%s'}, 44241: h'%s'})", platform, realm, "p384"),
         CORBEL_ERR_CCA},
        {edn("399([])"), CORBEL_ERR_CCA},
        {token_of(platform), CORBEL_ERR_CCA},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(cca_verdict(rows[i].token, "p256.pub", POLICY(0)), rows[i].status);
    }
}

TEST(a_psa_token_is_held_to_the_nonce_under_its_own_label)
{
    assert_accepted(token_of(psa_claims()),
                    POLICY(.rules = corbel_psa_rules(), .nonce = hex(repeat("01", 32))));
}

TEST(a_missing_claim_is_told_before_a_wrong_one)
{
    corbel_error error = {0};
    corbel_token_policy policy = {.rules = corbel_psa_rules(), .message.error = &error};
    corbel_bytes token = token_of(changed(changed(psa_claims(), 2396, NULL), 2394, "0"));
    assert_status(corbel_token_verify(token_key(), token, &policy, &(corbel_token){0}),
                  CORBEL_ERR_CLAIM_MISSING);
    assert_string_equal(error.subject, "psa-implementation-id");
    assert_string_equal(error.reason, "is missing");
}

TEST(a_realm_with_two_signers_is_refused_and_its_key_loaded_once)
{
    corbel_signer twice[] = {{.key = test_key("p384", 0)}, {.key = test_key("p384", 0)}};
    corbel_buffer realm = room(1000);
    assert_ok(corbel_sign_many(twice, 2, edn(realm_claims(realm_key(true))), NULL, &realm));
    corbel_key *platform_key = test_key("p256", 0);
    corbel_bytes platform = signed_by(platform_key, edn(platform_claims(realm_key(true))), NULL);
    corbel_cca_token out;
    assert_int_not_equal(
        corbel_cca_verify(&(corbel_keyring){.keys = platform_key, .count = 1}, scripted_provider(),
                          edn(format(older, hex_of(platform), hex_of(written(realm)))), NULL, &out),
        CORBEL_OK);
    assert_all_zero(&out, sizeof out);
    assert_int_equal(script.import.count, 1);
}

TEST(a_fault_in_the_realms_claims_or_key_is_named)
{
    corbel_error error = {0};
    corbel_bytes key = realm_key(false);
    corbel_bytes token =
        collection(older, platform_claims(key), changed(realm_claims(key), 44236, NULL), "p384");
    assert_status(cca_verdict(token, "p256.pub", POLICY(.message.error = &error)),
                  CORBEL_ERR_CLAIM_MISSING);
    assert_string_equal(error.subject, "cca-realm-hash-algo-id");

    key = edn(changed(edn_of(key), -4, "1"));
    token = collection(older, platform_claims(key), realm_claims(key), "p384");
    assert_status(cca_verdict(token, "p256.pub", POLICY(0)), CORBEL_ERR_KEY_MALFORMED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(psa_claims_are_written_from_a_struct_and_read_into_one),
        cmocka_unit_test(each_psa_claim_is_held_to_its_rule),
        cmocka_unit_test(the_psa_claims_are_required_of_the_payload_and_not_of_the_header),
        cmocka_unit_test(a_psa_token_is_tagged_and_definite_but_need_not_be_shortest),
        cmocka_unit_test(the_two_older_psa_profiles_verify),
        cmocka_unit_test(a_cca_token_verifies_under_either_tag_with_either_form_of_key),
        cmocka_unit_test(a_realm_that_its_platform_does_not_vouch_for_is_refused),
        cmocka_unit_test(a_psa_token_is_held_to_the_nonce_under_its_own_label),
        cmocka_unit_test(a_missing_claim_is_told_before_a_wrong_one),
        cmocka_unit_test(a_realm_with_two_signers_is_refused_and_its_key_loaded_once),
        cmocka_unit_test(a_fault_in_the_realms_claims_or_key_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
