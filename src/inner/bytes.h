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

static inline corbel_bytes without_zeros(corbel_bytes number)
{
    while (number.len > 0 && number.ptr[0] == 0) {
        number = bytes_from(number, 1);
    }
    return number;
}

static inline bool overlap(const void *a, size_t a_size, const void *b, size_t b_size)
{
    return a_size > 0 && b_size > 0 &&
           ((uintptr_t)a - (uintptr_t)b < b_size || (uintptr_t)b - (uintptr_t)a < a_size);
}

#endif
