#include "../support/support.h"

#define ASSERT_WRITES(profile, digits, ...)                                                        \
    do {                                                                                           \
        corbel_writer *w = new_writer(profile);                                                    \
        __VA_ARGS__;                                                                               \
        assert_hex(finished(w), digits);                                                           \
    } while (0)
#define ASSERT_REFUSES(profile, status, ...)                                                       \
    do {                                                                                           \
        corbel_writer *w = new_writer(profile);                                                    \
        __VA_ARGS__;                                                                               \
        assert_status(failure_of(w), status);                                                      \
    } while (0)

static corbel_value value(corbel_type type, uint64_t argument)
{
    return (corbel_value){argument, NULL, type};
}

TEST(integers_cover_65_bits)
{
    ASSERT_WRITES(0, "17", corbel_put_int(w, 23));
    ASSERT_WRITES(0, "3818", corbel_put_int(w, -25));
    ASSERT_WRITES(0, "190100", corbel_put_uint(w, 256));
    ASSERT_WRITES(0, "1affffffff", corbel_put_uint(w, UINT32_MAX));
    ASSERT_WRITES(0, "3b7fffffffffffffff", corbel_put_int(w, INT64_MIN));
    ASSERT_WRITES(0, "1bffffffffffffffff", corbel_put_uint(w, UINT64_MAX));
    ASSERT_WRITES(0, "3bffffffffffffffff", corbel_put_nint(w, UINT64_MAX));
}

TEST(strings_of_every_short_length_are_copied_whole)
{
    for (int len = 0; len <= 26; len++) {
        const char *text = format("%.*s", len, "abcdefghijklmnopqrstuvwxyz");
        const char *head = len < 24 ? format("%02x", 0x60 + len) : format("78%02x", len);
        ASSERT_WRITES(0, format("%s%s", head, hex_of(corbel_string(text))),
                      corbel_put_string(w, text));
    }
    ASSERT_WRITES(0, "40", corbel_put_bytes(w, corbel_bytes_of(NULL, 0)));
}

TEST(simple_values_leave_out_the_reserved_ones)
{
    ASSERT_WRITES(CORBEL_SEQUENCE, "f4f5f6f820", corbel_put_bool(w, false),
                  corbel_put_bool(w, true), corbel_put_simple(w, CORBEL_NULL),
                  corbel_put_simple(w, 32));
    ASSERT_REFUSES(0, CORBEL_ERR_SIMPLE, corbel_put_simple(w, 24));
    ASSERT_REFUSES(0, CORBEL_ERR_SIMPLE, corbel_put_simple(w, 31));
}

TEST(a_nan_keeps_its_payload_only_where_the_profile_allows)
{
    const uint64_t signalling = UINT64_C(0xfff4000020000000);
    ASSERT_WRITES(0, "f97e00", corbel_put_float_bits(w, signalling));
    ASSERT_WRITES(CORBEL_DETERMINISTIC, "f97e00", corbel_put_float_bits(w, signalling + 1));
    ASSERT_WRITES(CORBEL_CDE, "faffa00001", corbel_put_float_bits(w, signalling));
    ASSERT_WRITES(CORBEL_BASIC, "fbfff4000020000001", corbel_put_float_bits(w, signalling + 1));
}

TEST(all_half_floats_round_trip)
{
    for (uint32_t half = 0; half <= UINT16_MAX; half++) {
        uint8_t in[] = {0xf9, (uint8_t)(half >> 8), (uint8_t)half};
        uint8_t out[3];
        corbel_reader reader;
        corbel_writer w;
        corbel_item item = corbel_read(&reader, corbel_bytes_of(in, 3), CORBEL_NO_SCRATCH);
        unsigned exponent = half >> 10 & 31;
        if (exponent < 31) {
            double size = (double)((half & 1023) + (exponent ? 1024 : 0)) *
                          (1U << (exponent ? exponent : 1)) / 33554432;
            assert_true(corbel_get_double(item) == (half >> 15 ? -size : size));
        }
        corbel_writer_init(&w, out, sizeof out, CORBEL_CDE);
        corbel_put_float_bits(&w, corbel_get_float_bits(item));
        assert_ok(failure_of(&w));
        assert_memory_equal(in, out, 3);
    }
}

