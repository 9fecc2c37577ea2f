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

/* A line of notation never starts with these, as it has no strings of several lines. */
static corbel_bytes up_to_fence(corbel_bytes text)
{
    corbel_bytes rest = text;
    while (rest.len > 0 && !begins_with(rest, "```") && !begins_with(rest, "~~~")) {
        pass_beyond(&rest, "\n");
        rest = without_indent(rest);
    }
    return corbel_bytes_of(text.ptr, text.len - rest.len);
}

/* A set starts with a map or a comment, which tells it from a link or a list of numbers. */
static bool opens_keys(corbel_bytes text)
{
    if (begins_with(text, "[")) {
        text = without_indent(bytes_from(text, 1));
        return text.len > 0 && text.ptr[0] != 0 && strchr("{]/#", text.ptr[0]);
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
            pass_beyond(&text, "\n");
        }
    }
    return text;
}
