/* Schoolbook arithmetic on natural numbers, in limbs of 32 bits. */
#include "natural.h"

static void trim(natural *n)
{
    while (n->len > 0 && n->limbs[n->len - 1] == 0) {
        n->len--;
    }
}

natural corbel__natural(uint32_t *limbs, uint64_t value)
{
    natural n = {limbs, 2};
    limbs[0] = (uint32_t)value;
    limbs[1] = (uint32_t)(value >> 32);
    trim(&n);
    return n;
}

size_t corbel__natural_bits(const natural *n)
{
    if (n->len == 0) {
        return 0;
    }
    size_t bits = 32 * (n->len - 1);
    for (uint32_t top = n->limbs[n->len - 1]; top; top >>= 1) {
        bits++;
    }
    return bits;
}

int corbel__natural_compare(const natural *a, const natural *b)
{
    if (a->len != b->len) {
        return a->len < b->len ? -1 : 1;
    }
    for (size_t i = a->len; i-- > 0;) {
        if (a->limbs[i] != b->limbs[i]) {
            return a->limbs[i] < b->limbs[i] ? -1 : 1;
        }
    }
    return 0;
}

void corbel__natural_scale(natural *n, uint32_t factor, uint32_t addend)
{
    uint64_t carry = addend;
    for (size_t i = 0; i < n->len; i++) {
        carry += (uint64_t)n->limbs[i] * factor;
        n->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry) {
        n->limbs[n->len++] = (uint32_t)carry;
    }
}

void corbel__natural_raise(natural *n, uint32_t base, size_t exponent)
{
    while (exponent > 0) {
        uint32_t factor = 1;
        for (; exponent > 0 && factor <= UINT32_MAX / 10; exponent--) {
            factor *= base;
        }
        corbel__natural_scale(n, factor, 0);
    }
}

uint32_t corbel__natural_divide(natural *n, uint32_t divisor)
{
    uint64_t rest = 0;
    for (size_t i = n->len; i-- > 0;) {
        rest = rest << 32 | n->limbs[i];
        n->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    trim(n);
    return (uint32_t)rest;
}

void corbel__natural_subtract(natural *a, const natural *b)
{
    uint64_t borrow = 0;
    for (size_t i = 0; i < a->len; i++) {
        uint64_t difference = a->limbs[i] - borrow - (i < b->len ? b->limbs[i] : 0);
        a->limbs[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    trim(a);
}
