/* Matching groups against the contents of arrays and maps.
 *
 * Groups are parsing expressions (RFC 8610, appendix A): the first choice that matches wins, and an
 * occurrence takes all that it can and gives nothing back. An array is taken from the front. From a
 * map, each entry picks any members that are still free. A map has no order in which a choice could
 * be said to come first, so a choice at the end of its group also has to leave no member over. And
 * a choice in a repetition passes over those that take nothing, as a socket's optional plugs may.
 *
 * Invariant: the members that are taken form a stack, so a group that fails gives back exactly
 * those that it took. */
#include "matcher.h"

typedef struct map_member {
    const uint8_t *key, *value;
    struct map_member *taken_before;
    bool is_taken;
    bool is_cut; /* an entry with a cut has had its key, so no wildcard may take it */
} map_member;

/* No free member before that index suits the entry. Without this, an entry in a repeated group
 * would search a large map from the start for each member. */
typedef struct {
    const schema_node *entry;
    size_t index;
} search_start;

enum { LARGE_MAP = 32, SEARCH_STARTS = 128 };

struct match_collection {
    size_t count; /* SIZE_MAX for an indefinite array */
    size_t taken;
    const uint8_t *element; /* of an array: the next */
    map_member *members;    /* NULL for an array */
    map_member *last_taken;
    search_start *starts; /* only for a large map */
};

static match_step step_group_choice, step_sequence, step_repeated_group, step_elements,
    step_members;

static bool is_used_up(const match_collection *from)
{
    return from->taken == from->count || (!from->members && *from->element == BREAK);
}

static void give_back(schema_matcher *m, const match_frame *f)
{
    match_collection *from = f->from;
    size_t lowest = SIZE_MAX;
    for (; from->members && from->taken > f->taken_before; from->taken--) {
        map_member *member = from->last_taken;
        member->is_taken = false;
        from->last_taken = member->taken_before;
        lowest = min_size(lowest, (size_t)(member - from->members));
    }
    if (from->starts && lowest != SIZE_MAX) {
        spend_steps(m, SEARCH_STARTS / 16);
        for (size_t i = 0; i < SEARCH_STARTS; i++) {
            from->starts[i].index = min_size(from->starts[i].index, lowest);
        }
    }
    from->taken = f->taken_before;
    from->element = f->element_before;
}

static void finish_group(schema_matcher *m, const match_frame *f, match_outcome outcome)
{
    if (outcome != MATCH_FOUND) {
        give_back(m, f);
    }
    pop_frame(m, f, outcome);
}

/* A bare type is an entry that occurs once and has no key. */
static const schema_node *type_of_entry(const match_frame *f)
{
    return f->node->kind == NODE_ENTRY ? f->node->right : f->written;
}

static uint64_t least_of(const schema_node *entry)
{
    return entry->kind == NODE_ENTRY ? entry->as.occurs.min : 1;
}

static uint64_t most_of(const schema_node *entry)
{
    return entry->kind == NODE_ENTRY ? entry->as.occurs.max : 1;
}

static match_step *step_for_group(schema_matcher *m, const schema_node *group,
                                  const match_collection *from, match_subject subject)
{
    const schema_node *node = group->meaning;
    if (node->kind == NODE_GROUP || node->kind == NODE_SEQUENCE) {
        return node->kind == NODE_GROUP ? step_group_choice : step_sequence;
    }
    bool has_key = node->kind == NODE_ENTRY && node->left;
    if (has_key && from->members) {
        return step_members;
    }
    const schema_node *content = node->kind == NODE_ENTRY ? node->right : group;
    if (!has_key && content->meaning->kind == NODE_UNDEFINED) {
        corbel__match_assume(&m->names, content, subject);
        m->name_may_be_group = true;
    }
    return is_group(content->meaning) ? step_repeated_group : step_elements;
}

static void begin_group(schema_matcher *m, const schema_node *group, match_subject subject,
                        match_collection *from, place_in_map place)
{
    match_step *step = step_for_group(m, group, from, subject);
    match_frame *f = corbel__match_push(m, step, group, subject, from, from->taken);
    if (f) {
        f->element_before = from->element;
        f->place = (uint8_t)place;
    }
}