static void put_document(corbel_writer *w)
{
    corbel_begin_array(w);
    for (int i = 0; i < 24; i++) {
        corbel_put_int(w, i);
    }
    corbel_put_tag(w, 24);
    corbel_begin_wrapped(w, CORBEL_DETERMINISTIC);
    corbel_begin_map(w);
    corbel_put_string(w, "a text of twenty-four ch");
    corbel_put_double(w, 1.1);
    corbel_put_int(w, 1000);
    corbel_put_double(w, 1.5);
    corbel_end(w);
    corbel_end(w);
    corbel_end(w);
}

static const char document[] =
    "9819 000102030405060708090a0b0c0d0e0f1011121314151617 d818 582a a2 1903e8 f93e00"
    "7818 612074657874206f66207477656e74792d666f7572206368 fb3ff199999999999a";

TEST(any_room_gives_the_size_and_only_enough_gives_the_bytes)
{
    corbel_bytes expected = hex(document);
    for (size_t cap = 0; cap <= expected.len + 20; cap++) {
        corbel_writer w;
        corbel_bytes out;
        corbel_writer_init(&w, cap ? exact_memory(cap) : NULL, cap, 0);
        put_document(&w);
        assert_status(corbel_writer_finish(&w, &out),
                      cap < expected.len ? CORBEL_ERR_BUFFER : CORBEL_OK);
        assert_int_equal(out.len, expected.len);
        assert_true(cap < expected.len ? !out.ptr : memcmp(out.ptr, expected.ptr, out.len) == 0);
    }
}

TEST(what_is_not_whole_is_refused)
{
    const corbel_status unbalanced = CORBEL_ERR_UNBALANCED;
    ASSERT_REFUSES(0, unbalanced, (void)w);
    ASSERT_REFUSES(0, unbalanced, corbel_put_int(w, 1), corbel_put_int(w, 2));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_array(w));
    ASSERT_REFUSES(0, unbalanced, corbel_put_int(w, 1), corbel_end(w));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_map(w), corbel_put_int(w, 1), corbel_end(w));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_array(w), corbel_put_tag(w, 1), corbel_end(w));
    ASSERT_REFUSES(CORBEL_SEQUENCE, unbalanced, corbel_put_tag(w, 1));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_wrapped(w, 0), corbel_end(w));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_sized(w, CORBEL_TYPE_ARRAY, 1, CORBEL_SHORTEST),
                   corbel_end(w));
    ASSERT_REFUSES(0, unbalanced, corbel_begin(w, CORBEL_TYPE_BYTES, CORBEL_SHORTEST),
                   corbel_put_int(w, 1), corbel_end(w));
    ASSERT_REFUSES(0, unbalanced, corbel_put_piece(w, hex("00"), CORBEL_SHORTEST));
    ASSERT_REFUSES(0, unbalanced, corbel_begin_array(w),
                   corbel_put_piece(w, hex("00"), CORBEL_SHORTEST));
}

TEST(the_first_error_is_kept)
{
    ASSERT_REFUSES(0, CORBEL_ERR_SIMPLE, corbel_put_simple(w, 24), corbel_end(w),
                   corbel_put_tag(w, 2), corbel_writer_set_sink(w, sink_into(NULL)),
                   corbel_put_diag(w, corbel_string("?"), NULL));
}

TEST(misuse_is_named)
{
    ASSERT_REFUSES(CORBEL_ANY_ORDER, CORBEL_ERR_ARGUMENT, corbel_put_int(w, 1));
    ASSERT_REFUSES(1 << 20, CORBEL_ERR_ARGUMENT, corbel_put_int(w, 1));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT, corbel_writer_wrap(w, CORBEL_CDE, NULL));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT, corbel_begin_array(w),
                   corbel_writer_set_scratch(w, ample_scratch()));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT, corbel_writer_set_sink(w, (corbel_sink){0}));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT, corbel_begin(w, CORBEL_TYPE_TAG, CORBEL_SHORTEST));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT, corbel_begin(w, CORBEL_TYPE_UINT, CORBEL_SHORTEST));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT,
                   corbel_put_value(w, value(CORBEL_TYPE_MAP, 0), CORBEL_SHORTEST));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT,
                   corbel_put_value(w, value(CORBEL_TYPE_UINT, 0), CORBEL_INDEFINITE));
    ASSERT_REFUSES(0, CORBEL_ERR_ARGUMENT,
                   corbel_put_value(w, value(CORBEL_TYPE_FLOAT, 0), CORBEL_WIDTH_1));
    ASSERT_REFUSES(0, CORBEL_ERR_RANGE,
                   corbel_put_value(w, value(CORBEL_TYPE_SIMPLE, 256), CORBEL_SHORTEST));
    ASSERT_REFUSES(0, CORBEL_ERR_TOO_LARGE, corbel_put_bytes(w, corbel_bytes_of("", SIZE_MAX)));
    ASSERT_REFUSES(0, CORBEL_ERR_TOO_LARGE,
                   corbel_begin_sized(w, CORBEL_TYPE_BYTES, SIZE_MAX, CORBEL_SHORTEST));
}

