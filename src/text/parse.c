/* Diagnostic notation to CBOR: the structure. */
#include "corbel/diag.h"

#include "../inner/text.h"
#include "parse.h"

typedef enum { IN_ARRAY, IN_MAP, IN_TAG, IN_EMBEDDED, IN_CHUNKS } bracket;
static const char *const closers[] = {"]", "}", ")", ">>", ")"};

typedef struct {
    uint8_t brackets[CORBEL_MAX_DEPTH + 1];
} open_brackets;

static bool open_bracket(parser *p, open_brackets *n, bracket kind)
{
    if (p->depth >= p->w->max_depth + (kind == IN_CHUNKS)) {
        return corbel__parse_fail(p, CORBEL_ERR_DEPTH, p->token);
    }
    n->brackets[p->depth++] = (uint8_t)kind;
    return true;
}

/* The form of a definite level waits in the writer until the size is known. */
static bool open_container(parser *p, open_brackets *n, bracket kind)
{
    corbel_form form = corbel__parse_indicator(p);
    corbel_begin(p->w, kind == IN_MAP ? CORBEL_TYPE_MAP : CORBEL_TYPE_ARRAY, form);
    return open_bracket(p, n, kind);
}

static bool close_bracket(parser *p, open_brackets *n)
{
    bracket kind = (bracket)n->brackets[p->depth - 1];
    if (!corbel__parse_take(p, closers[kind])) {
        return false;
    }
    p->depth--;
    if (kind != IN_TAG && parsing(p)) {
        corbel_writer_level *level = writer_level(p->w);
        if (kind == IN_EMBEDDED) {
            size_t size = writer_position(p->w) - level->start;
            level->form = (uint8_t)corbel__parse_settle(p, corbel__parse_indicator(p), size);
        } else if (level->form != CORBEL_INDEFINITE) {
            size_t size = kind == IN_MAP ? p->w->count / 2 : p->w->count;
            level->form = (uint8_t)corbel__parse_settle(p, (corbel_form)level->form, size);
        }
        corbel_end(p->w);
    }
    return true;
}

static bool parse_simple(parser *p)
{
    static const char *const names[] = {"false", "true", "null", "undefined"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (corbel__parse_take(p, names[i])) {
            corbel_put_simple(p->w, (uint8_t)(CORBEL_FALSE + i));
            return true;
        }
    }
    if (!corbel__parse_take(p, "simple(")) {
        return false;
    }
    corbel__parse_space(p);
    const uint8_t *digits = p->at;
    corbel_value simple = {.type = CORBEL_TYPE_SIMPLE};
    while (digit_value(peek(p)) < 10 && simple.argument <= UINT8_MAX) {
        simple.argument = simple.argument * 10 + digit_value(*p->at++);
    }
    bool empty = p->at == digits;
    corbel_put_value(p->w, simple, CORBEL_SHORTEST);
    corbel__parse_space(p);
    if (empty || !corbel__parse_take(p, ")")) {
        corbel__parse_fail(p, CORBEL_ERR_SYNTAX, p->at);
    }
    return true;
}

static void next_token(parser *p)
{
    corbel__parse_space(p);
    if (parsing(p)) {
        p->token = p->at;
    }
}

static void parse_prefixed(parser *p, corbel_bytes prefix)
{
    if (bytes_equal(prefix, corbel_string("float"))) {
        corbel__parse_float_bits(p);
    } else if (!corbel__parse_application(p, prefix)) {
        corbel__parse_fail(p, CORBEL_ERR_PREFIX, p->at);
    }
}

