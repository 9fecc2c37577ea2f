/* The reader hands out only items: from starting, from a loop over children, and from a lookup. */
#include "contracts/reader.h"

#include "../../src/grammar.h"
#include "../../src/head.c"
#include "../../src/reader.h"

/* What the loop is over. A corbel_iter does not keep that. */
static uint8_t parent;
static bool parent_is_indefinite;

#define IS_ITER(it)                                                                                \
    ((it).left == 0 ||                                                                             \
     (IN_INPUT((it).at) && OFFSET((it).at) < input_size &&                                         \
      LEVEL_IS_SANE(OFFSET((it).at), parent, parent_is_indefinite, (it).left) &&                   \
      LEVEL_END(OFFSET((it).at), parent, parent_is_indefinite, (it).left) != NOWHERE))

/* Unfolds the loop's next child, and returns where the one after it is. */
static size_t unfold_child(size_t p, size_t left)
{
    size_t next = ITEM_END(p);
    unfold_level(p, parent, parent_is_indefinite, left);
    ASSUME(lemma_item_advances(p));
    ASSUME(parent_is_indefinite ? lemma_break_advances(next, parent, parent == 5 && left % 2 == 0)
                                : lemma_items_fit(next, left - 1));
    return next;
}

/* corbel__open_sequence */
#define HINT_0 0
#define LOOP_0
/* corbel_lookup */
#define HINT_1 pin(&entries.at)
#define LOOP_1                                                                                     \
    ASSIGNS(entries.at, entries.left, found, map.reader->status, map.reader->error.offset)         \
    INVARIANT(IS_ITER(entries) && entries.left % 2 == 0 && (!found || IS_ITEM(found)))             \
    DECREASES(entries.left)
/* corbel_at */
#define HINT_2 0
#define LOOP_2

#include "model/loops.h"

#include "../../src/reader.c"

#include "model/loops_end.h"

void prove_read(void)
{
    any_input();
    corbel_buffer memory = any_buffer();
    corbel_reader reader;
    corbel_item item = corbel_read(&reader, corbel_bytes_of(input, input_size),
                                   corbel_scratch_of(memory.ptr, memory.cap));
    bool is_one_item = ITEM_END(0) == input_size;
    PROVE(reader.status == CORBEL_OK ? item.at == input && is_one_item : !item.at,
          "what is read is exactly one item");
    PROVE(IMPLIES(is_one_item, reader.status == CORBEL_OK || reader.status == CORBEL_ERR_DEPTH),
          "one item is refused only for its depth");
    POSSIBLE(reader.status == CORBEL_OK, "an item");
}

static const uint8_t *any_parent(void)
{
    const uint8_t *at = any_item();
    spec_head h = unfold_item(OFFSET(at));
    parent = h.major;
    parent_is_indefinite = h.info == CORBEL_INDEFINITE;
    ASSUME(parent_is_indefinite ? lemma_break_advances(h.content, parent, false)
                                : lemma_items_fit(h.content, children_of(h)));
    return at;
}

void prove_iterate(void)
{
    any_input();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_parent();
    unfold_items(OFFSET(at), 1);
    unfold_items(ITEM_END(OFFSET(at)), 0);
    corbel_iter it = corbel_iterate(item_at(&reader, any_bool() ? at : NULL));
    PROVE(IS_ITER(it), "a new loop is over well-formed children");
    if (it.at && !is_string((corbel_type)parent)) {
        spec_head h = head_at(OFFSET(at));
        PROVE(OFFSET(it.at) == h.content && (parent_is_indefinite || it.left == children_of(h)),
              "it is over all of them");
    }
    POSSIBLE(it.left > 1000 && *at == 0xb9, "a large map");
}

void prove_next(void)
{
    any_input();
    corbel_reader reader = any_reader();
    parent = nondet_byte();
    parent_is_indefinite = any_bool();
    corbel_iter old = {&reader, any_place(), nondet_size()};
    ASSUME(IS_ITER(old));
    size_t next = unfold_child(OFFSET(old.at), old.left);
    unfold_item(OFFSET(old.at));

    corbel_iter now = old;
    corbel_item child;
    bool has_child = corbel_next(&now, &child);
    PROVE(IS_ITER(now), "the loop stays over well-formed children");
    PROVE(has_child ? child.at == old.at && IS_ITEM(child.at) && now.left < old.left &&
                          IMPLIES(now.left > 0, OFFSET(now.at) == next)
                    : !child.at,
          "the next child is handed out");
    PROVE(has_child || reader.status != CORBEL_OK || old.left == 0 ||
              (parent_is_indefinite && *old.at == BREAK),
          "the loop does not end early");
    POSSIBLE(has_child && parent_is_indefinite && parent == CORBEL_TYPE_MAP, "a child of a map");
}

static corbel_value any_value(void)
{
    corbel_value value = {nondet_u64(), any_buffer().ptr, (corbel_type)(nondet_byte() % 12)};
    ASSUME(is_value(&value));
    return value;
}

void prove_equals(void)
{
    any_input();
    corbel_value value = any_value();
    bool is_equal = corbel__equals_at(any_item(), &value);
    POSSIBLE(is_equal && value.type == CORBEL_TYPE_TEXT, "an equal text");
}

static bool entry_requires(corbel_iter it)
{
    return parent == CORBEL_TYPE_MAP && it.left > 0 && it.left % 2 == 0 && IS_ITER(it) &&
           input[OFFSET(it.at)] != BREAK;
}

static bool entry_ensures(corbel_iter old, corbel_iter now, const uint8_t *value)
{
    return now.reader == old.reader && now.left == old.left - 2 && IS_ITER(now) &&
           IS_ITEM(old.at) && IS_ITEM(value) && OFFSET(value) == ITEM_END(OFFSET(old.at));
}

const uint8_t *contract_take_entry(corbel_iter *entries, corbel_head *key)
{
    corbel_iter old = *entries;
    PROVE(entry_requires(old), "an entry is taken from a map that has more");
    corbel_head any;
    *key = any;
    entries->at = any_place();
    entries->left -= 2;
    const uint8_t *value = any_place();
    ASSUME(entry_ensures(old, *entries, value));
    return value;
}

void prove_take_entry(void)
{
    any_input();
    parent = CORBEL_TYPE_MAP;
    parent_is_indefinite = any_bool();
    corbel_iter old = {NULL, any_place(), nondet_size()};
    ASSUME(entry_requires(old));
    unfold_item(OFFSET(old.at));
    unfold_child(unfold_child(OFFSET(old.at), old.left), old.left - 1);
    corbel_iter now = old;
    corbel_head key;
    const uint8_t *value = take_entry(&now, &key);
    PROVE(entry_ensures(old, now, value), "a key and its value are taken, and the rest remain");
    POSSIBLE(parent_is_indefinite && *old.at == 0xc2, "a bignum as a key");
}

void prove_lookup(void)
{
    any_input();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_parent();
    corbel_item found = corbel_lookup(item_at(&reader, any_bool() ? at : NULL), any_value());
    PROVE(!found.at || IS_ITEM(found.at), "what is found is an item");
    POSSIBLE(found.at && *at == 0xb9, "a value in a large map");
}
