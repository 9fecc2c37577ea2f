/* Base45, and unpacking with zlib. */
#include "qr.h"

#include <stdlib.h>

#include "../../memory.h"

enum { SHORTEST_ZLIB_STREAM = 9, LONGEST_PREFIX = 8, BASE = 45 };

bool starts_as_zlib(corbel_bytes bytes)
{
    enum { DEFLATE = 8, LARGEST_WINDOW = 7, CHECK_DIVISOR = 31 };
    return bytes.len >= 2 && bytes.ptr[0] % 16 == DEFLATE && bytes.ptr[0] / 16 <= LARGEST_WINDOW &&
           (bytes.ptr[0] * 256 + bytes.ptr[1]) % CHECK_DIVISOR == 0;
}

#ifdef CORBEL_WITH_ZLIB

#include <zlib.h>

static fit unpack(decoded *out)
{
    uint8_t *packed = out->bytes.ptr;
    uLong packed_len = (uLong)out->bytes.len;
    uLong used = 0;
    int result = Z_BUF_ERROR; /* the output is full */
    out->bytes.ptr = NULL;
    for (size_t size = 4096; size <= UNPACKED_LIMIT && result == Z_BUF_ERROR; size *= 16) {
        uLongf len = (uLongf)size;
        used = packed_len;
        out->bytes = (corbel_buffer){resize(out->bytes.ptr, size), size, 0};
        result = uncompress2(out->bytes.ptr, &len, packed, &used);
        out->bytes.len = len;
    }
    free(packed);
    if (result == Z_BUF_ERROR) {
        return damaged(out, "this QR code's text unpacks to too much (the limit is 16 MiB)");
    }
    if (result != Z_OK || used != packed_len) {
        return damaged(out, "this QR code's text is damaged or cut short: zlib cannot unpack it");
    }
    return FIT_SURE;
}

#else

static fit unpack(decoded *out)
{
    return damaged(out, "this is a compressed QR code's text, but corbel was built without zlib");
}

#endif

/* Three digits make two bytes and a last two make one, least digit first. A space is a digit. */
static bool decode_base45(corbel_bytes text, decoded *out)
{
    static const char alphabet[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
    uint32_t value = 0;
    uint32_t weight = 1;
    out->bytes.len = 0;
    for (size_t i = 0; i < text.len; i++) {
        if (is_one_of(text.ptr[i], "\r\n")) {
            continue;
        }
        if (!is_one_of(text.ptr[i], alphabet)) {
            return false;
        }
        value += weight * (uint32_t)(strchr(alphabet, text.ptr[i]) - alphabet);
        weight *= BASE;
        if (weight == BASE * BASE * BASE) {
            if (value > UINT16_MAX) {
                return false;
            }
            add_byte(out, value / 256);
            add_byte(out, value % 256);
            value = 0;
            weight = 1;
        }
    }
    if (weight == BASE * BASE) {
        add_byte(out, value);
    }
    return weight != BASE && value <= UINT8_MAX && out->bytes.len > 0;
}

static fit decode_content(corbel_bytes text, decoded *out)
{
    bool is_whole = decode_base45(text, out);
    if (out->bytes.len < SHORTEST_ZLIB_STREAM || !starts_as_zlib(corbel_written(out->bytes))) {
        return is_whole ? FIT_POSSIBLE : FIT_NONE;
    }
    if (!is_whole) {
        return damaged(out, "this QR code's text is damaged or cut short: it is not base45");
    }
    return unpack(out);
}

/* A colon is a digit too, so what looks like a prefix may be none. Neither zlib's header nor a
 * message starts with a space, and no last digit is one. */
fit decode_qr(corbel_bytes text, decoded *out)
{
    text = trimmed(text);
    take(&text, "QR-Code:"); /* from zbarimg */
    corbel_bytes rest = text;
    size_t prefix_len = take_digits(&rest, 36).len;
    bool has_prefix = prefix_len > 0 && prefix_len <= LONGEST_PREFIX && take(&rest, ":");
    fit found = has_prefix ? decode_content(rest, out) : FIT_NONE;
    if (found == FIT_SURE || found == FIT_DAMAGED ||
        (found == FIT_POSSIBLE && starts_with_container(corbel_written(out->bytes)))) {
        return found;
    }
    return decode_content(text, out);
}
