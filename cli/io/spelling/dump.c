/* Joining the rows of a dump. Lines that are no rows are passed over, so each decoder has a way to
 * see that a row is out of place: its offset or, in a log, its length. */
#include "dump.h"

#include "../../memory.h"
#include "rows.h"

static const unsigned bases[] = {16, 8, 10}; /* that offsets may have */

static const char bad_row[] = "this row of the dump cannot be read as bytes in hex or octal";
static const char stray_row[] = "this row does not continue the dump above it";

/* od and hexdump write a star for any number of rows like the one before. */
static bool is_star(corbel_bytes line)
{
    return bytes_equal(trimmed(line), corbel_string("*"));
}

/* Hex that is no row, so the text is no dump. Format-Hex numbers its columns with such a line. */
static bool is_plain_hex(corbel_bytes line)
{
    line = trimmed(line);
    bool has_digits = line.len > 0 && !take(&line, "00 01 02 03");
    while (take_digits(&line, 16).len > 0) {
        take_gap(&line);
    }
    return has_digits && line.len == 0;
}

/* A line with an offset but no cells may be a damaged row, or words such as "Added: 3 files". */
typedef enum { NO_ROW, ONLY_OFFSET, BAD_ROW, GOOD_ROW } row_kind;

/* A marked offset may also come after any other words, as in the logs of Linux and mbedTLS. */
static row_kind read_row(corbel_bytes line, row *r)
{
    enum { MOST_WORDS_BEFORE = 8 };
    *r = (row){0};
    take_log_prefix(&line);
    if (take_offset(&line, r)) {
        if (read_cells(line, r)) {
            return GOOD_ROW;
        }
        return r->len > 0 ? BAD_ROW : ONLY_OFFSET;
    }
    for (int i = 0; i < MOST_WORDS_BEFORE && corbel__skip_past(&line, " "); i++) {
        if (take_offset(&line, r)) {
            return r->is_marked && read_cells(line, r) && r->len > 0 ? GOOD_ROW : NO_ROW;
        }
    }
    return NO_ROW;
}

typedef struct {
    unsigned base;   /* of the offsets */
    uint64_t origin; /* the first row's offset */
    row last;        /* empty before the first */
    bool repeats;    /* a star came after it */
    bool is_sure;
} dump_state;

static bool make_room(decoded *out, uint64_t size)
{
    if (size > out->bytes.cap && size <= UNPACKED_LIMIT) {
        out->bytes.cap = UNPACKED_LIMIT;
        out->bytes.ptr = resize(out->bytes.ptr, out->bytes.cap);
    }
    return size <= out->bytes.cap;
}

/* A row with no bytes is the length that od and hexdump end with. Returns the damage, or NULL. */
static const char *add_row(dump_state *dump, const row *r, decoded *out)
{
    if (r->is_swapped) {
        return "this dump has little-endian words, as xxd -e prints them; dump it as bytes";
    }
    uint64_t offset;
    if (!number_from(r->offset, dump->base, &offset)) {
        return stray_row;
    }
    bool is_first = dump->last.len == 0;
    if (is_first) {
        dump->origin = offset;
    }
    uint64_t position = offset - dump->origin;
    if (offset < dump->origin || (position > out->bytes.len && !dump->repeats)) {
        return stray_row;
    }
    if (position > UINT32_MAX || !make_room(out, position + r->len)) {
        return "this dump's repeats make it too large (the limit is 16 MiB)";
    }
    while (out->bytes.len < position) {
        size_t len = min_size(dump->last.len, (size_t)position - out->bytes.len);
        corbel__append(&out->bytes, dump->last.bytes, len);
    }
    if (r->len == 0 && dump->last.has_words && out->bytes.len == position + 1) {
        out->bytes.len--; /* half of the last word was padding */
    }
    if (out->bytes.len != position) {
        return stray_row;
    }
    corbel__append(&out->bytes, r->bytes, r->len);
    dump->is_sure = dump->is_sure || !is_first;
    dump->repeats = false;
    if (r->len > 0) {
        dump->last = *r;
    }
    return NULL;
}

/* Whether two offsets are written alike, and the first is the lower. */
static bool precedes(const row *a, const row *b)
{
    return a->is_marked == b->is_marked && a->offset.len == b->offset.len &&
           memcmp(a->offset.ptr, b->offset.ptr, a->offset.len) < 0;
}

