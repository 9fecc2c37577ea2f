/* Sending a writer's output to a callback. */
#include "writer.h"

/* The offset of the first byte that may still change, or SIZE_MAX if none may. */
static size_t first_unsettled(corbel_writer *w)
{
    const corbel_writer_level *levels = w->levels;
    for (size_t i = 0; i < w->depth; i++) {
        if (levels[i].size == UNSIZED && levels[i].form != CORBEL_INDEFINITE) {
            return levels[i].start - 1 - w->flushed;
        }
        if (levels[i].kind == CORBEL_TYPE_MAP && levels[i].profile & CORBEL_ANY_ORDER) {
            return levels[i].start - w->flushed;
        }
    }
    return SIZE_MAX;
}

static bool send(corbel_writer *w, corbel_bytes piece)
{
    corbel_status status = piece.len ? w->sink.write(w->sink.context, piece) : CORBEL_OK;
    if (status != CORBEL_OK) {
        corbel__writer_fail(w, status);
    }
    w->flushed += piece.len;
    return status == CORBEL_OK;
}

/* Sends what is settled. Returns true if `next`, being too large to keep, was sent after it. */
static bool spill(corbel_writer *w, corbel_bytes next)
{
    if (w->len > w->cap) {
        return false;
    }
    size_t unsettled = first_unsettled(w);
    size_t len = unsettled < w->len ? unsettled : w->len;
    if (len > 0) {
        if (!send(w, corbel_bytes_of(w->ptr, len))) {
            return false;
        }
        w->len -= len;
        memmove(w->ptr, w->ptr + len, w->len);
    }
    return unsettled == SIZE_MAX && next.len > w->cap && send(w, next);
}

void corbel_writer_set_sink(corbel_writer *w, corbel_sink sink)
{
    if (!sink.write) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    } else if (w->status == CORBEL_OK) {
        w->sink = sink;
        w->spill = spill;
    }
}
