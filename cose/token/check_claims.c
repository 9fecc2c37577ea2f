/* Holding claims to their shapes. */
#include "check_claims.h"

/* The key under which an SD-CWT lists the digests of its redacted claims. */
enum { SIMPLE_REDACTED_KEYS = 59 };

static bool is_in_range(corbel_item value, const shape *s)
{
    int64_t size;
    if (s->min == 0 && s->max == 0) {
        return true;
    }
    if (!corbel__saturated(value, &size)) {
        size = (int64_t)corbel_get_size(value);
    }
    return size >= s->min && (s->max == 0 || size <= s->max) &&
           (s->step == 0 || (int32_t)(size - s->min) % s->step == 0);
}

static void check_required(corbel_item map, const shape *s, const char *claim)
{
    for (const shape *owner = s; owner; owner = owner->base) {
        for (const field *f = owner->fields; f && f->shape; f++) {
            if (f->required && corbel__field_labelled(s, f->label) == f &&
                !corbel_exists(corbel_find(map, f->label))) {
                corbel__refuse(map, CORBEL_ERR_CLAIM_MISSING, claim ? claim : f->name,
                               claim ? s->rule : "is missing");
            }
        }
    }
}

/* Checks the value itself, and enters it if it has parts. `rule` stands in for a shape's own. */
static void check_value(shape_walk *walk, corbel_item value, const shape *alternatives,
                        const char *claim, const char *rule)
{
    const shape *s = corbel__shape_for(alternatives, corbel__value_type(value));
    rule = alternatives->rule ? alternatives->rule : rule;
    if (!s) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_TYPE, claim, rule);
    } else if (!is_in_range(value, s) || (s->test && !s->test(value))) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_VALUE, claim, rule);
    } else if (has_parts(s)) {
        if (corbel_type_of(value) == CORBEL_TYPE_MAP) {
            check_required(value, s, s->spelling == AS_CLAIMS ? NULL : claim);
        }
        if (!corbel__shape_enter(walk, value, s)) {
            corbel_reject(value, CORBEL_ERR_TOKEN_DEPTH);
        }
    }
}

void corbel__check_claims(corbel_item claims, const shape *s, completeness wanted)
{
    if (corbel_type_of(claims) != CORBEL_TYPE_MAP) {
        corbel_reject(claims, CORBEL_ERR_CLAIMS);
        return;
    }
    shape_walk walk;
    walk.depth = walk.claims_sets = 0;
    const field *claim_at[CORBEL_MAX_TOKEN_DEPTH + 2] = {0}; /* by the depth of claims sets */
    if (wanted == ALL_REQUIRED_CLAIMS) {
        check_required(claims, s, NULL);
    }
    corbel__shape_enter(&walk, claims, s);
    while (walk.depth > 0) {
        corbel_item key;
        corbel_item value;
        if (!corbel__shape_next(&walk, &key, &value)) {
            continue;
        }
        const shape_level *level = innermost(&walk);
        int64_t label = (int64_t)level->count - 1;
        bool labelled = !level->is_map || corbel__saturated(key, &label);
        const field *f = labelled ? corbel__field_labelled(level->shape, label) : NULL;
        bool named = corbel_type_of(key) == CORBEL_TYPE_TEXT;
        if (level->shape->spelling == AS_CLAIMS) {
            claim_at[walk.claims_sets] = f;
            if (!labelled && !named && !corbel_equals(key, simple_value(SIMPLE_REDACTED_KEYS))) {
                corbel_reject(key, CORBEL_ERR_CLAIMS);
            }
        }
        const field *claim = claim_at[walk.claims_sets];
        const shape *part = f ? f->shape : level->shape->each;
        if (!claim || !part) {
            continue;
        }
        if (!f && level->is_map && !named) {
            corbel__refuse(key, CORBEL_ERR_CLAIM_TYPE, claim->name, claim->shape->rule);
        }
        check_value(&walk, value, part, claim->name, claim->shape->rule);
    }
}
