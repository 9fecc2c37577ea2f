/* Rewriting CBOR in another profile: each head of the input becomes a call to the writer, which
 * sorts the maps. A form is kept wherever the profile allows it. */
#include "ieee754.h"
#include "writer.h"

static corbel_form form_of(const corbel_writer *w, const corbel_head *head)
{
    bool keep = head->info >= CORBEL_WIDTH_1 && !(w->profile & CORBEL_RULE_SHORTEST_HEADS);
    return keep && head->info != CORBEL_INDEFINITE ? (corbel_form)head->info : CORBEL_SHORTEST;
}

static const uint8_t *put_chunked(corbel_writer *w, const uint8_t *at)
{
    corbel_type type = type_at(at);
    bool join = w->profile & CORBEL_RULE_DEFINITE_STRINGS;
    corbel_begin_sized(w, type, corbel__string_size(at),
                       join ? CORBEL_SHORTEST : CORBEL_INDEFINITE);
    corbel_head chunk;
    for (at++; *at != BREAK; at += chunk.argument) {
        at = corbel__head_decode(at, &chunk);
        corbel_put_piece(w, corbel_bytes_of(at, (size_t)chunk.argument), form_of(w, &chunk));
    }
    corbel_end(w);
    return at + 1;
}

/* Returns what follows the bignum or, if that is the shortest already, what follows its tag. */
static const uint8_t *put_bignum(corbel_writer *w, const corbel_head *tag)
{
    magnitude m = corbel__magnitude(tag->content);
    if (m.len <= sizeof m.low) {
        corbel__write_head(w, tag->argument == TAG_BIGNUM ? CORBEL_TYPE_UINT : CORBEL_TYPE_NINT,
                           m.low);
    } else {
        corbel__write_head_as(w, CORBEL_TYPE_TAG, tag->argument, form_of(w, tag));
        if (m.shortest) {
            w->tag_end = writer_position(w);
            return tag->content;
        }
        corbel__write_head(w, CORBEL_TYPE_BYTES, m.len);
        for (size_t i = 0; i < m.len; i++) {
            corbel__write(w, &(uint8_t){(uint8_t)corbel__string_next(&m.digits)}, 1);
        }
    }
    w->count++;
    return corbel__skip(tag->content);
}

static void put_float(corbel_writer *w, const corbel_head *head)
{
    uint64_t bits = corbel__float_widen(head->argument, head->info);
    bool one_nan = is_nan(bits) && w->profile & CORBEL_RULE_ONE_NAN;
    if (one_nan && bits != DOUBLE_QUIET_NAN) {
        corbel__writer_fail(w, CORBEL_ERR_NAN);
    }
    bool shorten = one_nan || w->profile & CORBEL_RULE_SHORTEST_FLOATS;
    corbel__put_float(w, bits, shorten ? CORBEL_SHORTEST : (corbel_form)head->info);
}

static void begin_container(corbel_writer *w, const corbel_head *head)
{
    if (head->info == CORBEL_INDEFINITE) {
        bool definite = w->profile & CORBEL_RULE_DEFINITE_CONTAINERS;
        corbel_begin(w, head->type, definite ? CORBEL_SHORTEST : CORBEL_INDEFINITE);
    } else {
        bool indefinite = w->profile & CORBEL_RULE_INDEFINITE_CONTAINERS;
        corbel_begin_sized(w, head->type, (size_t)head->argument,
                           indefinite ? CORBEL_INDEFINITE : form_of(w, head));
    }
}

/* Returns the next head. */
static const uint8_t *put_head(corbel_writer *w, const uint8_t *at)
{
    corbel_head head;
    const uint8_t *next = corbel__head_decode(at, &head);
    if (*at == BREAK) {
        corbel_end(w);
    } else if (type_at(at) == CORBEL_TYPE_FLOAT) {
        put_float(w, &head);
    } else if (head.type == CORBEL_TYPE_SIMPLE) {
        corbel_put_simple(w, (uint8_t)head.argument);
    } else if (head.type == CORBEL_TYPE_ARRAY || head.type == CORBEL_TYPE_MAP) {
        begin_container(w, &head);
    } else if (head.info == CORBEL_INDEFINITE) {
        next = put_chunked(w, at);
    } else if (head.type == CORBEL_TYPE_TAG && is_bignum_tag(head.argument) &&
               w->profile & CORBEL_RULE_SHORTEST_BIGNUMS && type_at(next) == CORBEL_TYPE_BYTES) {
        next = put_bignum(w, &head);
    } else {
        corbel_put_value(w, (corbel_value){head.argument, next, head.type}, form_of(w, &head));
        next = after_head(&head);
    }
    return next;
}

/* The writer's levels stand in for those of the input: one that was told its size ends by it. */
static bool level_is_full(corbel_writer *w)
{
    const corbel_writer_level *level = writer_level(w);
    if (!level || level->size == UNSIZED) {
        return false;
    }
    return w->count == (level->kind == CORBEL_TYPE_MAP ? 2 * level->size : level->size);
}

const uint8_t *corbel__transcode_head(corbel_writer *w, const uint8_t *at)
{
    const uint8_t *next = put_head(w, at);
    while (w->status == CORBEL_OK && level_is_full(w)) {
        corbel_end(w);
    }
    return next;
}

const uint8_t *corbel__transcode(corbel_writer *w, corbel_bytes cbor)
{
    const uint8_t *last = cbor.ptr;
    for (const uint8_t *at = cbor.ptr; at != end_of(cbor) && w->status == CORBEL_OK;) {
        last = at;
        at = corbel__transcode_head(w, at);
    }
    return last;
}

corbel_status corbel_normalize(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                               corbel_buffer *out, corbel_error *error)
{
    out->len = 0;
    corbel_status status = corbel_check(cbor, profile & CORBEL_SEQUENCE, scratch, error);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_writer w;
    corbel_writer_start(&w, out->ptr, out->cap, profile, &corbel__bytes_sorter);
    corbel_writer_set_scratch(&w, scratch);
    const uint8_t *last = corbel__transcode(&w, cbor);
    if (w.status != CORBEL_OK && error && cbor.len > 0) {
        error->offset = (size_t)(last - cbor.ptr);
    }
    corbel_bytes result;
    status = corbel_writer_finish(&w, &result);
    out->len = result.len;
    return status;
}
