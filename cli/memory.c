/* Allocating, and growing a workspace. */
#include "memory.h"

#include <stdlib.h>

#include "../src/inner/bytes.h"
#include "corbel/provider.h"
#include "report.h"

/* Some calls split their scratch, and each part has to pay for the deepest nesting. */
#define BASE_SCRATCH (CORBEL_SCRATCH_PER_LEVEL * 5 * CORBEL_MAX_DEPTH)

/* Everything that lasts is on one list, so that leak checkers can tell it from a leak. */
typedef union block {
    union block *next;
    max_align_t alignment;
} block;

static block *blocks;

static void *checked(void *memory, size_t size)
{
    if (!memory) {
        fail(EXIT_USAGE, "out of memory, with %zu more bytes needed", size);
    }
    return memory;
}

void *allocate(size_t size)
{
    block *b = checked(size < SIZE_MAX / 2 ? calloc(1, sizeof *b + size) : NULL, size);
    b->next = blocks;
    blocks = b;
    return b + 1;
}

void *resize(void *memory, size_t size)
{
    return checked(realloc(memory, size > 0 ? size : 1), size);
}

NOINLINE void wipe_stack(void)
{
    uint8_t below[1 << 16];
    corbel_wipe(below, sizeof below);
}

workspace *new_workspace(size_t out_size)
{
    workspace *work = allocate(sizeof *work);
    work->out = (corbel_buffer){resize(NULL, out_size), out_size, 0};
    work->scratch = corbel_scratch_of(resize(NULL, BASE_SCRATCH), BASE_SCRATCH);
    return work;
}

/* An entry of two bytes takes eight words to index. Pages that are not touched cost nothing. */
void prepare_to_sort(workspace *work, size_t cbor_size)
{
    enum { PER_BYTE = 4 * sizeof(size_t) + 2 };
    size_t extra = cbor_size < SIZE_MAX / 2 / PER_BYTE ? cbor_size * PER_BYTE : SIZE_MAX / 2;
    for (; BASE_SCRATCH + extra > work->scratch.cap; extra /= 2) {
        void *scratch = malloc(BASE_SCRATCH + extra);
        if (scratch) {
            free(work->scratch.ptr);
            work->scratch = corbel_scratch_of(scratch, BASE_SCRATCH + extra);
        }
    }
}

void reserve_scratch(workspace *work, size_t size)
{
    if (size < SIZE_MAX / 2 && BASE_SCRATCH + size > work->scratch.cap) {
        work->scratch =
            corbel_scratch_of(resize(work->scratch.ptr, BASE_SCRATCH + size), BASE_SCRATCH + size);
    }
}

static void *replace(void *memory, size_t old_size, size_t size)
{
    corbel_wipe(memory, old_size);
    free(memory);
    return resize(NULL, size);
}

bool again(workspace *work, corbel_status status)
{
    if (status == CORBEL_ERR_BUFFER && work->out.len > work->out.cap) {
        work->out.ptr = replace(work->out.ptr, work->out.cap, work->out.len);
        work->out.cap = work->out.len;
    } else if (status == CORBEL_ERR_SCRATCH && work->scratch.cap < SIZE_MAX / 2) {
        size_t needed =
            work->error.needed < SIZE_MAX / 2 ? work->error.needed + BASE_SCRATCH : SIZE_MAX;
        size_t size = needed > 2 * work->scratch.cap ? needed : 2 * work->scratch.cap;
        work->scratch =
            corbel_scratch_of(replace(work->scratch.ptr, work->scratch.cap, size), size);
    } else {
        return false;
    }
    work->error = (corbel_error){0};
    return true;
}
