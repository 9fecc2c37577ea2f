/* IEEE 754 floats of three widths, converted by integer operations alone. A "double" here is its
 * 64 bits, and a width is CORBEL_WIDTH_2, _4 or _8. */
#ifndef CORBEL_SRC_IEEE754_H
#define CORBEL_SRC_IEEE754_H

#include "corbel/base.h"

#define DOUBLE_SIGN UINT64_C(0x8000000000000000)
#define DOUBLE_INFINITY UINT64_C(0x7ff0000000000000)
#define DOUBLE_QUIET_NAN UINT64_C(0x7ff8000000000000)

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023 };

static inline bool is_nan(uint64_t bits)
{
    return (bits & ~DOUBLE_SIGN) > DOUBLE_INFINITY;
}

/* Most doubles show by their last bits alone that no narrower float equals them. */
static inline bool may_be_single(uint64_t bits)
{
    return (bits & 0x1fffffff) == 0;
}

/* As map keys, 0.0 and -0.0 are equal (RFC 8949, 5.6.1). NaNs of different sign are not
 * (draft-ietf-cbor-serialization, C.4). */
static inline bool is_negative_zero(uint64_t bits)
{
    return bits == DOUBLE_SIGN;
}

static inline uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits)
{
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* The double that equals a float of that width. */
uint64_t corbel__float_widen(uint64_t bits, unsigned width);

/* Converts a double to that width, unless a bit of its value would be lost. */
bool corbel__float_narrow(uint64_t bits, unsigned width, uint64_t *narrow);

/* Converts a double to the least width that holds it, and returns that width. */
unsigned corbel__float_shortest(uint64_t bits, uint64_t *narrow);

/* The whole part of a double's magnitude, and whether that is all of it. Returns false for 2^64
 * or more, and for a NaN. */
bool corbel__float_truncate(uint64_t bits, uint64_t *whole, bool *exact);

#endif
