/* The fields reader, with any table that the macros of fields.h can make of plain rows: integers,
 * booleans, strings and items. */
#include "contracts/reader.h"

#include "../../src/fields.h"
#include "../../src/fields_write.c"
#include "../../src/head.c"
#include "../../src/reader.c"

static const corbel_field *rows;
static size_t row_count;
static uint8_t *the_record;
static size_t record_size;
static bool map_is_indefinite;

#define IS_ROW_OR_END(row)                                                                         \
    (SAME_OBJECT(row, rows) && __CPROVER_POINTER_OFFSET(row) <= row_count * sizeof *rows &&        \
     (uint16_t)OFFSET(row) % (uint16_t)sizeof *rows == 0)

static size_t index_of(const corbel_field *row)
{
    return (uint16_t)OFFSET(row) / (uint16_t)sizeof *rows;
}

static void pin_row(const corbel_field **row)
{
    PROVE(IS_ROW_OR_END(*row), "a pinned row is in the table");
    *row = rows + index_of(*row);
}

#define ENTRIES_END(p, left)                                                                       \
    (map_is_indefinite ? BREAK_END(p, CORBEL_TYPE_MAP, false) : ITEMS_END(p, 2 * (left)))

static void unfold_entry(const uint8_t **key, size_t left)
{
    pin(key);
    size_t p = OFFSET(*key);
    size_t value = ITEM_END(p);
    size_t next = ITEM_END(value);
    unfold_level(p, CORBEL_TYPE_MAP, map_is_indefinite, 2 * left);
    unfold_level(value, CORBEL_TYPE_MAP, map_is_indefinite, 2 * left - 1);
    ASSUME(map_is_indefinite ? lemma_break_advances(next, CORBEL_TYPE_MAP, false)
                             : lemma_items_fit(next, 2 * (left - 1)));
}

/* corbel__check_required */
#define HINT_0 0
#define LOOP_0
/* find_row */
#define HINT_1 pin_row(&row)
#define LOOP_1 ASSIGNS(row) INVARIANT(IS_ROW_OR_END(row)) DECREASES(OFFSET(end) - OFFSET(row))
#define HINT_2 HINT_1
#define LOOP_2 LOOP_1
/* read_entries */
#define HINT_3 (unfold_entry(&key, left), pin_row(&likely))
#define LOOP_3                                                                                     \
    ASSIGNS(left, key, seen, likely, reader->status, reader->error, reader->scratch.len,           \
            reader->has_label_at_fault)                                                            \
    INVARIANT(IN_INPUT(key) && IS_ROW_OR_END(likely) && (map_is_indefinite || left <= input_size)) \
    INVARIANT(left == 0 ||                                                                         \
              (OFFSET(key) < input_size && ENTRIES_END(OFFSET(key), left) != NOWHERE))             \
    DECREASES(left)

#include "model/loops.h"

#include "../../src/fields_read.c"

#include "model/loops_end.h"

static corbel_fields any_table(void)
{
    row_count = any_size_to(CORBEL_MAX_FIELDS);
    ASSUME(row_count > 0);
    rows = NEW_OBJECT(sizeof(corbel_field) * row_count);
    record_size = any_size_to(UINT16_MAX - 3);
    the_record = NEW_OBJECT(record_size);
    return (corbel_fields){rows, row_count, record_size};
}

static bool is_row(const corbel_field *row)
{
    return IS_ROW_OR_END(row) && index_of(row) < row_count;
}

/* One member. */

bool contract_is_ascii(corbel_bytes text)
{
    PROVE(READABLE(text.ptr, text.len), "only text that exists is checked");
    return any_bool();
}

bool contract_read_member(corbel_reader *reader, const corbel_field *row, const uint8_t *at,
                          uint8_t *record)
{
    PROVE(is_row(row) && is_item(at) && record == the_record && is_buffer(&reader->scratch),
          "a member is read from an item, by a row of the table");
    disturb(reader);
    return any_bool();
}

