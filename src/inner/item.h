/* The parts of the reader that are not public. An item is only ever made inside input that has been
 * found well-formed, which is why nothing here checks bounds. */
#ifndef CORBEL_SRC_INNER_ITEM_H
#define CORBEL_SRC_INNER_ITEM_H

#include "corbel/fields.h"

#include "decode.h"

static inline corbel_item item_at(corbel_reader *reader, const uint8_t *at)
{
    return (corbel_item){reader, at};
}

/* A loop over that many items, which lie one after another. */
static inline corbel_iter items_from(corbel_reader *reader, const uint8_t *at, size_t count)
{
    return (corbel_iter){reader, at, count};
}

/* corbel_exists, in line. */
static inline bool item_is_live(corbel_item item)
{
    return item.at && item.reader && item.reader->status == CORBEL_OK;
}

/* Starts a reader whose errors have their offsets in that input. It scans nothing. */
void corbel__reader_init(corbel_reader *reader, corbel_bytes input, corbel_scratch scratch);

/* These test that cbor is well-formed: as exactly one item, as a sequence, or as one item that also
 * passes the check of a profile. */
corbel_item corbel__open_item(corbel_reader *reader, corbel_bytes cbor);
corbel_iter corbel__open_sequence(corbel_reader *reader, corbel_bytes cbor);
corbel_item corbel__open_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile);

/* Decodes the head of an item of one of the types whose bits are set in `types`; else records
 * why not. */
bool corbel__expect(corbel_item item, unsigned types, corbel_head *head);
#define TYPE_BIT(name) (1U << CORBEL_TYPE_##name)

/* Code that has to be small works on a reader and bare pointers to heads, and calls these. */

/* corbel_reject. Returns false. */
bool corbel__reject_at(corbel_reader *reader, const uint8_t *at, corbel_status status);
/* The content of the string at `at`, as corbel_get_bytes has it. Returns false if it is refused. */
bool corbel__read_string(corbel_reader *reader, const uint8_t *at, corbel_bytes *content);
/* Refuses the text at `at` unless it is UTF-8. */
bool corbel__check_text(corbel_reader *reader, const uint8_t *at);
/* corbel_get_fields, for a struct of the right size that has been zeroed. */
corbel_status corbel__read_fields(corbel_reader *reader, const uint8_t *map,
                                  const corbel_fields *fields, void *record);
/* corbel_equals, for an integer or a string. */
bool corbel__equals_at(const uint8_t *at, const corbel_value *value);

/* corbel_iterate, for an item of one of those types. */
corbel_iter corbel__items_of(corbel_item item, unsigned types);

/* Drops tags and opens byte strings that wrap CBOR, up to a tag for which `stays`, if given, is
 * true. */
corbel_item corbel__unwrap(corbel_item item, bool (*stays)(uint64_t tag));

/* Whether two valid items have the same value, however each is serialized. If that takes more
 * scratch than a's reader has, the error is recorded there. */
bool corbel__same_value(corbel_item a, corbel_item b);

#endif
