/* Decoding hex and base64, a character at a time. */
#include "../inner/text.h"

/* Of either alphabet; 64 for what is no digit. A table, since a key's digits are random, and a
 * processor would guess wrongly at most branches on them. */
static unsigned base64_value(int c)
{
    // clang-format off
    static const uint8_t values['z' - '+' + 1] = {
        62, 64, 62, 64, 63,                                 /* + to / */
        52, 53, 54, 55, 56, 57, 58, 59, 60, 61,             /* 0 to 9 */
        64, 64, 64, 64, 64, 64, 64,                         /* : to @ */
         0,  1,  2,  3,  4,  5,  6,  7,  8,  9, 10, 11, 12, /* A to M */
        13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, /* N to Z */
        64, 64, 64, 64, 63, 64,                             /* [ to ` */
        26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, /* a to m */
        39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, /* n to z */
    };
    // clang-format on
    return c >= '+' && c <= 'z' ? values[c - '+'] : 64;
}

int corbel__digit_feed(digit_decoder *decoder, int c)
{
    if (is_space(c)) {
        return DIGIT_PENDING;
    }
    if (c == '=' && decoder->digit_bits == 6) {
        return ++decoder->padding <= decoder->bit_count / 2 ? DIGIT_PENDING : DIGIT_BAD;
    }
    unsigned value = decoder->digit_bits == 6 ? base64_value(c) : digit_value(c);
    if (value >> decoder->digit_bits || decoder->padding > 0) {
        return DIGIT_BAD;
    }
    decoder->bits = (decoder->bits << decoder->digit_bits | value) & 0xffff;
    decoder->bit_count += decoder->digit_bits;
    if (decoder->bit_count < 8) {
        return DIGIT_PENDING;
    }
    decoder->bit_count -= 8;
    return (uint8_t)(decoder->bits >> decoder->bit_count);
}

bool corbel__digits_whole(const digit_decoder *decoder)
{
    return decoder->bit_count < decoder->digit_bits &&
           (decoder->padding == 0 || decoder->padding == decoder->bit_count / 2);
}

bool corbel__digits_feed(digit_decoder *decoder, corbel_bytes text, corbel_buffer *out)
{
    for (size_t i = 0; i < text.len; i++) {
        int byte = corbel__digit_feed(decoder, text.ptr[i]);
        if (byte == DIGIT_BAD) {
            return false;
        }
        if (byte >= 0) {
            corbel__append(out, &(uint8_t){(uint8_t)byte}, 1);
        }
    }
    return true;
}

bool corbel__digits_decode(corbel_bytes text, unsigned digit_bits, corbel_buffer *out)
{
    digit_decoder decoder = {.digit_bits = digit_bits};
    return corbel__digits_feed(&decoder, text, out) && corbel__digits_whole(&decoder);
}
