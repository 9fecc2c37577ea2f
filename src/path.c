/* Following a path into an item. */
#include "inner/item.h"

/* Digits, perhaps after a minus sign, that fit the argument of an integer. */
static bool step_as_integer(corbel_bytes step, corbel_value *key)
{
    bool is_negative = step.len > 0 && step.ptr[0] == '-';
    corbel_bytes digits = bytes_from(step, is_negative ? 1 : 0);
    uint64_t number = 0;
    for (size_t i = 0; i < digits.len; i++) {
        unsigned digit = digits.ptr[i] - (unsigned)'0';
        if (digit > 9 || number > (UINT64_MAX - digit) / 10) {
            return false;
        }
        number = 10 * number + digit;
    }
    *key = (corbel_value){number, NULL, CORBEL_TYPE_UINT};
    if (is_negative && number > 0) {
        *key = (corbel_value){number - 1, NULL, CORBEL_TYPE_NINT};
    }
    return digits.len > 0;
}

corbel_item corbel__unwrap(corbel_item item, bool (*stays)(uint64_t tag))
{
    for (;;) {
        corbel_type type = corbel_type_of(item);
        if (type == CORBEL_TYPE_BYTES) {
            item = corbel_enter(item, 0);
        } else if (type == CORBEL_TYPE_TAG && !(stays && stays(corbel_get_tag(item)))) {
            item = corbel_untag(item, corbel_get_tag(item));
        } else {
            return item;
        }
    }
}

static corbel_item take_path_step(corbel_item item, corbel_bytes step)
{
    corbel_value key;
    if (!step_as_integer(step, &key)) {
        key = (corbel_value){step.len, step.ptr, CORBEL_TYPE_TEXT};
    }
    item = corbel__unwrap(item, NULL);
    corbel_item found = item_at(item.reader, NULL);
    if (corbel_type_of(item) != CORBEL_TYPE_ARRAY) {
        found = corbel_lookup(item, key);
    } else if (key.type == CORBEL_TYPE_UINT && key.argument < corbel_get_size(item)) {
        found = corbel_at(item, (size_t)key.argument);
    }
    if (!found.at) {
        corbel_reject(item, CORBEL_ERR_NOT_FOUND);
    }
    return found;
}

corbel_item corbel_follow(corbel_item item, const char *path)
{
    if (path[0] != '/') {
        corbel_reject(item, CORBEL_ERR_ARGUMENT);
        return item;
    }
    for (size_t start = 1; path[start] && corbel_exists(item);) {
        size_t end = start;
        while (path[end] && path[end] != '/') {
            end++;
        }
        item = take_path_step(item, corbel_bytes_of(path + start, end - start));
        if (!corbel_exists(item)) {
            item.reader->error.value = (int64_t)start;
        }
        start = path[end] ? end + 1 : end;
    }
    return item;
}
