/* The codec's inner interface is the five headers of this folder. The layers above may use them and
 * the public headers, and nothing else in src/.
 *
 * This one is for plain memory: bytes, buffers and scratch. */
#ifndef CORBEL_SRC_INNER_BYTES_H
#define CORBEL_SRC_INNER_BYTES_H

#include "corbel/base.h"

/* Hints for the compilers that take them. None changes what the code does. */
#ifdef __GNUC__
/* Keeps a rare path out of a hot loop, or a large frame off its caller's stack. */
#define NOINLINE __attribute__((noinline))
#define COLD __attribute__((noinline, cold))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define NOINLINE
#define COLD
#define UNLIKELY(condition) (condition)
#endif

/* Guards a shortcut that firmware which is built for size does without. */
#ifdef __OPTIMIZE_SIZE__
#define FOR_SPEED 0
#else
#define FOR_SPEED 1
#endif

/* Marks the steps of a hot loop, which a build for speed has to have in line. */
#if defined(__GNUC__) && FOR_SPEED
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")
#else
#define ALWAYS_INLINE inline
#define UNROLLED
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

#define BYTES_OF_LITERAL(text)                                                                     \
    {                                                                                              \
        (const uint8_t *)(text), sizeof(text) - 1                                                  \
    }

static inline bool bytes_equal(corbel_bytes a, corbel_bytes b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

static inline corbel_bytes bytes_from(corbel_bytes bytes, size_t offset)
{
    return offset ? corbel_bytes_of(bytes.ptr + offset, bytes.len - offset) : bytes;
}

/* FNV-1a, for telling things apart quickly. Anyone can make two inputs collide, so use it only
 * where a collision costs a closer look or leads to a refusal. */
#define CHECKSUM_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t checksum_add(uint64_t sum, uint32_t unit)
{
    return (sum ^ unit) * UINT64_C(0x100000001b3);
}

static inline uint64_t checksum_of(corbel_bytes bytes)
{
    uint64_t sum = CHECKSUM_START;
    for (size_t i = 0; i < bytes.len; i++) {
        sum = checksum_add(sum, bytes.ptr[i]);
    }
    return sum;
}

static inline corbel_bytes without_zeros(corbel_bytes number)
{
    while (number.len > 0 && number.ptr[0] == 0) {
        number = bytes_from(number, 1);
    }
    return number;
}

/* Compared as numbers, since the pointer may be into another object. */
static inline bool lies_in(const void *ptr, const void *start, size_t size)
{
    return (uintptr_t)ptr - (uintptr_t)start < size;
}

/* Empty bytes may have a NULL ptr, to which not even 0 may be added. */
static inline const uint8_t *end_of(corbel_bytes bytes)
{
    return bytes.len > 0 ? bytes.ptr + bytes.len : bytes.ptr;
}

/* Where a fault is in the input; 0 if it is elsewhere, as in a string joined in scratch. */
static inline size_t offset_in(corbel_bytes input, const uint8_t *at)
{
    uintptr_t offset = (uintptr_t)at - (uintptr_t)input.ptr;
    return offset <= input.len ? offset : 0;
}

static inline bool overlap(const void *a, size_t a_size, const void *b, size_t b_size)
{
    return a_size > 0 && b_size > 0 && (lies_in(a, b, b_size) || lies_in(b, a, a_size));
}

/* How far it is from an address to the next one that is aligned for words and pointers. */
static inline size_t padding_at(uintptr_t address)
{
    return (sizeof(size_t) - address % sizeof(size_t)) % sizeof(size_t);
}

static inline void *align_word(uint8_t *ptr)
{
    return ptr + padding_at((uintptr_t)ptr);
}

/* What is left after the first `used` bytes, aligned for words and pointers. */
static inline corbel_scratch scratch_after(corbel_scratch scratch, size_t used)
{
    used += padding_at((uintptr_t)scratch.ptr + used);
    if (used >= scratch.cap) {
        return CORBEL_NO_SCRATCH;
    }
    return corbel_scratch_of((uint8_t *)scratch.ptr + used, scratch.cap - used);
}

/* A scratch as a buffer, to be filled from the front with what has to last. */
static inline corbel_buffer scratch_buffer(corbel_scratch scratch)
{
    return (corbel_buffer){scratch.ptr, scratch.cap, 0};
}

/* The rest of such a buffer. */
static inline corbel_scratch scratch_unused(const corbel_buffer *buffer)
{
    if (buffer->len >= buffer->cap) {
        return CORBEL_NO_SCRATCH;
    }
    return corbel_scratch_of(buffer->ptr + buffer->len, buffer->cap - buffer->len);
}

/* Appends to a buffer if all of it fits, and counts it in any case. */
void corbel__append(corbel_buffer *buffer, const void *data, size_t len);

/* How many levels of nesting a scratch pays for. Every part of the library counts alike, however
 * little it needs itself, so that all agree on what is too deep. */
static inline size_t scratch_depth(corbel_scratch scratch)
{
    size_t depth = scratch.cap / CORBEL_SCRATCH_PER_LEVEL;
    return depth < CORBEL_MAX_DEPTH ? depth : CORBEL_MAX_DEPTH;
}

#endif
