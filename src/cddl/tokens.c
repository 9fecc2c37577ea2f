/* The tokens of CDDL: space, identifiers, numbers and strings (RFC 9682, appendix A). */
#include "compiler.h"

static bool is_line_end(int c)
{
    return c == '\n' || c == '\r';
}

void corbel__schema_space(schema_compiler *c)
{
    bool in_comment = false;
    for (; c->in.at < c->in.end; c->in.at++) {
        int next = *c->in.at;
        in_comment = next == ';' || (in_comment && !is_line_end(next));
        if (!in_comment && !is_space(next)) {
            return;
        }
    }
}

static bool is_id_character(int c)
{
    return digit_value(c) < 36 || c == '@' || c == '_' || c == '$';
}

corbel_bytes corbel__schema_id(schema_compiler *c)
{
    const uint8_t *start = c->in.at;
    if (is_id_character(peek(&c->in)) && digit_value(*start) >= 10) {
        for (const uint8_t *at = start; at < c->in.end; at++) {
            if (is_id_character(*at)) {
                c->in.at = at + 1;
            } else if (*at != '-' && *at != '.') {
                break;
            }
        }
    }
    return text_between(start, c->in.at);
}

/* The character that far ahead. */
static int character_ahead(const schema_compiler *c, size_t distance)
{
    return distance < (size_t)(c->in.end - c->in.at) ? c->in.at[distance] : END_OF_TEXT;
}

static void pass_digits(schema_compiler *c, unsigned base)
{
    while (digit_value(peek(&c->in)) < base) {
        c->in.at++;
    }
}

/* At a digit: takes the prefix of a base, if any, and the digits of the whole part. */
static numeral take_whole_part(schema_compiler *c)
{
    numeral n = {.base = 10};
    int letter = peek(&c->in) == '0' ? lower_case(character_ahead(c, 1)) : 0;
    unsigned base = letter == 'x' ? 16 : 2;
    if ((letter == 'x' || letter == 'b') && digit_value(character_ahead(c, 2)) < base) {
        n.base = base;
        c->in.at += 2;
    }
    const uint8_t *start = c->in.at;
    pass_digits(c, n.base);
    n.digits = text_between(start, c->in.at);
    if (n.base == 10 && n.digits.len > 1 && *start == '0') {
        corbel__schema_fail(c, CORBEL_ERR_NUMBER, n.digits, "it has a leading zero");
    }
    return n;
}

/* A negative number's argument is one less than its size, and so reaches 2^64. */
static bool integer_of_numeral(schema_compiler *c, const numeral *n, bool negative,
                               corbel_value *value)
{
    *value = (corbel_value){.type = CORBEL_TYPE_UINT};
    for (size_t i = 0; i < n->digits.len; i++) {
        unsigned addend = digit_value(n->digits.ptr[i]);
        if (value->type == CORBEL_TYPE_NINT) {
            addend += n->base - 1;
        } else if (negative && addend > 0) {
            value->type = CORBEL_TYPE_NINT;
            addend--;
        }
        if (value->argument > (UINT64_MAX - addend) / n->base) {
            return corbel__schema_fail(c, CORBEL_ERR_RANGE, n->digits,
                                       "integers reach from -2^64 to 2^64 - 1");
        }
        value->argument = value->argument * n->base + addend;
    }
    return true;
}

bool corbel__schema_uint(schema_compiler *c, uint64_t *number)
{
    if (digit_value(peek(&c->in)) >= 10) {
        return false;
    }
    numeral n = take_whole_part(c);
    corbel_value value;
    integer_of_numeral(c, &n, false, &value);
    *number = value.argument;
    return true;
}

static bool exponent_is_next(const schema_compiler *c, unsigned base)
{
    int sign = character_ahead(c, 1);
    int digit = sign == '+' || sign == '-' ? character_ahead(c, 2) : sign;
    return lower_case(peek(&c->in)) == (base == 16 ? 'p' : 'e') && digit_value(digit) < 10;
}

