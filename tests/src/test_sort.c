#include "../support/support.h"

static corbel_status write_text(const char *text, corbel_profile profile, size_t spare,
                                corbel_bytes *out)
{
    corbel_writer w;
    size_t cap = edn(text).len + spare;
    corbel_writer_init(&w, exact_memory(cap), cap, profile);
    corbel_put_diag(&w, corbel_string(text), NULL);
    return corbel_writer_finish(&w, out);
}

/* With no room, with room for an index but no copy, and with plenty. */
static const size_t spares[] = {0, 9 * sizeof(size_t), 4096};

static void assert_sorts(const char *text, corbel_profile profile, const char *expected)
{
    for (size_t i = 0; i < COUNT(spares); i++) {
        corbel_bytes out;
        assert_ok(write_text(text, profile, spares[i], &out));
        assert_edn(out, expected);
    }
}

/* RFC 8949, 4.2.1 and 4.2.3. */
TEST(keys_of_any_type_sort_as_the_rfc_lists_them)
{
    const char *map = "{false: 0, [-1]: 0, [100]: 0, \"aa\": 0, \"z\": 0, -1: 0, 100: 0, 10: 0}";
    assert_sorts(map, CORBEL_DETERMINISTIC,
                 "{10: 0, 100: 0, -1: 0, \"z\": 0, \"aa\": 0, [100]: 0, [-1]: 0, false: 0}");
    assert_sorts(map, CORBEL_LENGTH_FIRST,
                 "{10: 0, -1: 0, false: 0, 100: 0, \"z\": 0, [-1]: 0, \"aa\": 0, [100]: 0}");
}

TEST(maps_inside_keys_and_values_sort_first)
{
    assert_sorts("{{2: 0, 1: 9}: 7({4: [0], 3: 0}), {3: 0, 1: 8}: <<{2: 0, 1: 0}>>}", CORBEL_CDE,
                 "{{1: 8, 3: 0}: h'a202000100', {1: 9, 2: 0}: 7({3: 0, 4: [0]})}");
    assert_sorts("{2: \"twenty-four characters..\", 1: \"twenty-four characters..\"}", CORBEL_CDE,
                 "{1: \"twenty-four characters..\", 2: \"twenty-four characters..\"}");
}

TEST(duplicate_keys_are_refused_by_value)
{
    static const char *const maps[] = {"{1: 0, 1: 0}",
                                       "{2: 0, 1: 0, 2: 0}",
                                       "{0.0: 0, 1.5: 0, -0.0: 0}",
                                       "{[0.0]: 0, [-0.0]: 0}",
                                       "{1: 0, 1_0: 0}",
                                       "{1: 0, 2(h'01'): 0}",
                                       "{{1: 0, 2: 0}: 0, {2: 0, 1: 0}: 0}"};
    for (size_t i = 0; i < COUNT(maps) * COUNT(spares); i++) {
        corbel_bytes out;
        assert_status(write_text(maps[i % COUNT(maps)], CORBEL_RULE_BYTEWISE_ORDER,
                                 spares[i / COUNT(maps)], &out),
                      CORBEL_ERR_DUPLICATE_KEY);
    }
    assert_sorts("{-0.0: 0, 0: {2: -0.0, 1: 0}}", CORBEL_DETERMINISTIC,
                 "{0: {1: 0, 2: -0.0}, -0.0: 0}");
}

static corbel_bytes write_map(const uint32_t *keys, size_t count, size_t cap,
                              corbel_scratch scratch)
{
    corbel_writer w;
    corbel_writer_init(&w, exact_memory(cap), cap, CORBEL_DETERMINISTIC);
    corbel_writer_set_scratch(&w, scratch);
    corbel_begin_map(&w);
    for (size_t i = 0; i < count; i++) {
        corbel_put_uint(&w, (uint64_t)keys[i] * keys[i]);
        corbel_put_bytes(&w, corbel_bytes_of("0123456789", keys[i] % 11));
    }
    corbel_end(&w);
    return finished(&w);
}

TEST(shuffled_keys_sort_alike_with_scratch_and_without)
{
    for (size_t count = 1; count <= 10000; count = count < 70 ? count + 1 : count * 5) {
        uint32_t *keys = exact_memory(count * sizeof *keys);
        for (uint32_t i = 0; i < count; i++) {
            keys[i] = i;
        }
        corbel_bytes expected = write_map(keys, count, 20 * count, CORBEL_NO_SCRATCH);
        for (size_t i = 1; i < count; i++) {
            size_t other = (size_t)random_below(i + 1);
            keys[i] = keys[other];
            keys[other] = (uint32_t)i;
        }
        assert_bytes(write_map(keys, count, expected.len, CORBEL_NO_SCRATCH), expected);
        assert_bytes(write_map(keys, count, expected.len, ample_scratch()), expected);
        assert_bytes(write_map(keys, count, 100 * count, CORBEL_NO_SCRATCH), expected);
    }
}

/* More entries than can be searched for duplicates with no scratch. */
static const char *large_map(const char *more)
{
    const char *text = "";
    for (int i = 0; i < 40; i++) {
        text = format("%s%d: 0, ", text, i);
    }
    return format("{%s%s}", text, more);
}

