/* From digits to the nearest double, in exact arithmetic. */
#include "../ieee754.h"
#include "natural.h"
#include "parse.h"

/* No tie between two doubles has more than 768 significant digits, so those past these count
 * only by not all being zero. The limbs hold 10^(MAX_DIGITS + 330) and a little more. */
enum { MAX_DIGITS = 780, MAX_HEX_DIGITS = 16, LIMBS = 120, LEAST_EXPONENT = 1 - DOUBLE_BIAS };

/* Rounds dividend / divisor * 2^scale. */
static uint64_t round_ratio(natural *dividend, natural *divisor, int64_t scale, bool more)
{
    int64_t excess =
        (int64_t)corbel__natural_bits(dividend) - (int64_t)corbel__natural_bits(divisor);
    corbel__natural_raise(excess > 0 ? divisor : dividend, 2,
                          (size_t)(excess > 0 ? excess : -excess));
    int64_t exponent = scale + excess;
    if (corbel__natural_compare(dividend, divisor) < 0) {
        corbel__natural_scale(dividend, 2, 0);
        exponent--;
    }
    if (exponent > DOUBLE_BIAS) {
        return DOUBLE_INFINITY;
    }

    /* The ratio is now in [1, 2). Take the significand's bits and one more. */
    int64_t lost = exponent < LEAST_EXPONENT ? LEAST_EXPONENT - exponent : 0;
    uint64_t quotient = 0;
    for (int64_t i = lost; i < DOUBLE_FRACTION_BITS + 2; i++) {
        quotient <<= 1;
        if (corbel__natural_compare(dividend, divisor) >= 0) {
            corbel__natural_subtract(dividend, divisor);
            quotient |= 1;
        }
        corbel__natural_scale(dividend, 2, 0);
    }
    bool up = quotient & 1 && (more || dividend->len > 0 || quotient & 2);
    /* The significand's leading one carries into the exponent field. */
    return ((uint64_t)(exponent + lost - LEAST_EXPONENT) << DOUBLE_FRACTION_BITS) +
           (quotient >> 1) + up;
}

uint64_t corbel__nearest_double(const numeral *n)
{
    uint32_t limbs[2][LIMBS];
    natural dividend = corbel__natural(limbs[0], 0);
    natural divisor = corbel__natural(limbs[1], 1);
    int64_t kept = 0;
    int64_t shift = 0; /* in digits */
    bool after_point = false;
    bool more = false;
    for (size_t i = 0; i < n->digits.len; i++) {
        unsigned digit = digit_value(n->digits.ptr[i]);
        if (digit >= n->base) {
            after_point = true;
        } else if (kept < (n->base == 10 ? MAX_DIGITS : MAX_HEX_DIGITS)) {
            corbel__natural_scale(&dividend, n->base, digit);
            kept += dividend.len > 0;
            shift -= after_point;
        } else {
            more |= digit != 0;
            shift += !after_point;
        }
    }
    if (kept == 0) {
        return 0;
    }
    if (n->base == 16) {
        return round_ratio(&dividend, &divisor, n->exponent + 4 * shift, more);
    }
    int64_t exponent = n->exponent + shift;
    if (kept + exponent < -330 || kept + exponent > 310) {
        return exponent + kept < 0 ? 0 : DOUBLE_INFINITY;
    }
    corbel__natural_raise(exponent < 0 ? &divisor : &dividend, 10,
                          (size_t)(exponent < 0 ? -exponent : exponent));
    return round_ratio(&dividend, &divisor, 0, more);
}
