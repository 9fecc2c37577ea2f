/* Settling what each node means: following names, unwrapping, computing the values of .plus, .cat
 * and .det, and checking the operands that have to be values.
 *
 * A node is settled after those that it depends on, by a depth-first search whose stack is the
 * chain of `waiting`. Invariant: exactly the nodes on that chain are settling, so to meet one of
 * them again is to have found a definition that is a circle. A name that is not defined is no fault
 * here: it becomes the meaning of whatever is computed from it. */
#include "compiler.h"
#include "numbers.h"

static bool is_computed(const schema_node *node)
{
    return node->kind == NODE_CONTROL && node->as.control.kind >= CONTROL_PLUS;
}

static bool has_value_controller(const schema_node *node)
{
    control_kind kind = node->as.control.kind;
    return kind == CONTROL_REGEXP || kind == CONTROL_SERIAL || kind >= CONTROL_LT;
}

/* What ~ takes out of a type, or NULL. */
static schema_node *wrapped_in(const schema_node *type)
{
    if (type->kind == NODE_ARRAY || type->kind == NODE_MAP) {
        return type->left;
    }
    return type->kind == NODE_TAG ? type->right : NULL;
}

/* A node that this one depends on and that is not settled yet, or NULL. */
static schema_node *unsettled_operand(const schema_node *node)
{
    schema_node *first = NULL;
    schema_node *second = NULL;
    if (node->kind == NODE_NAME || node->kind == NODE_PARAMETER) {
        first = node->meaning;
    } else if (node->kind == NODE_UNWRAP) {
        first = node->left;
        second = first->is_settled ? wrapped_in(first->meaning) : NULL;
    } else if (node->kind == NODE_RANGE || is_computed(node)) {
        first = node->left;
        second = node->right;
    } else if (node->kind == NODE_CONTROL && has_value_controller(node)) {
        first = node->right;
    }
    if (first && !first->is_settled) {
        return first;
    }
    return second && !second->is_settled ? second : NULL;
}

static corbel_type type_of_value(const schema_node *node)
{
    return node->meaning->kind == NODE_VALUE ? node->meaning->as.value.type : CORBEL_TYPE_NONE;
}

/* Takes a line off text, with its line feed. */
static corbel_bytes take_line(corbel_bytes *text)
{
    const uint8_t *feed = memchr(text->ptr, '\n', text->len);
    corbel_bytes line = feed ? text_between(text->ptr, feed + 1) : *text;
    *text = bytes_from(*text, line.len);
    return line;
}

static size_t indentation_of(corbel_bytes line)
{
    size_t spaces = 0;
    while (spaces < line.len && line.ptr[spaces] == ' ') {
        spaces++;
    }
    return spaces;
}

/* RFC 9165, 2.3. */
static void append_dedented(corbel_buffer *out, corbel_bytes text)
{
    size_t least = SIZE_MAX;
    for (corbel_bytes rest = text; rest.len > 0;) {
        corbel_bytes line = take_line(&rest);
        size_t spaces = indentation_of(line);
        if (spaces < line.len && line.ptr[spaces] != '\n' && line.ptr[spaces] != '\r') {
            least = min_size(least, spaces);
        }
    }
    while (text.len > 0) {
        corbel_bytes line = take_line(&text);
        line = bytes_from(line, min_size(least, indentation_of(line)));
        corbel__append(out, line.ptr, line.len);
    }
}

static void concatenate(schema_compiler *c, schema_node *node, corbel_value *target)
{
    corbel_bytes parts[] = {content_of(*target), content_of(node->right->meaning->as.value)};
    size_t size = parts[0].len + parts[1].len;
    if (!corbel__schema_spend(c, size, node->text)) {
        return;
    }
    corbel_buffer joined = {corbel__schema_allocate(c, size), size, 0};
    if (!joined.ptr) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (node->as.control.kind == CONTROL_DET) {
            append_dedented(&joined, parts[i]);
        } else {
            corbel__append(&joined, parts[i].ptr, parts[i].len);
        }
    }
    target->content = joined.ptr;
    target->argument = joined.len;
    if (target->type == CORBEL_TYPE_TEXT && corbel__utf8_prefix(content_of(*target)) < joined.len) {
        fail_at_node(c, CORBEL_ERR_UTF8, node, NULL);
    }
}

static void compute_value(schema_compiler *c, schema_node *node)
{
    corbel_type left = type_of_value(node->left);
    corbel_type right = type_of_value(node->right);
    corbel_value value = node->left->meaning->as.value;
    if (node->as.control.kind != CONTROL_PLUS) {
        if (is_string(left) && is_string(right)) {
            concatenate(c, node, &value);
        } else {
            fail_at_node(c, CORBEL_ERR_SCHEMA, node, "both sides have to be string values");
        }
    } else if (!is_numeric(left) || !is_numeric(right)) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, node, "both sides have to be numbers");
    } else if (!corbel__add_numbers(&value, node->right->meaning->as.value)) {
        fail_at_node(c, CORBEL_ERR_RANGE, node, "the sum does not fit the type of the left side");
    }
    node->kind = NODE_VALUE;
    node->as.value = value;
}

