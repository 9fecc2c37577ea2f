/* String literals. Each is read twice: first for its length and its indicator, which make its
 * head, and then for its content. */
#include "../ieee754.h"
#include "../inner/text.h"
#include "parse.h"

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

/* A new line may stand in a string, and counts as one line feed however the file spells it. */
static bool read_quoted(parser *p, int quote, destination *to)
{
    while (p->at < p->end) {
        const uint8_t *run = p->at;
        while (p->at < p->end && *p->at != quote && *p->at != '\\' &&
               (*p->at >= ' ' || *p->at == '\n')) {
            p->at++;
        }
        size_t len = (size_t)(p->at - run);
        size_t valid = to->w ? len : corbel__utf8_prefix(corbel_bytes_of(run, len));
        if (valid != len) {
            return corbel__parse_fail(p, CORBEL_ERR_UTF8, run + valid);
        }
        emit(to, run, len);

        const uint8_t *special = p->at;
        if (special == p->end || *p->at++ == '\r') {
            continue;
        }
        if (*special == quote) {
            return true;
        }
        uint32_t c = *special == '\\' ? corbel__parse_escape(p) : UINT32_MAX;
        if (!is_character(c)) {
            return corbel__parse_fail(p, CORBEL_ERR_ESCAPE, special);
        }
        uint8_t encoded[4];
        emit(to, encoded, corbel__utf8_encode(encoded, c));
    }
    return corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, p->token);
}

static bool read_digits(parser *p, unsigned digit_bits, destination *to)
{
    corbel_status fault = digit_bits == 4 ? CORBEL_ERR_HEX : CORBEL_ERR_BASE64;
    digit_decoder decoder = {.digit_bits = digit_bits};
    while (parsing(p) && !corbel__parse_take(p, "'")) {
        int c = peek(p);
        if (c == END_OF_TEXT) {
            return corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, p->token);
        }
        if (c == '#') {
            while (p->at < p->end && *p->at != '\n' && *p->at != '\'') {
                p->at++;
            }
        } else if (c == '/' && digit_bits == 4) {
            corbel__parse_space(p);
        } else {
            int byte = corbel__digit_feed(&decoder, *p->at++);
            if (byte == DIGIT_BAD) {
                return corbel__parse_fail(p, fault, p->at - 1);
            }
            emit(to, &(uint8_t){(uint8_t)byte}, byte >= 0);
        }
    }
    return parsing(p) &&
           (corbel__digits_whole(&decoder) || corbel__parse_fail(p, fault, p->at - 1));
}

static bool read_literal(parser *p, destination *to)
{
    if (corbel__parse_take(p, "h'")) {
        return read_digits(p, 4, to);
    }
    if (corbel__parse_take(p, "b64'")) {
        return read_digits(p, 6, to);
    }
    int quote = *p->at++;
    return read_quoted(p, quote, to);
}

corbel_type corbel__parse_string_type(const parser *p)
{
    parser ahead = *p;
    if (peek(p) == '"') {
        return CORBEL_TYPE_TEXT;
    }
    bool bytes =
        peek(p) == '\'' || corbel__parse_take(&ahead, "h'") || corbel__parse_take(&ahead, "b64'");
    return bytes ? CORBEL_TYPE_BYTES : CORBEL_TYPE_NONE;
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
    if (!read_digits(p, 4, &to)) {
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
