/* Floats: widening agrees with IEEE 754 as CBMC has it, and shortening is lossless and minimal. */
#include "model/proof.h"

#include "../../src/ieee754.c"

#ifdef PROVING
typedef __CPROVER_floatbv[16][10] half;
#else
typedef float half;
#endif

static uint64_t any_float(unsigned width)
{
    return width == CORBEL_WIDTH_2 ? (uint16_t)nondet_u64() : (uint32_t)nondet_u64();
}

void prove_float_widen(void)
{
    unsigned width = any_bool() ? CORBEL_WIDTH_2 : CORBEL_WIDTH_4;
    uint64_t narrow = any_float(width);
    union {
        uint16_t bits;
        half number;
    } as_half = {(uint16_t)narrow};
    union {
        uint32_t bits;
        float number;
    } as_single = {(uint32_t)narrow};
    uint64_t expected =
        bits_of(width == CORBEL_WIDTH_2 ? (double)as_half.number : as_single.number);
    if (is_nan(expected)) {
        /* A cast may lose a NaN's sign and payload. They are to stay (RFC 8949, 4.1). */
        uint64_t sign = width == CORBEL_WIDTH_2 ? narrow >> 15 : narrow >> 31;
        uint64_t fraction = width == CORBEL_WIDTH_2 ? narrow << 54 : narrow << 41;
        expected = sign << 63 | DOUBLE_INFINITY | fraction >> 12;
    }
    PROVE(corbel__float_widen(narrow, width) == expected, "widening keeps the value");
    POSSIBLE(narrow == 1, "a subnormal");
}

void prove_float_shortest(void)
{
    uint64_t bits = nondet_u64();
    uint64_t narrow;
    unsigned width = corbel__float_shortest(bits, &narrow);
    PROVE(width == CORBEL_WIDTH_8 || (width == CORBEL_WIDTH_4 && narrow <= UINT32_MAX) ||
              (width == CORBEL_WIDTH_2 && narrow <= UINT16_MAX),
          "the float fits its width");
    PROVE(corbel__float_widen(narrow, width) == bits, "shortening is lossless");

    unsigned other = any_bool() ? CORBEL_WIDTH_2 : CORBEL_WIDTH_4;
    PROVE(other >= width || corbel__float_widen(any_float(other), other) != bits,
          "no narrower float has the value");
    POSSIBLE(width == CORBEL_WIDTH_2 && narrow == 1, "a subnormal half");
}
