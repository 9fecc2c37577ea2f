/* What holds for any item in any serialization. The seeds are fixed. */
#include "../support/scramble.h"

enum { ROUNDS = 1500 };

static const corbel_profile profiles[] = {
    CORBEL_GENERAL, CORBEL_PREFERRED,     CORBEL_BASIC,        CORBEL_PREFERRED_PLUS,
    CORBEL_CDE,     CORBEL_DETERMINISTIC, CORBEL_LENGTH_FIRST, CORBEL_DETERMINISTIC_INDEFINITE};

static bool equal(corbel_bytes a, corbel_bytes b)
{
    return a.len == b.len && memcmp(a.ptr, b.ptr, a.len) == 0;
}

static bool has_odd_nan(corbel_bytes cbor)
{
    return strstr(edn_of(cbor), "float'") != NULL;
}

/* normalized() also asserts that the measured size is the written one. */
static void assert_properties(corbel_bytes original, corbel_bytes cbor, corbel_profile profile)
{
    bool passes = corbel_check(cbor, profile, ample_scratch(), NULL) == CORBEL_OK;
    if (profile & CORBEL_RULE_ONE_NAN && has_odd_nan(cbor)) {
        assert_status(corbel_normalize(cbor, profile, ample_scratch(), &(corbel_buffer){0}, NULL),
                      CORBEL_ERR_NAN);
        assert_false(passes);
        return;
    }
    corbel_bytes result = normalized(cbor, profile);
    assert_int_equal(passes, equal(result, cbor));
    assert_ok(corbel_check(result, profile, ample_scratch(), NULL));
    assert_true(equal(normalized(result, profile), result));
    assert_true(equal(normalized(result, CORBEL_CDE), original));
}

TEST(normalizing_keeps_the_value_is_idempotent_and_agrees_with_the_check)
{
    seed_random(1);
    for (int round = 0; round < ROUNDS; round++) {
        corbel_bytes original = random_item();
        corbel_bytes cbor = scramble(original, true);
        for (size_t i = 0; i < COUNT(profiles); i++) {
            assert_properties(original, cbor, profiles[i]);
            assert_properties(original, original, profiles[i]);
        }
    }
}

TEST(so_it_is_for_any_set_of_rules)
{
    seed_random(2);
    for (int round = 0; round < ROUNDS; round++) {
        corbel_profile rules = CORBEL_GENERAL | (corbel_profile)random_below(CORBEL_SEQUENCE);
        corbel_bytes original = random_item();
        if (corbel_check(hex("00"), rules, CORBEL_NO_SCRATCH, NULL) == CORBEL_OK) {
            assert_properties(original, scramble(original, true), rules);
        }
    }
}

TEST(diag_then_encode_is_the_identity)
{
    seed_random(3);
    for (int round = 0; round < ROUNDS; round++) {
        corbel_bytes cbor = scramble(random_item(), true);
        assert_bytes(edn(edn_of(cbor)), cbor);
    }
}

TEST(two_serializations_of_one_value_are_one_key)
{
    seed_random(4);
    for (int round = 0; round < ROUNDS; round++) {
        corbel_bytes key = random_item();
        const char *first = hex_of(scramble(key, true));
        corbel_bytes map = hex(format("a3 %s00 c460 00 %s00", first, hex_of(scramble(key, true))));
        assert_status(corbel_check(map, 0, ample_scratch(), NULL), CORBEL_ERR_DUPLICATE_KEY);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normalizing_keeps_the_value_is_idempotent_and_agrees_with_the_check),
        cmocka_unit_test(so_it_is_for_any_set_of_rules),
        cmocka_unit_test(diag_then_encode_is_the_identity),
        cmocka_unit_test(two_serializations_of_one_value_are_one_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
