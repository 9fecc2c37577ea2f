/* Passing over the comments, prose and Markdown fences around a key. */
#include "notation.h"

#include "../../src/inner/text.h"
#include "pem.h"

static bool begins_with(corbel_bytes text, const char *start)
{
    size_t len = strlen(start);
    return text.len >= len && memcmp(text.ptr, start, len) == 0;
}

static void pass_beyond(corbel_bytes *text, const char *marker)
{
    corbel_bytes before;
    if (!corbel__split_at(text, marker, &before)) {
        *text = bytes_from(*text, text->len);
    }
}

static corbel_bytes without_indent(corbel_bytes text)
{
    while (text.len > 0 && is_space(text.ptr[0])) {
        text = bytes_from(text, 1);
    }
    return text;
}

static corbel_bytes from_next_line(corbel_bytes text)
{
    size_t len = 0;
    while (len < text.len && text.ptr[len] != '\n' && text.ptr[len] != '\r') {
        len++;
    }
    return without_indent(bytes_from(text, len));
}

bool corbel__is_fenced(corbel_bytes text)
{
    text = without_indent(text);
    return begins_with(text, "```") || begins_with(text, "~~~");
}

/* A line of notation starts with a fence only in a raw string, which no key has. */
static corbel_bytes up_to_fence(corbel_bytes text)
{
    corbel_bytes rest = text;
    while (rest.len > 0 && !corbel__is_fenced(rest)) {
        rest = from_next_line(rest);
    }
    return corbel_bytes_of(text.ptr, text.len - rest.len);
}

/* A set starts with a map or a comment, which tells it from a link or a list of numbers. */
static bool opens_keys(corbel_bytes text)
{
    if (begins_with(text, "[")) {
        text = without_indent(bytes_from(text, 1));
        return begins_with(text, "{") || begins_with(text, "]") || begins_with(text, "/") ||
               begins_with(text, "#");
    }
    return begins_with(text, "{") || begins_with(text, "55799(");
}

corbel_bytes corbel__find_notation(corbel_bytes text)
{
    for (text = without_indent(text); text.len > 0; text = without_indent(text)) {
        if (opens_keys(text)) {
            return up_to_fence(text);
        }
        if (begins_with(text, "/*")) {
            pass_beyond(&text, "*/");
        } else if (begins_with(text, "/ ")) {
            text = bytes_from(text, 1);
            pass_beyond(&text, "/");
        } else {
            text = from_next_line(text);
        }
    }
    return text;
}
