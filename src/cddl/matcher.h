/* What the files of the matcher share.
 *
 * The matcher is a recursive descent whose stack is in the caller's scratch. A frame is one node
 * being matched. Each step looks at the top frame, and either begins to match one of the node's
 * parts or finishes the frame. A part that needs no frame leaves its outcome at once; any other
 * leaves it when its frame finishes. Either way the next step of the same frame finds it there.
 *
 * Invariant: all CBOR that a frame points to has passed corbel_check, and a group that fails has
 * given back all that it took. */
#ifndef CORBEL_SRC_CDDL_MATCHER_H
#define CORBEL_SRC_CDDL_MATCHER_H

#include "schema.h"

typedef enum {
    MATCH_FAILED,
    MATCH_FOUND,
    MATCH_CUT /* a failure that no occurrence makes optional (RFC 8610, 3.5.4) */
} match_outcome;

/* An array or a map whose contents a group is taking. */
typedef struct match_collection match_collection;

/* An item, and how to report on it. */
typedef struct {
    const uint8_t *at;
    uintptr_t origin; /* at - origin is its offset in the input, even if it lies in a copy */
    uint16_t depth;
    bool is_quiet; /* its failures are not reported */
} match_subject;

typedef enum {
    PLACE_OTHER,   /* or the group is in an array */
    PLACE_LAST,    /* nothing after the group could take what it leaves */
    PLACE_REPEATED /* inside a repetition, which ends when a round takes nothing */
} place_in_map;

typedef struct match_frame match_frame;
typedef struct schema_matcher schema_matcher;
typedef void match_step(schema_matcher *m, match_frame *f);

struct match_frame {
    match_frame *parent;
    match_step *step;
    const schema_node *written; /* as the schema has it; node is its meaning */
    const schema_node *node, *part;
    match_subject subject;  /* for a group: the array or map */
    match_collection *from; /* NULL for any type but an array or a map */
    size_t taken_before;
    const uint8_t *element_before;
    size_t index, progress;
    uint64_t count;
    const schema_node *checkpoint; /* these two find left recursion */
    uint32_t stalled;
    uint8_t phase;
    uint8_t place;     /* of a group: a place_in_map */
    bool may_be_empty; /* one of the group's choices has matched, but took nothing */
    bool was_cut;
    uint8_t number[HEAD_MAX]; /* a size or the like, encoded to be matched as an item */
};

typedef struct {
    const schema_node *node; /* NULL if there is none */
    size_t offset, rank, cause_offset;
    corbel_mismatch mismatch;
    corbel_status cause;
} match_failure;

/* Something that cannot be decided, and what one run takes it to be. */
typedef struct {
    bool holds;
    const schema_node *first; /* that the run met */
    size_t offset;
} match_assumption;

struct schema_matcher {
    const corbel_schema *schema;
    corbel_buffer stack;
    match_frame *top;
    match_outcome outcome;
    uint64_t steps; /* that are left */
    corbel_status status;
    size_t needed;
    match_failure failure;
    match_assumption names, operators;
    bool name_may_be_group;
};

/* match.c */
/* Matches one item, to the end. */
void corbel__match_run(schema_matcher *m, const schema_node *type, match_subject subject);
void corbel__match_begin_type(schema_matcher *m, const schema_node *type, match_subject subject);
/* Begins to match a number that is not in the input, on behalf of a frame. */
void corbel__match_begin_number(schema_matcher *m, match_frame *f, const schema_node *type,
                                uint64_t number);
/* Returns NULL if the run has ended. `taken` is how far `from` has got. */
match_frame *corbel__match_push(schema_matcher *m, match_step *step, const schema_node *written,
                                match_subject subject, match_collection *from, size_t taken);
/* Memory that lasts as long as the top frame, or NULL if the run has ended. */
void *corbel__match_allocate(schema_matcher *m, size_t count, size_t size);
void corbel__match_finish_type(schema_matcher *m, const match_frame *f, bool matched);
/* Keeps a failure, and returns true, if it is the deepest so far. */
bool corbel__match_blame(schema_matcher *m, corbel_mismatch mismatch, const schema_node *node,
                         match_subject subject);
/* Ends the run with a status other than a verdict. */
void corbel__match_abort(schema_matcher *m, corbel_status status, const schema_node *node,
                         match_subject subject);
bool corbel__match_assume(match_assumption *assumption, const schema_node *node,
                          match_subject subject);
/* corbel_check in the stack's spare room. It ends the run if that or the nesting limit fails. */
corbel_status corbel__match_check(schema_matcher *m, corbel_bytes cbor, corbel_profile profile,
                                  size_t *offset);

/* leaves.c */
bool corbel__match_leaf(const schema_node *leaf, const uint8_t *at);
/* Whether a simple value or a float can be written as `#7.number`. */
bool corbel__match_simple(const uint8_t *at, uint64_t number);
/* A number as a value; for any other item, only the type counts. */
corbel_value corbel__match_number_at(const uint8_t *at);

/* groups.c and controls.c */
void corbel__match_collection(schema_matcher *m, match_frame *f);
void corbel__match_control(schema_matcher *m, match_frame *f);

static inline size_t offset_of_subject(match_subject subject)
{
    return (size_t)((uintptr_t)subject.at - subject.origin);
}

static inline match_subject subject_inside(match_subject outer, const uint8_t *at)
{
    outer.at = at;
    outer.depth++;
    return outer;
}

static inline void pop_frame(schema_matcher *m, const match_frame *f, match_outcome outcome)
{
    m->outcome = outcome;
    m->top = f->parent;
    m->stack.len = (size_t)((const uint8_t *)f - m->stack.ptr);
}

/* The run ends at its next step if that uses the budget up. */
static inline void spend_steps(schema_matcher *m, size_t steps)
{
    m->steps -= steps < m->steps ? steps : m->steps;
}

/* Passing over bytes costs a step for each 16 of them. */
static inline void spend_on_bytes(schema_matcher *m, size_t size)
{
    spend_steps(m, size / 16);
}

static inline const uint8_t *pass_item(schema_matcher *m, const uint8_t *at)
{
    const uint8_t *end = skip_item(at);
    spend_on_bytes(m, (size_t)(end - at));
    return end;
}

#endif
