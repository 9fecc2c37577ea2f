/* The steps that the decoders share. */
#include "cursor.h"

static corbel_bytes take_count(corbel_bytes *text, size_t len)
{
    corbel_bytes taken = corbel_bytes_of(text->ptr, len);
    *text = bytes_from(*text, len);
    return taken;
}

bool take(corbel_bytes *text, const char *prefix)
{
    if (!begins_with(*text, prefix)) {
        return false;
    }
    take_count(text, strlen(prefix));
    return true;
}

corbel_bytes take_digits(corbel_bytes *text, unsigned base)
{
    size_t len = 0;
    while (len < text->len && digit_value(text->ptr[len]) < base) {
        len++;
    }
    return take_count(text, len);
}

size_t take_gap(corbel_bytes *text)
{
    size_t width = 0;
    while (is_one_of(first_of(*text), " \t")) {
        width += first_of(*text) == '\t' ? 2 : 1;
        take_count(text, 1);
    }
    return width;
}

corbel_bytes take_text_line(corbel_bytes *text)
{
    size_t len = 0;
    while (len < text->len && text->ptr[len] != '\r' && text->ptr[len] != '\n') {
        len++;
    }
    corbel_bytes line = take_count(text, len);
    take(text, "\r");
    take(text, "\n");
    return line;
}

static bool skip_comment(corbel_bytes *text)
{
    if (take(text, "/*")) {
        corbel__skip_past(text, "*/");
    } else if (take(text, "//") || take(text, "#")) {
        corbel__skip_past(text, "\n");
    } else {
        return false;
    }
    return true;
}

bool skip_any(corbel_bytes *text, const char *marks)
{
    while (text->len > 0) {
        if (is_space(*text->ptr) || is_one_of(*text->ptr, marks)) {
            take_count(text, 1);
        } else if (!skip_comment(text)) {
            break;
        }
    }
    return text->len > 0;
}

corbel_bytes trimmed(corbel_bytes text)
{
    return without_leading_space(without_trailing_space(text));
}

bool number_from(corbel_bytes digits, unsigned base, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < digits.len; i++) {
        unsigned digit = digit_value(digits.ptr[i]);
        if (digit >= base || *number > (UINT64_MAX - digit) / base) {
            return false;
        }
        *number = *number * base + digit;
    }
    return digits.len > 0;
}
