/* Picking keys from a large set. */
#include "tokens.h"

enum { FLEET = 200 };

static corbel_key_data fleet[FLEET];
static corbel_key_set set;
static corbel_key_slot slots[3];
static corbel_key_picker picker;

static corbel_bytes secret_of(size_t device)
{
    return corbel_string(format("the secret of device number %zu", device));
}

/* Each device has a secret of its own, under the kid "dN". */
static corbel_keyring start(size_t count)
{
    corbel_key_picker_release(&picker);
    corbel_key_set_init(&set, fleet, count,
                        exact_memory(CORBEL_KEY_SET_INDEX_COUNT(count) * sizeof(size_t)));
    picker = (corbel_key_picker){
        .set = &set, .provider = provider(), .cache = slots, .cache_size = COUNT(slots)};
    return corbel_key_set_keyring(&picker);
}

static void set_up(void)
{
    for (size_t i = 0; i < FLEET; i++) {
        fleet[i] = (corbel_key_data){.type = CORBEL_KEY_SYMMETRIC,
                                     .k = secret_of(i),
                                     .kid = corbel_string(format("d%zu", i))};
    }
}

static corbel_key *device_key(size_t device)
{
    static corbel_key key;
    corbel_key_release(&key);
    assert_ok(corbel_key_from_secret(&key, provider(), secret_of(device), CORBEL_ALG_NONE));
    return &key;
}

static corbel_bytes token_by(size_t device, const char *kid, const char *claims)
{
    return signed_by(device_key(device), edn(claims),
                     &(corbel_sign_options){.kid = kid ? corbel_string(kid) : (corbel_bytes){0}});
}

static corbel_status judged(const corbel_keyring *ring, corbel_bytes token)
{
    corbel_token verified;
    return corbel_token_verify_with(ring, token, &POLICY(.rules = corbel_cwt_rules()), &verified);
}

TEST(every_key_is_found_by_its_kid_through_a_small_cache)
{
    set_up();
    corbel_keyring ring = start(FLEET);
    for (size_t i = 0; i < 2 * (size_t)FLEET; i++) {
        assert_ok(judged(&ring, token_by(i / 2, format("d%zu", i / 2), "{}")));
    }
    assert_status(judged(&ring, token_by(1, "d2", "{}")), CORBEL_ERR_SIGNATURE);
    assert_status(judged(&ring, token_by(1, "d", "{}")), CORBEL_ERR_NO_KEY);
    assert_ok(judged(&ring, forged(device_key(7), "<<{1: 5}>>", "{4: \"d7\"}", edn("{}"))));
    assert_status(
        judged(&ring, forged(device_key(7), "<<{1: 5}>>", "{4: (_ 'd', '7')}", edn("{}"))),
        CORBEL_ERR_SCRATCH);
    picker.cache_size = 0;
    assert_status(judged(&ring, token_by(1, "d1", "{}")), CORBEL_ERR_ARGUMENT);
    picker.cache_size = COUNT(slots);
}

TEST(keys_are_tried_blindly_only_up_to_the_bound)
{
    set_up();
    corbel_keyring ring = start(CORBEL_MAX_BLIND_TRIES);
    assert_ok(judged(&ring, token_by(CORBEL_MAX_BLIND_TRIES - 1, NULL, "{}")));
    ring = start(CORBEL_MAX_BLIND_TRIES + 1);
    assert_status(judged(&ring, token_by(0, NULL, "{}")), CORBEL_ERR_TOO_MANY_KEYS);
    ring = start(1);
    assert_ok(judged(&ring, token_by(0, "another", "{}")));
    ring = start(0);
    assert_status(judged(&ring, token_by(0, "d0", "{}")), CORBEL_ERR_NO_KEY);

    for (size_t i = 100; i < FLEET; i++) {
        fleet[i].kid = corbel_bytes_of(NULL, 0);
    }
    ring = start(FLEET);
    assert_status(judged(&ring, token_by(150, "x", "{}")), CORBEL_ERR_TOO_MANY_KEYS);
    assert_status(judged(&ring, token_by(150, "d1", "{}")), CORBEL_ERR_SIGNATURE);
    picker.max_blind_tries = 100;
    assert_ok(judged(&ring, token_by(150, "d1", "{}")));
}

