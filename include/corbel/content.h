/* Hashing content of any size, in constant memory. */
#ifndef CORBEL_CONTENT_H
#define CORBEL_CONTENT_H

#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Enough bytes for a SHA-256, SHA-384 or SHA-512 digest. */
#define CORBEL_MAX_DIGEST_SIZE 64

/* Content that is in memory or, if read is set, comes in pieces. Its length need not be known. */
typedef struct {
    corbel_bytes bytes; /* the content, if read is NULL */
    /* Sets piece to the next bytes, which must stay valid until the next call, or leaves it empty
     * at the end. Any status but CORBEL_OK stops the work with that status. */
    corbel_status (*read)(void *context, corbel_bytes *piece);
    void *context; /* passed to read */
} corbel_content;

/* Writes the content's digest to out, and fails as corbel_hash does or with read's status. The
 * content is read once, and not at all if out is too small. */
corbel_status corbel_hash_content(const corbel_provider *provider, corbel_alg hash,
                                  const corbel_content *content, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
