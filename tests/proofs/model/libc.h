/* The C library, as far as the proved code calls it. CBMC's own models copy and compare byte by
 * byte, and so serve only for bounded lengths. */
#ifndef PROOFS_LIBC_H
#define PROOFS_LIBC_H

#include "proof.h"

/* memcpy and memmove of a head or a word, exactly. */
void *short_copy(void *to, const void *from, uintptr_t size)
{
    PROVE(size <= 9, "a short copy is short");
    uint8_t *out = to;
    const uint8_t *in = from;
#define COPY(i) (size > (i) ? (void)(out[i] = in[i]) : (void)0)
    COPY(0), COPY(1), COPY(2), COPY(3), COPY(4), COPY(5), COPY(6), COPY(7), COPY(8);
#undef COPY
    return to;
}

/* memmove of any length, into memory that the proved code does not read. In place of copying, it
 * notes where one byte, which the proof has chosen freely, would have come from. */
static const uint8_t *watched_byte;
static size_t watched_source; /* an offset in the source's object */
static bool watched_is_written;

void *watched_copy(void *to, const void *from, uintptr_t size)
{
    PROVE(__CPROVER_r_ok(from, size), "memmove reads inside its source");
    PROVE(__CPROVER_w_ok(to, size), "memmove writes inside its target");
    PROVE(SAME_OBJECT(to, watched_byte), "memmove writes to the watched object");
    size_t index = OFFSET(watched_byte) - OFFSET(to);
    if (OFFSET(watched_byte) >= OFFSET(to) && index < size) {
        watched_source = OFFSET(from) + index;
        watched_is_written = true;
    }
    return to;
}

/* memset of any length, of memory that the proved code does not read. */
void *unread_fill(void *to, int byte, uintptr_t size)
{
    PROVE(WRITABLE(to, size), "memset writes inside its target");
    return to;
}

/* memcmp of any length, with any result. */
int any_comparison(const void *a, const void *b, uintptr_t size)
{
    PROVE(__CPROVER_r_ok(a, size) && __CPROVER_r_ok(b, size), "memcmp reads inside its operands");
    return nondet_int();
}

/* strlen, for a string that fills its object. */
uintptr_t whole_length(const char *text)
{
    PROVE(__CPROVER_r_ok(text, 1) && OFFSET(text) == 0, "strlen is given a string");
    return __CPROVER_OBJECT_SIZE(text) - 1;
}

#endif
