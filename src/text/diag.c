/* CBOR to diagnostic notation. */
#include "corbel/diag.h"
#include "corbel/number.h"

#include "../ieee754.h"
#include "notation.h"

static const char *closing_bracket(uint64_t type)
{
    if (type == CORBEL_TYPE_ARRAY) {
        return "]";
    }
    return type == CORBEL_TYPE_MAP ? "}" : ")";
}

static void print_width(printer *out, unsigned info)
{
    corbel__print_bytes(out, (char[]){'_', (char)('0' + info - CORBEL_WIDTH_1)}, 2);
}

bool corbel__print_indicator(printer *out, const corbel_head *head)
{
    if (head->info == CORBEL_INDEFINITE) {
        corbel__print(out, "_");
    } else if (head->info != shortest_info(head->argument)) {
        print_width(out, head->info);
    } else {
        return false;
    }
    return true;
}

static void print_float(printer *out, const corbel_head *head)
{
    uint64_t bits = corbel_head_float_bits(head);
    if (is_nan(bits) && bits != DOUBLE_QUIET_NAN) {
        size_t size = argument_size(head->info);
        corbel__print(out, "float'");
        corbel__print_hex(out, corbel_bytes_of(head->content - size, size));
        corbel__print(out, "'");
        return;
    }
    if (is_nan(bits)) {
        corbel__print(out, "NaN");
    } else if ((bits & ~DOUBLE_SIGN) == DOUBLE_INFINITY) {
        corbel__print(out, bits & DOUBLE_SIGN ? "-Infinity" : "Infinity");
    } else {
        corbel__print_double(out, bits);
    }
    uint64_t narrow;
    if (corbel__float_shortest(bits, &narrow) != head->info) {
        print_width(out, head->info);
    }
}

static void print_simple(printer *out, uint64_t simple)
{
    static const char *const names[] = {"false", "true", "null", "undefined"};
    if (simple >= CORBEL_FALSE && simple <= CORBEL_UNDEFINED) {
        corbel__print(out, names[simple - CORBEL_FALSE]);
    } else {
        corbel__print(out, "simple(");
        corbel__print_integer(out, simple, false);
        corbel__print(out, ")");
    }
}

/* Takes a head that has been looked at already. */
static void pass(corbel_walker *walker)
{
    corbel_head head;
    corbel_walk(walker, &head);
}

/* Returns whether it opened the string for its chunks to follow. */
static bool print_string(printer *out, corbel_walker *walker, const corbel_head *head)
{
    corbel_bytes content = corbel_bytes_of(head->content, (size_t)head->argument);
    if (head->info == CORBEL_INDEFINITE) {
        if (walker->at == walker->end || *walker->at != BREAK) {
            corbel__print(out, "(_ ");
            return true;
        }
        corbel__print(out, head->type == CORBEL_TYPE_BYTES ? "''" : "\"\"");
        pass(walker);
    } else if (head->type == CORBEL_TYPE_BYTES) {
        corbel__print(out, "h'");
        corbel__print_hex(out, content);
        corbel__print(out, "'");
    } else {
        corbel__print(out, "\"");
        size_t valid = corbel__print_escaped(out, content);
        corbel__print(out, "\"");
        if (valid != content.len && out->status == CORBEL_OK) {
            out->status = CORBEL_ERR_UTF8;
            walker->at = content.ptr + valid;
        }
    }
    corbel__print_indicator(out, head);
    return false;
}

/* Prints a bignum in decimal, if reading that back gives the same bytes. */
static bool print_bignum(printer *out, corbel_walker *walker, const corbel_head *tag)
{
    corbel_walker ahead;
    corbel_head string;
    if (!is_bignum_tag(tag->info)) {
        return false;
    }
    corbel_walker_init(&ahead, corbel_bytes_of(walker->at, (size_t)(walker->end - walker->at)),
                       CORBEL_NO_SCRATCH);
    if (!corbel_walk(&ahead, &string) || string.type != CORBEL_TYPE_BYTES ||
        string.info != shortest_info(string.argument) ||
        string.argument > CORBEL_MAX_DECIMAL_BYTES || !corbel__magnitude(walker->at).shortest) {
        return false;
    }
    corbel__print_bignum(out, corbel__magnitude(walker->at), tag->info == TAG_NEGATIVE_BIGNUM);
    pass(walker);
    pass(walker);
    return true;
}

bool corbel__print_head(printer *out, corbel_walker *walker, const corbel_head *head)
{
    switch (head->type) {
    case CORBEL_TYPE_BYTES:
    case CORBEL_TYPE_TEXT:
        return print_string(out, walker, head);
    case CORBEL_TYPE_ARRAY:
    case CORBEL_TYPE_MAP:
        corbel__print(out, head->type == CORBEL_TYPE_ARRAY ? "[" : "{");
        corbel__print(out, corbel__print_indicator(out, head) ? " " : "");
        return true;
    case CORBEL_TYPE_TAG:
        if (print_bignum(out, walker, head)) {
            return false;
        }
        corbel__print_integer(out, head->argument, false);
        corbel__print_indicator(out, head);
        corbel__print(out, "(");
        return true;
    case CORBEL_TYPE_SIMPLE:
        print_simple(out, head->argument);
        return false;
    case CORBEL_TYPE_FLOAT:
        print_float(out, head);
        return false;
    case CORBEL_TYPE_END:
        corbel__print(out, closing_bracket(head->argument));
        return false;
    default:
        corbel__print_integer(out, head->argument, head->type == CORBEL_TYPE_NINT);
        corbel__print_indicator(out, head);
        return false;
    }
}

static const char *separator_before(const corbel_walker *walker)
{
    if (corbel_walker_at_value(walker)) {
        return ": ";
    }
    return walker->depth > 0 ? ", " : ",\n";
}

corbel_status corbel__print_items(printer *out, corbel_walker *walker, bool sequence)
{
    bool first = true;
    while (out->status == CORBEL_OK) {
        const char *separator = separator_before(walker);
        if (walker->depth == 0 && !first && !sequence) {
            return walker->at == walker->end ? CORBEL_OK : CORBEL_ERR_TRAILING;
        }
        corbel_head head;
        if (!corbel_walk(walker, &head)) {
            return walker->status == CORBEL_OK && !sequence ? CORBEL_ERR_TRUNCATED : walker->status;
        }
        if (!first && head.type != CORBEL_TYPE_END) {
            corbel__print(out, separator);
        }
        first = corbel__print_head(out, walker, &head);
    }
    return out->status;
}

corbel_status corbel_diag(corbel_bytes cbor, const corbel_diag_options *options, corbel_buffer *out)
{
    corbel_diag_options o = options ? *options : (corbel_diag_options){0};
    uint8_t chunk[256];
    corbel_buffer to_sink = {chunk, sizeof chunk, 0};
    corbel_buffer *to = o.sink.write ? &to_sink : out;
    if (!to) {
        return CORBEL_ERR_ARGUMENT;
    }
    printer text = print_to(to);
    text.sink = o.sink;
    corbel_walker walker;
    corbel_walker_init(&walker, cbor, o.scratch);
    text.status = corbel__print_items(&text, &walker, o.sequence);
    if (text.status != CORBEL_OK && o.error) {
        o.error->offset = cbor.len ? (size_t)(walker.at - cbor.ptr) : 0;
    }
    return corbel__print_finish(&text);
}
