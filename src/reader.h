/* The steps that the reader's files share. They are in line, so that a loop which takes several of
 * them for one item decodes its head only once. */
#ifndef CORBEL_SRC_READER_H
#define CORBEL_SRC_READER_H

#include "inner/item.h"
#include "utf8.h"

/* Records that an item is absent, or is not of the type that was asked for. */
void corbel__reject_type(corbel_item item);

/* corbel__expect. */
static ALWAYS_INLINE bool expect_in_line(corbel_item item, unsigned types, corbel_head *head)
{
    if (UNLIKELY(!item_is_live(item) || !(types & 1U << type_at(item.at)))) {
        corbel__reject_type(item);
        return false;
    }
    decode_head(item.at, head);
    return true;
}

static ALWAYS_INLINE bool expect_type(corbel_item item, unsigned types, corbel_head *head)
{
    return FOR_SPEED ? expect_in_line(item, types, head) : corbel__expect(item, types, head);
}

/* Why an item is no integer, given the head that corbel__integer_head left. */
static inline corbel_status not_an_integer(const corbel_head *head)
{
    bool is_bignum = head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument) &&
                     major_of(head->content) == CORBEL_TYPE_BYTES;
    return is_bignum ? CORBEL_ERR_RANGE : CORBEL_ERR_TYPE;
}

/* The content of the string of that type whose head has been decoded from `at`; a text is checked.
 */
static ALWAYS_INLINE bool take_string(corbel_reader *reader, const uint8_t *at,
                                      const corbel_head *head, corbel_type type,
                                      corbel_bytes *content)
{
    if (FOR_SPEED && !UNLIKELY(head->info == CORBEL_INDEFINITE)) {
        *content = corbel_bytes_of(head->content, (size_t)head->argument);
    } else if (!corbel__read_string(reader, at, content)) {
        return false;
    }
    return type == CORBEL_TYPE_BYTES || (FOR_SPEED && is_ascii(*content)) ||
           corbel__check_text(reader, at);
}

/* Whether a loop has more items. One over an indefinite item has a count that it never reaches. */
static inline bool has_more(const corbel_iter *items)
{
    return items->left > 0 && *items->at != BREAK;
}

/* Takes a key off a loop over a map that has more, decodes it as corbel__integer_head does, and
 * returns where its value is. The loop goes on after that value. */
static ALWAYS_INLINE const uint8_t *take_entry(corbel_iter *entries, corbel_head *key)
{
    decode_reduced(entries->at, key);
    const uint8_t *value =
        FOR_SPEED && is_integer(major_of(entries->at)) ? key->content : corbel__skip(entries->at);
    entries->at = skip_item(value);
    entries->left -= 2;
    return value;
}

#endif