static bool take_number_value(schema_compiler *c, corbel_value *value)
{
    const uint8_t *start = c->in.at;
    bool negative = take_token(c, "-");
    if (digit_value(peek(&c->in)) >= 10) {
        return corbel__schema_expected(c, "expected a digit");
    }
    numeral n = take_whole_part(c);
    bool has_fraction = peek(&c->in) == '.' && digit_value(character_ahead(c, 1)) < n.base;
    if (has_fraction) {
        c->in.at++;
        pass_digits(c, n.base);
        n.digits = text_between(n.digits.ptr, c->in.at);
    }
    bool has_exponent = exponent_is_next(c, n.base);
    if (has_exponent) {
        c->in.at++;
        corbel__parse_exponent(&c->in, &n.exponent);
    } else if (!has_fraction) {
        return integer_of_numeral(c, &n, negative, value);
    }
    corbel_bytes text = text_between(start, c->in.at);
    if (n.base == 2 || (n.base == 16 && !has_exponent)) {
        return corbel__schema_fail(c, CORBEL_ERR_NUMBER, text,
                                   "a float is decimal, or hexadecimal with an exponent");
    }
    uint64_t bits = corbel__nearest_double(&n);
    if (bits == DOUBLE_INFINITY) {
        return corbel__schema_fail(c, CORBEL_ERR_RANGE, text, "no float is that large");
    }
    *value = (corbel_value){negative ? bits | DOUBLE_SIGN : bits, NULL, CORBEL_TYPE_FLOAT};
    return true;
}

/* Takes the rest of a string, after its opening quote. Only a byte string may span lines. */
static bool take_unescaped(schema_compiler *c, int quote, corbel_buffer *out)
{
    while (peek(&c->in) != quote) {
        const uint8_t *start = c->in.at;
        if (start == c->in.end) {
            return corbel__schema_expected(c, "expected a closing quote");
        }
        uint8_t encoded[4] = {*c->in.at++};
        size_t size = 1;
        if (*start == '\\') {
            uint32_t character = corbel__parse_escape(&c->in);
            size = is_character(character) ? corbel__utf8_encode(encoded, character) : 0;
        } else if (*start < ' ' && (quote == '"' || !is_space(*start))) {
            size = 0;
        }
        if (size == 0) {
            return corbel__schema_fail(c, CORBEL_ERR_ESCAPE, text_between(start, c->in.at), NULL);
        }
        corbel__append(out, encoded, size);
    }
    c->in.at++;
    return true;
}

/* Decodes in place. Comments are dropped only after the escapes are undone (RFC 9682, 2.1). */
static bool decode_commented(corbel_buffer *string, unsigned digit_bits)
{
    size_t kept = 0;
    bool in_comment = false;
    for (size_t i = 0; i < string->len; i++) {
        in_comment = string->ptr[i] == ';' || (in_comment && !is_line_end(string->ptr[i]));
        if (!in_comment) {
            string->ptr[kept++] = string->ptr[i];
        }
    }
    string->len = 0;
    return corbel__digits_decode(corbel_bytes_of(string->ptr, kept), digit_bits, string);
}

/* Takes "h" or "b64" before a quote, and returns the bits in one of its digits, or else 0. */
static unsigned take_qualifier(parser *in)
{
    static const struct {
        const char *opening;
        uint8_t digit_bits;
    } qualifiers[] = {{"h'", 4}, {"H'", 4}, {"b64'", 6}, {"B64'", 6}};
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++) {
        if (corbel__parse_take(in, qualifiers[i].opening)) {
            in->at--;
            return qualifiers[i].digit_bits;
        }
    }
    return 0;
}

static bool take_string_value(schema_compiler *c, corbel_value *value)
{
    const uint8_t *start = c->in.at;
    unsigned digit_bits = take_qualifier(&c->in);
    int quote = *c->in.at++;
    const uint8_t *content = c->in.at;
    corbel_buffer measured = {0};
    if (!take_unescaped(c, quote, &measured)) {
        return false;
    }
    corbel_buffer string = {corbel__schema_allocate(c, measured.len), measured.len, 0};
    if (!string.ptr) {
        return false;
    }
    c->in.at = content;
    take_unescaped(c, quote, &string);
    if (digit_bits > 0 && !decode_commented(&string, digit_bits)) {
        return corbel__schema_fail(c, digit_bits == 4 ? CORBEL_ERR_HEX : CORBEL_ERR_BASE64,
                                   text_between(start, c->in.at), NULL);
    }
    corbel_type type = quote == '"' ? CORBEL_TYPE_TEXT : CORBEL_TYPE_BYTES;
    *value = (corbel_value){string.len, string.ptr, type};
    return true;
}

static bool number_is_next(const schema_compiler *c)
{
    return peek(&c->in) == '-' || digit_value(peek(&c->in)) < 10;
}

bool corbel__schema_at_value(const schema_compiler *c)
{
    parser ahead = c->in;
    take_qualifier(&ahead);
    return number_is_next(c) || peek(&ahead) == '"' || peek(&ahead) == '\'';
}

bool corbel__schema_value(schema_compiler *c, corbel_value *value)
{
    return number_is_next(c) ? take_number_value(c, value) : take_string_value(c, value);
}