/* Each member is an object of its own, so CBMC reports any write beside it. */
static corbel_status read_into(corbel_reader *reader, const uint8_t *at, uint8_t kind, void *member,
                               uint16_t size)
{
    corbel_reader old = *reader;
    corbel_field row = {.size = size, .kind = kind};
    corbel_status status = read_plain(reader, &row, at, member);
    PROVE(is_only_disturbed(&old, reader), "the reader changes only as it may");
    return status;
}

void prove_fields_integer(void)
{
    any_input();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_item();
    bool is_signed = any_bool();
    uint16_t size = (uint16_t)(1U << nondet_byte() % 4);
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    void *member = size == 1   ? (void *)&u8
                   : size == 2 ? (void *)&u16
                   : size == 4 ? (void *)&u32
                               : &u64;
    corbel_status status =
        read_into(&reader, at, is_signed ? CORBEL_SIGNED_ : CORBEL_UNSIGNED_, member, size);

    spec_head h = head_at(OFFSET(at));
    if (h.major > CORBEL_TYPE_NINT) {
        PROVE(status != CORBEL_OK || h.major == CORBEL_TYPE_TAG, "nothing else is an integer");
        return;
    }
    uint64_t most = UINT64_MAX >> (64 - 8 * size + is_signed);
    bool fits = h.argument <= most && (is_signed || h.major == CORBEL_TYPE_UINT);
    PROVE((status == CORBEL_OK) == fits, "an integer is taken if it fits its member");
    uint64_t stored = size == 1 ? u8 : size == 2 ? u16 : size == 4 ? u32 : u64;
    uint64_t expected = h.major == CORBEL_TYPE_NINT ? UINT64_MAX - h.argument : h.argument;
    PROVE(!fits || stored == (expected & UINT64_MAX >> (64 - 8 * size)),
          "the member has its value");
    POSSIBLE(fits && size == 2 && stored == 0x8000 && is_signed, "the least of 16 bits");
}

void prove_fields_string(void)
{
    any_input();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_item();
    corbel_bytes member;
    uint8_t kind = any_bool() ? CORBEL_BYTES_ : CORBEL_TEXT_;
    corbel_status status = read_into(&reader, at, kind, &member, sizeof member);
    PROVE(status != CORBEL_OK || is_in_input_or_scratch(member, &reader),
          "a string member is in the input or the scratch");
    POSSIBLE(status == CORBEL_OK && *at == 0x7f, "a chunked text");
}

static size_t size_of_kind(const corbel_field *row)
{
    if (row->kind == CORBEL_SIGNED_ || row->kind == CORBEL_UNSIGNED_) {
        return row->size == 1 || row->size == 2 || row->size == 4 ? row->size : 8;
    }
    if (row->kind == CORBEL_BOOL_) {
        return sizeof(bool);
    }
    return row->kind == CORBEL_ITEM_ ? sizeof(corbel_item) : sizeof(corbel_bytes);
}

static bool is_plain_row(const corbel_field *row)
{
    return !row->codec && row->kind >= CORBEL_SIGNED_ && row->kind <= CORBEL_ITEM_ &&
           row->kind != CORBEL_DOUBLE_ && row->size == size_of_kind(row);
}

/* For read_plain, the proofs above and prove_fields_other are together its contract. */
corbel_status contract_read_plain(corbel_reader *reader, const corbel_field *row, const uint8_t *at,
                                  void *member)
{
    PROVE(is_plain_row(row) && is_item(at) && is_buffer(&reader->scratch) &&
              member == the_record + row->offset && __CPROVER_w_ok(member, row->size),
          "a plain value goes to its own member");
    disturb(reader);
    return (corbel_status)nondet_int();
}

void prove_fields_other(void)
{
    any_input();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_item();
    bool flag;
    corbel_status status = read_into(&reader, at, CORBEL_BOOL_, &flag, sizeof flag);
    PROVE((status == CORBEL_OK) == (*at == 0xf4 || *at == 0xf5) && flag == (*at == 0xf5),
          "a boolean is false or true");
    corbel_item item;
    read_into(&reader, at, CORBEL_ITEM_, &item, sizeof item);
    PROVE(item.at == at && item.reader == &reader, "an item member is the item");
    POSSIBLE(flag, "true");
}

