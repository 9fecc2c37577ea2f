/* What corbel_view and corbel_view_json share: a walk that stops at the first fault of any kind,
 * and the layout of lines. */
#ifndef CORBEL_SRC_TEXT_VIEW_H
#define CORBEL_SRC_TEXT_VIEW_H

#include "corbel/diag.h"

#include "notation.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    corbel_view_options options;
    corbel_bytes input;
    corbel_walker walker;

    corbel_status fault; /* the first in the input */
    size_t fault_offset;
    corbel_head cut; /* the sound start of the string in which the walk ended, if content is set */

    printer out;
    size_t brackets; /* how many arrays and maps are open in the text */
    bool is_first;   /* nothing has been printed in the innermost open item, or at all */
    corbel_buffer to_sink;
    uint8_t chunk[256];
} cbor_view;

/* Returns false if there is nowhere to print. */
bool corbel__view_start(cbor_view *v, corbel_bytes cbor, const corbel_view_options *options,
                        corbel_buffer *out);
corbel_status corbel__view_finish(cbor_view *v);

/* Takes the next head; a text is whole UTF-8. Once it has returned false, the walk is over. */
bool corbel__view_next(cbor_view *v, corbel_head *head);
/* After that, takes an end for each item that is still open. */
bool corbel__view_unwind(cbor_view *v, corbel_head *end);

/* For the byte string that was taken last: if it holds exactly one item without a fault, the walk
 * goes on with that item, and then has an end of CORBEL_TYPE_ENCODED. Returns whether it does. */
bool corbel__view_enter(cbor_view *v, const corbel_head *bytes);

/* Prints what precedes an element or a key: a comma unless it is the first, and then a new line or,
 * where there is to be none, `space`. */
void corbel__view_separate(cbor_view *v, const char *space);
/* These print the bracket of an array or a map. */
void corbel__view_open(cbor_view *v, corbel_type type);
void corbel__view_close(cbor_view *v, corbel_type type);

static inline bool has_brackets(corbel_type type)
{
    return type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP;
}

#endif
