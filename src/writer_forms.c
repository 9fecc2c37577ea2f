/* Special serializations: heads of a chosen width, indefinite lengths, strings in pieces. */
#include "writer.h"

void corbel__write_head_as(corbel_writer *w, unsigned major, uint64_t argument, corbel_form form)
{
    if (form == CORBEL_SHORTEST) {
        corbel__write_head(w, major, argument);
    } else if (corbel__writer_allows(w, argument, form)) {
        uint8_t head[HEAD_MAX];
        corbel__write(w, head, store_head(head, major, form, argument));
    }
}

void corbel_put_value(corbel_writer *w, corbel_value value, corbel_form form)
{
    corbel_bytes content = corbel_bytes_of(value.content, (size_t)value.argument);
    if (value.type == CORBEL_TYPE_FLOAT) {
        corbel__put_float(w, value.argument, form);
    } else if (value.type == CORBEL_TYPE_TAG) {
        corbel__write_head_as(w, value.type, value.argument, form);
        corbel__writer_tagged(w, value.argument);
    } else if (value.type == CORBEL_TYPE_SIMPLE &&
               (form == CORBEL_SHORTEST || form == CORBEL_WIDTH_1)) {
        if (value.argument > UINT8_MAX) {
            corbel__writer_fail(w, CORBEL_ERR_RANGE);
        } else if (form == CORBEL_WIDTH_1 && value.argument < FIRST_LONG_SIMPLE) {
            corbel__writer_fail(w, CORBEL_ERR_SIMPLE);
        }
        corbel_put_simple(w, (uint8_t)value.argument);
    } else if (value.type <= CORBEL_TYPE_TEXT) {
        if (value.type == CORBEL_TYPE_TEXT) {
            corbel__writer_check_text(w, content);
        }
        w->count++;
        corbel__write_head_as(w, value.type, value.argument, form);
        corbel__write(w, content.ptr, is_string(value.type) ? content.len : 0);
    } else {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    }
}

static void begin_in_form(corbel_writer *w, corbel_type type, size_t size, corbel_form form)
{
    corbel_profile definite =
        is_string(type) ? CORBEL_RULE_DEFINITE_STRINGS : CORBEL_RULE_DEFINITE_CONTAINERS;
    if (type < CORBEL_TYPE_BYTES || type > CORBEL_TYPE_MAP) {
        corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
    } else if (!is_string(type) && w->profile & CORBEL_RULE_INDEFINITE_CONTAINERS) {
        if (form != CORBEL_SHORTEST && form != CORBEL_INDEFINITE) {
            corbel__writer_fail(w, CORBEL_ERR_DEFINITE);
        }
        form = CORBEL_INDEFINITE;
    } else if (form == CORBEL_INDEFINITE) {
        w->irregular = true;
        if (w->profile & definite) {
            corbel__writer_fail(w, CORBEL_ERR_INDEFINITE);
        }
    }

    if (form == CORBEL_INDEFINITE || size == UNSIZED) {
        corbel__write_first_byte(w, initial_byte(type, CORBEL_INDEFINITE));
    } else {
        corbel__write_head_as(w, type, size, form);
    }
    bool chunked = is_string(type) && form == CORBEL_INDEFINITE;
    corbel__writer_open(w, type, chunked ? UNSIZED : size, form);
}

void corbel_begin(corbel_writer *w, corbel_type type, corbel_form form)
{
    begin_in_form(w, type, UNSIZED, form);
}

void corbel_begin_sized(corbel_writer *w, corbel_type type, size_t size, corbel_form form)
{
    if (size > SIZE_MAX / 2) {
        corbel__writer_fail(w, CORBEL_ERR_TOO_LARGE);
    }
    begin_in_form(w, type, size, form);
}

void corbel_put_piece(corbel_writer *w, corbel_bytes piece, corbel_form form)
{
    const corbel_writer_level *level = writer_level(w);
    if (!level || !is_string((corbel_type)level->kind) || w->tag_end == writer_position(w)) {
        corbel__writer_fail(w, CORBEL_ERR_UNBALANCED);
        return;
    }
    if (level->kind == CORBEL_TYPE_TEXT) {
        corbel__writer_check_text(w, piece);
    }
    if (level->form == CORBEL_INDEFINITE) {
        corbel__write_head_as(w, level->kind, piece.len, form);
    }
    corbel__write(w, piece.ptr, piece.len);
}
