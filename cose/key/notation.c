/* Passing over the comments, prose and Markdown fences around a key. */
#include "notation.h"

#include "../../src/inner/text.h"

static corbel_bytes from_next_line(corbel_bytes text)
{
    size_t len = 0;
    while (len < text.len && text.ptr[len] != '\n' && text.ptr[len] != '\r') {
        len++;
    }
    return without_leading_space(bytes_from(text, len));
}

bool corbel__is_fenced(corbel_bytes text)
{
    text = without_leading_space(text);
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
        text = without_leading_space(bytes_from(text, 1));
        return begins_with(text, "{") || begins_with(text, "]") || begins_with(text, "/") ||
               begins_with(text, "#");
    }
    return begins_with(text, "{") || begins_with(text, "55799(");
}

corbel_bytes corbel__find_notation(corbel_bytes text)
{
    for (text = without_leading_space(text); text.len > 0; text = without_leading_space(text)) {
        if (opens_keys(text)) {
            return up_to_fence(text);
        }
        if (begins_with(text, "/*")) {
            corbel__skip_past(&text, "*/");
        } else if (begins_with(text, "/ ")) {
            text = bytes_from(text, 1);
            corbel__skip_past(&text, "/");
        } else {
            text = from_next_line(text);
        }
    }
    return text;
}
