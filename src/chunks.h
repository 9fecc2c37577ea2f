/* Well-formed strings, read alike whether they are definite or come in chunks. */
#ifndef CORBEL_SRC_CHUNKS_H
#define CORBEL_SRC_CHUNKS_H

#include "head.h"

/* Takes the next byte off a string's decoded head, or returns -1 at its end. */
int corbel__string_next(corbel_head *string);

/* Whether two heads are of the same type and have the same argument or, as strings, content.
 * It uses both up. */
bool corbel__same(corbel_head *a, corbel_head *b);

/* The content of the string at `at`: where it is, or else appended to scratch. Returns false if
 * that overflows; scratch->len then counts what is needed. */
bool corbel__join(const uint8_t *at, corbel_buffer *scratch, corbel_bytes *content);

size_t corbel__string_size(const uint8_t *at);

static inline corbel_bytes without_leading_zeros(corbel_bytes digits)
{
    while (digits.len > 0 && digits.ptr[0] == 0) {
        digits.ptr++;
        digits.len--;
    }
    return digits;
}

/* The unsigned number in a bignum's byte string. */
typedef struct {
    corbel_head digits; /* for corbel__string_next: from the first byte that is not zero */
    size_t len;         /* of those */
    uint64_t low;       /* the number, if len is at most 8 */
    bool shortest;      /* no leading zero, and too large for a plain integer */
} magnitude;

magnitude corbel__magnitude(const uint8_t *at);

#endif
