/* Matching control operators (RFC 8610, 3.8, and those of the serialization drafts). The item is
 * first matched against the target. Each operator then has a function that is called once to begin,
 * with f->count at 0, and again after each match that it has begun. */
#include "../inner/encode.h"
#include "matcher.h"
#include "numbers.h"

/* Where a choice of sizes for an integer is no longer searched. */
enum { WIDEST_INTEGER = 64 };

/* Ends the frame with the outcome of the match that it began, if it has begun one. */
static bool finish_as_controller(schema_matcher *m, match_frame *f)
{
    if (f->count++ == 0) {
        return false;
    }
    corbel__match_finish_type(m, f, m->outcome == MATCH_FOUND);
    return true;
}

/* The content of the frame's string, joined on the stack if it comes in chunks. */
static bool content_of_subject(schema_matcher *m, const match_frame *f, corbel_bytes *content)
{
    corbel_buffer room = {0};
    if (info_of(f->subject.at) == CORBEL_INDEFINITE) {
        pass_item(m, f->subject.at);
        room.cap = corbel__string_size(f->subject.at);
        room.ptr = corbel__match_allocate(m, room.cap, 1);
        if (!room.ptr) {
            return false;
        }
    }
    corbel__join(f->subject.at, &room, content);
    if (content->len == 0) {
        content->ptr = f->subject.at + 1;
    }
    return true;
}

/* An integer has any size that it fits in. */
static void control_integer_size(schema_matcher *m, match_frame *f, uint64_t number)
{
    const schema_node *sizes = f->node->right->meaning;
    uint64_t size = f->count++;
    if (size > 0 && m->outcome == MATCH_FOUND) {
        corbel__match_finish_type(m, f, true);
        return;
    }
    for (; number > 0; number >>= 8) {
        size++;
    }
    const schema_node *least = sizes->kind == NODE_RANGE ? sizes->left->meaning : sizes;
    if (size > WIDEST_INTEGER) {
        corbel__match_finish_type(m, f, false);
        return;
    }
    if (least->kind == NODE_VALUE && least->as.value.type == CORBEL_TYPE_UINT &&
        least->as.value.argument > size) {
        size = least->as.value.argument;
    }
    corbel__match_begin_number(m, f, sizes, size);
}

static void control_size(schema_matcher *m, match_frame *f)
{
    corbel_head head;
    decode_head(f->subject.at, &head);
    if (head.type == CORBEL_TYPE_UINT) {
        control_integer_size(m, f, head.argument);
    } else if (!is_string(head.type)) {
        corbel__match_finish_type(m, f, false);
    } else if (!finish_as_controller(m, f)) {
        if (head.info == CORBEL_INDEFINITE) {
            pass_item(m, f->subject.at);
            head.argument = corbel__string_size(f->subject.at);
        }
        corbel__match_begin_number(m, f, f->node->right, head.argument);
    }
}

/* Leaves the bytes whose bits count in f->element_before, and their number in f->progress. */
static bool find_bits(schema_matcher *m, match_frame *f)
{
    corbel_bytes bytes;
    if (major_of(f->subject.at) == CORBEL_TYPE_UINT) {
        uint8_t *digits = corbel__match_allocate(m, sizeof(uint64_t), 1);
        if (!digits) {
            return false;
        }
        uint64_t number = corbel__match_number_at(f->subject.at).argument;
        for (bytes = corbel_bytes_of(digits, 0); number > 0; number >>= 8) {
            digits[bytes.len++] = (uint8_t)number;
        }
    } else if (!content_of_subject(m, f, &bytes)) {
        return false;
    }
    spend_steps(m, bytes.len);
    f->element_before = bytes.ptr;
    f->progress = bytes.len;
    return true;
}

