/* A form of items in which equal values are equal bytes, for comparing them. */
#ifndef CORBEL_SRC_CANONICAL_H
#define CORBEL_SRC_CANONICAL_H

#include "inner/decode.h"

/* Which values are equal: as map keys, 0.0 and -0.0 are too. */
typedef enum { AS_VALUES, AS_KEYS } equality;

/* The size of a well-formed item's canonical form. */
size_t corbel__canonical_size(corbel_bytes item, equality kind);

/* The memory that it takes to follow nesting of that depth; none within the built-in depth. */
size_t corbel__canonical_stack_size(size_t depth);

/* Appends the canonical form, for which `out` has room. It fails with CORBEL_ERR_DEPTH if the
 * stack, which is aligned, is too small, and with CORBEL_ERR_DUPLICATE_KEY for a map that has one.
 */
corbel_status corbel__append_canonical(corbel_buffer *out, corbel_bytes item, equality kind,
                                       corbel_scratch stack);

#endif
