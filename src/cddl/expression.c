/* Parsing the right side of a rule (RFC 9682, appendix A), with a stack in place of recursion.
 *
 * Syntax alone does not tell a type from a group, so whatever is in brackets is read as a group.
 * One that is a single bare entry then stands for that entry's type. The parser is always at one of
 * two points: where an entry may begin, or where an operand (the grammar's type2) has to.
 *
 * Invariant: there is a level for each open bracket, and each holds all that has been read of its
 * current entry. An operand in brackets waits in its level until they close. */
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

static const struct {
    const char *closer;
    bool only_types;
    const char *expected;
} enclosures[] = {
    [WITHIN_RULE] = {"", false, "expected a type or a group"},
    [WITHIN_PARENTHESES] = {")", false, "expected an entry or )"},
    [WITHIN_ARRAY] = {"]", false, "expected an entry or ]"},
    [WITHIN_MAP] = {"}", false, "expected an entry or }"},
    [WITHIN_ENUM] = {")", false, "expected an entry or )"},
    [WITHIN_TAG] = {")", true, "expected )"},
    [WITHIN_HEAD_NUMBER] = {">", true, "expected >"},
    [WITHIN_ARGUMENTS] = {">", true, "expected a comma or >"},
};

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

static void open_enclosure(expression_parser *p, enclosure within, schema_node *operand)
{
    const uint8_t *bracket = p->c->in.at - 1;
    if (p->depth == CORBEL_MAX_DEPTH) {
        corbel__schema_fail(p->c, CORBEL_ERR_DEPTH, corbel_bytes_of(bracket, 1), NULL);
        return;
    }
    open_expression *outer = p->level;
    if (!outer->inner) {
        outer->inner = corbel__schema_allocate(p->c, sizeof *outer);
    }
    if (outer->inner) {
        p->level = outer->inner;
        *p->level = (open_expression){.outer = outer, .inner = p->level->inner};
        p->level->list.within = within;
        p->level->list.start = bracket;
        p->level->list.operand = operand;
        p->depth++;
        p->at_entry = true;
    }
}

/* Makes a sequence of the entries so far, as one choice of the level's group. */
static schema_node *end_sequence(expression_parser *p)
{
    open_expression *level = p->level;
    schema_node *sequence = corbel__schema_node(p->c, NODE_SEQUENCE, level->list.start);
    if (!sequence) {
        return NULL;
    }
    sequence->left = level->list.first;
    if (level->list.sequence) {
        level->list.sequence->next = sequence;
    } else if (level->list.group) {
        level->list.group->left = sequence;
    }
    level->list.sequence = sequence;
    level->list.first = NULL;
    level->list.last = NULL;
    return level->list.group ? level->list.group : sequence;
}

/* After the number of a tag, if it has one. */
static void begin_tag_content(expression_parser *p, schema_node *tag)
{
    if (take_token(p->c, "(")) {
        open_enclosure(p, WITHIN_TAG, tag);
        return;
    }
    tag->right = corbel__schema_node(p->c, NODE_ANY, tag->text.ptr);
    p->operand = tag;
}

static void close_enclosure(expression_parser *p)
{
    open_expression *level = p->level;
    enclosure within = level->list.within;
    schema_node *operand = level->list.operand;
    schema_node *content = level->list.first;
    bool is_single = content && !content->next && !level->list.group && !level->list.has_comma;
    if (!enclosures[within].only_types && !(within == WITHIN_PARENTHESES && is_single)) {
        content = end_sequence(p);
    }
    if (level->list.group) {
        level->list.group->text = text_between(level->list.start, p->c->in.at);
    }
    p->level = level->outer;
    p->depth--;
    p->at_entry = false;
    if (within == WITHIN_PARENTHESES) {
        p->operand = content;
        return;
    }
    if (within == WITHIN_TAG) {
        operand->right = content;
    } else if (within == WITHIN_ARGUMENTS) {
        level->list.owner->left = content;
    } else {
        operand->left = content;
    }
    operand->text = text_between(operand->text.ptr, p->c->in.at);
    if (within == WITHIN_HEAD_NUMBER && operand->kind == NODE_TAG) {
        begin_tag_content(p, operand);
    } else {
        p->operand = operand;
    }
}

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
    bool only_types = enclosures[within].only_types;
    corbel__schema_space(c);
    if (within != WITHIN_RULE && !only_types) {
        if (take_token(c, enclosures[within].closer)) {
            close_enclosure(p);
            return;
        }
        if (take_token(c, "//")) {
            if (!level->list.group) {
                level->list.group = corbel__schema_node(c, NODE_GROUP, level->list.start);
            }
            end_sequence(p);
            return;
        }
    }
    memset(&level->entry, 0, sizeof level->entry);
    level->entry.start = c->in.at;
    level->entry.parameter_uses = p->parameter_uses;
    if (!only_types) {
        take_occurrence(p);
    }
    p->at_entry = false;
}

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
        open_enclosure(p, WITHIN_ARGUMENTS, operand);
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
        open_enclosure(p, WITHIN_HEAD_NUMBER, node);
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
        begin_tag_content(p, node);
    } else if (has_number && number > (major == CORBEL_TYPE_SIMPLE ? UINT8_MAX : INFO_MASK)) {
        fail_at_node(c, CORBEL_ERR_RANGE, node, "no head has that number");
    } else {
        node->kind = NODE_MAJOR;
        node->as.value = (corbel_value){number, NULL, (corbel_type)major};
        p->operand = node;
    }
}

static void parse_operand(expression_parser *p)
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
        open_enclosure(p, WITHIN_PARENTHESES, NULL);
        return;
    }
    if (!is_value && (first <= 0 || !strchr("[{#~&", first))) {
        bool is_first = start == level->entry.start && !enclosures[level->list.within].only_types;
        parse_reference(p, NULL,
                        is_first ? enclosures[level->list.within].expected : "expected a type");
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
        open_enclosure(p, first == '[' ? WITHIN_ARRAY : WITHIN_MAP, node);
    } else {
        node->kind = first == '~' ? NODE_UNWRAP : NODE_ENUM;
        corbel__schema_space(c);
        if (first == '&' && take_token(c, "(")) {
            open_enclosure(p, WITHIN_ENUM, node);
        } else {
            parse_reference(p, node, "expected a name");
        }
    }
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

    bool is_list = !enclosures[within].only_types || within == WITHIN_ARGUMENTS;
    if (is_list && take_token(p->c, ",")) {
        level->list.has_comma = true;
    } else if (enclosures[within].only_types) {
        if (take_token(p->c, enclosures[within].closer)) {
            close_enclosure(p);
        } else {
            corbel__schema_expected(p->c, enclosures[within].expected);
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
    bool may_be_key = !has_key && !level->entry.choice;
    if (may_be_key && !enclosures[level->list.within].only_types && take_member_key(p, type)) {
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
            parse_operand(&p);
        }
    }
    return c->status == CORBEL_OK ? p.result : NULL;
}
