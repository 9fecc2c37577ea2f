/* PEM (RFC 7468): finding blocks in a text, and wrapping DER in one. */
#include "pem.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/text.h"

bool corbel__pem_next(corbel_bytes *text, pem_block *block)
{
    *block = (pem_block){0};
    if (!corbel__split_at(text, "-----BEGIN ", &block->label) ||
        !corbel__split_at(text, "-----", &block->label)) {
        return false;
    }
    if (!corbel__split_at(text, "-----END ", &block->body)) {
        *text = bytes_from(*text, text->len);
    }
    return true;
}

bool corbel__pem_is(const pem_block *block, const char *label_end)
{
    corbel_bytes end = corbel_string(label_end);
    return block->label.len >= end.len &&
           bytes_equal(bytes_from(block->label, block->label.len - end.len), end);
}

bool corbel__pem_is_encrypted(const pem_block *block)
{
    corbel_bytes body = block->body;
    corbel_bytes before;
    return corbel__split_at(&body, "4,ENCRYPTED", &before);
}

/* What the escape after a backslash stands for, as far as base64 cares. It is taken off the text.
 */
static int take_escape(corbel_bytes *text)
{
    static const char unicode[] = "u00";
    enum { UNICODE_LEN = sizeof unicode - 1 + 2 };
    if (text->len >= UNICODE_LEN && memcmp(text->ptr, unicode, sizeof unicode - 1) == 0) {
        unsigned high = digit_value(text->ptr[UNICODE_LEN - 2]);
        unsigned low = digit_value(text->ptr[UNICODE_LEN - 1]);
        *text = bytes_from(*text, UNICODE_LEN);
        return high < 16 && low < 16 ? (int)(high * 16 + low) : '\\';
    }
    int c = text->len > 0 ? text->ptr[0] : 0;
    if (c == 'n' || c == 'r' || c == 't') {
        *text = bytes_from(*text, 1);
        return ' ';
    }
    return c == '\\' || c == '/' || c == '"' || is_space(c) ? ' ' : '\\';
}

bool corbel__pem_decode(const pem_block *block, corbel_buffer *room)
{
    digit_decoder decoder = {.digit_bits = 6};
    corbel_bytes text = block->body;
    while (text.len > 0) {
        size_t run = 0;
        while (run < text.len && text.ptr[run] != '\\' && text.ptr[run] != '"') {
            run++;
        }
        if (run > 0) {
            if (!corbel__digits_feed(&decoder, corbel_bytes_of(text.ptr, run), room)) {
                return false;
            }
            text = bytes_from(text, run);
            continue;
        }
        bool is_escape = text.ptr[0] == '\\';
        text = bytes_from(text, 1);
        uint8_t c = (uint8_t)(is_escape ? take_escape(&text) : ' ');
        if (!corbel__digits_feed(&decoder, corbel_bytes_of(&c, 1), room)) {
            return false;
        }
    }
    return block->body.ptr && corbel__digits_whole(&decoder);
}

static void print_boundary(printer *out, const char *which, const char *label)
{
    corbel__print(out, which);
    corbel__print(out, label);
    corbel__print(out, "-----\n");
}

/* The DER moves to the end of the space that the block will take, and is read from there just
 * ahead of the text that overwrites it. */
void corbel__pem_wrap(corbel_buffer *out, size_t start, const char *label)
{
    enum { LINE = 48 };
    size_t len = out->len - start;
    size_t end = start + sizeof "-----BEGIN -----" + sizeof "-----END -----" + 2 * strlen(label) +
                 (len + 2) / 3 * 4 + (len + LINE - 1) / LINE;
    out->len = end;
    if (end > out->cap) {
        return;
    }
    const uint8_t *der = memmove(out->ptr + end - len, out->ptr + start, len);
    printer text = {.buffer = out};
    out->len = start;
    print_boundary(&text, "-----BEGIN ", label);
    for (size_t i = 0; i < len; i += LINE) {
        corbel__print_base64(&text, corbel_bytes_of(der + i, len - i < LINE ? len - i : LINE),
                             false);
        corbel__print(&text, "\n");
    }
    print_boundary(&text, "-----END ", label);
}
