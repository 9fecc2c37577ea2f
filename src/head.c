#include "head.h"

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
    unsigned first = *at++;
    unsigned info = first & INFO_MASK;
    uint64_t argument = info;
    if (info >= CORBEL_WIDTH_1) {
        argument = 0;
        for (size_t size = info == CORBEL_INDEFINITE ? 0 : argument_size(info); size > 0; size--) {
            argument = argument << 8 | *at++;
        }
    }
    head->type = (corbel_type)(first >> 5);
    head->info = (uint8_t)info;
    head->argument = argument;
    head->content = at;
    return at;
}

/* Definite items only add to the count of what is still to come. Inside an indefinite one not
 * even that is needed, since it ends at the break that balances it. */
const uint8_t *corbel__skip(const uint8_t *at)
{
    size_t pending = 1;
    size_t unbroken = 0;
    do {
        unsigned major = *at >> 5;
        size_t size = *at++ & INFO_MASK;
        pending -= unbroken == 0;
        if (size == CORBEL_INDEFINITE) {
            unbroken = major == CORBEL_TYPE_SIMPLE ? unbroken - 1 : unbroken + 1;
            continue;
        }
        if (size >= CORBEL_WIDTH_1) {
            const uint8_t *end = at + argument_size((unsigned)size);
            for (size = 0; at != end; at++) {
                size = size << 8 | *at;
            }
        }
        if (is_string((corbel_type)major)) {
            at += size;
        } else if (unbroken == 0 && major >= CORBEL_TYPE_ARRAY && major <= CORBEL_TYPE_TAG) {
            pending += major == CORBEL_TYPE_TAG ? 1 : size << (major - CORBEL_TYPE_ARRAY);
        }
    } while (pending > 0 || unbroken > 0);
    return at;
}

const uint8_t *corbel__take(corbel_head *container)
{
    const uint8_t *item = container->content;
    if (container->info == CORBEL_INDEFINITE ? *item == BREAK : container->argument == 0) {
        return NULL;
    }
    container->argument--;
    container->content = corbel__skip(item);
    if (container->type == CORBEL_TYPE_MAP) {
        container->content = corbel__skip(container->content);
    }
    return item;
}
