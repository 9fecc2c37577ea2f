/* PEM (RFC 7468). */
#ifndef CORBEL_COSE_KEY_PEM_H
#define CORBEL_COSE_KEY_PEM_H

#include "der.h"

typedef struct {
    corbel_bytes label;
    corbel_bytes body; /* its ptr is NULL if the block has no end */
} pem_block;

/* Takes the next block off text, passing over whatever stands before it. */
bool corbel__pem_next(corbel_bytes *text, pem_block *block);
bool corbel__pem_is(const pem_block *block, const char *label_end);
/* Whether the block has the headers of OpenSSL's older encryption. */
bool corbel__pem_is_encrypted(const pem_block *block);
/* Appends the block's DER to room, which counts when it is full. The block may still have the
 * escapes and quotes of a string in JSON, C or a shell. */
bool corbel__pem_decode(const pem_block *block, corbel_buffer *room);

/* Turns the DER from `start` to the end of out into a block, in place. */
void corbel__pem_wrap(corbel_buffer *out, size_t start, const char *label);

#endif
