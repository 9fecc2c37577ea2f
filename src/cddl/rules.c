/* Reading the rules of each source into the table, and joining those that share a name. */
#include "compiler.h"

schema_rule *corbel__schema_rule_named(schema_compiler *c, corbel_bytes name)
{
    schema_rule *rule = *rule_bucket(c->schema, name);
    while (rule && !bytes_equal(rule->name, name)) {
        rule = corbel__schema_spend(c, 1, name) ? rule->next : NULL;
    }
    return rule;
}

/* Returns the last parameter, or NULL if there is none. */
static const generic_parameter *take_parameters(schema_compiler *c)
{
    const generic_parameter *last = NULL;
    if (!take_token(c, "<")) {
        return NULL;
    }
    do {
        generic_parameter *parameter = corbel__schema_allocate(c, sizeof *parameter);
        if (!parameter) {
            return NULL;
        }
        corbel__schema_space(c);
        *parameter = (generic_parameter){corbel__schema_id(c), last ? last->ordinal + 1 : 0, last};
        if (parameter->name.len == 0) {
            corbel__schema_expected(c, "expected the name of a parameter");
        }
        last = parameter;
        corbel__schema_space(c);
    } while (take_token(c, ","));
    if (!take_token(c, ">")) {
        corbel__schema_expected(c, "expected a comma or >");
    }
    return last;
}

static bool same_payload(const schema_node *a, const schema_node *b)
{
    switch (a->kind) {
    case NODE_MAJOR:
    case NODE_VALUE:
        return a->as.value.type == b->as.value.type &&
               a->as.value.argument == b->as.value.argument &&
               (!a->as.value.content ||
                bytes_equal(content_of(a->as.value), content_of(b->as.value)));
    case NODE_NAME:
        return bytes_equal(a->as.name, b->as.name);
    case NODE_ENTRY:
        return a->as.occurs.min == b->as.occurs.min && a->as.occurs.max == b->as.occurs.max &&
               a->has_cut == b->has_cut;
    case NODE_CONTROL:
        return a->as.control.kind == b->as.control.kind &&
               a->as.control.profile == b->as.control.profile;
    default:
        return a->ordinal == b->ordinal && a->is_exclusive == b->is_exclusive;
    }
}

/* Where a link leads among the nodes from `first` to `past`; -1 if it leads elsewhere. */
static ptrdiff_t place_among(const schema_node *link, const schema_node *first,
                             const schema_node *past)
{
    return link && link >= first && link < past ? link - first : -1;
}

/* The same expression makes the same nodes in the same order, however it is laid out. */
static bool repeats_assignment(const schema_compiler *c, const schema_node *first)
{
    const schema_node *old = c->rule->assigned;
    const schema_node *old_past = c->rule->past;
    const schema_node *past = c->nodes_end;
    if (old_past - old != past - first) {
        return false;
    }
    for (const schema_node *a = old, *b = first; b < past; a++, b++) {
        if (a->kind != b->kind || !same_payload(a, b) ||
            place_among(a->left, old, old_past) != place_among(b->left, first, past) ||
            place_among(a->right, old, old_past) != place_among(b->right, first, past) ||
            place_among(a->next, old, old_past) != place_among(b->next, first, past)) {
            return false;
        }
    }
    return true;
}

/* Adds one more choice of that kind to the rule. */
static void extend_rule(schema_compiler *c, node_kind kind, schema_node *body)
{
    schema_rule *rule = c->rule;
    if (!rule->last_choice) {
        schema_node *choice = corbel__schema_node(c, kind, body->text.ptr);
        if (!choice) {
            return;
        }
        choice->text = rule->name;
        choice->left = rule->body;
        rule->last_choice = rule->body;
        rule->body = choice;
    } else if (rule->body->kind != kind) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, body, "its rule is extended by both /= and //=");
        return;
    }
    if (rule->last_choice) {
        rule->last_choice->next = body;
    } else {
        rule->body->left = body;
    }
    rule->last_choice = body;
}

