/* CBOR as text: diagnostic notation (RFC 8949, 8), out and in, and JSON. No call depends on the
 * locale, and each may use about 6 KB of stack, or 8 KB for JSON. The notation that is printed
 * reads back to the very same bytes. */
#ifndef CORBEL_DIAG_H
#define CORBEL_DIAG_H

#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Options of corbel_diag. NULL means all defaults. */
typedef struct {
    bool sequence;    /* any number of items, printed with a comma and a new line between them */
    corbel_sink sink; /* takes the text in place of out, which may then be NULL */
    corbel_scratch scratch; /* for deep nesting */
    corbel_error *error;    /* optional: gets the details of a failure */
} corbel_diag_options;

/* Writes CBOR to out in diagnostic notation, as UTF-8 with no NUL. It adds an encoding indicator
 * wherever the bytes are not in the preferred form, and escapes control characters. Fails if the
 * CBOR is malformed, or has text that is not UTF-8. */
corbel_status corbel_diag(corbel_bytes cbor, const corbel_diag_options *options,
                          corbel_buffer *out);

/* Arrays and maps that are nested deeper than this are not indented, but go on one line. */
#define CORBEL_MAX_INDENT 32
/* Byte strings that wrap CBOR are opened up to this many inside each other. */
#define CORBEL_MAX_UNWRAP_DEPTH 16

/* The keys that became the same JSON name as an earlier key of their map, as 1 and "1" do. */
typedef struct {
    size_t count;  /* how many such keys there are */
    size_t offset; /* where the first of them is in the input */
} corbel_json_collisions;

/* How corbel_view and corbel_view_json print. With all zeros, it is one item on one line. */
typedef struct {
    bool sequence; /* take any number of items, and start a new line for each */
    bool pretty;   /* put each element and member on an indented line of its own */
    /* Keep the text of what precedes a fault in the input. The call still returns the fault, but
     * only once that text has fitted in the output. */
    bool partial;
    corbel_sink sink;       /* takes the text in place of out, which may then be NULL */
    corbel_scratch scratch; /* for deep nesting, and for finding collisions */
    corbel_error *error;    /* optional: gets a fault's offset, or the scratch that is needed */
    /* Optional, for JSON: is told of collisions. Finding them takes up to 16 bytes of scratch for
     * each key of the maps that are open at one time; with less, it is CORBEL_ERR_SCRATCH. */
    corbel_json_collisions *collisions;
} corbel_view_options;

/* Prints diagnostic notation as corbel_diag does, laid out for a person. The options may be NULL.
 *
 * With pretty, a byte string that holds exactly one array, map or tag, or any one item under tag
 * 24, is opened as `<< item >>` if the depth that the scratch allows has room for it. With partial,
 * the text stops at the fault, and leaves its brackets and any string that was cut short open. */
corbel_status corbel_view(corbel_bytes cbor, const corbel_view_options *options,
                          corbel_buffer *out);

/* Converts CBOR to JSON as RFC 8949, 6.1 advises, in UTF-8 with no NUL at the end. It refuses
 * what corbel_diag refuses. The options may be NULL.
 *
 * | CBOR | JSON |
 * |---|---|
 * | a byte string | base64url; inside tag 22, base64; inside tag 23, hex in capitals |
 * | a bignum | base64url, after a tilde if it is negative |
 * | any other tag | its content |
 * | NaN, an infinity, a simple value other than true and false | null |
 * | a key that would not become a string | a string of its diagnostic notation, less its tags |
 *
 * Members whose names collide are all printed. With partial, the text is still JSON: a member or
 * string that was cut short is left out, and the open arrays and objects are closed. */
corbel_status corbel_view_json(corbel_bytes cbor, const corbel_view_options *options,
                               corbel_buffer *out);

/* Copies notation or JSON that this library has printed to a sink, adding a terminal's colours
 * (ECMA-48) and nothing else. A comment that begins with WARNING is red. It fails only if the sink
 * does. */
corbel_status corbel_highlight(corbel_bytes text, corbel_sink sink);

/* Parses diagnostic notation or JSON, and writes the item; at the top of a CORBEL_SEQUENCE, any
 * number of items. Under CORBEL_GENERAL it is encoded as written. Under a stricter profile, an
 * indicator that breaks a rule is that rule's error. A failure stays in the writer, and its offset,
 * line and column go to error. */
void corbel_put_diag(corbel_writer *w, corbel_bytes text, corbel_error *error);

#ifdef __cplusplus
}
#endif
#endif
