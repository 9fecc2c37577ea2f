/* Starting a reader, and moving about in its input.
 *
 * A reader scans its whole input once, and from then on trusts it: an item is just a pointer to a
 * head. The reader keeps its first error, and an item of a reader that has one does not exist. That
 * is why calls can be chained with no test between them. */
#include "reader.h"

#include "grammar.h"

void corbel__reader_init(corbel_reader *reader, corbel_bytes input, corbel_scratch scratch)
{
    *reader = (corbel_reader){.input = input, .scratch = scratch_buffer(scratch)};
}

bool corbel__reject_at(corbel_reader *reader, const uint8_t *at, corbel_status status)
{
    if (reader->status == CORBEL_OK) {
        reader->status = status;
        reader->error.offset = offset_in(reader->input, at);
    }
    return false;
}

void corbel_reject(corbel_item item, corbel_status status)
{
    if (item.reader) {
        corbel__reject_at(item.reader, item.at ? item.at : item.reader->searched, status);
    }
}

void corbel__reject_type(corbel_item item)
{
    corbel_reject(item, item.at ? CORBEL_ERR_TYPE : CORBEL_ERR_NOT_FOUND);
}

/* Returns the end of the item at `at`. */
static const uint8_t *scan_item(corbel_reader *reader, const uint8_t *at, const uint8_t *end)
{
    if (reader->status == CORBEL_OK) {
        corbel_status status = corbel__scan(&at, end, &reader->scratch);
        if (status != CORBEL_OK) {
            corbel__reject_at(reader, at, status);
        }
    }
    return at;
}

static corbel_item first_if_good(corbel_reader *reader, corbel_bytes cbor)
{
    return item_at(reader, reader->status == CORBEL_OK ? cbor.ptr : NULL);
}

corbel_item corbel__open_item(corbel_reader *reader, corbel_bytes cbor)
{
    const uint8_t *end = end_of(cbor);
    const uint8_t *after = scan_item(reader, cbor.ptr, end);
    if (after != end) {
        corbel__reject_at(reader, after, CORBEL_ERR_TRAILING);
    }
    return first_if_good(reader, cbor);
}

corbel_iter corbel__open_sequence(corbel_reader *reader, corbel_bytes cbor)
{
    const uint8_t *end = end_of(cbor);
    size_t count = 0;
    for (const uint8_t *at = cbor.ptr; at != end && reader->status == CORBEL_OK; count++) {
        at = scan_item(reader, at, end);
    }
    return items_from(reader, cbor.ptr, count);
}

corbel_item corbel_read(corbel_reader *reader, corbel_bytes cbor, corbel_scratch scratch)
{
    corbel__reader_init(reader, cbor, scratch);
    return corbel__open_item(reader, cbor);
}

corbel_item corbel_read_first(corbel_reader *reader, corbel_bytes bytes, corbel_scratch scratch,
                              size_t *len)
{
    corbel__reader_init(reader, bytes, scratch);
    const uint8_t *after = scan_item(reader, bytes.ptr, end_of(bytes));
    *len = reader->status == CORBEL_OK ? (size_t)(after - bytes.ptr) : 0;
    return first_if_good(reader, bytes);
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
    return expect_in_line(item, types, head);
}

static bool is_comparable(corbel_value value)
{
    return value.type <= CORBEL_TYPE_TEXT || value.type == CORBEL_TYPE_SIMPLE;
}

bool corbel__equals_at(const uint8_t *at, const corbel_value *value)
{
    corbel_head found;
    corbel_head wanted = head_of_value(*value);
    corbel__integer_head(at, &found);
    return corbel__same(&found, &wanted);
}

bool corbel_equals(corbel_item item, corbel_value value)
{
    corbel_type type = corbel_type_of(item);
    return type != CORBEL_TYPE_NONE && type != CORBEL_TYPE_FLOAT && is_comparable(value) &&
           corbel__equals_at(item.at, &value);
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

corbel_iter corbel__items_of(corbel_item item, unsigned types)
{
    corbel_head head;
    if (!expect_type(item, types, &head)) {
        return items_from(item.reader, NULL, 0);
    }
    if (head.info == CORBEL_INDEFINITE) {
        return items_from(item.reader, head.content, ENDLESS);
    }
    if (is_string(head.type)) {
        return items_from(item.reader, item.at, 1);
    }
    return items_from(item.reader, head.content, items_in(&head));
}

corbel_iter corbel_iterate(corbel_item item)
{
    return corbel__items_of(item,
                            TYPE_BIT(BYTES) | TYPE_BIT(TEXT) | TYPE_BIT(ARRAY) | TYPE_BIT(MAP));
}

/* Nothing comes after the last item, so it is not skipped: a loop into nested arrays would else
 * pass over the innermost once for each level. */
static ALWAYS_INLINE bool take_item(corbel_iter *iter, corbel_item *item)
{
    *item = item_at(iter->reader, iter->at);
    if (!item_is_live(*item) || !has_more(iter)) {
        item->at = NULL;
        return false;
    }
    iter->left--;
    if (iter->left > 0) {
        iter->at = skip_item(iter->at);
    }
    return true;
}

bool corbel_next(corbel_iter *iter, corbel_item *item)
{
    return take_item(iter, item);
}

bool corbel_next_pair(corbel_iter *iter, corbel_item *key, corbel_item *value)
{
    if (!take_item(iter, key)) {
        *value = *key;
        return false;
    }
    return take_item(iter, value);
}

/* Starts a search in an array or map, and notes where, for the error if it finds nothing. What
 * is absent has nothing in it. */
static corbel_iter start_search(corbel_item item, unsigned type)
{
    if (!item.at) {
        return items_from(item.reader, NULL, 0);
    }
    corbel_iter items = corbel__items_of(item, type);
    if (items.at) {
        item.reader->searched = item.at;
    }
    return items;
}

/* The head, from take_entry, settles most comparisons. */
static ALWAYS_INLINE bool key_equals(const uint8_t *at, const corbel_head *head,
                                     const corbel_value *value)
{
    if (head->argument != value->argument && head->info != CORBEL_INDEFINITE) {
        return false;
    }
    if (is_integer(value->type)) {
        return head->type == value->type;
    }
    return type_at(at) != CORBEL_TYPE_FLOAT && corbel__equals_at(at, value);
}

/* The search goes on after a match, since only that can show the key to be there once. */
corbel_item corbel_lookup(corbel_item map, corbel_value key)
{
    if (!is_comparable(key)) {
        corbel_reject(map, CORBEL_ERR_ARGUMENT);
    }
    const uint8_t *found = NULL;
    for (corbel_iter entries = start_search(map, TYPE_BIT(MAP)); has_more(&entries);) {
        const uint8_t *key_at = entries.at;
        corbel_head head;
        const uint8_t *value = take_entry(&entries, &head);
        if (!key_equals(key_at, &head, &key)) {
            continue;
        }
        if (found) {
            corbel_reject(item_at(map.reader, key_at), CORBEL_ERR_DUPLICATE_KEY);
            return item_at(map.reader, NULL);
        }
        found = value;
    }
    return item_at(map.reader, found);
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
    corbel_iter it = start_search(array, TYPE_BIT(ARRAY));
    while (corbel_next(&it, &element) && index > 0) {
        index--;
    }
    return element;
}
