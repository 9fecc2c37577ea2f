/* The canonical form is never sent, so it is whatever is simplest to make in one pass:
 *
 *   integers, tags, floats   the shortest head; a bignum as an integer if it fits, else without
 * zeros strings                  definite, with the shortest head arrays indefinite, so that no
 * count is needed maps                     the byte 81, and a byte string of the entries in sorted
 * order
 *
 * Since arrays are indefinite, 81 can only mean a map. The string has a length of fixed width, to
 * be filled in when the map ends. It also lets the sort of an outer map jump over an inner one. */
#include "canonical.h"

#include "grammar.h"
#include "ieee754.h"
#include "inner/encode.h"
#include "inner/item.h"
#include "sort_in_place.h"

enum { MAP_WIDTH = sizeof(size_t) > 4 ? CORBEL_WIDTH_8 : CORBEL_WIDTH_4 };
enum { LOCAL_LEVELS = CORBEL_BUILTIN_DEPTH + 4 };

typedef struct {
    nesting items;
    size_t start; /* of a map: where its entries begin in the output */
} canonical_level;

static void append_byte(corbel_buffer *out, uint8_t byte)
{
    corbel__append(out, &byte, 1);
}

static void append_wide_head(corbel_buffer *out, unsigned major, unsigned info, uint64_t argument)
{
    uint8_t head[HEAD_MAX];
    corbel__append(out, head, store_head(head, major, info, argument));
}

static void append_string(corbel_buffer *out, corbel_head string, size_t len)
{
    append_head(out, string.type, len);
    for (int byte; (byte = corbel__string_next(&string)) >= 0;) {
        append_byte(out, (uint8_t)byte);
    }
}

static void append_float(corbel_buffer *out, const corbel_head *head, equality kind)
{
    uint64_t bits = corbel__float_widen(head->argument, head->info);
    if (kind == AS_KEYS && is_negative_zero(bits)) {
        bits = 0;
    }
    uint64_t narrow;
    unsigned width = corbel__float_shortest(bits, &narrow);
    append_wide_head(out, CORBEL_TYPE_SIMPLE, width, narrow);
}

/* Appends what the head at `at` begins, and returns the next head. If that is inside this item,
 * *head is a container's. */
static const uint8_t *append_start(corbel_buffer *out, const uint8_t *at, equality kind,
                                   corbel_head *head)
{
    corbel__integer_head(at, head);
    if (head->type == CORBEL_TYPE_ARRAY) {
        append_byte(out, initial_byte(CORBEL_TYPE_ARRAY, CORBEL_INDEFINITE));
    } else if (head->type == CORBEL_TYPE_MAP) {
        append_head(out, CORBEL_TYPE_ARRAY, 1);
        append_wide_head(out, CORBEL_TYPE_BYTES, MAP_WIDTH, 0);
    } else if (is_string(head->type)) {
        append_string(out, *head, corbel__string_size(at));
    } else if (type_at(at) == CORBEL_TYPE_FLOAT) {
        append_float(out, head, kind);
    } else {
        append_head(out, head->type, head->argument);
    }
    if (head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument) &&
        major_of(head->content) == CORBEL_TYPE_BYTES) {
        magnitude number = corbel__magnitude(head->content);
        append_string(out, number.digits, number.len);
        head->type = CORBEL_TYPE_BYTES;
    }
    return is_container(head->type) ? head->content : corbel__skip(at);
}

size_t corbel__canonical_size(corbel_bytes item, equality kind)
{
    corbel_buffer counter = {0};
    for (const uint8_t *at = item.ptr; at != end_of(item);) {
        if (*at == BREAK) {
            at++;
            continue;
        }
        corbel_head head;
        at = append_start(&counter, at, kind, &head);
        if (head.type == CORBEL_TYPE_ARRAY) {
            append_byte(&counter, BREAK);
        }
    }
    return counter.len;
}

size_t corbel__canonical_stack_size(size_t depth)
{
    return depth > LOCAL_LEVELS ? depth * sizeof(canonical_level) : 0;
}

static corbel_status append_end(corbel_buffer *out, const canonical_level *open)
{
    if (open->items.kind == CORBEL_TYPE_ARRAY) {
        append_byte(out, BREAK);
    }
    size_t size = out->len - open->start;
    if (open->items.kind != CORBEL_TYPE_MAP || size == 0) {
        return CORBEL_OK;
    }
    uint8_t *start = out->ptr + open->start;
    store_head(start - 1 - argument_size(MAP_WIDTH), CORBEL_TYPE_BYTES, MAP_WIDTH, size);
    map_entries map = {.start = start, .end = start + size};
    corbel__sort_in_place(start, size, corbel__entry_at(&map, start), false);
    return corbel__check_order(&map, false);
}

corbel_status corbel__append_canonical(corbel_buffer *out, corbel_bytes item, equality kind,
                                       corbel_scratch stack)
{
    canonical_level local[LOCAL_LEVELS];
    if (stack.cap < sizeof local) {
        stack = corbel_scratch_of(local, sizeof local);
    }
    canonical_level *outer = stack.ptr;
    canonical_level open = {.items = {1, CORBEL_TYPE_NONE, false}};
    size_t depth = 0;
    for (const uint8_t *at = item.ptr; depth > 0 || open.items.left > 0;) {
        if (open.items.left == 0 || *at == BREAK) {
            at += open.items.is_indefinite ? 1 : 0;
            corbel_status status = append_end(out, &open);
            if (status != CORBEL_OK) {
                return status;
            }
            open = outer[--depth];
            continue;
        }
        corbel_head head;
        at = append_start(out, at, kind, &head);
        open.items.left--;
        if (is_container(head.type)) {
            if (depth == stack.cap / sizeof *outer) {
                return CORBEL_ERR_DEPTH;
            }
            outer[depth++] = open;
            open = (canonical_level){level_of(&head), out->len};
        }
    }
    return CORBEL_OK;
}

/* Both forms go at the start of the reader's unused scratch, and the stack after them. */
bool corbel__same_value(corbel_item a, corbel_item b)
{
    corbel_bytes first = corbel_get_encoded(a);
    corbel_bytes second = corbel_get_encoded(b);
    if (!corbel_exists(a) || bytes_equal(first, second)) {
        return true;
    }
    size_t size = corbel__canonical_size(first, AS_VALUES);
    if (size != corbel__canonical_size(second, AS_VALUES)) {
        return false;
    }
    uint8_t local[384];
    corbel_scratch scratch = scratch_unused(&a.reader->scratch);
    corbel_buffer forms = {local, sizeof local, 0};
    if (2 * size > sizeof local) {
        forms = scratch_buffer(scratch);
        scratch = scratch_after(scratch, 2 * size);
    }
    if (2 * size > forms.cap) {
        a.reader->error.needed = a.reader->scratch.len + 2 * size;
        corbel_reject(a, CORBEL_ERR_SCRATCH);
        return false;
    }
    corbel_scratch stack = scratch_after(scratch, 0);
    corbel_status status = corbel__append_canonical(&forms, first, AS_VALUES, stack);
    if (status == CORBEL_OK) {
        status = corbel__append_canonical(&forms, second, AS_VALUES, stack);
    }
    if (status != CORBEL_OK) {
        corbel_reject(a, status);
        return false;
    }
    return memcmp(forms.ptr, forms.ptr + size, size) == 0;
}