/* f->count is the number of the next bit to look at. */
static void control_bits(schema_matcher *m, match_frame *f)
{
    corbel_type type = major_of(f->subject.at);
    if ((type != CORBEL_TYPE_UINT && type != CORBEL_TYPE_BYTES) || m->outcome != MATCH_FOUND) {
        corbel__match_finish_type(m, f, false);
        return;
    }
    if (f->count == 0 && !find_bits(m, f)) {
        return;
    }
    while (f->count / 8 < f->progress) {
        uint64_t bit = f->count++;
        if (f->element_before[(size_t)(bit / 8)] >> (bit % 8) & 1) {
            corbel__match_begin_number(m, f, f->node->right, bit);
            return;
        }
    }
    corbel__match_finish_type(m, f, true);
}

static void control_regexp(schema_matcher *m, match_frame *f)
{
    const corbel_regexp_engine *engine = &m->schema->regexp;
    corbel_status status = CORBEL_ERR_SCHEMA_MISMATCH;
    if (major_of(f->subject.at) == CORBEL_TYPE_TEXT) {
        corbel_bytes text;
        if (!content_of_subject(m, f, &text)) {
            return;
        }
        spend_steps(m, text.len + 16);
        status = engine->match(engine->context, f->node->as.control.pattern, text);
    }
    if (status == CORBEL_OK || status == CORBEL_ERR_SCHEMA_MISMATCH) {
        corbel__match_finish_type(m, f, status == CORBEL_OK);
    } else {
        corbel__match_abort(m, status, f->node, f->subject);
    }
}

/* Ends the frame unless cbor, which stands for its item or that item's content, passes the check.
 */
static bool passes_check(schema_matcher *m, match_frame *f, corbel_bytes cbor, bool is_in_place)
{
    size_t offset;
    corbel_status cause = corbel__match_check(m, cbor, f->node->as.control.profile, &offset);
    if (cause == CORBEL_OK) {
        return true;
    }
    if (corbel__match_blame(m, CORBEL_MISMATCH_TYPE, f->node, f->subject)) {
        m->failure.cause = cause;
        m->failure.cause_offset = m->failure.offset;
        if (is_in_place) {
            m->failure.cause_offset += (size_t)(cbor.ptr - f->subject.at) + offset;
        }
    }
    pop_frame(m, f, MATCH_FAILED);
    return false;
}

/* Copies a sequence behind the head of an array. That head is as long as the string's, so that the
 * items keep their offsets. */
static bool make_array(schema_matcher *m, const match_frame *f, corbel_bytes sequence,
                       match_subject *array)
{
    size_t count = 0;
    for (const uint8_t *at = sequence.ptr; at != end_of(sequence); at = skip_item(at)) {
        count++;
    }
    uint8_t *copy = corbel__match_allocate(m, HEAD_MAX + sequence.len, 1);
    if (!copy) {
        return false;
    }
    unsigned info = info_of(f->subject.at);
    if (info < CORBEL_WIDTH_1 || info == CORBEL_INDEFINITE) {
        info = shortest_info(count);
    }
    size_t head_size = store_head(copy, CORBEL_TYPE_ARRAY, info, count);
    memcpy(copy + head_size, sequence.ptr, sequence.len);
    spend_steps(m, sequence.len / 2);
    array->at = copy;
    array->origin = (uintptr_t)copy - offset_of_subject(f->subject);
    return true;
}

static void control_cbor(schema_matcher *m, match_frame *f)
{
    if (finish_as_controller(m, f)) {
        return;
    }
    if (major_of(f->subject.at) != CORBEL_TYPE_BYTES) {
        corbel__match_finish_type(m, f, false);
        return;
    }
    bool is_in_place = info_of(f->subject.at) != CORBEL_INDEFINITE;
    corbel_bytes content;
    if (!content_of_subject(m, f, &content) || !passes_check(m, f, content, is_in_place)) {
        return;
    }
    match_subject inner = subject_inside(f->subject, content.ptr);
    if (!is_in_place) {
        /* What is joined from chunks has no offsets in the input, so the string takes the blame. */
        inner.is_quiet = true;
        inner.origin = (uintptr_t)content.ptr - offset_of_subject(f->subject);
    }
    if (!(f->node->as.control.profile & CORBEL_SEQUENCE) || make_array(m, f, content, &inner)) {
        corbel__match_begin_type(m, f->node->right, inner);
    }
}

