/* The inductive steps of lemmas.h. The induction is over the bytes that are left after p. At one p,
 * the lemma about an item comes first, and those about items and about a break may use it. So each
 * step assumes its lemmas only further on, which `later` checks. */
#include "model/lemmas.h"

static size_t p;

static bool later(size_t q)
{
    return q > p && q <= input_size;
}

static void any_offset(void)
{
    any_input();
    p = nondet_size();
}

void prove_lemma_advance(void)
{
    any_offset();
    spec_head h = unfold_item(p);
    if (later(h.content)) {
        ASSUME(lemma_items_advance(h.content, children_of(h)));
        ASSUME(lemma_break_advances(h.content, h.major, false));
    }
    PROVE(lemma_item_advances(p), "an item advances");

    size_t n = nondet_size();
    uint8_t type = nondet_byte();
    bool odd = any_bool();
    size_t next = ITEM_END(p);
    unfold_items(p, n);
    unfold_break(p, type, odd);
    if (later(next)) {
        ASSUME(lemma_items_advance(next, n - 1));
        ASSUME(lemma_break_advances(next, type, type == 5 && !odd));
    }
    PROVE(lemma_items_advance(p, n), "items advance");
    PROVE(lemma_break_advances(p, type, odd), "a break advances");
    POSSIBLE(n > 1 && ITEMS_END(p, n) != NOWHERE && BREAK_END(p, type, odd) != NOWHERE, "items");
}

void prove_lemma_count(void)
{
    any_offset();
    size_t n = nondet_size();
    size_t m = nondet_size();
    size_t next = ITEM_END(p);
    ASSUME(lemma_item_advances(p));
    unfold_items(p, n);
    unfold_items(p, n + m);
    if (later(next)) {
        ASSUME(lemma_items_fit(next, n - 1));
        ASSUME(lemma_items_add(next, n - 1, m));
    }
    PROVE(lemma_items_fit(p, n), "there are no more items than bytes");
    PROVE(lemma_items_add(p, n, m), "counts of items add up");
    POSSIBLE(n > LARGEST_OBJECT / 2 && ITEMS_END(p, n) != NOWHERE, "a count near the largest");
}

void prove_lemma_flat(void)
{
    any_offset();
    size_t k = nondet_size();
    spec_head h = unfold_item(p);
    ASSUME(lemma_item_advances(p));
    unfold_flat(p, k);
    if (later(h.content)) {
        ASSUME(lemma_flat_over_items(h.content, children_of(h), k));
        ASSUME(lemma_flat_over_break(h.content, h.major, false, k + 1));
    }
    PROVE(lemma_flat_over_item(p, k), "an item leaves the open breaks as they were");

    size_t n = nondet_size();
    uint8_t type = nondet_byte();
    bool odd = any_bool();
    size_t next = ITEM_END(p);
    unfold_items(p, n);
    unfold_break(p, type, odd);
    if (later(next)) {
        ASSUME(lemma_flat_over_items(next, n - 1, k));
        ASSUME(lemma_flat_over_break(next, type, type == 5 && !odd, k));
    }
    PROVE(lemma_flat_over_items(p, n, k), "items leave the open breaks as they were");
    PROVE(lemma_flat_over_break(p, type, odd, k), "a break closes one");
    POSSIBLE(k > 1 && k <= p && h.info == 31 && next != NOWHERE, "an indefinite item in another");
}
