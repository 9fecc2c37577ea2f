#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

enum { AMPLE = 4 << 20 };

static unsigned settings;
static void *blocks[1 << 16];
static size_t block_count;

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size)
{
    if (size >= SETTINGS_SIZE) {
        size -= SETTINGS_SIZE;
        settings = (unsigned)input[size + 1] << 8 | input[size];
        fuzz(copy_of(corbel_bytes_of(input, size)));
    }
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
    return 0;
}

unsigned choice(unsigned count)
{
    unsigned chosen = settings % count;
    settings /= count;
    return chosen;
}

corbel_profile chosen_profile(void)
{
    static const corbel_profile orders[] = {0, CORBEL_RULE_BYTEWISE_ORDER,
                                            CORBEL_RULE_LENGTH_FIRST_ORDER};
    static const corbel_profile containers[] = {0, CORBEL_RULE_DEFINITE_CONTAINERS,
                                                CORBEL_RULE_INDEFINITE_CONTAINERS};
    static const corbel_profile others[] = {
        CORBEL_RULE_SHORTEST_HEADS,   CORBEL_RULE_SHORTEST_FLOATS, CORBEL_RULE_SHORTEST_BIGNUMS,
        CORBEL_RULE_DEFINITE_STRINGS, CORBEL_RULE_ONE_NAN,         CORBEL_SEQUENCE};
    corbel_profile profile = CORBEL_GENERAL | ONE_OF(orders);
    profile |= ONE_OF(containers);
    for (size_t i = 0; i < COUNT(others); i++) {
        profile |= choice(2) ? others[i] : 0;
    }
    return profile;
}

void broken(const char *file, int line, const char *property)
{
    fprintf(stderr, "%s:%d: broken: %s\n", file, line, property);
    abort();
}

void compare_statuses(const char *file, int line, corbel_status actual, corbel_status expected)
{
    if (actual != expected) {
        fprintf(stderr, "expected: %s\n", corbel_status_text(expected));
        broken(file, line, corbel_status_text(actual));
    }
}

void *exact_memory(size_t size)
{
    REQUIRE(block_count < COUNT(blocks));
    /* The extra byte comes first: malloc(0) may be read, and scratch may have any alignment. */
    blocks[block_count] = malloc(size + 1);
    return (uint8_t *)blocks[block_count++] + 1;
}

corbel_buffer room(size_t cap)
{
    return (corbel_buffer){exact_memory(cap), cap, 0};
}

corbel_bytes copy_of(corbel_bytes bytes)
{
    corbel_buffer copy = room(bytes.len);
    append(&copy, bytes);
    return written(copy);
}

corbel_scratch ample_scratch(void)
{
    static uint8_t memory[AMPLE];
    return corbel_scratch_of(memory, sizeof memory);
}

corbel_scratch spare_scratch(void)
{
    static uint8_t memory[AMPLE];
    return corbel_scratch_of(memory, sizeof memory);
}

corbel_bytes written(corbel_buffer buffer)
{
    REQUIRE(buffer.len <= buffer.cap);
    return corbel_written(buffer);
}

void append(corbel_buffer *buffer, corbel_bytes bytes)
{
    REQUIRE(bytes.len <= buffer->cap - buffer->len);
    if (bytes.len > 0) {
        memcpy(buffer->ptr + buffer->len, bytes.ptr, bytes.len);
        buffer->len += bytes.len;
    }
}

bool same(corbel_bytes a, corbel_bytes b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

bool is_zeroed(const void *memory, size_t size)
{
    const uint8_t *bytes = memory;
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

outcome amply(callee function, corbel_bytes input, const void *context)
{
    static uint8_t memory[AMPLE];
    call c = {input, context, ample_scratch(), {memory, sizeof memory, 0}, {0}};
    corbel_status status = function(&c);
    REQUIRE(status != CORBEL_ERR_SCRATCH && status != CORBEL_ERR_BUFFER);
    REQUIRE(status == CORBEL_OK || c.out.len == 0);
    return (outcome){status, copy_of(written(c.out)), c.error, 0};
}

static void require_exact_measure(callee function, call c, size_t size)
{
    const corbel_buffer too_small[] = {{0}, room(size / 2), room(size - 1)};
    for (size_t i = 0; i < COUNT(too_small); i++) {
        c.out = too_small[i];
        REQUIRE_STATUS(function(&c), CORBEL_ERR_BUFFER);
        REQUIRE(c.out.len == size);
    }
}

outcome tightly(callee function, corbel_bytes input, const void *context)
{
    outcome expected = amply(function, input, context);
    call c = {input, context, ample_scratch(), {0}, {0}};
    if (expected.output.len > 0) {
        require_exact_measure(function, c, expected.output.len);
    }

    c.scratch = CORBEL_NO_SCRATCH;
    c.out = room(expected.output.len);
    corbel_status status = function(&c);
    for (; status == CORBEL_ERR_SCRATCH; expected.requests++) {
        REQUIRE(c.error.needed > c.scratch.cap && c.error.needed <= AMPLE);
        c.scratch = corbel_scratch_of(exact_memory(c.error.needed), c.error.needed);
        c.error = (corbel_error){0};
        status = function(&c);
    }
    if (expected.status != CORBEL_OK) {
        REQUIRE(status != CORBEL_OK); /* which of several faults comes first may differ */
    } else if (status != CORBEL_ERR_DEPTH) {
        REQUIRE_OK(status);
        REQUIRE(same(written(c.out), expected.output));
    }
    return expected;
}

corbel_status checking(call *c)
{
    return corbel_check(c->input, *(const corbel_profile *)c->context, c->scratch, &c->error);
}

corbel_status normalizing(call *c)
{
    return corbel_normalize(c->input, *(const corbel_profile *)c->context, c->scratch, &c->out,
                            &c->error);
}

corbel_status encoding(call *c)
{
    corbel_writer w;
    corbel_bytes cbor;
    corbel_writer_init(&w, c->out.ptr, c->out.cap, *(const corbel_profile *)c->context);
    corbel_writer_set_scratch(&w, c->scratch);
    corbel_put_diag(&w, c->input, &c->error);
    corbel_status status = corbel_writer_finish(&w, &cbor);
    c->out.len = cbor.len;
    return status;
}

corbel_bytes data_file(const char *name)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", TEST_DATA, name);
    corbel_buffer content = room(2048);
    FILE *file = fopen(path, "rb");
    REQUIRE(file);
    content.len = fread(content.ptr, 1, content.cap, file);
    fclose(file);
    return written(content);
}
