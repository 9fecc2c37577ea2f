/* The types that every part of the library shares. */
#ifndef CORBEL_BASE_H
#define CORBEL_BASE_H

#include <stdbool.h>
#include <string.h>

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The version of these headers. corbel_version gives that of the linked library. */
#define CORBEL_VERSION "1.1.0"

/* How deep arrays, maps and tags may nest without scratch. A reader that checks no profile allows
 * four levels more. The writer counts only what it has open, so tags and encoded items can take its
 * output deeper. */
#define CORBEL_BUILTIN_DEPTH 16
/* How deep they may nest with scratch. */
#define CORBEL_MAX_DEPTH 1024
/* The bytes of scratch that each level then takes. */
#define CORBEL_SCRATCH_PER_LEVEL (24 * sizeof(size_t))

/* Read-only bytes that someone else owns. Text is passed the same way, as UTF-8 with no NUL. */
typedef struct {
    const uint8_t *ptr; /* the first byte */
    size_t len;         /* how many there are */
} corbel_bytes;

/* The caller's memory for a call's output. Pass a zeroed buffer to measure the output. */
typedef struct {
    uint8_t *ptr; /* where the output goes */
    size_t cap;   /* how many bytes fit there */
    /* Set by the call: the bytes written; after CORBEL_ERR_BUFFER, the bytes needed; after any
     * other failure, 0. */
    size_t len;
} corbel_buffer;

/* Working memory that the caller lends to a call. Ordinary input needs none. A call that has too
 * little fails with CORBEL_ERR_SCRATCH, and its error says how much is needed. */
typedef struct {
    void *ptr;  /* of any alignment */
    size_t cap; /* its size in bytes */
} corbel_scratch;

/* A callback that receives output piece by piece. */
typedef struct {
    /* Takes a piece, which is valid only during the call. Any status but CORBEL_OK stops the work,
     * which then fails with that status. */
    corbel_status (*write)(void *context, corbel_bytes piece);
    void *context; /* passed to write */
} corbel_sink;

/* The type of a CBOR item. The first eight are CBOR's major types. */
typedef enum {
    CORBEL_TYPE_UINT,    /* an integer from 0 up */
    CORBEL_TYPE_NINT,    /* a negative integer; its value is -1 minus the argument */
    CORBEL_TYPE_BYTES,   /* a byte string */
    CORBEL_TYPE_TEXT,    /* a UTF-8 string */
    CORBEL_TYPE_ARRAY,   /* a list of items */
    CORBEL_TYPE_MAP,     /* pairs of a key and a value */
    CORBEL_TYPE_TAG,     /* a number that gives the next item a meaning */
    CORBEL_TYPE_SIMPLE,  /* false, true, null, undefined or another simple value */
    CORBEL_TYPE_FLOAT,   /* of 16, 32 or 64 bits */
    CORBEL_TYPE_END,     /* in a walk: the end of an array, map, tag or chunked string */
    CORBEL_TYPE_ENCODED, /* in a corbel_value: one item, already encoded */
    CORBEL_TYPE_NONE     /* no item: it was not found, or an error came first */
} corbel_type;

/* The simple values that have names. */
enum {
    CORBEL_FALSE = 20,    /* false */
    CORBEL_TRUE = 21,     /* true */
    CORBEL_NULL = 22,     /* null */
    CORBEL_UNDEFINED = 23 /* undefined */
};

/* How an item's head is encoded: how many bytes its argument (a value or a length) takes. */
typedef enum {
    CORBEL_SHORTEST = 0,   /* as few as hold it */
    CORBEL_WIDTH_1 = 24,   /* one byte */
    CORBEL_WIDTH_2 = 25,   /* two bytes; a half-precision float */
    CORBEL_WIDTH_4 = 26,   /* four bytes; a single-precision float */
    CORBEL_WIDTH_8 = 27,   /* eight bytes; a double-precision float */
    CORBEL_INDEFINITE = 31 /* no length; an end marker closes the item */
} corbel_form;

/* One small item held by value: a map key, or the label or value of a header parameter. */
typedef struct {
    uint64_t argument;      /* the number, the length of content, or the bits of a double */
    const uint8_t *content; /* of a string or an encoded item; borrowed */
    corbel_type type;       /* says which of those it is */
} corbel_value;

/* The len bytes at ptr. Nothing is copied. */
static inline corbel_bytes corbel_bytes_of(const void *ptr, size_t len)
{
    corbel_bytes bytes = {(const uint8_t *)ptr, len};
    return bytes;
}

/* The bytes of a C string, without its NUL. Nothing is copied. */
static inline corbel_bytes corbel_string(const char *text)
{
    return corbel_bytes_of(text, strlen(text));
}

/* The bytes that a call wrote to a buffer; empty if they did not fit. */
static inline corbel_bytes corbel_written(corbel_buffer buffer)
{
    return corbel_bytes_of(buffer.ptr, buffer.len <= buffer.cap ? buffer.len : 0);
}

/* Scratch made of the cap bytes at ptr, which stay the caller's. */
static inline corbel_scratch corbel_scratch_of(void *ptr, size_t cap)
{
    corbel_scratch scratch = {ptr, cap};
    return scratch;
}

/* Pass this to lend no scratch. */
#define CORBEL_NO_SCRATCH corbel_scratch_of(NULL, 0)

/* An integer as a corbel_value. */
static inline corbel_value corbel_int_value(int64_t number)
{
    corbel_value value = {(uint64_t)(number < 0 ? -1 - number : number), NULL,
                          number < 0 ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT};
    return value;
}

/* A byte string as a corbel_value, which borrows the bytes. */
static inline corbel_value corbel_bytes_value(corbel_bytes bytes)
{
    corbel_value value = {bytes.len, bytes.ptr, CORBEL_TYPE_BYTES};
    return value;
}

/* A C string as a corbel_value of text, which borrows it. */
static inline corbel_value corbel_text_value(const char *text)
{
    corbel_value value = {strlen(text), (const uint8_t *)text, CORBEL_TYPE_TEXT};
    return value;
}

#ifdef __cplusplus
}
#endif
#endif
