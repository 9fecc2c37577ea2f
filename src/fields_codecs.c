/* The kinds of row that need more than a plain getter. Nested tables make these functions recurse,
 * as deep as the structs are nested; input cannot make it deeper. */
#include "corbel/number.h"

#include "fields.h"
#include "ieee754.h"
#include "inner/encode.h"

static void read_double(const corbel_field *row, corbel_item value, uint8_t *record)
{
    *(double *)(record + row->offset) = corbel_get_number(value);
}

static void write_double(const corbel_field *row, const uint8_t *record, field_output *out)
{
    uint64_t bits = bits_of(*(const double *)(record + row->offset));
    if (is_nan(bits) && out->profile & CORBEL_RULE_ONE_NAN) {
        bits = DOUBLE_QUIET_NAN;
    }
    uint64_t narrow;
    unsigned width = corbel__float_shortest(bits, &narrow);
    uint8_t head[HEAD_MAX];
    size_t len = store_head(head, CORBEL_TYPE_SIMPLE, width, narrow);
    out->put(out, &(corbel_value){len, head, CORBEL_TYPE_ENCODED});
}

const struct corbel_field_codec corbel_field_double = {read_double, write_double,
                                                       corbel__member_is_zero, NULL};

static void read_encoded(const corbel_field *row, corbel_item value, uint8_t *record)
{
    *(corbel_bytes *)(record + row->offset) = corbel_get_encoded(value);
}

static void write_encoded(const corbel_field *row, const uint8_t *record, field_output *out)
{
    corbel_bytes item = *(const corbel_bytes *)(record + row->offset);
    corbel_status status = corbel_check(item, out->profile, CORBEL_NO_SCRATCH, NULL);
    if (status != CORBEL_OK) {
        out->status = status;
    }
    out->put(out, &(corbel_value){item.len, item.ptr, CORBEL_TYPE_ENCODED});
}

const struct corbel_field_codec corbel_field_encoded = {read_encoded, write_encoded,
                                                        corbel__member_is_zero, NULL};

/* The compiler cannot tell whether a nested table is for the member's type, but its size can. */
static bool table_fits(const corbel_field *row)
{
    return row->size == row->fields->record_size;
}

static bool struct_is_zero(const corbel_field *row, const uint8_t *record)
{
    for (size_t i = 0; table_fits(row) && i < row->fields->count; i++) {
        corbel_field inner = row->fields->rows[i];
        if (inner.presence == CORBEL_REQUIRED) {
            inner.presence = CORBEL_OPTIONAL;
        }
        if (corbel__field_is_present(&inner, record + row->offset)) {
            return false;
        }
    }
    return table_fits(row);
}

static void read_map(const corbel_field *row, corbel_item value, uint8_t *record)
{
    corbel_get_fields(value, row->fields, record + row->offset, row->size);
}

static void write_map(const corbel_field *row, const uint8_t *record, field_output *out)
{
    if (!table_fits(row)) {
        out->status = CORBEL_ERR_ARGUMENT;
        return;
    }
    corbel__write_map(row->fields, record + row->offset, out);
}

const struct corbel_field_codec corbel_field_map = {read_map, write_map, struct_is_zero, NULL};

static bool rows_are_positions(const corbel_field *row)
{
    for (size_t i = 0; i < row->fields->count; i++) {
        const corbel_field *inner = &row->fields->rows[i];
        if (inner->name || inner->label != (int32_t)i) {
            return false;
        }
    }
    return table_fits(row);
}

static void read_tuple(const corbel_field *row, corbel_item value, uint8_t *record)
{
    if (!rows_are_positions(row)) {
        corbel_reject(value, CORBEL_ERR_ARGUMENT);
    }
    uint32_t seen = 0;
    corbel_item element;
    corbel_iter elements = corbel__items_of(value, TYPE_BIT(ARRAY));
    for (size_t i = 0; corbel_next(&elements, &element); i++) {
        if (i == row->fields->count) {
            corbel_reject(element, CORBEL_ERR_BUFFER);
            return;
        }
        corbel__read_field(&row->fields->rows[i], element, record + row->offset);
        seen |= UINT32_C(1) << i;
    }
    if (corbel_exists(value)) {
        corbel__check_required(value.reader, value.at, row->fields, seen);
    }
}

/* An element before the last one that is present has to be written, to keep its place. */
static void write_tuple(const corbel_field *row, const uint8_t *record, field_output *out)
{
    if (!rows_are_positions(row)) {
        out->status = CORBEL_ERR_ARGUMENT;
        return;
    }
    const corbel_field *rows = row->fields->rows;
    size_t count = row->fields->count;
    while (count > 0 && !corbel__field_is_present(&rows[count - 1], record + row->offset)) {
        count--;
    }
    begin_items(out, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count; i++) {
        corbel__write_field(&rows[i], record + row->offset, out);
    }
    end_items(out);
}

const struct corbel_field_codec corbel_field_tuple = {read_tuple, write_tuple, struct_is_zero,
                                                      NULL};

/* A row for one element of an array. */
static corbel_field element_of(const corbel_field *array, size_t index)
{
    corbel_field row = *array;
    row.offset = (uint16_t)(array->offset + index * array->size);
    row.presence = CORBEL_REQUIRED;
    row.codec = array->codec->element;
    return row;
}

static size_t count_of(const corbel_field *array, const uint8_t *record)
{
    size_t count;
    memcpy(&count, record + array->count_offset, sizeof count);
    return count;
}

static void read_array(const corbel_field *row, corbel_item value, uint8_t *record)
{
    size_t count = 0;
    corbel_item element;
    for (corbel_iter it = corbel__items_of(value, TYPE_BIT(ARRAY)); corbel_next(&it, &element);
         count++) {
        if (count == row->capacity) {
            corbel_reject(element, CORBEL_ERR_BUFFER);
            return;
        }
        corbel_field one = element_of(row, count);
        corbel__read_field(&one, element, record);
    }
    memcpy(record + row->count_offset, &count, sizeof count);
}

static void write_array(const corbel_field *row, const uint8_t *record, field_output *out)
{
    size_t count = count_of(row, record);
    if (count > row->capacity) {
        out->status = CORBEL_ERR_ARGUMENT;
        return;
    }
    begin_items(out, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count; i++) {
        corbel_field one = element_of(row, i);
        corbel__write_field(&one, record, out);
    }
    end_items(out);
}

static bool array_is_empty(const corbel_field *row, const uint8_t *record)
{
    return count_of(row, record) == 0;
}

const struct corbel_field_codec corbel_field_array = {read_array, write_array, array_is_empty,
                                                      NULL};
const struct corbel_field_codec corbel_field_doubles = {read_array, write_array, array_is_empty,
                                                        &corbel_field_double};
const struct corbel_field_codec corbel_field_maps = {read_array, write_array, array_is_empty,
                                                     &corbel_field_map};
