/* The checksums of an object's names are sorted when it ends, which puts equal ones side by side.
 * Heapsort needs no memory, and no input makes it slow. Two names that were made to have the same
 * checksum count as a collision too, which costs no more than a needless warning. */
#include "collisions.h"

#include "../inner/bytes.h"

enum { NAME_ALIGNMENT = _Alignof(json_name) };

void corbel__names_start(name_stack *stack, corbel_scratch scratch, corbel_json_collisions *found)
{
    *stack = (name_stack){.found = found};
    size_t padding = (NAME_ALIGNMENT - (uintptr_t)scratch.ptr % NAME_ALIGNMENT) % NAME_ALIGNMENT;
    if (scratch.cap > padding) {
        stack->names = (void *)((uint8_t *)scratch.ptr + padding);
        stack->cap = (scratch.cap - padding) / sizeof(json_name);
    }
    if (found) {
        *found = (corbel_json_collisions){0};
    }
}

void corbel__names_add(name_stack *stack, uint64_t sum, size_t offset)
{
    if (!stack->found) {
        return;
    }
    if (stack->count < stack->cap) {
        stack->names[stack->count++] = (json_name){sum, offset};
    } else {
        stack->missing++;
    }
}

void corbel__names_open(name_stack *stack)
{
    corbel__names_add(stack, 0, 0);
}

static bool name_precedes(const json_name *a, const json_name *b)
{
    return a->sum != b->sum ? a->sum < b->sum : a->offset < b->offset;
}

static void swap_names(json_name *a, json_name *b)
{
    json_name held = *a;
    *a = *b;
    *b = held;
}

static void sink_name(json_name *heap, size_t count, size_t parent)
{
    for (size_t child = 2 * parent + 1; child < count; child = 2 * parent + 1) {
        if (child + 1 < count && name_precedes(&heap[child], &heap[child + 1])) {
            child++;
        }
        if (!name_precedes(&heap[parent], &heap[child])) {
            return;
        }
        swap_names(&heap[parent], &heap[child]);
        parent = child;
    }
}

static void sort_names(json_name *names, size_t count)
{
    for (size_t i = count / 2; i-- > 0;) {
        sink_name(names, count, i);
    }
    while (count > 1) {
        swap_names(&names[0], &names[--count]);
        sink_name(names, count, 0);
    }
}

void corbel__names_close(name_stack *stack)
{
    corbel_json_collisions *found = stack->found;
    if (!found || stack->missing > 0) {
        return;
    }
    size_t first = stack->count;
    while (stack->names[first - 1].offset != 0) {
        first--;
    }
    sort_names(stack->names + first, stack->count - first);
    for (size_t i = first + 1; i < stack->count; i++) {
        const json_name *name = &stack->names[i];
        if (name->sum == stack->names[i - 1].sum) {
            found->offset = found->count > 0 ? min_size(found->offset, name->offset) : name->offset;
            found->count++;
        }
    }
    stack->count = first - 1;
}

size_t corbel__names_wanted(const name_stack *stack)
{
    if (stack->missing == 0) {
        return 0;
    }
    size_t count = min_size(stack->count + stack->missing, SIZE_MAX / 2 / sizeof(json_name));
    return NAME_ALIGNMENT + count * sizeof(json_name);
}
