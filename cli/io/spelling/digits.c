/* Hex and base64. */
#include "digits.h"

/* The inside of prefix'...', or all of the text if it is not quoted so. */
static corbel_bytes unquoted(corbel_bytes text, const char *prefix)
{
    corbel_bytes inside = trimmed(text);
    if (!take(&inside, prefix) || inside.len == 0 ||
        inside.ptr[inside.len - 1] != (uint8_t)prefix[strlen(prefix) - 1]) {
        return text;
    }
    return corbel_bytes_of(inside.ptr, inside.len - 1);
}

/* Passes over all that may stand between two runs of hex digits. */
static bool skip_separators(corbel_bytes *text)
{
    return skip_any(text, ",:\"");
}

/* The elements of a C array are numbers; whatever follows its brace is passed over. */
static bool decode_array(corbel_bytes text, decoded *out)
{
    while (skip_any(&text, ",") && *text.ptr != '}') {
        unsigned base = *text.ptr == '0' ? 8 : 10;
        if (take(&text, "0x") || take(&text, "0X")) {
            base = 16;
        }
        uint64_t element;
        if (!number_from(take_digits(&text, base), base, &element) || element > UINT8_MAX) {
            return false;
        }
        add_byte(out, element);
        if (!take(&text, "u")) {
            take(&text, "U");
        }
    }
    corbel_bytes rest = text;
    while (skip_any(&rest, "") && *rest.ptr != '{') {
        rest = bytes_from(rest, 1);
    }
    if (rest.len > 0) {
        out->doubt = "has more than one array, and only the first is read";
    }
    return text.len > 0;
}

fit decode_hex(corbel_bytes text, decoded *out)
{
    text = unquoted(text, "h'");
    corbel_bytes array = text;
    while (skip_separators(&array) && *array.ptr >= ' ' && *array.ptr <= '~') {
        if (take(&array, "{")) {
            return decode_array(array, out) ? FIT_POSSIBLE : FIT_NONE;
        }
        array = bytes_from(array, 1);
    }
    digit_decoder state = {.digit_bits = 4};
    while (skip_separators(&text)) {
        bool prefixed = take(&text, "0x") || take(&text, "0X") || take(&text, "\\x");
        corbel_bytes digits = take_digits(&text, 16);
        if (digits.len == 0 || (prefixed && !corbel__digits_whole(&state))) {
            return FIT_NONE;
        }
        if (prefixed && digits.len == 1) {
            corbel__digit_feed(&state, '0');
        }
        if (!prefixed && digits.len == 1 && is_one_of(first_of(text), " ,")) {
            out->doubt = "has lone hex digits, which are joined in pairs; if each is a byte, "
                         "print them with %02x";
        }
        corbel__digits_feed(&state, digits, &out->bytes);
    }
    return corbel__digits_whole(&state) ? FIT_POSSIBLE : FIT_LOOSE;
}

fit decode_base64(corbel_bytes text, decoded *out)
{
    text = unquoted(unquoted(text, "b64'"), "\"");
    digit_decoder state = {.digit_bits = 6};
    if (!corbel__digits_feed(&state, text, &out->bytes) || !corbel__digits_whole(&state)) {
        return FIT_NONE;
    }
    return has_spare_bits(&state) ? FIT_LOOSE : FIT_POSSIBLE;
}
