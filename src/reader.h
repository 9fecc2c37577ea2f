/* What the files of the reader share. An item is only ever made inside input that has been found
 * well-formed, which is why nothing here checks bounds. */
#ifndef CORBEL_SRC_READER_H
#define CORBEL_SRC_READER_H

#include "corbel/reader.h"

#include "head.h"

static inline corbel_item item_at(corbel_reader *reader, const uint8_t *at)
{
    return (corbel_item){reader, at};
}

/* A loop over that many items, which lie one after another in well-formed input. */
static inline corbel_iter items_from(corbel_reader *reader, const uint8_t *at, size_t count)
{
    return (corbel_iter){reader, at, count};
}

static inline bool item_is_live(corbel_item item)
{
    return item.at && item.reader && item.reader->status == CORBEL_OK;
}

void corbel__reader_init(corbel_reader *reader, corbel_bytes input, corbel_scratch scratch);

/* Tests that cbor is well-formed, and is one item unless `sequence`. Returns a loop over it. */
corbel_iter corbel__reader_open(corbel_reader *reader, corbel_bytes cbor, bool sequence);

/* The same for one item, which has to pass the check of a profile. */
corbel_item corbel__open_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile);

/* Decodes the head of an item of one of the types whose bits are set in `types`; else records
 * why not. */
bool corbel__expect(corbel_item item, unsigned types, corbel_head *head);
#define TYPE_BIT(name) (1U << CORBEL_TYPE_##name)

/* The head that an integer would have, also for a bignum that fits one. Returns false for any
 * other item. */
bool corbel__integer_head(const uint8_t *at, corbel_head *head);

#endif
