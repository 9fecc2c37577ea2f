#include "utf8.h"

size_t corbel__utf8_decode(const uint8_t *at, size_t room, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t c = at[0];
    if (c < 0x80) {
        *character = c;
        return 1;
    }
    size_t size = c < 0xe0 ? 2 : c < 0xf0 ? 3 : 4;
    if (c < 0xc0 || c > 0xf4 || size > room) {
        return 0;
    }
    c &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xc0) != 0x80) {
            return 0;
        }
        c = c << 6 | (at[i] & 0x3fU);
    }
    *character = c;
    return c < least[size] || !is_character(c) ? 0 : size;
}

size_t corbel__utf8_encode(uint8_t out[4], uint32_t character)
{
    if (character < 0x80) {
        out[0] = (uint8_t)character;
        return 1;
    }
    size_t size = character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--) {
        out[i] = (uint8_t)(0x80 | (character & 0x3f));
        character >>= 6;
    }
    out[0] = (uint8_t)(0xff00U >> size | character);
    return size;
}

size_t corbel__utf8_prefix(corbel_bytes text)
{
    size_t i = 0;
    while (i < text.len) {
        if (text.ptr[i] < 0x80) {
            bool word = text.len - i >= 8 && !(load_word(text.ptr + i) & HIGH_BITS);
            i += word ? 8 : 1;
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
