/* String literals. Each is read twice: first for its length and its indicator, which make its
 * head, and then for its content. */
#include "../ieee754.h"
#include "../inner/text.h"
#include "parse_literal.h"

/* Content goes to the writer if there is one, and else to a buffer that counts. */
typedef struct {
    corbel_writer *w;
    corbel_buffer kept;
    uint8_t first;
} destination;

static void emit(destination *to, const uint8_t *data, size_t len)
{
    if (to->w) {
        corbel__write(to->w, data, len);
    } else {
        to->first = to->kept.len == 0 && len > 0 ? *data : to->first;
        corbel__append(&to->kept, data, len);
    }
}

/* Takes the characters that stand for themselves in one go. */
static void take_plain_run(quoted_text *text, destination *to)
{
    parser *p = text->p;
    const uint8_t *run = p->at;
    const uint8_t *end = text->raw_end ? text->raw_end : p->end;
    while (p->at < end && *p->at != text->quote && *p->at != '\\' &&
           (*p->at >= ' ' || *p->at == '\n')) {
        p->at++;
    }
    size_t len = (size_t)(p->at - run);
    size_t valid = to->w ? len : corbel__utf8_prefix(corbel_bytes_of(run, len));
    if (valid != len) {
        corbel__parse_fail(p, CORBEL_ERR_UTF8, run + valid);
    }
    emit(to, run, len);
}

/* A new line may stand in a string. Carriage returns are passed over, so that it counts as one
 * line feed with or without them. */
static void read_characters(quoted_text *text, destination *to)
{
    parser *p = text->p;
    for (;;) {
        take_plain_run(text, to);
        const uint8_t *special = p->at;
        uint32_t c = corbel__literal_next(text);
        if (c == LITERAL_END) {
            return;
        }
        if (*special == '\r') {
            continue;
        }
        if (*special < ' ' || !is_character(c)) {
            corbel__parse_fail(p, CORBEL_ERR_ESCAPE, special);
            return;
        }
        uint8_t encoded[4];
        emit(to, encoded, corbel__utf8_encode(encoded, c));
    }
}

/* Takes the literal's next character if it is that one. */
static bool take_inside(quoted_text *text, const char *character)
{
    return text->p->at != text->raw_end && corbel__parse_take(text->p, character);
}

/* Passes over a comment to the end of its line. Returns false if the literal ends first. A quote
 * with a letter straight after it could not end one, and so is an apostrophe. */
static bool pass_line_comment(quoted_text *text)
{
    parser *p = text->p;
    uint32_t c;
    do {
        if (p->end - p->at > 1 && digit_value(p->at[1]) < 36) {
            take_inside(text, "'");
        }
        c = corbel__literal_next(text);
    } while (c != LITERAL_END && c != '\n' && c != '\r');
    return c != LITERAL_END;
}

/* After a slash. No quote ends the literal inside a comment that has a closing mark. */
static bool pass_slash_comment(quoted_text *text)
{
    if (take_inside(text, "/")) {
        return pass_line_comment(text);
    }
    parser *p = text->p;
    const uint8_t *start = p->at - 1;
    const char *closer = take_inside(text, "*") ? "*/" : "/";
    parser inside = {.at = p->at, .end = text->raw_end ? text->raw_end : p->end};
    bool is_closed = corbel__parse_past(&inside, closer);
    p->at = inside.at;
    return is_closed || corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, start);
}

