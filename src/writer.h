/* What the files of the writer share. A position counts from the start of the whole output, and
 * so differs from an offset in the buffer by what has gone to a sink. */
#ifndef CORBEL_SRC_WRITER_H
#define CORBEL_SRC_WRITER_H

#include "inner/encode.h"

/* The fields of a level:
 *   kind            the type that it opened, or KIND_WRAPPED for a byte string that wraps CBOR
 *   start           the position of its content
 *   size            what it was told beforehand, or UNSIZED
 *   count, profile  those of the level around it, which come back when it ends
 *   largest_child   the extent of its largest array or map so far (see map_keys.h)
 *   in_key          whether it is, or is inside, the key of a map
 * Only a profile with a map order keeps the last two. */
enum { KIND_WRAPPED = CORBEL_TYPE_ENCODED };
#define UNSIZED SIZE_MAX

struct corbel_sorter {
    /* Sorts the map whose entries run from the level's start to the end of the output. */
    corbel_status (*sort)(corbel_writer *w, const corbel_writer_level *map);
    size_t (*utf8_prefix)(corbel_bytes text);
};

static inline size_t writer_position(const corbel_writer *w)
{
    return w->flushed + w->len;
}

static inline void store_64(uint8_t *out, uint64_t number)
{
    const uint8_t bytes[] = {(uint8_t)(number >> 56), (uint8_t)(number >> 48),
                             (uint8_t)(number >> 40), (uint8_t)(number >> 32),
                             (uint8_t)(number >> 24), (uint8_t)(number >> 16),
                             (uint8_t)(number >> 8),  (uint8_t)number};
    memcpy(out, bytes, sizeof bytes);
}

/* The innermost open level, or NULL. */
static inline corbel_writer_level *writer_level(corbel_writer *w)
{
    return w->depth > 0 ? &w->levels[w->depth - 1] : NULL;
}

/* Whether the innermost level holds what its profile takes for a whole output. */
static inline bool writer_is_whole(const corbel_writer *w)
{
    return w->tag_end != writer_position(w) && (w->count == 1 || w->profile & CORBEL_SEQUENCE);
}

/* The scratch that the open levels leave, until the next one opens. */
static inline corbel_scratch writer_scratch(const corbel_writer *w)
{
    if (w->depth == 0 || w->levels == w->own_levels) {
        return w->scratch;
    }
    return scratch_after(w->scratch,
                         (size_t)((uint8_t *)(w->levels + w->depth) - (uint8_t *)w->scratch.ptr));
}

/* Notes, for the first error, that writer_scratch has to be that large. */
static inline void writer_needs(corbel_writer *w, size_t size)
{
    if (w->status == CORBEL_OK) {
        w->needed = size + (w->depth + 1) * sizeof *w->levels;
    }
}

void corbel__writer_use(corbel_writer *w, corbel_profile profile,
                        const struct corbel_sorter *sorter);
/* Notes that a tag has just been written, which now waits for its item. */
void corbel__writer_tagged(corbel_writer *w, uint64_t tag);
/* Appends bytes, or a shortest head, without counting an item. */
void corbel__write(corbel_writer *w, const void *data, size_t len);
void corbel__write_head(corbel_writer *w, unsigned major, uint64_t argument);
/* Appends the first byte of a level, which stays in the buffer even if there is a sink. */
void corbel__write_first_byte(corbel_writer *w, uint8_t first);
/* A head in any definite form that the argument fits and the profile allows. */
void corbel__write_head_as(corbel_writer *w, unsigned major, uint64_t argument, corbel_form form);
/* Refuses bad UTF-8 if the profile asks for that. */
void corbel__writer_check_text(corbel_writer *w, corbel_bytes text);
/* Opens a level. An unsized, definite one has one byte for its head so far, and takes its form
 * only when it ends; any other has its whole head written. */
void corbel__writer_open(corbel_writer *w, unsigned kind, size_t size, corbel_form form);
/* Refuses a definite form that the argument does not fit or the profile forbids. */
bool corbel__writer_allows(corbel_writer *w, uint64_t argument, corbel_form form);
/* corbel_put_value for a float. */
void corbel__put_float(corbel_writer *w, uint64_t bits, corbel_form form);

#endif
