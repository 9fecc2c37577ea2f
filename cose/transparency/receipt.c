/* Verifying a receipt (RFC 9942, 4.3 and 5).
 *
 * The proofs are unprotected, and the log signs only a root. So each proof is followed from the
 * caller's entry to a root, and the receipt is then verified as a COSE_Sign1 with that root as its
 * payload. A root that is attached has to be the same one. One good proof is enough. */
#include "receipt.h"

#include "../../src/inner/decode.h"
#include "../keyring.h"
#include "../outcome.h"
#include "tree_hash.h"

typedef struct {
    receipt_search *search;
    corbel_bytes encoded;
    corbel_bytes attached_root; /* with a NULL ptr if it is detached */
    const proof_kind *kind;
    corbel_reader reader; /* of the headers */
    corbel_error details; /* of the step that was taken last */
} open_receipt;

static bool is_final_refusal(corbel_status status)
{
    return is_inconclusive(status) || status == CORBEL_ERR_RECEIPT_COUNT;
}

/* How far a receipt got before it failed in that way. */
static unsigned receipt_progress(corbel_status status)
{
    switch (status) {
    case CORBEL_OK: /* no failure yet */
        return 0;
    case CORBEL_ERR_RECEIPT_KIND:
        return 1;
    case CORBEL_ERR_PROOF:
        return 3;
    case CORBEL_ERR_RECEIPT_SIGNATURE:
        return 4;
    default:
        return is_final_refusal(status) ? 5 : 2;
    }
}

/* Records the outcome of a step, and returns whether it ends the search. Each step works in the end
 * of the scratch, and knows only how much it needs there. */
static bool record_outcome(open_receipt *r, corbel_status status, corbel_scratch step_scratch)
{
    receipt_search *search = r->search;
    if (status == CORBEL_OK || receipt_progress(status) > receipt_progress(search->refusal)) {
        search->refusal = status;
        search->details = r->details;
        search->details.offset += offset_in(search->input, r->encoded.ptr);
        search->details.offset = min_size(search->details.offset, search->input.len);
        search->details.needed += search->options->scratch.cap - step_scratch.cap;
    }
    r->details = (corbel_error){0};
    return status == CORBEL_OK || is_final_refusal(status);
}

static corbel_status receipt_fault(open_receipt *r, const char *subject, const char *reason)
{
    r->details.subject = subject;
    r->details.reason = reason;
    return CORBEL_ERR_RECEIPT_FORM;
}

/* A verifier has to know every type of proof that is there (RFC 9942, 4.3). */
static bool knows_every_proof(corbel_item vds, corbel_item vdp)
{
    static const int labels[] = {PROOF_OF_INCLUSION, PROOF_OF_CONSISTENCY};
    size_t known = 0;
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        if (corbel__proof_kind(vds, labels[i]) && corbel_exists(corbel_find(vdp, labels[i]))) {
            known++;
        }
    }
    return known == corbel_get_size(vdp);
}

static corbel_status find_proofs(open_receipt *r, corbel_headers headers, corbel_item *proofs)
{
    int label = r->search->proof_label;
    corbel_item vds = corbel_find(headers.protected_map, CORBEL_HEADER_VDS);
    if (!corbel_exists(vds)) {
        return receipt_fault(r, "vds (395)", "is not in the protected header");
    }
    r->kind = corbel__proof_kind(vds, label);
    if (!r->kind) {
        return CORBEL_ERR_RECEIPT_KIND;
    }
    if (!corbel_exists(corbel_find(headers.protected_map, CORBEL_HEADER_ALG))) {
        return receipt_fault(r, "alg (1)", "is not in the protected header");
    }
    if (r->kind->must_detach_root && r->attached_root.ptr) {
        return receipt_fault(r, "the root", "must be detached");
    }
    corbel_item vdp = corbel_find(headers.unprotected_map, CORBEL_HEADER_VDP);
    if (corbel_type_of(vdp) != CORBEL_TYPE_MAP) {
        return receipt_fault(r, "vdp (396)", "is not a map in the unprotected header");
    }
    if (!knows_every_proof(vds, vdp)) {
        return CORBEL_ERR_RECEIPT_KIND;
    }
    *proofs = corbel_find(vdp, label);
    if (corbel_type_of(*proofs) != CORBEL_TYPE_ARRAY || corbel_get_size(*proofs) == 0) {
        return receipt_fault(r, "vdp (396)",
                             label == PROOF_OF_INCLUSION ? "has no array of inclusion proofs"
                                                         : "has no array of consistency proofs");
    }
    r->search->proofs_seen += corbel_get_size(*proofs);
    return r->search->proofs_seen <= CORBEL_MAX_PROOFS ? CORBEL_OK : CORBEL_ERR_RECEIPT_COUNT;
}

/* On return *scratch is the part in which the last step worked. */
static corbel_status read_receipt(open_receipt *r, corbel_scratch *scratch, corbel_item *proofs)
{
    corbel_verify_options options = {.scratch = *scratch, .error = &r->details};
    corbel_unverified seen;
    corbel_status status = corbel_peek(r->encoded, 0, &options, &seen);
    if (status != CORBEL_OK) {
        return status;
    }
    if (seen.type != CORBEL_SIGN1 || seen.tagging != CORBEL_TAGGED) {
        return receipt_fault(r, "it", "is not a COSE_Sign1 with tag 18");
    }
    r->attached_root = seen.unverified_payload;
    *scratch = seen.scratch;
    status = find_proofs(r, corbel_read_headers(&r->reader, seen.headers, *scratch), proofs);
    if (r->reader.status != CORBEL_OK) {
        r->details = (corbel_error){.needed = r->reader.error.needed};
        return r->reader.status;
    }
    return status;
}