/* Reports the first of what no entry has taken. */
static void blame_extra(schema_matcher *m, const schema_node *node, match_subject subject,
                        const match_collection *from)
{
    if (subject.is_quiet) {
        return;
    }
    const uint8_t *extra = from->element;
    if (from->members) {
        size_t i = 0;
        while (from->members[i].is_taken) {
            i++;
        }
        spend_steps(m, i);
        extra = from->members[i].key;
    }
    corbel__match_blame(m, CORBEL_MISMATCH_EXTRA, node, subject_inside(subject, extra));
}

/* A cut fails only its own choice: others may have the same key with another value. */
static void step_group_choice(schema_matcher *m, match_frame *f)
{
    bool has_matched = f->part && m->outcome == MATCH_FOUND;
    if (has_matched && f->place == PLACE_REPEATED && f->from->taken == f->taken_before) {
        f->may_be_empty = true;
    } else if (has_matched) {
        if (f->place != PLACE_LAST || is_used_up(f->from)) {
            finish_group(m, f, MATCH_FOUND);
            return;
        }
        blame_extra(m, f->node, f->subject, f->from);
        give_back(m, f);
    }
    f->was_cut = f->was_cut || (f->part && m->outcome == MATCH_CUT);
    f->part = f->part ? f->part->next : f->node->left;
    if (f->part) {
        begin_group(m, f->part, f->subject, f->from, f->place);
        return;
    }
    if (f->may_be_empty) {
        finish_group(m, f, MATCH_FOUND);
        return;
    }
    if (!f->node->left) {
        corbel__match_blame(m, CORBEL_MISMATCH_MISSING, f->node, f->subject);
    }
    finish_group(m, f, f->was_cut ? MATCH_CUT : MATCH_FAILED);
}

static void step_sequence(schema_matcher *m, match_frame *f)
{
    if (f->part && m->outcome != MATCH_FOUND) {
        finish_group(m, f, m->outcome);
        return;
    }
    f->part = f->part ? f->part->next : f->node->left;
    if (f->part) {
        bool is_followed = f->place == PLACE_LAST && f->part->next;
        begin_group(m, f->part, f->subject, f->from, is_followed ? PLACE_OTHER : f->place);
    } else {
        finish_group(m, f, MATCH_FOUND);
    }
}

static void step_repeated_group(schema_matcher *m, match_frame *f)
{
    const schema_node *entry = f->node;
    if (f->part) {
        if (m->outcome != MATCH_FOUND) {
            bool is_enough = m->outcome == MATCH_FAILED && f->count >= least_of(entry);
            finish_group(m, f, is_enough ? MATCH_FOUND : m->outcome);
            return;
        }
        /* A group that took nothing would match any number of times more. */
        f->count = f->from->taken == f->progress ? most_of(entry) : f->count + 1;
    }
    if (f->count == most_of(entry)) {
        finish_group(m, f, MATCH_FOUND);
        return;
    }
    f->part = entry->right;
    f->progress = f->from->taken;
    bool repeats_in_map = f->from->members && most_of(entry) > 1;
    begin_group(m, f->part, f->subject, f->from, repeats_in_map ? PLACE_REPEATED : f->place);
}

static void finish_entry(schema_matcher *m, const match_frame *f)
{
    bool is_enough = f->count >= least_of(f->node);
    if (!is_enough) {
        corbel__match_blame(m, CORBEL_MISMATCH_MISSING, f->written, f->subject);
    }
    finish_group(m, f, is_enough ? MATCH_FOUND : MATCH_FAILED);
}

/* An entry with no key takes nothing from a map. */
static void step_elements(schema_matcher *m, match_frame *f)
{
    match_collection *from = f->from;
    if (f->part && m->outcome != MATCH_FOUND) {
        finish_entry(m, f);
        return;
    }
    if (f->part) {
        from->element = pass_item(m, from->element);
        from->taken++;
        f->count++;
    }
    if (from->members || f->count == most_of(f->node) || is_used_up(from)) {
        finish_entry(m, f);
        return;
    }
    f->part = type_of_entry(f);
    corbel__match_begin_type(m, f->part, subject_inside(f->subject, from->element));
}

static search_start *start_for(const match_frame *f)
{
    return f->from->starts ? &f->from->starts[f->node->ordinal % SEARCH_STARTS] : NULL;
}

/* Moves on to the next member that the entry may take, as far as the key tells without a
 * frame: for a key that is a value, that is all the way. */
