/* A compiled schema: a tree of nodes for each rule, and a table of the rules by name. */
#ifndef CORBEL_SRC_CDDL_SCHEMA_H
#define CORBEL_SRC_CDDL_SCHEMA_H

#include "corbel/cddl.h"
#include "corbel/profile.h"

#include "../inner/decode.h"

/* Each kind, with the fields that it uses. A list is linked through `next`. */
typedef enum {
    NODE_ANY,
    NODE_MAJOR,     /* `#N.ai`: value has the type, and the argument ai or ANY_INFO */
    NODE_VALUE,     /* value */
    NODE_RANGE,     /* from left to right; is_exclusive */
    NODE_UNDEFINED, /* a name that has no rule */
    NODE_CHOICE,    /* left: a list of types */
    NODE_ENUM,      /* left: a group */
    NODE_ARRAY,     /* left: a group */
    NODE_MAP,       /* left: a group */
    NODE_TAG,       /* left: the type of its number, or NULL; right: that of its content */
    NODE_SIMPLE,    /* left: the type of its number */
    NODE_CONTROL,   /* left: the target; right: the controller; control */

    /* These three are never the meaning of a node, so the matcher does not meet them. */
    NODE_NAME,      /* name; left: a list of generic arguments */
    NODE_PARAMETER, /* ordinal: which of its rule's generic parameters */
    NODE_UNWRAP,    /* left: a name */

    NODE_GROUP,    /* left: a list of groups to choose from */
    NODE_SEQUENCE, /* left: a list of entries */
    NODE_ENTRY     /* left: the key or NULL; right: a type or a group; occurs, has_cut, ordinal */
} node_kind;

typedef enum {
    CONTROL_UNKNOWN,
    CONTROL_SIZE,
    CONTROL_BITS,
    CONTROL_REGEXP,
    CONTROL_CBOR, /* and all others that open a byte string; they differ in the profile */
    CONTROL_SERIAL,
    CONTROL_AND,
    CONTROL_FEATURE,
    CONTROL_EQ,
    CONTROL_NE,
    CONTROL_LT,
    CONTROL_LE,
    CONTROL_GT,
    CONTROL_GE,
    CONTROL_PLUS,
    CONTROL_CAT,
    CONTROL_DET
} control_kind;

#define ANY_INFO UINT64_MAX
#define UNBOUNDED UINT64_MAX

typedef struct schema_node schema_node;
typedef struct schema_rule schema_rule;

struct schema_node {
    schema_node *left, *right, *next;
    /* The node that this one stands for: itself, unless it is a name, a parameter or an unwrap.
     * Until the node is settled, that may be only the next step on the way there. */
    schema_node *meaning;
    union {
        corbel_value value;
        corbel_bytes name;
        struct {
            uint64_t min, max;
        } occurs;
        struct {
            control_kind kind;
            corbel_profile profile;
            void *pattern;
        } control;
    } as;
    corbel_bytes text;
    const schema_rule *rule;
    schema_node *waiting; /* while it is being settled: the node that needs it */
    uint32_t ordinal;
    uint8_t kind;
    bool has_cut : 1, is_exclusive : 1;
    bool is_template : 1;   /* in a generic rule, of which only copies are used */
    bool has_parameter : 1; /* of a generic argument: whether it differs from copy to copy */
    bool is_settling : 1, is_settled : 1;
};

struct schema_rule {
    corbel_bytes name;
    schema_rule *next; /* in its bucket */
    schema_node *body;
    schema_node *last_choice;           /* if body is the choice that /= or //= made */
    const schema_node *assigned, *past; /* the nodes that = gave it, in the order of their making */
    uint32_t parameter_count;
    bool in_prelude;
};

struct corbel_schema {
    schema_rule **buckets;
    size_t bucket_count;
    const schema_rule *first;
    corbel_schema_source *sources; /* the prelude is the last */
    size_t source_count, node_count;
    corbel_regexp_engine regexp;
};

/* All that is put in the caller's memory starts at a multiple of this. */
enum { SCHEMA_ALIGNMENT = _Alignof(schema_node) };

static inline size_t alignment_gap(uintptr_t address)
{
    return (SCHEMA_ALIGNMENT - address % SCHEMA_ALIGNMENT) % SCHEMA_ALIGNMENT;
}

/* What to ask for when that much was too little. */
static inline size_t doubled_size(size_t size)
{
    return size < SIZE_MAX / 4 ? 2 * size + 4096 : SIZE_MAX;
}

/* Whether it is a type with no parts to match. */
static inline bool is_leaf(const schema_node *node)
{
    return node->kind <= NODE_RANGE;
}

static inline bool is_group(const schema_node *node)
{
    return node->kind >= NODE_GROUP;
}

static inline bool is_numeric(corbel_type type)
{
    return is_integer(type) || type == CORBEL_TYPE_FLOAT;
}

static inline corbel_bytes content_of(corbel_value string)
{
    return corbel_bytes_of(string.content, (size_t)string.argument);
}

static inline schema_rule **rule_bucket(const corbel_schema *schema, corbel_bytes name)
{
    return &schema->buckets[(size_t)(checksum_of(name) % schema->bucket_count)];
}

/* Sets the error's place to a part of one of the sources. The rule may be NULL. */
void corbel__schema_locate(const corbel_schema *schema, corbel_bytes text, const schema_rule *rule,
                           corbel_schema_error *error);

#endif
