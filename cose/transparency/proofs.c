/* Reading proofs: those of RFC 9162 trees (RFC 9942, 5), and those of CCF ledgers
 * (draft-ietf-scitt-receipts-ccf-profile, 2 and 3). */
#include "proofs.h"

#include "../../src/inner/bytes.h"
#include "tree_hash.h"

enum { CCF_LEAF = 1, CCF_PATH = 2, CCF_EVIDENCE_MAX = 1024 };

static bool is_array_of(corbel_item item, size_t size)
{
    return corbel_type_of(item) == CORBEL_TYPE_ARRAY && corbel_get_size(item) == size;
}

static bool take_tree_hash(corbel_item item, corbel_bytes *hash)
{
    *hash = corbel_get_bytes(item);
    return hash->len == CORBEL_TREE_HASH_SIZE;
}

static corbel_status check_path_form(corbel_item path)
{
    if (corbel_type_of(path) != CORBEL_TYPE_ARRAY) {
        return CORBEL_ERR_PROOF_FORM;
    }
    return corbel_get_size(path) <= CORBEL_MAX_PROOF_HASHES ? CORBEL_OK : CORBEL_ERR_PROOF_LENGTH;
}

/* Both RFC 9162 proofs are [uint, uint, [* bstr]]. The grammar wants at least one hash, but the
 * only leaf of a tree has none. */
static corbel_status read_merkle_proof(corbel_item proof, uint64_t *first, uint64_t *second,
                                       corbel_bytes *path, size_t *count)
{
    if (!is_array_of(proof, 3) || corbel_type_of(corbel_at(proof, 0)) != CORBEL_TYPE_UINT ||
        corbel_type_of(corbel_at(proof, 1)) != CORBEL_TYPE_UINT) {
        return CORBEL_ERR_PROOF_FORM;
    }
    *first = corbel_get_uint(corbel_at(proof, 0));
    *second = corbel_get_uint(corbel_at(proof, 1));
    corbel_status status = check_path_form(corbel_at(proof, 2));
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_item hash;
    for (corbel_iter it = corbel_iterate(corbel_at(proof, 2)); corbel_next(&it, &hash);) {
        if (!take_tree_hash(hash, &path[(*count)++])) {
            return CORBEL_ERR_PROOF_FORM;
        }
    }
    return CORBEL_OK;
}

static corbel_status root_by_inclusion(const corbel_provider *provider, corbel_item item,
                                       corbel_bytes entry, uint8_t *root)
{
    corbel_bytes path[CORBEL_MAX_PROOF_HASHES];
    corbel_merkle_proof proof = {.path = path};
    corbel_status status =
        read_merkle_proof(item, &proof.tree_size, &proof.position, path, &proof.path_count);
    if (status != CORBEL_OK) {
        return status;
    }
    static const uint8_t leaf_prefix[] = {0};
    corbel_bytes leaf[] = {{leaf_prefix, sizeof leaf_prefix}, entry};
    uint8_t leaf_hash[CORBEL_TREE_HASH_SIZE];
    status = corbel__tree_hash(provider, leaf, COUNT_OF(leaf), leaf_hash);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel_merkle_inclusion(provider, &proof, tree_hash_at(leaf_hash), root);
}

static corbel_status root_by_consistency(const corbel_provider *provider, corbel_item item,
                                         corbel_bytes old_root, uint8_t *root)
{
    corbel_bytes path[CORBEL_MAX_PROOF_HASHES];
    corbel_merkle_proof proof = {.path = path};
    corbel_status status =
        read_merkle_proof(item, &proof.position, &proof.tree_size, path, &proof.path_count);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel_merkle_consistency(provider, &proof, old_root, root);
}

/* A leaf is [transaction hash, evidence, data hash]. It brings its own data hash, so without the
 * comparison any receipt of the ledger would pass for any entry. */
static corbel_status hash_ccf_leaf(const corbel_provider *provider, corbel_item leaf,
                                   corbel_bytes entry, uint8_t *hash)
{
    corbel_bytes transaction_hash;
    corbel_bytes data_hash;
    if (!is_array_of(leaf, 3) || !take_tree_hash(corbel_at(leaf, 0), &transaction_hash) ||
        !take_tree_hash(corbel_at(leaf, 2), &data_hash)) {
        return CORBEL_ERR_PROOF_FORM;
    }
    corbel_bytes evidence = corbel_get_text(corbel_at(leaf, 1));
    if (evidence.len == 0 || evidence.len > CCF_EVIDENCE_MAX) {
        return CORBEL_ERR_PROOF_FORM;
    }
    if (!bytes_equal(data_hash, entry)) {
        return CORBEL_ERR_PROOF;
    }
    corbel_status status = corbel__tree_hash(provider, &evidence, 1, hash);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_bytes parts[] = {transaction_hash, tree_hash_at(hash), data_hash};
    return corbel__tree_hash(provider, parts, COUNT_OF(parts), hash);
}

/* A step is [whether the sibling is on the left, its hash]. */
static corbel_status take_ccf_step(const corbel_provider *provider, corbel_item step, uint8_t *hash)
{
    corbel_bytes sibling;
    if (!is_array_of(step, 2) || !take_tree_hash(corbel_at(step, 1), &sibling)) {
        return CORBEL_ERR_PROOF_FORM;
    }
    bool is_left = corbel_get_bool(corbel_at(step, 0));
    corbel_bytes own = tree_hash_at(hash);
    corbel_bytes children[] = {is_left ? sibling : own, is_left ? own : sibling};
    return corbel__tree_hash(provider, children, COUNT_OF(children), hash);
}

static corbel_status root_by_ccf(const corbel_provider *provider, corbel_item proof,
                                 corbel_bytes entry, uint8_t *root)
{
    if (corbel_type_of(proof) != CORBEL_TYPE_MAP || corbel_get_size(proof) != 2) {
        return CORBEL_ERR_PROOF_FORM;
    }
    corbel_item path = corbel_find(proof, CCF_PATH);
    corbel_status status = check_path_form(path);
    if (status != CORBEL_OK) {
        return status;
    }
    status = hash_ccf_leaf(provider, corbel_find(proof, CCF_LEAF), entry, root);
    corbel_item step;
    for (corbel_iter it = corbel_iterate(path); status == CORBEL_OK && corbel_next(&it, &step);) {
        status = take_ccf_step(provider, step, root);
    }
    return status;
}

const proof_kind *corbel__proof_kind(corbel_item vds, int label)
{
    static const proof_kind kinds[] = {
        {CORBEL_VDS_RFC9162_SHA256, PROOF_OF_INCLUSION, false, root_by_inclusion},
        {CORBEL_VDS_RFC9162_SHA256, PROOF_OF_CONSISTENCY, false, root_by_consistency},
        {CORBEL_VDS_CCF, PROOF_OF_INCLUSION, true, root_by_ccf},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].label == label && corbel_equals(vds, corbel_int_value(kinds[i].vds))) {
            return &kinds[i];
        }
    }
    return NULL;
}
