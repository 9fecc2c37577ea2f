/* The smallest test of well-formedness: the loop of grammar.h, and nothing more. What has passed it
 * is read without bounds checks. */
#include "grammar.h"

/* A header parameter has four levels of its message around it. */
enum { SCAN_DEPTH = CORBEL_BUILTIN_DEPTH + 4 };

typedef struct {
    cursor in;
    nesting *outer; /* the levels around the open one; there is room for max_depth + 1 */
    size_t depth, max_depth;
} scanner;

/* Takes the items of a definite level for as long as their initial bytes tell their sizes. */
static ALWAYS_INLINE void take_sized_items(cursor *c)
{
    for (; c->open.left > 0 && c->at != c->end; c->open.left--) {
        size_t size = corbel__item_sizes[*c->at];
        if (size == 0 || size > (size_t)(c->end - c->at)) {
            return;
        }
        c->at += size;
    }
}

/* Takes one head, or leaves a level that is complete. */
static ALWAYS_INLINE void scan_step(scanner *s)
{
    const uint8_t *start = s->in.at;
    corbel_head head;
    step_result took = s->in.open.left > 0 ? take_head(&s->in, &head) : TOOK_BREAK;
    if (took == TOOK_BREAK) {
        s->depth--;
        s->in.open = s->outer[s->depth];
    } else if (took == TOOK_OPENING && is_too_deep(&head, s->depth, s->max_depth)) {
        s->in.at = start;
        s->in.status = CORBEL_ERR_DEPTH;
    } else if (took == TOOK_OPENING) {
        s->outer[s->depth] = s->in.open;
        s->depth++;
        s->in.open = level_of(&head);
    }
}

static inline bool scan_is_complete(const scanner *s)
{
    return s->in.open.left == 0 && s->depth == 0;
}

corbel_status corbel__scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch)
{
    nesting local[SCAN_DEPTH + 1];
    scanner s = {cursor_over(*at, end, 1), local, 0, SCAN_DEPTH};
    size_t lent_depth = scratch_depth(scratch_unused(scratch));
    if (lent_depth > SCAN_DEPTH) {
        s.outer = align_word(scratch->ptr + scratch->len);
        s.max_depth = lent_depth;
    }
    while (s.in.status == CORBEL_OK && !scan_is_complete(&s)) {
        scan_step(&s);
        if (FOR_SPEED && s.in.status == CORBEL_OK && !s.in.open.is_indefinite) {
            take_sized_items(&s.in);
        }
    }
    *at = s.in.at;
    return s.in.status;
}
