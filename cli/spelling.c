#include "spelling.h"

#include <stdlib.h>

#include "../src/scratch.h"
#include "../src/text/digits.h"
#include "../src/utf8.h"
#include "corbel/reader.h"
#include "memory.h"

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

/* Passes over all that may stand between two runs of digits. Returns whether there is more. */
static bool skip_separators(corbel_bytes *text)
{
    while (text->len > 0) {
        if (is_space(*text->ptr) || *text->ptr == ',' || *text->ptr == ':' || *text->ptr == '"') {
            *text = corbel_bytes_of(text->ptr + 1, text->len - 1);
        } else if (!skip_comment(text)) {
            break;
        }
    }
    return text->len > 0;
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
    while (skip_separators(&text) && *text.ptr != '}') {
        unsigned base = take(&text, "0x") || take(&text, "0X") ? 16 : *text.ptr == '0' ? 8 : 10;
        if (!append_number(out, take_digits(&text, base), base) ||
            (!take(&text, "u") && !take(&text, "U") && text.len > 0 && *text.ptr == ':')) {
            return false;
        }
    }
    return text.len > 0;
}

static bool decode_hex(corbel_bytes text, corbel_buffer *out)
{
    corbel_bytes array = text;
    while (skip_separators(&array) && *array.ptr >= ' ' && *array.ptr <= '~') {
        if (take(&array, "{")) {
            return decode_array(array, out);
        }
        array = corbel_bytes_of(array.ptr + 1, array.len - 1);
    }
    digit_decoder decoder = {.digit_bits = 4};
    while (skip_separators(&text)) {
        bool prefixed = take(&text, "0x") || take(&text, "0X") || take(&text, "\\x");
        corbel_bytes digits = take_digits(&text, 16);
        if (digits.len == 0 || (prefixed && !corbel__digits_whole(&decoder))) {
            return false;
        }
        if (prefixed && digits.len == 1) {
            corbel__digit_feed(&decoder, '0');
        }
        for (size_t i = 0; i < digits.len; i++) {
            int byte = corbel__digit_feed(&decoder, digits.ptr[i]);
            corbel__append(out, &(uint8_t){(uint8_t)byte}, byte >= 0);
        }
    }
    return corbel__digits_whole(&decoder);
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

bool decode_spelling(corbel_bytes text, spelling how, corbel_buffer *out)
{
    if (how == SPELLED_HEX) {
        return decode_hex(unquoted(text, "h'"), out);
    }
    return corbel__digits_decode(unquoted(unquoted(text, "b64'"), "\""), 6, out);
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

/* Whether bytes could be a text that someone typed: UTF-8 with no controls, from its start on. */
static bool is_text(corbel_bytes text)
{
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] < ' ' && !is_space(text.ptr[i])) {
            return false;
        }
    }
    return text.len > 0 && *text.ptr < 0x80 && corbel__utf8_prefix(text) == text.len;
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
    return "this is text, but neither whole hex (an odd number of digits?) nor base64";
}

static bool decode(corbel_bytes text, spelling how, reading *r)
{
    corbel_buffer out = {resize(NULL, text.len), text.len, 0};
    bool good = decode_spelling(text, how, &out);
    *r = (reading){corbel_bytes_of(out.ptr, out.len), how, SPELLED_UNKNOWN, NULL, out.ptr};
    return good;
}

static reading read_stated(corbel_bytes text, spelling stated)
{
    reading r;
    if (!decode(text, stated, &r)) {
        r.trouble = stated == SPELLED_HEX ? "this is not hex, or has an odd number of digits"
                                          : "this is not base64";
    }
    return r;
}

/* Among readings that are not well-formed, hex is likelier than base64, and that than binary; but
 * base64 only for a message, since short binary items are often letters by chance. */
static reading read_unstated(reading best, corbel_bytes text, expectation expected,
                             corbel_scratch scratch)
{
    bool settled = is_well_formed(best.cbor, expected, scratch);
    bool all_hex = false;
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64; how++) {
        reading other;
        bool decoded = decode(text, how, &other) && other.cbor.len > 0;
        bool good = decoded && is_well_formed(other.cbor, expected, scratch);
        bool likelier = decoded && best.spelling == SPELLED_BINARY &&
                        (how == SPELLED_HEX || (expected >= EXPECT_MESSAGE && !all_hex));
        all_hex = other.cbor.len > text.len / 4;
        if (good && settled) {
            best.rival = best.rival == SPELLED_UNKNOWN ? how : best.rival;
        } else if (!settled && (good || likelier)) {
            uint8_t *dropped = best.owned;
            best = other;
            other.owned = dropped;
            settled = good;
        }
        free(other.owned);
    }
    if (!settled && best.spelling == SPELLED_BINARY &&
        (expected >= EXPECT_MESSAGE || (text.len > 16 && is_space(text.ptr[text.len - 1])))) {
        best.trouble = name_other_text(text);
    }
    return best;
}

reading find_cbor(corbel_bytes raw, spelling stated, expectation expected, corbel_scratch scratch)
{
    reading r = {raw, SPELLED_BINARY, SPELLED_UNKNOWN, NULL, NULL};
    if (stated == SPELLED_BINARY) {
        return r;
    }
    uint8_t *transcoded;
    corbel_bytes text = as_utf8(raw, &transcoded);
    if (stated != SPELLED_UNKNOWN) {
        r = read_stated(text, stated);
    } else if (is_text(text)) {
        r = read_unstated(r, text, expected, scratch);
    }
    free(transcoded);
    return r;
}
