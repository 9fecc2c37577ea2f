/* The quotes and escapes of string literals (draft-ietf-cbor-edn-literals). */
#include "parse_literal.h"

/* Reads up to `most` hex digits. Returns UINT32_MAX if there are fewer than `least`. */
static uint32_t read_hex(parser *p, size_t least, size_t most)
{
    uint32_t value = 0;
    size_t count = 0;
    for (; count < most && digit_value(peek(p)) < 16; count++) {
        value = value << 4 | digit_value(*p->at++);
    }
    return count < least ? UINT32_MAX : value;
}

uint32_t corbel__parse_escape(parser *p)
{
    static const char letters[] = "\"'\\/bfnrt";
    const char *letter = p->at < p->end ? memchr(letters, *p->at, sizeof letters - 1) : NULL;
    if (letter) {
        p->at++;
        return (uint8_t) "\"'\\/\b\f\n\r\t"[letter - letters];
    }
    if (corbel__parse_take(p, "u{")) {
        bool has_zeros = peek(p) == '0';
        while (peek(p) == '0') {
            p->at++;
        }
        uint32_t c = read_hex(p, has_zeros ? 0 : 1, 6);
        return corbel__parse_take(p, "}") ? c : UINT32_MAX;
    }
    uint32_t c = corbel__parse_take(p, "u") ? read_hex(p, 4, 4) : UINT32_MAX;
    if (!is_character(c) && corbel__parse_take(p, "\\u")) {
        uint32_t pair = join_surrogates(c, read_hex(p, 4, 4));
        return pair ? pair : UINT32_MAX;
    }
    return c;
}

corbel_bytes corbel__parse_prefix(const parser *p)
{
    unsigned first = digit_value(peek(p));
    if (first < 10 || first >= 36) {
        return corbel_bytes_of(p->at, 0); /* a prefix starts with a letter */
    }
    parser ahead = *p;
    while (digit_value(peek(&ahead)) < 36 || peek(&ahead) == '-') {
        ahead.at++;
    }
    corbel_bytes word = corbel_bytes_of(p->at, (size_t)(ahead.at - p->at));
    bool is_prefix =
        peek(&ahead) == '\'' || peek(&ahead) == '`' || corbel__parse_take(&ahead, "<<");
    return is_prefix ? word : corbel_bytes_of(p->at, 0);
}

static size_t take_backquotes(parser *p)
{
    size_t count = 0;
    while (corbel__parse_take(p, "`")) {
        count++;
    }
    return count;
}

/* A raw string ends at as many backquotes as it began with. It loses a first new line or else, if
 * it has one at each end, those two spaces. */
static bool open_raw(parser *p, quoted_text *text)
{
    size_t width = take_backquotes(p);
    parser ahead = *p;
    do {
        ahead.at = memchr(ahead.at, '`', (size_t)(ahead.end - ahead.at));
        if (!ahead.at) {
            return corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, p->token);
        }
        text->raw_end = ahead.at;
    } while (take_backquotes(&ahead) != width);
    text->after = ahead.at;
    if (!corbel__parse_take(p, "\n") && !corbel__parse_take(p, "\r\n") &&
        text->raw_end - p->at > 1 && *p->at == ' ' && text->raw_end[-1] == ' ') {
        p->at++;
        text->raw_end--;
    }
    return true;
}

bool corbel__literal_open(parser *p, quoted_text *text)
{
    p->at += corbel__parse_prefix(p).len;
    *text = (quoted_text){.p = p, .in_brackets = corbel__parse_take(p, "<<")};
    corbel__parse_space(p);
    text->quote = peek(p);
    if (!is_quote(text->quote)) {
        return corbel__parse_unexpected(p);
    }
    if (text->quote == '`') {
        return open_raw(p, text);
    }
    p->at++;
    return true;
}

static uint32_t close_literal(quoted_text *text)
{
    parser *p = text->p;
    p->at = text->raw_end ? text->after : p->at + 1;
    if (text->in_brackets) {
        corbel__parse_space(p);
        corbel__parse_take(p, ",");
        corbel__parse_space(p);
        if (!corbel__parse_take(p, ">>")) {
            corbel__parse_unexpected(p);
        }
    }
    return LITERAL_END;
}

uint32_t corbel__literal_next(quoted_text *text)
{
    parser *p = text->p;
    if (p->at == p->end) {
        corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, p->token);
        return LITERAL_END;
    }
    if (text->raw_end ? p->at == text->raw_end : *p->at == text->quote) {
        return close_literal(text);
    }
    uint32_t c = *p->at;
    if (c == '\\' && !text->raw_end) {
        p->at++;
        c = corbel__parse_escape(p);
        return is_character(c) ? c : LITERAL_BAD_ESCAPE;
    }
    size_t size = c < 0x80 ? 1 : corbel__utf8_decode(p->at, (size_t)(p->end - p->at), &c);
    p->at += size > 0 ? size : 1;
    return size > 0 ? c : LITERAL_BAD_UTF8;
}
