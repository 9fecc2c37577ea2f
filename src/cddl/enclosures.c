/* Opening and closing brackets, each pair of which is a level of the parser's stack. */
#include "expression.h"

static const enclosure_syntax enclosures[] = {
    [WITHIN_RULE] = {"", false, "expected a type or a group"},
    [WITHIN_PARENTHESES] = {")", false, "expected an entry or )"},
    [WITHIN_ARRAY] = {"]", false, "expected an entry or ]"},
    [WITHIN_MAP] = {"}", false, "expected an entry or }"},
    [WITHIN_ENUM] = {")", false, "expected an entry or )"},
    [WITHIN_TAG] = {")", true, "expected )"},
    [WITHIN_HEAD_NUMBER] = {">", true, "expected >"},
    [WITHIN_ARGUMENTS] = {">", true, "expected a comma or >"},
};

const enclosure_syntax *corbel__enclosure_syntax(enclosure within)
{
    return &enclosures[within];
}

void corbel__enclosure_open(expression_parser *p, enclosure within, schema_node *operand)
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

schema_node *corbel__end_sequence(expression_parser *p)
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

void corbel__begin_tag_content(expression_parser *p, schema_node *tag)
{
    if (take_token(p->c, "(")) {
        corbel__enclosure_open(p, WITHIN_TAG, tag);
        return;
    }
    tag->right = corbel__schema_node(p->c, NODE_ANY, tag->text.ptr);
    p->operand = tag;
}

void corbel__enclosure_close(expression_parser *p)
{
    open_expression *level = p->level;
    enclosure within = level->list.within;
    schema_node *operand = level->list.operand;
    schema_node *content = level->list.first;
    bool is_single = content && !content->next && !level->list.group && !level->list.has_comma;
    if (!enclosures[within].only_types && !(within == WITHIN_PARENTHESES && is_single)) {
        content = corbel__end_sequence(p);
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
        corbel__begin_tag_content(p, operand);
    } else {
        p->operand = operand;
    }
}
