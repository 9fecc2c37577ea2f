/* Characters, and the bytes that hex and base64 digits spell. None of it looks at the locale. */
#ifndef CORBEL_SRC_TEXT_DIGITS_H
#define CORBEL_SRC_TEXT_DIGITS_H

#include "corbel/base.h"

static inline bool is_space(int c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

static inline int lower_case(int c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static inline bool equals_without_case(corbel_bytes text, const char *lower)
{
    size_t i = 0;
    while (i < text.len && lower[i] && lower_case(text.ptr[i]) == lower[i]) {
        i++;
    }
    return i == text.len && !lower[i];
}

/* The value of a digit in any base up to 36, or 36 if c is none. */
static inline unsigned digit_value(int c)
{
    c = lower_case(c);
    return (unsigned)(c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'z' ? c - 'a' + 10 : 36);
}

/* Decodes hex, or base64 in either alphabet with or without padding, a character at a time. */
typedef struct {
    unsigned digit_bits; /* 4 or 6 */
    unsigned bits, bit_count, padding;
} digit_decoder;

enum { DIGIT_PENDING = -1, DIGIT_BAD = -2 };

/* Returns a byte if c completes one. White space is passed over. */
int corbel__digit_feed(digit_decoder *decoder, int c);
/* Feeds all of text, and appends the bytes to out. Returns false at a character that is bad. */
bool corbel__digits_feed(digit_decoder *decoder, corbel_bytes text, corbel_buffer *out);
/* Whether the digits so far make whole bytes. */
bool corbel__digits_whole(const digit_decoder *decoder);

/* Appends what all of text spells to out, which may be the very memory of text. */
bool corbel__digits_decode(corbel_bytes text, unsigned digit_bits, corbel_buffer *out);

#endif
