/* The checks of header buckets and of crit read only the items of a well-formed map, and end. */
#include "contracts/cose.h"

#include "../../src/head.c"

static header_layer before;

/* The proof of a bucket would be slow if its invariants said of so many pointers that they are
 * items. So it picks any one place where no item is, and says that they are not there. That comes
 * to the same, since the place is any. */
static size_t no_item;
#define AVOIDS(p)                                                                                  \
    (SAME_OBJECT(p, input) && __CPROVER_POINTER_OFFSET(p) < input_size && OFFSET(p) != no_item)
#define KEPT(i) (kept <= (i) || AVOIDS(batch[i]))
#define FOUR_KEPT(i) (KEPT(i) && KEPT((i) + 1) && KEPT((i) + 2) && KEPT((i) + 3))

#define LAYER_FIELDS layer->alg, layer->crit, layer->kid, layer->has_claims
#define TAKES(c) (c).content, (c).argument

/* corbel__read_bucket */
#define HINT_0 0
#define LOOP_0                                                                                     \
    ASSIGNS(count, batch_start, __CPROVER_object_whole(batch), *fault, LAYER_FIELDS)               \
    INVARIANT(batch_start <= CORBEL_MAX_PARAMS && LAYER_FOLLOWS(before, *layer, AVOIDS))           \
    DECREASES(CORBEL_MAX_PARAMS - batch_start)
#define HINT_1 pin(&label)
#define LOOP_1                                                                                     \
    ASSIGNS(count, kept, label, TAKES(entries), __CPROVER_object_whole(batch), *fault,             \
            LAYER_FIELDS)                                                                          \
    INVARIANT(count <= CORBEL_MAX_PARAMS && kept <= BATCH_SIZE && HAS_CHILDREN(entries))           \
    INVARIANT(LAYER_FOLLOWS(before, *layer, AVOIDS))                                               \
    INVARIANT(FOUR_KEPT(0) && FOUR_KEPT(4) && FOUR_KEPT(8) && FOUR_KEPT(12))                       \
    DECREASES(CORBEL_MAX_PARAMS - count)
#define HINT_2 0
#define LOOP_2 ASSIGNS(i) INVARIANT(i <= kept) DECREASES(kept - i)
#define ENDS_DO_3 YES
/* has_label */
#define HINT_4 0
#define LOOP_4                                                                                     \
    ASSIGNS(label, TAKES(entries))                                                                 \
    INVARIANT(HAS_CHILDREN(entries))                                                               \
    DECREASES(input_size - OFFSET(entries.content))
/* corbel__check_crit */
#define HINT_5 pin(&label)
#define LOOP_5                                                                                     \
    ASSIGNS(label, count, TAKES(list), *fault)                                                     \
    INVARIANT(count <= CORBEL_MAX_PARAMS && HAS_CHILDREN(list))                                    \
    DECREASES(CORBEL_MAX_PARAMS - count)

#include "model/loops.h"

#include "../../cose/header_check.c"

#include "model/loops_end.h"

bool contract_same_label(const uint8_t *a, const uint8_t *b)
{
    PROVE(is_item(a) && is_item(b), "only items are compared as labels");
    return any_bool();
}

bool same_label_avoiding(const uint8_t *a, const uint8_t *b)
{
    PROVE(AVOIDS(a) && AVOIDS(b), "only items are compared as labels");
    return any_bool();
}

void prove_same_label(void)
{
    any_input();
    const uint8_t *a = any_item();
    bool is_same = same_label(a, any_item());
    POSSIBLE(is_same && *a == 0x7f, "a chunked label");
}

void prove_small_argument(void)
{
    any_input();
    unsigned argument = corbel__small_argument(any_item(), (corbel_type)nondet_byte());
    PROVE(argument <= UINT16_MAX, "the argument is small");
    POSSIBLE(argument == UINT16_MAX, "the largest");
}

static const uint8_t *any_map(void)
{
    const uint8_t *map = any_item();
    ASSUME(is_item_of(map, CORBEL_TYPE_MAP));
    unfold_item(OFFSET(map));
    return map;
}

void prove_bucket(void)
{
    any_input();
    no_item = nondet_size();
    ASSUME(ITEM_END(no_item) == NOWHERE);
    header_layer layer;
    layer.alg = any_pointer();
    layer.crit = any_pointer();
    before = layer;
    const uint8_t *fault = NULL;
    corbel_status status = corbel__read_bucket(any_map(), &layer, &fault);
    PROVE(LAYER_FOLLOWS(before, layer, AVOIDS), "alg and crit are items");
    PROVE(same_bytes(before.encoded, layer.encoded), "the layer changes only as it may");
    POSSIBLE(status == CORBEL_ERR_DUPLICATE_LABEL, "a duplicate");
    POSSIBLE(status == CORBEL_OK && layer.alg != before.alg, "an alg");
}

bool contract_has_label(const uint8_t *map, const uint8_t *wanted)
{
    PROVE(is_item_of(map, CORBEL_TYPE_MAP) && is_item(wanted), "a label is sought in a map");
    return any_bool();
}

void prove_has_label(void)
{
    any_input();
    const uint8_t *map = any_map();
    bool has = has_label(map, any_item());
    POSSIBLE(!has && *map == 0xb7, "a label that a map lacks");
}

static bool any_understanding(const corbel_labels *labels, const uint8_t *label)
{
    PROVE(is_item(label), "the caller's list is asked about an item");
    return any_bool();
}

void prove_crit(void)
{
    any_input();
    header_layer layer;
    layer.crit = any_pointer();
    const uint8_t *protected_map = any_pointer();
    ASSUME(crit_requires(&layer, protected_map));
    corbel_labels understood;
    understood.has = any_bool() ? any_understanding : NULL;
    const uint8_t *fault = NULL;
    corbel_status status = corbel__check_crit(&layer, protected_map, &understood, &fault);
    POSSIBLE(status == CORBEL_OK && layer.crit && *layer.crit == 0x97, "a long crit");
}
