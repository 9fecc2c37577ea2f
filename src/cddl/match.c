/* The matcher's stack and loop, and the types that are made of other types: choices, enumerations
 * and tags. matcher.h explains the whole. */
#include "../inner/encode.h"
#include "matcher.h"

void corbel__match_abort(schema_matcher *m, corbel_status status, const schema_node *node,
                         match_subject subject)
{
    if (m->status == CORBEL_OK) {
        m->status = status;
        m->failure = (match_failure){.node = node, .offset = offset_of_subject(subject)};
    }
}

static void ask_for_scratch(schema_matcher *m, size_t more)
{
    m->status = CORBEL_ERR_SCRATCH;
    m->needed = doubled_size(more > m->stack.cap ? more : m->stack.cap);
}

static ALWAYS_INLINE void *take_from_stack(schema_matcher *m, size_t size)
{
    size += alignment_gap(size);
    if (UNLIKELY(size > m->stack.cap - m->stack.len)) {
        ask_for_scratch(m, size);
        return NULL;
    }
    m->stack.len += size;
    return m->stack.ptr + m->stack.len - size;
}

void *corbel__match_allocate(schema_matcher *m, size_t count, size_t size)
{
    return take_from_stack(m, count < SIZE_MAX / 2 / size ? count * size : SIZE_MAX / 2);
}

corbel_status corbel__match_check(schema_matcher *m, corbel_bytes cbor, corbel_profile profile,
                                  size_t *offset)
{
    corbel_scratch spare = scratch_unused(&m->stack);
    corbel_error error = {0};
    corbel_status status = corbel_check(cbor, profile, spare, &error);
    spend_on_bytes(m, cbor.len);
    *offset = error.offset;
    if (status == CORBEL_ERR_SCRATCH ||
        (status == CORBEL_ERR_DEPTH && scratch_depth(spare) < CORBEL_MAX_DEPTH)) {
        ask_for_scratch(m, error.needed);
    } else if (status == CORBEL_ERR_DEPTH) {
        m->status = status;
    }
    return status;
}

/* Matching is deterministic, so a node that is met again with no data taken in between would be met
 * forever. Brent's method finds that with one comparison a frame: the checkpoint moves up whenever
 * the number of frames without progress reaches a power of two. */
static bool is_left_recursive(match_frame *f)
{
    const match_frame *parent = f->parent;
    f->checkpoint = f->node;
    f->stalled = 0;
    if (!parent || parent->subject.at != f->subject.at || parent->from != f->from ||
        parent->taken_before != f->taken_before) {
        return false;
    }
    f->stalled = parent->stalled + 1;
    if ((f->stalled & parent->stalled) != 0) {
        f->checkpoint = parent->checkpoint;
    }
    return f->node == parent->checkpoint;
}

match_frame *corbel__match_push(schema_matcher *m, match_step *step, const schema_node *written,
                                match_subject subject, match_collection *from, size_t taken)
{
    match_frame *f = take_from_stack(m, sizeof *f);
    if (!f) {
        return NULL;
    }
    f->parent = m->top;
    f->step = step;
    f->written = written;
    f->node = written->meaning;
    f->part = NULL;
    f->subject = subject;
    f->from = from;
    f->taken_before = taken;
    f->count = 0;
    f->phase = 0;
    f->may_be_empty = false;
    f->was_cut = false;
    m->top = f;
    if (is_left_recursive(f)) {
        corbel__match_abort(m, CORBEL_ERR_LEFT_RECURSION, written, subject);
    } else if (subject.depth > CORBEL_MAX_DEPTH) {
        corbel__match_abort(m, CORBEL_ERR_DEPTH, written, subject);
    }
    return f;
}

/* What an array or a map lacks or has too much of ranks between itself and its items. Of two equal
 * ranks the later in the input wins, and at the same place the one that came last, which is the
 * more general. */
