/* Application-level rules: numeric reduction, dates, decimal fractions and bigfloats. */
#include "corbel/number.h"

#include "ieee754.h"
#include "inner/decode.h"
#include "inner/item.h"
#include "writer.h"

void corbel_put_number(corbel_writer *w, double number)
{
    uint64_t bits = bits_of(number);
    uint64_t size;
    bool exact;
    if (bits == MINUS_TWO_TO_THE_64) {
        corbel_put_nint(w, UINT64_MAX);
    } else if (!corbel__float_truncate(bits, &size, &exact) || !exact) {
        corbel_put_float_bits(w, bits);
    } else if (bits & DOUBLE_SIGN && size > 0) {
        corbel_put_nint(w, size - 1);
    } else {
        corbel_put_uint(w, size);
    }
}

/* C's own double for those bits, if it can hold them all. */
static double exact_native(corbel_item item, uint64_t bits)
{
    double number = double_of(bits);
    if (bits_of(number) != bits) {
        corbel_reject(item, CORBEL_ERR_RANGE);
        return 0;
    }
    return number;
}

/* size * 2^shift, where size is not zero. */
static double exact_double(corbel_item item, uint64_t size, size_t shift, bool negative)
{
    uint64_t exponent = DOUBLE_BIAS + 63 + shift;
    for (; !(size >> 63); size <<= 1) {
        exponent--;
    }
    uint64_t fraction = size << 1; /* without the implicit bit */
    if (fraction << DOUBLE_FRACTION_BITS != 0) {
        corbel_reject(item, CORBEL_ERR_RANGE);
        return 0;
    }
    uint64_t sign = negative ? DOUBLE_SIGN : 0;
    return exact_native(item, sign | exponent << DOUBLE_FRACTION_BITS |
                                  fraction >> (64 - DOUBLE_FRACTION_BITS));
}

/* A bignum too large for a plain integer. Its first eight bytes hold all that a double can. */
static double get_large_number(corbel_item item)
{
    uint8_t digits[(DOUBLE_BIAS + 1) / 8];
    corbel_buffer room = {0};
    corbel_get_bignum(item, &room);
    if (room.len > 0 && room.len <= sizeof digits) {
        room = (corbel_buffer){digits, sizeof digits, 0};
        bool negative = corbel_get_bignum(item, &room).negative;
        corbel_bytes rest = corbel_bytes_of(digits + 8, room.len - 8);
        if (without_zeros(rest).len == 0) {
            return exact_double(item, load_big_endian(digits, 8), 8 * rest.len, negative);
        }
    }
    corbel_reject(item, CORBEL_ERR_RANGE);
    return 0;
}

double corbel_get_number(corbel_item item)
{
    corbel_head head;
    if (!item_is_live(item) || !corbel__integer_head(item.at, &head)) {
        return corbel_type_of(item) == CORBEL_TYPE_TAG ? get_large_number(item)
                                                       : corbel_get_double(item);
    }
    bool negative = head.type == CORBEL_TYPE_NINT;
    uint64_t size = head.argument + negative;
    if (size == 0) {
        return double_of(negative ? MINUS_TWO_TO_THE_64 : 0);
    }
    return exact_double(item, size, 0, negative);
}

void corbel_put_date(corbel_writer *w, double seconds)
{
    if (!is_finite(bits_of(seconds))) {
        corbel__writer_fail(w, CORBEL_ERR_RANGE);
    }
    corbel_put_tag(w, TAG_EPOCH_DATE);
    corbel_put_number(w, seconds);
}

double corbel_get_date(corbel_item item)
{
    double seconds = corbel_get_number(corbel_untag(item, TAG_EPOCH_DATE));
    if (!is_finite(bits_of(seconds))) {
        corbel_reject(item, CORBEL_ERR_RANGE);
        return 0;
    }
    return seconds;
}

/* Divides big-endian digits into quotient, unless that is NULL, and returns the remainder. */
static uint32_t divide(corbel_bytes digits, uint32_t divisor, uint8_t *quotient)
{
    uint32_t remainder = 0;
    for (size_t i = 0; i < digits.len; i++) {
        uint32_t part = remainder << 8 | digits.ptr[i];
        if (quotient) {
            quotient[i] = (uint8_t)(part / divisor);
        }
        remainder = part % divisor;
    }
    return remainder;
}

/* Divides digits, which are not zero, by a divisor as often as that leaves no remainder. */
static int64_t divide_out(corbel_bytes *digits, uint32_t divisor, uint8_t *quotient)
{
    int64_t times = 0;
    for (; divide(*digits, divisor, NULL) == 0; times++) {
        divide(*digits, divisor, quotient);
        *digits = without_zeros(corbel_bytes_of(quotient, digits->len));
    }
    return times;
}

/* Takes the trailing zeros off digits that are not zero, and counts them. */
static int64_t strip_zeros(corbel_bytes *digits, corbel_scale scale, uint8_t *quotient)
{
    int64_t zeros = 0;
    if (scale == CORBEL_DECIMAL_FRACTION) {
        zeros = 7 * divide_out(digits, 10000000, quotient);
        return zeros + divide_out(digits, 10, quotient);
    }
    for (; digits->ptr[digits->len - 1] == 0; digits->len--) {
        zeros += 8;
    }
    return zeros + divide_out(digits, 2, quotient);
}

void corbel_put_big_scaled(corbel_writer *w, corbel_scale scale, corbel_bignum mantissa,
                           int64_t exponent)
{
    uint8_t local[64];
    corbel_bytes *digits = &mantissa.magnitude;
    *digits = without_zeros(*digits);
    corbel_put_tag(w, scale);
    corbel_begin_array(w);
    corbel_scratch room =
        digits->len > sizeof local ? writer_scratch(w) : corbel_scratch_of(local, sizeof local);
    if (scale != CORBEL_DECIMAL_FRACTION && scale != CORBEL_BIGFLOAT) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    } else if (digits->len > CORBEL_MAX_DECIMAL_BYTES) {
        corbel__writer_fail(w, CORBEL_ERR_NUMBER_SIZE);
    } else if (digits->len > room.cap) {
        writer_needs(w, digits->len);
        corbel__writer_fail(w, CORBEL_ERR_SCRATCH);
    } else if (digits->len == 0) {
        exponent = 0;
    } else {
        int64_t zeros = strip_zeros(digits, scale, room.ptr);
        if (exponent > INT64_MAX - zeros) {
            corbel__writer_fail(w, CORBEL_ERR_RANGE);
            return;
        }
        exponent += zeros;
    }
    corbel_put_int(w, exponent);
    corbel_put_bignum(w, mantissa);
    corbel_end(w);
}

void corbel_put_scaled(corbel_writer *w, corbel_scale scale, int64_t mantissa, int64_t exponent)
{
    uint8_t digits[sizeof mantissa];
    store_64(digits, mantissa < 0 ? 0 - (uint64_t)mantissa : (uint64_t)mantissa);
    corbel_put_big_scaled(
        w, scale, (corbel_bignum){corbel_bytes_of(digits, sizeof digits), mantissa < 0}, exponent);
}

corbel_item corbel_get_scaled(corbel_item item, corbel_scale scale, int64_t *exponent)
{
    corbel_item pair = corbel_untag(item, scale);
    if (corbel_get_tag(item) != scale || corbel_type_of(pair) != CORBEL_TYPE_ARRAY ||
        corbel_get_size(pair) != 2) {
        corbel_reject(item, CORBEL_ERR_TYPE);
    }
    *exponent = corbel_get_int(corbel_at(pair, 0));
    return corbel_at(pair, 1);
}
