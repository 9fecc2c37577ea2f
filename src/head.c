/* Heads, out of line. */
#include "inner/encode.h"

void corbel__append_head(corbel_buffer *out, unsigned major, uint64_t argument)
{
    unsigned info = shortest_info(argument);
    size_t start = out->len;
    out->len += 1 + argument_size(info);
    if (out->len <= out->cap) {
        store_head(out->ptr + start, major, info, argument);
    }
}

const uint8_t *corbel__head_decode(const uint8_t *at, corbel_head *head)
{
    decode_head_in_line(at, head);
    return head->content;
}
