/* The index of a bundle's sets. */
#include "detached.h"

#include "../../src/inner/item.h"
#include "agreement.h"

void corbel__index_detached(const corbel_token *token, detached_index *index)
{
    index->count = 0;
    if (!corbel_exists(token->detached)) {
        return;
    }
    corbel_item submods = corbel_claim(token, CORBEL_EAT_SUBMODS);
    corbel_buffer *scratch = &submods.reader->scratch;
    size_t scratch_used = scratch->len;
    corbel_iter it = corbel_iterate(token->detached);
    corbel_item name;
    corbel_item set;
    while (index->count < CORBEL_MAX_PARAMS && corbel_next_pair(&it, &name, &set)) {
        index->digests[index->count] = corbel__same_claim(submods, name).at;
        index->sets[index->count] = set.at;
        index->count++;
        scratch->len = scratch_used; /* a name that was joined is no longer needed */
    }
}

corbel_item corbel__detached_set(const detached_index *index, corbel_item submodule)
{
    for (size_t i = 0; i < index->count; i++) {
        if (index->digests[i] == submodule.at) {
            return item_at(submodule.reader, index->sets[i]);
        }
    }
    return item_at(submodule.reader, NULL);
}
