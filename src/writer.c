/* The writer's buffer, and the items that are written in one go.
 *
 * `len` counts all that has been written, whether it fitted or not, which is how a writer measures.
 * A failure sets `cap` to 0, so that nothing more is stored and no call needs to test the status.
 */
#include "writer.h"

#include "rules.h"

void corbel_writer_start(corbel_writer *w, void *buffer, size_t cap, corbel_profile profile,
                         const struct corbel_sorter *sorter)
{
    w->ptr = buffer;
    w->cap = buffer ? cap : 0;
    w->len = 0;
    w->count = 0;
    w->depth = 0;
    w->flushed = 0;
    w->needed = 0;
    w->tag_end = SIZE_MAX;
    w->status = CORBEL_OK;
    w->irregular = false;
    w->sorter = NULL;
    w->spill = NULL;
    w->scratch = CORBEL_NO_SCRATCH;
    w->levels = w->own_levels;
    w->max_depth = CORBEL_BUILTIN_DEPTH;
    corbel__writer_use(w, profile, sorter);
}

void corbel__writer_use(corbel_writer *w, corbel_profile profile,
                        const struct corbel_sorter *sorter)
{
    if (!profile_is_sound(profile) || (profile & CORBEL_ANY_ORDER && !sorter)) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
        profile = 0;
    }
    w->profile = profile_is_default(profile) ? profile | CORBEL_PREFERRED_PLUS : profile;
    if (sorter) {
        w->sorter = sorter;
    }
}

void corbel_writer_set_scratch(corbel_writer *w, corbel_scratch scratch)
{
    if (w->depth > 0) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
        return;
    }
    size_t depth = scratch_depth(scratch);
    bool deep = depth > CORBEL_BUILTIN_DEPTH;
    w->levels = deep ? align_word(scratch.ptr) : w->own_levels;
    w->max_depth = deep ? depth : CORBEL_BUILTIN_DEPTH;
    w->scratch = scratch;
}

void corbel__writer_fail(corbel_writer *w, corbel_status status)
{
    if (w->status == CORBEL_OK) {
        w->status = status;
    }
    w->cap = 0;
    w->spill = NULL;
}

corbel_status corbel_writer_finish(corbel_writer *w, corbel_bytes *out)
{
    *out = corbel_bytes_of(NULL, 0);
    if (w->depth > 0 || !writer_is_whole(w)) {
        corbel__writer_fail(w, CORBEL_ERR_UNBALANCED);
    }
    if (w->spill) {
        w->spill(w, *out);
    }
    if (w->status != CORBEL_OK) {
        return w->status;
    }
    if (w->len > w->cap) {
        out->len = w->len;
        return CORBEL_ERR_BUFFER;
    }
    *out = corbel_bytes_of(w->spill ? NULL : w->ptr, writer_position(w));
    return CORBEL_OK;
}

void corbel__write(corbel_writer *w, const void *data, size_t len)
{
    if (len > SIZE_MAX / 2 - w->len) {
        corbel__writer_fail(w, CORBEL_ERR_TOO_LARGE);
        return;
    }
    if (w->len + len > w->cap && w->spill && w->spill(w, corbel_bytes_of(data, len))) {
        return;
    }
    if (len > 0 && w->len + len <= w->cap) {
        memmove(w->ptr + w->len, data, len);
    }
    w->len += len;
}

static NOINLINE void write_head_at_the_edge(corbel_writer *w, unsigned major, uint64_t argument)
{
    uint8_t head[HEAD_MAX];
    corbel_buffer encoded = {head, sizeof head, 0};
    append_head(&encoded, major, argument);
    corbel__write(w, head, encoded.len);
}

/* Writes the shortest head where there is room for the longest. A width is hard to predict, so it
 * is computed without branches, and all eight bytes are stored. */
static inline size_t store_shortest(uint8_t *out, unsigned major, uint64_t argument)
{
    if (!UNLIKELY(argument >= CORBEL_WIDTH_1)) {
        out[0] = initial_byte(major, (unsigned)argument);
        return 1;
    }
    unsigned log =
        (unsigned)(argument > UINT8_MAX) + (argument > UINT16_MAX) + (argument > UINT32_MAX);
    out[0] = initial_byte(major, CORBEL_WIDTH_1 + log);
    store_64(out + 1, argument << (64 - (8U << log)));
    return 1 + ((size_t)1 << log);
}

static inline void write_head(corbel_writer *w, unsigned major, uint64_t argument)
{
    size_t len = w->len;
    if (UNLIKELY(len + HEAD_MAX > w->cap)) {
        write_head_at_the_edge(w, major, argument);
    } else {
        w->len = len + store_shortest(w->ptr + len, major, argument);
    }
}

void corbel__write_head(corbel_writer *w, unsigned major, uint64_t argument)
{
    write_head(w, major, argument);
}

