/* PEM (RFC 7468): finding blocks in a text, and wrapping DER in one. */
#include "pem.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/text.h"

/* Splits text at the first marker: what came before goes to *before, and text keeps what follows.
 */
static bool split_at(corbel_bytes *text, const char *marker, corbel_bytes *before)
{
    size_t len = strlen(marker);
    for (size_t i = 0; i + len <= text->len; i++) {
        if (text->ptr[i] == (uint8_t)marker[0] && memcmp(text->ptr + i, marker, len) == 0) {
            *before = corbel_bytes_of(text->ptr, i);
            *text = bytes_from(*text, i + len);
            return true;
        }
    }
    return false;
}

bool corbel__pem_next(corbel_bytes *text, pem_block *block)
{
    *block = (pem_block){0};
    if (!split_at(text, "-----BEGIN ", &block->label) || !split_at(text, "-----", &block->label)) {
        return false;
    }
    if (!split_at(text, "-----END ", &block->body)) {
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
    return split_at(&body, "4,ENCRYPTED", &before);
}

bool corbel__pem_decode(const pem_block *block, corbel_buffer *room)
{
    return block->body.ptr && corbel__digits_decode(block->body, 6, room);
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
