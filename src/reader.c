/* Starting a reader, and moving about in its input. */
#include "reader.h"

#include "chunks.h"
#include "scan.h"
#include "scratch.h"

/* The count of a loop that ends at a break. */
#define ENDLESS SIZE_MAX

void corbel__reader_init(corbel_reader *reader, corbel_bytes input, corbel_scratch scratch)
{
    *reader = (corbel_reader){.input = input, .scratch = scratch_buffer(scratch)};
}

/* An item in a joined string is not in the input, and has no offset there. */
void corbel_reject(corbel_item item, corbel_status status)
{
    corbel_reader *reader = item.reader;
    if (reader && reader->status == CORBEL_OK) {
        uintptr_t offset =
            (uintptr_t)(item.at ? item.at : reader->searched) - (uintptr_t)reader->input.ptr;
        reader->status = status;
        reader->error.offset = offset <= reader->input.len ? offset : 0;
    }
}

corbel_iter corbel__reader_open(corbel_reader *reader, corbel_bytes cbor, bool sequence)
{
    corbel_iter items = {reader, cbor.ptr, 0};
    const uint8_t *at = cbor.ptr;
    const uint8_t *end = cbor.len ? at + cbor.len : at;
    while (reader->status == CORBEL_OK && (at != end || (!sequence && items.left == 0))) {
        corbel_status status = sequence || items.left == 0
                                   ? corbel__scan(&at, end, &reader->scratch)
                                   : CORBEL_ERR_TRAILING;
        if (status != CORBEL_OK) {
            corbel_reject(item_at(reader, at), status);
        }
        items.left++;
    }
    return items;
}

corbel_item corbel_read(corbel_reader *reader, corbel_bytes cbor, corbel_scratch scratch)
{
    corbel__reader_init(reader, cbor, scratch);
    corbel__reader_open(reader, cbor, false);
    return item_at(reader, reader->status == CORBEL_OK ? cbor.ptr : NULL);
}

bool corbel_exists(corbel_item item)
{
    return item_is_live(item);
}

corbel_type corbel_type_of(corbel_item item)
{
    return item_is_live(item) ? type_at(item.at) : CORBEL_TYPE_NONE;
}

bool corbel__expect(corbel_item item, unsigned types, corbel_head *head)
{
    if (!(types >> corbel_type_of(item) & 1)) {
        corbel_reject(item, item.at ? CORBEL_ERR_TYPE : CORBEL_ERR_NOT_FOUND);
        return false;
    }
    corbel__head_decode(item.at, head);
    return true;
}

bool corbel__integer_head(const uint8_t *at, corbel_head *head)
{
    at = corbel__head_decode(at, head);
    if (head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument) &&
        type_at(at) == CORBEL_TYPE_BYTES) {
        magnitude m = corbel__magnitude(at);
        if (m.len <= sizeof m.low) {
            head->type = head->argument == TAG_BIGNUM ? CORBEL_TYPE_UINT : CORBEL_TYPE_NINT;
            head->argument = m.low;
        }
    }
    return head->type <= CORBEL_TYPE_NINT;
}

static bool is_comparable(corbel_value value)
{
    return value.type <= CORBEL_TYPE_TEXT || value.type == CORBEL_TYPE_SIMPLE;
}

bool corbel_equals(corbel_item item, corbel_value value)
{
    corbel_type type = corbel_type_of(item);
    if (type == CORBEL_TYPE_NONE || type == CORBEL_TYPE_FLOAT || !is_comparable(value)) {
        return false;
    }
    corbel_head head;
    corbel__integer_head(item.at, &head);
    if (head.info != CORBEL_INDEFINITE && head.argument != value.argument) {
        return false;
    }
    corbel_head wanted = head_of_value(value);
    return corbel__same(&head, &wanted);
}

corbel_item corbel_untag(corbel_item item, uint64_t tag)
{
    if (corbel_type_of(item) == CORBEL_TYPE_TAG) {
        corbel_head head;
        corbel__head_decode(item.at, &head);
        if (head.argument == tag) {
            item.at = head.content;
        }
    }
    return item;
}

corbel_iter corbel_iterate(corbel_item item)
{
    corbel_head head;
    if (!corbel__expect(item, TYPE_BIT(BYTES) | TYPE_BIT(TEXT) | TYPE_BIT(ARRAY) | TYPE_BIT(MAP),
                        &head)) {
        return (corbel_iter){item.reader, NULL, 0};
    }
    if (head.info == CORBEL_INDEFINITE) {
        return (corbel_iter){item.reader, head.content, ENDLESS};
    }
    if (is_string(head.type)) {
        return (corbel_iter){item.reader, item.at, 1};
    }
    size_t count = (size_t)head.argument << (head.type - CORBEL_TYPE_ARRAY);
    return (corbel_iter){item.reader, head.content, count};
}

bool corbel_next(corbel_iter *iter, corbel_item *item)
{
    *item = item_at(iter->reader, iter->at);
    if (iter->left == 0 || !item_is_live(*item) || *iter->at == BREAK) {
        item->at = NULL;
        return false;
    }
    if (--iter->left > 0) {
        iter->at = corbel__skip(iter->at);
    }
    return true;
}

bool corbel_next_pair(corbel_iter *iter, corbel_item *key, corbel_item *value)
{
    corbel_next(iter, key);
    return corbel_next(iter, value);
}

/* Starts a search in an array or map, and notes where, for the error if it finds nothing. What
 * is absent has nothing in it. */
static corbel_iter search(corbel_item item, unsigned type)
{
    corbel_head head;
    if (!item.at) {
        return (corbel_iter){item.reader, NULL, 0};
    }
    if (corbel__expect(item, type, &head)) {
        item.reader->searched = item.at;
    }
    return corbel_iterate(item);
}

corbel_item corbel_lookup(corbel_item map, corbel_value key)
{
    corbel_item found = item_at(map.reader, NULL);
    corbel_item label;
    corbel_item value;
    if (!is_comparable(key)) {
        corbel_reject(map, CORBEL_ERR_ARGUMENT);
    }
    for (corbel_iter it = search(map, TYPE_BIT(MAP)); corbel_next_pair(&it, &label, &value);) {
        if (corbel_equals(label, key)) {
            if (found.at) {
                corbel_reject(label, CORBEL_ERR_DUPLICATE_KEY);
                return item_at(map.reader, NULL);
            }
            found = value;
        }
    }
    return found;
}

corbel_item corbel_find(corbel_item map, int64_t key)
{
    return corbel_lookup(map, corbel_int_value(key));
}

corbel_item corbel_find_text(corbel_item map, const char *key)
{
    return corbel_lookup(map, corbel_text_value(key));
}

corbel_item corbel_at(corbel_item array, size_t index)
{
    corbel_item element;
    corbel_iter it = search(array, TYPE_BIT(ARRAY));
    while (corbel_next(&it, &element) && index > 0) {
        index--;
    }
    return element;
}