static void read_digits(quoted_text *text, unsigned digit_bits, destination *to)
{
    parser *p = text->p;
    corbel_status fault = digit_bits == 4 ? CORBEL_ERR_HEX : CORBEL_ERR_BASE64;
    digit_decoder decoder = {.digit_bits = digit_bits};
    for (bool is_open = true; is_open;) {
        const uint8_t *at = p->at;
        uint32_t c = corbel__literal_next(text);
        if (c == LITERAL_END) {
            is_open = false;
        } else if (c == '#') {
            is_open = pass_line_comment(text);
        } else if (c == '/' && digit_bits == 4) {
            is_open = pass_slash_comment(text);
        } else {
            int byte = c < 0x80 ? corbel__digit_feed(&decoder, (int)c) : DIGIT_BAD;
            if (byte == DIGIT_BAD) {
                bool is_ellipsis = c == '.' && corbel__parse_take(p, "..");
                is_open = corbel__parse_fail(p, is_ellipsis ? CORBEL_ERR_ELLIPSIS : fault, at);
            } else if (byte != DIGIT_PENDING) {
                emit(to, &(uint8_t){(uint8_t)byte}, 1);
            }
        }
    }
    if (!corbel__digits_whole(&decoder)) {
        corbel__parse_fail(p, fault, p->at - 1);
    }
}

/* Of the prefixes that come here, only b64 is not for hex. */
static bool read_literal(parser *p, destination *to)
{
    corbel_bytes prefix = corbel__parse_prefix(p);
    quoted_text text;
    if (!corbel__literal_open(p, &text)) {
        return false;
    }
    if (prefix.len == 0) {
        read_characters(&text, to);
    } else {
        read_digits(&text, prefix.ptr[0] == 'b' ? 6 : 4, to);
    }
    return parsing(p);
}

corbel_type corbel__parse_string_type(const parser *p)
{
    if (is_quote(peek(p))) {
        return peek(p) == '\'' ? CORBEL_TYPE_BYTES : CORBEL_TYPE_TEXT;
    }
    corbel_bytes prefix = corbel__parse_prefix(p);
    bool is_bytes =
        bytes_equal(prefix, corbel_string("h")) || bytes_equal(prefix, corbel_string("b64"));
    return is_bytes ? CORBEL_TYPE_BYTES : CORBEL_TYPE_NONE;
}

void corbel__parse_string(parser *p, bool chunk)
{
    corbel_type type = corbel__parse_string_type(p);
    parser again = *p;
    destination counter = {0};
    if (!read_literal(p, &counter)) {
        return;
    }
    size_t len = counter.kept.len;
    corbel_form form = corbel__parse_indicator(p);
    if (form == CORBEL_INDEFINITE && len == 0 && !chunk) {
        corbel_begin(p->w, type, form);
        corbel_end(p->w);
        return;
    }
    corbel__write_head_as(p->w, type, len, corbel__parse_settle(p, form, len));
    p->w->count += !chunk;
    read_literal(&again, &(destination){.w = p->w});
}

bool corbel__parse_is_shortest_bignum(parser ahead)
{
    destination counter = {0};
    corbel__parse_space(&ahead);
    bool chunked = corbel__parse_take(&ahead, "(_");
    do {
        corbel__parse_space(&ahead);
        if (corbel__parse_string_type(&ahead) != CORBEL_TYPE_BYTES ||
            !read_literal(&ahead, &counter)) {
            break;
        }
        corbel__parse_indicator(&ahead);
        corbel__parse_space(&ahead);
        corbel__parse_take(&ahead, ",");
    } while (chunked);
    return counter.kept.len > sizeof(uint64_t) && counter.first != 0;
}

void corbel__parse_float_bits(parser *p)
{
    uint8_t bytes[sizeof(uint64_t)] = {0};
    destination to = {.kept = {bytes, sizeof bytes, 0}};
    if (!read_literal(p, &to)) {
        return;
    }
    for (unsigned width = CORBEL_WIDTH_2; width <= CORBEL_WIDTH_8; width++) {
        if (argument_size(width) == to.kept.len) {
            uint64_t bits = corbel__float_widen(load_big_endian(bytes, to.kept.len), width);
            if (is_nan(bits) && bits != DOUBLE_QUIET_NAN && p->w->profile & CORBEL_RULE_ONE_NAN) {
                corbel__parse_fail(p, CORBEL_ERR_NAN, p->token);
            }
            corbel__put_float(p->w, bits, (corbel_form)width);
            return;
        }
    }
    corbel__parse_fail(p, CORBEL_ERR_NUMBER, p->token);
}
