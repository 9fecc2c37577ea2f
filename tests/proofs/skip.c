/* The skip ends where the specification's item does, which is where the scan ended. Taking a child
 * is built on it. */
#include "contracts/codec.h"

#include "../../src/head.c"

static size_t goal;

static void unfold_pending(size_t p, size_t pending)
{
    unfold_items(p, pending);
    if (pending == 0) {
        return;
    }
    spec_head h = unfold_item(p);
    ASSUME(lemma_item_advances(p) && lemma_items_fit(p, pending));
    if (h.info == CORBEL_INDEFINITE) {
        ASSUME(lemma_flat_over_break(h.content, h.major, false, 1));
        unfold_flat(ITEM_END(p), 0);
    } else {
        ASSUME(lemma_items_add(h.content, children_of(h), pending - 1));
    }
}

/* after_break */
#define HINT_0 (pin(&at), unfold_flat(OFFSET(at), open))
#define LOOP_0                                                                                     \
    ASSIGNS(at, open)                                                                              \
    INVARIANT(IN_INPUT(at) && open <= OFFSET(at) && FLAT_END(OFFSET(at), open) == goal)            \
    DECREASES(input_size - OFFSET(at))
/* corbel__skip. That `pending` is the true number of items to come rules out an overflow. */
#define HINT_1 (pin(&s.at), unfold_pending(OFFSET(s.at), s.pending))
#define LOOP_1                                                                                     \
    ASSIGNS(s)                                                                                     \
    INVARIANT(IN_INPUT(s.at) && ITEMS_END(OFFSET(s.at), s.pending) == goal)                        \
    DECREASES(input_size - OFFSET(s.at))

#include "model/loops.h"

#include "../../src/skip.c"

#include "model/loops_end.h"

static bool after_break_requires(const uint8_t *at)
{
    return IN_INPUT(at) && OFFSET(at) > 0 && FLAT_END(OFFSET(at), 1) != NOWHERE;
}

const uint8_t *contract_after_break(const uint8_t *at)
{
    PROVE(after_break_requires(at), "there is a break to find");
    return input + FLAT_END(OFFSET(at), 1);
}

void prove_after_break(void)
{
    any_input();
    const uint8_t *at = any_place();
    ASSUME(after_break_requires(at));
    goal = FLAT_END(OFFSET(at), 1);
    const uint8_t *end = after_break(at);
    unfold_flat(OFFSET(end), 0);
    PROVE(end == input + goal, "it ends after the break that balances");
    POSSIBLE(goal > 1000 && OFFSET(at) == 1 && *at == 0x9f, "a long nested item");
}

void prove_skip(void)
{
    any_input();
    const uint8_t *at = any_item();
    goal = ITEM_END(OFFSET(at));
    unfold_items(OFFSET(at), 1);
    unfold_items(goal, 0);
    PROVE(corbel__skip(at) == input + goal, "the skip ends where the item does");
    POSSIBLE(*at == 0xba && head_at(OFFSET(at)).argument > 1000000000, "two billion items");
}

void prove_skip_item(void)
{
    any_input();
    const uint8_t *at = any_item();
    unfold_item(OFFSET(at));
    PROVE(skip_item(at) == input + ITEM_END(OFFSET(at)), "the skip ends where the item does");
    POSSIBLE(*at == 0x77, "a short text");
}

void prove_take(void)
{
    any_input();
    corbel_head old = {nondet_u64(), any_place(), (corbel_type)nondet_byte(), nondet_byte()};
    ASSUME(HAS_CHILDREN(old));
    size_t p = OFFSET(old.content);
    bool is_map = old.type == CORBEL_TYPE_MAP;
    size_t left = (size_t)(is_map ? 2 * old.argument : old.argument);
    unfold_level(p, (uint8_t)old.type, old.info == CORBEL_INDEFINITE, left);
    unfold_level(ITEM_END(p), (uint8_t)old.type, old.info == CORBEL_INDEFINITE, left - 1);
    ASSUME(lemma_item_advances(p));

    corbel_head now = old;
    const uint8_t *child = corbel__take(&now);
    PROVE(take_ensures(old, now, child), "the next child is taken, and the rest remain");
    POSSIBLE(child && is_map && old.info == CORBEL_INDEFINITE, "a key of an indefinite map");
}
