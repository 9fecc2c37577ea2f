/* Receipts (RFC 9942): a log's signed proof that it holds an entry, or that it has only grown.
 *
 * The keyring holds the log's keys. The options aad, understood, scratch and error apply to the
 * receipt; the others are not used. A call makes at most CORBEL_MAX_PROOFS signature checks per
 * key. */
#ifndef CORBEL_RECEIPT_H
#define CORBEL_RECEIPT_H

#include "keyring.h"
#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_RECEIPTS 32     /* the most receipts in one statement */
#define CORBEL_MAX_PROOFS 128      /* the most proofs in all the receipts of one call */
#define CORBEL_MAX_PROOF_HASHES 66 /* the most hashes in one proof */
#define CORBEL_TREE_HASH_SIZE 32   /* the bytes in a root, a node, and a statement's entry */

/* The kinds of log, by the numbers of their verifiable data structures. */
typedef enum {
    CORBEL_VDS_RFC9162_SHA256 = 1, /* the Merkle tree of Certificate Transparency */
    CORBEL_VDS_CCF = 2             /* the ledger of the Confidential Consortium Framework */
} corbel_vds;

/* A receipt that verified; all zeros after any failure. It has no tree size or leaf index, because
 * the log signs neither. */
typedef struct {
    uint8_t root[CORBEL_TREE_HASH_SIZE]; /* what the log signed */
    corbel_vds vds;                      /* the kind of log */
    const corbel_key *key;               /* the key that verified it */
    corbel_bytes headers; /* for corbel_read_headers; in the scratch if the receipt was chunked */
    size_t index;         /* among a statement's receipts */
} corbel_receipt;

/* Verifies that the log holds an entry. For CCF, the entry is the leaf's data hash. out points into
 * the receipt or the scratch. A proof that leads to no root is CORBEL_ERR_PROOF. A proof for
 * another entry usually leads to a root that was not signed, which is CORBEL_ERR_RECEIPT_SIGNATURE,
 * as a wrong key is. */
corbel_status corbel_receipt_verify_inclusion(const corbel_keyring *keys,
                                              const corbel_provider *provider, corbel_bytes receipt,
                                              corbel_bytes entry,
                                              const corbel_verify_options *options,
                                              corbel_receipt *out);

/* Verifies that the log's tree extends the one with old_root, which the caller has from an earlier
 * receipt. It fails in the same ways. */
corbel_status corbel_receipt_verify_consistency(const corbel_keyring *keys,
                                                const corbel_provider *provider,
                                                corbel_bytes receipt, corbel_bytes old_root,
                                                const corbel_verify_options *options,
                                                corbel_receipt *out);

/* Computes the entry under which a signed statement is logged (RFC 9943, 6.3): the SHA-256 of the
 * tagged message with its unprotected header emptied. Only the options' scratch and error apply.
 * Fails if the statement is not a well-formed message. */
corbel_status corbel_statement_entry(const corbel_provider *provider, corbel_bytes statement,
                                     const corbel_verify_options *options,
                                     uint8_t entry[CORBEL_TREE_HASH_SIZE]);

/* Verifies that one of the receipts which a statement carries is for that statement. Those of other
 * logs and of unknown kinds are passed over; if none verifies, the status is that of the one that
 * came closest, or CORBEL_ERR_NO_RECEIPT. It does not check the statement's own signature. */
corbel_status corbel_statement_verify_receipts(const corbel_keyring *keys,
                                               const corbel_provider *provider,
                                               corbel_bytes statement,
                                               const corbel_verify_options *options,
                                               corbel_receipt *out);

/* A bare proof in a tree of RFC 9162, 2.1. */
typedef struct {
    uint64_t tree_size;       /* the number of leaves */
    uint64_t position;        /* the leaf's index or, for consistency, the size of the old tree */
    const corbel_bytes *path; /* the proof's hashes, borrowed */
    size_t path_count;        /* how many there are */
} corbel_merkle_proof;

/* Computes the root to which a proof leads from a leaf's hash. That proves something only if you
 * then check that the log signed this root. Fails with CORBEL_ERR_PROOF or CORBEL_ERR_PROOF_LENGTH,
 * leaving root unchanged. */
corbel_status corbel_merkle_inclusion(const corbel_provider *provider,
                                      const corbel_merkle_proof *proof, corbel_bytes leaf_hash,
                                      uint8_t root[CORBEL_TREE_HASH_SIZE]);
/* As corbel_merkle_inclusion, for a proof that leads from an older tree's root. */
corbel_status corbel_merkle_consistency(const corbel_provider *provider,
                                        const corbel_merkle_proof *proof, corbel_bytes old_root,
                                        uint8_t root[CORBEL_TREE_HASH_SIZE]);

#ifdef __cplusplus
}
#endif
#endif
