/* Gathering an operation's input. Its state is the offset in the scratch at which that starts. */
#include "gather.h"

#include "../src/inner/bytes.h"

corbel_status corbel__gather_begin(corbel_operation *op)
{
    memcpy(op->state, &op->scratch.len, sizeof op->scratch.len);
    return CORBEL_OK;
}

corbel_status corbel__gather_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    corbel__append(&op->scratch, piece, size);
    return CORBEL_OK;
}

void corbel__gather_end(corbel_operation *op)
{
    (void)op;
}

bool corbel__gathered_input(const corbel_operation *op, corbel_bytes *input)
{
    if (op->scratch.len > op->scratch.cap) {
        return false;
    }
    size_t start;
    memcpy(&start, op->state, sizeof start);
    *input = bytes_from(corbel_written(op->scratch), start);
    return true;
}
