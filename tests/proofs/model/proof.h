/* What every proof includes first: the words that it speaks to CBMC in, and the machine that it is
 * about. */
#ifndef PROOFS_PROOF_H
#define PROOFS_PROOF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifndef PROVING
#include "without_cbmc.h"
#endif

/* CBMC keeps an object's number in a pointer's high bits, so with 32-bit pointers no object could
 * pass 8 MB, and no count could come near overflowing. So pointers stay wide, and size_t shrinks.
 */
#ifdef NARROW_SIZE_T
#define size_t uint32_t
#undef SIZE_MAX
#define SIZE_MAX UINT32_MAX
#define LARGEST_OBJECT (SIZE_MAX / 2)
#else
#define LARGEST_OBJECT (UINT64_C(1) << 50)
#endif

#define ASSUME(condition) __CPROVER_assume(condition)
#define PROVE(condition, name) __CPROVER_assert(condition, name)
/* The opposite of a claim: CBMC has to find a run that gets here with the condition true. */
#define POSSIBLE(condition, name) __CPROVER_assert(!(condition), "possible: " name)

#define IMPLIES(a, b) (!(a) || (b))
#define OFFSET(pointer) ((size_t)__CPROVER_POINTER_OFFSET(pointer))
#define SAME_OBJECT(a, b) __CPROVER_same_object(a, b)
#define READABLE(pointer, size) ((size) == 0 || __CPROVER_r_ok(pointer, size))
#define WRITABLE(pointer, size) ((size) == 0 || __CPROVER_w_ok(pointer, size))

/* Each call gives any value of its type. So does a local variable that is not initialized. */
uint8_t nondet_byte(void);
int nondet_int(void);
size_t nondet_size(void);
uint64_t nondet_u64(void);

static inline bool any_bool(void)
{
    return nondet_byte() & 1;
}

static inline size_t any_size_to(size_t most)
{
    size_t size = nondet_size();
    ASSUME(size <= most);
    return size;
}

/* A new object of exactly that size, with any content. */
#define NEW_OBJECT(size) __CPROVER_allocate(size, 0)

#endif
