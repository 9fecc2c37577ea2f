/* Colours for notation and JSON. They are added to the finished text, token by token, so no printer
 * has to know of them and the text between them is the same with or without. */
#include "corbel/diag.h"

#include "../inner/text.h"

/* A token's length, and the parameters of its "select graphic rendition" or NULL. */
typedef struct {
    size_t len;
    const char *rendition;
} coloured_token;

static bool has_word_at(corbel_bytes text, size_t at, const char *word)
{
    size_t len = strlen(word);
    return at <= text.len && len <= text.len - at && memcmp(text.ptr + at, word, len) == 0;
}

/* The token begins with `opener`, and ends after `closer` or with the text. */
static size_t comment_length(corbel_bytes text, const char *opener, const char *closer)
{
    size_t at = strlen(opener);
    while (at < text.len && !has_word_at(text, at, closer)) {
        at++;
    }
    return min_size(at + strlen(closer), text.len);
}

static coloured_token comment_token(corbel_bytes text)
{
    const char *warning = has_word_at(text, 1, " WARNING") ? "1;31" : NULL;
    if (text.ptr[0] == '#') {
        const uint8_t *end = memchr(text.ptr, '\n', text.len);
        return (coloured_token){end ? (size_t)(end - text.ptr) : text.len, warning ? warning : "1"};
    }
    size_t len = has_word_at(text, 0, "/*") ? comment_length(text, "/*", "*/")
                                            : comment_length(text, "/", "/");
    return (coloured_token){len, warning ? warning : "2"};
}

/* The string's first quote is at that offset. */
static coloured_token string_token(corbel_bytes text, size_t start)
{
    uint8_t quote = text.ptr[start];
    size_t at = start + 1;
    while (at < text.len && text.ptr[at] != quote) {
        at += text.ptr[at] == '\\' ? 2 : 1;
    }
    size_t len = min_size(at + 1, text.len);
    if (has_word_at(text, len, ":")) {
        return (coloured_token){len, "1;34"};
    }
    return (coloured_token){len, quote == '"' ? "32" : "33"};
}

static bool is_in_word(int c)
{
    return digit_value(c) < 36 || c == '-' || c == '+' || c == '.';
}

static coloured_token first_token(corbel_bytes text)
{
    int first = text.ptr[0];
    if (first == '#' || first == '/') {
        return comment_token(text);
    }
    size_t len = 0;
    while (len < text.len && is_in_word(text.ptr[len])) {
        len++;
    }
    if (first == '"' || has_word_at(text, len, "'")) {
        return string_token(text, len);
    }
    if (len == 0) {
        return (coloured_token){1, NULL};
    }
    return (coloured_token){len, digit_value(first) < 10 || first == '-' ? "36" : "35"};
}

static void select_rendition(printer *out, const char *rendition)
{
    corbel__print(out, "\033[");
    corbel__print(out, rendition);
    corbel__print(out, "m");
}

corbel_status corbel_highlight(corbel_bytes text, corbel_sink sink)
{
    uint8_t chunk[256];
    printer out = {&(corbel_buffer){chunk, sizeof chunk, 0}, sink, CORBEL_OK};
    while (text.len > 0 && out.status == CORBEL_OK) {
        coloured_token token = first_token(text);
        if (token.rendition) {
            select_rendition(&out, token.rendition);
        }
        corbel__print_bytes(&out, text.ptr, token.len);
        if (token.rendition) {
            select_rendition(&out, "0");
        }
        text = bytes_from(text, token.len);
    }
    return corbel__print_finish(&out);
}
