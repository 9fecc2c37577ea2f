/* The loop of grammar.h, one step for each call. */
#include "grammar.h"
#include "ieee754.h"

void corbel_walker_init(corbel_walker *walker, corbel_bytes cbor, corbel_scratch scratch)
{
    size_t depth = scratch_depth(scratch);
    walker->at = cbor.ptr;
    walker->end = end_of(cbor);
    walker->depth = 0;
    walker->status = CORBEL_OK;
    walker->level = cursor_over(NULL, NULL, ENDLESS).open;
    walker->deep = depth > CORBEL_BUILTIN_DEPTH ? align_word(scratch.ptr) : NULL;
    walker->max_depth = walker->deep ? depth : CORBEL_BUILTIN_DEPTH;
}

/* A walk that has failed has no items left, so that one test finds it and a complete level. */
static NOINLINE bool stop_walk(corbel_walker *walker, corbel_status status)
{
    bool is_end_of_sequence = walker->depth == 0 && walker->at == walker->end;
    if (!is_end_of_sequence) {
        walker->status = status;
        walker->level.left = 0;
    }
    return false;
}

static nesting *outer_levels(corbel_walker *walker)
{
    return walker->deep ? walker->deep : walker->levels;
}

static bool ascend(corbel_walker *walker, corbel_head *head)
{
    *head = (corbel_head){walker->level.kind, walker->at, CORBEL_TYPE_END, 0};
    walker->depth--;
    copy_level(&walker->level, &outer_levels(walker)[walker->depth]);
    return true;
}

static ALWAYS_INLINE bool descend(corbel_walker *walker, const corbel_head *head)
{
    if (is_too_deep(head, walker->depth, walker->max_depth)) {
        return stop_walk(walker, CORBEL_ERR_DEPTH);
    }
    walker->level.left--;
    copy_level(&outer_levels(walker)[walker->depth], &walker->level);
    walker->depth++;
    nesting inner = level_of(head);
    copy_level(&walker->level, &inner);
    walker->at = head->content;
    return true;
}

static ALWAYS_INLINE bool walk_step(corbel_walker *walker, corbel_head *head)
{
    cursor in = {walker->at, walker->end, walker->level, CORBEL_OK};
    corbel_head next;
    step_result took = take_head(&in, &next);
    if (took == TOOK_NOTHING) {
        return stop_walk(walker, in.status);
    }
    if (took == TOOK_BREAK) {
        walker->at = in.at;
        return ascend(walker, head);
    }
    if (took == TOOK_OPENING) {
        *head = next;
        return descend(walker, &next);
    }
    if (next.info > CORBEL_WIDTH_1 && UNLIKELY(next.type == CORBEL_TYPE_SIMPLE)) {
        next.type = CORBEL_TYPE_FLOAT;
    }
    *head = next;
    walker->at = in.at;
    walker->level.left = in.open.left;
    return true;
}

/* Out of line, so that the compiler can leave breaks and chunks out of the usual step. */
static NOINLINE bool walk_step_in_indefinite(corbel_walker *walker, corbel_head *head)
{
    return walk_step(walker, head);
}

bool corbel_walk(corbel_walker *walker, corbel_head *head)
{
    if (walker->level.left == 0) {
        return walker->status == CORBEL_OK && ascend(walker, head);
    }
    if (UNLIKELY(walker->level.is_indefinite)) {
        return walk_step_in_indefinite(walker, head);
    }
    return walk_step(walker, head);
}

corbel_type corbel_walker_parent(const corbel_walker *walker)
{
    return (corbel_type)walker->level.kind;
}

bool corbel_walker_at_value(const corbel_walker *walker)
{
    return value_is_next(&walker->level);
}

uint64_t corbel_head_float_bits(const corbel_head *head)
{
    return corbel__float_widen(head->argument, head->info);
}