TEST(an_unusable_key_hides_no_other_with_its_kid)
{
    set_up();
    fleet[3].k.len = 0;
    fleet[5].k.len = 0;
    fleet[4].kid = fleet[3].kid;
    corbel_keyring ring = start(FLEET);
    assert_ok(judged(&ring, token_by(4, "d3", "{}")));
    assert_status(judged(&ring, token_by(5, "d5", "{}")), CORBEL_ERR_KEY_MALFORMED);
}

TEST(a_claim_names_the_key_and_no_other_is_tried)
{
    set_up();
    const char *const kids[] = {"\xfb\xff\x0a", "-_8L", "fbff0c", "FBFF0D"};
    for (size_t i = 0; i < COUNT(kids); i++) {
        fleet[i].kid = corbel_string(kids[i]);
    }
    corbel_keyring ring = start(FLEET);
    picker.key_by = &(corbel_value){.argument = CORBEL_EAT_UEID};
    for (size_t i = 0; i < COUNT(kids); i++) {
        assert_ok(judged(&ring, token_by(i, NULL, format("{256: h'fbff%02zx'}", 10 + i))));
    }
    assert_ok(judged(&ring, token_by(9, "d8", "{256: \"d9\"}")));
    assert_status(judged(&ring, token_by(8, "d8", "{256: \"d9\"}")), CORBEL_ERR_SIGNATURE);
    assert_status(judged(&ring, token_by(8, "d8", format("{256: %s}", ones(129)))),
                  CORBEL_ERR_NO_KEY);
    assert_status(judged(&ring, token_by(8, "d8", "{}")), CORBEL_ERR_CLAIM_MISSING);
    assert_status(judged(&ring, token_by(8, "d8", "{256: 8}")), CORBEL_ERR_CLAIM_TYPE);
    assert_status(judged(&ring, token_by(8, "d8", "{256: 'd8', 256_2: 'd9'}")),
                  CORBEL_ERR_DUPLICATE_KEY);
    assert_ok(judged(&ring, forged(device_key(8), "<<{1: 5, 15: {256: 'd8'}}>>", "{}", edn("{}"))));
    assert_status(
        judged(&ring, forged(device_key(8), "<<{1: 5}>>", "{15: {256: 'd8'}}", edn("{}"))),
        CORBEL_ERR_CLAIM_MISSING);
    fleet[7].kid = corbel_bytes_of(NULL, 0);
    ring = start(FLEET);
    picker.key_by = &(corbel_value){.argument = CORBEL_EAT_UEID};
    assert_status(judged(&ring, token_by(7, NULL, "{256: ''}")), CORBEL_ERR_NO_KEY);
    assert_status(judged(&ring, token_by(7, NULL, "{256: ''_}")), CORBEL_ERR_NO_KEY);
    corbel_bytes inner = token_by(9, NULL, "{256: 'd9'}");
    assert_ok(judged(&ring, signed_by(device_key(8), inner,
                                      &(corbel_sign_options){.kid = corbel_string("d8")})));
    corbel_key_picker_release(&picker);
}