void corbel_put_uint(corbel_writer *w, uint64_t number)
{
    w->count++;
    write_head(w, CORBEL_TYPE_UINT, number);
}

void corbel_put_nint(corbel_writer *w, uint64_t argument)
{
    w->count++;
    write_head(w, CORBEL_TYPE_NINT, argument);
}

void corbel_put_int(corbel_writer *w, int64_t number)
{
    corbel_value value = corbel_int_value(number);
    w->count++;
    write_head(w, value.type, value.argument);
}

enum { SHORT_STRING = 16 };

/* Most strings are short, and two copies that overlap cost less than a call. */
static ALWAYS_INLINE void copy_short(uint8_t *to, const uint8_t *from, size_t len)
{
    if (len >= 8) {
        memcpy(to, from, 8);
        memcpy(to + len - 8, from + len - 8, 8);
    } else if (len >= 4) {
        memcpy(to, from, 4);
        memcpy(to + len - 4, from + len - 4, 4);
    } else if (len > 0) {
        to[0] = from[0];
        to[len / 2] = from[len / 2];
        to[len - 1] = from[len - 1];
    }
}

/* A bignum's tag is refused before its digits are known. If they are too long, that is the fault.
 */
static void blame_long_bignum(corbel_writer *w, corbel_bytes digits)
{
    if (w->status == CORBEL_ERR_BIGNUM_TAG && w->tag_end == writer_position(w) &&
        (digits.len <= sizeof(uint64_t) || digits.ptr[0] == 0)) {
        w->status = CORBEL_ERR_LONG_BIGNUM;
    }
}

static NOINLINE void write_long_string(corbel_writer *w, unsigned major, corbel_bytes string)
{
    size_t len = w->len;
    if (string.len > w->cap || len + HEAD_MAX > w->cap - string.len) {
        blame_long_bignum(w, string);
        write_head_at_the_edge(w, major, string.len);
        corbel__write(w, string.ptr, string.len);
        return;
    }
    len += store_shortest(w->ptr + len, major, string.len);
    w->len = len + string.len;
    if (string.len > 0) {
        memcpy(w->ptr + len, string.ptr, string.len);
    }
}

static ALWAYS_INLINE void put_string(corbel_writer *w, unsigned major, corbel_bytes string)
{
    size_t len = w->len;
    w->count++;
    if (!FOR_SPEED || string.len > SHORT_STRING || len + SHORT_STRING >= w->cap) {
        write_long_string(w, major, string);
        return;
    }
    uint8_t *out = w->ptr + len;
    w->len = len + 1 + string.len;
    out[0] = initial_byte(major, (unsigned)string.len);
    copy_short(out + 1, string.ptr, string.len);
}

void corbel_put_bytes(corbel_writer *w, corbel_bytes bytes)
{
    put_string(w, CORBEL_TYPE_BYTES, bytes);
}

void corbel__writer_check_text(corbel_writer *w, corbel_bytes text)
{
    if (w->profile & CORBEL_ANY_ORDER && w->sorter->utf8_prefix(text) != text.len) {
        corbel__writer_fail(w, CORBEL_ERR_UTF8);
    }
}

static NOINLINE void put_checked_text(corbel_writer *w, corbel_bytes text)
{
    corbel__writer_check_text(w, text);
    put_string(w, CORBEL_TYPE_TEXT, text);
}

void corbel_put_text(corbel_writer *w, corbel_bytes text)
{
    if (w->profile & CORBEL_ANY_ORDER) {
        put_checked_text(w, text);
    } else {
        put_string(w, CORBEL_TYPE_TEXT, text);
    }
}

void corbel_put_simple(corbel_writer *w, uint8_t simple)
{
    if (simple >= CORBEL_WIDTH_1 && simple < FIRST_LONG_SIMPLE) {
        corbel__writer_fail(w, CORBEL_ERR_SIMPLE);
    }
    w->count++;
    write_head(w, CORBEL_TYPE_SIMPLE, simple);
}

void corbel_put_bool(corbel_writer *w, bool truth)
{
    w->count++;
    write_head(w, CORBEL_TYPE_SIMPLE, truth ? CORBEL_TRUE : CORBEL_FALSE);
}

void corbel__writer_tagged(corbel_writer *w, uint64_t tag)
{
    if (is_bignum_tag(tag)) {
        w->irregular = true;
        if (w->profile & CORBEL_RULE_SHORTEST_BIGNUMS) {
            corbel__writer_fail(w, CORBEL_ERR_BIGNUM_TAG);
        }
    }
    w->tag_end = writer_position(w);
}

void corbel_put_tag(corbel_writer *w, uint64_t tag)
{
    write_head(w, CORBEL_TYPE_TAG, tag);
    corbel__writer_tagged(w, tag);
}
