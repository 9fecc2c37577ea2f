/* The command line finds CBOR however it is spelled, or asks; it never takes it for other CBOR. */
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "../../cli/io/spelling.h"
#include "../../cli/io/spelling/digits.h"
#include "fuzz.h"

typedef struct {
    spelling spelling;
    const char *opener, *closer;
    /* A format for one byte, or the last two digits of base64 and its padding. */
    const char *digits;
    const char *row; /* a format for the offset of every 16 bytes */
    bool has_column;
} style;

static const style styles[] = {
    {SPELLED_HEX, "", "", "%02x"},
    {SPELLED_HEX, "", "\r\n", "%02X "},
    {SPELLED_HEX, "h'", "'\n", "%02x"},
    {SPELLED_HEX, "0x", "", "%02x"},
    {SPELLED_HEX, "\"", "\"", "\\x%02x"},
    {SPELLED_HEX, "uint8_t cbor[] = { /* item */\n", "};\n", "0x%x, "},
    {SPELLED_HEX, "{", "}", "%d,"},
    {SPELLED_BASE64, "", "", "-_"},
    {SPELLED_BASE64, "", "\n", "+/="},
    {SPELLED_BASE64, "b64'", "'", "+/"},
    {SPELLED_DUMP, "$ xxd\n", "", " %02x", "%08x:", true},
    {SPELLED_DUMP, "", "", " %02X", "%04x  ", true},
    {SPELLED_DUMP, "", "", " %03o", "%07o"},
    {SPELLED_LOG, "", "", " %02x", "\033[0;32mI (%d) app:"},
    {SPELLED_LIST, "vec![", "];", "%d, "},
    {SPELLED_LIST, "[", "]", "0x%xu8, "},
    {SPELLED_STRING, "token = b'", "'\n", "\\%03o"},
    {SPELLED_LABELLED, "Authorization: Bearer ", "\r\n", "-_"},
    {SPELLED_PEM, "-----BEGIN CBOR-----\n", "\n-----END CBOR-----\n", "+/="},
    {SPELLED_QR, "HC1:", "\n"},
};

static void append_hex(corbel_buffer *text, corbel_bytes bytes, const char *format)
{
    for (size_t i = 0; i < bytes.len; i++) {
        char digits[8];
        snprintf(digits, sizeof digits, format, bytes.ptr[i]);
        append(text, corbel_string(digits));
    }
}

