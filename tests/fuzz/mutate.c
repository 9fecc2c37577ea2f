/* Mutation that knows CBOR. Changing bytes blindly seldom gets past the lengths around a wrapped
 * item, so half of the time one item is changed as a whole, and those lengths are mended. */
#include <stdlib.h>

#include "fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

enum { GROWTH = 512 };

typedef struct {
    corbel_head head;
    corbel_bytes encoded;
} piece;

static unsigned state;

static size_t random_below(size_t bound)
{
    return (size_t)rand_r(&state) % bound;
}

/* What does not fit is left out, which is a mutation too. */
static void put(corbel_buffer *out, const void *bytes, size_t len)
{
    append(out, corbel_bytes_of(bytes, len <= out->cap - out->len ? len : 0));
}

static void put_between(corbel_buffer *out, const uint8_t *start, const uint8_t *end)
{
    put(out, start, (size_t)(end - start));
}

static void put_byte(corbel_buffer *out, uint64_t byte)
{
    put(out, &(uint8_t){(uint8_t)byte}, 1);
}

/* Now and then wider than it has to be. */
static void put_head(corbel_buffer *out, corbel_type type, uint64_t argument)
{
    unsigned width = random_below(8) == 0 ? (unsigned)random_below(5) : 0;
    static const uint64_t largest[] = {23, UINT8_MAX, UINT16_MAX, UINT32_MAX, UINT64_MAX};
    while (argument > largest[width]) {
        width++;
    }
    put_byte(out, type << 5 | (width == 0 ? argument : 23 + width));
    for (unsigned left = 1U << width >> 1; left-- > 0;) {
        put_byte(out, argument >> 8 * left);
    }
}

/* Any item in cbor; or one with no bytes if that is empty or not well-formed. */
static piece random_item(corbel_bytes cbor)
{
    corbel_walker walker;
    corbel_head head;
    piece chosen = {0};
    size_t count = 0;
    size_t depth = 0;
    corbel_walker_init(&walker, cbor, ample_scratch());
    for (corbel_walker before = walker; corbel_walk(&walker, &head); before = walker) {
        if (head.type != CORBEL_TYPE_END && random_below(++count) == 0) {
            chosen = (piece){head, {before.at, 0}};
            depth = before.depth;
        }
        if (chosen.encoded.len == 0 && walker.depth == depth) {
            chosen.encoded.len = (size_t)(walker.at - chosen.encoded.ptr);
        }
    }
    return walker.status == CORBEL_OK ? chosen : (piece){0};
}

static void mutate(corbel_buffer *out, corbel_bytes cbor, bool blindly);

static void change_string(corbel_buffer *out, corbel_head head)
{
    corbel_bytes content = corbel_bytes_of(head.content, head.argument);
    if (random_below(4) == 0) {
        size_t cut = random_below(content.len + 1);
        put_byte(out, head.type << 5 | CORBEL_INDEFINITE);
        put_head(out, head.type, cut);
        put(out, content.ptr, cut);
        put_head(out, head.type, content.len - cut);
        put(out, content.ptr + cut, content.len - cut);
        put_byte(out, 0xff);
        return;
    }
    corbel_buffer changed = room(content.len + GROWTH);
    mutate(&changed, content, head.type == CORBEL_TYPE_TEXT);
    put_head(out, head.type, changed.len);
    put(out, changed.ptr, changed.len);
}

/* Adds entries with random keys, and may make the container indefinite. */
static void grow_container(corbel_buffer *out, piece container, corbel_bytes cbor)
{
    corbel_type type = container.head.type;
    size_t added = random_below(random_below(8) == 0 ? 140 : 2);
    bool indefinite = random_below(4) == 0;
    if (indefinite) {
        put_byte(out, type << 5 | CORBEL_INDEFINITE);
    } else {
        put_head(out, type, container.head.argument + added);
    }
    put_between(out, container.head.content, container.encoded.ptr + container.encoded.len);
    corbel_bytes value = random_item(cbor).encoded;
    for (size_t i = 0; i < added; i++) {
        if (type == CORBEL_TYPE_MAP) {
            put_head(out, random_below(2), random_below(added == 1 ? 40 : 1 << 16));
        }
        put(out, value.ptr, value.len);
    }
    put(out, "\xff", indefinite);
}

static void change_item(corbel_buffer *out, piece item, corbel_bytes cbor)
{
    corbel_head head = item.head;
    const uint8_t *end = item.encoded.ptr + item.encoded.len;
    size_t way = random_below(8);
    if (way == 0) {
        for (size_t levels = 1 + random_below(20); levels > 0; levels--) {
            put_head(out, CORBEL_TYPE_ARRAY, 1);
        }
        put_between(out, item.encoded.ptr, end);
    } else if (way == 1) {
        put_head(out, CORBEL_TYPE_TAG, random_below(6));
        put_between(out, item.encoded.ptr, end);
    } else if (way == 2 || head.info == CORBEL_INDEFINITE || head.type >= CORBEL_TYPE_SIMPLE) {
        corbel_bytes other = random_item(cbor).encoded;
        put(out, other.ptr, other.len);
    } else if (head.type == CORBEL_TYPE_BYTES || head.type == CORBEL_TYPE_TEXT) {
        change_string(out, head);
    } else if (head.type == CORBEL_TYPE_ARRAY || head.type == CORBEL_TYPE_MAP) {
        grow_container(out, item, cbor);
    } else {
        LLVMFuzzerMutate((uint8_t *)&head.argument, sizeof head.argument, sizeof head.argument);
        put_head(out, head.type, head.argument);
        put_between(out, head.content, end);
    }
}

static void mutate(corbel_buffer *out, corbel_bytes cbor, bool blindly)
{
    piece item = random_item(cbor);
    if (blindly || item.encoded.len == 0 || random_below(4) == 0) {
        put(out, cbor.ptr, cbor.len);
        out->len = LLVMFuzzerMutate(out->ptr, out->len, out->cap);
        return;
    }
    put_between(out, cbor.ptr, item.encoded.ptr);
    change_item(out, item, cbor);
    put_between(out, item.encoded.ptr + item.encoded.len, cbor.ptr + cbor.len);
}

size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t max_size, unsigned seed)
{
    corbel_buffer out = room(max_size);
    state = seed;
    if (size > SETTINGS_SIZE && random_below(2) == 0) {
        mutate(&out, corbel_bytes_of(input, size - SETTINGS_SIZE), false);
        put(&out, input + size - SETTINGS_SIZE, SETTINGS_SIZE);
    }
    if (out.len == 0) {
        return LLVMFuzzerMutate(input, size, max_size);
    }
    memcpy(input, out.ptr, out.len);
    return out.len;
}
