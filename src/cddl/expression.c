/* The entries of a list: occurrences, keys, operators and choices, and the parser's loop. */
#include "expression.h"

static const struct {
    const char *name;
    control_kind kind;
    corbel_profile profile;
} control_operators[] = {
    {"size", CONTROL_SIZE, 0},
    {"bits", CONTROL_BITS, 0},
    {"regexp", CONTROL_REGEXP, 0},
    {"cbor", CONTROL_CBOR, CORBEL_GENERAL},
    {"cborseq", CONTROL_CBOR, CORBEL_GENERAL | CORBEL_SEQUENCE},
    {"prefp", CONTROL_CBOR, CORBEL_PREFERRED_PLUS},
    {"prefpseq", CONTROL_CBOR, CORBEL_PREFERRED_PLUS | CORBEL_SEQUENCE},
    {"dtrm", CONTROL_CBOR, CORBEL_DETERMINISTIC},
    {"dtrmseq", CONTROL_CBOR, CORBEL_DETERMINISTIC | CORBEL_SEQUENCE},
    {"cde", CONTROL_CBOR, CORBEL_CDE},
    {"cdeseq", CONTROL_CBOR, CORBEL_CDE | CORBEL_SEQUENCE},
    {"serial", CONTROL_SERIAL, 0},
    {"and", CONTROL_AND, 0},
    {"within", CONTROL_AND, 0},
    {"feature", CONTROL_FEATURE, 0},
    {"eq", CONTROL_EQ, 0},
    {"ne", CONTROL_NE, 0},
    {"default", CONTROL_NE, 0}, /* RFC 8610, 3.8.6: the default itself is not to be sent */
    {"lt", CONTROL_LT, 0},
    {"le", CONTROL_LE, 0},
    {"gt", CONTROL_GT, 0},
    {"ge", CONTROL_GE, 0},
    {"plus", CONTROL_PLUS, 0},
    {"cat", CONTROL_CAT, 0},
    {"det", CONTROL_DET, 0},
};

static schema_node *entry_node(expression_parser *p)
{
    open_expression *level = p->level;
    if (!level->entry.node) {
        level->entry.node = corbel__schema_node(p->c, NODE_ENTRY, level->entry.start);
        if (level->entry.node) {
            level->entry.node->as.occurs.min = 1;
            level->entry.node->as.occurs.max = 1;
        }
    }
    return level->entry.node;
}

/* Digits straight after a star are its upper bound, unless nothing is left to be the type. */
static void take_upper_bound(schema_compiler *c, uint64_t *max)
{
    const uint8_t *start = c->in.at;
    uint64_t bound;
    if (!corbel__schema_uint(c, &bound)) {
        return;
    }
    corbel__schema_space(c);
    if (c->in.at == c->in.end || strchr("=:^,./)]}", *c->in.at)) {
        c->in.at = start;
    } else {
        *max = bound;
    }
}

static void take_occurrence(expression_parser *p)
{
    schema_compiler *c = p->c;
    const uint8_t *start = c->in.at;
    uint64_t min = 0;
    uint64_t max = UNBOUNDED;
    parser ahead = c->in;
    while (digit_value(peek(&ahead)) < 36) {
        ahead.at++;
    }
    if (take_token(c, "?")) {
        max = 1;
    } else if (take_token(c, "+")) {
        min = 1;
    } else {
        if (peek(&ahead) == '*') {
            corbel__schema_uint(c, &min);
        }
        if (!take_token(c, "*")) {
            c->in.at = start;
            return;
        }
        take_upper_bound(c, &max);
    }
    schema_node *entry = entry_node(p);
    if (entry && min > max) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, entry, "the lower bound is above the upper one");
    } else if (entry) {
        entry->as.occurs.min = min;
        entry->as.occurs.max = max;
    }
}

static void begin_entry(expression_parser *p)
{
    schema_compiler *c = p->c;
    open_expression *level = p->level;
    enclosure within = level->list.within;
    const enclosure_syntax *syntax = corbel__enclosure_syntax(within);
    corbel__schema_space(c);
    if (within != WITHIN_RULE && !syntax->only_types) {
        if (take_token(c, syntax->closer)) {
            corbel__enclosure_close(p);
            return;
        }
        if (take_token(c, "//")) {
            if (!level->list.group) {
                level->list.group = corbel__schema_node(c, NODE_GROUP, level->list.start);
            }
            corbel__end_sequence(p);
            return;
        }
    }
    memset(&level->entry, 0, sizeof level->entry);
    level->entry.start = c->in.at;
    level->entry.parameter_uses = p->parameter_uses;
    if (!syntax->only_types) {
        take_occurrence(p);
    }
    p->at_entry = false;
}