static void append_base64(corbel_buffer *text, corbel_bytes bytes, const char *last)
{
    static const char first[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    size_t bit = 0;
    for (; bit < 8 * bytes.len; bit += 6) {
        size_t at = bit / 8;
        unsigned pair = (unsigned)bytes.ptr[at] << 8 | (at + 1 < bytes.len ? bytes.ptr[at + 1] : 0);
        unsigned digit = pair >> (10 - bit % 8) & 63;
        append(text, corbel_bytes_of(digit < 62 ? first + digit : last + digit - 62, 1));
    }
    for (; bit % 24 != 0; bit += 6) {
        append(text, corbel_string(last + 2));
    }
}

static void append_rows(corbel_buffer *text, corbel_bytes bytes, const style *s)
{
    for (size_t at = 0; at < bytes.len; at += 16) {
        corbel_bytes row =
            corbel_bytes_of(bytes.ptr + at, bytes.len - at < 16 ? bytes.len - at : 16);
        char start[32];
        snprintf(start, sizeof start, s->row, (int)at);
        append(text, corbel_string(start));
        append_hex(text, row, s->digits);
        append(text, corbel_string("  "));
        for (size_t i = 0; s->has_column && i < row.len; i++) {
            bool is_printable = row.ptr[i] >= ' ' && row.ptr[i] <= '~';
            append(text, is_printable ? corbel_bytes_of(row.ptr + i, 1) : corbel_string("."));
        }
        append(text, corbel_string("\n"));
    }
}

static void append_qr(corbel_buffer *text, corbel_bytes bytes)
{
    static const char alphabet[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
    corbel_buffer packed = room(compressBound(bytes.len));
    uLongf len = packed.cap;
    REQUIRE(compress(packed.ptr, &len, bytes.ptr, bytes.len) == Z_OK);
    for (size_t i = 0; i < len; i += 2) {
        unsigned value = i + 1 < len ? packed.ptr[i] * 256U + packed.ptr[i + 1] : packed.ptr[i];
        for (int count = i + 1 < len ? 3 : 2; count > 0; count--, value /= 45) {
            append(text, corbel_bytes_of(alphabet + value % 45, 1));
        }
    }
}

static corbel_bytes spelled(corbel_bytes bytes, const style *s)
{
    corbel_buffer text = room(8 * bytes.len + 128);
    append(&text, corbel_string(s->opener));
    if (s->row) {
        append_rows(&text, bytes, s);
    } else if (s->spelling == SPELLED_QR) {
        append_qr(&text, bytes);
    } else {
        (strchr(s->digits, '%') ? append_hex : append_base64)(&text, bytes, s->digits);
    }
    append(&text, corbel_string(s->closer));
    return copy_of(written(text));
}

/* ASCII in UTF-8, UTF-16 or UTF-32 with a byte-order mark, or as it is. */
static corbel_bytes in_chosen_encoding(corbel_bytes ascii)
{
    static const struct {
        corbel_bytes mark;
        size_t width, place;
    } encodings[] = {
        {{NULL, 0}, 1, 0},
        {{(const uint8_t *)"\xef\xbb\xbf", 3}, 1, 0},
        {{(const uint8_t *)"\xff\xfe", 2}, 2, 0},
        {{(const uint8_t *)"\xfe\xff", 2}, 2, 1},
        {{(const uint8_t *)"\xff\xfe\0\0", 4}, 4, 0},
        {{(const uint8_t *)"\0\0\xfe\xff", 4}, 4, 3},
    };
    unsigned e = choice(COUNT(encodings));
    corbel_buffer text = room(encodings[e].mark.len + ascii.len * encodings[e].width);
    append(&text, encodings[e].mark);
    for (size_t i = 0; i < ascii.len; i++) {
        uint8_t unit[4] = {0};
        unit[encodings[e].place] = ascii.ptr[i];
        append(&text, corbel_bytes_of(unit, encodings[e].width));
    }
    return written(text);
}

static bool is_expected(corbel_bytes cbor, expectation expected)
{
    corbel_reader reader;
    corbel_item first = corbel_read(&reader, cbor, ample_scratch());
    if (expected == EXPECT_SEQUENCE || expected == EXPECT_MESSAGES) {
        corbel_iter items = corbel_read_sequence(&reader, cbor, 0, ample_scratch());
        if (!corbel_next(&items, &first)) {
            return false;
        }
    }
    corbel_type type = corbel_type_of(first);
    return expected == EXPECT_ITEM || expected == EXPECT_SEQUENCE
               ? corbel_exists(first)
               : type >= CORBEL_TYPE_ARRAY && type <= CORBEL_TYPE_TAG;
}

static bool looks_like_hex(corbel_bytes file)
{
    uint8_t *owned;
    corbel_bytes text = as_utf8(file, &owned);
    decoded out = {0};
    fit found = decode_hex(text, &out);
    free(owned);
    return found != FIT_NONE;
}

/* Requires that a file is read as that CBOR, unless the CBOR is faulty or the tool speaks up. */
static void detect(corbel_bytes file, spelling how, corbel_bytes cbor, expectation expected)
{
    reading r = find_cbor(file, SPELLED_UNKNOWN, expected, ample_scratch());
    REQUIRE(r.rival != r.spelling && (r.spelling != SPELLED_BINARY || same(r.cbor, file)));
    /* A frame is looked for only around an array, a map or a tag. */
    if (is_expected(cbor, expected) &&
        (how <= SPELLED_BASE64 || is_expected(cbor, EXPECT_MESSAGE))) {
        /* Binary and base64 may look like damaged hex, which gives way to a frame or gets a hint.
         */
        bool hints = r.trouble ? strstr(r.trouble, "--in") != NULL : r.overruled != SPELLED_UNKNOWN;
        bool gave_way = (how == SPELLED_BINARY || how == SPELLED_BASE64) &&
                        (hints || r.spelling > SPELLED_BASE64) && looks_like_hex(file);
        bool speaks_up = r.rival != SPELLED_UNKNOWN || r.likelier != SPELLED_UNKNOWN;
        REQUIRE(gave_way || (!r.trouble && (same(r.cbor, cbor) || speaks_up)));
    }
    if (!r.trouble) {
        reading stated = find_cbor(file, r.spelling, expected, ample_scratch());
        REQUIRE(!stated.trouble && same(stated.cbor, r.cbor));
        free(stated.owned);
    }
    free(r.owned);
}

void fuzz(corbel_bytes data)
{
    expectation expected = choice(4);
    detect(data, SPELLED_BINARY, data, expected);
    free(find_cbor(data, choice(SPELLED_UNKNOWN), expected, ample_scratch()).owned);

    const style *s = &ONE_OF(styles);
    corbel_bytes file = in_chosen_encoding(spelled(data, s));
    detect(file, s->spelling, data, expected);
    reading r = find_cbor(file, s->spelling, expected, ample_scratch());
    if (s->spelling <= SPELLED_BASE64 ? data.len > 0 : is_expected(data, EXPECT_MESSAGE)) {
        REQUIRE(same(r.cbor, data) && (!r.trouble || !is_expected(data, expected)));
    }
    free(r.owned);
}
