/* Diagnostic notation that is indented, has wrapped CBOR opened, or stops at a fault. */
#include "view.h"

typedef struct {
    cbor_view view;
    corbel_head previous;
    bool follows_indicator; /* that of an array or a map, which a space ends */
    corbel_head
        opened[CORBEL_MAX_UNWRAP_DEPTH]; /* a byte string's indicator comes after its content */
    size_t opened_count;
} notation_view;

/* What the next head is to the item around it. */
typedef struct {
    corbel_type parent;
    bool is_value;
} head_position;

static head_position position_in(const corbel_walker *walker)
{
    return (head_position){corbel_walker_parent(walker), corbel_walker_at_value(walker)};
}

static void separate_notation(notation_view *n, head_position position)
{
    cbor_view *v = &n->view;
    if (position.is_value) {
        corbel__print(&v->out, ": ");
    } else if (has_brackets(position.parent)) {
        corbel__view_separate(v, !v->is_first || n->follows_indicator ? " " : "");
    } else if (!v->is_first) {
        corbel__print(&v->out, position.parent == CORBEL_TYPE_NONE ? ",\n" : ", ");
    }
}

/* Bytes that happen to be a lone number or string are more likely not CBOR at all. A chunk has to
 * stay a plain string, and a bignum's bytes are its digits. */
static bool may_wrap_cbor(const notation_view *n, const corbel_head *head, corbel_type parent)
{
    if (head->type != CORBEL_TYPE_BYTES || head->argument == 0 || parent == CORBEL_TYPE_BYTES) {
        return false;
    }
    if (parent == CORBEL_TYPE_TAG && is_bignum_tag(n->previous.argument)) {
        return false;
    }
    bool is_announced = parent == CORBEL_TYPE_TAG && n->previous.argument == TAG_ENCODED_CBOR;
    return is_announced || is_container(major_of(head->content));
}

static void show_head(notation_view *n, const corbel_head *head, corbel_type parent)
{
    cbor_view *v = &n->view;
    bool may_open = v->options.pretty && n->opened_count < CORBEL_MAX_UNWRAP_DEPTH;
    n->follows_indicator = false;
    if (has_brackets(head->type)) {
        corbel__view_open(v, head->type);
        n->follows_indicator = corbel__print_indicator(&v->out, head);
    } else if (may_open && may_wrap_cbor(n, head, parent) && corbel__view_enter(v, head)) {
        corbel__print(&v->out, "<< ");
        n->opened[n->opened_count++] = *head;
        v->is_first = true;
    } else {
        v->is_first = corbel__print_head(&v->out, &v->walker, head);
    }
    n->previous = *head;
}

static void show_end(notation_view *n, corbel_type type)
{
    cbor_view *v = &n->view;
    if (has_brackets(type)) {
        corbel__print(&v->out, n->follows_indicator ? " " : "");
        corbel__view_close(v, type);
    } else if (type == CORBEL_TYPE_ENCODED) {
        corbel__print(&v->out, " >>");
        corbel__print_indicator(&v->out, &n->opened[--n->opened_count]);
    } else {
        corbel__print(&v->out, ")");
    }
    n->follows_indicator = false;
    v->is_first = false;
}

/* It gets no closing quote, so that it cannot pass for the whole string. */
static void show_cut_string(printer *out, const corbel_head *cut)
{
    corbel_bytes content = corbel_bytes_of(cut->content, (size_t)cut->argument);
    if (cut->type == CORBEL_TYPE_BYTES) {
        corbel__print(out, "h'");
        corbel__print_hex(out, content);
    } else {
        corbel__print(out, "\"");
        corbel__print_escaped(out, content);
    }
}

corbel_status corbel_view(corbel_bytes cbor, const corbel_view_options *options, corbel_buffer *out)
{
    notation_view n = {0};
    cbor_view *v = &n.view;
    if (!corbel__view_start(v, cbor, options, out)) {
        return CORBEL_ERR_ARGUMENT;
    }
    head_position position = position_in(&v->walker);
    for (corbel_head head; corbel__view_next(v, &head); position = position_in(&v->walker)) {
        if (head.type == CORBEL_TYPE_END) {
            show_end(&n, (corbel_type)head.argument);
        } else {
            separate_notation(&n, position);
            show_head(&n, &head, position.parent);
        }
    }
    if (v->options.partial && v->cut.content) {
        separate_notation(&n, position);
        show_cut_string(&v->out, &v->cut);
    } else if (v->options.partial && position.is_value) {
        corbel__print(&v->out, ":");
    }
    return corbel__view_finish(v);
}
