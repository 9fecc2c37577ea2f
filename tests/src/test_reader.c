#include "../support/support.h"

#define ASSERT_REFUSES(text, expected, zero)                                                       \
    do {                                                                                           \
        corbel_item item = read_item(edn(text));                                                   \
        assert_true((zero) == 0);                                                                  \
        assert_status(item.reader->status, expected);                                              \
    } while (0)

TEST(lookups_chain_in_any_order_and_serialization)
{
    corbel_item map = read_item(edn("{_ (_ \"na\", \"me\"): (_ \"a\", \"b\"), -3_2: [_ true, "
                                    "{2(h'07'): 1.5_3}], h'01': null}"));
    assert_text(corbel_get_text(corbel_find_text(map, "name")), "ab");
    assert_true(corbel_get_bool(corbel_at(corbel_find(map, -3), 0)));
    assert_true(corbel_get_double(corbel_find(corbel_at(corbel_find(map, -3), 1), 7)) == 1.5);
    assert_int_equal(corbel_get_simple(corbel_lookup(map, corbel_bytes_value(hex("01")))),
                     CORBEL_NULL);
    assert_hex(corbel_get_encoded(corbel_at(corbel_find(map, -3), 1)),
               "a1c24107fb3ff8000000000000");
    assert_int_equal(corbel_get_size(map), 3);
    assert_int_equal(corbel_get_size(corbel_find_text(map, "name")), 2);
    assert_ok(map.reader->status);
}

TEST(a_definite_string_is_not_copied)
{
    corbel_bytes cbor = hex("81 43010203");
    assert_ptr_equal(corbel_get_bytes(corbel_at(read_item(cbor), 0)).ptr, cbor.ptr + 2);
}

TEST(an_absent_item_is_an_error_only_when_it_is_read)
{
    corbel_item root = read_item(edn("[0, {1: 2}]"));
    corbel_item absent = corbel_find(corbel_at(root, 1), 9);
    assert_false(corbel_exists(absent) || corbel_equals(absent, corbel_int_value(0)));
    assert_int_equal(corbel_type_of(absent), CORBEL_TYPE_NONE);
    assert_ok(root.reader->status);
    assert_int_equal(corbel_get_int(absent), 0);
    assert_status(root.reader->status, CORBEL_ERR_NOT_FOUND);
    assert_int_equal(root.reader->error.offset, 2);
    ASSERT_REFUSES("[0]", CORBEL_ERR_NOT_FOUND, corbel_get_encoded(corbel_at(item, 1)).len);
    assert_int_equal(corbel_get_int(corbel_find((corbel_item){0}, 1)), 0);
}

TEST(the_first_error_is_kept_and_ends_all_reading)
{
    corbel_item array = read_item(edn("[1, \"two\", 3]"));
    corbel_item element;
    int64_t sum = 0;
    for (corbel_iter it = corbel_iterate(array); corbel_next(&it, &element);) {
        sum += corbel_get_int(element);
    }
    corbel_reject(array, CORBEL_ERR_RANGE);
    assert_int_equal(sum, 1);
    assert_status(array.reader->status, CORBEL_ERR_TYPE);
    assert_int_equal(array.reader->error.offset, 2);
}

TEST(a_duplicate_of_the_key_is_an_error)
{
    ASSERT_REFUSES("{1: 0, 2: 0, 1_1: 0}", CORBEL_ERR_DUPLICATE_KEY,
                   corbel_exists(corbel_find(item, 1)));
    ASSERT_REFUSES("{\"a\": 0, (_ \"a\"): 0}", CORBEL_ERR_DUPLICATE_KEY,
                   corbel_exists(corbel_find_text(item, "a")));
    ASSERT_REFUSES("{1: 0, 2: 0, 1: 0}", CORBEL_OK, corbel_get_int(corbel_find(item, 2)));
}

