#include <math.h>

#include "../support/support.h"

#define ASSERT_WRITES(text, ...)                                                                   \
    do {                                                                                           \
        corbel_writer *w = new_writer(0);                                                          \
        __VA_ARGS__;                                                                               \
        assert_edn(finished(w), text);                                                             \
    } while (0)
#define ASSERT_REFUSES(status, ...)                                                                \
    do {                                                                                           \
        corbel_writer *w = new_writer(0);                                                          \
        __VA_ARGS__;                                                                               \
        assert_status(failure_of(w), status);                                                      \
    } while (0)
#define ASSERT_UNREAD(text, expected, zero)                                                        \
    do {                                                                                           \
        corbel_item item = read_item(edn(text));                                                   \
        assert_true((zero) == 0);                                                                  \
        assert_status(item.reader->status, expected);                                              \
    } while (0)

static corbel_bignum big(const char *digits)
{
    return (corbel_bignum){hex(digits + (*digits == '-')), *digits == '-'};
}

TEST(bignums_share_one_space_with_integers)
{
    static const char *const rows[][2] = {{"", "00"},
                                          {"01", "01"},
                                          {"-01", "20"},
                                          {"-0100", "38ff"},
                                          {"ffffffffffffffff", "1bffffffffffffffff"},
                                          {"010000000000000000", "c249010000000000000000"},
                                          {"-010000000000000000", "3bffffffffffffffff"},
                                          {"-010000000000000001", "c349010000000000000000"},
                                          {"-020000000000000000", "c34901ffffffffffffffff"},
                                          {"-01000000000000000000", "c349ffffffffffffffffff"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bignum number = big(rows[i][0]);
        corbel_bignum padded = {hex(format("0000%s", hex_of(number.magnitude))), number.negative};
        ASSERT_WRITES(edn_of(hex(rows[i][1])), corbel_put_bignum(w, padded));
        corbel_buffer exact = room(number.magnitude.len);
        corbel_bignum read = corbel_get_bignum(read_item(hex(rows[i][1])), &exact);
        assert_bytes(read.magnitude, number.magnitude);
        assert_int_equal(read.negative, number.negative);
    }
    ASSERT_WRITES("0", corbel_put_bignum(w, big("-00")));
}

TEST(reading_a_bignum_passes_over_zeros_and_chunks_and_tells_its_size)
{
    corbel_buffer digits = room(2);
    assert_hex(corbel_get_bignum(read_item(edn("3((_ h'00', h'', h'00ff'))")), &digits).magnitude,
               "0100");
    ASSERT_UNREAD("-65536", CORBEL_ERR_BUFFER, corbel_get_bignum(item, &digits).magnitude.len);
    assert_int_equal(digits.len, 3);
    ASSERT_UNREAD("4(h'01')", CORBEL_ERR_TYPE, corbel_get_bignum(item, &digits).magnitude.len);
    ASSERT_UNREAD("2(1)", CORBEL_ERR_TYPE, corbel_get_bignum(item, &digits).magnitude.len);
    ASSERT_UNREAD("1.0", CORBEL_ERR_TYPE, corbel_get_bignum(item, &digits).magnitude.len);
}

TEST(integers_of_128_bits_reach_their_ends)
{
#ifdef __SIZEOF_INT128__
    const corbel_uint128 all = ~(corbel_uint128)0;
    const corbel_int128 least = -(corbel_int128)(all >> 1) - 1;
    ASSERT_WRITES("340282366920938463463374607431768211455", corbel_put_uint128(w, all));
    ASSERT_WRITES("-170141183460469231731687303715884105728", corbel_put_int128(w, least));
    ASSERT_WRITES("7", corbel_put_int128(w, 7));
    assert_true(corbel_get_uint128(read_item(edn("340282366920938463463374607431768211455"))) ==
                all);
    assert_true(corbel_get_int128(read_item(edn("-170141183460469231731687303715884105728"))) ==
                least);
    assert_true(corbel_get_int128(read_item(edn("7"))) == 7);
    ASSERT_UNREAD("340282366920938463463374607431768211456", CORBEL_ERR_RANGE,
                  corbel_get_uint128(item));
    ASSERT_UNREAD("170141183460469231731687303715884105728", CORBEL_ERR_RANGE,
                  corbel_get_int128(item));
    ASSERT_UNREAD("-1", CORBEL_ERR_RANGE, corbel_get_uint128(item));
    ASSERT_UNREAD("\"1\"", CORBEL_ERR_TYPE, corbel_get_int128(item));
#else
    skip();
#endif
}

TEST(numbers_are_reduced_only_on_request)
{
    static const struct {
        double number;
        const char *text;
    } rows[] = {{2.0, "2"},
                {0.0, "0"},
                {-3.0, "-3"},
                {2.5, "2.5"},
                {0.5, "0.5"},
                {18446744073709549568.0, "18446744073709549568"},
                {18446744073709551616.0, "18446744073709552000.0"},
                {-18446744073709551616.0, "-18446744073709551616"},
                {INFINITY, "Infinity"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        ASSERT_WRITES(rows[i].text, corbel_put_number(w, rows[i].number));
        assert_true(corbel_get_number(read_item(edn(rows[i].text))) == rows[i].number);
    }
    ASSERT_WRITES("0", corbel_put_number(w, -0.0));
    ASSERT_WRITES("2.0", corbel_put_double(w, 2.0));
    ASSERT_UNREAD("9007199254740993", CORBEL_ERR_RANGE, corbel_get_number(item));
    ASSERT_UNREAD("[]", CORBEL_ERR_NOT_FOUND, corbel_get_number(corbel_at(item, 0)));
}

TEST(dates_are_integers_unless_they_have_a_fraction)
{
    ASSERT_WRITES("1(1363896240)", corbel_put_date(w, 1363896240));
    ASSERT_WRITES("1(1363896240.5)", corbel_put_date(w, 1363896240.5));
    ASSERT_REFUSES(CORBEL_ERR_RANGE, corbel_put_date(w, NAN));
    assert_true(corbel_get_date(read_item(edn("1(-1)"))) == -1);
    assert_true(corbel_get_date(read_item(edn("0.25"))) == 0.25);
    ASSERT_UNREAD("1(Infinity)", CORBEL_ERR_RANGE, corbel_get_date(item));
}

TEST(a_mantissa_has_no_trailing_zeros)
{
    ASSERT_WRITES("4([1, 1])", corbel_put_scaled(w, CORBEL_DECIMAL_FRACTION, 10, 0));
    ASSERT_WRITES("4([-2, -27315])", corbel_put_scaled(w, CORBEL_DECIMAL_FRACTION, -2731500, -4));
    ASSERT_WRITES("4([0, 0])", corbel_put_scaled(w, CORBEL_DECIMAL_FRACTION, 0, 9));
    ASSERT_WRITES("5([-1, 3])", corbel_put_scaled(w, CORBEL_BIGFLOAT, 24, -4));
    ASSERT_WRITES("5([63, -1])", corbel_put_scaled(w, CORBEL_BIGFLOAT, INT64_MIN, 0));
    ASSERT_WRITES("4([20, 1])",
                  corbel_put_big_scaled(w, CORBEL_DECIMAL_FRACTION, big("056bc75e2d63100000"), 0));
    corbel_bignum wide = big(format("03%s", repeat("00", 64)));
    ASSERT_REFUSES(CORBEL_ERR_SCRATCH, corbel_put_big_scaled(w, CORBEL_BIGFLOAT, wide, 0));
    ASSERT_WRITES("5([512, 3])", corbel_writer_set_scratch(w, scratch_room(65)),
                  corbel_put_big_scaled(w, CORBEL_BIGFLOAT, wide, 0));
    ASSERT_REFUSES(CORBEL_ERR_NUMBER_SIZE,
                   corbel_put_big_scaled(w, CORBEL_BIGFLOAT, big(repeat("01", 4097)), 0));
    ASSERT_REFUSES(CORBEL_ERR_RANGE, corbel_put_scaled(w, CORBEL_BIGFLOAT, 2, INT64_MAX));
    ASSERT_REFUSES(CORBEL_ERR_ARGUMENT, corbel_put_scaled(w, (corbel_scale)6, 1, 0));
}

TEST(a_mantissa_is_read_in_either_form)
{
    int64_t exponent;
    assert_int_equal(corbel_get_int(corbel_get_scaled(read_item(edn("4([_ -2, 2(h'6ab3')])")),
                                                      CORBEL_DECIMAL_FRACTION, &exponent)),
                     27315);
    assert_true(exponent == -2);
    ASSERT_UNREAD("4([1, 2])", CORBEL_ERR_TYPE,
                  corbel_exists(corbel_get_scaled(item, CORBEL_BIGFLOAT, &exponent)));
    ASSERT_UNREAD("5([1, 2, 3])", CORBEL_ERR_TYPE,
                  corbel_exists(corbel_get_scaled(item, CORBEL_BIGFLOAT, &exponent)));
    ASSERT_UNREAD("5(1)", CORBEL_ERR_TYPE,
                  corbel_exists(corbel_get_scaled(item, CORBEL_BIGFLOAT, &exponent)));
}

TEST(measuring_a_bignum_leaves_the_reader_working)
{
    corbel_item item = read_item(edn("18446744073709551616"));
    corbel_buffer digits = {0};
    corbel_get_bignum(item, &digits);
    digits = room(digits.len);
    assert_hex(corbel_get_bignum(item, &digits).magnitude, "010000000000000000");
}

TEST(a_bignum_is_a_number_if_a_double_holds_it)
{
    assert_true(corbel_get_number(read_item(edn("18446744073709551616"))) == 0x1p64);
    assert_true(corbel_get_number(read_item(edn("-0x30000000000000000"))) == -0x3p64);
    const char *largest = format("0xfffffffffffff8%s", repeat("00", 121));
    assert_true(corbel_get_number(read_item(edn(largest))) == 0x1.fffffffffffffp1023);
    ASSERT_UNREAD("18446744073709551617", CORBEL_ERR_RANGE, corbel_get_number(item) != 0);
    ASSERT_UNREAD(format("0x1%s", repeat("00", 128)), CORBEL_ERR_RANGE,
                  corbel_get_number(item) != 0);
    ASSERT_UNREAD("6(1)", CORBEL_ERR_TYPE, corbel_get_number(item) != 0);
}

static corbel_writer *scaled(corbel_scale scale, corbel_bytes mantissa, size_t scratch)
{
    corbel_writer *w = new_writer(0);
    corbel_writer_set_scratch(w, scratch_room(scratch));
    corbel_put_big_scaled(w, scale, (corbel_bignum){mantissa, false}, 0);
    return w;
}

TEST(the_longest_mantissas_lose_their_zeros_in_the_scratch_asked_for)
{
    corbel_bytes power = hex(format("80%s", repeat("00", CORBEL_MAX_DECIMAL_BYTES - 1)));
    corbel_writer *w = scaled(CORBEL_BIGFLOAT, power, 1);
    assert_status(failure_of(w), CORBEL_ERR_SCRATCH);
    w = scaled(CORBEL_BIGFLOAT, power, corbel_writer_scratch_needed(w));
    assert_edn(finished(w), "5([32767, 1])");

    corbel_buffer digits = room(CORBEL_MAX_DECIMAL_BYTES);
    corbel_get_bignum(read_item(edn(format("12%s", repeat("0", 9000)))), &digits);
    assert_edn(finished(scaled(CORBEL_DECIMAL_FRACTION, written(digits), 5000)), "4([9000, 12])");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bignums_share_one_space_with_integers),
        cmocka_unit_test(reading_a_bignum_passes_over_zeros_and_chunks_and_tells_its_size),
        cmocka_unit_test(integers_of_128_bits_reach_their_ends),
        cmocka_unit_test(numbers_are_reduced_only_on_request),
        cmocka_unit_test(dates_are_integers_unless_they_have_a_fraction),
        cmocka_unit_test(a_mantissa_has_no_trailing_zeros),
        cmocka_unit_test(a_mantissa_is_read_in_either_form),
        cmocka_unit_test(measuring_a_bignum_leaves_the_reader_working),
        cmocka_unit_test(a_bignum_is_a_number_if_a_double_holds_it),
        cmocka_unit_test(the_longest_mantissas_lose_their_zeros_in_the_scratch_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
