/* The tool's memory. A lack of it ends the program. */
#ifndef CORBEL_CLI_MEMORY_H
#define CORBEL_CLI_MEMORY_H

#include "corbel/base.h"

/* Zeroed memory that lasts until the program ends. */
void *allocate(size_t size);
/* realloc, for memory that its owner frees. */
void *resize(void *memory, size_t size);

/* Overwrites the stack below the caller, where the provider and libc may have left pieces of a key.
 */
void wipe_stack(void);

/* What one call of the library writes to and works in. Both grow until the call is content:
 *     do { status = call(..., work.scratch, &work.out, &work.error); } while (again(&work,
 * status)); */
typedef struct {
    corbel_buffer out;
    corbel_scratch scratch;
    corbel_error error;
} workspace;

/* With room for that much output, and scratch for the deepest nesting. */
workspace *new_workspace(size_t out_size);
/* Adds scratch, as far as it can be had, to sort every map in that much CBOR quickly. */
void prepare_to_sort(workspace *work, size_t cbor_size);
/* Adds that much scratch, which saves a call that would only ask for it. */
void reserve_scratch(workspace *work, size_t size);
/* Grows whichever was too small, and says whether there was one. What it drops, it wipes. */
bool again(workspace *work, corbel_status status);

static inline corbel_bytes output_of(const workspace *work)
{
    return corbel_written(work->out);
}

#endif
