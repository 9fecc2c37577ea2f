/* What a spelling's decoder is. A new one gets a row in the table of ../spelling.c. */
#ifndef CORBEL_CLI_IO_SPELLING_DECODER_H
#define CORBEL_CLI_IO_SPELLING_DECODER_H

#include "cursor.h"

/* What a compressed text or a dump with repeats may grow to. */
enum { UNPACKED_LIMIT = 16 << 20 };

#define SEVERAL_MESSAGES "this text holds more than one message; give one at a time"

/* How well a text fits a spelling. */
typedef enum {
    FIT_NONE,
    FIT_DAMAGED,  /* it is this spelling, but cannot be read */
    FIT_LOOSE,    /* it has digits to spare, as no encoder leaves them */
    FIT_POSSIBLE, /* it can be read so, but other texts look the same */
    FIT_SURE
} fit;

typedef struct {
    corbel_buffer bytes; /* on the heap, with room for as many as the text has */
    const char *damage;  /* with FIT_DAMAGED */
    size_t line;         /* of the damage, or 0 */
    const char *doubt;   /* why the bytes may not be those that were meant; or NULL */
} decoded;

typedef fit decoder(corbel_bytes text, decoded *out);

static inline void add_byte(decoded *out, uint64_t byte)
{
    corbel__append(&out->bytes, &(uint8_t){(uint8_t)byte}, 1);
}

static inline fit damaged(decoded *out, const char *damage)
{
    out->damage = damage;
    return FIT_DAMAGED;
}

/* Whether the first item is an array, a map or a tag, as messages and nearly all documents are. No
 * ASCII starts so. */
static inline bool starts_with_container(corbel_bytes cbor)
{
    return cbor.len > 0 && major_of(cbor.ptr) >= CORBEL_TYPE_ARRAY &&
           major_of(cbor.ptr) <= CORBEL_TYPE_TAG;
}

#endif
