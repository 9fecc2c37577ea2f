/* Telling text from binary, and bringing it to plain UTF-8. */
#include "unicode.h"

#include "../../memory.h"
#include "cursor.h"

static uint32_t unit_at(const uint8_t *at, size_t size, bool big_endian)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++) {
        unit = unit << 8 | at[big_endian ? i : size - 1 - i];
    }
    return unit;
}

/* A byte-order mark or, failing that, a start that is plain ASCII in such units. */
static bool has_units(corbel_bytes raw, size_t size, bool big_endian)
{
    if (raw.len < size || raw.len % size != 0) {
        return false;
    }
    if (unit_at(raw.ptr, size, big_endian) == 0xfeff) {
        return true;
    }
    for (size_t i = 0; i < raw.len && i < 4 * size; i += size) {
        uint32_t unit = unit_at(raw.ptr + i, size, big_endian);
        if (unit > '~' || (unit < ' ' && !is_space((int)unit))) {
            return false;
        }
    }
    return raw.len >= 4 * size;
}

/* What is no character comes out as a byte that is no UTF-8, for the text's reader to refuse. */
static size_t transcode(corbel_bytes raw, size_t size, bool big_endian, uint8_t *out)
{
    size_t len = 0;
    for (size_t i = 0; i < raw.len; i += size) {
        uint32_t c = unit_at(raw.ptr + i, size, big_endian);
        uint32_t pair = size == 2 && raw.len - i > 2
                            ? join_surrogates(c, unit_at(raw.ptr + i + 2, 2, big_endian))
                            : 0;
        i += pair ? size : 0;
        if (pair || is_character(c)) {
            len += corbel__utf8_encode(out + len, pair ? pair : c);
        } else {
            out[len++] = 0xff;
        }
    }
    return len;
}

corbel_bytes as_utf8(corbel_bytes raw, uint8_t **owned)
{
    *owned = NULL;
    for (size_t form = 0; form < 4 && !*owned; form++) {
        size_t size = form < 2 ? 4 : 2;
        if (has_units(raw, size, form % 2)) {
            *owned = resize(NULL, raw.len + raw.len / 2);
            raw = corbel_bytes_of(*owned, transcode(raw, size, form % 2, *owned));
        }
    }
    return without_byte_order_mark(raw);
}

/* The last `slack` bytes may be a character that was cut short. */
static bool is_text(corbel_bytes text, const char *controls, size_t slack)
{
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] < ' ' && !is_one_of(text.ptr[i], controls)) {
            return false;
        }
    }
    return text.len - corbel__utf8_prefix(text) <= slack;
}

bool is_plain_text(corbel_bytes text)
{
    return is_text(text, "\t\r\n", 0);
}

static bool starts_in_ascii(corbel_bytes text)
{
    return text.len > 0 && *text.ptr < 0x80;
}

bool is_typed_text(corbel_bytes text)
{
    return starts_in_ascii(text) && is_plain_text(text);
}

bool may_start_wide_text(corbel_bytes start)
{
    bool wide = false;
    for (size_t form = 0; form < 4; form++) {
        size_t size = form < 2 ? 4 : 2;
        wide |= has_units(corbel_bytes_of(start.ptr, start.len / size * size), size, form % 2);
    }
    return wide;
}

bool may_start_text(corbel_bytes start)
{
    if (start.len < TELLING_SIZE) { /* arrays, maps and tags start as no text does */
        return start.len == 0 || *start.ptr < 0x80 || *start.ptr >= 0xe0;
    }
    if (may_start_wide_text(start)) {
        return true;
    }
    start = without_byte_order_mark(start);
    return starts_in_ascii(start) && is_text(start, "\t\r\n\033", 3);
}

/* A control sequence of ECMA-48, 5.4: parameters, and then a letter. */
static bool skip_colour(corbel_bytes *text)
{
    if (!take(text, "\033[")) {
        return false;
    }
    while (is_one_of(first_of(*text), "0123456789;")) {
        *text = bytes_from(*text, 1);
    }
    *text = bytes_from(*text, is_letter(first_of(*text)) ? 1 : 0);
    return true;
}

/* Only the name of a language may follow on its line. */
static bool skip_fence(corbel_bytes *text)
{
    corbel_bytes rest = *text;
    if (!take(&rest, "```")) {
        return false;
    }
    take_digits(&rest, 36);
    take_gap(&rest);
    if (rest.len > 0 && !is_space(*rest.ptr)) {
        return false;
    }
    *text = rest;
    return true;
}

corbel_bytes without_decoration(corbel_bytes text, uint8_t *out)
{
    size_t len = 0;
    while (text.len > 0) {
        bool starts_line = len == 0 || out[len - 1] == '\n';
        if (starts_line && skip_fence(&text)) {
            continue;
        }
        if (take(&text, "\xc2\xa0")) {
            out[len++] = ' ';
        } else if (!skip_colour(&text)) {
            out[len++] = *text.ptr;
            text = bytes_from(text, 1);
        }
    }
    return corbel_bytes_of(out, len);
}
