/* Opening and closing arrays, maps and wrapped CBOR. A head gets one byte when its item opens;
 * if the size turns out to need more, the content moves up when it closes. */
#include "writer.h"

/* In place of the profile around a level, which is never 0. */
enum { PLAIN = 0 };

bool corbel__writer_is_at_key(const corbel_writer *w)
{
    return w->depth > 0 && w->levels[w->depth - 1].kind == CORBEL_TYPE_MAP && w->count % 2 == 0;
}

static bool next_is_in_key(corbel_writer *w)
{
    const corbel_writer_level *level = writer_level(w);
    if (!(w->profile & CORBEL_ANY_ORDER) || !level || level->kind == KIND_WRAPPED) {
        return false;
    }
    return level->in_key || corbel__writer_is_at_key(w);
}

void corbel__writer_open(corbel_writer *w, unsigned kind, size_t size, corbel_form form)
{
    size_t limit = is_string((corbel_type)kind) ? w->max_depth + 1 : w->max_depth;
    if (w->depth >= limit) {
        corbel__writer_fail(w, CORBEL_ERR_DEPTH);
        return;
    }
    bool in_key = next_is_in_key(w);
    w->levels[w->depth++] = (corbel_writer_level){.start = writer_position(w),
                                                  .count = w->count + 1,
                                                  .size = size,
                                                  .profile = (uint16_t)w->profile,
                                                  .kind = (uint8_t)kind,
                                                  .form = (uint8_t)form,
                                                  .in_key = in_key};
    w->count = 0;
}

void corbel__write_first_byte(corbel_writer *w, uint8_t first)
{
    if (w->len >= w->cap && w->spill) {
        w->spill(w, corbel_bytes_of(NULL, 0));
    }
    if (w->len < w->cap) {
        w->ptr[w->len] = first;
    }
    w->len++;
}

/* The first byte is that of an indefinite item, which is right if the profile asks for one. */
static NOINLINE void begin_any(corbel_writer *w, unsigned major)
{
    bool indefinite = w->profile & CORBEL_RULE_INDEFINITE_CONTAINERS;
    corbel__write_first_byte(w, initial_byte(major, CORBEL_INDEFINITE));
    corbel__writer_open(w, major, UNSIZED, indefinite ? CORBEL_INDEFINITE : CORBEL_SHORTEST);
}

/* The usual case is marked as plain: definite, unsorted, and with room for its first byte. */
static inline void begin_plain(corbel_writer *w, unsigned major)
{
    if (UNLIKELY(w->len >= w->cap || w->depth >= w->max_depth ||
                 w->profile & (CORBEL_ANY_ORDER | CORBEL_RULE_INDEFINITE_CONTAINERS))) {
        begin_any(w, major);
        return;
    }
    corbel_writer_level *level = &w->levels[w->depth++];
    w->len++;
    level->start = writer_position(w);
    level->size = UNSIZED;
    level->count = w->count + 1;
    level->kind = (uint8_t)major;
    level->form = CORBEL_SHORTEST;
    level->profile = PLAIN;
    w->count = 0;
}

void corbel_begin_array(corbel_writer *w)
{
    begin_plain(w, CORBEL_TYPE_ARRAY);
}

void corbel_begin_map(corbel_writer *w)
{
    begin_plain(w, CORBEL_TYPE_MAP);
}

void corbel_writer_wrap(corbel_writer *w, corbel_profile profile,
                        const struct corbel_sorter *sorter)
{
    corbel__write_first_byte(w, 0);
    corbel__writer_open(w, KIND_WRAPPED, UNSIZED, CORBEL_SHORTEST);
    corbel__writer_use(w, profile, sorter);
}

bool corbel__writer_allows(corbel_writer *w, uint64_t argument, corbel_form form)
{
    unsigned shortest = shortest_info(argument);
    if (form == CORBEL_SHORTEST || (form == shortest && form >= CORBEL_WIDTH_1)) {
        return true;
    }
    w->irregular = true;
    if (form < CORBEL_WIDTH_1 || form > CORBEL_WIDTH_8) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    } else if (form < shortest) {
        corbel__writer_fail(w, CORBEL_ERR_RANGE);
    } else if (w->profile & CORBEL_RULE_SHORTEST_HEADS) {
        corbel__writer_fail(w, CORBEL_ERR_LONG_HEAD);
    }
    return w->status == CORBEL_OK;
}

