/* Writing CBOR into the caller's buffer.
 *
 * The writer keeps its first error, and only corbel_writer_finish returns it. If the buffer is full
 * or NULL, the writer goes on counting, so the same code measures and writes. It copies what it is
 * given and may use all of the buffer, so the data to write must not lie there. */
#ifndef CORBEL_WRITER_H
#define CORBEL_WRITER_H

#include "profile.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Private: one level of a writer's nesting. */
typedef struct {
    size_t start, count, size, largest_child, largest_child_end;
    uint16_t profile;
    uint8_t kind, form;
    bool in_key;
} corbel_writer_level;

/* The state of writing. It needs no cleanup, and must not be moved. The fields are private. */
typedef struct corbel_writer {
    uint8_t *ptr;
    size_t len, cap, count, tag_end, depth, flushed, needed;
    corbel_profile profile;
    corbel_status status;
    bool irregular;
    const struct corbel_sorter *sorter;
    bool (*spill)(struct corbel_writer *, corbel_bytes);
    corbel_sink sink;
    corbel_scratch scratch;
    corbel_writer_level *levels;
    size_t max_depth;
    corbel_writer_level own_levels[CORBEL_BUILTIN_DEPTH + 1];
} corbel_writer;

/* Private: what corbel_writer_init and corbel_begin_wrapped call. Those pass the sorter only for a
 * profile with a map order, so a program whose profiles are constants without one links none. */
extern const struct corbel_sorter corbel_map_sorter;
void corbel_writer_start(corbel_writer *w, void *buffer, size_t cap, corbel_profile profile,
                         const struct corbel_sorter *sorter);
void corbel_writer_wrap(corbel_writer *w, corbel_profile profile,
                        const struct corbel_sorter *sorter);

/* Starts a writer on the cap bytes at buffer, which it borrows. With a profile that sorts maps, it
 * sorts each map as it ends, and refuses duplicate keys and invalid UTF-8. That needs scratch only
 * where corbel_check would need it for the sorted map. */
static inline void corbel_writer_init(corbel_writer *w, void *buffer, size_t cap,
                                      corbel_profile profile)
{
    corbel_writer_start(w, buffer, cap, profile,
                        profile & CORBEL_ANY_ORDER ? &corbel_map_sorter : NULL);
}

/* Lends scratch, before anything is written, for deeper nesting and faster sorting. */
void corbel_writer_set_scratch(corbel_writer *w, corbel_scratch scratch);

/* After CORBEL_ERR_SCRATCH: how much scratch gets the writer past the call that failed. */
static inline size_t corbel_writer_scratch_needed(const corbel_writer *w)
{
    return w->needed;
}

/* Sends the output to a sink whenever the buffer is full; set it before anything is written.
 * The buffer then has to hold only what is still open and needs a length or sorting. */
void corbel_writer_set_sink(corbel_writer *w, corbel_sink sink);

/* Returns the first error, or sets out to the bytes written in the buffer. After CORBEL_ERR_BUFFER,
 * out->len is the size needed; with a sink, it is the size sent. In both cases out->ptr is NULL. */
corbel_status corbel_writer_finish(corbel_writer *w, corbel_bytes *out);

/* Writes a signed integer. */
void corbel_put_int(corbel_writer *w, int64_t number);
/* Writes an unsigned integer. */
void corbel_put_uint(corbel_writer *w, uint64_t number);
/* Writes -1 - argument, which reaches down to -2^64. */
void corbel_put_nint(corbel_writer *w, uint64_t argument);
/* Writes a byte string. */
void corbel_put_bytes(corbel_writer *w, corbel_bytes bytes);
/* Writes a text string, which must be UTF-8. */
void corbel_put_text(corbel_writer *w, corbel_bytes text);
/* Writes true or false. */
void corbel_put_bool(corbel_writer *w, bool truth);
/* Writes CORBEL_NULL, CORBEL_UNDEFINED or another simple value. The reserved 24 to 31 are
 * CORBEL_ERR_SIMPLE. */
void corbel_put_simple(corbel_writer *w, uint8_t simple);
/* Tags the next item. It does not check that the item suits the tag, such as text for tag 0. For
 * tags 2 and 3, use corbel_put_bignum. */
void corbel_put_tag(corbel_writer *w, uint64_t tag);
/* Writes the shortest float with the same value. Under CORBEL_RULE_ONE_NAN, any NaN becomes
 * f97e00. */
void corbel_put_double(corbel_writer *w, double number);
/* As corbel_put_double, from the bits of a double, so that the FPU cannot alter a NaN's payload. */
void corbel_put_float_bits(corbel_writer *w, uint64_t bits);
/* Copies in one item that is already encoded. It must pass corbel_check for the writer's profile,
 * which uses the writer's scratch. */
void corbel_put_encoded(corbel_writer *w, corbel_bytes item);

/* Writes a C string as text, without its NUL. */
static inline void corbel_put_string(corbel_writer *w, const char *text)
{
    corbel_put_text(w, corbel_string(text));
}

/* Opens an array. Write its elements, then call corbel_end. */
void corbel_begin_array(corbel_writer *w);
/* Opens a map. Write each key and then its value, then call corbel_end. */
void corbel_begin_map(corbel_writer *w);
/* Closes what was opened last. If nothing is open, or a key has no value, that is
 * CORBEL_ERR_UNBALANCED. */
void corbel_end(corbel_writer *w);

/* Opens a byte string that holds CBOR in a profile of its own, until corbel_end. If you want tag
 * 24, put it first. */
static inline void corbel_begin_wrapped(corbel_writer *w, corbel_profile profile)
{
    corbel_writer_wrap(w, profile, profile & CORBEL_ANY_ORDER ? &corbel_map_sorter : NULL);
}

/* Special serializations. A form that the profile forbids is that rule's error, and one too
 * narrow for its value is CORBEL_ERR_RANGE. */

/* Writes an integer, a string, a tag number, a simple value or a float, with its head in that
 * form. */
void corbel_put_value(corbel_writer *w, corbel_value value, corbel_form form);
/* Opens an array, a map, or a byte or text string for corbel_put_piece, with its head in that
 * form. */
void corbel_begin(corbel_writer *w, corbel_type type, corbel_form form);
/* As corbel_begin, with the size in items, pairs or bytes given first, so that the item can go to a
 * sink before it ends. corbel_end checks the size. */
void corbel_begin_sized(corbel_writer *w, corbel_type type, size_t size, corbel_form form);
/* Adds bytes to the open string; in an indefinite one, as a chunk whose head has that form. A piece
 * of text must end on a whole character. */
void corbel_put_piece(corbel_writer *w, corbel_bytes piece, corbel_form form);

#ifdef __cplusplus
}
#endif
#endif