static bool find_candidate(schema_matcher *m, match_frame *f)
{
    const match_collection *from = f->from;
    const schema_node *key = f->node->left->meaning;
    bool is_value = key->kind == NODE_VALUE;
    bool is_wildcard = !is_value && !f->node->has_cut;
    size_t index = from->taken < from->count ? f->index : from->count;
    size_t first = index;
    for (; index < from->count; index++) {
        const map_member *member = &from->members[index];
        if (member->is_taken || (member->is_cut && is_wildcard)) {
            continue;
        }
        if (!is_value) {
            break;
        }
        unsigned info = info_of(member->key);
        if (type_at(member->key) == key->as.value.type &&
            (info >= CORBEL_WIDTH_1 || info == key->as.value.argument)) {
            spend_on_bytes(m, (size_t)(member->value - member->key));
            if (corbel__match_leaf(key, member->key)) {
                break;
            }
        }
    }
    spend_steps(m, (index - first) / 4);
    f->index = index;
    return index < from->count;
}

static void step_members(schema_matcher *m, match_frame *f)
{
    enum { AT_START, AFTER_KEY, AFTER_VALUE };
    match_collection *from = f->from;
    const schema_node *entry = f->node;
    search_start *start = start_for(f);
    if (f->phase == AT_START) {
        f->index = start && start->entry == entry ? start->index : 0;
    } else {
        map_member *member = &from->members[f->index];
        if (f->phase == AFTER_KEY && m->outcome == MATCH_FOUND) {
            f->phase = AFTER_VALUE;
            corbel__match_begin_type(m, entry->right, subject_inside(f->subject, member->value));
            return;
        }
        if (m->outcome == MATCH_FOUND) {
            member->is_taken = true;
            member->taken_before = from->last_taken;
            from->last_taken = member;
            from->taken++;
            f->count++;
        } else if (f->phase == AFTER_VALUE && entry->has_cut) {
            member->is_cut = true;
            finish_group(m, f, MATCH_CUT);
            return;
        }
        f->index++;
    }
    if (f->count == entry->as.occurs.max || !find_candidate(m, f)) {
        if (start) {
            *start = (search_start){entry, f->index};
        }
        finish_entry(m, f);
        return;
    }
    const map_member *candidate = &from->members[f->index];
    if (entry->left->meaning->kind == NODE_VALUE) {
        f->phase = AFTER_VALUE;
        corbel__match_begin_type(m, entry->right, subject_inside(f->subject, candidate->value));
        return;
    }
    match_subject key = subject_inside(f->subject, candidate->key);
    key.is_quiet = true;
    f->phase = AFTER_KEY;
    corbel__match_begin_type(m, entry->left, key);
}

static bool list_members(schema_matcher *m, match_collection *map)
{
    if (map->count == SIZE_MAX) {
        map->count = 0;
        for (const uint8_t *at = map->element; *at != BREAK; at = pass_item(m, pass_item(m, at))) {
            map->count++;
        }
    }
    map->members = corbel__match_allocate(m, map->count, sizeof *map->members);
    if (!map->members) {
        return false;
    }
    spend_steps(m, map->count);
    const uint8_t *key = map->element;
    for (size_t i = 0; i < map->count; i++) {
        if (i > 0) {
            key = pass_item(m, map->members[i - 1].value);
        }
        map->members[i] = (map_member){.key = key, .value = pass_item(m, key)};
    }
    if (map->count > LARGE_MAP) {
        map->starts = corbel__match_allocate(m, SEARCH_STARTS, sizeof *map->starts);
        for (size_t i = 0; map->starts && i < SEARCH_STARTS; i++) {
            map->starts[i] = (search_start){NULL, 0};
        }
    }
    return m->status == CORBEL_OK;
}

void corbel__match_collection(schema_matcher *m, match_frame *f)
{
    if (f->part) {
        bool matched = m->outcome == MATCH_FOUND;
        if (matched && !is_used_up(f->from)) {
            blame_extra(m, f->node, f->subject, f->from);
            matched = false;
        }
        corbel__match_finish_type(m, f, matched);
        return;
    }
    match_collection *from = corbel__match_allocate(m, 1, sizeof *from);
    if (!from) {
        return;
    }
    corbel_head head;
    decode_head(f->subject.at, &head);
    size_t count = head.info == CORBEL_INDEFINITE ? SIZE_MAX : (size_t)head.argument;
    *from = (match_collection){.count = count, .element = head.content};
    bool is_map = head.type == CORBEL_TYPE_MAP;
    if (is_map && !list_members(m, from)) {
        return;
    }
    f->part = f->node->left;
    f->from = from;
    begin_group(m, f->part, f->subject, from, is_map ? PLACE_LAST : PLACE_OTHER);
}
