/* Just enough arithmetic on large natural numbers to convert between binary and decimal. */
#ifndef CORBEL_SRC_TEXT_NATURAL_H
#define CORBEL_SRC_TEXT_NATURAL_H

#include "corbel/base.h"

/* Limbs from the least significant, with no zero on top. The owner sees to it that there is room
 * for every result. */
typedef struct {
    uint32_t *limbs;
    size_t len;
} natural;

natural corbel__natural(uint32_t *limbs, uint64_t value);
size_t corbel__natural_bits(const natural *n);
int corbel__natural_compare(const natural *a, const natural *b);

/* n = n * factor + addend */
void corbel__natural_scale(natural *n, uint32_t factor, uint32_t addend);
/* n = n * base^exponent, for a base of at most 10 */
void corbel__natural_raise(natural *n, uint32_t base, size_t exponent);
/* n = n / divisor; returns the remainder */
uint32_t corbel__natural_divide(natural *n, uint32_t divisor);
/* a = a - b, which is not negative */
void corbel__natural_subtract(natural *a, const natural *b);

#endif
