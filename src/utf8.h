/* Telling quickly that a text is ASCII, as nearly all are, and so is UTF-8. */
#ifndef CORBEL_SRC_UTF8_H
#define CORBEL_SRC_UTF8_H

#include "inner/text.h"

#define HIGH_BITS UINT64_C(0x8080808080808080)

static inline uint64_t load_word(const uint8_t *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static inline uint32_t load_half_word(const uint8_t *at)
{
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* Gathers the bytes by OR, a word at a time. The last word may overlap the one before it. */
static ALWAYS_INLINE bool is_ascii(corbel_bytes text)
{
    uint64_t all = 0;
    if (text.len >= 8) {
        for (size_t i = 0; i < text.len - 8; i += 8) {
            all |= load_word(text.ptr + i);
        }
        all |= load_word(text.ptr + text.len - 8);
    } else if (text.len >= 4) {
        all = load_half_word(text.ptr) | load_half_word(text.ptr + text.len - 4);
    } else if (text.len > 0) {
        all = text.ptr[0] | text.ptr[text.len / 2] | text.ptr[text.len - 1];
    }
    return (all & HIGH_BITS) == 0;
}

/* The same with fewer branches, for a text in an input that goes on to `end`. The last word may
 * reach past the text, and is masked. */
static ALWAYS_INLINE bool is_ascii_before(corbel_bytes text, const uint8_t *end)
{
    static const uint8_t masks[16] = {0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80};
    if (UNLIKELY((size_t)(end - text.ptr) - text.len < 8)) {
        return is_ascii(text);
    }
    uint64_t high = 0;
    for (; text.len > 8; text.ptr += 8, text.len -= 8) {
        high |= load_word(text.ptr) & load_word(masks);
    }
    high |= load_word(text.ptr) & load_word(masks + 8 - text.len);
    return high == 0;
}

#endif
