/* Heads, out of line. */
#include "inner/encode.h"

void corbel__append_head(corbel_buffer *out, unsigned major, uint64_t argument)
{
    if (FOR_SPEED && out->cap >= HEAD_MAX && out->len <= out->cap - HEAD_MAX) {
        out->len += store_head(out->ptr + out->len, major, shortest_info(argument), argument);
        return;
    }
    uint8_t head[HEAD_MAX];
    size_t size = store_head(head, major, shortest_info(argument), argument);
    corbel__append(out, head, size);
}

const uint8_t *corbel__head_decode(const uint8_t *at, corbel_head *head)
{
    decode_head_in_line(at, head);
    return head->content;
}
