/* The walk stays inside its input and its stack: starting gives a sound walker, and a step keeps a
 * walker sound. The stack is the walker's own, or one of any depth in scratch. */
#include "contracts/codec.h"

#include "../../src/head.c"
#include "../../src/walk.c"

/* The outermost level never runs out of items, and takes no break. */
static bool is_outermost(nesting level, const uint8_t *at)
{
    return !level.is_indefinite && (size_t)(ENDLESS - level.left) <= OFFSET(at);
}

static bool is_walker(const corbel_walker *w)
{
    bool has_room = w->deep ? w->max_depth <= CORBEL_MAX_DEPTH &&
                                  __CPROVER_w_ok(w->deep, (w->max_depth + 1) * sizeof(nesting))
                            : w->max_depth == CORBEL_BUILTIN_DEPTH;
    if (!has_room || !IN_INPUT(w->at) || w->end != input + input_size) {
        return false;
    }
    if (w->status != CORBEL_OK) {
        return w->level.left == 0;
    }
    if (w->depth == 0) {
        return is_outermost(w->level, w->at);
    }
    bool is_in_chunks = w->level.is_indefinite && is_string((corbel_type)w->level.kind);
    return (w->depth <= w->max_depth || (w->depth == w->max_depth + 1 && is_in_chunks)) &&
           is_outermost(w->deep ? w->deep[0] : w->levels[0], w->at);
}

void prove_walk_start(void)
{
    any_input();
    corbel_buffer memory = any_buffer();
    size_t skew = any_size_to(memory.cap);
    corbel_scratch scratch = {skew ? memory.ptr + skew : memory.ptr, memory.cap - skew};
    corbel_walker walker;
    corbel_walker_init(&walker, corbel_bytes_of(input, input_size), scratch);
    PROVE(is_walker(&walker), "a new walker is sound");
    PROVE(IMPLIES(walker.deep,
                  OFFSET(walker.deep) >= skew && OFFSET(walker.deep) % sizeof(size_t) == 0),
          "a lent stack is in the scratch, and aligned");
    POSSIBLE(walker.max_depth == CORBEL_MAX_DEPTH && skew == 1, "the greatest depth");
}

static void check_step(corbel_walker *walker)
{
    any_input();
    walker->at = any_place();
    walker->end = input + input_size;
    ASSUME(is_walker(walker));
    size_t p = OFFSET(walker->at);
    size_t depth = walker->depth;

    corbel_head head;
    bool has_head = corbel_walk(walker, &head);
    PROVE(is_walker(walker), "the walker stays sound");
    if (has_head) {
        PROVE(OFFSET(walker->at) > p || (OFFSET(walker->at) == p && walker->depth < depth),
              "the walk advances");
        PROVE(IN_INPUT(head.content) &&
                  IMPLIES(is_string(head.type), head.argument <= input_size - OFFSET(head.content)),
              "a string's content is in the input");
    }
    POSSIBLE(has_head && walker->depth > walker->max_depth && walker->depth > depth,
             "a string at the limit");
}

void prove_walk_step(void)
{
    corbel_walker walker;
    walker.deep = NULL;
    check_step(&walker);
}

void prove_walk_deep_step(void)
{
    corbel_walker walker;
    size_t size = any_size_to(LARGEST_OBJECT);
    walker.deep = NEW_OBJECT(size);
    check_step(&walker);
}
