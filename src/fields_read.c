/* Reading a map into a struct. One pass over the map finds each key's row, and a bit for each row
 * tells duplicates and, at the end, what is missing.
 *
 * Each function that returns a bool returns false once the reader has an error. */
#include "fields.h"
#include "grammar.h"
#include "reader.h"

/* Members are copied as bytes, since long and long long, say, may have one size but are two types.
 */
static void store_integer(uint8_t *member, size_t size, uint64_t number)
{
    if (size == sizeof(uint64_t)) {
        memcpy(member, &number, sizeof(uint64_t));
    } else if (size == sizeof(uint32_t)) {
        memcpy(member, &(uint32_t){(uint32_t)number}, sizeof(uint32_t));
    } else if (size == sizeof(uint16_t)) {
        memcpy(member, &(uint16_t){(uint16_t)number}, sizeof(uint16_t));
    } else {
        *member = (uint8_t)number;
    }
}

/* The integers of a signed type, from -2^n to 2^n - 1, are those whose argument is below 2^n. */
static ALWAYS_INLINE corbel_status read_integer(const corbel_field *row, const corbel_head *head,
                                                uint8_t *member)
{
    if (!is_integer(head->type)) {
        return not_an_integer(head);
    }
    bool is_negative = head->type == CORBEL_TYPE_NINT;
    unsigned top_bit = 8U * row->size - 1;
    uint64_t from_top_bit = head->argument >> top_bit;
    if (row->kind == CORBEL_SIGNED_ ? from_top_bit > 0 : is_negative || from_top_bit > 1) {
        return CORBEL_ERR_RANGE;
    }
    store_integer(member, row->size, is_negative ? ~head->argument : head->argument);
    return CORBEL_OK;
}

static ALWAYS_INLINE corbel_status read_plain(corbel_reader *reader, const corbel_field *row,
                                              const uint8_t *at, void *member)
{
    corbel_head head;
    decode_reduced(at, &head);
    if (row->kind <= CORBEL_UNSIGNED_) {
        return read_integer(row, &head, member);
    }
    if (row->kind == CORBEL_BOOL_) {
        bool is_true = *at == initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_TRUE);
        *(bool *)member = is_true;
        return is_true || *at == initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_FALSE) ? CORBEL_OK
                                                                                : CORBEL_ERR_TYPE;
    }
    if (row->kind == CORBEL_ITEM_) {
        *(corbel_item *)member = item_at(reader, at);
        return reader->is_transient ? CORBEL_ERR_ARGUMENT
                                    : CORBEL_OK; /* the item would outlive it */
    }
    corbel_type type = row->kind == CORBEL_TEXT_ ? CORBEL_TYPE_TEXT : CORBEL_TYPE_BYTES;
    if (head.type != type) {
        return CORBEL_ERR_TYPE;
    }
    take_string(reader, at, &head, type, member);
    return reader->status;
}

static ALWAYS_INLINE bool read_member(corbel_reader *reader, const corbel_field *row,
                                      const uint8_t *at, uint8_t *record)
{
    if (row->presence >= FLAG_BIAS) {
        *(bool *)(record + (row->presence - FLAG_BIAS)) = true;
    }
    if (row->codec) {
        row->codec->read(row, item_at(reader, at), record);
        return reader->status == CORBEL_OK;
    }
    corbel_status status = read_plain(reader, row, at, record + row->offset);
    return status == CORBEL_OK || corbel__reject_at(reader, at, status);
}

void corbel__read_field(const corbel_field *row, corbel_item value, uint8_t *record)
{
    read_member(value.reader, row, value.at, record);
}

/* Where tables are nested, the innermost label is the one that is named. */
static bool blame_label(corbel_reader *reader, const corbel_field *row)
{
    if (!reader->has_label_at_fault) {
        reader->error.value = row->label;
        reader->error.subject = row->name;
        reader->has_label_at_fault = true;
    }
    return false;
}

bool corbel__check_required(corbel_reader *reader, const uint8_t *container,
                            const corbel_fields *fields, uint32_t seen)
{
    uint32_t unseen = ~seen & UINT32_MAX >> (CORBEL_MAX_FIELDS - fields->count);
    for (const corbel_field *row = fields->rows; unseen != 0; row++, unseen >>= 1) {
        if (unseen & 1 && row->presence == CORBEL_REQUIRED) {
            corbel__reject_at(reader, container, CORBEL_ERR_NOT_FOUND);
            return blame_label(reader, row);
        }
    }
    return true;
}

static bool row_has_key(const corbel_field *row, const uint8_t *key)
{
    corbel_value label;
    corbel__label_of(row, &label);
    return corbel__equals_at(key, &label);
}

/* The row of a key, or NULL. A build for speed compares integers as they are, and first tries the
 * likely row, since most maps are in their table's order. */
static ALWAYS_INLINE const corbel_field *find_row(const corbel_fields *fields, const uint8_t *key,
                                                  const corbel_field *likely)
{
    const corbel_field *row = fields->rows;
    const corbel_field *end = row + fields->count;
    corbel_head head;
    decode_head_in_line(key, &head);
    if (!FOR_SPEED || !is_integer(head.type) || head.argument > INT32_MAX) {
        while (row != end && !row_has_key(row, key)) {
            row++;
        }
        return row != end ? row : NULL;
    }
    int32_t label =
        head.type == CORBEL_TYPE_NINT ? -1 - (int32_t)head.argument : (int32_t)head.argument;
    if (likely != end && likely->label == label && !likely->name) {
        return likely;
    }
    while (row != end && (row->label != label || row->name)) {
        row++;
    }
    return row != end ? row : NULL;
}

static bool read_entries(corbel_reader *reader, const uint8_t *map, const corbel_fields *fields,
                         uint8_t *record)
{
    corbel_head entries;
    corbel__head_decode(map, &entries);
    if (entries.type != CORBEL_TYPE_MAP) {
        return corbel__reject_at(reader, map, CORBEL_ERR_TYPE);
    }
    uint32_t seen = 0;
    const corbel_field *likely = fields->rows;
    const uint8_t *key = entries.content;
    for (size_t left = entries.info == CORBEL_INDEFINITE ? ENDLESS : (size_t)entries.argument;
         left > 0 && *key != BREAK; left--) {
        const corbel_field *row = find_row(fields, key, likely);
        const uint8_t *value = skip_item(key);
        if (row) {
            uint32_t bit = UINT32_C(1) << (row - fields->rows);
            bool is_good = seen & bit ? corbel__reject_at(reader, key, CORBEL_ERR_DUPLICATE_KEY)
                                      : read_member(reader, row, value, record);
            if (UNLIKELY(!is_good)) {
                return blame_label(reader, row);
            }
            seen |= bit;
            likely = row + 1;
        }
        key = skip_item(value);
    }
    return corbel__check_required(reader, map, fields, seen);
}

corbel_status corbel__read_fields(corbel_reader *reader, const uint8_t *map,
                                  const corbel_fields *fields, void *record)
{
    if (reader->status == CORBEL_OK && !read_entries(reader, map, fields, record)) {
        memset(record, 0, fields->record_size);
    }
    return reader->status;
}

corbel_status corbel_get_fields(corbel_item map, const corbel_fields *fields, void *record,
                                size_t size)
{
    memset(record, 0, size);
    if (!map.at || size != fields->record_size) {
        corbel_reject(map, map.at ? CORBEL_ERR_ARGUMENT : CORBEL_ERR_NOT_FOUND);
    }
    return map.reader ? corbel__read_fields(map.reader, map.at, fields, record)
                      : CORBEL_ERR_NOT_FOUND;
}
