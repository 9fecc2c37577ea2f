/* Putting a schema's failures into words: the path to an item, what was expected, what was found.
 */
#include "corbel/diag.h"

#include "../inner/text.h"
#include "schema.h"

enum { LONGEST_EXCERPT = 100, LONGEST_ITEM = 80 };

static void print_count(printer *out, const char *before, uint64_t count, const char *after)
{
    corbel__print(out, before);
    corbel__print_integer(out, count, false);
    corbel__print(out, after);
}

/* A part of a schema on one line, without its comments, and cut short if it is long. */
static void print_excerpt(printer *out, corbel_bytes text)
{
    uint32_t quote = 0;
    bool is_escaped = false;
    bool in_comment = false;
    bool owes_space = false;
    for (size_t printed = 0; text.len > 0;) {
        uint32_t c;
        corbel_bytes character = {text.ptr, corbel__utf8_decode(text.ptr, text.len, &c)};
        if (character.len == 0 || printed >= LONGEST_EXCERPT) {
            corbel__print(out, " ...");
            return;
        }
        text = bytes_from(text, character.len);
        in_comment = !quote && (c == ';' || (in_comment && c != '\n' && c != '\r'));
        if (in_comment || (!quote && c <= ' ' && is_space((int)c))) {
            owes_space = true;
            continue;
        }
        corbel__print(out, owes_space ? " " : "");
        if (corbel__is_hidden(c)) {
            corbel__print_escaped(out, character);
        } else {
            corbel__print_bytes(out, character.ptr, character.len);
        }
        if (!is_escaped && (c == '"' || c == '\'') && (!quote || c == quote)) {
            quote = quote ? 0 : c;
        }
        is_escaped = !is_escaped && c == '\\';
        owes_space = false;
        printed++;
    }
}

/* A short item in diagnostic notation, and a long one by its type and size. */
static void print_found(printer *out, const uint8_t *at)
{
    static const char *const names[] = {"a byte string", "a text string", "an array", "a map"};
    uint8_t text[LONGEST_ITEM];
    corbel_buffer notation = {text, sizeof text, 0};
    corbel_bytes item = corbel_bytes_of(at, (size_t)(corbel__skip(at) - at));
    if (item.len <= sizeof text && corbel_diag(item, NULL, &notation) == CORBEL_OK) {
        corbel__print_bytes(out, text, notation.len);
        return;
    }
    corbel_head head;
    corbel__head_decode(at, &head);
    if (head.type == CORBEL_TYPE_TAG) {
        print_count(out, "tag ", head.argument, "");
        return;
    }
    corbel__print(out, names[head.type - CORBEL_TYPE_BYTES]);
    if (is_string(head.type)) {
        print_count(out, " of ", corbel__string_size(at), " bytes");
    } else if (head.info != CORBEL_INDEFINITE) {
        print_count(out, " of size ", head.argument, "");
    }
}

static void print_key_step(printer *out, const uint8_t *key)
{
    corbel_head head;
    corbel__head_decode(key, &head);
    corbel__print(out, "/");
    if (is_integer(head.type)) {
        corbel__print_integer(out, head.argument, head.type == CORBEL_TYPE_NINT);
    } else if (head.type != CORBEL_TYPE_TEXT) {
        print_found(out, key);
    } else if (head.info != CORBEL_INDEFINITE) {
        corbel__print_escaped(out, corbel_bytes_of(head.content, (size_t)head.argument));
    } else {
        for (const uint8_t *at = head.content; *at != BREAK; at = after_head(&head)) {
            corbel__head_decode(at, &head);
            corbel__print_escaped(out, corbel_bytes_of(head.content, (size_t)head.argument));
        }
    }
}

/* Goes from an item to the one directly inside it that holds the target, and prints the step if it
 * is one. Tags and byte strings are opened without a step, unless they hold a sequence. */
