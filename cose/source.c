/* A detached payload that is read through a callback. */
#include "sig_structure.h"

/* If the message carries a payload too, the two have to be the same. */
static corbel_status read_piece(const sig_structure *s, uint64_t offset, corbel_bytes *piece)
{
    const corbel_source *source = s->source;
    corbel_status status = source->read(source->context, offset, piece);
    if (status != CORBEL_OK) {
        return status;
    }
    if (piece->len == 0 || piece->len > source->len - offset) {
        return CORBEL_ERR_PAYLOAD_LENGTH;
    }
    if (s->payload.ptr && memcmp(s->payload.ptr + offset, piece->ptr, piece->len) != 0) {
        return CORBEL_ERR_ATTACHED;
    }
    return CORBEL_OK;
}

static void feed(sig_structure *s)
{
    uint64_t len = s->source->len;
    if (s->status == CORBEL_OK && s->payload.ptr && s->payload.len != len) {
        s->status = CORBEL_ERR_ATTACHED;
    }
    corbel__sig_feed_head(s, len);
    for (uint64_t offset = 0; s->status == CORBEL_OK && offset < len;) {
        corbel_bytes piece = {0};
        s->status = read_piece(s, offset, &piece);
        corbel__sig_feed(s, piece.ptr, piece.len);
        offset += piece.len;
    }
}

corbel_source corbel_source_of(uint64_t len,
                               corbel_status (*read)(void *context, uint64_t offset,
                                                     corbel_bytes *piece),
                               void *context)
{
    return (corbel_source){len, read, context, feed};
}
