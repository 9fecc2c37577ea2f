/* Quoting strings that anyone may have written. */
#include "quoting.h"

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"

/* Of a string in hex or base64; and of the inside of a quoted text, after escaping. */
enum { MAX_BYTES = 64, MAX_ESCAPED = 120 };

typedef enum { HEX, BASE64URL } digits;

static quotation quote_digits(corbel_bytes bytes, digits how, const char *opener,
                              const char *closer)
{
    quotation q = {""};
    corbel_buffer room = {(uint8_t *)q.text, sizeof q.text - 1, 0};
    printer out = print_to(&room);
    corbel_bytes shown = corbel_bytes_of(bytes.ptr, bytes.len < MAX_BYTES ? bytes.len : MAX_BYTES);
    corbel__print(&out, opener);
    if (how == HEX) {
        corbel__print_hex(&out, shown);
    } else {
        corbel__print_base64(&out, shown, true);
    }
    corbel__print(&out, closer);
    corbel__print(&out, shown.len < bytes.len ? "..." : "");
    return q;
}

quotation quote_hex(corbel_bytes bytes)
{
    return quote_digits(bytes, HEX, "", "");
}

quotation quote_base64url(corbel_bytes bytes)
{
    return quote_digits(bytes, BASE64URL, "", "");
}

static quotation quote_string(corbel_bytes text, bool may_escape)
{
    quotation q = {""};
    corbel_buffer room = {(uint8_t *)q.text, sizeof q.text - 1, 0};
    printer out = print_to(&room);
    corbel_bytes rest = text;
    corbel__print(&out, "\"");
    while (rest.len > 0 && room.len <= MAX_ESCAPED) {
        uint32_t c;
        size_t size = corbel__utf8_decode(rest.ptr, rest.len, &c);
        if (size == 0 || (!may_escape && corbel__is_hidden(c))) {
            return quote_digits(text, HEX, "h'", "'");
        }
        corbel__print_escaped(&out, corbel_bytes_of(rest.ptr, size));
        rest = bytes_from(rest, size);
    }
    corbel__print(&out, rest.len > 0 ? "\"..." : "\"");
    return q;
}

quotation quote_text(corbel_bytes text)
{
    return quote_string(text, true);
}

quotation quote_name(corbel_bytes name)
{
    return quote_string(name, false);
}
