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
                                       "{[NaN]: 0, [float'fe00']: 0}",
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_of_any_type_sort_as_the_rfc_lists_them),
        cmocka_unit_test(maps_inside_keys_and_values_sort_first),
        cmocka_unit_test(duplicate_keys_are_refused_by_value),
        cmocka_unit_test(shuffled_keys_sort_alike_with_scratch_and_without),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
