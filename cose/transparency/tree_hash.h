/* The SHA-256 of several byte strings in a row, which is what every log is built from. */
#ifndef CORBEL_COSE_TRANSPARENCY_TREE_HASH_H
#define CORBEL_COSE_TRANSPARENCY_TREE_HASH_H

#include "corbel/receipt.h"

/* The digest may overwrite one of the parts. */
corbel_status corbel__tree_hash(const corbel_provider *provider, const corbel_bytes *parts,
                                size_t count, uint8_t digest[CORBEL_TREE_HASH_SIZE]);

static inline corbel_bytes tree_hash_at(const uint8_t *hash)
{
    return corbel_bytes_of(hash, CORBEL_TREE_HASH_SIZE);
}

#endif
