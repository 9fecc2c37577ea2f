/* A float is a sign, a biased exponent and a fraction. An exponent of all ones is an infinity or a
 * NaN. With any other but zero, the fraction has an implicit 1 before it. With zero it has none,
 * and is scaled as if the exponent were 1: the number is subnormal, or zero.
 *
 * Fractions are aligned at their high end, so a NaN keeps its quiet bit and its payload. */
#include "ieee754.h"

#define IMPLICIT_BIT (UINT64_C(1) << DOUBLE_FRACTION_BITS)
#define FRACTION_MASK (IMPLICIT_BIT - 1)

typedef struct {
    uint8_t fraction_bits, sign_bit;
    int16_t bias, all_ones;
} float_format;

static const float_format *format_of(unsigned width)
{
    static const float_format formats[] = {
        {10, 15, 15, 31}, {23, 31, 127, 255}, {52, 63, 1023, 2047}};
    return &formats[width - CORBEL_WIDTH_2];
}

/* Without its bias. */
static int exponent_of(uint64_t bits)
{
    return (int)((bits & ~DOUBLE_SIGN) >> DOUBLE_FRACTION_BITS) - DOUBLE_BIAS;
}

uint64_t corbel__float_widen(uint64_t bits, unsigned width)
{
    if (width == CORBEL_WIDTH_8) {
        return bits;
    }
    const float_format *f = format_of(width);
    uint32_t narrow = (uint32_t)bits;
    uint64_t sign = narrow >> f->sign_bit ? DOUBLE_SIGN : 0;
    int exponent = (int)(narrow >> f->fraction_bits) & f->all_ones;
    uint32_t fraction = narrow << (32 - f->fraction_bits); /* its first bit is the top one */
    if (exponent == 0 && fraction == 0) {
        return sign;
    }
    if (exponent == 0) {
        /* Every subnormal is normal as a double, where its first 1 is the implicit bit. */
        for (; fraction >> 31 == 0; fraction <<= 1) {
            exponent--;
        }
        fraction <<= 1;
    }
    exponent = exponent == f->all_ones ? 2 * DOUBLE_BIAS + 1 : exponent - f->bias + DOUBLE_BIAS;
    return sign | (uint64_t)exponent << DOUBLE_FRACTION_BITS |
           (uint64_t)fraction << (DOUBLE_FRACTION_BITS - 32);
}

/* Converts toward zero. The bits that are lost go to the high end of *lost. A number beyond the
 * format's range becomes an infinity, and one far below it zero; both lose a little. */
static uint32_t truncate_to(const float_format *f, uint64_t bits, uint64_t *lost)
{
    uint32_t sign = bits & DOUBLE_SIGN ? UINT32_C(1) << f->sign_bit : 0;
    uint64_t fraction = bits & FRACTION_MASK;
    unsigned shift = (unsigned)(DOUBLE_FRACTION_BITS - f->fraction_bits);
    int exponent = exponent_of(bits) + f->bias;
    if (!is_finite(bits)) {
        exponent = f->all_ones;
    } else if (exponent >= f->all_ones) {
        exponent = f->all_ones;
        fraction = 1;
    } else if (exponent < -f->fraction_bits) {
        exponent = 0;
        fraction = (bits & ~DOUBLE_SIGN) != 0;
    } else if (exponent <= 0) { /* subnormal at this width */
        fraction |= IMPLICIT_BIT;
        shift += (unsigned)(1 - exponent);
        exponent = 0;
    }
    *lost = fraction << (64 - shift);
    return sign | (uint32_t)exponent << f->fraction_bits | (uint32_t)(fraction >> shift);
}

bool corbel__float_narrow(uint64_t bits, unsigned width, uint64_t *narrow)
{
    uint64_t lost = 0;
    *narrow = width == CORBEL_WIDTH_8 ? bits : truncate_to(format_of(width), bits, &lost);
    return lost == 0;
}

unsigned corbel__float_shortest(uint64_t bits, uint64_t *narrow)
{
    unsigned width = may_be_single(bits) ? CORBEL_WIDTH_2 : CORBEL_WIDTH_8;
    while (!corbel__float_narrow(bits, width, narrow)) {
        width++;
    }
    return width;
}

/* Floats of one sign are in the order of their bits, so adding 1 rounds away from zero, even into
 * the next exponent. */
uint32_t corbel__nearest_single(uint64_t bits)
{
    const uint64_t half_way = UINT64_C(1) << 63;
    const uint32_t quiet_bit = UINT32_C(1) << 22;
    uint64_t lost;
    uint32_t single = truncate_to(format_of(CORBEL_WIDTH_4), bits, &lost);
    if (is_nan(bits)) {
        return lost ? single | quiet_bit : single;
    }
    bool rounds_away = lost > half_way || (lost == half_way && single % 2 == 1);
    return rounds_away ? single + 1 : single;
}

bool corbel__float_truncate(uint64_t bits, uint64_t *whole, bool *exact)
{
    int exponent = exponent_of(bits);
    if (exponent > 63) {
        return false;
    }
    if (exponent < 0) {
        *whole = 0;
        *exact = (bits & ~DOUBLE_SIGN) == 0;
        return true;
    }
    uint64_t significand = (bits | IMPLICIT_BIT) << (63 - DOUBLE_FRACTION_BITS);
    *whole = significand >> (63 - exponent);
    *exact = significand << exponent << 1 == 0;
    return true;
}

/* The significand is a whole number, to be doubled or halved as often as `scale` says. */
bool corbel__float_ceiling(const corbel_head *head, int64_t *ceiling)
{
    const float_format *f = format_of(head->info);
    uint64_t implicit_bit = UINT64_C(1) << f->fraction_bits;
    uint64_t whole = head->argument & (implicit_bit - 1);
    int sign_and_exponent = (int)(head->argument >> f->fraction_bits);
    int exponent = sign_and_exponent & f->all_ones;
    if (exponent > 0) {
        whole |= implicit_bit; /* a subnormal is below 1, so its exact scale does not matter */
    }
    bool is_negative = sign_and_exponent > f->all_ones;
    for (int scale = exponent - f->bias - f->fraction_bits; scale != 0;) {
        if (scale > 0) {
            whole = whole > INT64_MAX / 2 ? INT64_MAX : whole * 2;
            scale--;
        } else {
            whole = (whole + (is_negative ? 0 : 1)) / 2;
            scale++;
        }
    }
    *ceiling = is_negative ? -(int64_t)whole : (int64_t)whole;
    return exponent != f->all_ones;
}
