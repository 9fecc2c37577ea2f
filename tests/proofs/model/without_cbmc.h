/* CBMC's built-in names, declared so that linters and editors can read the proofs. */
#ifndef PROOFS_WITHOUT_CBMC_H
#define PROOFS_WITHOUT_CBMC_H

void __CPROVER_assume(bool condition);
void __CPROVER_assert(bool condition, const char *name);
void *__CPROVER_allocate(size_t size, bool zeroed);
bool __CPROVER_r_ok(const void *pointer, size_t size);
bool __CPROVER_w_ok(const void *pointer, size_t size);
bool __CPROVER_same_object(const void *a, const void *b);
size_t __CPROVER_POINTER_OFFSET(const void *pointer);
size_t __CPROVER_POINTER_OBJECT(const void *pointer);
size_t __CPROVER_OBJECT_SIZE(const void *pointer);

#define __CPROVER_equal(a, b) (&(a) == &(b))
#define __CPROVER_assigns(...)
#define __CPROVER_loop_invariant(...)
#define __CPROVER_decreases(...)

#endif
