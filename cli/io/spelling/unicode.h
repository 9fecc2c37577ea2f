/* Text as editors, terminals and web pages leave it. */
#ifndef CORBEL_CLI_IO_SPELLING_UNICODE_H
#define CORBEL_CLI_IO_SPELLING_UNICODE_H

#include "corbel/base.h"

/* Text as UTF-8 with no byte-order mark. Anything that is not UTF-16 or UTF-32 is left where it
 * is; the rest goes to *owned, for the caller to free. */
corbel_bytes as_utf8(corbel_bytes raw, uint8_t **owned);

/* Whether bytes are UTF-8 with no controls but tabs and line ends. */
bool is_plain_text(corbel_bytes text);
/* Whether they also start with a character of ASCII, as every spelling does. */
bool is_typed_text(corbel_bytes text);

/* Whether input that starts so may be text, or text in UTF-16 or UTF-32. It can take this many
 * bytes to tell. */
enum { TELLING_SIZE = 16 };
bool may_start_text(corbel_bytes start);
bool may_start_wide_text(corbel_bytes start);

/* Copies a text without what copying adds: a terminal's colours, no-break spaces and Markdown's
 * fences. Its lines keep their numbers. out has room for all of the text. */
corbel_bytes without_decoration(corbel_bytes text, uint8_t *out);

#endif