static corbel_status follow_proof(open_receipt *r, corbel_bytes proof, corbel_scratch scratch,
                                  uint8_t *root)
{
    corbel_reader reader;
    corbel_item item = corbel_read(&reader, proof, scratch);
    corbel_status status = r->kind->find_root(r->search->provider, item, r->search->start, root);
    if (reader.status != CORBEL_OK) {
        r->details.needed = reader.error.needed;
        return reader.status == CORBEL_ERR_SCRATCH ? reader.status : CORBEL_ERR_PROOF_FORM;
    }
    if (status != CORBEL_OK || !r->attached_root.ptr) {
        return status;
    }
    return bytes_equal(r->attached_root, tree_hash_at(root)) ? CORBEL_OK : CORBEL_ERR_PROOF;
}

static bool means_other_key_or_root(corbel_status status)
{
    return status == CORBEL_ERR_NO_KEY || status == CORBEL_ERR_ALG_MISMATCH ||
           status == CORBEL_ERR_MESSAGE_TYPE || status == CORBEL_ERR_SIGNATURE_LENGTH ||
           status == CORBEL_ERR_SIGNATURE;
}

static corbel_status verify_root(open_receipt *r, const uint8_t *root, corbel_scratch scratch,
                                 corbel_receipt *out)
{
    static const corbel_value processed[] = {{CORBEL_HEADER_VDS, NULL, CORBEL_TYPE_UINT}};
    receipt_search *search = r->search;
    search->shared.anywhere = corbel_labels_of(processed, COUNT_OF(processed));
    corbel_verify_options options = {.aad = search->options->aad,
                                     .payload = tree_hash_at(root),
                                     .understood = search->options->understood,
                                     .scratch = scratch,
                                     .error = &r->details};
    corbel_verified verified;
    corbel_status status =
        corbel__verify_layer(search->keys, r->encoded, &options, &search->shared, &verified);
    if (status == CORBEL_OK) {
        status = corbel__check_quorum(search->keys, &search->shared, &r->details);
    }
    if (status != CORBEL_OK) {
        corbel__forget_signer_keys(search->keys);
        return means_other_key_or_root(status) ? CORBEL_ERR_RECEIPT_SIGNATURE : status;
    }
    *out = (corbel_receipt){.vds = r->kind->vds, .key = verified.key, .headers = verified.headers};
    memcpy(out->root, root, sizeof out->root);
    return CORBEL_OK;
}

/* Returns whether the search is over. */
static bool try_proof(open_receipt *r, corbel_item wrapped, corbel_receipt *out)
{
    corbel_scratch scratch = scratch_unused(&r->reader.scratch);
    if (corbel_type_of(wrapped) != CORBEL_TYPE_BYTES) {
        return record_outcome(r, CORBEL_ERR_PROOF_FORM, scratch);
    }
    corbel_buffer joined = scratch_buffer(scratch);
    corbel_bytes proof;
    if (!corbel__join(wrapped.at, &joined, &proof)) {
        r->details.needed = joined.len;
        return record_outcome(r, CORBEL_ERR_SCRATCH, scratch);
    }
    uint8_t root[CORBEL_TREE_HASH_SIZE];
    corbel_status status = follow_proof(r, proof, scratch_unused(&joined), root);
    if (status != CORBEL_OK) {
        return record_outcome(r, status, scratch_unused(&joined));
    }
    return record_outcome(r, verify_root(r, root, scratch, out), scratch);
}

bool corbel__try_receipt(receipt_search *search, corbel_bytes receipt, size_t scratch_used,
                         corbel_receipt *out)
{
    open_receipt r = {.search = search, .encoded = receipt};
    corbel_buffer used = scratch_buffer(search->options->scratch);
    used.len = scratch_used;
    corbel_scratch scratch = scratch_unused(&used);
    corbel_item proofs = {0};
    corbel_status status = read_receipt(&r, &scratch, &proofs);
    if (status != CORBEL_OK) {
        return record_outcome(&r, status, scratch);
    }
    corbel_item proof;
    for (corbel_iter it = corbel_iterate(proofs); corbel_next(&it, &proof);) {
        if (try_proof(&r, proof, out)) {
            return true;
        }
    }
    return false;
}

corbel_status corbel__receipt_verdict(const receipt_search *search)
{
    if (search->refusal == CORBEL_OK) {
        return CORBEL_OK;
    }
    corbel__forget_signer_keys(search->keys);
    if (search->options->error) {
        *search->options->error = search->details;
    }
    return search->refusal;
}

static corbel_status verify_lone_receipt(receipt_search *search, corbel_receipt *out)
{
    memset(out, 0, sizeof *out);
    corbel__try_receipt(search, search->input, 0, out);
    return corbel__receipt_verdict(search);
}

corbel_status corbel_receipt_verify_inclusion(const corbel_keyring *keys,
                                              const corbel_provider *provider, corbel_bytes receipt,
                                              corbel_bytes entry,
                                              const corbel_verify_options *options,
                                              corbel_receipt *out)
{
    receipt_search search = new_receipt_search(keys, provider, options, receipt);
    search.start = entry;
    return verify_lone_receipt(&search, out);
}

corbel_status corbel_receipt_verify_consistency(const corbel_keyring *keys,
                                                const corbel_provider *provider,
                                                corbel_bytes receipt, corbel_bytes old_root,
                                                const corbel_verify_options *options,
                                                corbel_receipt *out)
{
    receipt_search search = new_receipt_search(keys, provider, options, receipt);
    search.proof_label = PROOF_OF_CONSISTENCY;
    search.start = old_root;
    return verify_lone_receipt(&search, out);
}
