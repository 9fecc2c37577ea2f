/* Following a proof through a Merkle tree of RFC 9162 (2.1.3.2 and 2.1.4.2).
 *
 * Both kinds climb from a node to the root. At each level, `node` is the index of the one whose
 * hash is known and `last` that of the level's last. A last node with no sibling is carried up as
 * it is, and takes no hash from the path. A proof has the right length if it ends where last is 0.
 */
#include "../../src/inner/bytes.h"
#include "tree_hash.h"

typedef struct {
    uint64_t node, last;
    uint8_t hash[CORBEL_TREE_HASH_SIZE];
    uint8_t old_hash[CORBEL_TREE_HASH_SIZE]; /* for consistency: the same in the old tree */
    bool has_old_tree;
} tree_climb;

static corbel_status hash_children(const corbel_provider *provider, corbel_bytes left,
                                   corbel_bytes right, uint8_t *parent)
{
    static const uint8_t interior_prefix[] = {1};
    corbel_bytes parts[] = {{interior_prefix, sizeof interior_prefix}, left, right};
    return corbel__tree_hash(provider, parts, COUNT_OF(parts), parent);
}

static void go_up(tree_climb *climb)
{
    climb->node /= 2;
    climb->last /= 2;
}

static corbel_status join_sibling(const corbel_provider *provider, tree_climb *climb,
                                  corbel_bytes sibling)
{
    if (climb->node % 2 == 0 && climb->node != climb->last) {
        return hash_children(provider, tree_hash_at(climb->hash), sibling, climb->hash);
    }
    while (climb->node % 2 == 0 && climb->node != 0) {
        go_up(climb);
    }
    corbel_status status = hash_children(provider, sibling, tree_hash_at(climb->hash), climb->hash);
    if (status != CORBEL_OK || !climb->has_old_tree) {
        return status;
    }
    return hash_children(provider, sibling, tree_hash_at(climb->old_hash), climb->old_hash);
}

static corbel_status climb_to_root(const corbel_provider *provider, tree_climb *climb,
                                   const corbel_merkle_proof *proof, size_t first)
{
    for (size_t i = first; i < proof->path_count; i++) {
        if (climb->last == 0) {
            return CORBEL_ERR_PROOF;
        }
        corbel_status status = join_sibling(provider, climb, proof->path[i]);
        if (status != CORBEL_OK) {
            return status;
        }
        go_up(climb);
    }
    return climb->last == 0 ? CORBEL_OK : CORBEL_ERR_PROOF;
}

static corbel_status check_proof_sizes(const corbel_merkle_proof *proof, corbel_bytes start)
{
    if (proof->path_count > CORBEL_MAX_PROOF_HASHES) {
        return CORBEL_ERR_PROOF_LENGTH;
    }
    for (size_t i = 0; i < proof->path_count; i++) {
        if (proof->path[i].len != CORBEL_TREE_HASH_SIZE) {
            return CORBEL_ERR_PROOF;
        }
    }
    bool fits = start.len == CORBEL_TREE_HASH_SIZE && proof->position < proof->tree_size;
    return fits ? CORBEL_OK : CORBEL_ERR_PROOF;
}

corbel_status corbel_merkle_inclusion(const corbel_provider *provider,
                                      const corbel_merkle_proof *proof, corbel_bytes leaf_hash,
                                      uint8_t root[CORBEL_TREE_HASH_SIZE])
{
    corbel_status status = check_proof_sizes(proof, leaf_hash);
    if (status != CORBEL_OK) {
        return status;
    }
    tree_climb climb = {.node = proof->position, .last = proof->tree_size - 1};
    memcpy(climb.hash, leaf_hash.ptr, sizeof climb.hash);
    status = climb_to_root(provider, &climb, proof, 0);
    if (status == CORBEL_OK) {
        memcpy(root, climb.hash, sizeof climb.hash);
    }
    return status;
}

/* The climb starts at the largest whole subtree that ends the old tree. If that is all of the old
 * tree, its hash is the old root, and the path leaves it out. */
corbel_status corbel_merkle_consistency(const corbel_provider *provider,
                                        const corbel_merkle_proof *proof, corbel_bytes old_root,
                                        uint8_t root[CORBEL_TREE_HASH_SIZE])
{
    corbel_status status = check_proof_sizes(proof, old_root);
    if (status != CORBEL_OK) {
        return status;
    }
    if (proof->position == 0 || proof->path_count == 0) {
        return CORBEL_ERR_PROOF;
    }
    tree_climb climb = {
        .node = proof->position - 1, .last = proof->tree_size - 1, .has_old_tree = true};
    while (climb.node % 2 == 1) {
        go_up(&climb);
    }
    bool starts_at_old_root = climb.node == 0;
    memcpy(climb.hash, starts_at_old_root ? old_root.ptr : proof->path[0].ptr, sizeof climb.hash);
    memcpy(climb.old_hash, climb.hash, sizeof climb.hash);
    status = climb_to_root(provider, &climb, proof, starts_at_old_root ? 0 : 1);
    if (status != CORBEL_OK) {
        return status;
    }
    if (!bytes_equal(tree_hash_at(climb.old_hash), old_root)) {
        return CORBEL_ERR_PROOF;
    }
    memcpy(root, climb.hash, sizeof climb.hash);
    return CORBEL_OK;
}