/* Whether a row's offset is where the last row ends, in any base. */
static bool follows(const row *r, const row *last)
{
    for (size_t i = 0; i < COUNT_OF(bases) && precedes(last, r); i++) {
        uint64_t start;
        uint64_t end;
        if (number_from(last->offset, bases[i], &start) && number_from(r->offset, bases[i], &end) &&
            end - start == last->len) {
            return true;
        }
    }
    return false;
}

static fit decode_in_base(corbel_bytes text, unsigned base, decoded *out)
{
    dump_state dump = {.base = base};
    row unread = {0}; /* what may have been the first row */
    size_t unread_line = 0;
    out->bytes.len = 0;
    for (out->line = 1; text.len > 0; out->line++) {
        corbel_bytes line = take_text_line(&text);
        bool has_begun = dump.last.len > 0;
        row r;
        row_kind kind = read_row(line, &r);
        if (kind == ONLY_OFFSET && !has_begun && !unread_line) {
            unread = r;
            unread_line = out->line;
        }
        if (kind == ONLY_OFFSET) {
            kind = has_begun && follows(&r, &dump.last) ? BAD_ROW : NO_ROW;
        }
        if (kind == NO_ROW || (r.len == 0 && !has_begun)) {
            if (!has_begun && is_plain_hex(line)) {
                return FIT_NONE;
            }
            dump.repeats = dump.repeats || (has_begun && is_star(line));
            continue;
        }
        if (!has_begun && unread_line && precedes(&unread, &r)) {
            out->line = unread_line;
            return damaged(out, bad_row);
        }
        uint64_t offset;
        if (!has_begun && number_from(r.offset, 16, &offset)) {
            dump.is_sure = r.is_marked || offset == 0;
        }
        const char *damage = kind == BAD_ROW ? bad_row : add_row(&dump, &r, out);
        if (damage) {
            return dump.is_sure ? damaged(out, damage) : FIT_NONE;
        }
    }
    if (dump.is_sure && dump.repeats) {
        out->line--;
        return damaged(out, "the dump ends without saying how often its last row repeats");
    }
    return dump.is_sure ? FIT_SURE : FIT_NONE;
}

/* Of a damaged dump, the base that got furthest is taken to be the right one. */
fit decode_dump(corbel_bytes text, decoded *out)
{
    size_t furthest = 0;
    const char *damage = NULL;
    for (size_t i = 0; i < COUNT_OF(bases); i++) {
        fit found = decode_in_base(text, bases[i], out);
        if (found == FIT_SURE) {
            return found;
        }
        if (found == FIT_DAMAGED && out->line > furthest) {
            furthest = out->line;
            damage = out->damage;
        }
        if (out->bytes.len == 0) { /* it has no first row, in any base */
            break;
        }
    }
    out->line = furthest;
    return damage ? damaged(out, damage) : FIT_NONE;
}

/* Other messages may start with a number or two, but not with this many. */
enum { TELLING_CELLS = 4 };

static row_kind read_log_row(corbel_bytes line, row *r)
{
    *r = (row){0};
    if (read_cells(line, r) && (r->column == 0 || r->column == '|')) {
        return r->len > 0 ? GOOD_ROW : NO_ROW;
    }
    return r->len >= TELLING_CELLS ? BAD_ROW : NO_ROW;
}

/* All rows but the last are as long as the first. Zephyr's have no prefix, and come all together
 * after a line that has one. */
fit decode_log(corbel_bytes text, decoded *out)
{
    bool is_log = false;
    bool has_ended = false;
    bool is_interrupted = false;
    size_t row_len = 0;
    for (out->line = 1; text.len > 0; out->line++) {
        corbel_bytes line = take_text_line(&text);
        bool has_prefix = take_log_prefix(&line);
        row r;
        row_kind kind = read_log_row(line, &r);
        is_log = is_log || has_prefix || (kind == GOOD_ROW && r.column == '|');
        if (row_len > 0 && is_star(line)) {
            return damaged(out, "the star stands for rows that are left out; od -v shows them");
        }
        if (kind == NO_ROW) {
            is_interrupted = is_interrupted || (row_len > 0 && has_prefix);
            continue;
        }
        row_len = row_len > 0 ? row_len : r.len;
        if (kind == BAD_ROW || has_ended || r.len > row_len || (is_interrupted && !has_prefix)) {
            return is_log ? damaged(out, kind == BAD_ROW ? bad_row : stray_row) : FIT_NONE;
        }
        corbel__append(&out->bytes, r.bytes, r.len);
        has_ended = r.len < row_len;
    }
    return is_log && row_len > 0 ? FIT_SURE : FIT_NONE;
}