static corbel_status nest(size_t depth, corbel_scratch scratch)
{
    corbel_writer *w = new_writer(0);
    corbel_writer_set_scratch(w, scratch);
    for (size_t i = 0; i < 2 * depth; i++) {
        i < depth ? corbel_begin_array(w) : corbel_end(w);
    }
    return failure_of(w);
}

TEST(nesting_ends_at_16_or_as_far_as_scratch_pays)
{
    assert_ok(nest(16, CORBEL_NO_SCRATCH));
    assert_status(nest(17, CORBEL_NO_SCRATCH), CORBEL_ERR_DEPTH);
    assert_ok(nest(100, scratch_room(100 * CORBEL_SCRATCH_PER_LEVEL)));
    assert_status(nest(100, scratch_room(100 * CORBEL_SCRATCH_PER_LEVEL - 1)), CORBEL_ERR_DEPTH);
    assert_ok(nest(1024, ample_scratch()));
    assert_status(nest(1025, ample_scratch()), CORBEL_ERR_DEPTH);
}

TEST(encoded_items_have_to_fit_the_profile)
{
    ASSERT_WRITES(0, "81a202000100", corbel_begin_array(w),
                  corbel_put_encoded(w, hex("a202000100")), corbel_end(w));
    ASSERT_REFUSES(CORBEL_DETERMINISTIC, CORBEL_ERR_KEY_ORDER,
                   corbel_put_encoded(w, hex("a202000100")));
    ASSERT_REFUSES(CORBEL_SEQUENCE, CORBEL_ERR_TRAILING, corbel_put_encoded(w, hex("0102")));
    ASSERT_REFUSES(0, CORBEL_ERR_LONG_BIGNUM, corbel_put_tag(w, 2), corbel_put_bytes(w, hex("00")));
}

TEST(a_wrapped_item_or_sequence_has_a_profile_of_its_own)
{
    ASSERT_WRITES(CORBEL_DETERMINISTIC, "82 44 9fff 1801 01", corbel_begin_array(w),
                  corbel_begin_wrapped(w, CORBEL_GENERAL | CORBEL_SEQUENCE),
                  corbel_put_encoded(w, hex("9fff")),
                  corbel_put_value(w, corbel_int_value(1), CORBEL_WIDTH_1), corbel_end(w),
                  corbel_put_int(w, 1), corbel_end(w));
    ASSERT_REFUSES(CORBEL_GENERAL, CORBEL_ERR_INDEFINITE,
                   corbel_begin_wrapped(w, CORBEL_PREFERRED_PLUS),
                   corbel_begin(w, CORBEL_TYPE_ARRAY, CORBEL_INDEFINITE));
}

TEST(special_forms_are_written_as_asked)
{
    ASSERT_WRITES(CORBEL_GENERAL, "1a00000001",
                  corbel_put_value(w, corbel_int_value(1), CORBEL_WIDTH_4));
    ASSERT_WRITES(CORBEL_GENERAL, "fa00000000",
                  corbel_put_value(w, value(CORBEL_TYPE_FLOAT, 0), CORBEL_WIDTH_4));
    ASSERT_WRITES(CORBEL_GENERAL, "99000101", corbel_begin(w, CORBEL_TYPE_ARRAY, CORBEL_WIDTH_2),
                  corbel_put_int(w, 1), corbel_end(w));
    ASSERT_WRITES(CORBEL_GENERAL, "7f6161780162ff",
                  corbel_begin(w, CORBEL_TYPE_TEXT, CORBEL_INDEFINITE),
                  corbel_put_piece(w, hex("61"), CORBEL_SHORTEST),
                  corbel_put_piece(w, hex("62"), CORBEL_WIDTH_1), corbel_end(w));
    ASSERT_WRITES(0, "426162", corbel_begin(w, CORBEL_TYPE_BYTES, CORBEL_SHORTEST),
                  corbel_put_piece(w, hex("61"), CORBEL_SHORTEST),
                  corbel_put_piece(w, hex("62"), CORBEL_SHORTEST), corbel_end(w));
    ASSERT_WRITES(CORBEL_DETERMINISTIC_INDEFINITE, "bf 01 6161 02 9fff ff", corbel_begin_map(w),
                  corbel_put_int(w, 2), corbel_begin_array(w), corbel_end(w), corbel_put_int(w, 1),
                  corbel_put_string(w, "a"), corbel_end(w));
}

