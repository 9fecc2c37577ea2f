/* Claims from JSON or diagnostic notation.
 *
 * The text is first encoded as it is written. That CBOR is then walked along the claims' shapes and
 * written again, with names turned into labels and base64url into bytes. Only what stands under a
 * key that is a string is taken for JSON; a claim that is given by number means exactly what it
 * says. What only a person would write, a date or a word for a number, is left to typed.c. */
#include "corbel/diag.h"

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/decode.h"
#include "../../../src/inner/encode.h"
#include "../../key/notation.h"
#include "../names.h"
#include "print_value.h"
#include "spelling.h"
#include "typed.h"

typedef struct {
    corbel_writer w;
    shape_walk walk;
    const corbel_claims_options *typed; /* NULL unless a person typed the text */
    /* The claim that is being converted, in the token and in each submodule that is open. */
    const char *claim_at[CORBEL_MAX_TOKEN_DEPTH + 2];
} converter;

static const shape opaque = {.types = ANY_TYPE, .spelling = AS_OPAQUE, .each = &opaque};

static const char *current_claim(const converter *c)
{
    return c->claim_at[c->walk.claims_sets];
}

static void copy(converter *c, corbel_item item)
{
    corbel__transcode(&c->w, corbel_get_encoded(item));
}

/* Room for a value that is worked out before it is written. */
static corbel_buffer work_room(corbel_item item)
{
    return scratch_buffer(scratch_unused(&item.reader->scratch));
}

static bool has_fitted(corbel_item item, const corbel_buffer *room)
{
    if (room->len > room->cap && corbel_exists(item)) {
        corbel_reject(item, CORBEL_ERR_SCRATCH);
        item.reader->error.needed = item.reader->scratch.len + room->len;
    }
    return room->len <= room->cap;
}

/* Writes the bytes that a text spells, if it spells any. */
static bool put_decoded(converter *c, corbel_item item, bool is_oid)
{
    corbel_bytes text = corbel_get_text(item);
    corbel_buffer bytes = work_room(item);
    bool decoded =
        is_oid ? corbel__parse_oid(text, &bytes) : corbel__digits_decode(text, 6, &bytes);
    if (decoded && !is_oid) {
        corbel__note_if_not_base64(c->typed, current_claim(c), text);
    }
    if (decoded && has_fitted(item, &bytes)) {
        corbel_put_bytes(&c->w, corbel_written(bytes));
    }
    return decoded;
}

static void put_base64(converter *c, corbel_item item)
{
    if (corbel_type_of(item) != CORBEL_TYPE_TEXT || !put_decoded(c, item, false)) {
        corbel__refuse(item, CORBEL_ERR_CLAIM_VALUE, current_claim(c), "must be base64url");
    }
}

/* Where one shape takes both bytes and text, a string is text. */
static void convert_string(converter *c, corbel_item item, const shape *alternatives)
{
    const shape *bytes = corbel__shape_for(alternatives, CORBEL_TYPE_BYTES);
    const shape *text = corbel__shape_for(alternatives, CORBEL_TYPE_TEXT);
    bool may_be_bytes = bytes && (bytes != text || bytes->spelling == AS_OPAQUE);
    if (may_be_bytes && !text) {
        put_base64(c, item);
    } else if (!may_be_bytes || !put_decoded(c, item, bytes->spelling == AS_OID)) {
        copy(c, item);
    }
}

static bool is_between(corbel_bytes text, uint8_t opener, uint8_t closer)
{
    return text.len >= 2 && text.ptr[0] == opener && text.ptr[text.len - 1] == closer;
}

static corbel_bytes inside_of(corbel_bytes text)
{
    return corbel_bytes_of(text.ptr + 1, text.len - 2);
}

/* A key that is neither an integer nor text is printed in diagnostic notation, in parentheses. */
static bool put_notation_key(converter *c, corbel_item key, corbel_bytes notation)
{
    corbel_buffer room = work_room(key);
    corbel_writer w;
    corbel_bytes cbor;
    corbel_writer_init(&w, room.ptr, room.cap, CORBEL_GENERAL);
    corbel_put_diag(&w, notation, NULL);
    corbel_status status = corbel_writer_finish(&w, &cbor);
    room.len = cbor.len;
    if (!has_fitted(key, &room)) {
        return true;
    }
    if (status != CORBEL_OK || major_of(cbor.ptr) <= CORBEL_TYPE_NINT ||
        major_of(cbor.ptr) == CORBEL_TYPE_TEXT) {
        return false;
    }
    corbel__transcode(&c->w, cbor);
    return true;
}

/* The reverse of corbel__print_json_key. A map of names has no keys but text. */
static void put_key(converter *c, corbel_item key, bool is_name)
{
    corbel_bytes text = corbel_get_text(key);
    if (is_between(text, '"', '"')) {
        corbel_put_text(&c->w, inside_of(text));
    } else if (!is_name && text.len > 0 && corbel__spells_integer(key.at)) {
        corbel_put_diag(&c->w, text, NULL);
    } else if (is_name || !is_between(text, '(', ')') ||
               !put_notation_key(c, key, inside_of(text))) {
        copy(c, key);
    }
}