static void assign_rule(schema_compiler *c, corbel_bytes name, const schema_node *first,
                        schema_node *body)
{
    schema_rule *rule = c->rule;
    if (rule->assigned) {
        if (!repeats_assignment(c, first)) {
            corbel__schema_fail(c, CORBEL_ERR_SCHEMA, name, "it is already defined differently");
        }
        return;
    }
    rule->assigned = first;
    rule->past = c->nodes_end;
    if (rule->body) {
        extend_rule(c, (node_kind)rule->body->kind, body);
    } else {
        rule->body = body;
    }
}

static schema_rule *add_rule(schema_compiler *c, corbel_bytes name, uint32_t parameter_count)
{
    schema_rule *rule = corbel__schema_allocate(c, sizeof *rule);
    if (rule) {
        schema_rule **bucket = rule_bucket(c->schema, name);
        *rule = (schema_rule){.name = name, .next = *bucket, .parameter_count = parameter_count};
        *bucket = rule;
    }
    return rule;
}

static void take_rule(schema_compiler *c, bool in_prelude, open_expression **stack)
{
    c->rule = NULL;
    corbel_bytes name = corbel__schema_id(c);
    if (name.len == 0) {
        corbel__schema_expected(c, "expected the name of a rule");
        return;
    }
    const generic_parameter *parameters = take_parameters(c);
    uint32_t parameter_count = parameters ? parameters->ordinal + 1 : 0;
    c->rule = corbel__schema_rule_named(c, name);
    /* Schemas do restate names of the prelude, and what they say then holds. */
    if (!c->rule || (c->rule->in_prelude && !in_prelude)) {
        const schema_rule *standard = c->rule;
        corbel__schema_space(c);
        if (!standard || token_is_next(c, "=")) {
            c->rule = add_rule(c, name, parameter_count);
        }
    }
    if (!c->rule) {
        return;
    }
    c->rule->in_prelude = in_prelude;
    if (!in_prelude && !c->schema->first) {
        c->schema->first = c->rule;
    }
    if (c->rule->parameter_count != parameter_count) {
        corbel__schema_fail(c, CORBEL_ERR_SCHEMA, name, "it had another number of parameters");
    }
    corbel__schema_space(c);
    bool adds_group = take_token(c, "//=");
    bool adds_type = !adds_group && take_token(c, "/=");
    if (!adds_group && !adds_type && !take_token(c, "=")) {
        corbel__schema_expected(c, "expected =, /= or //=");
    }
    const schema_node *first = c->nodes_end;
    schema_node *body = corbel__schema_expression(c, parameters, stack);
    if (body && (adds_group || adds_type)) {
        extend_rule(c, adds_group ? NODE_GROUP : NODE_CHOICE, body);
    } else if (body) {
        assign_rule(c, name, first, body);
    }
}

static void take_source(schema_compiler *c, corbel_bytes text, bool is_prelude,
                        open_expression **stack)
{
    c->rule = NULL;
    size_t valid = corbel__utf8_prefix(text);
    if (valid < text.len) {
        corbel__schema_fail(c, CORBEL_ERR_UTF8, corbel_bytes_of(text.ptr + valid, 0), NULL);
    }
    c->in.at = text.ptr;
    c->in.end = end_of(text);
    take_token(c, BYTE_ORDER_MARK);
    corbel__schema_space(c);
    while (c->status == CORBEL_OK && c->in.at != c->in.end) {
        take_rule(c, is_prelude, stack);
    }
}

bool corbel__schema_rules(schema_compiler *c)
{
    open_expression *stack = NULL;
    const corbel_schema_source *sources = c->schema->sources;
    size_t count = c->schema->source_count - 1;
    take_source(c, sources[count].text, true, &stack);
    for (size_t i = 0; i < count; i++) {
        if (sources[i].text.len > 0) {
            take_source(c, sources[i].text, false, &stack);
        }
    }
    if (c->status == CORBEL_OK && !c->schema->first) {
        c->status = CORBEL_ERR_SCHEMA;
        c->error->reason = "it has no rule";
    }
    return c->status == CORBEL_OK;
}
