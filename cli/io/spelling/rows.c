/* Reading a line of a dump.
 *
 * The hard part is where the cells end, as the text column may look like more cells: "61 62  ab".
 * But that column shows the very bytes before it, so it is known by comparing the two. */
#include "rows.h"

enum { SHORTEST_OFFSET = 4, LONGEST_OFFSET = 16 };

/* "[00:00:01.250,000]", or "12:00:01.250 ->". */
static bool take_timestamp(corbel_bytes *line)
{
    corbel_bytes rest = *line;
    bool is_bracketed = take(&rest, "[");
    size_t len = 0;
    while (len < rest.len && is_one_of(rest.ptr[len], "0123456789:.,- ")) {
        len++;
    }
    bool has_fraction = len > 0 && memchr(rest.ptr, '.', len) != NULL;
    rest = bytes_from(rest, len);
    if (!take(&rest, is_bracketed ? "]" : ">") || !(has_fraction || is_bracketed)) {
        return false;
    }
    *line = rest;
    return true;
}

/* ESP-IDF's "I (312) tag:", or Zephyr's "<inf> module:" or "I:". */
static bool take_level_and_source(corbel_bytes *line)
{
    corbel_bytes rest = *line;
    bool found = false;
    if (take(&rest, "<err>") || take(&rest, "<wrn>") || take(&rest, "<inf>") ||
        take(&rest, "<dbg>")) {
        found = corbel__skip_past(&rest, ":");
    } else if (is_one_of(first_of(rest), "EWIDV")) {
        rest = bytes_from(rest, 1);
        found = take(&rest, ": ") || (take(&rest, " (") && corbel__skip_past(&rest, ") ") &&
                                      corbel__skip_past(&rest, ":"));
    }
    if (found) {
        *line = rest;
    }
    return found;
}

bool take_log_prefix(corbel_bytes *line)
{
    bool found = false;
    take_gap(line);
    while (take_timestamp(line)) {
        found = true;
        take_gap(line);
    }
    return take_level_and_source(line) || found;
}

bool take_offset(corbel_bytes *line, row *r)
{
    corbel_bytes rest = *line;
    take_gap(&rest);
    bool has_prefix = take(&rest, "0x");
    corbel_bytes digits = take_digits(&rest, 16);
    if (digits.len < SHORTEST_OFFSET || digits.len > LONGEST_OFFSET) {
        return false;
    }
    if (take(&rest, " <")) { /* a debugger's name for the address */
        corbel__skip_past(&rest, ">");
    }
    bool has_mark = take(&rest, ":") || take(&rest, " -");
    if (rest.len > 0 && !is_space(*rest.ptr)) {
        return false;
    }
    r->offset = digits;
    r->is_marked = has_prefix || has_mark;
    *line = rest;
    return true;
}

/* Whether the text shows the row's bytes, with a dot for each that is not printable. */
static bool is_column(corbel_bytes text, const row *r)
{
    for (size_t i = 0; i < r->len; i++) {
        uint8_t byte = r->bytes[i];
        if (byte == ' ') {
            continue;
        }
        take_gap(&text);
        if (first_of(text) != (byte > ' ' && byte <= '~' ? byte : '.')) {
            return false;
        }
        text = bytes_from(text, 1);
    }
    take_gap(&text);
    return text.len == 0;
}

static bool is_column_of_swapped_groups(corbel_bytes text, const row *r, size_t group_size)
{
    row swapped = *r;
    for (size_t start = 0; start < r->len; start += group_size) {
        size_t size = min_size(group_size, r->len - start);
        for (size_t i = 0; i < size; i++) {
            swapped.bytes[start + i] = r->bytes[start + size - 1 - i];
        }
    }
    return is_column(text, &swapped) && !is_column(text, r);
}

/* The cells of od and hexdump, whose offsets are not marked, go by their width. */
static const struct {
    size_t width, size;
    unsigned base;
} unmarked_cells[] = {{2, 1, 16}, {3, 1, 8}, {4, 2, 16}, {6, 2, 8}};

static bool add_number(row *r, corbel_bytes digits, unsigned base, size_t size)
{
    uint64_t number;
    if (size > 4 || size > ROW_SIZE - r->len || !number_from(digits, base, &number) ||
        number >> 8 * size != 0) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        r->bytes[r->len++] = (uint8_t)(number >> 8 * i);
    }
    r->has_words = size > 1;
    return true;
}

/* Plain hex in groups is no dump: there the first group is as wide as the others. */
static bool add_unmarked_cell(row *r, corbel_bytes digits)
{
    bool is_narrow = digits.len == 2 || digits.len < r->offset.len;
    for (size_t i = 0; is_narrow && i < COUNT_OF(unmarked_cells); i++) {
        if (unmarked_cells[i].width == digits.len) {
            return add_number(r, digits, unmarked_cells[i].base, unmarked_cells[i].size);
        }
    }
    return false;
}

/* The groups of xxd and tcpdump are bytes in order, and the last may be short. */
static bool add_group(row *r, corbel_bytes digits)
{
    if (digits.len / 2 > ROW_SIZE - r->len) {
        return false;
    }
    corbel_buffer room = {r->bytes + r->len, digits.len / 2, 0};
    corbel__digits_decode(digits, 4, &room);
    r->len += room.len;
    return true;
}

/* *width is that of the row's first cell, or 0. */
static bool take_cell(corbel_bytes *line, size_t *width, row *r)
{
    corbel_bytes rest = *line;
    bool is_number = take(&rest, "0x");
    corbel_bytes digits = take_digits(&rest, 16);
    bool is_word = rest.len == 0 || is_space(*rest.ptr) || (digits.len == 2 && take(&rest, "-"));
    if (digits.len == 0 || !is_word || (*width > 0 && digits.len > *width)) {
        return false;
    }
    bool added = false;
    if (!r->is_marked) {
        added = digits.len >= *width && add_unmarked_cell(r, digits);
    } else if (digits.len % 2 == 0) {
        added = is_number ? add_number(r, digits, 16, digits.len / 2) : add_group(r, digits);
    }
    if (added) {
        *width = *width > 0 ? *width : digits.len;
        *line = rest;
    }
    return added;
}

bool read_cells(corbel_bytes line, row *r)
{
    /* Where copying has squeezed the gaps, this many bytes do not match a column by chance. */
    enum { TELLING_COLUMN = 8 };
    size_t width = 0;
    for (size_t gap = take_gap(&line); line.len > 0; gap = take_gap(&line)) {
        bool may_be_column = r->len > 0 && (gap > 1 || r->len >= TELLING_COLUMN);
        if ((may_be_column && is_column(line, r)) || !take_cell(&line, &width, r)) {
            r->column = *line.ptr;
            r->is_swapped = width >= 4 && is_column_of_swapped_groups(line, r, width / 2);
            return r->len > 0 && (gap > 1 || is_one_of(r->column, "|>") || is_column(line, r));
        }
    }
    return true;
}
