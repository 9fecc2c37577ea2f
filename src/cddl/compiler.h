/* What the steps of compiling share: parsing, linking names to rules, and settling meanings.
 *
 * Nodes fill the memory from the front, as one array, and all else fills it from the back. A step
 * that fails records why, and returns false or NULL; only the first failure is kept. */
#ifndef CORBEL_SRC_CDDL_COMPILER_H
#define CORBEL_SRC_CDDL_COMPILER_H

#include "../text/parse.h"
#include "schema.h"

typedef struct {
    corbel_schema *schema;
    schema_node *nodes, *nodes_end;
    uint8_t *back;
    size_t shortfall; /* the size of what did not fit */
    uint32_t steps;   /* left for work that could outgrow the text */
    parser in;        /* only its place in the text is used */
    schema_rule *rule;
    corbel_status status;
    corbel_schema_error *error;
} schema_compiler;

/* compile.c */
bool corbel__schema_fail(schema_compiler *c, corbel_status status, corbel_bytes text,
                         const char *reason);
/* The same for the character that comes next. */
bool corbel__schema_expected(schema_compiler *c, const char *reason);
bool corbel__schema_spend(schema_compiler *c, size_t steps, corbel_bytes text);
/* Zeroed memory. */
void *corbel__schema_allocate(schema_compiler *c, size_t size);
schema_node *corbel__schema_node(schema_compiler *c, node_kind kind, const uint8_t *start);

/* tokens.c */
void corbel__schema_space(schema_compiler *c);
/* Takes an identifier. The result is empty if none comes next. */
corbel_bytes corbel__schema_id(schema_compiler *c);
/* Takes an unsigned integer, if one comes next. */
bool corbel__schema_uint(schema_compiler *c, uint64_t *number);
bool corbel__schema_at_value(const schema_compiler *c);
bool corbel__schema_value(schema_compiler *c, corbel_value *value);

/* expression.c */
typedef struct open_expression open_expression;
typedef struct generic_parameter {
    corbel_bytes name;
    uint32_t ordinal;
    const struct generic_parameter *previous;
} generic_parameter;
/* Parses the right side of a rule. *stack is memory that one call leaves for the next. */
schema_node *corbel__schema_expression(schema_compiler *c, const generic_parameter *parameters,
                                       open_expression **stack);

/* rules.c */
bool corbel__schema_rules(schema_compiler *c);
schema_rule *corbel__schema_rule_named(schema_compiler *c, corbel_bytes name);

/* link.c and settle.c */
bool corbel__schema_link(schema_compiler *c);
bool corbel__schema_settle(schema_compiler *c);

static inline bool take_token(schema_compiler *c, const char *token)
{
    return corbel__parse_take(&c->in, token);
}

static inline bool token_is_next(const schema_compiler *c, const char *token)
{
    parser ahead = c->in;
    return corbel__parse_take(&ahead, token);
}

static inline corbel_bytes text_between(const uint8_t *start, const uint8_t *end)
{
    return corbel_bytes_of(start, (size_t)(end - start));
}

static inline bool fail_at_node(schema_compiler *c, corbel_status status, const schema_node *node,
                                const char *reason)
{
    if (c->status == CORBEL_OK) {
        corbel__schema_fail(c, status, node->text, reason);
        c->error->rule = node->rule->name;
    }
    return false;
}

#endif
