/* UTF-8 (RFC 3629). */
#ifndef CORBEL_SRC_UTF8_H
#define CORBEL_SRC_UTF8_H

#include "corbel/base.h"

#define HIGH_BITS UINT64_C(0x8080808080808080)

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATES_END = 0xe000 };

static inline bool is_character(uint32_t c)
{
    return c < HIGH_SURROGATE || (c >= SURROGATES_END && c <= 0x10ffff);
}

/* The character that two UTF-16 units stand for, or 0 if they are no pair of surrogates. */
static inline uint32_t join_surrogates(uint32_t high, uint32_t low)
{
    if (high >> 10 != HIGH_SURROGATE >> 10 || low >> 10 != LOW_SURROGATE >> 10) {
        return 0;
    }
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static inline uint64_t load_word(const uint8_t *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* Decodes one character from at least one byte. Returns its size, or 0 if it is not valid. */
size_t corbel__utf8_decode(const uint8_t *at, size_t room, uint32_t *character);
size_t corbel__utf8_encode(uint8_t out[4], uint32_t character);

/* The length of the longest start of text that is valid: text.len if all of it is. */
size_t corbel__utf8_prefix(corbel_bytes text);

#endif