/* After the dot of a range or a control operator. */
static void begin_operation(expression_parser *p, schema_node *left)
{
    schema_compiler *c = p->c;
    schema_node *node = corbel__schema_node(c, NODE_RANGE, p->level->entry.operand_start);
    if (!node) {
        return;
    }
    node->left = left;
    p->level->entry.operation = node;
    if (take_token(c, ".")) {
        node->is_exclusive = take_token(c, ".");
        return;
    }
    node->kind = NODE_CONTROL;
    corbel_bytes name = corbel__schema_id(c);
    if (name.len == 0) {
        corbel__schema_expected(c, "expected the name of a control operator");
    }
    for (size_t i = 0; i < COUNT_OF(control_operators); i++) {
        if (bytes_equal(name, corbel_string(control_operators[i].name))) {
            node->as.control.kind = control_operators[i].kind;
            node->as.control.profile = control_operators[i].profile;
        }
    }
}

/* Makes the type the entry's key, if an arrow or a colon follows it. */
static bool take_member_key(expression_parser *p, schema_node *key)
{
    schema_compiler *c = p->c;
    bool has_cut = true;
    if (take_token(c, "^")) {
        corbel__schema_space(c);
        if (!take_token(c, "=>")) {
            corbel__schema_expected(c, "expected =>");
        }
    } else if (take_token(c, "=>")) {
        has_cut = false;
    } else if (!take_token(c, ":")) {
        return false;
    } else if ((key->kind == NODE_NAME || key->kind == NODE_PARAMETER) && !key->left) {
        corbel_bytes bareword = key->as.name;
        key->kind = NODE_VALUE;
        key->as.value = (corbel_value){bareword.len, bareword.ptr, CORBEL_TYPE_TEXT};
    } else if (key->kind != NODE_VALUE) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, key, "a key that is no word or value takes =>");
    }
    schema_node *entry = entry_node(p);
    if (entry) {
        entry->left = key;
        entry->has_cut = has_cut;
    }
    p->level->entry.type_start = NULL;
    return true;
}

static void add_type_choice(expression_parser *p, schema_node *type)
{
    open_expression *level = p->level;
    if (level->entry.choice) {
        level->entry.last_choice->next = type;
    } else {
        level->entry.choice = corbel__schema_node(p->c, NODE_CHOICE, level->entry.type_start);
        if (level->entry.choice) {
            level->entry.choice->left = type;
        }
    }
    level->entry.last_choice = type;
}

static void end_entry(expression_parser *p, schema_node *type, const uint8_t *end)
{
    open_expression *level = p->level;
    enclosure within = level->list.within;
    if (level->entry.choice) {
        add_type_choice(p, type);
        type = level->entry.choice;
        type->text = text_between(type->text.ptr, end);
    }
    schema_node *entry = level->entry.node ? level->entry.node : type;
    if (level->entry.node) {
        entry->right = type;
        entry->text = text_between(level->entry.start, end);
    }
    if (within == WITHIN_RULE) {
        p->result = entry;
        return;
    }
    entry->has_parameter = p->parameter_uses > level->entry.parameter_uses;
    if (level->list.last) {
        level->list.last->next = entry;
    } else {
        level->list.first = entry;
    }
    level->list.last = entry;
    p->at_entry = true;

    const enclosure_syntax *syntax = corbel__enclosure_syntax(within);
    bool is_list = !syntax->only_types || within == WITHIN_ARGUMENTS;
    if (is_list && take_token(p->c, ",")) {
        level->list.has_comma = true;
    } else if (syntax->only_types) {
        if (take_token(p->c, syntax->closer)) {
            corbel__enclosure_close(p);
        } else {
            corbel__schema_expected(p->c, syntax->expected);
        }
    }
}

/* Joins a complete operand to what came before it, by what comes after it. */
static void place_operand(expression_parser *p)
{
    schema_compiler *c = p->c;
    open_expression *level = p->level;
    schema_node *type = p->operand;
    const uint8_t *end = c->in.at;
    p->operand = NULL;
    corbel__schema_space(c);
    if (level->entry.operation) {
        level->entry.operation->right = type;
        type = level->entry.operation;
        type->text = text_between(type->text.ptr, end);
        level->entry.operation = NULL;
    } else if (take_token(c, ".")) {
        begin_operation(p, type);
        return;
    }
    bool has_key = level->entry.node && level->entry.node->left;
    bool only_types = corbel__enclosure_syntax(level->list.within)->only_types;
    bool may_be_key = !has_key && !level->entry.choice && !only_types;
    if (may_be_key && take_member_key(p, type)) {
        return;
    }
    if (!token_is_next(c, "//") && take_token(c, "/")) {
        add_type_choice(p, type);
    } else {
        end_entry(p, type, end);
    }
}

schema_node *corbel__schema_expression(schema_compiler *c, const generic_parameter *parameters,
                                       open_expression **stack)
{
    if (!*stack) {
        *stack = corbel__schema_allocate(c, sizeof **stack);
    }
    expression_parser p = {.c = c, .parameters = parameters, .level = *stack, .at_entry = true};
    while (p.level && c->status == CORBEL_OK && !p.result) {
        if (p.operand) {
            place_operand(&p);
        } else if (p.at_entry) {
            begin_entry(&p);
        } else {
            corbel__parse_operand(&p);
        }
    }
    return c->status == CORBEL_OK ? p.result : NULL;
}
