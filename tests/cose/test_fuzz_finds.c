/* Faults in keys, messages and tokens that the fuzz targets brought to light. */
#include "../support/keys.h"

#define SECRET "{1: 4, -1: 'secret'}"

static const char *nested(size_t depth)
{
    return format("%s0%s", repeat("[", depth), repeat("]", depth));
}

/* The verdict on a set, and how many keys it gave. */
static const char *parse_set(const char *set, corbel_scratch scratch)
{
    corbel_key_list list = {.keys = (corbel_key_data[2]){0}, .cap = 2};
    corbel_status status = corbel_key_parse(provider(), edn(set), scratch, &list, NULL);
    return format("%s %zu", corbel_status_text(status), list.count);
}

#define assert_set(set, scratch, status, count)                                                    \
    assert_string_equal(parse_set(set, scratch), format("%s %d", corbel_status_text(status), count))

TEST(a_set_that_is_too_deep_is_not_blamed_for_a_key_that_would_be_passed_over)
{
    const char *set = format("[" SECRET ", {1: 4, 1: 4, 99: %s}]", nested(30));
    assert_set(set, CORBEL_NO_SCRATCH, CORBEL_ERR_DEPTH, 0);
    assert_set(set, ample_scratch(), CORBEL_OK, 1);
}

TEST(a_good_key_is_not_dropped_from_its_set_for_want_of_scratch)
{
    const char *set = format("[" SECRET ", {1: 4, -1: 'k', 99: %s}]", nested(CORBEL_BUILTIN_DEPTH));
    assert_set(set, CORBEL_NO_SCRATCH, CORBEL_ERR_DEPTH, 0);
    assert_set(set, ample_scratch(), CORBEL_OK, 2);
}

static corbel_status convert(const char *label, size_t depth, corbel_error *error)
{
    corbel_buffer out = room(100);
    return corbel_claims_from_text(corbel_string(format("{%s: [[0, %s]]}", label, nested(depth))),
                                   ample_scratch(), &out, error);
}

TEST(a_body_too_deep_to_convert_is_blamed_on_its_claim_and_not_on_submodules)
{
    corbel_error error = {0};
    assert_ok(convert("\"measurements\"", 35, &error));
    assert_status(convert("\"measurements\"", 36, &error), CORBEL_ERR_CLAIM_VALUE);
    assert_string_equal(error.subject, "measurements");
    assert_ok(convert("273", 36, &error));
}

static const char *profile_as_json(const char *top_of_arc)
{
    corbel_buffer json = room(100);
    assert_ok(corbel_claims_to_json(
        read_item(edn(format("{265: h'69 %s %s 7f'}", top_of_arc, repeat("ff", 17)))), &json));
    return text_of(written(json));
}

TEST(an_oid_is_dotted_up_to_arcs_of_128_bits)
{
    assert_string_equal(profile_as_json("83"),
                        "{\"eat_profile\":\"2.25.340282366920938463463374607431768211455\"}");
    assert_string_equal(profile_as_json("84"), "{\"eat_profile\":\"aYT______________________38\"}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_set_that_is_too_deep_is_not_blamed_for_a_key_that_would_be_passed_over),
        cmocka_unit_test(a_good_key_is_not_dropped_from_its_set_for_want_of_scratch),
        cmocka_unit_test(a_body_too_deep_to_convert_is_blamed_on_its_claim_and_not_on_submodules),
        cmocka_unit_test(an_oid_is_dotted_up_to_arcs_of_128_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
