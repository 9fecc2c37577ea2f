/* Hashing a list of byte strings without joining them. */
#include "tree_hash.h"

#include "corbel/content.h"

typedef struct {
    const corbel_bytes *next, *end;
} parts_left;

/* An empty piece would end the content, so empty parts are left out. */
static corbel_status take_next_part(void *context, corbel_bytes *piece)
{
    parts_left *left = context;
    while (piece->len == 0 && left->next != left->end) {
        *piece = *left->next++;
    }
    return CORBEL_OK;
}

corbel_status corbel__tree_hash(const corbel_provider *provider, const corbel_bytes *parts,
                                size_t count, uint8_t digest[CORBEL_TREE_HASH_SIZE])
{
    parts_left left = {parts, parts + count};
    corbel_content content = {.read = take_next_part, .context = &left};
    corbel_buffer out = {digest, CORBEL_TREE_HASH_SIZE, 0};
    return corbel_hash_content(provider, CORBEL_SHA256, &content, &out);
}
