/* Serving .regexp with PCRE2. A pattern is respelled so that it keeps its meaning in XSD (RFC 9485,
 * 5): it is anchored, ^ and $ are plain characters, the dot takes no line end, and the escapes for
 * classes have XSD's members. Syntax that only PCRE2 has is refused. */
#include "regexp.h"

#ifdef CORBEL_WITH_PCRE2

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

#include "../src/inner/bytes.h"
#include "memory.h"

/* For one match: steps of backtracking, and kilobytes of memory. */
enum { LEAST_MATCH_LIMIT = 100000, MATCH_LIMIT_PER_BYTE = 100, HEAP_LIMIT = 256 * 1024 };

#define NAME_START                                                                                 \
    ":A-Z_a-z\\x{c0}-\\x{d6}\\x{d8}-\\x{f6}\\x{f8}-\\x{2ff}\\x{370}-\\x{37d}\\x{37f}-\\x{1fff}"    \
    "\\x{200c}\\x{200d}\\x{2070}-\\x{218f}\\x{2c00}-\\x{2fef}\\x{3001}-\\x{d7ff}"                  \
    "\\x{f900}-\\x{fdcf}\\x{fdf0}-\\x{fffd}\\x{10000}-\\x{effff}"

/* The capital of each letter stands for all other characters. */
static const struct {
    char letter, capital;
    const char *members;
} classes[] = {
    {'d', 'D', "\\p{Nd}"},
    {'s', 'S', " \\t\\n\\r"},
    {'w', 'W', "\\p{L}\\p{M}\\p{N}\\p{S}"},
    {'i', 'I', NAME_START},
    {'c', 'C', NAME_START "\\-.0-9\\x{b7}\\x{300}-\\x{36f}\\x{203f}\\x{2040}"},
};

typedef struct {
    const uint8_t *at, *end;
    corbel_buffer out;
} respelling;

static void put(respelling *r, const char *text)
{
    corbel__append(&r->out, text, strlen(text));
}

static int ahead(const respelling *r, size_t distance)
{
    return distance < (size_t)(r->end - r->at) ? r->at[distance] : '\0';
}

static void copy_byte(respelling *r)
{
    corbel__append(&r->out, r->at++, 1);
}

/* At a backslash. Inside brackets, a class is one more alternative between two sets. */
static bool respell_escape(respelling *r, bool in_set)
{
    int letter = ahead(r, 1);
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (letter == classes[i].letter || letter == classes[i].capital) {
            put(r, in_set ? "]|[" : "[");
            put(r, letter == classes[i].capital ? "^" : "");
            put(r, classes[i].members);
            put(r, in_set ? "]|[\\P{Any}" : "]");
            r->at += 2;
            return true;
        }
    }
    bool is_category = (letter == 'p' || letter == 'P') && ahead(r, 2) == '{';
    if (!is_category && (letter == '\0' || !strchr("nrt\\|.?*+(){}-[]^$/", letter))) {
        return false;
    }
    copy_byte(r);
    copy_byte(r);
    while (is_category && r->at < r->end && r->at[-1] != '}') {
        copy_byte(r);
    }
    return true;
}

/* The members of a set, up to its closing bracket or a subtraction. \P{Any} is no character, and
 * keeps brackets from being empty. */
static bool respell_members(respelling *r)
{
    const uint8_t *first = r->at;
    put(r, "[\\P{Any}");
    while (ahead(r, 0) != ']' && !(ahead(r, 0) == '-' && ahead(r, 1) == '[')) {
        if (r->at == r->end || *r->at == '[') {
            return false;
        }
        if (*r->at != '\\') {
            bool is_plain_hyphen = *r->at == '-' && (r->at == first || ahead(r, 1) == ']');
            put(r, is_plain_hyphen ? "\\" : "");
            copy_byte(r);
        } else if (!respell_escape(r, true)) {
            return false;
        }
    }
    put(r, "]");
    return r->at != first;
}

/* PCRE2 cannot subtract sets, so [a-z-[aeiou]] takes a character of the first, and then looks
 * behind to see that it is not of the second. */
