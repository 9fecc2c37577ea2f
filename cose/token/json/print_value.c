/* Any valid CBOR as JSON, much as RFC 8949, 6.1 has it, but with no two keys alike. */
#include "print_value.h"

#include "corbel/diag.h"
#include "corbel/number.h"

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/encode.h"
#include "../names.h"
#include "spelling.h"

/* Prints a string's content, whether it is in chunks or not. */
static void print_content(printer *out, const uint8_t *at)
{
    corbel_head string;
    corbel__head_decode(at, &string);
    if (string.type == CORBEL_TYPE_BYTES) {
        uint8_t block[48];
        for (size_t len = sizeof block; len == sizeof block;) {
            int byte;
            for (len = 0; len < sizeof block && (byte = corbel__string_next(&string)) >= 0;) {
                block[len++] = (uint8_t)byte;
            }
            corbel__print_base64(out, corbel_bytes_of(block, len), true);
        }
        return;
    }
    bool chunked = string.info == CORBEL_INDEFINITE;
    for (at += chunked; *at != BREAK; at += string.argument) {
        at = corbel__head_decode(at, &string);
        corbel_bytes text = corbel_bytes_of(at, (size_t)string.argument);
        if (corbel__print_escaped(out, text) != text.len) {
            out->status = CORBEL_ERR_UTF8;
        }
        if (!chunked) {
            break;
        }
    }
}

/* Prints an integer of any size up to the limit of decimal conversion. */
static bool print_integer(printer *out, const uint8_t *at)
{
    corbel_head head;
    if (corbel__integer_head(at, &head)) {
        corbel__print_integer(out, head.argument, head.type == CORBEL_TYPE_NINT);
        return true;
    }
    if (head.type != CORBEL_TYPE_TAG || !is_bignum_tag(head.argument) ||
        type_at(head.content) != CORBEL_TYPE_BYTES) {
        return false;
    }
    magnitude m = corbel__magnitude(head.content);
    if (m.len <= CORBEL_MAX_DECIMAL_BYTES) {
        corbel__print_bignum(out, m, head.argument == TAG_NEGATIVE_BIGNUM);
    }
    return m.len <= CORBEL_MAX_DECIMAL_BYTES;
}

/* Diagnostic notation needs no escapes but those of its quotes and backslashes. */
static corbel_status escape_notation(void *context, corbel_bytes piece)
{
    for (size_t i = 0; i < piece.len; i++) {
        corbel__print_bytes(context, "\\", piece.ptr[i] == '"' || piece.ptr[i] == '\\');
        corbel__print_bytes(context, piece.ptr + i, 1);
    }
    return CORBEL_OK;
}

/* Whether a text key could pass for another key, or make a plain token pass for a CCA token, which
 * is printed as a map of its two parts. */
static bool is_ambiguous(const uint8_t *at, const shape *s)
{
    corbel_head text;
    corbel__head_decode(at, &text);
    int first = corbel__string_next(&text);
    if (first == '"' || first == '(' || corbel__spells_integer(at) ||
        corbel__named_by_text(s, at)) {
        return true;
    }
    bool in_claims = s && s->spelling == AS_CLAIMS;
    return in_claims && (corbel__text_is(at, "cca-platform-token") ||
                         corbel__text_is(at, "cca-realm-delegated-token"));
}

static void print_text_key(printer *out, const uint8_t *at, const shape *s)
{
    const char *quote = is_ambiguous(at, s) ? "\\\"" : "";
    corbel__print(out, quote);
    print_content(out, at);
    corbel__print(out, quote);
}

void corbel__print_json_key(printer *out, const uint8_t *at, const shape *s, corbel_scratch scratch)
{
    corbel__print(out, "\"");
    if (type_at(at) == CORBEL_TYPE_TEXT) {
        print_text_key(out, at, s);
    } else if (!print_integer(out, at)) {
        corbel_diag_options options = {.sink = {escape_notation, out}, .scratch = scratch};
        corbel__print(out, "(");
        corbel_status status =
            corbel_diag(corbel_bytes_of(at, (size_t)(corbel__skip(at) - at)), &options, NULL);
        out->status = status != CORBEL_OK ? status : out->status;
        corbel__print(out, ")");
    }
    corbel__print(out, "\":");
}

/* Prints a whole item and returns true, unless it is one to descend into. */
static bool print_leaf(printer *out, const uint8_t *at, const corbel_head *head)
{
    if (is_string(head->type)) {
        corbel__print(out, "\"");
        print_content(out, at);
        corbel__print(out, "\"");
    } else if (head->type == CORBEL_TYPE_FLOAT && is_finite(corbel_head_float_bits(head))) {
        corbel__print_double(out, corbel_head_float_bits(head));
    } else if (head->type == CORBEL_TYPE_SIMPLE &&
               (head->info == CORBEL_TRUE || head->info == CORBEL_FALSE)) {
        corbel__print(out, head->info == CORBEL_TRUE ? "true" : "false");
    } else if (head->type >= CORBEL_TYPE_SIMPLE) {
        corbel__print(out, "null");
    } else {
        return print_integer(out, at);
    }
    return true;
}

/* A tag has no brackets in JSON. */
static void print_bracket(printer *out, uint64_t type, const char *of_array, const char *of_map)
{
    if (type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP) {
        corbel__print(out, type == CORBEL_TYPE_ARRAY ? of_array : of_map);
    }
}

/* Walks past the parts of an item that has been printed whole. */
static void leave_item(corbel_walker *walker, size_t depth)
{
    corbel_head head;
    while (walker->depth > depth && corbel_walk(walker, &head)) {
    }
}

void corbel__print_json(printer *out, corbel_bytes item, corbel_scratch scratch)
{
    corbel_walker walker;
    corbel_head head;
    corbel_walker_init(&walker, item, scratch);
    size_t levels_size = walker.deep ? (walker.max_depth + 2) * sizeof *walker.deep : 0;
    for (bool first = true;;) {
        const uint8_t *at = walker.at;
        size_t depth = walker.depth;
        bool at_value = corbel_walker_at_value(&walker);
        bool at_key = corbel_walker_parent(&walker) == CORBEL_TYPE_MAP && !at_value;
        if (!corbel_walk(&walker, &head)) {
            break;
        }
        if (head.type == CORBEL_TYPE_END) {
            print_bracket(out, head.argument, "]", "}");
            first = false;
            continue;
        }
        corbel__print(out, first || at_value ? "" : ",");
        if (at_key) {
            corbel__print_json_key(out, at, NULL, scratch_after(scratch, levels_size));
        }
        first = !at_key && !print_leaf(out, at, &head);
        if (first) {
            print_bracket(out, head.type, "[", "{");
        } else {
            leave_item(&walker, depth);
        }
    }
    out->status = walker.status != CORBEL_OK ? walker.status : out->status;
}

corbel_status corbel_item_to_json(corbel_item item, corbel_buffer *out)
{
    printer text = print_to(out);
    corbel_bytes encoded = corbel_get_encoded(item);
    if (!corbel_exists(item)) {
        return item.reader ? item.reader->status : CORBEL_ERR_NOT_FOUND;
    }
    corbel__print_json(&text, encoded, scratch_unused(&item.reader->scratch));
    return corbel__print_finish(&text);
}