TEST(a_form_that_breaks_a_rule_is_that_rules_error)
{
    const corbel_value tenth = value(CORBEL_TYPE_FLOAT, UINT64_C(0x3fb999999999999a));
    ASSERT_REFUSES(0, CORBEL_ERR_LONG_HEAD,
                   corbel_put_value(w, corbel_int_value(1), CORBEL_WIDTH_1));
    ASSERT_REFUSES(0, CORBEL_ERR_LONG_HEAD, corbel_begin(w, CORBEL_TYPE_MAP, CORBEL_WIDTH_1),
                   corbel_end(w));
    ASSERT_REFUSES(0, CORBEL_ERR_LONG_FLOAT,
                   corbel_put_value(w, value(CORBEL_TYPE_FLOAT, 0), CORBEL_WIDTH_8));
    ASSERT_REFUSES(CORBEL_RULE_ONE_NAN, CORBEL_ERR_NAN,
                   corbel_put_value(w, value(CORBEL_TYPE_FLOAT, UINT64_MAX), CORBEL_WIDTH_8));
    ASSERT_REFUSES(0, CORBEL_ERR_INDEFINITE, corbel_begin(w, CORBEL_TYPE_TEXT, CORBEL_INDEFINITE));
    ASSERT_REFUSES(CORBEL_DETERMINISTIC_INDEFINITE, CORBEL_ERR_DEFINITE,
                   corbel_begin(w, CORBEL_TYPE_MAP, CORBEL_WIDTH_1));
    ASSERT_REFUSES(CORBEL_GENERAL, CORBEL_ERR_RANGE,
                   corbel_put_value(w, corbel_int_value(256), CORBEL_WIDTH_1));
    ASSERT_REFUSES(CORBEL_GENERAL, CORBEL_ERR_RANGE, corbel_put_value(w, tenth, CORBEL_WIDTH_4));
}

TEST(a_sorted_profile_refuses_bad_utf8)
{
    ASSERT_REFUSES(CORBEL_DETERMINISTIC, CORBEL_ERR_UTF8, corbel_put_text(w, hex("c0ae")));
    ASSERT_REFUSES(CORBEL_CDE, CORBEL_ERR_UTF8,
                   corbel_put_value(w, corbel_text_value("\xff"), CORBEL_SHORTEST));
    ASSERT_REFUSES(CORBEL_CDE, CORBEL_ERR_UTF8, corbel_begin(w, CORBEL_TYPE_TEXT, CORBEL_SHORTEST),
                   corbel_put_piece(w, hex("c3"), CORBEL_SHORTEST));
}

static corbel_status stream(size_t cap, corbel_profile profile, corbel_buffer *all, size_t *len)
{
    corbel_writer w;
    corbel_bytes out;
    corbel_writer_init(&w, exact_memory(cap), cap, profile);
    corbel_writer_set_sink(&w, sink_into(all));
    corbel_begin_sized(&w, CORBEL_TYPE_ARRAY, 101, CORBEL_SHORTEST);
    corbel_put_string(&w, repeat("a", 300));
    for (int i = 0; i < 100; i++) {
        put_document(&w);
    }
    corbel_end(&w);
    corbel_status status = corbel_writer_finish(&w, &out);
    assert_null(out.ptr);
    *len = out.len;
    return status;
}

TEST(a_sink_takes_more_than_the_buffer_holds)
{
    corbel_bytes expected =
        hex(format("9865 79012c%s%s", repeat("61", 300), repeat(document, 100)));
    size_t len;
    for (size_t cap = hex(document).len; cap < 100; cap++) {
        corbel_buffer all = room(expected.len);
        assert_ok(stream(cap, 0, &all, &len));
        assert_memory_equal(all.ptr, expected.ptr, expected.len);
        assert_int_equal(len, expected.len);
    }
    corbel_buffer all = room(2 * expected.len);
    assert_ok(stream(48, CORBEL_DETERMINISTIC_INDEFINITE, &all, &len));
    assert_bytes(written(all), normalized(expected, CORBEL_DETERMINISTIC_INDEFINITE));
}

