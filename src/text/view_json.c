/* CBOR to JSON (RFC 8949, 6.1).
 *
 * Nothing is printed for a key, a tag or a chunk when it is taken, but only once the value that it
 * belongs to is known to be sound. So wherever a fault stops the walk, closing the open brackets
 * makes the text JSON. */
#include "collisions.h"
#include "view.h"

/* The tags that say how the byte strings inside them are to be spelled (RFC 8949, 3.4.5.2). */
enum { TAG_AS_BASE64URL = 21, TAG_AS_BASE64, TAG_AS_BASE16 };

/* What the tags around an item say of it. */
typedef struct {
    uint8_t bytes_as; /* the innermost of those three */
    uint8_t bignum;   /* tag 2 or 3 if it is directly around the item, else 0 */
} json_hints;

typedef struct {
    cbor_view view;
    name_stack names;
    corbel_bytes key; /* that waits for its value */
    uint8_t key_bytes_as;
    uint8_t bignum;
    uint8_t bytes_as[CORBEL_MAX_DEPTH + 2]; /* by depth */
} json_view;

static json_hints hints_inside(const corbel_head *head, json_hints outside)
{
    json_hints inside = {outside.bytes_as, 0};
    if (head->type != CORBEL_TYPE_TAG) {
        return inside;
    }
    if (is_bignum_tag(head->argument)) {
        inside.bignum = (uint8_t)head->argument;
    } else if (head->argument >= TAG_AS_BASE64URL && head->argument <= TAG_AS_BASE16) {
        inside.bytes_as = (uint8_t)head->argument;
    }
    return inside;
}

static void print_base16(printer *out, corbel_bytes bytes)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < bytes.len; i++) {
        char pair[] = {digits[bytes.ptr[i] >> 4], digits[bytes.ptr[i] & 15]};
        corbel__print_bytes(out, pair, sizeof pair);
    }
}

/* Blocks are a multiple of three bytes, so that base64 runs on from one to the next. */
static void spell_json_bytes(printer *out, corbel_head string, json_hints hints)
{
    unsigned bytes_as = hints.bignum ? TAG_AS_BASE64URL : hints.bytes_as;
    corbel__print(out, hints.bignum == TAG_NEGATIVE_BIGNUM ? "~" : "");
    uint8_t block[48];
    for (size_t len = sizeof block; len == sizeof block;) {
        int byte;
        for (len = 0; len < sizeof block && (byte = corbel__string_next(&string)) >= 0;) {
            block[len++] = (uint8_t)byte;
        }
        if (bytes_as == TAG_AS_BASE16) {
            print_base16(out, corbel_bytes_of(block, len));
        } else {
            corbel__print_base64(out, corbel_bytes_of(block, len), bytes_as == TAG_AS_BASE64URL);
        }
    }
}

static void spell_json_text(printer *out, corbel_head string)
{
    if (string.info != CORBEL_INDEFINITE) {
        corbel__print_escaped(out, corbel_bytes_of(string.content, (size_t)string.argument));
        return;
    }
    for (const uint8_t *at = string.content; *at != BREAK; at = after_head(&string)) {
        corbel__head_decode(at, &string);
        corbel__print_escaped(out, corbel_bytes_of(string.content, (size_t)string.argument));
    }
}

/* Prints a string without its quotes, or a number. Returns false for anything else. */
static bool spell_json_scalar(printer *out, const corbel_head *head, json_hints hints)
{
    if (head->type == CORBEL_TYPE_BYTES) {
        spell_json_bytes(out, *head, hints);
    } else if (head->type == CORBEL_TYPE_TEXT) {
        spell_json_text(out, *head);
    } else if (is_integer(head->type)) {
        corbel__print_integer(out, head->argument, head->type == CORBEL_TYPE_NINT);
    } else if (head->type == CORBEL_TYPE_FLOAT && is_finite(corbel_head_float_bits(head))) {
        corbel__print_double(out, corbel_head_float_bits(head));
    } else {
        return false;
    }
    return true;
}

/* Scratch holds the levels of the walk, those of a second walk over a key, and then the names. */
static size_t level_count(size_t max_depth)
{
    return max_depth + 2;
}

static size_t levels_size(size_t max_depth)
{
    return sizeof(size_t) + 2 * level_count(max_depth) * sizeof(corbel_walk_level);
}

/* A printer with no room passes each piece straight on, so no character is ever split. */
static corbel_status escape_piece(void *out, corbel_bytes piece)
{
    corbel__print_escaped(out, piece);
    return CORBEL_OK;
}

static void spell_as_notation(printer *out, corbel_bytes item, const corbel_walker *outer)
{
    corbel_walker walker;
    corbel_walker_init(&walker, item, CORBEL_NO_SCRATCH);
    walker.deep = outer->deep ? outer->deep + level_count(outer->max_depth) : NULL;
    walker.max_depth = outer->max_depth;
    printer escaping = {&(corbel_buffer){0}, {escape_piece, out}, CORBEL_OK};
    corbel__print_items(&escaping, &walker, false);
}

static void spell_json_name(printer *out, const json_view *j)
{
    json_hints hints = {j->key_bytes_as, 0};
    const uint8_t *at = j->key.ptr;
    corbel_head head;
    for (corbel__head_decode(at, &head); head.type == CORBEL_TYPE_TAG;) {
        hints = hints_inside(&head, hints);
        at = head.content;
        corbel__head_decode(at, &head);
    }
    head.type = type_at(at);
    if (!spell_json_scalar(out, &head, hints)) {
        spell_as_notation(out, bytes_from(j->key, (size_t)(at - j->key.ptr)), &j->view.walker);
    }
}