/* Reads a whole item, or the opening of one, and says whether it was an opening. */
static bool parse_item(parser *p, open_brackets *n)
{
    corbel_type string = corbel__parse_string_type(p);
    if (p->at == p->end || corbel__parse_unsupported(p) != CORBEL_OK) {
        corbel__parse_unexpected(p);
    } else if (writer_position(p->w) >= p->stop) {
        corbel__parse_fail(p, CORBEL_ERR_TOO_LARGE, p->at);
    } else if (p->depth > 0 && n->brackets[p->depth - 1] == IN_CHUNKS) {
        if (string != writer_level(p->w)->kind) {
            return corbel__parse_fail(p, CORBEL_ERR_CHUNK, p->at);
        }
        corbel__parse_string(p, true);
    } else if (string != CORBEL_TYPE_NONE) {
        corbel__parse_string(p, false);
    } else if (*p->at == '[' || *p->at == '{') {
        return open_container(p, n, *p->at++ == '[' ? IN_ARRAY : IN_MAP);
    } else if (corbel__parse_take(p, "<<")) {
        corbel_begin_wrapped(p->w, CORBEL_GENERAL | CORBEL_SEQUENCE);
        return open_bracket(p, n, IN_EMBEDDED);
    } else if (corbel__parse_take(p, "(_")) {
        corbel__parse_space(p);
        string = corbel__parse_string_type(p);
        if (string == CORBEL_TYPE_NONE) {
            return corbel__parse_fail(p, CORBEL_ERR_CHUNK, p->at);
        }
        corbel_begin(p->w, string, CORBEL_INDEFINITE);
        return open_bracket(p, n, IN_CHUNKS);
    } else if (corbel__parse_prefix(p).len > 0) {
        parse_prefixed(p, corbel__parse_prefix(p));
    } else if (!parse_simple(p) && corbel__parse_number(p)) {
        return open_bracket(p, n, IN_TAG);
    }
    return false;
}

/* A comma, or just the white space that has been passed over since the item's end. */
static bool take_separator(parser *p, const uint8_t *item_end)
{
    return corbel__parse_take(p, ",") || p->at != item_end;
}

/* Reads what follows an item, or an opening, up to where the next item is due. */
static void parse_punctuation(parser *p, open_brackets *n, bool opened)
{
    for (; p->depth > 0 && parsing(p); opened = false) {
        const uint8_t *item_end = p->at;
        next_token(p);
        bracket kind = (bracket)n->brackets[p->depth - 1];
        if (kind == IN_TAG && opened) {
            return;
        }
        if (kind == IN_MAP && p->w->count % 2 == 1) {
            if (!corbel__parse_take(p, ":")) {
                corbel__parse_unexpected(p);
            }
            return;
        }
        bool item_may_follow = opened || (kind != IN_TAG && take_separator(p, item_end));
        next_token(p);
        if (!close_bracket(p, n)) {
            if (!item_may_follow) {
                corbel__parse_unexpected(p);
            }
            return;
        }
    }
}

static void parse_whole_item(parser *p)
{
    open_brackets n;
    p->item = p->at;
    do {
        next_token(p);
        parse_punctuation(p, &n, parse_item(p, &n));
    } while (p->depth > 0 && parsing(p));
}

parser corbel__parse(corbel_writer *w, corbel_bytes text, size_t stop)
{
    parser p = {w, text.ptr, text.ptr + text.len, text.ptr, text.ptr, stop, 0};
    const corbel_writer_level *level = writer_level(w);
    corbel__parse_take(&p, BYTE_ORDER_MARK);
    next_token(&p);
    if (w->profile & CORBEL_SEQUENCE && (!level || level->kind == KIND_WRAPPED)) {
        while (p.at < p.end && parsing(&p)) {
            parse_whole_item(&p);
            const uint8_t *item_end = p.at;
            next_token(&p);
            if (!take_separator(&p, item_end) && p.at < p.end) {
                corbel__parse_unexpected(&p);
            }
            next_token(&p);
        }
    } else {
        parse_whole_item(&p);
        next_token(&p);
        if (p.at < p.end) {
            corbel__parse_unexpected(&p);
        }
    }
    return p;
}

void corbel_put_diag(corbel_writer *w, corbel_bytes text, corbel_error *error)
{
    if (w->status != CORBEL_OK) {
        return;
    }
    if (text.len == 0) {
        text = corbel_string("");
    }
    parser p = corbel__parse(w, text, SIZE_MAX);
    if (!parsing(&p) && error) {
        corbel__locate(text, (size_t)(p.token - text.ptr), error);
        error->needed = w->needed;
    }
}
