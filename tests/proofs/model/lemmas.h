/* Facts about the specification, which lemmas.c proves by induction. A proof may assume any of them
 * anywhere. */
#ifndef PROOFS_LEMMAS_H
#define PROOFS_LEMMAS_H

#include "cbor.h"

/* A fourth function ignores the grammar. FLAT_END(p, k) goes from head to head, and ends after the
 * k-th break that no indefinite head on the way has balanced. */
size_t __CPROVER_uninterpreted_flat_end(size_t p, size_t k);
#define FLAT_END(p, k) __CPROVER_uninterpreted_flat_end(p, k)

static inline size_t define_flat_end(size_t p, size_t k)
{
    if (k == 0) {
        return p;
    }
    spec_head h = head_at(p);
    uint64_t length = h.major == 2 || h.major == 3 ? h.argument : 0;
    if (!h.is_whole || length > input_size - h.content) {
        return NOWHERE;
    }
    return FLAT_END(h.content + (size_t)length, h.info != 31 ? k : h.major == 7 ? k - 1 : k + 1);
}

static inline void unfold_flat(size_t p, size_t k)
{
    ASSUME(FLAT_END(p, k) == define_flat_end(p, k));
}

/* What ends does so in the input, and after it began. */
static inline bool lemma_item_advances(size_t p)
{
    size_t end = ITEM_END(p);
    return end == NOWHERE || (p < end && end <= input_size);
}

static inline bool lemma_items_advance(size_t p, size_t n)
{
    size_t end = ITEMS_END(p, n);
    return end == NOWHERE || (p <= end && end <= input_size);
}

static inline bool lemma_break_advances(size_t p, uint8_t type, bool odd)
{
    size_t end = BREAK_END(p, type, odd);
    return end == NOWHERE || (p < end && end <= input_size);
}

/* There are no more items than bytes. */
static inline bool lemma_items_fit(size_t p, size_t n)
{
    size_t end = ITEMS_END(p, n);
    return end == NOWHERE || (p <= end && end <= input_size && n <= end - p);
}

/* n items and then m items are n + m items. */
static inline bool lemma_items_add(size_t p, size_t n, size_t m)
{
    size_t middle = ITEMS_END(p, n);
    return middle == NOWHERE || m > LARGEST_OBJECT || ITEMS_END(p, n + m) == ITEMS_END(middle, m);
}

/* Whole items leave the count of open breaks as it was. It is at least 1, and each unit has had a
 * byte before p. */
static inline bool lemma_flat_over_item(size_t p, size_t k)
{
    size_t end = ITEM_END(p);
    return end == NOWHERE || k == 0 || k > p || FLAT_END(p, k) == FLAT_END(end, k);
}

static inline bool lemma_flat_over_items(size_t p, size_t n, size_t k)
{
    size_t end = ITEMS_END(p, n);
    return end == NOWHERE || k == 0 || k > p || FLAT_END(p, k) == FLAT_END(end, k);
}

static inline bool lemma_flat_over_break(size_t p, uint8_t type, bool odd, size_t k)
{
    size_t end = BREAK_END(p, type, odd);
    return end == NOWHERE || k == 0 || k > p || FLAT_END(p, k) == FLAT_END(end, k - 1);
}

#endif