static void write_late_head(corbel_writer *w, const corbel_writer_level *level, size_t size)
{
    size_t start = level->start - 1;
    if (!corbel__writer_allows(w, size, (corbel_form)level->form)) {
        return;
    }
    uint8_t head[HEAD_MAX];
    unsigned major = level->kind == KIND_WRAPPED ? CORBEL_TYPE_BYTES : level->kind;
    size_t len = store_head(head, major, level->form ? level->form : shortest_info(size), size);
    size_t content = writer_position(w) - level->start;
    corbel__write(w, head, len - 1);
    if (w->len <= w->cap) {
        uint8_t *at = w->ptr + (start - w->flushed);
        if (len > 1) {
            memmove(at + len, at + 1, content);
        }
        memcpy(at, head, len);
    }
}

/* The size that the head of a level states, or UNSIZED if the level is not complete. */
static size_t size_of(const corbel_writer *w, const corbel_writer_level *level)
{
    size_t bytes = writer_position(w) - level->start;
    if (w->tag_end == writer_position(w)) {
        return UNSIZED;
    }
    switch (level->kind) {
    case CORBEL_TYPE_ARRAY:
        return w->count;
    case CORBEL_TYPE_MAP:
        return w->count % 2 == 0 ? w->count / 2 : UNSIZED;
    case KIND_WRAPPED:
        return writer_is_whole(w) ? bytes : UNSIZED;
    default:
        return w->count == 0 ? bytes : UNSIZED;
    }
}

static void note_child(corbel_writer_level *parent, size_t start, size_t end)
{
    if (end - start > parent->largest_child_end - parent->largest_child) {
        parent->largest_child = start;
        parent->largest_child_end = end;
    }
}

static NOINLINE void end_any(corbel_writer *w, corbel_writer_level *level)
{
    size_t size = level ? size_of(w, level) : UNSIZED;
    if (size == UNSIZED || (level->size != UNSIZED && level->size != size)) {
        corbel__writer_fail(w, CORBEL_ERR_UNBALANCED);
        return;
    }
    if (level->kind == CORBEL_TYPE_MAP && w->profile & CORBEL_ANY_ORDER && w->len <= w->cap) {
        corbel_status status = w->sorter->sort(w, level);
        if (status != CORBEL_OK) {
            corbel__writer_fail(w, status);
        }
    }
    w->count = level->count;
    w->profile = level->profile == PLAIN ? w->profile : level->profile;

    size_t start = level->start - 1;
    if (level->form == CORBEL_INDEFINITE) {
        corbel__write(w, &(uint8_t){BREAK}, 1);
    } else if (level->size == UNSIZED) {
        write_late_head(w, level, size);
    } else {
        start -= argument_size(level->form ? level->form : shortest_info(size));
    }
    w->depth--;
    if (w->depth > 0 && w->profile & CORBEL_ANY_ORDER) {
        note_child(writer_level(w), start, writer_position(w));
    }
}

/* A plain level's first byte is in the buffer whatever has happened since, and stays there. */
void corbel_end(corbel_writer *w)
{
    if (w->depth > 0 && w->tag_end != writer_position(w)) {
        const corbel_writer_level *level = &w->levels[w->depth - 1];
        size_t size = w->count;
        if (level->kind == CORBEL_TYPE_MAP) {
            size = w->count % 2 == 0 ? w->count / 2 : UNSIZED;
        }
        if (level->profile == PLAIN && size < CORBEL_WIDTH_1) {
            w->depth--;
            w->count = level->count;
            w->ptr[level->start - 1 - w->flushed] = initial_byte(level->kind, (unsigned)size);
            return;
        }
    }
    if (w->status == CORBEL_OK) {
        end_any(w, writer_level(w));
    }
}
