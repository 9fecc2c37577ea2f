/* Lists of numbers, and strings with escapes. Around either may stand the code that declares it. */
#include "literals.h"

/* A bare list with fewer numbers than SHORT_LIST is more likely damaged hex. A marked one with more
 * than LONG_LIST is hardly anything but bytes. */
enum { SHORT_LIST = 3, LONG_LIST = 16 };

/* Code starts with a name. Notation and JSON, whose inner arrays are not bytes, do not. */
static bool starts_as_code(corbel_bytes text)
{
    return is_letter(first_of(text)) || is_one_of(first_of(text), "&*$(");
}

/* Goes past the opening bracket. In code that is the last, as the others belong to a type or a
 * call; a parenthesis counts only where there is nothing else. */
static bool skip_opener(corbel_bytes *text)
{
    if (!starts_as_code(*text)) {
        return take(text, "[") || take(text, "{") || take(text, "<<") || take(text, "<");
    }
    bool found = false;
    for (corbel_bytes rest = *text; skip_any(&rest, ""); rest = bytes_from(rest, 1)) {
        if (is_one_of(*rest.ptr, "[{<") || (*rest.ptr == '(' && !found)) {
            *text = bytes_from(rest, 1);
            found = true;
        }
    }
    return found;
}

typedef struct {
    corbel_bytes digits;
    bool is_negative, has_prefix;
    bool has_dash; /* after it */
} element;

static bool take_element(corbel_bytes *text, element *e)
{
    take(text, "(byte)");
    take_gap(text);
    e->is_negative = take(text, "-");
    e->has_prefix = take(text, "0x") || take(text, "0X");
    e->digits = take_digits(text, 16);
    take(text, "_");
    take(text, "u8");
    bool is_word = e->digits.len > 0 && !is_letter(first_of(*text));
    e->has_dash = take(text, "-");
    return is_word;
}

static bool has_element(corbel_bytes *text)
{
    return skip_any(text, ",'\"") && !is_one_of(*text->ptr, "]})>.");
}

/* Whether a list stands in the code before the one that is read. */
static bool has_list(corbel_bytes code)
{
    while (skip_any(&code, "")) {
        bool is_opener = is_one_of(*code.ptr, "[{<(");
        code = bytes_from(code, 1);
        size_t count = 0;
        element e;
        while (is_opener && has_element(&code) && take_element(&code, &e)) {
            count++;
        }
        if (count >= SHORT_LIST) {
            return true;
        }
    }
    return false;
}

/* The base of the elements that have no 0x, or 0 for hex that has lost a digit: a program pads
 * either all of its numbers with a zero or none. */
static unsigned base_of_list(corbel_bytes text)
{
    bool is_hex = false;
    bool is_padded = false;
    bool is_unpadded = false;
    element e;
    while (has_element(&text) && take_element(&text, &e)) {
        corbel_bytes rest = e.digits;
        take_digits(&rest, 10);
        is_hex = is_hex || e.has_dash || (rest.len > 0 && !e.has_prefix);
        is_padded = is_padded || (e.digits.len > 1 && e.digits.ptr[0] == '0');
        is_unpadded = is_unpadded || e.digits.len == 1;
    }
    if (!is_hex) {
        return 10;
    }
    return is_padded && is_unpadded ? 0 : 16;
}

fit decode_list(corbel_bytes text, decoded *out)
{
    skip_any(&text, "");
    corbel_bytes code = text;
    bool has_opener = skip_opener(&text);
    code.len -= text.len;
    bool is_marked = has_opener; /* as a list, by brackets or by dashes */
    take(&text, "Buffer ");
    unsigned base = base_of_list(text);
    while (has_element(&text)) {
        element e;
        uint64_t number;
        if (!take_element(&text, &e) || !number_from(e.digits, e.has_prefix ? 16 : base, &number) ||
            number > (e.is_negative ? 128 : UINT8_MAX)) {
            return FIT_NONE;
        }
        add_byte(out, e.is_negative ? 256 - number : number);
        is_marked = is_marked || e.has_dash;
    }
    bool is_sure = is_marked && out->bytes.len > LONG_LIST &&
                   starts_with_container(corbel_written(out->bytes));
    if (take(&text, "...") || (has_opener && text.len == 0)) {
        return is_sure ? damaged(out, "this list of bytes is cut short") : FIT_NONE;
    }
    if (skip_any(&text, "]})>;,") || (!is_marked && out->bytes.len < SHORT_LIST)) {
        return FIT_NONE;
    }
    if (has_list(code)) {
        return damaged(out, SEVERAL_MESSAGES);
    }
    return is_sure ? FIT_SURE : FIT_POSSIBLE;
}

