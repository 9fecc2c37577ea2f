/* Bytes, buffers and scratch. */
#ifndef CORBEL_SRC_INNER_BYTES_H
#define CORBEL_SRC_INNER_BYTES_H

#include "../compiler.h"
#include "../scratch.h"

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

/* Where a fault is in the input; 0 if it is elsewhere, as in a string that was joined in scratch.
 */
static inline size_t offset_in(corbel_bytes input, const uint8_t *at)
{
    uintptr_t offset = (uintptr_t)at - (uintptr_t)input.ptr;
    return offset <= input.len ? offset : 0;
}

static inline bool overlap(const void *a, size_t a_size, const void *b, size_t b_size)
{
    return a_size > 0 && b_size > 0 && (lies_in(a, b, b_size) || lies_in(b, a, a_size));
}

#endif
