/* The command line finds CBOR however it is spelled, or asks; it never takes it for other CBOR. */
#include <stdio.h>
#include <stdlib.h>

#include "../../cli/io/spelling.h"
#include "../../cli/memory.h"
#include "fuzz.h"

/* In place of the tool's, which would bring the rest of the tool along. */
void *resize(void *memory, size_t size)
{
    return realloc(memory, size > 0 ? size : 1);
}

typedef struct {
    spelling spelling;
    const char *opener, *closer;
    const char
        *digits; /* a format for one byte, or the last two digits of base64 and its padding */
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

static corbel_bytes spelled(corbel_bytes bytes, const style *s)
{
    corbel_buffer text = room(6 * bytes.len + 64);
    append(&text, corbel_string(s->opener));
    (s->spelling == SPELLED_HEX ? append_hex : append_base64)(&text, bytes, s->digits);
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

/* Requires that a file is read as that CBOR, unless the CBOR is faulty or the tool asks. */
static void detect(corbel_bytes file, spelling how, corbel_bytes cbor, expectation expected)
{
    reading r = find_cbor(file, SPELLED_UNKNOWN, expected, ample_scratch());
    REQUIRE(r.rival != r.spelling && (r.spelling != SPELLED_BINARY || same(r.cbor, file)));
    if (is_expected(cbor, expected)) {
        /* Other spellings may look like damaged hex, which is refused with a hint. */
        bool hints = r.trouble ? strstr(r.trouble, "--in") != NULL : r.overruled != SPELLED_UNKNOWN;
        REQUIRE(hints ? how != SPELLED_HEX
                      : !r.trouble && (same(r.cbor, cbor) || r.rival != SPELLED_UNKNOWN));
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

    const style *s = &ONE_OF(styles);
    corbel_bytes file = in_chosen_encoding(spelled(data, s));
    detect(file, s->spelling, data, expected);
    reading r = find_cbor(file, s->spelling, expected, ample_scratch());
    REQUIRE(data.len == 0 || (!r.trouble && same(r.cbor, data)));
    free(r.owned);
}