bool corbel__match_blame(schema_matcher *m, corbel_mismatch mismatch, const schema_node *node,
                         match_subject subject)
{
    if (subject.is_quiet || m->status != CORBEL_OK) {
        return false;
    }
    size_t rank = 2 * (size_t)subject.depth;
    if (mismatch == CORBEL_MISMATCH_MISSING) {
        rank++;
    } else if (mismatch == CORBEL_MISMATCH_EXTRA) {
        rank--;
    }
    size_t offset = offset_of_subject(subject);
    const match_failure *old = &m->failure;
    if (old->node && (rank < old->rank || (rank == old->rank && offset < old->offset))) {
        return false;
    }
    m->failure = (match_failure){node, offset, rank, 0, mismatch, CORBEL_OK};
    return true;
}

/* A failure inside an item that has matched after all explains nothing. */
static NOINLINE void report_on_type(schema_matcher *m, const schema_node *written,
                                    match_subject subject, bool matched)
{
    size_t offset = offset_of_subject(subject);
    if (matched) {
        if (m->failure.node && m->failure.offset >= offset &&
            m->failure.offset - offset < (size_t)(pass_item(m, subject.at) - subject.at)) {
            m->failure.node = NULL;
        }
    } else if (!m->failure.node || m->failure.cause == CORBEL_OK || m->failure.offset != offset) {
        const schema_node *node = written->meaning;
        corbel__match_blame(m, CORBEL_MISMATCH_TYPE, node->rule->in_prelude ? written : node,
                            subject);
    }
}

static ALWAYS_INLINE void conclude_type(schema_matcher *m, const schema_node *written,
                                        match_subject subject, bool matched)
{
    m->outcome = matched ? MATCH_FOUND : MATCH_FAILED;
    if (!subject.is_quiet) {
        report_on_type(m, written, subject, matched);
    }
}

void corbel__match_finish_type(schema_matcher *m, const match_frame *f, bool matched)
{
    pop_frame(m, f, MATCH_FAILED);
    conclude_type(m, f->written, f->subject, matched);
}

bool corbel__match_assume(match_assumption *assumption, const schema_node *node,
                          match_subject subject)
{
    if (!assumption->first) {
        assumption->first = node;
        assumption->offset = offset_of_subject(subject);
    }
    return assumption->holds;
}

/* A type choice, or an enumeration and the groups in it, whose values are all choices. */
static void step_type_choice(schema_matcher *m, match_frame *f)
{
    if (!f->part) {
        f->part = f->node->kind == NODE_ENTRY ? f->node->right : f->node->left;
    } else if (m->outcome == MATCH_FOUND) {
        corbel__match_finish_type(m, f, true);
        return;
    } else {
        f->part = f->part->next;
    }
    if (!f->part) {
        corbel__match_finish_type(m, f, false);
    } else if (f->node->kind != NODE_CHOICE && is_group(f->part->meaning)) {
        corbel__match_push(m, step_type_choice, f->part, f->subject, NULL, 0);
    } else {
        corbel__match_begin_type(m, f->part, f->subject);
    }
}

static void step_tag(schema_matcher *m, match_frame *f)
{
    enum { AT_START, AFTER_NUMBER, AFTER_CONTENT };
    corbel_head head;
    decode_head(f->subject.at, &head);
    if (f->phase == AT_START && f->node->left) {
        f->phase = AFTER_NUMBER;
        corbel__match_begin_number(m, f, f->node->left, head.argument);
    } else if (f->phase == AT_START || (f->phase == AFTER_NUMBER && m->outcome == MATCH_FOUND)) {
        f->phase = AFTER_CONTENT;
        corbel__match_begin_type(m, f->node->right, subject_inside(f->subject, head.content));
    } else {
        corbel__match_finish_type(m, f, m->outcome == MATCH_FOUND);
    }
}

/* Tries each number that the item can be written with: its own, and the four widths. */
static void step_simple(schema_matcher *m, match_frame *f)
{
    if (f->count > 0 && m->outcome == MATCH_FOUND) {
        corbel__match_finish_type(m, f, true);
        return;
    }
    while (f->count <= UINT8_MAX && !corbel__match_simple(f->subject.at, f->count)) {
        f->count++;
        spend_steps(m, 1);
    }
    if (f->count > UINT8_MAX) {
        corbel__match_finish_type(m, f, false);
    } else {
        corbel__match_begin_number(m, f, f->node->left, f->count++);
    }
}

