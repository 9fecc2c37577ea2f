#include "support.h"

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

void *exact_memory(size_t size)
{
    if (!blocks && atexit(free_blocks) != 0) {
        abort();
    }
    if (block_count % 1024 == 0) {
        void **grown = realloc(blocks, (block_count + 1024) * sizeof *blocks);
        if (!grown) {
            abort();
        }
        blocks = grown;
    }
    void *block = calloc(size ? size : 1, 1);
    if (!block) {
        abort();
    }
    blocks[block_count++] = block;
    return block;
}

corbel_buffer room(size_t cap)
{
    return (corbel_buffer){exact_memory(cap), cap, 0};
}

corbel_scratch scratch_room(size_t cap)
{
    return corbel_scratch_of(exact_memory(cap), cap);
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
    return corbel_bytes_of(buffer.ptr, buffer.len);
}
