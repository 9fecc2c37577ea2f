/* The small pieces of diagnostic notation: words, space, comments and indicators. */
#include "parse.h"

bool corbel__parse_fail(parser *p, corbel_status status, const uint8_t *at)
{
    if (parsing(p)) {
        p->token = at;
        corbel__writer_fail(p->w, status);
    }
    return false;
}

bool corbel__parse_take(parser *p, const char *word)
{
    const uint8_t *at = p->at;
    for (; *word; word++, at++) {
        if (at == p->end || *at != (uint8_t)*word) {
            return false;
        }
    }
    p->at = at;
    return true;
}

bool corbel__parse_past(parser *p, const char *closer)
{
    while (!corbel__parse_take(p, closer)) {
        if (p->at == p->end) {
            return false;
        }
        p->at++;
    }
    return true;
}

corbel_status corbel__parse_unsupported(const parser *p)
{
    parser ahead = *p;
    if (corbel__parse_take(&ahead, "...")) {
        return CORBEL_ERR_ELLIPSIS;
    }
    if (!corbel__parse_take(&ahead, "+")) {
        return CORBEL_OK;
    }
    int c = peek(&ahead);
    bool is_sign = digit_value(c) < 10 || c == '.' || c == 'I' || c == END_OF_TEXT;
    return is_sign ? CORBEL_OK : CORBEL_ERR_CONCATENATION;
}

bool corbel__parse_unexpected(parser *p)
{
    corbel_status status = corbel__parse_unsupported(p);
    if (status == CORBEL_OK) {
        status = p->at == p->end ? CORBEL_ERR_UNCLOSED : CORBEL_ERR_SYNTAX;
    }
    return corbel__parse_fail(p, status, p->at);
}

void corbel__parse_space(parser *p)
{
    for (;;) {
        const uint8_t *start = p->at;
        if (is_space(peek(p))) {
            p->at++;
        } else if (corbel__parse_take(p, "#") || corbel__parse_take(p, "//")) {
            while (p->at < p->end && *p->at != '\n' && *p->at != '\r') {
                p->at++;
            }
        } else if (!corbel__parse_take(p, "/")) {
            return;
        } else if (!corbel__parse_past(p, corbel__parse_take(p, "*") ? "*/" : "/")) {
            corbel__parse_fail(p, CORBEL_ERR_UNCLOSED, start);
        }
    }
}

corbel_form corbel__parse_indicator(parser *p)
{
    const uint8_t *start = p->at;
    if (!corbel__parse_take(p, "_")) {
        return CORBEL_SHORTEST;
    }
    int c = peek(p);
    if (digit_value(c) == 36) {
        return CORBEL_INDEFINITE;
    }
    p->at++;
    if ((c != 'i' && digit_value(c) > 3) || digit_value(peek(p)) < 36) {
        corbel__parse_fail(p, CORBEL_ERR_INDICATOR, start);
        return CORBEL_SHORTEST;
    }
    return c == 'i' ? FORM_IMMEDIATE : (corbel_form)(CORBEL_WIDTH_1 + digit_value(c));
}

corbel_form corbel__parse_settle(parser *p, corbel_form form, uint64_t argument)
{
    unsigned widest = form == FORM_IMMEDIATE ? CORBEL_WIDTH_1 - 1 : form;
    if (form == CORBEL_INDEFINITE ||
        (form != CORBEL_SHORTEST && shortest_info(argument) > widest)) {
        corbel__parse_fail(p, CORBEL_ERR_INDICATOR, p->token);
    }
    return form == FORM_IMMEDIATE ? CORBEL_SHORTEST : form;
}