TEST(no_getter_turns_a_wrong_type_into_a_silent_zero)
{
    ASSERT_REFUSES("1.0", CORBEL_ERR_TYPE, corbel_get_int(item));
    ASSERT_REFUSES("1(1)", CORBEL_ERR_TYPE, corbel_get_uint(item));
    ASSERT_REFUSES("2(1)", CORBEL_ERR_TYPE, corbel_get_int(item));
    ASSERT_REFUSES("1", CORBEL_ERR_TYPE, corbel_get_double(item));
    ASSERT_REFUSES("\"a\"", CORBEL_ERR_TYPE, corbel_get_bytes(item).len);
    ASSERT_REFUSES("'a'", CORBEL_ERR_TYPE, corbel_get_text(item).len);
    ASSERT_REFUSES("null", CORBEL_ERR_TYPE, corbel_get_bool(item));
    ASSERT_REFUSES("21", CORBEL_ERR_TYPE, corbel_get_simple(item));
    ASSERT_REFUSES("1", CORBEL_ERR_TYPE, corbel_get_tag(item));
    ASSERT_REFUSES("1", CORBEL_ERR_TYPE, corbel_get_size(item));
    ASSERT_REFUSES("[1, 2]", CORBEL_ERR_TYPE, corbel_exists(corbel_find(item, 1)));
    ASSERT_REFUSES("{1: 2}", CORBEL_ERR_TYPE, corbel_exists(corbel_at(item, 0)));
    ASSERT_REFUSES("float'0014'", CORBEL_OK,
                   corbel_equals(item, (corbel_value){20, NULL, CORBEL_TYPE_SIMPLE}));
    ASSERT_REFUSES("[]", CORBEL_OK,
                   corbel_equals(item, (corbel_value){0, NULL, CORBEL_TYPE_ARRAY}));
}

TEST(integers_are_checked_against_their_range)
{
    assert_true(corbel_get_int(read_item(edn("-9223372036854775808"))) == INT64_MIN);
    assert_true(corbel_get_uint(read_item(edn("2(h'00ffffffffffffffff')"))) == UINT64_MAX);
    assert_true(corbel_get_nint(read_item(edn("-18446744073709551616"))) == UINT64_MAX);
    assert_int_equal(corbel_get_int_in(read_item(edn("5")), 5, 5), 5);
    ASSERT_REFUSES("9223372036854775808", CORBEL_ERR_RANGE, corbel_get_int(item));
    ASSERT_REFUSES("-9223372036854775809", CORBEL_ERR_RANGE, corbel_get_int(item));
    ASSERT_REFUSES("18446744073709551616", CORBEL_ERR_RANGE, corbel_get_uint(item));
    ASSERT_REFUSES("-1", CORBEL_ERR_RANGE, corbel_get_uint(item));
    ASSERT_REFUSES("1", CORBEL_ERR_RANGE, corbel_get_nint(item));
    ASSERT_REFUSES("4", CORBEL_ERR_RANGE, corbel_get_int_in(item, 5, 6));
    ASSERT_REFUSES("7", CORBEL_ERR_RANGE, corbel_get_int_in(item, 5, 6));
}

TEST(chunks_can_be_read_one_by_one_or_joined_in_scratch)
{
    corbel_reader reader;
    corbel_bytes cbor = edn("(_ h'01', h'', h'0203')");
    corbel_item chunk;
    const char *seen = "";
    for (corbel_iter it = corbel_iterate(corbel_read(&reader, cbor, CORBEL_NO_SCRATCH));
         corbel_next(&it, &chunk);) {
        seen = format("%s%s,", seen, hex_of(corbel_get_bytes(chunk)));
    }
    assert_string_equal(seen, "01,,0203,");
    assert_null(corbel_get_bytes(corbel_read(&reader, cbor, scratch_room(2))).ptr);
    assert_status(reader.status, CORBEL_ERR_SCRATCH);
    assert_hex(corbel_get_bytes(corbel_read(&reader, cbor, scratch_room(reader.error.needed))),
               "010203");
    assert_non_null(corbel_get_bytes(corbel_read(&reader, hex("5fff"), CORBEL_NO_SCRATCH)).ptr);
}

TEST(text_is_utf8_chunk_by_chunk)
{
    corbel_item split = read_item(hex("7f61c361bcff"));
    assert_null(corbel_get_text(split).ptr);
    assert_status(split.reader->status, CORBEL_ERR_UTF8);
    assert_int_equal(split.reader->error.offset, 2);
}

TEST(wrapped_cbor_is_entered_with_a_profile_of_its_own)
{
    corbel_reader reader;
    corbel_item root = corbel_read_checked(&reader, edn("[24(<<1_0>>), <<1, 2>>, <<>>]"),
                                           CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH);
    corbel_iter items = corbel_enter_sequence(corbel_at(root, 1), CORBEL_CDE);
    corbel_item first;
    corbel_item second;
    assert_int_equal(corbel_get_int(corbel_enter(corbel_at(root, 0), 0)), 1);
    assert_true(corbel_next_pair(&items, &first, &second) && !corbel_next(&items, &first));
    assert_int_equal(corbel_get_int(second), 2);
    items = corbel_enter_sequence(corbel_at(root, 2), 0);
    assert_false(corbel_next(&items, &first));
    assert_ok(reader.status);
    assert_false(corbel_exists(corbel_enter(corbel_at(root, 0), CORBEL_PREFERRED_PLUS)));
    assert_status(reader.status, CORBEL_ERR_LONG_HEAD);
    assert_int_equal(reader.error.offset, 4);

    ASSERT_REFUSES("<<1, 2>>", CORBEL_ERR_TRAILING, corbel_exists(corbel_enter(item, 0)));
    ASSERT_REFUSES("h''", CORBEL_ERR_TRUNCATED, corbel_exists(corbel_enter(item, CORBEL_GENERAL)));
    ASSERT_REFUSES("25(<<1>>)", CORBEL_ERR_TYPE, corbel_exists(corbel_enter(item, 0)));
    ASSERT_REFUSES("(_ h'81', h'1c')", CORBEL_ERR_RESERVED, corbel_exists(corbel_enter(item, 0)));
}

