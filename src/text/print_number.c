/* Numbers in decimal. */
#include "corbel/number.h"

#include "../ieee754.h"
#include "../inner/text.h"
#include "natural.h"

static void print_padded(printer *out, uint64_t number, size_t width)
{
    char digits[20];
    size_t len = 0;
    for (; number > 0 || len < width; number /= 10) {
        digits[sizeof digits - ++len] = (char)('0' + number % 10);
    }
    corbel__print_bytes(out, digits + sizeof digits - len, len);
}

void corbel__print_integer(printer *out, uint64_t argument, bool negative)
{
    if (negative && argument == UINT64_MAX) {
        corbel__print(out, "-18446744073709551616");
        return;
    }
    corbel__print_bytes(out, "-", negative);
    print_padded(out, argument + negative, 1);
}

/* Groups of nine digits are kept from the top of the array down, as the number shrinks at its
 * bottom. A group holds 29.9 bits to a limb's 32, hence the room to spare. */
void corbel__print_bignum(printer *out, magnitude argument, bool negative)
{
    enum { LIMBS = CORBEL_MAX_DECIMAL_BYTES / 4, ROOM = LIMBS + LIMBS / 12 };
    uint32_t limbs[ROOM] = {0};
    natural n = {limbs, (argument.len + 3) / 4};
    for (size_t i = argument.len; i-- > 0;) {
        limbs[i / 4] |= (uint32_t)corbel__string_next(&argument.digits) << i % 4 * 8;
    }
    corbel__natural_scale(&n, 1, negative);
    size_t first = ROOM;
    do {
        limbs[--first] = corbel__natural_divide(&n, 1000000000);
    } while (n.len > 0);
    corbel__print_bytes(out, "-", negative);
    for (size_t i = first; i < ROOM; i++) {
        print_padded(out, limbs[i], i == first ? 1 : 9);
    }
}

enum { DOUBLE_LIMBS = 36, MAX_PRINTED_DIGITS = 17 };

/* What is left to print is rest / unit. Any number from `below` under it to `above` over it, on
 * the same scale, reads back as the same double: the ends too, if its significand is even. */
typedef struct {
    natural rest, unit, below, above;
    bool even;
} interval;

static bool reaches_down(const interval *v)
{
    return corbel__natural_compare(&v->rest, &v->below) < (int)v->even;
}

/* Compares rest + addend with one unit. */
static int compare_sum(const interval *v, const natural *addend)
{
    if (corbel__natural_compare(&v->rest, &v->unit) > 0) {
        return 1;
    }
    uint32_t limbs[DOUBLE_LIMBS];
    natural gap = {limbs, v->unit.len};
    memcpy(limbs, v->unit.limbs, gap.len * sizeof *limbs);
    corbel__natural_subtract(&gap, &v->rest);
    return corbel__natural_compare(addend, &gap);
}

static bool reaches_up(const interval *v)
{
    return compare_sum(v, &v->above) > -(int)v->even;
}

static void enlarge(interval *v, uint32_t base, int exponent)
{
    if (exponent < 0) {
        corbel__natural_raise(&v->unit, base, (size_t)-exponent);
    } else {
        corbel__natural_raise(&v->rest, base, (size_t)exponent);
        corbel__natural_raise(&v->below, base, (size_t)exponent);
        corbel__natural_raise(&v->above, base, (size_t)exponent);
    }
}

/* The free-format algorithm of Steele and White, for a positive double. The value is
 * 0.digits * 10^point. Returns the number of digits. */
static int shortest_digits(uint64_t bits, char digits[MAX_PRINTED_DIGITS], int *point)
{
    uint64_t implicit = UINT64_C(1) << DOUBLE_FRACTION_BITS;
    int biased = (int)(bits >> DOUBLE_FRACTION_BITS);
    uint64_t significand = (bits & (implicit - 1)) | (biased ? implicit : 0);
    int exponent = (biased ? biased : 1) - DOUBLE_BIAS - DOUBLE_FRACTION_BITS;
    bool closer_below = significand == implicit && biased > 1;

    uint32_t limbs[4][DOUBLE_LIMBS];
    interval v = {corbel__natural(limbs[0], 4 * significand), corbel__natural(limbs[1], 4),
                  corbel__natural(limbs[2], closer_below ? 1 : 2), corbel__natural(limbs[3], 2),
                  significand % 2 == 0};
    /* log10(2) is near 1233 / 4096. The estimate errs low, and is then counted up. */
    int32_t power_of_two = exponent + (int)corbel__natural_bits(&v.rest) - 3;
    *point = (int)(power_of_two * 1233 / 4096) - 1;
    enlarge(&v, 2, exponent);
    enlarge(&v, 10, -*point);
    for (; reaches_up(&v); ++*point) {
        enlarge(&v, 10, -1);
    }

    for (int count = 0;;) {
        enlarge(&v, 10, 1);
        int digit = 0;
        for (; corbel__natural_compare(&v.rest, &v.unit) >= 0; digit++) {
            corbel__natural_subtract(&v.rest, &v.unit);
        }
        bool down = reaches_down(&v);
        bool up = reaches_up(&v);
        if (up && (!down || compare_sum(&v, &v.rest) + digit % 2 > 0)) {
            digit++;
        }
        digits[count++] = (char)('0' + digit);
        if (down || up) {
            return count;
        }
    }
}

void corbel__print_double(printer *out, uint64_t bits)
{
    char digits[MAX_PRINTED_DIGITS] = {'0'};
    int point = 1;
    int count = bits & ~DOUBLE_SIGN ? shortest_digits(bits & ~DOUBLE_SIGN, digits, &point) : 1;
    int exponent = point < -5 || point > 21 ? point - 1 : 0;
    point -= exponent;

    corbel__print_bytes(out, "-", (size_t)(bits >> 63));
    for (int i = point > 0 ? 0 : point - 1; i < count || i <= point; i++) {
        corbel__print_bytes(out, ".", i == point);
        corbel__print_bytes(out, i >= 0 && i < count ? &digits[i] : "0", 1);
    }
    if (exponent != 0) {
        corbel__print(out, exponent < 0 ? "e-" : "e+");
        print_padded(out, (uint64_t)(exponent < 0 ? -exponent : exponent), 1);
    }
}