static void control_serial(schema_matcher *m, match_frame *f)
{
    const uint8_t *at = f->subject.at;
    if (passes_check(m, f, corbel_bytes_of(at, (size_t)(skip_item(at) - at)), true)) {
        corbel__match_finish_type(m, f, true);
    }
}

static void control_and(schema_matcher *m, match_frame *f)
{
    if (!finish_as_controller(m, f)) {
        corbel__match_begin_type(m, f->node->right, f->subject);
    }
}

static void control_order(schema_matcher *m, match_frame *f)
{
    static const bool accepts[][ORDER_NONE + 1] = {
        [CONTROL_EQ] = {[ORDER_EQUAL] = true},
        [CONTROL_NE] = {[ORDER_LESS] = true, [ORDER_GREATER] = true, [ORDER_NONE] = true},
        [CONTROL_LT] = {[ORDER_LESS] = true},
        [CONTROL_LE] = {[ORDER_LESS] = true, [ORDER_EQUAL] = true},
        [CONTROL_GT] = {[ORDER_GREATER] = true},
        [CONTROL_GE] = {[ORDER_GREATER] = true, [ORDER_EQUAL] = true},
    };
    corbel_value item = corbel__match_number_at(f->subject.at);
    number_order order = ORDER_NONE;
    if (is_numeric(item.type)) {
        order = corbel__order_numbers(item, f->node->right->meaning->as.value);
    }
    corbel__match_finish_type(m, f, accepts[f->node->as.control.kind][order]);
}

/* Numbers are equal by value, whatever their types. All else is equal if it matches. */
static void control_equality(schema_matcher *m, match_frame *f)
{
    const schema_node *controller = f->node->right->meaning;
    if (controller->kind == NODE_VALUE && is_numeric(controller->as.value.type)) {
        control_order(m, f);
    } else if (f->count++ == 0) {
        match_subject subject = f->subject;
        subject.is_quiet = true;
        corbel__match_begin_type(m, f->node->right, subject);
    } else {
        bool is_equal = m->outcome == MATCH_FOUND;
        corbel__match_finish_type(m, f, is_equal == (f->node->as.control.kind == CONTROL_EQ));
    }
}

static void control_feature(schema_matcher *m, match_frame *f)
{
    corbel__match_finish_type(m, f, true);
}

static void control_unknown(schema_matcher *m, match_frame *f)
{
    corbel__match_finish_type(m, f, corbel__match_assume(&m->operators, f->node, f->subject));
}

void corbel__match_control(schema_matcher *m, match_frame *f)
{
    static match_step *const operators[] = {
        [CONTROL_UNKNOWN] = control_unknown, [CONTROL_SIZE] = control_size,
        [CONTROL_BITS] = control_bits,       [CONTROL_REGEXP] = control_regexp,
        [CONTROL_CBOR] = control_cbor,       [CONTROL_SERIAL] = control_serial,
        [CONTROL_AND] = control_and,         [CONTROL_FEATURE] = control_feature,
        [CONTROL_EQ] = control_equality,     [CONTROL_NE] = control_equality,
        [CONTROL_LT] = control_order,        [CONTROL_LE] = control_order,
        [CONTROL_GT] = control_order,        [CONTROL_GE] = control_order,
    };
    if (!f->part) {
        f->part = f->node->left;
        corbel__match_begin_type(m, f->part, f->subject);
    } else if (m->outcome != MATCH_FOUND) {
        corbel__match_finish_type(m, f, false);
    } else {
        f->step = operators[f->node->as.control.kind];
    }
}