/* At most that many digits, as a byte. */
static bool decode_number(corbel_bytes *text, unsigned base, size_t most, decoded *out)
{
    corbel_bytes start = corbel_bytes_of(text->ptr, min_size(most, text->len));
    corbel_bytes digits = take_digits(&start, base);
    *text = bytes_from(*text, digits.len);
    uint64_t number;
    if (!number_from(digits, base, &number) || number > UINT8_MAX) {
        return false;
    }
    add_byte(out, number);
    return true;
}

/* What follows a backslash. */
static bool decode_escape(corbel_bytes *text, decoded *out)
{
    static const char letters[] = "abfnrtv\\'\"?";
    static const char meanings[] = "\a\b\f\n\r\t\v\\'\"?";
    if (is_one_of(first_of(*text), letters)) {
        add_byte(out, (uint8_t)meanings[strchr(letters, *text->ptr) - letters]);
        *text = bytes_from(*text, 1);
        return true;
    }
    if (take(text, "\n") || take(text, "\r\n")) { /* the string goes on in the next line */
        take_gap(text);
        return true;
    }
    return take(text, "x") ? decode_number(text, 16, 2, out) : decode_number(text, 8, 3, out);
}

/* Up to the closing quote or, if quote is 0, the end. Line breaks are a terminal's wrapping. */
static fit decode_quoted(corbel_bytes *text, int quote, decoded *out)
{
    while (text->len > 0) {
        int c = *text->ptr;
        *text = bytes_from(*text, 1);
        if (quote && c == quote) {
            return FIT_SURE;
        }
        if (c > '~' || (c == '\\' && !decode_escape(text, out))) {
            return damaged(out, "this string of bytes has a bad escape, or what is not ASCII");
        }
        if (!is_one_of(c, "\\\r\n")) {
            add_byte(out, (uint8_t)c);
        }
    }
    return quote ? damaged(out, "this string of bytes has no closing quote") : FIT_SURE;
}

/* Goes to the first quote, if a b stands before it or an escape after it. */
static bool find_string(corbel_bytes *text)
{
    size_t at = 0;
    while (at < text->len && !is_one_of(text->ptr[at], "'\"")) {
        at++;
    }
    if (at + 1 >= text->len || (at > 0 && !starts_as_code(*text))) {
        return false;
    }
    bool has_b = at > 0 && text->ptr[at - 1] == 'b' && (at == 1 || !is_letter(text->ptr[at - 2]));
    *text = bytes_from(*text, at);
    return has_b || (text->len > 2 && text->ptr[1] == '\\' && is_one_of(text->ptr[2], "x0123"));
}

fit decode_string(corbel_bytes text, decoded *out)
{
    skip_any(&text, "");
    if (first_of(text) == '\\') {
        return decode_quoted(&text, 0, out) == FIT_SURE ? FIT_POSSIBLE : FIT_NONE;
    }
    if (!find_string(&text)) {
        return FIT_NONE;
    }
    while (is_one_of(first_of(text), "'\"")) { /* strings side by side are one */
        int quote = *text.ptr;
        text = bytes_from(text, 1);
        if (decode_quoted(&text, quote, out) == FIT_DAMAGED) {
            return FIT_DAMAGED;
        }
        skip_any(&text, "\\+b");
    }
    return skip_any(&text, ");,") ? FIT_NONE : FIT_SURE;
}
