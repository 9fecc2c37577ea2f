/* UTF-8 (RFC 3629, 3). A character of n > 1 bytes begins with n one bits and a zero. Each later
 * byte is 10xxxxxx, and brings six bits. */
#include "utf8.h"

enum { CONTINUATION = 0x80, CONTINUATION_MASK = 0xc0, SIX_BITS = 0x3f };

/* By the size of a character: its first byte's marks, and the least that needs that size. */
static const uint8_t first_marks[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
static const uint32_t least_of_size[] = {0, 0, 0x80, 0x800, 0x10000};

size_t corbel__utf8_decode(const uint8_t *at, size_t room, uint32_t *character)
{
    size_t size = 4;
    while (at[0] < first_marks[size]) {
        size--;
    }
    uint32_t c = (uint32_t)(at[0] - first_marks[size]);
    if (size > room || (size == 1 && c >= CONTINUATION)) {
        return 0;
    }
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & CONTINUATION_MASK) != CONTINUATION) {
            return 0;
        }
        c = c << 6 | (at[i] & SIX_BITS);
    }
    *character = c;
    return c >= least_of_size[size] && is_character(c) ? size : 0;
}

size_t corbel__utf8_encode(uint8_t out[4], uint32_t character)
{
    size_t size = 4;
    while (character < least_of_size[size]) {
        size--;
    }
    for (size_t i = size - 1; i > 0; i--) {
        out[i] = (uint8_t)(CONTINUATION | (character & SIX_BITS));
        character >>= 6;
    }
    out[0] = (uint8_t)(first_marks[size] | character);
    return size;
}

size_t corbel__utf8_prefix(corbel_bytes text)
{
    size_t i = 0;
    while (i < text.len) {
        if (FOR_SPEED && text.ptr[i] < CONTINUATION) {
            bool is_ascii_word = text.len - i >= 8 && !(load_word(text.ptr + i) & HIGH_BITS);
            i += is_ascii_word ? 8 : 1;
            continue;
        }
        uint32_t character;
        size_t size = corbel__utf8_decode(text.ptr + i, text.len - i, &character);
        if (size == 0) {
            break;
        }
        i += size;
    }
    return i;
}
