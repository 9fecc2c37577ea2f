/* Holding claims to their shapes, in one pass over them.
 *
 * The walk goes down only where a shape has parts. Keys are known to differ, so a map has all that
 * it needs if it has as many required fields as its shape does; only otherwise is each one sought.
 */
#include "check_claims.h"

/* The key under which an SD-CWT lists the digests of its redacted claims. */
enum { SIMPLE_REDACTED_KEYS = 59 };

typedef struct {
    shape_walk walk;
    completeness wanted;
    bool has_unknown_claims;
    /* The claim that is being checked, in the token and in each submodule that is open. */
    const field *claim_at[CORBEL_MAX_TOKEN_DEPTH + 2];
} claims_checker;

/* The head is the value's, as corbel__integer_head has it. */
static bool is_in_range(corbel_item value, const corbel_head *head, const shape *s)
{
    if (s->min == 0 && s->max == 0) {
        return true;
    }
    int64_t size = head->info == CORBEL_INDEFINITE ? (int64_t)corbel_get_size(value)
                                                   : saturated_argument(head);
    if (size < s->min || (s->max != 0 && size > s->max)) {
        return false;
    }
    return s->step == 0 || (int32_t)(size - s->min) % s->step == 0;
}

/* Counts the fields that a shape requires. If a map is given, it refuses the first that it lacks.
 * Inside a claim, the refusal names that claim. */
static size_t check_required(const shape *s, const corbel_item *map, const field *claim)
{
    size_t count = 0;
    for (const shape *owner = s; owner; owner = owner->base) {
        for (const field *f = owner->fields; f && f->shape; f++) {
            if (!f->required || (owner != s && corbel__field_labelled(s, f->label) != f)) {
                continue;
            }
            count++;
            if (map && !corbel_exists(corbel_find(*map, f->label))) {
                corbel__refuse(*map, CORBEL_ERR_CLAIM_MISSING, claim ? claim->name : f->name,
                               claim ? s->rule : "is missing");
            }
        }
    }
    return count;
}

/* Refuses the level at that index if it is a map that lacks something. */
static void check_complete(claims_checker *c, size_t index, const field *claim)
{
    const shape_level *level = &c->walk.levels[index];
    if (!level->is_map || (index == 0 && c->wanted == ANY_CLAIMS) ||
        level->required_count == check_required(level->shape, NULL, NULL)) {
        return;
    }
    corbel_item map = item_at(level->items.reader, level->start);
    check_required(level->shape, &map, level->shape->spelling == AS_CLAIMS ? NULL : claim);
}

/* A map that lacks a field is more likely of another profile than wrong in the value at which the
 * walk stopped. So if one of the open maps does, the outermost such is what the error tells. */
static void prefer_missing_fields(claims_checker *c, corbel_reader *reader)
{
    corbel_reader stopped = *reader;
    reader->status = CORBEL_OK;
    size_t claims_sets = 0;
    for (size_t i = 0; i < c->walk.depth; i++) {
        claims_sets += c->walk.levels[i].shape->spelling == AS_CLAIMS ? 1 : 0;
        check_complete(c, i, c->claim_at[claims_sets]);
    }
    if (reader->status == CORBEL_OK) {
        *reader = stopped;
    }
}

/* Checks the value itself, and enters it if it has parts. */
static void check_value(shape_walk *walk, corbel_item value, const shape *alternatives,
                        const field *claim)
{
    corbel_head head;
    decode_reduced(value.at, &head);
    const shape *s =
        corbel__shape_for(alternatives, is_integer(head.type) ? head.type : type_at(value.at));
    const char *rule = alternatives->rule ? alternatives->rule : claim->shape->rule;
    if (!s) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_TYPE, claim->name, rule);
    } else if (!is_in_range(value, &head, s) || (s->test && !s->test(value))) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_VALUE, claim->name, rule);
    } else if (has_parts(s) && !corbel__shape_enter(walk, value, s)) {
        corbel_reject(value, CORBEL_ERR_TOKEN_DEPTH);
    }
}

/* Checks an element, or an entry, of the innermost level. */
static void check_child(claims_checker *c, corbel_item key, corbel_item value)
{
    shape_level *level = innermost(&c->walk);
    corbel_head head = {.argument = level->count - 1}; /* in an array, the label is the index */
    if (level->is_map) {
        decode_reduced(key.at, &head);
    }
    bool has_label = is_integer(head.type);
    bool has_name = head.type == CORBEL_TYPE_TEXT;
    const field *f =
        has_label ? corbel__field_labelled(level->shape, saturated_argument(&head)) : NULL;
    if (f && f->required) {
        level->required_count++;
    }
    if (level->shape->spelling == AS_CLAIMS) {
        c->claim_at[c->walk.claims_sets] = f;
        c->has_unknown_claims |= !f;
        if (!has_label && !has_name && !corbel_equals(key, simple_value(SIMPLE_REDACTED_KEYS))) {
            corbel_reject(key, CORBEL_ERR_CLAIMS);
        }
    }
    const field *claim = c->claim_at[c->walk.claims_sets];
    const shape *part = f ? f->shape : level->shape->each;
    if (!claim || !part) {
        return;
    }
    if (!f && level->is_map && !has_name) {
        corbel__refuse(key, CORBEL_ERR_CLAIM_TYPE, claim->name, claim->shape->rule);
    }
    check_value(&c->walk, value, part, claim);
}

bool corbel__check_claims(corbel_item claims, const shape *s, completeness wanted)
{
    if (corbel_type_of(claims) != CORBEL_TYPE_MAP) {
        corbel_reject(claims, CORBEL_ERR_CLAIMS);
        return false;
    }
    claims_checker c;
    c.walk.depth = 0;
    c.walk.claims_sets = 0;
    c.wanted = wanted;
    c.has_unknown_claims = false;
    memset(c.claim_at, 0, sizeof c.claim_at);
    corbel__shape_enter(&c.walk, claims, s);
    while (c.walk.depth > 0 && item_is_live(claims)) {
        corbel_item key;
        corbel_item value;
        if (corbel__shape_next(&c.walk, &key, &value)) {
            check_child(&c, key, value);
        } else {
            check_complete(&c, c.walk.depth, c.claim_at[c.walk.claims_sets]);
        }
    }
    if (!item_is_live(claims)) {
        prefer_missing_fields(&c, claims.reader);
    }
    return c.has_unknown_claims;
}
