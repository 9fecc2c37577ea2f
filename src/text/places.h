/* Places in diagnostic notation, for a caller that encodes it in parts or in two steps. */
#ifndef CORBEL_SRC_TEXT_PLACES_H
#define CORBEL_SRC_TEXT_PLACES_H

#include "corbel/base.h"

/* Sets the error's offset, line and column. */
void corbel__locate(corbel_bytes text, size_t offset, corbel_error *error);

/* How much of the start of a sequence reads the same whatever text follows: the items before the
 * last or, if there is a fault that no more text could mend, all of it. */
size_t corbel__settled_text(corbel_bytes text, corbel_scratch scratch);

/* Turns an error at a head of cbor, which text spells as written, into one at its place in text. */
void corbel__trace_to_text(corbel_bytes text, corbel_bytes cbor, corbel_scratch scratch,
                           corbel_error *error);

#endif
