/* Finding JSON or diagnostic notation, such as a key's, among other text. */
#ifndef CORBEL_COSE_KEY_NOTATION_H
#define CORBEL_COSE_KEY_NOTATION_H

#include "corbel/base.h"

/* The text from the first line that opens a map, an array or tag 55799, up to any Markdown fence.
 * Comments before it are passed over. Empty if there is no such line. */
corbel_bytes corbel__find_notation(corbel_bytes text);
/* Whether a text starts with a Markdown fence. */
bool corbel__is_fenced(corbel_bytes text);

#endif
