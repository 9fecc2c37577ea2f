/* Integers as keys, and the selectors of submodules. */
#include "spelling.h"

#include "../../../src/inner/decode.h"

bool corbel__spells_integer(const uint8_t *at)
{
    corbel_head text;
    corbel__head_decode(at, &text);
    int c = corbel__string_next(&text);
    if (c == '0') {
        return corbel__string_next(&text) < 0;
    }
    c = c == '-' ? corbel__string_next(&text) : c;
    if (c < '1' || c > '9') {
        return false;
    }
    while (c >= '0' && c <= '9') {
        c = corbel__string_next(&text);
    }
    return c < 0;
}

selector_type corbel__selector_of(corbel_item array)
{
    static const char *const names[] = {[SELECTOR_CBOR] = "CBOR",
                                        [SELECTOR_DIGEST] = "DIGEST",
                                        [SELECTOR_JWT] = "JWT",
                                        [SELECTOR_BUNDLE] = "BUNDLE"};
    if (corbel_type_of(array) != CORBEL_TYPE_ARRAY || corbel_get_size(array) != 2) {
        return SELECTOR_NONE;
    }
    for (selector_type type = SELECTOR_CBOR; type <= SELECTOR_BUNDLE; type++) {
        if (corbel_equals(corbel_at(array, 0), corbel_text_value(names[type]))) {
            return type;
        }
    }
    return SELECTOR_NONE;
}
