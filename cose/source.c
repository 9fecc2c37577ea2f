/* A detached payload that is read through a callback. */
#include "trip.h"

/* A payload that the trip has besides must be the same. */
static void feed(trip *t)
{
    const corbel_source *source = t->source;
    corbel_bytes other = t->parts[PAYLOAD];
    if (t->status == CORBEL_OK && other.ptr && other.len != source->len) {
        t->status = CORBEL_ERR_ATTACHED;
    }
    corbel__trip_feed_head(t, source->len);
    for (uint64_t done = 0; t->status == CORBEL_OK && done < source->len;) {
        corbel_bytes piece = {0};
        t->status = source->read(source->context, done, &piece);
        if (t->status != CORBEL_OK) {
            return;
        }
        if (piece.len == 0 || piece.len > source->len - done) {
            t->status = CORBEL_ERR_PAYLOAD_LENGTH;
        } else if (other.ptr && memcmp(other.ptr + done, piece.ptr, piece.len) != 0) {
            t->status = CORBEL_ERR_ATTACHED;
        }
        corbel__trip_feed(t, piece.ptr, piece.len);
        done += piece.len;
    }
}

corbel_source corbel_source_of(uint64_t len,
                               corbel_status (*read)(void *context, uint64_t offset,
                                                     corbel_bytes *piece),
                               void *context)
{
    return (corbel_source){len, read, context, feed};
}
