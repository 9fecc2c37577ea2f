/* Verifying receipts one after another, under one budget. */
#ifndef CORBEL_COSE_TRANSPARENCY_RECEIPT_H
#define CORBEL_COSE_TRANSPARENCY_RECEIPT_H

#include "corbel/receipt.h"

#include "../envelope.h"
#include "../keyring.h"
#include "proofs.h"

typedef struct {
    const corbel_keyring *keys;
    const corbel_provider *provider;
    const corbel_verify_options *options; /* not NULL */
    int proof_label;
    corbel_bytes start; /* the entry, or the old root */
    corbel_bytes input; /* what offsets count from */
    size_t proofs_seen;
    verification shared;
    corbel_status refusal; /* the failure that came closest to verifying, and its details */
    corbel_error details;
} receipt_search;

/* For inclusion; it lacks only its start. */
static inline receipt_search new_receipt_search(const corbel_keyring *keys,
                                                const corbel_provider *provider,
                                                const corbel_verify_options *options,
                                                corbel_bytes input)
{
    return (receipt_search){.keys = keys,
                            .provider = provider,
                            .options = verify_options(options),
                            .proof_label = PROOF_OF_INCLUSION,
                            .input = input};
}

/* Tries a receipt, which lies in the first `scratch_used` bytes of the scratch if it lies there at
 * all. Returns whether the search is over: it verified, and refusal is CORBEL_OK, or no other
 * receipt could mend what went wrong. */
bool corbel__try_receipt(receipt_search *search, corbel_bytes receipt, size_t scratch_used,
                         corbel_receipt *out);

/* Returns the search's status, having filled in the options' error if it is a failure. */
corbel_status corbel__receipt_verdict(const receipt_search *search);

#endif
