/* Application-level rules: numeric reduction, dates, decimal fractions and bigfloats. */
#include "corbel/number.h"

#include "ieee754.h"
#include "reader.h"
#include "writer.h"

#define MINUS_TWO_TO_THE_64 UINT64_C(0xc3f0000000000000)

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

double corbel_get_number(corbel_item item)
{
    corbel_head head;
    if (!item_is_live(item) || !corbel__integer_head(item.at, &head)) {
        return corbel_get_double(item);
    }
    bool negative = head.type == CORBEL_TYPE_NINT;
    uint64_t size = head.argument + negative;
    if (size == 0) {
        return double_of(negative ? MINUS_TWO_TO_THE_64 : 0);
    }
    uint64_t exponent = DOUBLE_BIAS + 63;
    for (; !(size >> 63); size <<= 1) {
        exponent--;
    }
    if (size << (1 + DOUBLE_FRACTION_BITS)) {
        corbel_reject(item, CORBEL_ERR_RANGE);
        return 0;
    }
    return double_of((negative ? DOUBLE_SIGN : 0) | exponent << DOUBLE_FRACTION_BITS |
                     size << 1 >> (64 - DOUBLE_FRACTION_BITS));
}

static bool is_finite(double number)
{
    return (bits_of(number) & ~DOUBLE_SIGN) < DOUBLE_INFINITY;
}

void corbel_put_date(corbel_writer *w, double seconds)
{
    if (!is_finite(seconds)) {
        corbel__writer_fail(w, CORBEL_ERR_RANGE);
    }
    corbel_put_tag(w, TAG_EPOCH_DATE);
    corbel_put_number(w, seconds);
}

double corbel_get_date(corbel_item item)
{
    double seconds = corbel_get_number(corbel_untag(item, TAG_EPOCH_DATE));
    if (!is_finite(seconds)) {
        corbel_reject(item, CORBEL_ERR_RANGE);
        return 0;
    }
    return seconds;
}

/* Divides big-endian digits into quotient, unless that is NULL, and returns the remainder. */
static unsigned divide(const uint8_t *digits, size_t len, unsigned base, uint8_t *quotient)
{
    unsigned remainder = 0;
    for (size_t i = 0; i < len; i++) {
        unsigned part = remainder << 8 | digits[i];
        if (quotient) {
            quotient[i] = (uint8_t)(part / base);
        }
        remainder = part % base;
    }
    return remainder;
}

void corbel_put_big_scaled(corbel_writer *w, corbel_scale scale, corbel_bignum mantissa,
                           int64_t exponent)
{
    uint8_t local[64];
    corbel_bytes *digits = &mantissa.magnitude;
    while (digits->len > 0 && digits->ptr[0] == 0) {
        *digits = corbel_bytes_of(digits->ptr + 1, digits->len - 1);
    }
    if (scale != CORBEL_DECIMAL_FRACTION && scale != CORBEL_BIGFLOAT) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    } else if (digits->len > CORBEL_MAX_DECIMAL_BYTES) {
        corbel__writer_fail(w, CORBEL_ERR_NUMBER_SIZE);
    } else if (digits->len > sizeof local && digits->len > w->scratch.cap) {
        corbel__writer_fail(w, CORBEL_ERR_SCRATCH);
    }
    uint8_t *quotient = digits->len > sizeof local ? w->scratch.ptr : local;
    unsigned base = scale == CORBEL_BIGFLOAT ? 2 : 10;
    while (w->status == CORBEL_OK && digits->len > 0 &&
           divide(digits->ptr, digits->len, base, NULL) == 0) {
        if (exponent == INT64_MAX) {
            corbel__writer_fail(w, CORBEL_ERR_RANGE);
            return;
        }
        divide(digits->ptr, digits->len, base, quotient);
        digits->ptr = quotient;
        exponent++;
    }
    corbel_put_tag(w, scale);
    corbel_begin_array(w);
    corbel_put_int(w, digits->len > 0 ? exponent : 0);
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
