/* Printing text, hex and base64, and escaping what a terminal would act on. */
#include "../inner/text.h"

static void send_text(printer *out, const void *data, size_t len)
{
    if (len > 0 && out->status == CORBEL_OK) {
        out->status = out->sink.write(out->sink.context, corbel_bytes_of(data, len));
    }
}

static void flush(printer *out)
{
    send_text(out, out->buffer->ptr, out->buffer->len);
    out->buffer->len = 0;
}

void corbel__print_bytes(printer *out, const void *data, size_t len)
{
    if (out->sink.write && len > out->buffer->cap - out->buffer->len) {
        flush(out);
        if (len > out->buffer->cap) {
            send_text(out, data, len);
            return;
        }
    }
    corbel__append(out->buffer, data, len);
}

corbel_status corbel__print_finish(printer *out)
{
    if (out->sink.write) {
        flush(out);
    }
    if (out->status != CORBEL_OK) {
        out->buffer->len = 0;
        return out->status;
    }
    return out->buffer->len > out->buffer->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}

void corbel__print(printer *out, const char *text)
{
    corbel__print_bytes(out, text, strlen(text));
}

void corbel__print_hex(printer *out, corbel_bytes bytes)
{
    char digits[64];
    for (size_t i = 0; i < bytes.len;) {
        size_t len = 0;
        for (; i < bytes.len && len < sizeof digits; i++) {
            digits[len++] = "0123456789abcdef"[bytes.ptr[i] >> 4];
            digits[len++] = "0123456789abcdef"[bytes.ptr[i] & 15];
        }
        corbel__print_bytes(out, digits, len);
    }
}

void corbel__print_base64(printer *out, corbel_bytes bytes, bool url)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_";
    for (size_t i = 0; i < bytes.len; i += 3) {
        size_t count = bytes.len - i < 3 ? bytes.len - i : 3;
        uint32_t group = 0;
        for (size_t j = 0; j < 3; j++) {
            group = group << 8 | (j < count ? bytes.ptr[i + j] : 0);
        }
        char digits[] = "====";
        for (size_t j = 0; j <= count; j++) {
            uint32_t value = group >> (18 - 6 * j) & 63;
            digits[j] = alphabet[url && value >= 62 ? value + 2 : value];
        }
        corbel__print_bytes(out, digits, url ? count + 1 : 4);
    }
}

bool corbel__is_hidden(uint32_t c)
{
    static const uint32_t ranges[][2] = {{0x0000, 0x001f}, {0x007f, 0x009f},  {0x00ad, 0x00ad},
                                         {0x061c, 0x061c}, {0x180e, 0x180e},  {0x200b, 0x200f},
                                         {0x2028, 0x202e}, {0x2060, 0x206f},  {0xfeff, 0xfeff},
                                         {0xfff9, 0xfffb}, {0xe0000, 0xe007f}};
    for (size_t i = 0; i < COUNT_OF(ranges) && c >= ranges[i][0]; i++) {
        if (c <= ranges[i][1]) {
            return true;
        }
    }
    return false;
}

static void print_utf16_unit(printer *out, uint32_t unit)
{
    corbel__print(out, "\\u");
    corbel__print_hex(out, corbel_bytes_of((uint8_t[]){(uint8_t)(unit >> 8), (uint8_t)unit}, 2));
}

static void print_escape(printer *out, uint32_t c)
{
    static const char named[] = "\"\\\b\f\n\r\t";
    const char *found = c < 0x80 ? memchr(named, (int)c, sizeof named - 1) : NULL;
    if (found) {
        corbel__print(out, "\\");
        corbel__print_bytes(out, &"\"\\bfnrt"[found - named], 1);
    } else if (c > UINT16_MAX) {
        print_utf16_unit(out, HIGH_SURROGATE + (c - 0x10000) / 0x400);
        print_utf16_unit(out, LOW_SURROGATE + (c - 0x10000) % 0x400);
    } else {
        print_utf16_unit(out, c);
    }
}

size_t corbel__print_escaped(printer *out, corbel_bytes text)
{
    size_t printed = 0;
    size_t at = 0;
    while (at < text.len) {
        uint32_t c;
        size_t size = corbel__utf8_decode(text.ptr + at, text.len - at, &c);
        if (size == 0) {
            break;
        }
        if (c == '"' || c == '\\' || corbel__is_hidden(c)) {
            corbel__print_bytes(out, text.ptr + printed, at - printed);
            print_escape(out, c);
            printed = at + size;
        }
        at += size;
    }
    if (at > printed) {
        corbel__print_bytes(out, text.ptr + printed, at - printed);
    }
    return at;
}
