#include "corbel/walk.h"

#include "compiler.h"
#include "head.h"
#include "ieee754.h"
#include "scratch.h"

/* A level's kind is its type, and this bit if it ends at a break. Such an array or map counts
 * down from a number too large to reach. A chunked string, like a level that is complete and a
 * walk that has failed, has nothing left, so that one test finds every unusual case. */
enum { UNTIL_BREAK = 0x80 };
#define ENDLESS (SIZE_MAX - 1)

void corbel_walker_init(corbel_walker *walker, corbel_bytes cbor, corbel_scratch scratch)
{
    size_t depth = scratch_depth(scratch);
    walker->at = cbor.ptr;
    walker->end = cbor.len ? cbor.ptr + cbor.len : cbor.ptr;
    walker->depth = 0;
    walker->status = CORBEL_OK;
    walker->level = (corbel_walk_level){ENDLESS, CORBEL_TYPE_NONE};
    walker->deep = depth > CORBEL_BUILTIN_DEPTH ? align_word(scratch.ptr) : NULL;
    walker->max_depth = walker->deep ? depth : CORBEL_BUILTIN_DEPTH;
}

static bool stop(corbel_walker *walker, corbel_status status)
{
    walker->status = status;
    walker->level.left = 0;
    return false;
}

static corbel_walk_level *outer_levels(corbel_walker *walker)
{
    return walker->deep ? walker->deep : walker->levels;
}

static bool descend(corbel_walker *walker, const uint8_t *content, unsigned kind, size_t count)
{
    if (walker->depth == walker->max_depth && !is_string((corbel_type)(kind % UNTIL_BREAK))) {
        return stop(walker, CORBEL_ERR_DEPTH);
    }
    corbel_walk_level *outer = &outer_levels(walker)[walker->depth++];
    outer->left = walker->level.left - 1;
    outer->kind = walker->level.kind;
    walker->level.left = count;
    walker->level.kind = (uint8_t)kind;
    walker->at = content;
    return true;
}

static bool ascend(corbel_walker *walker, corbel_head *head)
{
    head->argument = walker->level.kind % UNTIL_BREAK;
    head->content = walker->at;
    head->type = CORBEL_TYPE_END;
    head->info = 0;
    const corbel_walk_level *outer = &outer_levels(walker)[--walker->depth];
    walker->level.left = outer->left;
    walker->level.kind = outer->kind;
    return true;
}

/* A head with additional information of 28 to 31. */
static NOINLINE bool read_indefinite(corbel_walker *walker, corbel_head *head)
{
    const uint8_t *at = walker->at;
    if (*at == BREAK) {
        if (walker->level.kind < UNTIL_BREAK || corbel_walker_at_value(walker)) {
            return stop(walker, CORBEL_ERR_BREAK);
        }
        walker->at++;
        return ascend(walker, head);
    }
    corbel_type type = (corbel_type)(*at >> 5);
    if ((*at & INFO_MASK) != CORBEL_INDEFINITE || type < CORBEL_TYPE_BYTES ||
        type > CORBEL_TYPE_MAP) {
        return stop(walker, CORBEL_ERR_RESERVED);
    }
    *head = (corbel_head){.content = at + 1, .type = type, .info = CORBEL_INDEFINITE};
    return descend(walker, at + 1, type | UNTIL_BREAK, is_string(type) ? 0 : ENDLESS);
}

static bool read_head(corbel_walker *walker, corbel_head *head)
{
    const uint8_t *p = walker->at;
    const uint8_t *end = walker->end;
    if (UNLIKELY(p == end)) {
        return walker->depth > 0 && stop(walker, CORBEL_ERR_TRUNCATED);
    }
    unsigned major = *p >> 5;
    unsigned info = *p++ & INFO_MASK;
    uint64_t argument = info;
    if (info >= CORBEL_WIDTH_1) {
        if (UNLIKELY(info > CORBEL_WIDTH_8)) {
            return read_indefinite(walker, head);
        }
        if (UNLIKELY(argument_size(info) > (size_t)(end - p))) {
            return stop(walker, CORBEL_ERR_TRUNCATED);
        }
        argument = load_argument(p, info);
        p += argument_size(info);
        if (major == CORBEL_TYPE_SIMPLE) {
            if (info > CORBEL_WIDTH_1) {
                major = CORBEL_TYPE_FLOAT;
            } else if (argument < FIRST_LONG_SIMPLE) {
                return stop(walker, CORBEL_ERR_SIMPLE);
            }
        }
    }
    head->argument = argument;
    head->content = p;
    head->type = (corbel_type)major;
    head->info = (uint8_t)info;

    if (major >= CORBEL_TYPE_BYTES && major <= CORBEL_TYPE_TAG) {
        if (major == CORBEL_TYPE_TAG) {
            return descend(walker, p, major, 1);
        }
        if (UNLIKELY(argument > (size_t)(end - p))) {
            return stop(walker, CORBEL_ERR_TRUNCATED);
        }
        if (major >= CORBEL_TYPE_ARRAY) {
            return descend(walker, p, major, (size_t)argument << (major - CORBEL_TYPE_ARRAY));
        }
        p += argument;
    }
    walker->at = p;
    walker->level.left--;
    return true;
}

/* Whether what comes next may be in the open chunked string; if so, makes room for it. */
static bool admit_chunk(corbel_walker *walker)
{
    const uint8_t *at = walker->at;
    if (at != walker->end && *at != BREAK &&
        (*at >> 5 != corbel_walker_parent(walker) || (*at & INFO_MASK) == CORBEL_INDEFINITE)) {
        return stop(walker, CORBEL_ERR_CHUNK);
    }
    walker->level.left = 1;
    return true;
}

bool corbel_walk(corbel_walker *walker, corbel_head *head)
{
    if (walker->level.left == 0) {
        if (UNLIKELY(walker->status != CORBEL_OK)) {
            return false;
        }
        if (walker->level.kind < UNTIL_BREAK) {
            return ascend(walker, head);
        }
        if (!admit_chunk(walker)) {
            return false;
        }
    }
    return read_head(walker, head);
}

corbel_type corbel_walker_parent(const corbel_walker *walker)
{
    return (corbel_type)(walker->level.kind % UNTIL_BREAK);
}

bool corbel_walker_at_value(const corbel_walker *walker)
{
    return corbel_walker_parent(walker) == CORBEL_TYPE_MAP && walker->level.left % 2 == 1;
}

uint64_t corbel_head_float_bits(const corbel_head *head)
{
    return corbel__float_widen(head->argument, head->info);
}