TEST(a_sink_cannot_take_what_is_still_open_and_its_failure_is_kept)
{
    size_t len;
    corbel_buffer all = room(10000);
    assert_status(stream(hex(document).len - 1, 0, &all, &len), CORBEL_ERR_BUFFER);
    for (size_t cap = 1; cap < 1000; cap *= 10) {
        all = room(cap);
        assert_status(stream(100, 0, &all, &len), CORBEL_ERR_IO);
    }
}

TEST(an_encoded_item_nests_as_deep_as_scratch_pays)
{
    for (size_t open = 0; open <= 20; open += 10) {
        corbel_writer *w = new_writer(0);
        corbel_writer_set_scratch(w, scratch_room(CORBEL_MAX_DEPTH * CORBEL_SCRATCH_PER_LEVEL));
        for (size_t i = 0; i < open; i++) {
            corbel_begin_array(w);
        }
        corbel_put_encoded(w, hex(format("%s00", repeat("81", CORBEL_MAX_DEPTH - open))));
        for (size_t i = 0; i < open; i++) {
            corbel_end(w);
        }
        assert_hex(finished(w), format("%s00", repeat("81", CORBEL_MAX_DEPTH)));
    }
}

TEST(a_simple_value_takes_the_one_width_that_it_has)
{
    corbel_writer *w = new_writer(0);
    corbel_put_value(w, (corbel_value){32, NULL, CORBEL_TYPE_SIMPLE}, CORBEL_WIDTH_1);
    assert_hex(finished(w), "f820");
    w = new_writer(CORBEL_GENERAL);
    corbel_put_value(w, (corbel_value){CORBEL_NULL, NULL, CORBEL_TYPE_SIMPLE}, CORBEL_WIDTH_1);
    assert_status(failure_of(w), CORBEL_ERR_SIMPLE);
}

TEST(a_sink_waits_until_the_buffer_is_full)
{
    corbel_buffer all = room(100);
    corbel_writer *w = new_writer(CORBEL_GENERAL);
    corbel_writer_set_sink(w, sink_into(&all));
    corbel_put_diag(w, corbel_string("[_ [_ 1], [_ 2]]"), NULL);
    assert_int_equal(all.len, 0);
    assert_ok(failure_of(w));
    assert_hex(written(all), "9f 9f01ff 9f02ff ff");
}

TEST(with_a_sink_a_sorted_map_has_to_fit_the_buffer)
{
    corbel_bytes map = edn("{1: 'twenty bytes of data', 2: 0}");
    for (size_t cap = map.len / 2; cap <= map.len; cap += map.len - map.len / 2) {
        corbel_buffer all = room(100);
        corbel_writer w;
        corbel_writer_init(&w, exact_memory(cap), cap, CORBEL_DETERMINISTIC_INDEFINITE);
        corbel_writer_set_sink(&w, sink_into(&all));
        corbel_put_diag(&w, corbel_string(edn_of(map)), NULL);
        assert_status(failure_of(&w), cap < map.len ? CORBEL_ERR_BUFFER : CORBEL_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_cover_65_bits),
        cmocka_unit_test(strings_of_every_short_length_are_copied_whole),
        cmocka_unit_test(simple_values_leave_out_the_reserved_ones),
        cmocka_unit_test(a_nan_keeps_its_payload_only_where_the_profile_allows),
        cmocka_unit_test(all_half_floats_round_trip),
        cmocka_unit_test(any_room_gives_the_size_and_only_enough_gives_the_bytes),
        cmocka_unit_test(what_is_not_whole_is_refused),
        cmocka_unit_test(the_first_error_is_kept),
        cmocka_unit_test(misuse_is_named),
        cmocka_unit_test(nesting_ends_at_16_or_as_far_as_scratch_pays),
        cmocka_unit_test(encoded_items_have_to_fit_the_profile),
        cmocka_unit_test(a_wrapped_item_or_sequence_has_a_profile_of_its_own),
        cmocka_unit_test(special_forms_are_written_as_asked),
        cmocka_unit_test(a_form_that_breaks_a_rule_is_that_rules_error),
        cmocka_unit_test(a_sorted_profile_refuses_bad_utf8),
        cmocka_unit_test(a_sink_takes_more_than_the_buffer_holds),
        cmocka_unit_test(a_sink_cannot_take_what_is_still_open_and_its_failure_is_kept),
        cmocka_unit_test(an_encoded_item_nests_as_deep_as_scratch_pays),
        cmocka_unit_test(a_simple_value_takes_the_one_width_that_it_has),
        cmocka_unit_test(a_sink_waits_until_the_buffer_is_full),
        cmocka_unit_test(with_a_sink_a_sorted_map_has_to_fit_the_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
