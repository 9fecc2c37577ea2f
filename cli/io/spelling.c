/* The spellings in which CBOR is pasted. */
#include "spelling.h"

#include <stdlib.h>

#include "../../src/inner/bytes.h"
#include "../../src/inner/text.h"
#include "../memory.h"
#include "corbel/reader.h"

static bool take(corbel_bytes *text, const char *prefix)
{
    size_t len = strlen(prefix);
    if (text->len < len || memcmp(text->ptr, prefix, len) != 0) {
        return false;
    }
    *text = corbel_bytes_of(text->ptr + len, text->len - len);
    return true;
}

static uint32_t unit_at(const uint8_t *at, size_t size, bool big_endian)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++) {
        unit = unit << 8 | at[big_endian ? i : size - 1 - i];
    }
    return unit;
}

/* A byte-order mark or, failing that, a start that is plain ASCII in such units. */
static bool has_units(corbel_bytes raw, size_t size, bool big_endian)
{
    if (raw.len < size || raw.len % size != 0) {
        return false;
    }
    if (unit_at(raw.ptr, size, big_endian) == 0xfeff) {
        return true;
    }
    for (size_t i = 0; i < raw.len && i < 4 * size; i += size) {
        uint32_t unit = unit_at(raw.ptr + i, size, big_endian);
        if (unit > '~' || (unit < ' ' && !is_space((int)unit))) {
            return false;
        }
    }
    return raw.len >= 4 * size;
}

/* What is no character comes out as a byte that is no UTF-8, for the text's reader to refuse. */
static size_t transcode(corbel_bytes raw, size_t size, bool big_endian, uint8_t *out)
{
    size_t len = 0;
    for (size_t i = 0; i < raw.len; i += size) {
        uint32_t c = unit_at(raw.ptr + i, size, big_endian);
        uint32_t pair = size == 2 && raw.len - i > 2
                            ? join_surrogates(c, unit_at(raw.ptr + i + 2, 2, big_endian))
                            : 0;
        i += pair ? size : 0;
        if (pair || is_character(c)) {
            len += corbel__utf8_encode(out + len, pair ? pair : c);
        } else {
            out[len++] = 0xff;
        }
    }
    return len;
}

corbel_bytes as_utf8(corbel_bytes raw, uint8_t **owned)
{
    *owned = NULL;
    for (size_t form = 0; form < 4 && !*owned; form++) {
        size_t size = form < 2 ? 4 : 2;
        if (has_units(raw, size, form % 2)) {
            *owned = resize(NULL, raw.len + raw.len / 2);
            raw = corbel_bytes_of(*owned, transcode(raw, size, form % 2, *owned));
        }
    }
    take(&raw, "\xef\xbb\xbf");
    return raw;
}

static void skip_past(corbel_bytes *text, const char *closer)
{
    while (text->len > 0 && !take(text, closer)) {
        *text = corbel_bytes_of(text->ptr + 1, text->len - 1);
    }
}

static bool skip_comment(corbel_bytes *text)
{
    if (take(text, "/*")) {
        skip_past(text, "*/");
    } else if (take(text, "//") || take(text, "#")) {
        skip_past(text, "\n");
    } else {
        return false;
    }
    return true;
}

/* Passes over space, comments and those marks. Returns whether there is more. */
static bool skip_any(corbel_bytes *text, const char *marks)
{
    while (text->len > 0) {
        if (is_space(*text->ptr) || (*text->ptr && strchr(marks, *text->ptr))) {
            *text = corbel_bytes_of(text->ptr + 1, text->len - 1);
        } else if (!skip_comment(text)) {
            break;
        }
    }
    return text->len > 0;
}

/* Passes over all that may stand between two runs of hex digits. */
static bool skip_separators(corbel_bytes *text)
{
    return skip_any(text, ",:\"");
}

static corbel_bytes take_digits(corbel_bytes *text, unsigned base)
{
    size_t len = 0;
    while (len < text->len && digit_value(text->ptr[len]) < base) {
        len++;
    }
    *text = corbel_bytes_of(text->ptr + len, text->len - len);
    return corbel_bytes_of(text->ptr - len, len);
}

static bool append_number(corbel_buffer *out, corbel_bytes digits, unsigned base)
{
    unsigned value = 0;
    for (size_t i = 0; i < digits.len && value <= UINT8_MAX; i++) {
        value = value * base + digit_value(digits.ptr[i]);
    }
    corbel__append(out, &(uint8_t){(uint8_t)value}, 1);
    return digits.len > 0 && value <= UINT8_MAX;
}

/* The elements of a C array are numbers; whatever follows its brace is passed over. */
static bool decode_array(corbel_bytes text, corbel_buffer *out)
{
    while (skip_any(&text, ",") && *text.ptr != '}') {
        unsigned base = take(&text, "0x") || take(&text, "0X") ? 16 : *text.ptr == '0' ? 8 : 10;
        if (!append_number(out, take_digits(&text, base), base)) {
            return false;
        }
        if (!take(&text, "u")) {
            take(&text, "U");
        }
    }
    return text.len > 0;
}

