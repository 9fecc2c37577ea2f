#include "ieee754.h"

#define IMPLICIT_BIT (UINT64_C(1) << DOUBLE_FRACTION_BITS)

typedef struct {
    unsigned fraction_bits, sign_bit;
    int bias;
} format;

static format format_of(unsigned width)
{
    return width == CORBEL_WIDTH_2 ? (format){10, 15, 15} : (format){23, 31, 127};
}

uint64_t corbel__float_widen(uint64_t bits, unsigned width)
{
    if (width == CORBEL_WIDTH_8) {
        return bits;
    }
    format f = format_of(width);
    uint64_t sign = bits >> f.sign_bit << 63;
    int exponent = (int)(bits >> f.fraction_bits) & (2 * f.bias + 1);
    uint64_t fraction = bits << (DOUBLE_FRACTION_BITS - f.fraction_bits) & (IMPLICIT_BIT - 1);
    if (exponent == 2 * f.bias + 1) {
        return sign | DOUBLE_INFINITY | fraction;
    }
    if (exponent == 0) {
        if (fraction == 0) {
            return sign;
        }
        for (exponent = 1; fraction < IMPLICIT_BIT; exponent--) {
            fraction <<= 1;
        }
        fraction -= IMPLICIT_BIT;
    }
    return sign | (uint64_t)(exponent - f.bias + DOUBLE_BIAS) << DOUBLE_FRACTION_BITS | fraction;
}

bool corbel__float_narrow(uint64_t bits, unsigned width, uint64_t *narrow)
{
    if (width == CORBEL_WIDTH_8) {
        *narrow = bits;
        return true;
    }
    format f = format_of(width);
    uint64_t size = bits & ~DOUBLE_SIGN;
    uint64_t fraction = bits & (IMPLICIT_BIT - 1);
    unsigned shift = DOUBLE_FRACTION_BITS - f.fraction_bits;
    int exponent = (int)(size >> DOUBLE_FRACTION_BITS) - DOUBLE_BIAS + f.bias;
    if (size >= DOUBLE_INFINITY) {
        exponent = 2 * f.bias + 1;
    } else if (size == 0) {
        exponent = 0;
    } else if (exponent > 2 * f.bias || exponent <= -(int)f.fraction_bits) {
        return false;
    } else if (exponent <= 0) { /* subnormal at this width */
        fraction |= IMPLICIT_BIT;
        shift += (unsigned)(1 - exponent);
        exponent = 0;
    }
    *narrow = bits >> 63 << f.sign_bit | (uint64_t)exponent << f.fraction_bits | fraction >> shift;
    return fraction >> shift << shift == fraction;
}

unsigned corbel__float_shortest(uint64_t bits, uint64_t *narrow)
{
    unsigned width = may_be_single(bits) ? CORBEL_WIDTH_2 : CORBEL_WIDTH_8;
    while (!corbel__float_narrow(bits, width, narrow)) {
        width++;
    }
    return width;
}

bool corbel__float_truncate(uint64_t bits, uint64_t *whole, bool *exact)
{
    int exponent = (int)((bits & ~DOUBLE_SIGN) >> DOUBLE_FRACTION_BITS) - DOUBLE_BIAS;
    if (exponent > 63) {
        return false;
    }
    uint64_t significand = bits << (63 - DOUBLE_FRACTION_BITS) | DOUBLE_SIGN;
    *whole = exponent < 0 ? 0 : significand >> (63 - exponent);
    *exact = exponent < 0 ? (bits & ~DOUBLE_SIGN) == 0 : *whole << (63 - exponent) == significand;
    return true;
}