void prove_fields_member(void)
{
    any_input();
    any_table();
    corbel_field row;
    row.codec = NULL;
    ASSUME(is_plain_row(&row) && (size_t)row.offset + row.size <= record_size);
    ASSUME(row.presence < record_size + FLAG_BIAS);
    corbel_reader old = any_reader();
    corbel_reader now = old;
    size_t other = nondet_size();
    ASSUME(other < record_size && other + FLAG_BIAS != row.presence);
    uint8_t byte = the_record[other];
    bool is_good = read_member(&now, &row, any_item(), the_record);
    PROVE(is_only_disturbed(&old, &now), "the reader changes only as it may");
    PROVE(the_record[other] == byte, "beside the member, only its flag is written");
    POSSIBLE(is_good && row.presence > 1000, "a member with a flag");
}

/* Finding a row. */

bool contract_row_has_key(const corbel_field *row, const uint8_t *key)
{
    PROVE(is_row(row) && is_item(key), "a key is compared with a row of the table");
    return any_bool();
}

void prove_fields_key(void)
{
    any_input();
    corbel_field row;
    const char *name = NEW_OBJECT(any_size_to(LARGEST_OBJECT - 1) + 1);
    row.name = any_bool() ? name : NULL;
    bool has_key = row_has_key(&row, any_item());
    POSSIBLE(has_key && row.name, "a row with a name");
}

const corbel_field *contract_find_row(const corbel_fields *fields, const uint8_t *key,
                                      const corbel_field *likely)
{
    PROVE(fields->rows == rows && fields->count == row_count && is_item(key) &&
              IS_ROW_OR_END(likely),
          "a row is sought for an item");
    return any_bool() ? rows + any_size_to(row_count - 1) : NULL;
}

void prove_fields_row(void)
{
    any_input();
    corbel_fields fields = any_table();
    const corbel_field *row = find_row(&fields, any_item(), rows + any_size_to(row_count));
    PROVE(!row || is_row(row), "the row is one of the table's");
    POSSIBLE(row && index_of(row) == CORBEL_MAX_FIELDS - 1, "the last row");
}

/* The whole map. */

bool contract_corbel__check_required(corbel_reader *reader, const uint8_t *container,
                                     const corbel_fields *fields, uint32_t seen)
{
    PROVE(fields->rows == rows && fields->count == row_count, "the table is the same");
    disturb(reader);
    return any_bool();
}

void prove_fields_required(void)
{
    any_input();
    corbel_fields fields = any_table();
    corbel_reader old = any_reader();
    corbel_reader now = old;
    uint32_t seen = (uint32_t)nondet_u64();
    bool is_complete = corbel__check_required(&now, any_place(), &fields, seen);
    size_t i = any_size_to(row_count - 1);
    PROVE(IMPLIES(is_complete && rows[i].presence == CORBEL_REQUIRED, seen >> i & 1),
          "no required row is missing");
    PROVE(is_only_disturbed(&old, &now), "the reader changes only as it may");
    POSSIBLE(is_complete && seen == 0 && row_count == CORBEL_MAX_FIELDS, "a full table");
}

void prove_fields_map(void)
{
    any_input();
    corbel_fields fields = any_table();
    corbel_reader reader = any_reader();
    const uint8_t *at = any_item();
    spec_head h = unfold_item(OFFSET(at));
    map_is_indefinite = h.info == CORBEL_INDEFINITE;
    ASSUME(map_is_indefinite ? lemma_break_advances(h.content, h.major, false)
                             : lemma_items_fit(h.content, children_of(h)));
    corbel_status status = corbel_get_fields(item_at(&reader, any_bool() ? at : NULL), &fields,
                                             the_record, record_size);
    POSSIBLE(status == CORBEL_OK && *at == 0xb9 && h.argument > 1000, "a large map");
}