static const uint8_t *step_towards(printer *out, const uint8_t *at, const uint8_t *target)
{
    corbel_head head;
    at = corbel__head_decode(at, &head);
    size_t index = 0;
    const uint8_t *key = at;
    const uint8_t *end = corbel__skip(at);
    for (; end <= target; index++) {
        key = at;
        at = end;
        end = corbel__skip(at);
    }
    if (head.type == CORBEL_TYPE_MAP) {
        print_key_step(out, index % 2 == 1 ? key : at);
    } else if (head.type == CORBEL_TYPE_ARRAY ||
               (head.type == CORBEL_TYPE_BYTES && (index > 0 || end < after_head(&head)))) {
        print_count(out, "/", index, "");
    }
    return at;
}

static void print_item_path(printer *out, corbel_bytes cbor, size_t offset)
{
    size_t before = out->buffer->len;
    for (const uint8_t *at = cbor.ptr; at != cbor.ptr + offset;) {
        at = step_towards(out, at, cbor.ptr + offset);
    }
    if (out->buffer->len == before) {
        corbel__print(out, "/");
    }
}

corbel_status corbel_schema_path(const corbel_schema_error *error, corbel_bytes cbor,
                                 corbel_buffer *out)
{
    printer text = print_to(out);
    if (error->offset >= cbor.len) {
        return CORBEL_ERR_ARGUMENT;
    }
    print_item_path(&text, cbor, error->offset);
    return corbel__print_finish(&text);
}

static void print_place(printer *out, const corbel_schema_error *error, bool with_column)
{
    corbel__print(out, " (");
    if (error->rule.len > 0) {
        corbel__print(out, "rule ");
        print_excerpt(out, error->rule);
        corbel__print(out, ", ");
    }
    print_count(out, "line ", error->line, "");
    if (with_column) {
        print_count(out, ", column ", error->column, "");
    }
    if (error->source) {
        corbel__print(out, " of ");
        corbel__print_escaped(out, corbel_string(error->source));
    }
    corbel__print(out, ")");
}

static void print_mismatch(printer *out, const corbel_schema_error *error, corbel_bytes cbor)
{
    static const char *const phrases[][2] = {
        [CORBEL_MISMATCH_TYPE] = {"expected ", ", found "},
        [CORBEL_MISMATCH_MISSING] = {"expected an entry ", ", found none in "},
        [CORBEL_MISMATCH_EXTRA] = {"expected nothing more in ", ", found "},
    };
    corbel__print(out, " at ");
    print_item_path(out, cbor, error->offset);
    print_count(out, ", offset ", error->offset, ": ");
    corbel__print(out, phrases[error->mismatch][0]);
    print_excerpt(out, error->text);
    print_place(out, error, false);
    corbel__print(out, phrases[error->mismatch][1]);
    print_found(out, cbor.ptr + error->offset);
    if (error->cause != CORBEL_OK) {
        corbel__print(out, ": ");
        corbel__print(out, corbel_status_text(error->cause));
        print_count(out, ", at offset ", error->cause_offset, "");
    }
}

corbel_status corbel_schema_explain(corbel_status status, const corbel_schema_error *error,
                                    corbel_bytes cbor, corbel_buffer *out)
{
    printer text = print_to(out);
    corbel__print(&text, corbel_status_text(status));
    if (status == CORBEL_ERR_SCHEMA_MISMATCH && error->offset < cbor.len) {
        print_mismatch(&text, error, cbor);
        return corbel__print_finish(&text);
    }
    if (error->text.len > 0) {
        corbel__print(&text, ": `");
        print_excerpt(&text, error->text);
        corbel__print(&text, "`");
    }
    if (error->line > 0) {
        print_place(&text, error, true);
    }
    if (error->reason) {
        corbel__print(&text, ": ");
        corbel__print(&text, error->reason);
    }
    if (cbor.len > 0) {
        print_count(&text, ", at offset ", error->offset, "");
    }
    return corbel__print_finish(&text);
}
