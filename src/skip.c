/* Passing over well-formed items.
 *
 * The loop of grammar.h needs a stack, to know that each level is whole. Once that is known, a
 * count is enough. A definite container only adds its items to those that are still to come.
 * Inside an indefinite item nothing needs counting but other indefinite items, since it ends at the
 * break that balances it.
 *
 * Invariant: `pending` is the sum of what the open levels still need. Each of those items has a
 * byte of its own in the input, so the sum cannot overflow. */
#include "inner/decode.h"

/* By additional information: 0 to 23, then 24 to 27, then the reserved ones and 31. */
#define EIGHT(size) size, size, size, size, size, size, size, size
#define EIGHT_FROM(size)                                                                           \
    (size), (size) + 1, (size) + 2, (size) + 3, (size) + 4, (size) + 5, (size) + 6, (size) + 7
#define INTEGERS EIGHT(1), EIGHT(1), EIGHT(1), 2, 3, 5, 9, 0, 0, 0, 0
#define STRINGS EIGHT_FROM(1), EIGHT_FROM(9), EIGHT_FROM(17), EIGHT(0)
#define CONTAINERS EIGHT(0), EIGHT(0), EIGHT(0), EIGHT(0)
/* A simple value of two bytes may be ill-formed, so the scan has to look at it. */
#define SIMPLE_AND_FLOATS EIGHT(1), EIGHT(1), EIGHT(1), 0, 3, 5, 9, 0, 0, 0, 0

const uint8_t corbel__item_sizes[256] = {INTEGERS,   INTEGERS,   STRINGS,    STRINGS,
                                         CONTAINERS, CONTAINERS, CONTAINERS, SIMPLE_AND_FLOATS};

typedef struct {
    const uint8_t *at;
    size_t pending;
} skipper;

/* From the content of an indefinite item to just past the break that balances its head. */
static const uint8_t *after_break(const uint8_t *at)
{
    for (size_t open = 1; open > 0;) {
        corbel_head head;
        corbel__head_decode(at, &head);
        if (head.info == CORBEL_INDEFINITE) {
            open = *at == BREAK ? open - 1 : open + 1;
        }
        at = after_head(&head);
    }
    return at;
}

static ALWAYS_INLINE void skip_step(skipper *s)
{
    size_t size = FOR_SPEED ? corbel__item_sizes[*s->at] : 0;
    if (size > 0) {
        s->at += size;
        s->pending--;
        return;
    }
    corbel_head head;
    decode_head(s->at, &head);
    s->at = after_head(&head);
    s->pending--;
    if (UNLIKELY(head.info == CORBEL_INDEFINITE)) {
        s->at = after_break(s->at);
    } else if (is_container(head.type)) {
        s->pending += items_in(&head);
    }
}

const uint8_t *corbel__skip(const uint8_t *at)
{
    skipper s = {at, 1};
    while (s.pending > 0) {
        skip_step(&s);
    }
    return s.at;
}

const uint8_t *corbel__take(corbel_head *container)
{
    const uint8_t *item = container->content;
    bool is_end = container->info == CORBEL_INDEFINITE ? *item == BREAK : container->argument == 0;
    if (is_end) {
        return NULL;
    }
    container->argument--;
    container->content = skip_item(item);
    if (container->type == CORBEL_TYPE_MAP) {
        container->content = skip_item(container->content);
    }
    return item;
}
