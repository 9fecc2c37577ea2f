/* IEEE 754 floats of three widths, converted by integer operations alone. "Bits" are those of a
 * 64-bit double, whatever C's own double is, and a width is CORBEL_WIDTH_2, _4 or _8. */
#ifndef CORBEL_SRC_IEEE754_H
#define CORBEL_SRC_IEEE754_H

#include "inner/decode.h"

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023 };

#define MINUS_TWO_TO_THE_64 UINT64_C(0xc3f0000000000000)

static inline bool is_nan(uint64_t bits)
{
    return (bits & ~DOUBLE_SIGN) > DOUBLE_INFINITY;
}

/* Most doubles show by their last 29 bits, which a single lacks, that no narrower float equals
 * them. */
static inline bool may_be_single(uint64_t bits)
{
    return (bits & UINT32_C(0x1fffffff)) == 0;
}

/* As map keys, 0.0 and -0.0 are equal (RFC 8949, 5.6.1). NaNs of different sign are not
 * (draft-ietf-cbor-serialization, C.4). */
static inline bool is_negative_zero(uint64_t bits)
{
    return bits == DOUBLE_SIGN;
}

/* The double that equals a float of that width. */
uint64_t corbel__float_widen(uint64_t bits, unsigned width);

/* Converts a double to that width, unless a bit of its value would be lost. */
bool corbel__float_narrow(uint64_t bits, unsigned width, uint64_t *narrow);

/* Converts a double to the least width that holds it, and returns that width. */
unsigned corbel__float_shortest(uint64_t bits, uint64_t *narrow);

/* The single that is nearest to a double, ties to even. */
uint32_t corbel__nearest_single(uint64_t bits);

/* The whole part of a double's magnitude, and whether that is all of it. Returns false for 2^64
 * or more, and for a NaN. */
bool corbel__float_truncate(uint64_t bits, uint64_t *whole, bool *exact);

/* On AVR and some other small targets, C's double is a single. */
#define DOUBLE_IS_SINGLE (sizeof(double) == sizeof(uint32_t))

typedef union {
    double number;
    uint64_t as_double;
    uint32_t as_single;
} native_double;

static inline uint64_t bits_of(double number)
{
    native_double native = {.number = number};
    return DOUBLE_IS_SINGLE ? corbel__float_widen(native.as_single, CORBEL_WIDTH_4)
                            : native.as_double;
}

static inline double double_of(uint64_t bits)
{
    native_double native = {.as_double = bits};
    if (DOUBLE_IS_SINGLE) {
        native.as_single = corbel__nearest_single(bits);
    }
    return native.number;
}

#endif
