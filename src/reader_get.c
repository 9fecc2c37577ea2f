/* The reader's getters. */
#include "chunks.h"
#include "ieee754.h"
#include "reader.h"
#include "utf8.h"

static bool get_integer(corbel_item item, corbel_head *head)
{
    if (!corbel__expect(item, TYPE_BIT(UINT) | TYPE_BIT(NINT) | TYPE_BIT(TAG), head)) {
        return false;
    }
    if (head->type == CORBEL_TYPE_TAG && !corbel__integer_head(item.at, head)) {
        bool big = is_bignum_tag(head->argument) && type_at(head->content) == CORBEL_TYPE_BYTES;
        corbel_reject(item, big ? CORBEL_ERR_RANGE : CORBEL_ERR_TYPE);
        return false;
    }
    return true;
}

int64_t corbel_get_int_in(corbel_item item, int64_t min, int64_t max)
{
    corbel_head head;
    if (!get_integer(item, &head)) {
        return 0;
    }
    if (head.argument <= INT64_MAX) {
        int64_t number = (int64_t)head.argument;
        number = head.type == CORBEL_TYPE_NINT ? -1 - number : number;
        if (number >= min && number <= max) {
            return number;
        }
    }
    corbel_reject(item, CORBEL_ERR_RANGE);
    return 0;
}

int64_t corbel_get_int(corbel_item item)
{
    return corbel_get_int_in(item, INT64_MIN, INT64_MAX);
}

static uint64_t get_argument(corbel_item item, corbel_type sign)
{
    corbel_head head;
    if (get_integer(item, &head) && head.type == sign) {
        return head.argument;
    }
    corbel_reject(item, CORBEL_ERR_RANGE);
    return 0;
}

uint64_t corbel_get_uint(corbel_item item)
{
    return get_argument(item, CORBEL_TYPE_UINT);
}

uint64_t corbel_get_nint(corbel_item item)
{
    return get_argument(item, CORBEL_TYPE_NINT);
}

/* A string of one chunk is that chunk, which needs no joining. */
static const uint8_t *lone_chunk_or_string(const uint8_t *at)
{
    bool lone =
        (*at & INFO_MASK) == CORBEL_INDEFINITE && at[1] != BREAK && *corbel__skip(at + 1) == BREAK;
    return lone ? at + 1 : at;
}

static corbel_bytes get_string(corbel_item item, unsigned type)
{
    corbel_head head;
    corbel_bytes content;
    if (corbel__expect(item, type, &head)) {
        if (corbel__join(lone_chunk_or_string(item.at), &item.reader->scratch, &content)) {
            return content;
        }
        item.reader->error.needed = item.reader->scratch.len;
        corbel_reject(item, CORBEL_ERR_SCRATCH);
    }
    return corbel_bytes_of(NULL, 0);
}

corbel_bytes corbel_get_bytes(corbel_item item)
{
    return get_string(item, TYPE_BIT(BYTES));
}

/* No character may span two chunks (RFC 8949, 3.2.3). */
corbel_bytes corbel_get_text(corbel_item item)
{
    corbel_bytes text = get_string(item, TYPE_BIT(TEXT));
    corbel_item chunk;
    for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &chunk);) {
        corbel_bytes part = get_string(chunk, TYPE_BIT(TEXT));
        size_t valid = corbel__utf8_prefix(part);
        if (valid != part.len) {
            corbel_reject(item_at(item.reader, part.ptr + valid), CORBEL_ERR_UTF8);
            return corbel_bytes_of(NULL, 0);
        }
    }
    return text;
}

uint8_t corbel_get_simple(corbel_item item)
{
    corbel_head head;
    return corbel__expect(item, TYPE_BIT(SIMPLE), &head) ? (uint8_t)head.argument : 0;
}

bool corbel_get_bool(corbel_item item)
{
    uint8_t simple = corbel_get_simple(item);
    if (simple != CORBEL_TRUE && simple != CORBEL_FALSE) {
        corbel_reject(item, CORBEL_ERR_TYPE);
    }
    return simple == CORBEL_TRUE;
}

uint64_t corbel_get_float_bits(corbel_item item)
{
    corbel_head head;
    if (!corbel__expect(item, TYPE_BIT(FLOAT), &head)) {
        return 0;
    }
    return corbel__float_widen(head.argument, head.info);
}

double corbel_get_double(corbel_item item)
{
    return double_of(corbel_get_float_bits(item));
}

uint64_t corbel_get_tag(corbel_item item)
{
    corbel_head head;
    return corbel__expect(item, TYPE_BIT(TAG), &head) ? head.argument : 0;
}

size_t corbel_get_size(corbel_item item)
{
    corbel_iter it = corbel_iterate(item);
    corbel_type type = corbel_type_of(item);
    if (is_string(type)) {
        return corbel__string_size(item.at);
    }
    size_t count = it.left;
    if (it.at && (*item.at & INFO_MASK) == CORBEL_INDEFINITE) {
        corbel_item element;
        for (count = 0; corbel_next(&it, &element);) {
            count++;
        }
    }
    return type == CORBEL_TYPE_MAP ? count / 2 : count;
}

corbel_bytes corbel_get_encoded(corbel_item item)
{
    if (!item_is_live(item)) {
        corbel_reject(item, CORBEL_ERR_NOT_FOUND);
        return corbel_bytes_of(NULL, 0);
    }
    return corbel_bytes_of(item.at, (size_t)(corbel__skip(item.at) - item.at));
}
