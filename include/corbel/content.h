/* Hashing content of any size, in constant memory. */
#ifndef CORBEL_CONTENT_H
#define CORBEL_CONTENT_H

#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Room for the digest of any of the three hashes. */
#define CORBEL_MAX_DIGEST_SIZE 64

/* Content that is in memory or, if read is set, comes in pieces. Its length need not be known. */
typedef struct {
    corbel_bytes bytes;
    /* Sets piece to the next bytes, good until the next call, or leaves it empty at the end. Any
     * status but CORBEL_OK ends the work with that status. */
    corbel_status (*read)(void *context, corbel_bytes *piece);
    void *context;
} corbel_content;

/* As corbel_hash. The content is read once, and not at all if out is too small. */
corbel_status corbel_hash_content(const corbel_provider *provider, corbel_alg hash,
                                  const corbel_content *content, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