/* Whether an item has nothing that only diagnostic notation can say. */
static bool could_be_json(corbel_item item)
{
    corbel_walker walker;
    corbel_head head;
    corbel_walker_init(&walker, corbel_get_encoded(item), scratch_unused(&item.reader->scratch));
    for (;;) {
        bool at_key =
            corbel_walker_parent(&walker) == CORBEL_TYPE_MAP && !corbel_walker_at_value(&walker);
        if (!corbel_walk(&walker, &head)) {
            return true;
        }
        bool is_foreign_key =
            at_key && head.type != CORBEL_TYPE_TEXT && head.type != CORBEL_TYPE_END;
        if (is_foreign_key || head.type == CORBEL_TYPE_BYTES) {
            return false;
        }
    }
}

/* Copies a value that has no shape, reading its keys back at any depth. */
static void put_shapeless(converter *c, corbel_item value)
{
    corbel_bytes cbor = corbel_get_encoded(value);
    const uint8_t *at = cbor.ptr;
    while (at != end_of(cbor) && c->w.status == CORBEL_OK && corbel_exists(value)) {
        if (corbel__writer_is_at_key(&c->w) && major_of(at) == CORBEL_TYPE_TEXT) {
            put_key(c, item_at(value.reader, at), false);
            at = corbel__skip(at);
        } else {
            at = corbel__transcode_head(&c->w, at);
        }
    }
}

static void enter_level(converter *c, corbel_item value, const shape *s, bool by_name)
{
    if (corbel__shape_enter(&c->walk, value, s)) {
        innermost(&c->walk)->by_name = by_name;
        corbel_begin(&c->w, corbel_type_of(value), CORBEL_SHORTEST);
    } else if (s->spelling == AS_CLAIMS) {
        corbel_reject(value, CORBEL_ERR_TOKEN_DEPTH);
    } else {
        corbel__refuse(value, CORBEL_ERR_CLAIM_VALUE, current_claim(c),
                       "is nested too deeply to be given by name; give it by number");
    }
}

/* In a CBOR token, a nested JSON token is the text of its selector. */
static void put_as_json_text(converter *c, corbel_item selector)
{
    corbel_buffer text = work_room(selector);
    corbel_status status = corbel_view_json(corbel_get_encoded(selector), NULL, &text);
    if (status != CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        corbel_reject(selector, status);
    } else if (has_fitted(selector, &text)) {
        corbel_put_text(&c->w, corbel_written(text));
    }
}

/* A submodule that is an array: a selector (RFC 9711, 4.2.18), or else a bare digest. */
static void put_submodule_array(converter *c, corbel_item array, const shape *digest, bool by_name)
{
    selector_type selector = corbel__selector_of(array);
    corbel_item second = corbel_at(array, 1);
    if (selector == SELECTOR_NONE || (!by_name && corbel_type_of(second) == CORBEL_TYPE_BYTES)) {
        enter_level(c, array, digest, by_name);
    } else if (selector == SELECTOR_CBOR && corbel_type_of(second) == CORBEL_TYPE_BYTES) {
        copy(c, second);
    } else if (selector == SELECTOR_CBOR) {
        put_base64(c, second);
    } else if (selector != SELECTOR_DIGEST) {
        put_as_json_text(c, array);
    } else if (corbel_type_of(second) == CORBEL_TYPE_ARRAY) {
        enter_level(c, second, digest, true);
    } else {
        corbel__refuse(second, CORBEL_ERR_CLAIM_TYPE, current_claim(c),
                       "must have [hash, digest] after DIGEST");
    }
}

/* Writes a value, or only opens it if the walk is to go through its parts. */
static void put_value(converter *c, corbel_item value, const shape *alternatives, bool by_name)
{
    corbel_type type = corbel_type_of(value);
    bool is_container = type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP;
    const shape *s = corbel__shape_for(alternatives, type);
    if (s && s->spelling == AS_OPAQUE && by_name) {
        s = &opaque;
    }
    bool stands_for_nan = !s && corbel__shape_for(alternatives, CORBEL_TYPE_FLOAT) &&
                          corbel_equals(value, simple_value(CORBEL_NULL));

    if (c->typed && alternatives &&
        corbel__put_typed(&c->w, c->typed, current_claim(c), value, alternatives, by_name)) {
        return;
    }
    if (s && s->spelling == AS_DIGEST) {
        put_submodule_array(c, value, s, by_name);
    } else if (is_container && has_parts(s)) {
        enter_level(c, value, s, by_name);
    } else if (by_name && is_container && could_be_json(value)) {
        put_shapeless(c, value);
    } else if (by_name && type == CORBEL_TYPE_TEXT) {
        convert_string(c, value, alternatives);
    } else if (by_name && stands_for_nan) {
        corbel_put_float_bits(&c->w, DOUBLE_QUIET_NAN); /* JSON's only way to say it */
    } else {
        copy(c, value);
    }
}

