/* Appending to a buffer that also measures. */
#include "inner/bytes.h"

void corbel__append(corbel_buffer *buffer, const void *data, size_t len)
{
    size_t start = buffer->len;
    buffer->len = len > SIZE_MAX - start ? SIZE_MAX : start + len;
    if (len > 0 && buffer->len <= buffer->cap) {
        memmove(buffer->ptr + start, data, len);
    }
}
