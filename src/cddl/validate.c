/* Validating an item: the runs of the matcher, and the verdict that they add up to.
 *
 * The first run reports nothing, which makes it fast. It takes a name that is not defined to match
 * nothing, and an operator that is not implemented to hold. If it has met one, another run assumes
 * the opposite: where the two differ, the verdict rests on it. A mismatch gets a last run, to find
 * the deepest failure. */
#include "matcher.h"

/* The budget of a run. A byte of data may need a step for each node of a large choice. */
#define LEAST_MATCH_STEPS (UINT32_C(1) << 20)
enum { MATCH_STEPS_PER_NODE = 64, MOST_STEPS_PER_BYTE = 1024 };

typedef struct {
    schema_matcher m;
    const schema_node *root;
    corbel_bytes cbor;
} schema_validation;

static const char group_for_type[] = "it is a group, where a type is needed";

static corbel_status find_root(const corbel_schema *schema, const char *name,
                               const schema_node **root, corbel_schema_error *error)
{
    const schema_rule *rule = schema->first;
    if (name) {
        corbel_bytes wanted = corbel_string(name);
        rule = *rule_bucket(schema, wanted);
        while (rule && !bytes_equal(rule->name, wanted)) {
            rule = rule->next;
        }
        if (!rule) {
            error->text = wanted;
            return CORBEL_ERR_SCHEMA_UNDEFINED;
        }
    }
    if (rule->parameter_count > 0 || is_group(rule->body->meaning)) {
        corbel__schema_locate(schema, rule->name, NULL, error);
        error->reason = rule->parameter_count > 0 ? "it needs generic arguments" : group_for_type;
        return CORBEL_ERR_SCHEMA;
    }
    *root = rule->body;
    return CORBEL_OK;
}

corbel_status corbel_schema_check_rule(const corbel_schema *schema, const char *rule,
                                       corbel_schema_error *error)
{
    corbel_schema_error unwanted;
    error = error ? error : &unwanted;
    *error = (corbel_schema_error){0};
    const schema_node *root;
    return find_root(schema, rule, &root, error);
}

static bool run_matches(schema_validation *v, bool is_quiet)
{
    schema_matcher *m = &v->m;
    if (m->status != CORBEL_OK) {
        return false;
    }
    size_t nodes = m->schema->node_count;
    m->steps = LEAST_MATCH_STEPS + (uint64_t)nodes * MATCH_STEPS_PER_NODE +
               (uint64_t)v->cbor.len * min_size(2 * nodes, MOST_STEPS_PER_BYTE);
    match_subject subject = {v->cbor.ptr, (uintptr_t)v->cbor.ptr, 0, is_quiet};
    corbel__match_run(m, v->root, subject);
    return m->status == CORBEL_OK && m->outcome == MATCH_FOUND;
}

static corbel_status rest_on(schema_matcher *m, const match_assumption *assumption,
                             corbel_status status)
{
    m->failure = (match_failure){.node = assumption->first, .offset = assumption->offset};
    return status;
}

/* Counts only if the matcher's own status stays CORBEL_OK. */
static corbel_status verdict_of_runs(schema_validation *v)
{
    schema_matcher *m = &v->m;
    m->operators.holds = true;
    bool matches = run_matches(v, true);
    if (m->names.first && m->status == CORBEL_OK) {
        m->names.holds = true;
        /* As a group, the name might have taken any number of items. */
        bool rests = run_matches(v, true) != matches || (!matches && m->name_may_be_group);
        if (rests && m->status == CORBEL_OK) {
            bool is_name = m->names.first->meaning->kind == NODE_UNDEFINED;
            if (is_name) {
                m->names.first = m->names.first->meaning;
            }
            return rest_on(m, &m->names, is_name ? CORBEL_ERR_SCHEMA_UNDEFINED : CORBEL_ERR_SCHEMA);
        }
        m->names.holds = !matches;
    }
    if (m->operators.first) {
        m->operators.holds = false;
        if (run_matches(v, true) != matches && m->status == CORBEL_OK) {
            return rest_on(m, &m->operators, CORBEL_ERR_SCHEMA_UNCHECKED);
        }
        m->operators.holds = true;
    }
    if (matches) {
        return CORBEL_OK;
    }
    run_matches(v, false);
    return CORBEL_ERR_SCHEMA_MISMATCH;
}

corbel_status corbel_schema_validate(const corbel_schema *schema, const char *rule,
                                     corbel_bytes cbor, corbel_scratch scratch,
                                     corbel_schema_error *error)
{
    corbel_schema_error unwanted;
    error = error ? error : &unwanted;
    *error = (corbel_schema_error){0};
    schema_validation v = {.m = {.schema = schema}, .cbor = cbor};
    schema_matcher *m = &v.m;
    corbel_status status = find_root(schema, rule, &v.root, error);
    if (status != CORBEL_OK) {
        return status;
    }
    m->stack = scratch_buffer(scratch);
    m->stack.len = min_size(alignment_gap((uintptr_t)scratch.ptr), scratch.cap);
    status = corbel__match_check(m, cbor, CORBEL_GENERAL, &m->failure.offset);
    if (status == CORBEL_OK) {
        status = verdict_of_runs(&v);
    }
    if (m->status != CORBEL_OK) {
        status = m->status;
    }
    if (status == CORBEL_OK || status == CORBEL_ERR_SCRATCH) {
        error->needed = m->needed;
        return status;
    }
    if (m->failure.node) {
        corbel__schema_locate(schema, m->failure.node->text, m->failure.node->rule, error);
    }
    error->reason = status == CORBEL_ERR_SCHEMA ? group_for_type : NULL;
    error->offset = m->failure.offset;
    error->mismatch = m->failure.mismatch;
    error->cause = m->failure.cause;
    error->cause_offset = m->failure.cause_offset;
    return status;
}