TEST(a_checked_sequence_shows_no_item_if_any_fails)
{
    corbel_reader reader;
    corbel_item item;
    corbel_iter items =
        corbel_read_sequence(&reader, hex("01 1802"), CORBEL_CDE, CORBEL_NO_SCRATCH);
    assert_false(corbel_next(&items, &item));
    items = corbel_read_sequence(&reader, hex("01 1802"), 0, CORBEL_NO_SCRATCH);
    assert_true(corbel_next(&items, &item) && corbel_next(&items, &item) &&
                !corbel_next(&items, &item));
}

TEST(a_walk_visits_every_head_and_every_end)
{
    corbel_walker walker;
    corbel_head head;
    const char *seen = "";
    corbel_walker_init(&walker, hex("a1 01 c6 9f 5f 4107 ff f93c00 ff  20  1c"), CORBEL_NO_SCRATCH);
    while (corbel_walk(&walker, &head)) {
        seen = format("%s%d:%x@%zu%s ", seen, head.type, (unsigned)head.argument, walker.depth,
                      corbel_walker_at_value(&walker) ? "v" : "");
    }
    assert_string_equal(
        seen, "5:1@1 0:1@1v 6:6@2 4:0@3 2:0@4 2:1@4 9:2@3 8:3c00@3 9:4@2 9:6@1 9:5@0 1:0@0 ");
    assert_status(walker.status, CORBEL_ERR_RESERVED);
    assert_false(corbel_walk(&walker, &head));
}

TEST(lookups_pass_through_what_is_absent)
{
    corbel_item map = read_item(edn("{1: {}}"));
    corbel_item absent = corbel_at(corbel_find(corbel_find(corbel_find(map, 1), 2), 3), 0);
    assert_false(corbel_exists(absent));
    assert_ok(map.reader->status);
    corbel_get_int(absent);
    assert_status(map.reader->status, CORBEL_ERR_NOT_FOUND);
    assert_int_equal(map.reader->error.offset, 2);
}

TEST(a_key_that_cannot_be_compared_is_refused)
{
    const corbel_value keys[] = {{0, NULL, CORBEL_TYPE_FLOAT},
                                 {1, hex("01").ptr, CORBEL_TYPE_ENCODED}};
    for (size_t i = 0; i < COUNT(keys); i++) {
        corbel_item map = read_item(edn("{1: 2, 0.0: 3}"));
        assert_false(corbel_exists(corbel_lookup(map, keys[i])));
        assert_status(map.reader->status, CORBEL_ERR_ARGUMENT);
    }
}

TEST(a_lone_chunk_is_read_in_place)
{
    corbel_reader reader;
    corbel_bytes cbor = hex("5f4101ff");
    corbel_bytes content = corbel_get_bytes(corbel_read(&reader, cbor, CORBEL_NO_SCRATCH));
    assert_ptr_equal(content.ptr, cbor.ptr + 2);
    assert_int_equal(content.len, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lookups_chain_in_any_order_and_serialization),
        cmocka_unit_test(a_definite_string_is_not_copied),
        cmocka_unit_test(an_absent_item_is_an_error_only_when_it_is_read),
        cmocka_unit_test(the_first_error_is_kept_and_ends_all_reading),
        cmocka_unit_test(a_duplicate_of_the_key_is_an_error),
        cmocka_unit_test(no_getter_turns_a_wrong_type_into_a_silent_zero),
        cmocka_unit_test(integers_are_checked_against_their_range),
        cmocka_unit_test(chunks_can_be_read_one_by_one_or_joined_in_scratch),
        cmocka_unit_test(text_is_utf8_chunk_by_chunk),
        cmocka_unit_test(wrapped_cbor_is_entered_with_a_profile_of_its_own),
        cmocka_unit_test(a_checked_sequence_shows_no_item_if_any_fails),
        cmocka_unit_test(a_walk_visits_every_head_and_every_end),
        cmocka_unit_test(lookups_pass_through_what_is_absent),
        cmocka_unit_test(a_key_that_cannot_be_compared_is_refused),
        cmocka_unit_test(a_lone_chunk_is_read_in_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
