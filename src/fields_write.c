/* Writing a struct as a map. The table tells the count beforehand, so nothing is held open or
 * moved. It is constant and may be in any order, so each entry is found by a search for the least
 * label after the last one written: quadratic, in at most 32 rows. */
#include "fields.h"
#include "inner/encode.h"

void corbel__label_of(const corbel_field *row, corbel_value *label)
{
    if (row->name) {
        *label = corbel_text_value(row->name);
    } else if (row->label < 0) {
        *label = (corbel_value){(uint32_t)(-1 - row->label), NULL, CORBEL_TYPE_NINT};
    } else {
        *label = (corbel_value){(uint32_t)row->label, NULL, CORBEL_TYPE_UINT};
    }
}

/* Members are copied as bytes, since long and long long, say, may have one size but are two types.
 */
static void load_integer(const corbel_field *row, const void *member, corbel_value *value)
{
    union {
        int64_t of_8;
        int32_t of_4;
        int16_t of_2;
        int8_t of_1;
    } copy = {0};
    memcpy(&copy, member, row->size);
    bool is_signed = row->kind == CORBEL_SIGNED_;
    int64_t number = copy.of_8;
    if (row->size == sizeof copy.of_4) {
        number = is_signed ? (int64_t)copy.of_4 : (int64_t)(uint32_t)copy.of_4;
    } else if (row->size == sizeof copy.of_2) {
        number = is_signed ? (int32_t)copy.of_2 : (int32_t)(uint16_t)copy.of_2;
    } else if (row->size == sizeof copy.of_1) {
        number = is_signed ? (int32_t)copy.of_1 : (int32_t)(uint8_t)copy.of_1;
    }
    *value = is_signed ? corbel_int_value(number)
                       : (corbel_value){(uint64_t)number, NULL, CORBEL_TYPE_UINT};
}

/* The value of an integer, a bool or a string. */
static void value_of_member(const corbel_field *row, const uint8_t *record, corbel_value *value)
{
    const void *member = record + row->offset;
    if (row->kind <= CORBEL_UNSIGNED_) {
        load_integer(row, member, value);
    } else if (row->kind == CORBEL_BOOL_) {
        *value = simple_value(*(const bool *)member ? CORBEL_TRUE : CORBEL_FALSE);
    } else {
        *value = corbel_bytes_value(*(const corbel_bytes *)member);
        value->type = row->kind == CORBEL_TEXT_ ? CORBEL_TYPE_TEXT : CORBEL_TYPE_BYTES;
    }
}

bool corbel__member_is_zero(const corbel_field *row, const uint8_t *record)
{
    /* A string or an item is absent if the pointer that it begins with is NULL. */
    bool is_number = row->kind <= CORBEL_BOOL_ || row->kind == CORBEL_DOUBLE_;
    for (size_t i = 0; i < (is_number ? row->size : sizeof(void *)); i++) {
        if (record[row->offset + i] != 0) {
            return false;
        }
    }
    return true;
}

bool corbel__field_is_present(const corbel_field *row, const uint8_t *record)
{
    if (row->presence >= FLAG_BIAS) {
        return *(const bool *)(record + (row->presence - FLAG_BIAS));
    }
    if (row->presence == CORBEL_REQUIRED) {
        return true;
    }
    return !(row->codec ? row->codec->is_zero(row, record) : corbel__member_is_zero(row, record));
}

void corbel__write_field(const corbel_field *row, const uint8_t *record, field_output *out)
{
    if (row->codec) {
        row->codec->write(row, record, out);
    } else if (row->kind == CORBEL_ITEM_) {
        out->status = CORBEL_ERR_ARGUMENT;
    } else {
        corbel_value value;
        value_of_member(row, record, &value);
        out->put(out, &value);
    }
}

/* The order of the labels' encodings. */
static bool comes_before(const corbel_field *a, const corbel_field *b)
{
    corbel_value first;
    corbel_value second;
    corbel__label_of(a, &first);
    corbel__label_of(b, &second);
    if (first.type != second.type) {
        return first.type < second.type;
    }
    uint32_t first_argument = (uint32_t)first.argument;
    uint32_t second_argument = (uint32_t)second.argument;
    if (first_argument != second_argument) {
        return first_argument < second_argument;
    }
    return a->name && strcmp(a->name, b->name) < 0;
}

/* The row with the least label after that of `last`, or NULL. */
static const corbel_field *row_after(const corbel_fields *fields, const corbel_field *last)
{
    const corbel_field *least = NULL;
    for (const corbel_field *row = fields->rows; row != fields->rows + fields->count; row++) {
        if ((!last || comes_before(last, row)) && (!least || comes_before(row, least))) {
            least = row;
        }
    }
    return least;
}

void corbel__write_entries(const corbel_fields *fields, const uint8_t *record, field_output *out)
{
    const corbel_field *row = NULL;
    for (size_t i = 0; i < fields->count; i++) {
        row = row_after(fields, row);
        if (!row) { /* the search meets only one of two equal labels */
            out->status = CORBEL_ERR_DUPLICATE_KEY;
            return;
        }
        if (corbel__field_is_present(row, record)) {
            corbel_value label;
            corbel__label_of(row, &label);
            out->put(out, &label);
            corbel__write_field(row, record, out);
        }
    }
}

void corbel__write_map(const corbel_fields *fields, const uint8_t *record, field_output *out)
{
    size_t count = 0;
    for (size_t i = 0; i < fields->count; i++) {
        count += corbel__field_is_present(&fields->rows[i], record) ? 1 : 0;
    }
    begin_items(out, CORBEL_TYPE_MAP, count);
    corbel__write_entries(fields, record, out);
    end_items(out);
}

static void put_to_buffer(field_output *out, const corbel_value *value)
{
    if (value->type != CORBEL_TYPE_ENCODED) {
        append_head(out->target, value->type, value->argument);
    }
    if (value->content) {
        corbel__append(out->target, value->content, (size_t)value->argument);
    } else if (is_string(value->type) && value->argument > 0) {
        out->status = CORBEL_ERR_ARGUMENT;
    }
}

corbel_status corbel__append_fields(corbel_buffer *out, const corbel_fields *fields,
                                    const void *record)
{
    field_output output = {put_to_buffer, NULL, out, CORBEL_DETERMINISTIC, CORBEL_OK};
    corbel__write_map(fields, record, &output);
    return output.status;
}

corbel_status corbel_encode_fields(const corbel_fields *fields, const void *record, size_t size,
                                   corbel_buffer *out)
{
    out->len = 0;
    if (size != fields->record_size) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = corbel__append_fields(out, fields, record);
    if (status != CORBEL_OK) {
        out->len = 0;
        return status;
    }
    return out->len > out->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}
