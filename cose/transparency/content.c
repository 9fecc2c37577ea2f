/* Hashing content, whether it is in memory or comes in pieces. */
#include "corbel/content.h"

#include "../key/provider.h"

corbel_status corbel_hash_content(const corbel_provider *provider, corbel_alg hash,
                                  const corbel_content *content, corbel_buffer *out)
{
    size_t size = digest_size_of(hash);
    if (!content->read || !provider || size == 0 || size > out->cap) {
        return corbel_hash(provider, hash, content->bytes, out); /* which also says what is amiss */
    }
    corbel_status status = provider->hash_content(content, out->ptr, size);
    out->len = status == CORBEL_OK ? size : 0;
    return status;
}
