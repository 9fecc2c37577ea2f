/* Parsing the right side of a rule (RFC 9682, appendix A), with a stack in place of recursion.
 *
 * Syntax alone does not tell a type from a group, so whatever is in brackets is read as a group.
 * One that is a single bare entry then stands for that entry's type. The parser is always at one of
 * two points: where an entry may begin, or where an operand (the grammar's type2) has to.
 *
 * Invariant: there is a level for each open bracket, and each holds all that has been read of its
 * current entry. An operand in brackets waits in its level until they close. */
#ifndef CORBEL_SRC_CDDL_EXPRESSION_H
#define CORBEL_SRC_CDDL_EXPRESSION_H

#include "compiler.h"

typedef enum {
    WITHIN_RULE,
    WITHIN_PARENTHESES,
    WITHIN_ARRAY,
    WITHIN_MAP,
    WITHIN_ENUM,
    WITHIN_TAG,
    WITHIN_HEAD_NUMBER,
    WITHIN_ARGUMENTS
} enclosure;

typedef struct {
    const char *closer;
    bool only_types;
    const char *expected;
} enclosure_syntax;

struct open_expression {
    open_expression *outer, *inner;
    struct {
        enclosure within;
        const uint8_t *start;
        schema_node *operand;          /* what the brackets are part of, if anything */
        schema_node *owner;            /* of generic arguments: the name */
        schema_node *group, *sequence; /* made when needed; the sequence is the last choice */
        schema_node *first, *last;     /* the entries of that sequence, or the arguments */
        bool has_comma;
    } list;
    struct {
        const uint8_t *start, *type_start, *operand_start;
        schema_node *node;                 /* only if it has an occurrence or a key */
        schema_node *choice, *last_choice; /* the types before the last slash */
        schema_node *operation;            /* a range or a control that lacks its right side */
        size_t parameter_uses;             /* before it */
    } entry;
};

typedef struct {
    schema_compiler *c;
    const generic_parameter *parameters;
    size_t parameter_uses, depth;
    open_expression *level;
    bool at_entry;
    schema_node *operand; /* one that is complete, and has not been placed */
    schema_node *result;
} expression_parser;

/* enclosures.c */
const enclosure_syntax *corbel__enclosure_syntax(enclosure within);
/* After an opening bracket. `operand` is what the brackets are part of, or NULL. */
void corbel__enclosure_open(expression_parser *p, enclosure within, schema_node *operand);
void corbel__enclosure_close(expression_parser *p);
/* Makes a sequence of the entries so far, as one choice of the level's group. */
schema_node *corbel__end_sequence(expression_parser *p);
/* After the number of a tag, if it has one. */
void corbel__begin_tag_content(expression_parser *p, schema_node *tag);

/* operands.c */
/* Sets p->operand, or opens the brackets that will set it when they close. */
void corbel__parse_operand(expression_parser *p);

#endif
