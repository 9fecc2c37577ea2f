/* An operand, the grammar's type2: a value, a name, a representation, or the start of brackets. */
#include "expression.h"

/* A name with any generic arguments. `prefix` is the ~ or & before it, or NULL. */
static void parse_reference(expression_parser *p, schema_node *prefix, const char *expected)
{
    schema_compiler *c = p->c;
    corbel_bytes id = corbel__schema_id(c);
    if (id.len == 0) {
        corbel__schema_expected(c, expected);
        return;
    }
    schema_node *name = corbel__schema_node(c, NODE_NAME, id.ptr);
    if (!name) {
        return;
    }
    name->as.name = id;
    for (const generic_parameter *one = p->parameters; one; one = one->previous) {
        if (corbel__schema_spend(c, 1, id) && bytes_equal(one->name, id)) {
            name->kind = NODE_PARAMETER;
            name->ordinal = one->ordinal;
            p->parameter_uses++;
        }
    }
    schema_node *operand = prefix ? prefix : name;
    if (prefix) {
        prefix->left = name;
        prefix->text = text_between(prefix->text.ptr, c->in.at);
    }
    if (name->kind == NODE_NAME && take_token(c, "<")) {
        corbel__enclosure_open(p, WITHIN_ARGUMENTS, operand);
        p->level->list.owner = name;
    } else {
        p->operand = operand;
    }
}

/* What follows a # (RFC 8610, 2.2.3, and RFC 9682, 3.2). */
static void parse_representation(expression_parser *p, schema_node *node)
{
    schema_compiler *c = p->c;
    unsigned major = digit_value(peek(&c->in));
    if (major >= 10) {
        p->operand = node;
        return;
    }
    if (major > CORBEL_TYPE_SIMPLE) {
        corbel__schema_expected(c, "expected a major type from 0 to 7");
        return;
    }
    c->in.at++;
    if (major >= CORBEL_TYPE_TAG && take_token(c, ".<")) {
        node->kind = major == CORBEL_TYPE_TAG ? NODE_TAG : NODE_SIMPLE;
        corbel__enclosure_open(p, WITHIN_HEAD_NUMBER, node);
        return;
    }
    const uint8_t *dot = c->in.at;
    uint64_t number = ANY_INFO;
    bool has_number = take_token(c, ".") && corbel__schema_uint(c, &number);
    if (!has_number) {
        c->in.at = dot;
    }
    node->text = text_between(node->text.ptr, c->in.at);
    if (major == CORBEL_TYPE_TAG) {
        node->kind = NODE_TAG;
        node->left = has_number ? corbel__schema_node(c, NODE_VALUE, dot) : NULL;
        if (node->left) {
            node->left->as.value = (corbel_value){number, NULL, CORBEL_TYPE_UINT};
        }
        corbel__begin_tag_content(p, node);
    } else if (has_number && number > (major == CORBEL_TYPE_SIMPLE ? UINT8_MAX : INFO_MASK)) {
        fail_at_node(c, CORBEL_ERR_RANGE, node, "no head has that number");
    } else {
        node->kind = NODE_MAJOR;
        node->as.value = (corbel_value){number, NULL, (corbel_type)major};
        p->operand = node;
    }
}

void corbel__parse_operand(expression_parser *p)
{
    schema_compiler *c = p->c;
    open_expression *level = p->level;
    corbel__schema_space(c);
    const uint8_t *start = c->in.at;
    level->entry.operand_start = start;
    if (!level->entry.type_start) {
        level->entry.type_start = start;
    }
    int first = peek(&c->in);
    bool is_value = corbel__schema_at_value(c);
    if (take_token(c, "(")) {
        corbel__enclosure_open(p, WITHIN_PARENTHESES, NULL);
        return;
    }
    if (!is_value && (first <= 0 || !strchr("[{#~&", first))) {
        const enclosure_syntax *syntax = corbel__enclosure_syntax(level->list.within);
        bool is_first = start == level->entry.start && !syntax->only_types;
        parse_reference(p, NULL, is_first ? syntax->expected : "expected a type");
        return;
    }
    c->in.at += is_value ? 0 : 1;
    schema_node *node = corbel__schema_node(c, NODE_ANY, start);
    if (!node) {
        return;
    }
    if (is_value) {
        node->kind = NODE_VALUE;
        corbel__schema_value(c, &node->as.value);
        node->text = text_between(start, c->in.at);
        p->operand = node;
    } else if (first == '#') {
        parse_representation(p, node);
    } else if (first == '[' || first == '{') {
        node->kind = first == '[' ? NODE_ARRAY : NODE_MAP;
        corbel__enclosure_open(p, first == '[' ? WITHIN_ARRAY : WITHIN_MAP, node);
    } else {
        node->kind = first == '~' ? NODE_UNWRAP : NODE_ENUM;
        corbel__schema_space(c);
        if (first == '&' && take_token(c, "(")) {
            corbel__enclosure_open(p, WITHIN_ENUM, node);
        } else {
            parse_reference(p, node, "expected a name");
        }
    }
}