/* The commonest control, such as `bytes .size 32`, needs no frame. */
static bool is_plain_size(const schema_node *node, const uint8_t *at)
{
    return node->kind == NODE_CONTROL && node->as.control.kind == CONTROL_SIZE &&
           is_leaf(node->left->meaning) && is_leaf(node->right->meaning) &&
           is_string(major_of(at)) && info_of(at) != CORBEL_INDEFINITE;
}

static bool matches_plain_size(const schema_node *control, const uint8_t *at)
{
    uint8_t size[HEAD_MAX] = {0};
    size[0] = initial_byte(CORBEL_TYPE_UINT, info_of(at));
    for (size_t i = argument_size(info_of(at)); i > 0; i--) {
        size[i] = at[i];
    }
    return corbel__match_leaf(control->right->meaning, size) &&
           corbel__match_leaf(control->left->meaning, at);
}

void corbel__match_begin_type(schema_matcher *m, const schema_node *type, match_subject subject)
{
    static const struct {
        match_step *step;
        corbel_type major; /* that the item has to have, if any */
    } compounds[] = {
        [NODE_CHOICE] = {step_type_choice, CORBEL_TYPE_NONE},
        [NODE_ENUM] = {step_type_choice, CORBEL_TYPE_NONE},
        [NODE_ARRAY] = {corbel__match_collection, CORBEL_TYPE_ARRAY},
        [NODE_MAP] = {corbel__match_collection, CORBEL_TYPE_MAP},
        [NODE_TAG] = {step_tag, CORBEL_TYPE_TAG},
        [NODE_SIMPLE] = {step_simple, CORBEL_TYPE_SIMPLE},
        [NODE_CONTROL] = {corbel__match_control, CORBEL_TYPE_NONE},
    };
    const schema_node *node = type->meaning;
    if (is_leaf(node)) {
        if (UNLIKELY(info_of(subject.at) == CORBEL_INDEFINITE)) {
            pass_item(m, subject.at); /* pays for counting its chunks or items */
        } else if (node->kind == NODE_VALUE && is_string(node->as.value.type)) {
            spend_on_bytes(m, (size_t)node->as.value.argument / 16);
        }
        conclude_type(m, type, subject, corbel__match_leaf(node, subject.at));
    } else if (is_plain_size(node, subject.at)) {
        conclude_type(m, type, subject, matches_plain_size(node, subject.at));
    } else if (is_group(node) || !compounds[node->kind].step) {
        /* A group is no type, and a name that is not defined has no step. */
        conclude_type(m, type, subject, corbel__match_assume(&m->names, type, subject));
    } else if (compounds[node->kind].major == CORBEL_TYPE_NONE ||
               compounds[node->kind].major == major_of(subject.at)) {
        corbel__match_push(m, compounds[node->kind].step, type, subject, NULL, 0);
    } else {
        conclude_type(m, type, subject, false);
    }
}

void corbel__match_begin_number(schema_matcher *m, match_frame *f, const schema_node *type,
                                uint64_t number)
{
    store_head(f->number, CORBEL_TYPE_UINT, shortest_info(number), number);
    match_subject subject = subject_inside(f->subject, f->number);
    subject.origin = (uintptr_t)f->number - offset_of_subject(f->subject);
    subject.is_quiet = true;
    corbel__match_begin_type(m, type, subject);
}

void corbel__match_run(schema_matcher *m, const schema_node *type, match_subject subject)
{
    corbel__match_begin_type(m, type, subject);
    for (match_frame *f = m->top; f && m->status == CORBEL_OK; f = m->top) {
        if (UNLIKELY(m->steps == 0)) {
            corbel__match_abort(m, CORBEL_ERR_SCHEMA_STEPS, f->written, f->subject);
        } else {
            m->steps--;
            f->step(m, f);
        }
    }
}
