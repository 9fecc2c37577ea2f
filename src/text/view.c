/* The walk and the layout under the views. */
#include "view.h"

#include "../grammar.h"

bool corbel__view_start(cbor_view *v, corbel_bytes cbor, const corbel_view_options *options,
                        corbel_buffer *out)
{
    *v = (cbor_view){.input = cbor, .is_first = true};
    if (options) {
        v->options = *options;
    }
    v->to_sink = (corbel_buffer){v->chunk, sizeof v->chunk, 0};
    corbel_buffer *to = v->options.sink.write ? &v->to_sink : out;
    if (!to) {
        return false;
    }
    v->out = print_to(to);
    v->out.sink = v->options.sink;
    corbel_walker_init(&v->walker, cbor, v->options.scratch);
    return true;
}

corbel_status corbel__view_finish(cbor_view *v)
{
    if (v->fault != CORBEL_OK && v->options.error) {
        v->options.error->offset = v->fault_offset;
    }
    if (v->fault != CORBEL_OK && !v->options.partial) {
        v->out.status = v->fault;
    }
    corbel_status status = corbel__print_finish(&v->out);
    return status != CORBEL_OK ? status : v->fault;
}

/* Returns false. */
static bool keep_fault(cbor_view *v, corbel_status fault, const uint8_t *at)
{
    if (v->fault == CORBEL_OK) {
        v->fault = fault;
        v->fault_offset = offset_in(v->input, at);
    }
    return false;
}

/* Opens a level that the walker would not open by itself, unless that would be too deep. */
static bool force_level(corbel_walker *walker, nesting level, const uint8_t *content)
{
    if (walker->depth >= walker->max_depth) {
        return false;
    }
    nesting *outer = walker->deep ? walker->deep : walker->levels;
    outer[walker->depth++] = walker->level;
    walker->level = level;
    walker->at = content;
    walker->status = CORBEL_OK;
    return true;
}

/* The walker refuses a head that announces more than the input has left, though what is left is
 * worth seeing. So such an array or map is opened all the same, as a level that never ends. */
static bool take_truncated(cbor_view *v, corbel_head *head)
{
    corbel_walker *walker = &v->walker;
    if (walker->status != CORBEL_ERR_TRUNCATED || walker->at == walker->end ||
        read_head(walker->at, walker->end, head) != CORBEL_OK) {
        return false;
    }
    if (is_string(head->type)) {
        v->cut = *head;
        v->cut.argument = (size_t)(walker->end - head->content);
        return false;
    }
    return force_level(walker, (nesting){ENDLESS, (uint8_t)head->type, false}, head->content);
}

/* How much of a head's content is sound: all of it, unless it is text that is not UTF-8. */
static uint64_t sound_length(const corbel_head *head)
{
    if (head->type != CORBEL_TYPE_TEXT) {
        return head->argument;
    }
    return corbel__utf8_prefix(corbel_bytes_of(head->content, (size_t)head->argument));
}

bool corbel__view_next(cbor_view *v, corbel_head *head)
{
    corbel_walker *walker = &v->walker;
    if (v->out.status != CORBEL_OK) {
        return false;
    }
    bool has_begun = walker->at != v->input.ptr;
    if (walker->depth == 0 && !v->options.sequence) {
        if (has_begun) {
            return walker->at != walker->end && keep_fault(v, CORBEL_ERR_TRAILING, walker->at);
        }
        if (v->input.len == 0) {
            return keep_fault(v, CORBEL_ERR_TRUNCATED, walker->at);
        }
    }
    if (!corbel_walk(walker, head)) {
        keep_fault(v, walker->status, walker->at);
        return v->options.partial && take_truncated(v, head);
    }
    uint64_t sound = sound_length(head);
    if (sound != head->argument) {
        v->cut = *head;
        v->cut.argument = sound;
        return keep_fault(v, CORBEL_ERR_UTF8, head->content + (size_t)sound);
    }
    return true;
}

bool corbel__view_unwind(cbor_view *v, corbel_head *end)
{
    v->walker.status = CORBEL_OK;
    v->walker.level.left = 0;
    return v->walker.depth > 0 && corbel_walk(&v->walker, end);
}

/* A copy of the walker tries the content first. It passes over the byte strings in there, so each
 * byte of the input is tried once, however deeply it is wrapped. */
bool corbel__view_enter(cbor_view *v, const corbel_head *bytes)
{
    const nesting wrapping = {1, CORBEL_TYPE_ENCODED, false};
    corbel_walker trial = v->walker;
    trial.end = v->walker.at;
    if (!force_level(&trial, wrapping, bytes->content)) {
        return false;
    }
    while (trial.depth > v->walker.depth) {
        corbel_head head;
        if (!corbel_walk(&trial, &head) || sound_length(&head) != head.argument) {
            return false;
        }
    }
    return trial.at == trial.end && force_level(&v->walker, wrapping, bytes->content);
}

static bool breaks_lines(const cbor_view *v)
{
    return v->options.pretty && v->brackets <= CORBEL_MAX_INDENT;
}

static void start_line(printer *out, size_t indent)
{
    corbel__print(out, "\n");
    for (; indent > 0; indent--) {
        corbel__print(out, "  ");
    }
}

void corbel__view_separate(cbor_view *v, const char *space)
{
    corbel__print(&v->out, v->is_first ? "" : ",");
    if (breaks_lines(v)) {
        start_line(&v->out, v->brackets);
    } else {
        corbel__print(&v->out, space);
    }
}

void corbel__view_open(cbor_view *v, corbel_type type)
{
    corbel__print(&v->out, type == CORBEL_TYPE_ARRAY ? "[" : "{");
    v->brackets++;
    v->is_first = true;
}

void corbel__view_close(cbor_view *v, corbel_type type)
{
    if (!v->is_first && breaks_lines(v)) {
        start_line(&v->out, v->brackets - 1);
    }
    corbel__print(&v->out, type == CORBEL_TYPE_ARRAY ? "]" : "}");
    v->brackets--;
    v->is_first = false;
}
