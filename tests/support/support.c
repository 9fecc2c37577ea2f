#include "support.h"

#include <stdio.h>
#include <stdlib.h>

static void **blocks;
static size_t block_count;

static void free_blocks(void)
{
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
    free(blocks);
}

static void *unset_memory(size_t size)
{
    if (!blocks && atexit(free_blocks) != 0) {
        abort();
    }
    if (!blocks || block_count % 1024 == 0) {
        void **grown = realloc(blocks, (block_count + 1024) * sizeof *blocks);
        if (!grown) {
            abort();
        }
        blocks = grown;
    }
    void *block = malloc(size ? size : 1);
    if (!block) {
        abort();
    }
    blocks[block_count++] = block;
    return block;
}

void *exact_memory(size_t size)
{
    return memset(unset_memory(size), 0, size ? size : 1);
}

corbel_buffer room(size_t cap)
{
    return (corbel_buffer){unset_memory(cap), cap, 0};
}

corbel_scratch scratch_room(size_t cap)
{
    return corbel_scratch_of(unset_memory(cap), cap);
}

corbel_bytes hex(const char *digits)
{
    size_t count = 0;
    for (const char *c = digits; *c; c++) {
        count += *c != ' ';
    }
    assert_int_equal(count % 2, 0);
    uint8_t *bytes = exact_memory(count / 2);
    for (size_t i = 0; *digits; digits++) {
        if (*digits != ' ') {
            char digit[] = {*digits, 0};
            assert_non_null(strchr("0123456789abcdefABCDEF", *digits));
            bytes[i / 2] = (uint8_t)(bytes[i / 2] << 4 | strtol(digit, NULL, 16));
            i++;
        }
    }
    return corbel_bytes_of(bytes, count / 2);
}

const char *hex_of(corbel_bytes bytes)
{
    char *digits = exact_memory(2 * bytes.len + 1);
    for (size_t i = 0; i < bytes.len; i++) {
        digits[2 * i] = "0123456789abcdef"[bytes.ptr[i] >> 4];
        digits[2 * i + 1] = "0123456789abcdef"[bytes.ptr[i] & 15];
    }
    return digits;
}

corbel_bytes written(corbel_buffer buffer)
{
    assert_true(buffer.len <= buffer.cap);
    return corbel_written(buffer);
}

corbel_scratch ample_scratch(void)
{
    static corbel_scratch scratch;
    if (!scratch.ptr) {
        scratch = scratch_room(4 << 20);
    }
    return scratch;
}

const char *format_list(const char *pattern, va_list values)
{
    va_list copy;
    va_copy(copy, values);
    size_t size = (size_t)vsnprintf(NULL, 0, pattern, copy) + 1;
    va_end(copy);
    char *text = exact_memory(size);
    vsnprintf(text, size, pattern, values);
    return text;
}

const char *format(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    const char *text = format_list(pattern, values);
    va_end(values);
    return text;
}

const char *repeat(const char *text, size_t times)
{
    size_t len = strlen(text);
    char *all = exact_memory(len * times + 1);
    for (size_t i = 0; i < len * times; i++) {
        all[i] = text[i % len];
    }
    return all;
}

corbel_bytes copy_of(corbel_bytes bytes)
{
    uint8_t *copy = exact_memory(bytes.len);
    return corbel_bytes_of(bytes.len ? memcpy(copy, bytes.ptr, bytes.len) : copy, bytes.len);
}

corbel_writer *new_writer(corbel_profile profile)
{
    corbel_writer *w = exact_memory(sizeof *w);
    corbel_writer_init(w, unset_memory(8192), 8192, profile);
    return w;
}

corbel_bytes finished(corbel_writer *w)
{
    corbel_bytes out;
    assert_ok(corbel_writer_finish(w, &out));
    return copy_of(out);
}

corbel_status failure_of(corbel_writer *w)
{
    corbel_bytes out;
    corbel_status status = corbel_writer_finish(w, &out);
    assert_true(status == CORBEL_OK || !out.ptr);
    return status;
}

corbel_bytes edn(const char *text)
{
    corbel_writer w;
    corbel_bytes out = {0};
    for (int pass = 0; pass < 2; pass++) {
        corbel_writer_init(&w, pass ? exact_memory(out.len) : NULL, out.len, CORBEL_GENERAL);
        corbel_writer_set_scratch(&w, ample_scratch());
        corbel_put_diag(&w, corbel_string(text), NULL);
        assert_status(corbel_writer_finish(&w, &out), pass ? CORBEL_OK : CORBEL_ERR_BUFFER);
    }
    return out;
}

const char *edn_of(corbel_bytes cbor)
{
    corbel_diag_options options = {.scratch = ample_scratch()};
    corbel_buffer text = {0};
    assert_status(corbel_diag(cbor, &options, &text), CORBEL_ERR_BUFFER);
    text = (corbel_buffer){exact_memory(text.len + 1), text.len, 0};
    assert_ok(corbel_diag(cbor, &options, &text));
    return (const char *)text.ptr;
}

const char *text_of(corbel_bytes bytes)
{
    return format("%.*s", (int)bytes.len, bytes.ptr ? (const char *)bytes.ptr : "");
}

corbel_bytes normalized(corbel_bytes cbor, corbel_profile profile)
{
    corbel_buffer out = {0};
    corbel_status status = corbel_normalize(cbor, profile, ample_scratch(), &out, NULL);
    size_t measured = out.len;
    assert_status(status, measured ? CORBEL_ERR_BUFFER : CORBEL_OK);
    out = room(measured);
    assert_ok(corbel_normalize(cbor, profile, ample_scratch(), &out, NULL));
    assert_int_equal(out.len, measured);
    return written(out);
}

corbel_item read_item(corbel_bytes cbor)
{
    corbel_reader *reader = exact_memory(sizeof *reader);
    corbel_item item = corbel_read(reader, cbor, scratch_room(cbor.len * 2));
    assert_ok(reader->status);
    return item;
}

static uint64_t random_state = 20260423;

void seed_random(uint64_t seed)
{
    random_state = seed;
}

uint64_t random_below(uint64_t bound)
{
    uint64_t z = random_state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return bound ? (z ^ z >> 31) % bound : z ^ z >> 31;
}

static corbel_status collect(void *context, corbel_bytes piece)
{
    corbel_buffer *all = context;
    if (piece.len > all->cap - all->len) {
        return CORBEL_ERR_IO;
    }
    memcpy(all->ptr + all->len, piece.ptr, piece.len);
    all->len += piece.len;
    return CORBEL_OK;
}

corbel_sink sink_into(corbel_buffer *all)
{
    return (corbel_sink){collect, all};
}