TEST(the_claim_that_names_the_key_is_the_one_that_is_handed_out)
{
    static const struct {
        const char *header, *payload;
        corbel_status status;
    } by_device_8[] = {
        {"3: \"text/plain\", 15: {1: \"d9\"}", "{1: \"d8\"}", CORBEL_ERR_SIGNATURE},
        {"258: -16, 15: {1: \"d9\"}", "{1: \"d8\"}", CORBEL_ERR_SIGNATURE},
        {"3: \"text/plain\", 15: {1: \"d8\"}", "{1: \"d9\"}", CORBEL_OK},
        {"3: \"text/plain\", 15: {2: \"d9\"}", "{1: \"d8\"}", CORBEL_ERR_CLAIM_MISSING},
        {"3: \"text/plain\", 15: {2: \"d9\"}", "18([])", CORBEL_ERR_CLAIM_MISSING},
        {"15: {2: \"d9\"}", "1(0)", CORBEL_ERR_CLAIM_MISSING},
        {"15: {1: \"d9\"}", "{1: \"d8\"}", CORBEL_ERR_CLAIM_CONFLICT},
        {"15: {2: \"d9\"}", "{1: \"d8\"}", CORBEL_OK},
        {"3: \"text/plain\"", "{1: \"d8\"}", CORBEL_OK},
        {"3: 1.5, 15: {1: \"d8\"}", "{}", CORBEL_ERR_CONTENT_TYPE},
    };
    set_up();
    corbel_keyring ring = start(FLEET);
    picker.key_by = &(corbel_value){.argument = CORBEL_CWT_ISS};
    for (size_t i = 0; i < COUNT(by_device_8); i++) {
        corbel_bytes token = forged(device_key(8), format("<<{1: 5, %s}>>", by_device_8[i].header),
                                    "{4: 'd8'}", edn(by_device_8[i].payload));
        corbel_token verified;
        assert_status(corbel_token_verify_with(&ring, token, NULL, &verified),
                      by_device_8[i].status);
        if (by_device_8[i].status == CORBEL_OK) {
            assert_true(
                corbel_equals(corbel_claim(&verified, CORBEL_CWT_ISS), corbel_text_value("d8")));
            assert_string_equal(text_of(verified.message.key->kid), "d8");
        }
    }

    corbel_bytes token = forged(device_key(8), "<<{1: 5, 3: 0, 15: {1: \"d8\"}}>>", "{}",
                                corbel_string("\xa9 starts as a map would"));
    assert_ok(judged(&ring, token));
    /* Under PSA's rules the payload picks the key, so this gets as far as its other claims. */
    corbel_token verified;
    corbel_bytes of_a_profile =
        forged(device_key(8), "<<{1: 5, 3: 0, 15: {1: \"d9\"}}>>", "{}", edn("{1: \"d8\"}"));
    assert_status(corbel_token_verify_with(&ring, of_a_profile,
                                           &POLICY(.rules = corbel_psa_rules()), &verified),
                  CORBEL_ERR_CLAIM_MISSING);

    corbel_unverified seen;
    corbel_bytes issuer;
    assert_ok(corbel_peek(token, 0, NULL, &seen));
    assert_ok(corbel_peek_claim(&seen, corbel_int_value(CORBEL_CWT_ISS), &issuer));
    assert_string_equal(text_of(issuer), "d8");
    assert_status(corbel_peek_claim(&seen, corbel_int_value(CORBEL_CWT_SUB), &issuer),
                  CORBEL_ERR_CLAIM_MISSING);
    corbel_key_picker_release(&picker);
}

TEST(claims_in_either_header_of_a_cose_sign_leave_other_content_unread)
{
    static const struct {
        const char *body, *signer, *issuer;
        corbel_status status;
    } rows[] = {
        {"3: 0", "", "payload", CORBEL_OK},
        {"3: 0, 15: {1: \"body\"}", "", "body", CORBEL_OK},
        {"3: 0", "15: {1: \"signer\"}", "signer", CORBEL_OK},
        {"3: 0, 15: {}", "15: {1: \"signer\"}", "signer", CORBEL_OK},
        {"3: [], 15: {1: \"body\"}", "", "", CORBEL_ERR_CONTENT_TYPE},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes message =
            edn(format("98([<<{%s}>>, {}, <<{1: \"payload\"}>>, [[<<{1: -7, %s}>>, {}, h'00']]])",
                       rows[i].body, rows[i].signer));
        corbel_unverified seen;
        corbel_bytes issuer;
        assert_ok(corbel_peek(message, 0, NULL, &seen));
        assert_status(corbel_peek_claim(&seen, corbel_int_value(CORBEL_CWT_ISS), &issuer),
                      rows[i].status);
        assert_text(issuer, rows[i].issuer);
    }
}

TEST(lazy_parsing_leaves_the_numbers_to_the_first_use)
{
    corbel_key_data data;
    corbel_key_list list = {.keys = &data, .cap = 1};
    corbel_bytes off_the_curve = edn(format("{1: 2, -1: 1, -2: %s, -3: %s}", ones(32), ones(32)));
    assert_status(corbel_key_parse(provider(), off_the_curve, ample_scratch(), &list, NULL),
                  CORBEL_ERR_KEY_INVALID);
    assert_ok(corbel_key_parse_lazily(off_the_curve, ample_scratch(), &list, NULL));
    assert_status(corbel_key_import_with_fallback(new_key(), provider(), provider(), &data),
                  CORBEL_ERR_KEY_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_found_by_its_kid_through_a_small_cache),
        cmocka_unit_test(keys_are_tried_blindly_only_up_to_the_bound),
        cmocka_unit_test(an_unusable_key_hides_no_other_with_its_kid),
        cmocka_unit_test(a_claim_names_the_key_and_no_other_is_tried),
        cmocka_unit_test(the_claim_that_names_the_key_is_the_one_that_is_handed_out),
        cmocka_unit_test(claims_in_either_header_of_a_cose_sign_leave_other_content_unread),
        cmocka_unit_test(lazy_parsing_leaves_the_numbers_to_the_first_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
