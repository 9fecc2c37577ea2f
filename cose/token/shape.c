/* Looking things up in shapes, and walking a value along one. */
#include "shape.h"

const shape *corbel__shape_for(const shape *s, corbel_type type)
{
    while (s && !(s->types >> type & 1)) {
        s = s->otherwise;
    }
    return s;
}

bool corbel__saturated(corbel_item item, int64_t *label)
{
    corbel_head head;
    if (!item_is_live(item) || !corbel__integer_head(item.at, &head)) {
        return false;
    }
    *label = saturated_argument(&head);
    return true;
}

const field *corbel__field_labelled(const shape *s, int64_t label)
{
    for (; s; s = s->base) {
        for (const field *f = s->fields; f && f->shape; f++) {
            if (f->label == label) {
                return f;
            }
        }
    }
    return NULL;
}

bool corbel__shape_enter(shape_walk *walk, corbel_item item, const shape *s)
{
    bool is_claims = s->spelling == AS_CLAIMS;
    if (walk->depth == COUNT_OF(walk->levels) ||
        (is_claims && walk->claims_sets > CORBEL_MAX_TOKEN_DEPTH)) {
        return false;
    }
    walk->claims_sets += is_claims ? 1 : 0;
    walk->levels[walk->depth++] = (shape_level){.items = corbel_iterate(item),
                                                .shape = s,
                                                .start = item.at,
                                                .is_map = corbel_type_of(item) == CORBEL_TYPE_MAP};
    return true;
}

bool corbel__shape_next(shape_walk *walk, corbel_item *key, corbel_item *value)
{
    shape_level *level = innermost(walk);
    *key = item_at(level->items.reader, NULL);
    bool has_child = level->is_map ? corbel_next_pair(&level->items, key, value)
                                   : corbel_next(&level->items, value);
    if (has_child) {
        level->count++;
        return true;
    }
    walk->claims_sets -= level->shape->spelling == AS_CLAIMS ? 1 : 0;
    walk->depth--;
    return false;
}

void corbel__refuse(corbel_item item, corbel_status status, const char *subject, const char *reason)
{
    if (item.reader->status == CORBEL_OK) {
        corbel_reject(item, status);
        item.reader->error.subject = subject;
        item.reader->error.reason = reason;
    }
}

bool corbel__starts_with(corbel_item text, const char *pattern)
{
    corbel_item chunk;
    for (corbel_iter it = corbel__items_of(text, TYPE_BIT(TEXT)); corbel_next(&it, &chunk);) {
        corbel_head part;
        corbel__head_decode(chunk.at, &part);
        for (size_t i = 0; i < part.argument && *pattern; i++, pattern++) {
            int c = part.content[i];
            bool matches = *pattern == '%' ? c >= '0' && c <= '9' : c == *pattern;
            if (!matches) {
                return false;
            }
        }
    }
    return *pattern == 0;
}