static void check_bounds(schema_compiler *c, const schema_node *range)
{
    corbel_type low = type_of_value(range->left);
    corbel_type high = type_of_value(range->right);
    if (!is_numeric(low) || !is_numeric(high) || is_integer(low) != is_integer(high)) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, range, "the bounds have to be two integers or floats");
    }
}

/* The controller of .serial is a bare word, which needs no rule. */
static corbel_profile serialization_in(const schema_node *word)
{
    if (word->kind != NODE_NAME && word->kind != NODE_UNDEFINED) {
        return 0;
    }
    if (bytes_equal(word->as.name, corbel_string("prefp"))) {
        return CORBEL_PREFERRED_PLUS;
    }
    return bytes_equal(word->as.name, corbel_string("dtrm")) ? CORBEL_DETERMINISTIC : 0;
}

static void prepare_pattern(schema_compiler *c, schema_node *node)
{
    const corbel_regexp_engine *engine = &c->schema->regexp;
    const schema_node *pattern = node->right->meaning;
    if (type_of_value(pattern) != CORBEL_TYPE_TEXT) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, node, "the pattern has to be a text value");
    } else if (!engine->compile) {
        node->as.control.kind = CONTROL_UNKNOWN;
    } else if (corbel__schema_spend(c, content_of(pattern->as.value).len, node->text)) {
        corbel_status status = engine->compile(engine->context, content_of(pattern->as.value),
                                               &node->as.control.pattern);
        if (status != CORBEL_OK) {
            fail_at_node(c, status, pattern, NULL);
        }
    }
}

static void check_controller(schema_compiler *c, schema_node *node)
{
    const schema_node *controller = node->right->meaning;
    if (node->as.control.kind == CONTROL_SERIAL) {
        corbel_profile written = serialization_in(node->right);
        node->as.control.profile = written ? written : serialization_in(controller);
        if (!node->as.control.profile) {
            fail_at_node(c, CORBEL_ERR_SCHEMA, node->right, ".serial takes prefp or dtrm");
        }
    } else if (controller->kind == NODE_UNDEFINED) {
        node->as.control.kind = CONTROL_AND; /* so that the matcher comes to the name */
    } else if (node->as.control.kind == CONTROL_REGEXP) {
        prepare_pattern(c, node);
    } else if (!is_numeric(type_of_value(controller))) {
        fail_at_node(c, CORBEL_ERR_SCHEMA, node, "the right side has to be a number");
    }
}

static void settle_unwrap(schema_compiler *c, schema_node *node)
{
    schema_node *type = node->left->meaning;
    if (type->kind == NODE_UNDEFINED) {
        node->meaning = type;
    } else if (wrapped_in(type)) {
        node->meaning = wrapped_in(type)->meaning;
    } else {
        fail_at_node(c, CORBEL_ERR_SCHEMA, node, "only an array, a map or a tag can be unwrapped");
    }
}

/* Its operands are settled. */
static void settle_node(schema_compiler *c, schema_node *node)
{
    node->is_settled = true;
    if (node->kind == NODE_NAME || node->kind == NODE_PARAMETER) {
        node->meaning = node->meaning->meaning;
        return;
    }
    node->meaning = node;
    if (node->kind == NODE_UNWRAP) {
        settle_unwrap(c, node);
    } else if (node->kind == NODE_RANGE || is_computed(node)) {
        if (node->left->meaning->kind == NODE_UNDEFINED) {
            node->meaning = node->left->meaning;
        } else if (node->right->meaning->kind == NODE_UNDEFINED) {
            node->meaning = node->right->meaning;
        } else if (node->kind == NODE_RANGE) {
            check_bounds(c, node);
        } else {
            compute_value(c, node);
        }
    } else if (node->kind == NODE_CONTROL && has_value_controller(node)) {
        check_controller(c, node);
    }
}

bool corbel__schema_settle(schema_compiler *c)
{
    for (schema_node *start = c->nodes; start < c->nodes_end; start++) {
        schema_node *node = start->is_template || start->is_settled ? NULL : start;
        while (node && c->status == CORBEL_OK) {
            node->is_settling = true;
            schema_node *operand = unsettled_operand(node);
            if (!operand) {
                settle_node(c, node);
                node = node->waiting;
            } else if (operand->is_settling) {
                fail_at_node(c, CORBEL_ERR_LEFT_RECURSION, node, NULL);
            } else {
                operand->waiting = node;
                node = operand;
            }
        }
    }
    return c->status == CORBEL_OK;
}
