/* Decoding hex and base64, a character at a time. */
#include "../inner/text.h"

static unsigned base64_value(int c)
{
    unsigned value = digit_value(c);
    if (value < 10) {
        return value + 52;
    }
    if (value < 36) {
        return c >= 'a' ? value + 16 : value - 10;
    }
    if (c == '+' || c == '-') {
        return 62;
    }
    return c == '/' || c == '_' ? 63 : 64;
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
