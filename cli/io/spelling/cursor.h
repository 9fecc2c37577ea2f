/* Taking a text apart from its front. */
#ifndef CORBEL_CLI_IO_SPELLING_CURSOR_H
#define CORBEL_CLI_IO_SPELLING_CURSOR_H

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/text.h"

static inline bool is_one_of(int c, const char *marks)
{
    return c != 0 && strchr(marks, c) != NULL;
}

static inline bool is_letter(int c)
{
    return digit_value(c) >= 10 && digit_value(c) < 36;
}

/* The first byte, or 0 at the end. */
static inline int first_of(corbel_bytes text)
{
    return text.len > 0 ? text.ptr[0] : 0;
}

/* Each of these takes what it names off the text, if it is there. */
bool take(corbel_bytes *text, const char *prefix);
corbel_bytes take_digits(corbel_bytes *text, unsigned base);
/* Spaces and tabs. Returns how many; a tab counts as two. */
size_t take_gap(corbel_bytes *text);
/* A line, which is returned without its end: LF, CRLF or CR. */
corbel_bytes take_text_line(corbel_bytes *text);
/* White space, comments and those marks. Returns whether there is more. */
bool skip_any(corbel_bytes *text, const char *marks);

/* Without white space at either end. */
corbel_bytes trimmed(corbel_bytes text);
/* Returns false if there are no digits, one that the base lacks, or too many. */
bool number_from(corbel_bytes digits, unsigned base, uint64_t *number);

#endif
