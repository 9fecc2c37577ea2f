/* The scan takes exactly the specification's items, unless they nest too deep.
 *
 * Each open level has an end: where the specification says that its remaining items end. That of
 * the outermost is the goal, the end of the whole item. Going on from the end of one level with the
 * level around it leads to that one's end. No step changes any of these ends, so when no level is
 * left the scan is at the goal.
 *
 * The stack is scan_step's alone: it is empty at first, and the loop of corbel__scan is shown to
 * assign nothing in it. So only the proof of the step speaks of what is on it. */
#include "contracts/codec.h"

#include "../../src/grammar.h"
#include "../../src/head.c"
#include "../../src/skip.c"

static size_t first, limit, goal, open_end;
static corbel_buffer lent;

#define END_OF(p, level) LEVEL_END(p, (level).kind, (level).is_indefinite, (level).left)
#define IS_SANE(p, level) LEVEL_IS_SANE(p, (level).kind, (level).is_indefinite, (level).left)
#define FITS_DEPTH(level, end, depth)                                                              \
    (IMPLIES((depth) == 0, !(level).is_indefinite && (end) == goal) &&                             \
     IMPLIES((end) == NOWHERE, goal == NOWHERE))
#define IS_RUNNING(s)                                                                              \
    (IS_SANE(OFFSET((s).in.at), (s).in.open) &&                                                    \
     END_OF(OFFSET((s).in.at), (s).in.open) == open_end &&                                         \
     FITS_DEPTH((s).in.open, open_end, (s).depth) &&                                               \
     ((s).depth <= (s).max_depth ||                                                                \
      ((s).depth == (s).max_depth + 1 && (s).in.open.is_indefinite &&                              \
       (s).in.open.kind <= CORBEL_TYPE_TEXT)))
#define IS_SCANNER(s)                                                                              \
    (IN_INPUT((s).in.at) && first <= OFFSET((s).in.at) && OFFSET((s).in.at) <= limit &&            \
     ((s).in.status == CORBEL_OK                                                                   \
          ? IS_RUNNING(s)                                                                          \
          : (s).in.status == CORBEL_ERR_DEPTH || limit < input_size || goal == NOWHERE))

/* take_sized_items */
#define HINT_0 (pin(&c->at), unfold_items(OFFSET(c->at), c->open.left), unfold_item(OFFSET(c->at)))
#define LOOP_0                                                                                     \
    ASSIGNS(c->at, c->open.left)                                                                   \
    INVARIANT(IN_INPUT(c->at) && first <= OFFSET(c->at) && OFFSET(c->at) <= limit)                 \
    INVARIANT(ITEMS_END(OFFSET(c->at), c->open.left) == goal)                                      \
    DECREASES(c->open.left)
/* corbel__scan */
#define HINT_1 (pin(&s.in.at), unfold_items(OFFSET(s.in.at), 0))
#define LOOP_1                                                                                     \
    ASSIGNS(s.in.at, s.in.open, s.in.status, s.depth, open_end)                                    \
    INVARIANT(IS_SCANNER(s))                                                                       \
    DECREASES(s.in.status == CORBEL_OK ? 1 : 0, limit - OFFSET(s.in.at), s.depth)

#include "model/loops.h"

#include "../../src/scan.c"

#include "model/loops_end.h"

static nesting any_level(void)
{
    return (nesting){nondet_size(), nondet_byte(), any_bool()};
}

static void any_range(void)
{
    any_input();
    limit = any_size_to(input_size);
    first = any_size_to(limit);
}

/* The shortcut for small items. */

static bool sized_ensures(cursor old, cursor now)
{
    return IN_INPUT(now.at) && OFFSET(old.at) <= OFFSET(now.at) && OFFSET(now.at) <= limit &&
           ITEMS_END(OFFSET(now.at), now.open.left) == ITEMS_END(OFFSET(old.at), old.open.left);
}

void contract_take_sized_items(cursor *c)
{
    cursor old = *c;
    PROVE(IN_INPUT(c->at) && OFFSET(c->at) <= limit && c->end == input + limit,
          "the cursor is in the input");
    c->at = any_place();
    c->open.left = nondet_size();
    ASSUME(sized_ensures(old, *c));
}

void prove_scan_sized(void)
{
    any_range();
    cursor old = {input + first, input + limit, any_level(), CORBEL_OK};
    goal = ITEMS_END(first, old.open.left);
    cursor now = old;
    take_sized_items(&now);
    PROVE(sized_ensures(old, now), "small items are taken as the specification has them");
    POSSIBLE(old.open.left > 1000 && now.open.left == 0, "many small items");
}

