/* Carving up the caller's scratch. */
#ifndef CORBEL_SRC_SCRATCH_H
#define CORBEL_SRC_SCRATCH_H

#include "corbel/base.h"

static inline void *align_word(uint8_t *ptr)
{
    return ptr + (0 - (uintptr_t)ptr) % sizeof(size_t);
}

/* What is left after the first `used` bytes, aligned for words and pointers. */
static inline corbel_scratch scratch_after(corbel_scratch scratch, size_t used)
{
    used += (0 - ((uintptr_t)scratch.ptr + used)) % sizeof(size_t);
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