static bool respell_set(respelling *r)
{
    size_t depth = 0;
    do {
        r->at += depth > 0 ? 2 : 1;
        put(r, depth > 0 ? "(?<!" : "(?:");
        depth++;
        bool is_negated = ahead(r, 0) == '^';
        r->at += is_negated ? 1 : 0;
        put(r, is_negated ? "(?!" : "(?>");
        if (!respell_members(r)) {
            return false;
        }
        put(r, is_negated ? ")\\p{Any}" : ")");
    } while (*r->at == '-');
    for (; depth > 0; depth--) {
        if (ahead(r, 0) != ']') {
            return false;
        }
        r->at++;
        put(r, ")");
    }
    return true;
}

static bool respell(respelling *r)
{
    bool may_repeat = false;
    while (r->at < r->end) {
        int c = *r->at;
        bool is_quantifier = c == '?' || c == '*' || c == '+' || c == '{';
        if (is_quantifier && !may_repeat) {
            return false;
        }
        may_repeat = !is_quantifier && c != '(' && c != '|';
        if (c == '\\' || c == '[') {
            if (!(c == '[' ? respell_set(r) : respell_escape(r, false))) {
                return false;
            }
        } else if (c == '.') {
            put(r, "[^\\n\\r]");
            r->at++;
        } else {
            put(r, c == '^' || c == '$' ? "\\" : "");
            copy_byte(r);
            while (c == '{' && r->at < r->end && r->at[-1] != '}') {
                if (!strchr("0123456789,}", *r->at)) {
                    return false;
                }
                copy_byte(r);
            }
        }
    }
    return true;
}

static void *lasting_memory(size_t size, void *context)
{
    (void)context;
    return allocate(size);
}

static void keep_memory(void *memory, void *context)
{
    (void)memory;
    (void)context;
}

static corbel_status compile_pattern(void *context, corbel_bytes pattern, void **compiled)
{
    (void)context;
    respelling r = {pattern.ptr, end_of(pattern), {0}};
    if (!respell(&r)) {
        return CORBEL_ERR_REGEXP;
    }
    r = (respelling){pattern.ptr, end_of(pattern), {resize(NULL, r.out.len + 1), r.out.len, 0}};
    respell(&r);
    pcre2_general_context *lasting =
        pcre2_general_context_create(lasting_memory, keep_memory, NULL);
    int code;
    PCRE2_SIZE offset;
    *compiled =
        pcre2_compile(r.out.ptr, r.out.len,
                      PCRE2_UTF | PCRE2_ANCHORED | PCRE2_ENDANCHORED | PCRE2_NO_AUTO_CAPTURE, &code,
                      &offset, pcre2_compile_context_create(lasting));
    free(r.out.ptr);
    return *compiled ? CORBEL_OK : CORBEL_ERR_REGEXP;
}

static corbel_status match_pattern(void *context, const void *compiled, corbel_bytes text)
{
    (void)context;
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    pcre2_match_context *limits = pcre2_match_context_create(NULL);
    int result = PCRE2_ERROR_NOMEMORY;
    if (data && limits) {
        uint64_t steps = LEAST_MATCH_LIMIT + (uint64_t)text.len * MATCH_LIMIT_PER_BYTE;
        pcre2_set_match_limit(limits, steps < UINT32_MAX ? (uint32_t)steps : UINT32_MAX);
        pcre2_set_heap_limit(limits, HEAP_LIMIT);
        result = pcre2_match(compiled, text.ptr, text.len, 0, 0, data, limits);
    }
    pcre2_match_context_free(limits);
    pcre2_match_data_free(data);
    if (result >= 0) {
        return CORBEL_OK;
    }
    return result == PCRE2_ERROR_NOMATCH ? CORBEL_ERR_SCHEMA_MISMATCH : CORBEL_ERR_REGEXP_LIMIT;
}

const corbel_regexp_engine *regexp_engine(void)
{
    static const corbel_regexp_engine engine = {compile_pattern, match_pattern, NULL};
    return &engine;
}

#else

const corbel_regexp_engine *regexp_engine(void)
{
    return NULL;
}

#endif
