/* The reader's getters. Each returns zero for an item that is not what it wants, and records why.
 */
#include "ieee754.h"
#include "reader.h"

static NOINLINE corbel_head bignum_as_integer(corbel_item item)
{
    corbel_head head;
    if (!corbel__integer_head(item.at, &head)) {
        corbel_reject(item, not_an_integer(&head));
    }
    return head;
}

/* Decodes an integer, or a bignum that fits one; else records why not. */
static ALWAYS_INLINE bool get_integer(corbel_item item, corbel_head *head)
{
    if (!expect_type(item, TYPE_BIT(UINT) | TYPE_BIT(NINT) | TYPE_BIT(TAG), head)) {
        return false;
    }
    if (UNLIKELY(head->type == CORBEL_TYPE_TAG)) {
        *head = bignum_as_integer(item);
    }
    return is_integer(head->type);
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
bool corbel__read_string(corbel_reader *reader, const uint8_t *at, corbel_bytes *content)
{
    bool has_one_chunk =
        info_of(at) == CORBEL_INDEFINITE && at[1] != BREAK && *corbel__skip(at + 1) == BREAK;
    if (!corbel__join(has_one_chunk ? at + 1 : at, &reader->scratch, content)) {
        reader->error.needed = reader->scratch.len;
        return corbel__reject_at(reader, at, CORBEL_ERR_SCRATCH);
    }
    return true;
}

/* No character may span two chunks (RFC 8949, 3.2.3), so each is checked by itself. An indefinite
 * head and its break count as empty chunks. */
bool corbel__check_text(corbel_reader *reader, const uint8_t *at)
{
    for (const uint8_t *end = corbel__skip(at); at != end;) {
        corbel_head chunk;
        at = corbel__head_decode(at, &chunk);
        size_t len = (size_t)chunk.argument;
        size_t valid = corbel__utf8_prefix(corbel_bytes_of(at, len));
        if (valid != len) {
            return corbel__reject_at(reader, at + valid, CORBEL_ERR_UTF8);
        }
        at += len;
    }
    return true;
}

static ALWAYS_INLINE corbel_bytes get_string(corbel_item item, corbel_type type)
{
    corbel_head head;
    corbel_bytes content;
    if (!expect_type(item, 1U << type, &head) ||
        !take_string(item.reader, item.at, &head, type, &content)) {
        return corbel_bytes_of(NULL, 0);
    }
    return content;
}

corbel_bytes corbel_get_bytes(corbel_item item)
{
    return get_string(item, CORBEL_TYPE_BYTES);
}

corbel_bytes corbel_get_text(corbel_item item)
{
    return get_string(item, CORBEL_TYPE_TEXT);
}

uint8_t corbel_get_simple(corbel_item item)
{
    corbel_head head;
    return expect_type(item, TYPE_BIT(SIMPLE), &head) ? (uint8_t)head.argument : 0;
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
    corbel_type type = corbel_type_of(item);
    if (is_string(type)) {
        return corbel__string_size(item.at);
    }
    corbel_iter it = corbel_iterate(item);
    size_t count = it.left;
    if (it.at && info_of(item.at) == CORBEL_INDEFINITE) {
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
