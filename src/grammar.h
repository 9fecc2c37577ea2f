/* The grammar of CBOR (RFC 8949, 3 and appendix C), as one step that takes one head.
 *
 * Three loops are built on that step: the scan, the walk and the check. Each keeps a cursor, and a
 * stack of the levels around the cursor's own:
 *
 *     while the open level has items left:  take a head
 *         if the head opens a level:        push the open level, and open level_of(head)
 *         if it is a break:                 pop a level
 *     when it has none left:                pop a level
 *
 * Invariant: at <= end, and all before `at` is the start of a well-formed item. No step reads at or
 * after `end`. Input is at most SIZE_MAX / 2 bytes long, as every object in C is. */
#ifndef CORBEL_SRC_GRAMMAR_H
#define CORBEL_SRC_GRAMMAR_H

#include "inner/decode.h"

/* An array, map, tag or chunked string that is open: its type, and how many items it still needs. A
 * map's keys and values each count, so a value comes next whenever that number is odd. */
typedef corbel_walk_level nesting;

/* What an indefinite level needs at first: an even number that no input can count down to zero. */
#define ENDLESS (SIZE_MAX - 1)

typedef struct {
    const uint8_t *at, *end;
    nesting open;
    corbel_status status;
} cursor;

/* A cursor at the outermost level, which is to have that many items. */
static inline cursor cursor_over(const uint8_t *at, const uint8_t *end, size_t items)
{
    return (cursor){at, end, {items, CORBEL_TYPE_NONE, false}, CORBEL_OK};
}

/* Member by member: a processor stalls on one wide load of what was just stored in parts. */
static inline void copy_level(nesting *to, const nesting *from)
{
    to->left = from->left;
    to->kind = from->kind;
    to->is_indefinite = from->is_indefinite;
}

static inline bool value_is_next(const nesting *open)
{
    return open->kind == CORBEL_TYPE_MAP && open->left % 2 == 1;
}

/* Strings, arrays and maps: the types whose argument is a length, which may be indefinite. */
static inline bool has_length(corbel_type type)
{
    return type >= CORBEL_TYPE_BYTES && type <= CORBEL_TYPE_MAP;
}

/* Whether a head of more than one byte, or with additional information above 27, is whole and
 * allowed. Its initial byte is before the end. */
static ALWAYS_INLINE corbel_status check_long_head(const uint8_t *at, const uint8_t *end)
{
    unsigned info = info_of(at);
    if (UNLIKELY(info > CORBEL_WIDTH_8)) {
        if (*at == BREAK) {
            return CORBEL_ERR_BREAK;
        }
        return info == CORBEL_INDEFINITE && has_length(major_of(at)) ? CORBEL_OK
                                                                     : CORBEL_ERR_RESERVED;
    }
    if (UNLIKELY(argument_size(info) >= (size_t)(end - at))) {
        return CORBEL_ERR_TRUNCATED;
    }
    if (UNLIKELY(*at == initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_WIDTH_1)) &&
        at[1] < FIRST_LONG_SIMPLE) {
        return CORBEL_ERR_SIMPLE;
    }
    return CORBEL_OK;
}

/* Decodes a head other than a break, if one is there whole. Its initial byte is before the end. */
static ALWAYS_INLINE corbel_status read_head(const uint8_t *at, const uint8_t *end,
                                             corbel_head *head)
{
    if (FOR_SPEED && !UNLIKELY(info_of(at) >= CORBEL_WIDTH_1)) {
        decode_head(at, head);
        return CORBEL_OK;
    }
    corbel_status status = check_long_head(at, end);
    if (status == CORBEL_OK) {
        decode_head(at, head);
    }
    return status;
}

/* What a step has taken. */
typedef enum {
    TOOK_ITEM,    /* a whole item, or a chunk */
    TOOK_OPENING, /* the head of something that opens a level */
    TOOK_BREAK,   /* the end of the open level */
    TOOK_NOTHING  /* the cursor has not moved, and its status says why */
} step_result;

static inline step_result refuse_head(cursor *c, corbel_status status)
{
    c->status = status;
    return TOOK_NOTHING;
}

static inline step_result advance_to(cursor *c, const uint8_t *next, step_result result)
{
    c->at = next;
    c->open.left--;
    return result;
}

/* A chunk is a definite string of the type that it is in. */
static inline bool may_come_next(const cursor *c)
{
    corbel_type open = (corbel_type)c->open.kind;
    return !is_string(open) || (major_of(c->at) == open && info_of(c->at) != CORBEL_INDEFINITE);
}

/* Takes the next head of the open level, with a definite string's content, and counts it as one of
 * that level's items. */
static ALWAYS_INLINE step_result take_head(cursor *c, corbel_head *head)
{
    if (UNLIKELY(c->at == c->end)) {
        return refuse_head(c, CORBEL_ERR_TRUNCATED);
    }
    if (UNLIKELY(c->open.is_indefinite)) {
        /* A break may not part a key from its value. */
        if (*c->at == BREAK && !value_is_next(&c->open)) {
            c->at++;
            return TOOK_BREAK;
        }
        if (!may_come_next(c)) {
            return refuse_head(c, CORBEL_ERR_CHUNK);
        }
    }
    corbel_status status = read_head(c->at, c->end, head);
    if (UNLIKELY(status != CORBEL_OK)) {
        return refuse_head(c, status);
    }
    const uint8_t *next = head->content;
    if (head->type >= CORBEL_TYPE_BYTES && head->type <= CORBEL_TYPE_TAG) {
        if (UNLIKELY(head->type == CORBEL_TYPE_TAG)) {
            return advance_to(c, next, TOOK_OPENING);
        }
        /* Every element takes a byte or more, so this bounds counts too: they fit a size_t,
         * doubled. An indefinite head's argument is 0. */
        if (UNLIKELY(head->argument > (size_t)(c->end - next))) {
            return refuse_head(c, CORBEL_ERR_TRUNCATED);
        }
        if (UNLIKELY(!is_string(head->type) || head->info == CORBEL_INDEFINITE)) {
            return advance_to(c, next, TOOK_OPENING);
        }
        next += (size_t)head->argument;
    }
    return advance_to(c, next, TOOK_ITEM);
}

static inline nesting level_of(const corbel_head *head)
{
    bool is_indefinite = head->info == CORBEL_INDEFINITE;
    return (nesting){is_indefinite ? ENDLESS : items_in(head), (uint8_t)head->type, is_indefinite};
}

/* A chunked string holds no nesting, so it may open even at the limit, and every stack has room for
 * one level more than that. */
static inline bool is_too_deep(const corbel_head *head, size_t depth, size_t max_depth)
{
    return depth == max_depth && !is_string(head->type);
}

#endif