typedef enum { NOT_DIGITS, LOOSE_DIGITS, WHOLE_DIGITS } decoding;

/* Hex is loose with an odd number of digits. */
static decoding decode_hex(corbel_bytes text, corbel_buffer *out)
{
    corbel_bytes array = text;
    while (skip_separators(&array) && *array.ptr >= ' ' && *array.ptr <= '~') {
        if (take(&array, "{")) {
            return decode_array(array, out) ? WHOLE_DIGITS : NOT_DIGITS;
        }
        array = corbel_bytes_of(array.ptr + 1, array.len - 1);
    }
    digit_decoder decoder = {.digit_bits = 4};
    while (skip_separators(&text)) {
        bool prefixed = take(&text, "0x") || take(&text, "0X") || take(&text, "\\x");
        corbel_bytes digits = take_digits(&text, 16);
        if (digits.len == 0 || (prefixed && !corbel__digits_whole(&decoder))) {
            return NOT_DIGITS;
        }
        if (prefixed && digits.len == 1) {
            corbel__digit_feed(&decoder, '0');
        }
        for (size_t i = 0; i < digits.len; i++) {
            int byte = corbel__digit_feed(&decoder, digits.ptr[i]);
            corbel__append(out, &(uint8_t){(uint8_t)byte}, byte >= 0);
        }
    }
    return corbel__digits_whole(&decoder) ? WHOLE_DIGITS : LOOSE_DIGITS;
}

/* The inside of prefix'...', or all of the text if it is not quoted so. */
static corbel_bytes unquoted(corbel_bytes text, const char *prefix)
{
    corbel_bytes inside = text;
    while (inside.len > 0 && is_space(inside.ptr[inside.len - 1])) {
        inside.len--;
    }
    while (inside.len > 0 && is_space(*inside.ptr)) {
        inside = corbel_bytes_of(inside.ptr + 1, inside.len - 1);
    }
    if (!take(&inside, prefix) || inside.len == 0 ||
        inside.ptr[inside.len - 1] != (uint8_t)prefix[strlen(prefix) - 1]) {
        return text;
    }
    return corbel_bytes_of(inside.ptr, inside.len - 1);
}

/* Base64 is loose if its last digit has bits to spare that are not zero, as no encoder's has. */
static decoding decode_base64(corbel_bytes text, corbel_buffer *out)
{
    digit_decoder decoder = {.digit_bits = 6};
    if (!corbel__digits_feed(&decoder, text, out) || !corbel__digits_whole(&decoder)) {
        return NOT_DIGITS;
    }
    return decoder.bits % (1U << decoder.bit_count) == 0 ? WHOLE_DIGITS : LOOSE_DIGITS;
}

static decoding decode_digits(corbel_bytes text, spelling how, corbel_buffer *out)
{
    return how == SPELLED_HEX ? decode_hex(unquoted(text, "h'"), out)
                              : decode_base64(unquoted(unquoted(text, "b64'"), "\""), out);
}

static bool is_acceptable(decoding digits, spelling how)
{
    return digits == WHOLE_DIGITS || (digits == LOOSE_DIGITS && how == SPELLED_BASE64);
}

bool decode_spelling(corbel_bytes text, spelling how, corbel_buffer *out)
{
    return is_acceptable(decode_digits(text, how, out), how);
}

static bool is_well_formed(corbel_bytes cbor, expectation expected, corbel_scratch scratch)
{
    corbel_reader reader;
    if (expected >= EXPECT_MESSAGE &&
        (cbor.len == 0 || *cbor.ptr >> 5 < CORBEL_TYPE_ARRAY || *cbor.ptr >> 5 > CORBEL_TYPE_TAG)) {
        return false;
    }
    if (expected == EXPECT_SEQUENCE || expected == EXPECT_MESSAGES) {
        corbel_read_sequence(&reader, cbor, 0, scratch);
    } else {
        corbel_read(&reader, cbor, scratch);
    }
    return reader.status == CORBEL_OK;
}

/* Whether bytes could be a text that someone typed: UTF-8 with no controls, from its start on.
 * The last `slack` bytes may be a character that was cut short. */
static bool is_text(corbel_bytes text, size_t slack)
{
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] < ' ' && !is_space(text.ptr[i])) {
            return false;
        }
    }
    return text.len > 0 && *text.ptr < 0x80 && text.len - corbel__utf8_prefix(text) <= slack;
}

bool may_start_wide_text(corbel_bytes start)
{
    bool wide = false;
    for (size_t form = 0; form < 4; form++) {
        size_t size = form < 2 ? 4 : 2;
        wide |= has_units(corbel_bytes_of(start.ptr, start.len / size * size), size, form % 2);
    }
    return wide;
}

bool may_start_text(corbel_bytes start)
{
    if (start.len < TELLING_SIZE) { /* arrays, maps and tags start as no text does */
        return start.len == 0 || *start.ptr < 0x80 || *start.ptr >= 0xe0;
    }
    if (may_start_wide_text(start)) {
        return true;
    }
    take(&start, "\xef\xbb\xbf");
    return is_text(start, 3);
}

