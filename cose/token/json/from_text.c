/* Claims from JSON or diagnostic notation: names become labels, and base64url becomes bytes. */
#include "corbel/diag.h"

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/encode.h"
#include "../../../src/inner/text.h"
#include "../names.h"
#include "../rules.h"

typedef struct {
    corbel_writer w;
    shape_walk walk;
    const char *claim; /* the one that is being converted */
} converter;

static const shape opaque = {.types = ANY_TYPE, .spelling = AS_OPAQUE, .each = &opaque};

static void copy(converter *c, corbel_item item)
{
    corbel__transcode(&c->w, corbel_get_encoded(item), false);
}

/* Writes the bytes that a text spells, if it spells any. They are decoded in unused scratch. */
static bool put_decoded(converter *c, corbel_item item, bool oid)
{
    corbel_bytes text = corbel_get_text(item);
    corbel_buffer bytes = scratch_buffer(scratch_unused(&item.reader->scratch));
    if (oid ? !corbel__parse_oid(text, &bytes) : !corbel__digits_decode(text, 6, &bytes)) {
        return false;
    }
    if (bytes.len > bytes.cap) {
        corbel_reject(item, CORBEL_ERR_SCRATCH);
    } else {
        corbel_put_bytes(&c->w, corbel_bytes_of(bytes.ptr, bytes.len));
    }
    return true;
}

/* Where one shape takes both bytes and text, a string is text. */
static void put_string(converter *c, corbel_item item, const shape *alternatives)
{
    const shape *bytes = corbel__shape_for(alternatives, CORBEL_TYPE_BYTES);
    const shape *text = corbel__shape_for(alternatives, CORBEL_TYPE_TEXT);
    bool decodes = bytes && (bytes != text || bytes->spelling == AS_OPAQUE);
    if (!decodes || !put_decoded(c, item, bytes->spelling == AS_OID)) {
        if (decodes && !text) {
            corbel__refuse(item, CORBEL_ERR_CLAIM_VALUE, c->claim, "must be base64url");
        }
        copy(c, item);
    }
}

static void refuse_depth(converter *c, corbel_item value, const shape *s)
{
    if (s->spelling == AS_CLAIMS) {
        corbel_reject(value, CORBEL_ERR_TOKEN_DEPTH);
    } else {
        corbel__refuse(value, CORBEL_ERR_CLAIM_VALUE, c->claim,
                       "is nested too deeply to be given by name; give it by number");
    }
}

static void put_value(converter *c, corbel_item value, const shape *alternatives, bool by_name)
{
    corbel_type type = corbel_type_of(value);
    const shape *s = corbel__shape_for(alternatives, type);
    s = s && s->spelling == AS_OPAQUE && by_name ? &opaque : s;
    if ((type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP) && has_parts(s)) {
        if (!corbel__shape_enter(&c->walk, value, s)) {
            refuse_depth(c, value, s);
            return;
        }
        innermost(&c->walk)->by_name = by_name;
        corbel_begin(&c->w, type, CORBEL_SHORTEST);
    } else if (by_name && type == CORBEL_TYPE_TEXT) {
        put_string(c, value, alternatives);
    } else if (by_name && !s && corbel__shape_for(alternatives, CORBEL_TYPE_FLOAT) &&
               corbel_equals(value, simple_value(CORBEL_NULL))) {
        corbel_put_float_bits(&c->w, DOUBLE_QUIET_NAN); /* JSON's only way to say it */
    } else {
        copy(c, value);
    }
}

