/* Encoding CBOR: straight into a buffer, where counts are known beforehand, and by the parts of the
 * writer that are not public. A buffer takes what fits, and counts all. */
#ifndef CORBEL_SRC_INNER_ENCODE_H
#define CORBEL_SRC_INNER_ENCODE_H

#include "corbel/fields.h"

#include "decode.h"

/* The size of a string of up to 65,535 bytes, with its head. */
static inline size_t string_size(size_t len)
{
    if (len < CORBEL_WIDTH_1) {
        return 1 + len;
    }
    return len <= UINT8_MAX ? 2 + len : 3 + len;
}

/* Writes a head whose argument fits that additional information, and returns its size. */
static inline size_t store_head(uint8_t *out, unsigned major, unsigned info, uint64_t argument)
{
    for (size_t i = argument_size(info); i > 0; i--) {
        out[i] = (uint8_t)argument;
        argument >>= 8;
    }
    out[0] = initial_byte(major, info);
    return 1 + argument_size(info);
}

/* Appends the shortest head. */
void corbel__append_head(corbel_buffer *out, unsigned major, uint64_t argument);

/* The same, with no call for a head of one byte. */
static ALWAYS_INLINE void append_head(corbel_buffer *out, unsigned major, uint64_t argument)
{
    if (!FOR_SPEED || argument >= CORBEL_WIDTH_1) {
        corbel__append_head(out, major, argument);
        return;
    }
    if (out->len < out->cap) {
        out->ptr[out->len] = initial_byte(major, (unsigned)argument);
    }
    out->len++;
}

static inline void append_int32(corbel_buffer *out, int32_t number)
{
    bool negative = number < 0;
    append_head(out, negative ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT,
                (uint32_t)(negative ? -1 - number : number));
}

/* Appends a struct as corbel_encode_fields writes it. */
corbel_status corbel__append_fields(corbel_buffer *out, const corbel_fields *fields,
                                    const void *record);

/* For corbel_writer_start. It sorts, and refuses keys of the same bytes, but seeks no equal keys
 * that are spelled apart. */
extern const struct corbel_sorter corbel__bytes_sorter;

/* Records an error, unless the writer has one. */
void corbel__writer_fail(corbel_writer *w, corbel_status status);
/* Whether the next item would be the key of a map. */
bool corbel__writer_is_at_key(const corbel_writer *w);

/* Writes well-formed items in the writer's profile, keeping each form that the profile allows.
 * Returns the head at which the writer failed, if it did. */
const uint8_t *corbel__transcode(corbel_writer *w, corbel_bytes cbor);
/* One step of that: writes the head at `at` with any string content, ends the levels that this
 * completes, and returns the next head. */
const uint8_t *corbel__transcode_head(corbel_writer *w, const uint8_t *at);

#endif