TEST(a_sorted_map_takes_no_memory_to_write_or_check)
{
    static const struct {
        const char *entries;
        corbel_status status;
    } rows[] = {
        {"true: -0.0", CORBEL_OK},
        {"[1.5]: [-0.0], {1: 2}: 0", CORBEL_OK},
        {"1.0: 0, -0.0: 0", CORBEL_OK},
        {"float'7e01': 0, float'fe02': 0, float'7fc00001': 0, float'ffc00002': 0", CORBEL_OK},
        {"0.0: 0, 1.0: 0, -0.0: 0", CORBEL_ERR_DUPLICATE_KEY},
        {"-0.0: 0, float'7fc00001': 0, float'ffc00001': 0", CORBEL_OK},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const char *map = large_map(rows[i].entries);
        corbel_bytes out;
        assert_status(write_text(map, CORBEL_CDE, 0, &out), rows[i].status);
        assert_status(write_text(map, CORBEL_LENGTH_FIRST, 0, &out), rows[i].status);
        assert_status(corbel_check(edn(map), CORBEL_CDE, CORBEL_NO_SCRATCH, NULL), rows[i].status);
    }
    assert_ok(corbel_check(edn(large_map("-0.0: 0")), CORBEL_GENERAL, CORBEL_NO_SCRATCH, NULL));
}

TEST(encoded_keys_and_values_sort_in_the_measured_buffer)
{
    corbel_bytes expected = edn(large_map("[1]: 1"));
    corbel_writer w;
    corbel_writer_init(&w, exact_memory(expected.len), expected.len, CORBEL_DETERMINISTIC);
    corbel_begin_map(&w);
    corbel_put_encoded(&w, edn("[1]"));
    corbel_put_encoded(&w, edn("1"));
    for (int i = 0; i < 40; i++) {
        corbel_put_int(&w, i);
        corbel_put_int(&w, 0);
    }
    corbel_end(&w);
    assert_bytes(finished(&w), expected);
}

static corbel_writer *write_with(const char *text, corbel_scratch scratch)
{
    corbel_writer *w = exact_memory(sizeof *w);
    size_t cap = strlen(text);
    corbel_writer_init(w, exact_memory(cap), cap, CORBEL_CDE);
    corbel_writer_set_scratch(w, scratch);
    corbel_put_diag(w, corbel_string(text), NULL);
    return w;
}

TEST(the_writer_says_how_much_scratch_nested_signs_need)
{
    const char *map = large_map("[-0.0]: 0, [0.0]: 0");
    corbel_writer *w = write_with(map, CORBEL_NO_SCRATCH);
    assert_status(failure_of(w), CORBEL_ERR_SCRATCH);
    w = write_with(map, scratch_room(corbel_writer_scratch_needed(w)));
    assert_status(failure_of(w), CORBEL_ERR_DUPLICATE_KEY);
}

TEST(keys_nest_as_deep_as_scratch_pays)
{
    const char *open = repeat("[", CORBEL_MAX_DEPTH - 1);
    const char *close = repeat("]", CORBEL_MAX_DEPTH - 1);
    corbel_scratch scratch = scratch_room(CORBEL_MAX_DEPTH * CORBEL_SCRATCH_PER_LEVEL);
    assert_ok(failure_of(write_with(format("{%s-0.0%s: 0, 1: 0}", open, close), scratch)));
    const char *twins = format("{%s-0.0%s: 0, %s0.0%s: 0}", open, close, open, close);
    assert_status(failure_of(write_with(twins, scratch)), CORBEL_ERR_DUPLICATE_KEY);
}

TEST(duplicates_are_found_inside_keys_and_inside_what_keys_wrap)
{
    assert_status(failure_of(write_with("{[{0.0: 0, -0.0: 0}]: 0}", CORBEL_NO_SCRATCH)),
                  CORBEL_ERR_DUPLICATE_KEY);
    corbel_writer *w = new_writer(CORBEL_CDE);
    corbel_begin_map(w);
    corbel_begin_wrapped(w, CORBEL_CDE);
    corbel_put_diag(w, corbel_string("{0.0: 0, -0.0: 0}"), NULL);
    assert_status(failure_of(w), CORBEL_ERR_DUPLICATE_KEY);
}

TEST(nested_unsorted_maps_sort_in_place_wherever_the_largest_entry_belongs)
{
    const char *text = "0";
    const char *filler = repeat("x", 70);
    for (int depth = 0; depth < 8; depth++) {
        const char *inner =
            depth % 3 ? format("%d: 6(%s)", 2 * (depth % 5), text) : format("[%s]: 0", text);
        text = format("{7: '%s', 5: [], %s, 3: 0, 1: '%s'}", filler, inner, filler);
        corbel_bytes tight;
        corbel_bytes roomy;
        assert_ok(write_text(text, CORBEL_CDE, 0, &tight));
        assert_ok(write_text(text, CORBEL_CDE, 10000, &roomy));
        assert_bytes(tight, roomy);
        assert_ok(corbel_check(tight, CORBEL_CDE, CORBEL_NO_SCRATCH, NULL));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_of_any_type_sort_as_the_rfc_lists_them),
        cmocka_unit_test(maps_inside_keys_and_values_sort_first),
        cmocka_unit_test(duplicate_keys_are_refused_by_value),
        cmocka_unit_test(shuffled_keys_sort_alike_with_scratch_and_without),
        cmocka_unit_test(a_sorted_map_takes_no_memory_to_write_or_check),
        cmocka_unit_test(encoded_keys_and_values_sort_in_the_measured_buffer),
        cmocka_unit_test(the_writer_says_how_much_scratch_nested_signs_need),
        cmocka_unit_test(keys_nest_as_deep_as_scratch_pays),
        cmocka_unit_test(duplicates_are_found_inside_keys_and_inside_what_keys_wrap),
        cmocka_unit_test(nested_unsorted_maps_sort_in_place_wherever_the_largest_entry_belongs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
