/* Diagnostic notation (RFC 8949, 8), out and in. Neither direction depends on the locale, and
 * each may use about 6 KB of stack. What one prints the other reads back to the very same bytes. */
#ifndef CORBEL_DIAG_H
#define CORBEL_DIAG_H

#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    bool sequence;    /* any number of items, printed with a comma and a new line between them */
    corbel_sink sink; /* takes the text in place of out, which may then be NULL */
    corbel_scratch scratch;
    corbel_error *error;
} corbel_diag_options;

/* Prints well-formed CBOR as UTF-8 with no NUL at the end, with an encoding indicator wherever
 * the bytes are not the preferred form. Control characters come out escaped; text that is not
 * UTF-8 is refused. */
corbel_status corbel_diag(corbel_bytes cbor, const corbel_diag_options *options,
                          corbel_buffer *out);

/* Writes the item that diagnostic notation or JSON spells; or, at the top of a CORBEL_SEQUENCE,
 * any number of them. Under CORBEL_GENERAL it comes out as written. Under a stricter profile, an
 * indicator that breaks a rule is that rule's error. A failure stays in the writer, and its
 * offset, line and column go to error. */
void corbel_put_diag(corbel_writer *w, corbel_bytes text, corbel_error *error);

#ifdef __cplusplus
}
#endif
#endif
