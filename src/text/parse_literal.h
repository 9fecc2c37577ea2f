/* Reading the text of a string literal a character at a time, whatever its quotes. */
#ifndef CORBEL_SRC_TEXT_PARSE_LITERAL_H
#define CORBEL_SRC_TEXT_PARSE_LITERAL_H

#include "parse.h"

typedef struct {
    parser *p;
    int quote;
    const uint8_t *raw_end, *after; /* of a raw string: its content's end, and its own */
    bool in_brackets;               /* as in dt<<"...">> */
} quoted_text;

/* None of these is a character. */
#define LITERAL_END UINT32_MAX
#define LITERAL_BAD_ESCAPE (UINT32_MAX - 1)
#define LITERAL_BAD_UTF8 (UINT32_MAX - 2)

static inline bool is_quote(int c)
{
    return c == '"' || c == '\'' || c == '`';
}

/* Takes any prefix, and the opening quotes. */
bool corbel__literal_open(parser *p, quoted_text *text);
/* Takes a character, or the closing quotes. A failure of the parser is LITERAL_END too. */
uint32_t corbel__literal_next(quoted_text *text);

#endif
