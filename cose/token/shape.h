/* The shapes that claims have, as tables; and a walk over a value that follows its shape. */
#ifndef CORBEL_COSE_TOKEN_SHAPE_H
#define CORBEL_COSE_TOKEN_SHAPE_H

#include "corbel/claims.h"

#include "../../src/inner/item.h"

typedef struct shape shape;

/* A list of these ends in one with no shape. In an array, the label is the index. */
typedef struct {
    int32_t label;
    bool required;
    const char *name;
    const shape *shape;
} field;

#define INTEGER (TYPE_BIT(UINT) | TYPE_BIT(NINT))
#define ANY_TYPE 0x1ff

/* How a value is spelled in JSON, where its type does not say. */
typedef enum {
    AS_TYPED,
    AS_OID,    /* bytes, in dotted decimal */
    AS_OPAQUE, /* every string in it is bytes, and every key that can be is an integer */
    AS_DIGEST, /* a submodule that is an array, as the selectors of RFC 9711 are in JSON too */
    AS_CLAIMS, /* a claims set, where the names of every kind of token are known */
    /* These three are printed as numbers, and may be typed as text. */
    AS_DATE,
    AS_DEBUG_STATUS,
    AS_RESULT
} spelling;

struct shape {
    uint16_t types;
    uint8_t step; /* the sizes allowed are this far apart, if it is not 0 */
    uint8_t spelling;
    int32_t min, max;    /* of an integer, or of any other item's size; with a max of 0, no bound */
    const shape *each;   /* of the elements of an array, or of the values of a map by name */
    const field *fields; /* of a map by label, or of an array by position */
    const shape *base;   /* whose fields it has too, where it has none of its own */
    const shape *otherwise; /* for a value of another type */
    bool (*test)(corbel_item value);
    const char *rule; /* completes "the claim ..." */
};

#define CLAIMS_SET(its_fields, its_base)                                                           \
    {                                                                                              \
        .types = TYPE_BIT(MAP), .spelling = AS_CLAIMS, .fields = (its_fields), .base = (its_base)  \
    }

extern const shape corbel__text_shape, corbel__bytes_shape;
extern const shape corbel__cwt_claims, corbel__eat_claims;
extern const shape corbel__psa_claims, corbel__psa_2_claims, corbel__psa_legacy_claims;
extern const shape corbel__cca_platform_claims, corbel__cca_realm_claims;

/* The one of a shape's alternatives that takes this type, or NULL. */
const shape *corbel__shape_for(const shape *s, corbel_type type);
const field *corbel__field_labelled(const shape *s, int64_t label);

/* A head's argument or, for a negative integer, its value; saturated to 64 bits. */
static inline int64_t saturated_argument(const corbel_head *head)
{
    int64_t number = head->argument < INT64_MAX ? (int64_t)head->argument : INT64_MAX;
    return head->type == CORBEL_TYPE_NINT ? -1 - number : number;
}

/* Sets *label if the item is an integer, saturated to 64 bits. */
bool corbel__saturated(corbel_item item, int64_t *label);

static inline bool has_key(corbel_item map, int64_t label)
{
    return corbel_exists(corbel_find(map, label));
}

static inline bool has_parts(const shape *s)
{
    return s && (s->each || s->fields);
}

typedef struct {
    corbel_iter items;
    const shape *shape;
    const uint8_t *start;
    size_t count;           /* of the children that have been taken */
    uint8_t required_count; /* for the walk's owner */
    bool is_map;
    bool by_name; /* for the walk's owner */
} shape_level;

/* Each submodule is two levels, and no claim has more than five of its own. */
typedef struct {
    shape_level levels[2 * CORBEL_MAX_TOKEN_DEPTH + 6];
    size_t depth;
    size_t claims_sets;
} shape_walk;

/* Descends into an array or a map. Returns false if submodules are nested too deeply. */
bool corbel__shape_enter(shape_walk *walk, corbel_item item, const shape *s);
/* Takes the innermost level's next child, whose key does not exist in an array. At the level's end
 * it leaves the level and returns false. */
bool corbel__shape_next(shape_walk *walk, corbel_item *key, corbel_item *value);

static inline shape_level *innermost(shape_walk *walk)
{
    return &walk->levels[walk->depth - 1];
}

/* Whether a text starts with a pattern, in which % stands for any digit. */
bool corbel__starts_with(corbel_item text, const char *pattern);

/* corbel_reject, with the claim at fault and the rule that it broke. */
void corbel__refuse(corbel_item item, corbel_status status, const char *subject,
                    const char *reason);

#endif
