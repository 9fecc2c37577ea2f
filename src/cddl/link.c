/* Linking each name to its rule, and making a copy of a generic rule for each set of arguments.
 *
 * One pass goes over the array of nodes. Copies are added at its end, so the pass comes to the
 * names in them too. Invariant: every name before the pass's place has a meaning. A generic that
 * cites itself with the same arguments finds its own copy; one whose arguments grow never does, and
 * ends at the limit on copied nodes. */
#include "compiler.h"

enum { COPIES_PER_NODE = 8 };
#define LEAST_COPIES UINT32_C(100000)

typedef struct generic_instance {
    const schema_rule *rule;
    const schema_node *arguments;
    schema_node *body;
    const struct generic_instance *next; /* in its bucket */
} generic_instance;

typedef struct {
    schema_compiler *c;
    const generic_instance **buckets; /* as many as there are for rules */
    uint32_t copies_left;
} schema_linker;

/* A parameter that is passed on is the argument that it was given. */
static schema_node *argument_behind(schema_node *argument)
{
    return argument->kind == NODE_PARAMETER ? argument->meaning : argument;
}

/* Equal for arguments that are known to mean the same. One with no parameter in it does so in
 * every copy, and is known by its place in the text. */
static uintptr_t identity_of(const schema_node *argument)
{
    if (argument->kind == NODE_PARAMETER) {
        argument = argument->meaning;
    }
    return argument->has_parameter ? (uintptr_t)argument : (uintptr_t)argument->text.ptr;
}

static bool same_arguments(const schema_node *a, const schema_node *b)
{
    while (a && b && identity_of(a) == identity_of(b)) {
        a = a->next;
        b = b->next;
    }
    return !a;
}

/* Replaces the node that a link leads to by a copy. */
static bool copy_linked(schema_linker *l, schema_node **link, const schema_node *name)
{
    if (!*link) {
        return true;
    }
    if (l->copies_left == 0) {
        return fail_at_node(l->c, CORBEL_ERR_GENERIC_GROWTH, name, NULL);
    }
    l->copies_left--;
    schema_node *copy = corbel__schema_node(l->c, NODE_ANY, l->c->in.at);
    if (!copy) {
        return false;
    }
    *copy = **link;
    copy->is_template = false;
    *link = copy;
    return true;
}

static bool bind_parameter(schema_compiler *c, schema_node *parameter, schema_node *argument)
{
    for (uint32_t i = 0; argument && i <= parameter->ordinal; i++) {
        parameter->meaning = argument_behind(argument);
        argument = argument->next;
    }
    return corbel__schema_spend(c, (size_t)parameter->ordinal, parameter->text);
}

/* Copies a body breadth first: the copies themselves are the queue. */
static schema_node *copy_body(schema_linker *l, schema_node *body, const schema_node *name)
{
    if (!copy_linked(l, &body, name)) {
        return NULL;
    }
    for (schema_node *copy = body; copy < l->c->nodes_end; copy++) {
        if (copy->kind == NODE_PARAMETER && !bind_parameter(l->c, copy, name->left)) {
            return NULL;
        }
        if (!copy_linked(l, &copy->left, name) || !copy_linked(l, &copy->right, name) ||
            !copy_linked(l, &copy->next, name)) {
            return NULL;
        }
    }
    return body;
}

static schema_node *instance_for(schema_linker *l, const schema_rule *rule, const schema_node *name)
{
    uint64_t sum = checksum_of(rule->name);
    for (const schema_node *argument = name->left; argument; argument = argument->next) {
        sum = checksum_add(sum, (uint32_t)identity_of(argument));
    }
    const generic_instance **bucket = &l->buckets[(size_t)(sum % l->c->schema->bucket_count)];
    /* Only the latest few are looked at. One that is missed is merely made again. */
    const generic_instance *known = *bucket;
    for (size_t i = 0; known && i < 64; i++, known = known->next) {
        if (known->rule == rule && same_arguments(known->arguments, name->left)) {
            return known->body;
        }
    }
    generic_instance *instance = corbel__schema_allocate(l->c, sizeof *instance);
    if (!instance) {
        return NULL;
    }
    *instance = (generic_instance){rule, name->left, copy_body(l, rule->body, name), *bucket};
    *bucket = instance;
    return instance->body;
}

/* A socket that nothing is plugged into is an empty choice (RFC 8610, 3.9). */
static void leave_unlinked(schema_node *name)
{
    corbel_bytes id = name->as.name;
    name->left = NULL;
    if (id.ptr[0] != '$') {
        name->kind = NODE_UNDEFINED;
    } else {
        name->kind = id.len > 1 && id.ptr[1] == '$' ? NODE_GROUP : NODE_CHOICE;
    }
}

static void link_name(schema_linker *l, schema_node *name)
{
    const schema_rule *rule = corbel__schema_rule_named(l->c, name->as.name);
    uint32_t count = 0;
    for (const schema_node *argument = name->left; argument; argument = argument->next) {
        count++;
    }
    if (rule && count != rule->parameter_count) {
        fail_at_node(l->c, CORBEL_ERR_SCHEMA, name, "it takes another number of arguments");
    } else if (name->is_template) {
        return;
    } else if (!rule) {
        leave_unlinked(name);
    } else {
        name->meaning = count > 0 ? instance_for(l, rule, name) : rule->body;
    }
}

bool corbel__schema_link(schema_compiler *c)
{
    schema_linker l = {c, NULL, LEAST_COPIES};
    l.copies_left += COPIES_PER_NODE * (uint32_t)(c->nodes_end - c->nodes);
    l.buckets = corbel__schema_allocate(c, c->schema->bucket_count * sizeof(generic_instance *));
    if (!l.buckets) {
        return false;
    }
    uint32_t keyed_entries = 0;
    for (schema_node *node = c->nodes; node < c->nodes_end && c->status == CORBEL_OK; node++) {
        if (node->kind == NODE_NAME) {
            link_name(&l, node);
        } else if (node->kind == NODE_ENTRY && node->left) {
            node->ordinal = keyed_entries++;
        }
    }
    return c->status == CORBEL_OK;
}