typedef struct {
    printer *out;
    uint64_t sum;
} summed_name;

static corbel_status sum_and_print(void *context, corbel_bytes piece)
{
    summed_name *name = context;
    for (size_t i = 0; i < piece.len; i++) {
        name->sum = checksum_add(name->sum, piece.ptr[i]);
    }
    corbel__print_bytes(name->out, piece.ptr, piece.len);
    return CORBEL_OK;
}

static void show_json_name(json_view *j)
{
    cbor_view *v = &j->view;
    summed_name name = {&v->out, CHECKSUM_START};
    printer summing = {&(corbel_buffer){0}, {sum_and_print, &name}, CORBEL_OK};
    corbel__print(&v->out, "\"");
    spell_json_name(&summing, j);
    corbel__print(&v->out, v->options.pretty ? "\": " : "\":");
    corbel__names_add(&j->names, name.sum, offset_in(v->input, j->key.ptr));
    j->key.len = 0;
}

static const char *json_literal(const corbel_head *head)
{
    if (head->type == CORBEL_TYPE_SIMPLE && head->argument == CORBEL_TRUE) {
        return "true";
    }
    return head->type == CORBEL_TYPE_SIMPLE && head->argument == CORBEL_FALSE ? "false" : "null";
}

static void show_json_value(json_view *j, const corbel_head *head, json_hints hints)
{
    cbor_view *v = &j->view;
    if (v->brackets > 0) {
        corbel__view_separate(v, "");
    } else if (!v->is_first) {
        corbel__print(&v->out, "\n");
    }
    if (j->key.len > 0) {
        show_json_name(j);
    }
    if (head->type == CORBEL_TYPE_MAP) {
        corbel__names_open(&j->names);
    }
    if (has_brackets(head->type)) {
        corbel__view_open(v, head->type);
        return;
    }
    const char *quote = is_string(head->type) ? "\"" : "";
    corbel__print(&v->out, quote);
    if (!spell_json_scalar(&v->out, head, hints)) {
        corbel__print(&v->out, json_literal(head));
    }
    corbel__print(&v->out, quote);
    v->is_first = false;
}

static void show_json_end(json_view *j, corbel_type type)
{
    if (type == CORBEL_TYPE_MAP) {
        corbel__names_close(&j->names);
    }
    if (has_brackets(type)) {
        corbel__view_close(&j->view, type);
    }
}

/* Takes the rest of an item that began at that depth. At a fault, it abandons the item. */
static bool take_rest(cbor_view *v, size_t depth)
{
    corbel_head head;
    while (v->walker.depth > depth) {
        if (!corbel__view_next(v, &head)) {
            while (v->walker.depth > depth) {
                corbel__view_unwind(v, &head);
            }
            return false;
        }
    }
    return true;
}

/* Returns false when the walk is over. */
static bool json_step(json_view *j)
{
    cbor_view *v = &j->view;
    const uint8_t *at = v->walker.at;
    size_t depth = v->walker.depth;
    bool is_key =
        corbel_walker_parent(&v->walker) == CORBEL_TYPE_MAP && !corbel_walker_at_value(&v->walker);
    corbel_head head;
    if (!corbel__view_next(v, &head)) {
        return false;
    }
    if (head.type == CORBEL_TYPE_END) {
        show_json_end(j, (corbel_type)head.argument);
        return true;
    }
    if ((is_key || is_string(head.type)) && !take_rest(v, depth)) {
        return false;
    }
    if (is_key) {
        j->key = corbel_bytes_of(at, (size_t)(v->walker.at - at));
        j->key_bytes_as = j->bytes_as[depth];
        return true;
    }
    json_hints hints = {j->bytes_as[depth], j->bignum};
    json_hints inside = hints_inside(&head, hints);
    j->bytes_as[depth + 1] = inside.bytes_as;
    j->bignum = inside.bignum;
    if (head.type != CORBEL_TYPE_TAG) {
        show_json_value(j, &head, hints);
    }
    return true;
}

corbel_status corbel_view_json(corbel_bytes cbor, const corbel_view_options *options,
                               corbel_buffer *out)
{
    json_view j = {.bytes_as = {TAG_AS_BASE64URL}};
    cbor_view *v = &j.view;
    if (!corbel__view_start(v, cbor, options, out)) {
        return CORBEL_ERR_ARGUMENT;
    }
    size_t used = v->walker.deep ? levels_size(v->walker.max_depth) : 0;
    corbel__names_start(&j.names, scratch_after(v->options.scratch, used), v->options.collisions);
    while (json_step(&j)) {
    }
    for (corbel_head end; v->options.partial && corbel__view_unwind(v, &end);) {
        show_json_end(&j, (corbel_type)end.argument);
    }
    size_t wanted = corbel__names_wanted(&j.names);
    if (wanted > 0 && v->out.status == CORBEL_OK) {
        v->out.status = CORBEL_ERR_SCRATCH;
        if (v->options.error) {
            v->options.error->needed = levels_size(CORBEL_MAX_DEPTH) + sizeof(size_t) + wanted;
        }
    }
    return corbel__view_finish(v);
}
