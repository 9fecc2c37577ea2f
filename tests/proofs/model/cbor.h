/* The specification: well-formed CBOR (RFC 8949, 3 and appendix C), written apart from the library.
 *
 * It is three functions from an offset in the input to a later one, or to NOWHERE if the bytes are
 * not well-formed:
 *
 *   ITEM_END(p)             the end of the item at p
 *   ITEMS_END(p, n)         the end of n items that begin at p
 *   BREAK_END(p, type, odd) the end of the break that closes an indefinite item of that type, whose
 *                           remaining items begin at p; odd says that a map's value comes first
 *
 * They are recursive, and CBMC cannot unroll them over input of any length. So it is given them as
 * functions of which it knows nothing, and a proof calls unfold_* to learn the defining equation at
 * one place. Each equation refers only to later offsets or, from the last two, to the first at the
 * same offset. So the equations have exactly one solution, and assuming them excludes no input. */
#ifndef PROOFS_CBOR_H
#define PROOFS_CBOR_H

#include "proof.h"

#define NOWHERE SIZE_MAX

static const uint8_t *input;
static size_t input_size;

/* A proof with several inputs says how to turn to the one that a pointer is in. */
#ifdef SEVERAL_INPUTS
static void turn_to(const uint8_t *p);
#define INPUT_ID ((uint8_t)__CPROVER_POINTER_OBJECT(input))
#else
#define turn_to(p) ((void)0)
#define INPUT_ID 0
#endif

#define IN_INPUT(p) (SAME_OBJECT(p, input) && __CPROVER_POINTER_OFFSET(p) <= input_size)

/* The input is an object of its own, so CBMC reports any access before or after it. */
static inline void any_input(void)
{
    input_size = any_size_to(LARGEST_OBJECT);
    input = NEW_OBJECT(input_size);
}

static inline const uint8_t *any_place(void)
{
    return input + any_size_to(input_size);
}

/* Changes nothing, but tells CBMC which object a pointer is in, after a loop contract has made it
 * forget. */
static inline void pin(const uint8_t **p)
{
    PROVE(IN_INPUT(*p), "a pinned pointer is in the input");
    *p = input + OFFSET(*p);
}

size_t __CPROVER_uninterpreted_item_end(uint8_t id, size_t p);
size_t __CPROVER_uninterpreted_items_end(uint8_t id, size_t p, size_t n);
size_t __CPROVER_uninterpreted_break_end(uint8_t id, size_t p, uint8_t type, uint8_t odd);
uint64_t __CPROVER_uninterpreted_argument(uint8_t id, size_t p);

#define ITEM_END(p) __CPROVER_uninterpreted_item_end(INPUT_ID, p)
#define ITEMS_END(p, n) __CPROVER_uninterpreted_items_end(INPUT_ID, p, n)
#define BREAK_END(p, type, odd) __CPROVER_uninterpreted_break_end(INPUT_ID, p, type, odd)
/* The big-endian number of 2, 4 or 8 bytes in the head at p. Only heads.c unfolds it. */
#define LONG_ARGUMENT(p) __CPROVER_uninterpreted_argument(INPUT_ID, p)

#define IS_ITEM(p) (IN_INPUT(p) && ITEM_END(OFFSET(p)) != NOWHERE)

typedef struct {
    bool is_whole; /* it lies in the input, and its additional information is not reserved */
    uint8_t major, info;
    uint64_t argument;
    size_t content;
} spec_head;

static inline spec_head head_at(size_t p)
{
    uint8_t initial = p < input_size ? input[p] : 0;
    spec_head h = {.major = initial >> 5, .info = initial & 31};
    size_t size = h.info == 24 ? 2 : h.info == 25 ? 3 : h.info == 26 ? 5 : h.info == 27 ? 9 : 1;
    h.content = p + size;
    h.is_whole = p < input_size && h.content <= input_size && (h.info < 28 || h.info == 31);
    if (h.info < 24) {
        h.argument = h.info;
    } else if (h.info == 24 && h.is_whole) {
        h.argument = input[p + 1];
    } else if (h.info < 28) {
        h.argument = LONG_ARGUMENT(p);
    }
    return h;
}

static inline uint8_t major_at(size_t p)
{
    return p < input_size ? input[p] >> 5 : 0;
}

/* The items in a definite array, a definite map or a tag. */
static inline size_t children_of(spec_head h)
{
    return h.major == 6 ? 1 : h.major == 5 ? 2 * (size_t)h.argument : (size_t)h.argument;
}

static inline size_t define_item_end(spec_head h)
{
    if (!h.is_whole) {
        return NOWHERE;
    }
    if (h.info == 31) {
        return h.major >= 2 && h.major <= 5 ? BREAK_END(h.content, h.major, false) : NOWHERE;
    }
    if (h.major <= 1 || h.major == 7) {
        return h.major == 7 && h.info == 24 && h.argument < 32 ? NOWHERE : h.content;
    }
    /* Elements take a byte each at least. Saying so here lets their count be a size_t. */
    if (h.major != 6 && h.argument > input_size - h.content) {
        return NOWHERE;
    }
    return h.major <= 3 ? h.content + (size_t)h.argument : ITEMS_END(h.content, children_of(h));
}

static inline size_t define_items_end(size_t p, size_t n)
{
    if (n == 0) {
        return p <= input_size ? p : NOWHERE;
    }
    size_t next = ITEM_END(p);
    return next == NOWHERE ? NOWHERE : ITEMS_END(next, n - 1);
}

static inline size_t define_break_end(size_t p, uint8_t type, bool odd)
{
    if (p >= input_size) {
        return NOWHERE;
    }
    uint8_t initial = input[p];
    if (initial == 0xff) {
        return odd ? NOWHERE : p + 1;
    }
    if (type <= 3 && (initial >> 5 != type || (initial & 31) == 31)) {
        return NOWHERE;
    }
    size_t next = ITEM_END(p);
    return next == NOWHERE ? NOWHERE : BREAK_END(next, type, type == 5 && !odd);
}

static inline spec_head unfold_item(size_t p)
{
    spec_head h = head_at(p);
    ASSUME(ITEM_END(p) == define_item_end(h));
    return h;
}

static inline void unfold_items(size_t p, size_t n)
{
    ASSUME(ITEMS_END(p, n) == define_items_end(p, n));
}

static inline void unfold_break(size_t p, uint8_t type, bool odd)
{
    ASSUME(BREAK_END(p, type, odd) == define_break_end(p, type, odd));
}

/* An open array, map, tag or chunked string, as the library keeps one: its type, whether it is
 * indefinite, and how many items are left. An indefinite one counts down from SIZE_MAX - 1, by at
 * most one for each byte. These are macros, since a loop's invariant may call no function. */
#define LEVEL_IS_SANE(p, type, is_indefinite, left)                                                \
    (!(is_indefinite) || ((type) >= 2 && (type) <= 5 && (size_t)(SIZE_MAX - 1 - (left)) <= (p)))
#define LEVEL_END(p, type, is_indefinite, left)                                                    \
    ((is_indefinite) ? BREAK_END(p, type, (type) == 5 && (left) % 2 == 1) : ITEMS_END(p, left))

static inline void unfold_level(size_t p, uint8_t type, bool is_indefinite, size_t left)
{
    if (is_indefinite) {
        unfold_break(p, type, type == 5 && left % 2 == 1);
    } else {
        unfold_items(p, left);
    }
}

#endif