static const char *name_other_text(corbel_bytes text)
{
    skip_separators(&text);
    take(&text, "Bearer ");
    if (take(&text, "eyJ") && memchr(text.ptr, '.', text.len)) {
        return "this is a JWT or JWS, not a COSE message or a CWT";
    }
    if (take(&text, "-----BEGIN ")) {
        return "this is PEM (a key or a certificate), not a COSE message";
    }
    if (take(&text, "{") || take(&text, "[") || memchr(text.ptr, '(', text.len)) {
        return "this looks like JSON or diagnostic notation, not CBOR; corbel encode converts it";
    }
    return "this is text, but neither hex nor base64";
}

static reading reading_of(corbel_bytes cbor, spelling how, uint8_t *owned)
{
    return (reading){cbor, how, SPELLED_UNKNOWN, SPELLED_UNKNOWN, NULL, owned};
}

static decoding decode(corbel_bytes text, spelling how, reading *r)
{
    corbel_buffer out = {resize(NULL, text.len), text.len, 0};
    decoding digits = decode_digits(text, how, &out);
    *r = reading_of(corbel_written(out), how, out.ptr);
    return digits;
}

static reading read_stated(corbel_bytes text, spelling stated)
{
    reading r;
    if (!is_acceptable(decode(text, stated, &r), stated)) {
        r.trouble = stated == SPELLED_HEX ? "this is not hex, or has an odd number of digits"
                                          : "this is not base64";
    }
    return r;
}

/* All three readings of a text, by spelling. */
typedef struct {
    reading of[SPELLED_UNKNOWN];
    bool whole[SPELLED_UNKNOWN], good[SPELLED_UNKNOWN];
    bool odd_hex;
} readings;

/* The first well-formed reading but `other`, or SPELLED_UNKNOWN. */
static spelling first_good(const readings *all, spelling other)
{
    spelling how = SPELLED_BINARY;
    while (how < SPELLED_UNKNOWN && (!all->good[how] || how == other)) {
        how++;
    }
    return how;
}

/* Hex digits are a well-formed sequence as binary, more often than not, so damaged hex must not
 * give way to another reading, unless that is exactly one binary item. A text that is nothing
 * well-formed is taken for base64 only if a message is expected, since short binary items are often
 * letters by chance, and only if it does not start as a long run of hex. */
static reading choose(const readings *all, corbel_bytes text, expectation expected,
                      corbel_scratch scratch)
{
    reading r = all->of[SPELLED_BINARY];
    spelling good = first_good(all, SPELLED_UNKNOWN);
    bool is_line = is_space(text.ptr[text.len - 1]);
    bool is_item =
        !is_line && good == SPELLED_BINARY && is_well_formed(r.cbor, EXPECT_ITEM, scratch);
    if (!is_item && all->whole[SPELLED_HEX] && !all->good[SPELLED_HEX]) {
        r = all->of[SPELLED_HEX];
        r.overruled = good;
    } else if (!is_item && all->odd_hex) {
        r.trouble = "this is hex with an odd number of digits; if it is not, say so with --in";
    } else if (good != SPELLED_UNKNOWN) {
        r = all->of[good];
        r.rival = first_good(all, good);
    } else if (expected >= EXPECT_MESSAGE && all->whole[SPELLED_BASE64] &&
               all->of[SPELLED_HEX].cbor.len <= text.len / 4) {
        r = all->of[SPELLED_BASE64];
    } else if (expected >= EXPECT_MESSAGE || (text.len > 16 && is_line) || *text.ptr == '{' ||
               *text.ptr == '[') {
        r.trouble = name_other_text(text);
    }
    return r;
}

static reading read_unstated(reading binary, corbel_bytes text, expectation expected,
                             corbel_scratch scratch)
{
    readings all = {.of = {binary}, .good = {is_well_formed(binary.cbor, expected, scratch)}};
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64; how++) {
        decoding digits = decode(text, how, &all.of[how]);
        all.odd_hex |= how == SPELLED_HEX && digits == LOOSE_DIGITS;
        all.whole[how] = digits == WHOLE_DIGITS && all.of[how].cbor.len > 0;
        all.good[how] = all.whole[how] && is_well_formed(all.of[how].cbor, expected, scratch);
    }
    reading chosen = choose(&all, text, expected, scratch);
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64; how++) {
        if (how != chosen.spelling) {
            free(all.of[how].owned);
        }
    }
    return chosen;
}

reading find_cbor(corbel_bytes raw, spelling stated, expectation expected, corbel_scratch scratch)
{
    reading r = reading_of(raw, SPELLED_BINARY, NULL);
    if (stated == SPELLED_BINARY) {
        return r;
    }
    uint8_t *transcoded;
    corbel_bytes text = as_utf8(raw, &transcoded);
    if (stated != SPELLED_UNKNOWN) {
        r = read_stated(text, stated);
    } else if (is_text(text, 0)) {
        r = read_unstated(r, text, expected, scratch);
    }
    free(transcoded);
    return r;
}
