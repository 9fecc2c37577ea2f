/* Text: UTF-8, hex and base64, parts of a text, dates, printing, and places in notation. None of it
 * looks at the locale. */
#ifndef CORBEL_SRC_INNER_TEXT_H
#define CORBEL_SRC_INNER_TEXT_H

#include "decode.h"

/* UTF-8 (RFC 3629). */

#define HIGH_SURROGATE UINT32_C(0xd800)
#define LOW_SURROGATE UINT32_C(0xdc00)
#define SURROGATES_END UINT32_C(0xe000)

static inline bool is_character(uint32_t c)
{
    return c < HIGH_SURROGATE || (c >= SURROGATES_END && c <= 0x10ffff);
}

/* The character that two UTF-16 units stand for, or 0 if they are no pair of surrogates. */
static inline uint32_t join_surrogates(uint32_t high, uint32_t low)
{
    if (high < HIGH_SURROGATE || high >= LOW_SURROGATE || low < LOW_SURROGATE ||
        low >= SURROGATES_END) {
        return 0;
    }
    return 0x10000 + (high - HIGH_SURROGATE) * 0x400 + (low - LOW_SURROGATE);
}

/* Decodes one character from at least one byte. Returns its size, or 0 if it is not valid. */
size_t corbel__utf8_decode(const uint8_t *at, size_t room, uint32_t *character);
size_t corbel__utf8_encode(uint8_t out[4], uint32_t character);

/* The length of the longest start of text that is valid: text.len if all of it is. */
size_t corbel__utf8_prefix(corbel_bytes text);

/* Characters and digits. */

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
    if (c >= '0' && c <= '9') {
        return (unsigned)(c - '0');
    }
    return c >= 'a' && c <= 'z' ? (unsigned)(c - 'a' + 10) : 36;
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

/* Whether the last digit has bits set that belong to no byte, as no encoder leaves them. */
static inline bool has_spare_bits(const digit_decoder *decoder)
{
    return decoder->bits % (1U << decoder->bit_count) != 0;
}

/* Appends what all of text spells to out, which may be the very memory of text. */
bool corbel__digits_decode(corbel_bytes text, unsigned digit_bits, corbel_buffer *out);

/* Parts of a text. */

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static inline bool begins_with(corbel_bytes text, const char *start)
{
    size_t len = strlen(start);
    return text.len >= len && memcmp(text.ptr, start, len) == 0;
}

static inline corbel_bytes without_byte_order_mark(corbel_bytes text)
{
    return begins_with(text, BYTE_ORDER_MARK) ? bytes_from(text, strlen(BYTE_ORDER_MARK)) : text;
}

static inline corbel_bytes without_leading_space(corbel_bytes text)
{
    while (text.len > 0 && is_space(text.ptr[0])) {
        text = bytes_from(text, 1);
    }
    return text;
}

static inline corbel_bytes without_trailing_space(corbel_bytes text)
{
    while (text.len > 0 && is_space(text.ptr[text.len - 1])) {
        text.len--;
    }
    return text;
}

/* Splits text at the first marker: what came before goes to *before, and text keeps what follows.
 * If there is none, it changes nothing. */
bool corbel__split_at(corbel_bytes *text, const char *marker, corbel_bytes *before);
/* Takes text up to and including the first marker. If there is none, it takes all and fails. */
bool corbel__skip_past(corbel_bytes *text, const char *marker);

/* Dates: the Gregorian calendar in UTC, with no leap seconds. */

typedef struct {
    int year, month, day, hour, minute, second;
} calendar_time;

/* Seconds since 1970, for a year from 0 to 9999. Years are counted from March, which puts the leap
 * day last, and from one 400-year cycle early, which keeps them positive. */
static inline int64_t calendar_seconds(calendar_time t)
{
    int64_t year = t.year + 400 - (t.month <= 2);
    int64_t day_of_year = (153 * ((t.month + 9) % 12) + 2) / 5 + t.day - 1;
    int64_t days = year * 365 + year / 4 - year / 100 + year / 400 + day_of_year - 865565;
    return ((days * 24 + t.hour) * 60 + t.minute) * 60 + t.second;
}

/* Printing, to a buffer that measures, or through one to a sink. */

typedef struct {
    corbel_buffer *buffer;
    corbel_sink sink;
    corbel_status status; /* the first error */
} printer;

static inline printer print_to(corbel_buffer *buffer)
{
    buffer->len = 0;
    return (printer){.buffer = buffer};
}

/* Returns the first error, else CORBEL_ERR_BUFFER if the text did not fit. */
corbel_status corbel__print_finish(printer *out);

void corbel__print_bytes(printer *out, const void *data, size_t len);
void corbel__print(printer *out, const char *text);
void corbel__print_hex(printer *out, corbel_bytes bytes);
/* With url, the alphabet for URLs and no padding. */
void corbel__print_base64(printer *out, corbel_bytes bytes, bool url);

/* Controls, line separators, and the marks that are invisible or reorder the text around them. */
bool corbel__is_hidden(uint32_t c);

/* The inside of a JSON string. Besides what JSON demands, it escapes whatever a terminal would
 * act on or not show. Returns the length of the valid start of text, which is all that it prints.
 */
size_t corbel__print_escaped(printer *out, corbel_bytes text);

/* The argument or, if negative, -1 minus it. */
void corbel__print_integer(printer *out, uint64_t argument, bool negative);
/* The same for a bignum of at most CORBEL_MAX_DECIMAL_BYTES. */
void corbel__print_bignum(printer *out, magnitude argument, bool negative);
/* The fewest digits that read back as this finite double, always with a decimal point. */
void corbel__print_double(printer *out, uint64_t bits);

/* Object identifiers (RFC 9090) in dotted decimal, with arcs of up to 128 bits. Each
 * returns false, having written nothing, for what it cannot convert. */
bool corbel__print_oid(printer *out, corbel_bytes oid);
bool corbel__parse_oid(corbel_bytes text, corbel_buffer *out);

/* Places in diagnostic notation, for a caller that encodes it in parts or in two steps. */

/* Sets the error's offset, line and column. */
void corbel__locate(corbel_bytes text, size_t offset, corbel_error *error);

/* How much of the start of a sequence reads the same whatever text follows: the items before the
 * last or, if there is a fault that no more text could mend, all of it. */
size_t corbel__settled_text(corbel_bytes text, corbel_scratch scratch);

/* Turns an error at a head of cbor, which text spells as written, into one at its place in text. */
void corbel__trace_to_text(corbel_bytes text, corbel_bytes cbor, corbel_scratch scratch,
                           corbel_error *error);

#endif