/* The label that the text of an integer spells; one beyond 32 bits becomes another that is. */
static int64_t label_spelled(corbel_bytes text)
{
    bool negative = text.ptr[0] == '-';
    int64_t number = 0;
    for (size_t i = negative ? 1 : 0; i < text.len && number < INT32_MAX; i++) {
        number = number * 10 + digit_value(text.ptr[i]);
    }
    return negative ? -number : number;
}

/* Writes a key that is given as a string, and returns its field if it has one. */
static const field *put_named_key(converter *c, corbel_item key, const shape *s)
{
    const field *f = corbel__named_by_text(s, key.at);
    if (f) {
        corbel_put_int(&c->w, f->label);
        return f;
    }
    bool is_name = !s->fields && s != &opaque;
    corbel__note_if_near(c->typed, s->spelling == AS_CLAIMS ? NULL : current_claim(c), key, s);
    put_key(c, key, is_name);
    if (is_name || !corbel__spells_integer(key.at)) {
        return NULL;
    }
    corbel_bytes text = corbel_get_text(key);
    return text.len > 0 ? corbel__named_by_label(s, label_spelled(text)) : NULL;
}

static void put_child(converter *c, corbel_item key, corbel_item value)
{
    const shape_level *level = innermost(&c->walk);
    bool by_name = level->by_name;
    int64_t label = (int64_t)level->count - 1;
    const field *f = NULL;
    if (!level->is_map) {
        f = corbel__named_by_label(level->shape, label);
    } else if (corbel_type_of(key) == CORBEL_TYPE_TEXT) {
        f = put_named_key(c, key, level->shape);
        by_name = by_name || level->shape->fields;
    } else {
        f = corbel__saturated(key, &label) ? corbel__named_by_label(level->shape, label) : NULL;
        by_name = false;
        copy(c, key);
    }
    if (level->shape->spelling == AS_CLAIMS) {
        c->claim_at[c->walk.claims_sets] = f ? f->name : NULL;
    }
    put_value(c, value, f ? f->shape : level->shape->each, by_name);
}

static corbel_status convert(corbel_item claims, const corbel_claims_options *typed,
                             corbel_scratch levels, corbel_buffer *out)
{
    converter c = {.typed = typed};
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
static corbel_status claims_from_text(corbel_bytes text, const corbel_claims_options *typed,
                                      corbel_scratch scratch, corbel_buffer *out,
                                      corbel_error *error)
{
    enum { SLACK = 64 }; /* for aligning the parts */
    size_t third = scratch.cap / 3;
    corbel_scratch levels = corbel_scratch_of(scratch.ptr, third);
    corbel_error found = {0};
    corbel_writer w;
    corbel_bytes as_written;
    corbel_writer_init(&w, scratch_after(scratch, third).ptr, scratch.cap < SLACK ? 0 : third,
                       CORBEL_GENERAL);
    corbel_writer_set_scratch(&w, levels);
    corbel_put_diag(&w, text, &found);
    corbel_status status = corbel_writer_finish(&w, &as_written);
    out->len = 0;
    if (status == CORBEL_OK) {
        corbel_reader reader;
        corbel_scratch rest = scratch_after(scratch, 2 * third + sizeof(size_t));
        status = convert(corbel_read_checked(&reader, as_written, CORBEL_GENERAL, rest), typed,
                         levels, out);
        found = reader.error;
        found.offset = 0;
    } else if (status == CORBEL_ERR_BUFFER) {
        status = CORBEL_ERR_SCRATCH;
    }
    if (status == CORBEL_ERR_SCRATCH) {
        found.needed = 3 * (found.needed + as_written.len) + SLACK;
    }
    if (status != CORBEL_OK && error) {
        *error = found;
    }
    return status;
}

corbel_status corbel_claims_from_text(corbel_bytes text, corbel_scratch scratch, corbel_buffer *out,
                                      corbel_error *error)
{
    return claims_from_text(text, NULL, scratch, out, error);
}

/* What is inside a Markdown fence, if the text is one such block; else all of it. */
static corbel_bytes unfenced(corbel_bytes text)
{
    corbel_bytes inside = corbel__is_fenced(text) ? corbel__find_notation(text) : text;
    if (inside.len == 0) {
        return text;
    }
    corbel_bytes after = bytes_from(text, (size_t)(end_of(inside) - text.ptr));
    return corbel__find_notation(after).len == 0 ? inside : text;
}

corbel_status corbel_claims_from_text_with(corbel_bytes text, const corbel_claims_options *options,
                                           corbel_buffer *out)
{
    corbel_claims_options typed = options ? *options : (corbel_claims_options){0};
    corbel_bytes inside = unfenced(text);
    corbel_status status = claims_from_text(inside, &typed, typed.scratch, out, typed.error);
    if (status != CORBEL_OK && typed.error && typed.error->line > 0) {
        corbel__locate(text, offset_in(text, inside.ptr) + typed.error->offset, typed.error);
    }
    return status;
}