/* Writes a key that is given as a string, and returns its field if it has one. */
static const field *put_named_key(converter *c, corbel_item key, const shape *s)
{
    corbel_bytes text = corbel_get_text(key);
    const field *f = corbel_exists(key) ? corbel__named_by_text(s, key.at) : NULL;
    if (f) {
        corbel_put_int(&c->w, f->label);
    } else if (text.len >= 2 && text.ptr[0] == '"' && text.ptr[text.len - 1] == '"') {
        corbel_put_text(&c->w, corbel_bytes_of(text.ptr + 1, text.len - 2));
    } else if (text.len > 0 && (s->fields || s == &opaque) && corbel__spells_integer(key.at)) {
        corbel_put_diag(&c->w, text, NULL);
        int64_t label = 0;
        for (size_t i = text.ptr[0] == '-'; i < text.len && label < INT32_MAX; i++) {
            label = label * 10 + digit_value(text.ptr[i]);
        }
        f = corbel__named_by_label(s, text.ptr[0] == '-' ? -label : label);
    } else {
        copy(c, key);
    }
    return f;
}

static void put_child(converter *c, corbel_item key, corbel_item value)
{
    const shape_level *level = innermost(&c->walk);
    bool by_name = level->by_name;
    int64_t label = (int64_t)level->count - 1;
    const field *f;
    if (corbel_type_of(key) == CORBEL_TYPE_TEXT) {
        f = put_named_key(c, key, level->shape);
        by_name = by_name || f;
    } else {
        f = !level->is_map || corbel__saturated(key, &label)
                ? corbel__named_by_label(level->shape, label)
                : NULL;
        if (level->is_map) {
            by_name = false;
            copy(c, key);
        }
    }
    if (f && level->shape->spelling == AS_CLAIMS) {
        c->claim = f->name;
    }
    put_value(c, value, f ? f->shape : level->shape->each, by_name);
}

static corbel_status convert(corbel_item claims, corbel_scratch levels, corbel_buffer *out)
{
    converter c = {.claim = NULL};
    corbel_writer_start(&c.w, out->ptr, out->cap, CORBEL_DETERMINISTIC, &corbel__bytes_sorter);
    corbel_writer_set_scratch(&c.w, levels);
    if (corbel_type_of(claims) != CORBEL_TYPE_MAP) {
        corbel_reject(claims, CORBEL_ERR_CLAIMS);
    }
    put_value(&c, claims, &corbel__eat_claims, false);
    while (c.walk.depth > 0) {
        corbel_item key;
        corbel_item value;
        if (corbel__shape_next(&c.walk, &key, &value)) {
            put_child(&c, key, value);
        } else {
            corbel_end(&c.w);
        }
    }
    if (claims.reader->status != CORBEL_OK) {
        return claims.reader->status;
    }
    corbel_bytes written;
    corbel_status status = corbel_writer_finish(&c.w, &written);
    out->len = written.len;
    return status;
}

/* A third of the scratch each goes to the writers' levels, the text as written, and the reader. */
corbel_status corbel_claims_from_text(corbel_bytes text, corbel_scratch scratch, corbel_buffer *out,
                                      corbel_error *error)
{
    corbel_scratch levels = corbel_scratch_of(scratch.ptr, scratch.cap / 3);
    corbel_error found = {0};
    corbel_writer w;
    corbel_bytes as_written;
    corbel_writer_init(&w, scratch_after(scratch, levels.cap).ptr,
                       scratch.cap < 64 ? 0 : levels.cap, CORBEL_GENERAL);
    corbel_writer_set_scratch(&w, levels);
    corbel_put_diag(&w, text, &found);
    corbel_status status = corbel_writer_finish(&w, &as_written);
    out->len = 0;
    if (status == CORBEL_OK) {
        corbel_reader reader;
        corbel_scratch rest = scratch_after(scratch, 2 * levels.cap + sizeof(size_t));
        status =
            convert(corbel_read_checked(&reader, as_written, CORBEL_GENERAL, rest), levels, out);
        found = reader.error;
        found.offset = 0;
    } else if (status == CORBEL_ERR_BUFFER) {
        status = CORBEL_ERR_SCRATCH;
    }
    if (status == CORBEL_ERR_SCRATCH) {
        found.needed = 3 * (found.needed + as_written.len) + 64;
    }
    if (status != CORBEL_OK && error) {
        *error = found;
    }
    return status;
}
