/* Visiting every head of an input in order, in one pass: for converters and printers, which
 * want all of a document and its serialization. To pick values out of one, use reader.h. */
#ifndef CORBEL_WALK_H
#define CORBEL_WALK_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The start of one item. An array, a map, a tag or an indefinite string is followed by its items,
 * and then by a head of CORBEL_TYPE_END whose argument is the type that ends. */
typedef struct {
    uint64_t argument;      /* the value or length; 0 if indefinite; a float's own bits */
    const uint8_t *content; /* just past the head, where a definite string's bytes are */
    corbel_type type;       /* the item's type */
    uint8_t info;           /* the low five bits of the first byte: under 24, or a corbel_form */
} corbel_head;

/* Private: one level of a walker's nesting. */
typedef struct {
    size_t left;
    uint8_t kind;
    bool is_indefinite;
} corbel_walk_level;

/* The state of a walk. It needs no cleanup. */
typedef struct {
    const uint8_t *at;    /* the next head, or the faulty one */
    size_t depth;         /* how many items are open */
    corbel_status status; /* why the walk ended */
    /* private */
    const uint8_t *end;
    corbel_walk_level level, *deep;
    size_t max_depth;
    corbel_walk_level levels[CORBEL_BUILTIN_DEPTH + 1];
} corbel_walker;

/* Starts a walk over any number of items; one ends each time depth returns to 0. The walker borrows
 * cbor and the scratch, which is for deep nesting. */
void corbel_walker_init(corbel_walker *walker, corbel_bytes cbor, corbel_scratch scratch);

/* Reads the next head. Returns false at the end of the input, or where it is malformed; the
 * walker's status tells which. It does not check validity, such as UTF-8; corbel_check does. */
bool corbel_walk(corbel_walker *walker, corbel_head *head);

/* The type of the innermost open item, or CORBEL_TYPE_NONE. */
corbel_type corbel_walker_parent(const corbel_walker *walker);
/* Whether the innermost open item is a map, and the next head is a value in it. */
bool corbel_walker_at_value(const corbel_walker *walker);

/* The bits of the double that equals a head of CORBEL_TYPE_FLOAT. */
uint64_t corbel_head_float_bits(const corbel_head *head);

#ifdef __cplusplus
}
#endif
#endif
