/* The types that every part of the library shares. */
#ifndef CORBEL_BASE_H
#define CORBEL_BASE_H

#include <stdbool.h>
#include <string.h>

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_VERSION "1.0.0"

/* Arrays, maps and tags nest this deep with no scratch, and up to the maximum with
 * CORBEL_SCRATCH_PER_LEVEL bytes of it for each level. A reader that checks no profile takes four
 * levels more with none. The writer limits only what it holds open, so tags and encoded items can
 * take its output deeper than that. */
#define CORBEL_BUILTIN_DEPTH 16
#define CORBEL_MAX_DEPTH 1024
#define CORBEL_SCRATCH_PER_LEVEL (24 * sizeof(size_t))

/* Bytes that someone else owns. Text is carried the same way, as UTF-8 with no NUL. */
typedef struct {
    const uint8_t *ptr;
    size_t len;
} corbel_bytes;

/* Room for output. A call sets len to what it wrote or, with CORBEL_ERR_BUFFER, to what it
 * needs; so a zeroed buffer measures. After any other failure len is 0. */
typedef struct {
    uint8_t *ptr;
    size_t cap;
    size_t len;
} corbel_buffer;

/* Working memory of any alignment, lent by the caller. Ordinary input needs none. */
typedef struct {
    void *ptr;
    size_t cap;
} corbel_scratch;

/* Receives output piece by piece. A status other than CORBEL_OK ends the work with that status. */
typedef struct {
    corbel_status (*write)(void *context, corbel_bytes piece);
    void *context;
} corbel_sink;

/* The first eight are CBOR's major types. */
typedef enum {
    CORBEL_TYPE_UINT,
    CORBEL_TYPE_NINT, /* the value is -1 minus the argument */
    CORBEL_TYPE_BYTES,
    CORBEL_TYPE_TEXT,
    CORBEL_TYPE_ARRAY,
    CORBEL_TYPE_MAP,
    CORBEL_TYPE_TAG,
    CORBEL_TYPE_SIMPLE,
    CORBEL_TYPE_FLOAT,
    CORBEL_TYPE_END,     /* in a walk: the end of an array, map, tag or chunked string */
    CORBEL_TYPE_ENCODED, /* in a corbel_value: one item, already encoded */
    CORBEL_TYPE_NONE     /* no item: it was not found, or an error came first */
} corbel_type;

enum { CORBEL_FALSE = 20, CORBEL_TRUE = 21, CORBEL_NULL = 22, CORBEL_UNDEFINED = 23 };

/* How a head is spelled. A float is half, single or double at widths 2, 4 and 8. */
typedef enum {
    CORBEL_SHORTEST = 0,
    CORBEL_WIDTH_1 = 24,
    CORBEL_WIDTH_2 = 25,
    CORBEL_WIDTH_4 = 26,
    CORBEL_WIDTH_8 = 27,
    CORBEL_INDEFINITE = 31
} corbel_form;

/* One small item held by value: a map key, or the label or value of a header parameter. */
typedef struct {
    uint64_t argument;      /* the number, the length of content, or the bits of a double */
    const uint8_t *content; /* of a string or an encoded item; borrowed */
    corbel_type type;
} corbel_value;

static inline corbel_bytes corbel_bytes_of(const void *ptr, size_t len)
{
    corbel_bytes bytes = {(const uint8_t *)ptr, len};
    return bytes;
}

/* The bytes of a C string, without its NUL. */
static inline corbel_bytes corbel_string(const char *text)
{
    return corbel_bytes_of(text, strlen(text));
}

/* What a call wrote to a buffer; nothing if it did not fit. */
static inline corbel_bytes corbel_written(corbel_buffer buffer)
{
    return corbel_bytes_of(buffer.ptr, buffer.len <= buffer.cap ? buffer.len : 0);
}

static inline corbel_scratch corbel_scratch_of(void *ptr, size_t cap)
{
    corbel_scratch scratch = {ptr, cap};
    return scratch;
}

#define CORBEL_NO_SCRATCH corbel_scratch_of(NULL, 0)

static inline corbel_value corbel_int_value(int64_t number)
{
    corbel_value value = {(uint64_t)(number < 0 ? -1 - number : number), NULL,
                          number < 0 ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT};
    return value;
}

static inline corbel_value corbel_bytes_value(corbel_bytes bytes)
{
    corbel_value value = {bytes.len, bytes.ptr, CORBEL_TYPE_BYTES};
    return value;
}

static inline corbel_value corbel_text_value(const char *text)
{
    corbel_value value = {strlen(text), (const uint8_t *)text, CORBEL_TYPE_TEXT};
    return value;
}

#ifdef __cplusplus
}
#endif
#endif
