/* Searching a text for a marker. */
#include "../inner/text.h"

bool corbel__split_at(corbel_bytes *text, const char *marker, corbel_bytes *before)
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

bool corbel__skip_past(corbel_bytes *text, const char *marker)
{
    corbel_bytes before;
    if (corbel__split_at(text, marker, &before)) {
        return true;
    }
    *text = bytes_from(*text, text->len);
    return false;
}
