/* Writing a struct through a writer, which brings the profile and the sink. */
#include "fields.h"
#include "writer.h"

static void put_to_writer(field_output *out, const corbel_value *value)
{
    corbel_writer *w = out->target;
    corbel_bytes content = corbel_bytes_of(value->content, (size_t)value->argument);
    if (is_string(value->type) && !content.ptr && content.len > 0) {
        out->status = CORBEL_ERR_ARGUMENT;
    } else if (value->type == CORBEL_TYPE_BYTES) {
        corbel_put_bytes(w, content);
    } else if (value->type == CORBEL_TYPE_TEXT) {
        corbel_put_text(w, content);
    } else if (value->type == CORBEL_TYPE_ARRAY) {
        corbel_begin_array(w);
    } else if (value->type == CORBEL_TYPE_MAP) {
        corbel_begin_map(w);
    } else if (value->type == CORBEL_TYPE_ENCODED) {
        w->count++;
        corbel__write(w, content.ptr, content.len);
    } else {
        w->count++;
        corbel__write_head(w, value->type, value->argument);
    }
}

void corbel_put_entries(corbel_writer *w, const corbel_fields *fields, const void *record,
                        size_t size)
{
    field_output out = {put_to_writer, corbel_end, w, w->profile & ~(corbel_profile)CORBEL_SEQUENCE,
                        CORBEL_OK};
    if (size != fields->record_size || !corbel__writer_is_at_key(w)) {
        out.status = CORBEL_ERR_ARGUMENT;
    } else {
        corbel__write_entries(fields, record, &out);
    }
    if (out.status != CORBEL_OK) {
        corbel__writer_fail(w, out.status);
    }
}

void corbel_put_fields(corbel_writer *w, const corbel_fields *fields, const void *record,
                       size_t size)
{
    corbel_begin_map(w);
    corbel_put_entries(w, fields, record, size);
    corbel_end(w);
}
