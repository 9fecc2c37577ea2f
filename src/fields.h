/* What the files that read and write tables of fields share. */
#ifndef CORBEL_SRC_FIELDS_H
#define CORBEL_SRC_FIELDS_H

#include "corbel/fields.h"

#include "inner/item.h"

/* Where a struct is written: straight to a buffer, or to a writer. */
typedef struct field_output {
    /* Takes an integer, a string, a simple value, the head of an array or a map, or an encoded item
     * that keeps the profile. */
    void (*put)(struct field_output *out, const corbel_value *value);
    void (*end_level)(corbel_writer *w); /* NULL for a buffer */
    void *target;
    corbel_profile profile;
    corbel_status status; /* an error, which is then what the call returns */
} field_output;

/* The code for a kind of row that is more than one plain value. Each gets the whole struct. */
struct corbel_field_codec {
    void (*read)(const corbel_field *row, corbel_item value, uint8_t *record);
    void (*write)(const corbel_field *row, const uint8_t *record, field_output *out);
    bool (*is_zero)(const corbel_field *row, const uint8_t *record);
    const struct corbel_field_codec *element; /* of an array, unless its elements are plain */
};

/* A presence beyond CORBEL_OPTIONAL is this much more than the offset of a flag. */
enum { FLAG_BIAS = 2 };

void corbel__label_of(const corbel_field *row, corbel_value *label);

/* Reads one value into its member, and notes that it is there. */
void corbel__read_field(const corbel_field *row, corbel_item value, uint8_t *record);
/* Refuses the first required row whose bit is not set in `seen`. */
bool corbel__check_required(corbel_reader *reader, const uint8_t *container,
                            const corbel_fields *fields, uint32_t seen);

bool corbel__member_is_zero(const corbel_field *row, const uint8_t *record);
/* Whether a row is to be written. */
bool corbel__field_is_present(const corbel_field *row, const uint8_t *record);
void corbel__write_field(const corbel_field *row, const uint8_t *record, field_output *out);
void corbel__write_entries(const corbel_fields *fields, const uint8_t *record, field_output *out);
void corbel__write_map(const corbel_fields *fields, const uint8_t *record, field_output *out);

/* Begins an array or a map of that size, and ends it. */
static inline void begin_items(field_output *out, corbel_type type, size_t count)
{
    out->put(out, &(corbel_value){count, NULL, type});
}

static inline void end_items(field_output *out)
{
    if (out->end_level) {
        out->end_level(out->target);
    }
}

#endif
