/* A strict judge of JSON. The library's own parser takes much more, so it cannot be one. */
#include "../../src/inner/text.h"
#include "fuzz.h"

static bool take(const char **at, const char *word)
{
    bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool take_any(const char **at, const char *characters)
{
    bool found = **at && strchr(characters, **at);
    *at += found;
    return found;
}

static bool take_digits(const char **at)
{
    size_t count = strspn(*at, "0123456789");
    *at += count;
    return count > 0;
}

static bool take_number(const char **at)
{
    take(at, "-");
    if (!(take(at, "0") || take_digits(at)) || (take(at, ".") && !take_digits(at))) {
        return false;
    }
    if (!take_any(at, "eE")) {
        return true;
    }
    take_any(at, "+-");
    return take_digits(at);
}

static bool take_character(const char **at)
{
    if (take(at, "\\u")) {
        return strspn(*at, "0123456789abcdefABCDEF") >= 4;
    }
    if (take(at, "\\")) {
        return take_any(at, "\"\\/bfnrt");
    }
    uint8_t c = (uint8_t) * (*at)++;
    return c >= ' ' && c != 0x7f && !(c == 0xc2 && (uint8_t) * *at < 0xa0);
}

static bool take_string(const char **at)
{
    bool good = take(at, "\"");
    while (good && !take(at, "\"")) {
        good = take_character(at);
    }
    return good;
}

static bool take_value(const char **at);

static bool take_member(const char **at)
{
    return take_string(at) && take(at, ":") && take_value(at);
}

static bool take_list(const char **at, bool (*take_element)(const char **), const char *closer)
{
    if (take(at, closer)) {
        return true;
    }
    do {
        if (!take_element(at)) {
            return false;
        }
    } while (take(at, ","));
    return take(at, closer);
}

static bool take_value(const char **at)
{
    if (take(at, "{")) {
        return take_list(at, take_member, "}");
    }
    if (take(at, "[")) {
        return take_list(at, take_value, "]");
    }
    if (**at == '"') {
        return take_string(at);
    }
    return take(at, "true") || take(at, "false") || take(at, "null") || take_number(at);
}

bool is_json(corbel_bytes text)
{
    corbel_buffer string = room(text.len + 1);
    append(&string, text);
    string.ptr[text.len] = 0;
    const char *at = (const char *)string.ptr;
    return take_value(&at) && at == (const char *)string.ptr + text.len &&
           corbel__utf8_prefix(text) == text.len;
}