/* One step. */

static bool step_requires(const scanner *s)
{
    return s->in.status == CORBEL_OK && IS_SCANNER(*s) && (s->in.open.left > 0 || s->depth > 0) &&
           s->in.end == input + limit && s->max_depth <= CORBEL_MAX_DEPTH &&
           __CPROVER_w_ok(s->outer, (s->max_depth + 1) * sizeof(nesting));
}

static bool step_ensures(scanner old, scanner now)
{
    return IS_SCANNER(now) && now.in.end == old.in.end && now.outer == old.outer &&
           now.max_depth == old.max_depth &&
           (now.in.status != CORBEL_OK || OFFSET(now.in.at) > OFFSET(old.in.at) ||
            (now.in.at == old.in.at && now.depth < old.depth));
}

void contract_scan_step(scanner *s)
{
    scanner old = *s;
    PROVE(step_requires(s), "the step has a sound scanner, and room for its stack");
    PROVE(OFFSET(s->outer) % sizeof(size_t) == 0, "the stack is aligned");
    PROVE(!SAME_OBJECT(s->outer, input) &&
              IMPLIES(SAME_OBJECT(s->outer, lent.ptr), OFFSET(s->outer) >= lent.len),
          "the stack is in no memory that is in use");
    s->in.at = any_place();
    s->in.open = any_level();
    s->in.status = (corbel_status)nondet_int();
    s->depth = nondet_size();
    open_end = nondet_size();
    ASSUME(step_ensures(old, *s));
}

/* What holds for each level i on the stack. ends[i] is its end, and ends[depth] is open_end. */
static bool is_stacked(const scanner *s, const size_t *ends, size_t i)
{
    if (i >= s->depth) {
        return true;
    }
    nesting level = s->outer[i];
    size_t from = ends[i + 1];
    size_t end = ends[i];
    return IS_SANE(OFFSET(s->in.at), level) && FITS_DEPTH(level, end, i) &&
           end == (from == NOWHERE ? NOWHERE : END_OF(from, level));
}

void prove_scan_step(void)
{
    any_range();
    goal = nondet_size();
    open_end = nondet_size();
    size_t max_depth = any_size_to(CORBEL_MAX_DEPTH);
    nesting *stack = NEW_OBJECT(sizeof(nesting) * (max_depth + 1));
    size_t *ends = NEW_OBJECT(sizeof(size_t) * (max_depth + 3));
    scanner old = {
        {any_place(), input + limit, any_level(), CORBEL_OK}, stack, nondet_size(), max_depth};
    ASSUME(step_requires(&old));
    /* What holds for every level is assumed of the top one, and assumed and proved of any one. */
    size_t any = nondet_size();
    ends[old.depth] = open_end;
    ASSUME(is_stacked(&old, ends, old.depth - 1) && is_stacked(&old, ends, any));
    size_t p = OFFSET(old.in.at);
    unfold_level(p, old.in.open.kind, old.in.open.is_indefinite, old.in.open.left);
    unfold_item(p);
    ends[old.depth + 1] = ITEM_END(p);

    scanner now = old;
    scan_step(&now);
    open_end = ends[now.depth];
    PROVE(step_ensures(old, now), "the step keeps the scan on its way to the item's end");
    PROVE(now.in.status != CORBEL_OK || is_stacked(&now, ends, any), "the stack stays sound");
    POSSIBLE(now.depth == CORBEL_MAX_DEPTH + 1 && old.depth < now.depth, "a string at the limit");
    POSSIBLE(now.depth < old.depth && old.in.open.is_indefinite, "a break");
}

/* The whole. */

void prove_scan(void)
{
    any_range();
    lent = any_buffer();
    const uint8_t *at = input + first;
    ASSUME(scan_requires(at, input + limit, &lent));
    goal = ITEM_END(first);
    open_end = goal;
    unfold_items(first, 1);
    unfold_items(goal, 0);
    ASSUME(lemma_item_advances(first));
    corbel_status status = corbel__scan(&at, input + limit, &lent);
    PROVE(scan_ensures(input + first, input + limit, at, status),
          "the scan takes the specification's item, and refuses what is none");
    POSSIBLE(status == CORBEL_OK && lent.cap > 100000 && lent.len == 1, "an item, with scratch");
}
