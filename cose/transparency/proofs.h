/* The kinds of proof that a receipt may hold. */
#ifndef CORBEL_COSE_TRANSPARENCY_PROOFS_H
#define CORBEL_COSE_TRANSPARENCY_PROOFS_H

#include "corbel/receipt.h"

/* The labels of the map of proofs (RFC 9942, 5). */
enum { PROOF_OF_INCLUSION = -1, PROOF_OF_CONSISTENCY = -2 };

typedef struct {
    corbel_vds vds;
    int label;
    bool must_detach_root;
    /* Works out the root to which the proof leads from an entry or an old root. What is wrong with
     * the proof's form goes to its reader, and counts before the result. */
    corbel_status (*find_root)(const corbel_provider *provider, corbel_item proof,
                               corbel_bytes start, uint8_t *root);
} proof_kind;

/* The kind with those two numbers, or NULL. */
const proof_kind *corbel__proof_kind(corbel_item vds, int label);

#endif
