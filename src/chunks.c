/* Well-formed strings, read alike whether they are definite or come in chunks; and the bignums
 * that they hold. */
#include "inner/decode.h"

int corbel__string_next(corbel_head *string)
{
    while (string->argument == 0) {
        if (string->info != CORBEL_INDEFINITE || *string->content == BREAK) {
            return -1;
        }
        corbel__head_decode(string->content, string);
        string->info = CORBEL_INDEFINITE;
    }
    string->argument--;
    return *string->content++;
}

bool corbel__same(corbel_head *a, corbel_head *b)
{
    if (a->type != b->type) {
        return false;
    }
    if (!is_string(a->type)) {
        return a->argument == b->argument;
    }
    if (FOR_SPEED && a->info != CORBEL_INDEFINITE && b->info != CORBEL_INDEFINITE) {
        return bytes_equal(corbel_bytes_of(a->content, (size_t)a->argument),
                           corbel_bytes_of(b->content, (size_t)b->argument));
    }
    int byte;
    do {
        byte = corbel__string_next(a);
        if (byte != corbel__string_next(b)) {
            return false;
        }
    } while (byte >= 0);
    return true;
}

bool corbel__join(const uint8_t *at, corbel_buffer *scratch, corbel_bytes *content)
{
    corbel_head head;
    at = corbel__head_decode(at, &head);
    *content = corbel_bytes_of(at, (size_t)head.argument);
    if (head.info != CORBEL_INDEFINITE) {
        return true;
    }
    size_t start = scratch->len;
    for (; *at != BREAK; at += head.argument) {
        at = corbel__head_decode(at, &head);
        corbel__append(scratch, at, (size_t)head.argument);
    }
    if (scratch->len > scratch->cap) {
        return false;
    }
    if (scratch->len > start) {
        *content = corbel_bytes_of(scratch->ptr + start, scratch->len - start);
    }
    return true;
}

size_t corbel__string_size(const uint8_t *at)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    size_t size = (size_t)head.argument;
    if (head.info == CORBEL_INDEFINITE) {
        for (at++; *at != BREAK; at = after_head(&head)) {
            corbel__head_decode(at, &head);
            size += (size_t)head.argument;
        }
    }
    return size;
}

magnitude corbel__magnitude(const uint8_t *at)
{
    size_t size = corbel__string_size(at);
    magnitude m = {.len = size};
    corbel__head_decode(at, &m.digits);
    corbel_head rest = m.digits;
    while (corbel__string_next(&rest) == 0) {
        m.digits = rest;
        m.len--;
    }
    rest = m.digits;
    for (size_t i = 0; i < m.len && i < sizeof m.low; i++) {
        m.low = m.low << 8 | (uint8_t)corbel__string_next(&rest);
    }
    m.shortest = m.len == size && m.len > sizeof m.low;
    return m;
}

static NOINLINE void reduce_bignum(corbel_head *tag)
{
    corbel_head digits;
    corbel__head_decode(tag->content, &digits);
    if (digits.type != CORBEL_TYPE_BYTES) {
        return;
    }
    uint64_t number = 0;
    for (int byte; (byte = corbel__string_next(&digits)) >= 0;) {
        if (number > UINT64_MAX >> 8) {
            return;
        }
        number = number << 8 | (uint8_t)byte;
    }
    tag->type = tag->argument == TAG_BIGNUM ? CORBEL_TYPE_UINT : CORBEL_TYPE_NINT;
    tag->argument = number;
}

bool corbel__integer_head(const uint8_t *at, corbel_head *head)
{
    decode_head(at, head);
    if (head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument)) {
        reduce_bignum(head);
    }
    return is_integer(head->type);
}
