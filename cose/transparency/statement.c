/* Signed statements (RFC 9943): their entry in a log, and the receipts that they carry. */
#include "../../src/inner/encode.h"
#include "../keyring.h"
#include "../signers.h"
#include "receipt.h"
#include "tree_hash.h"

/* The frame is written afresh, as a log has it. The three items in it go in as they came. */
static corbel_status hash_statement(envelope *e, const corbel_provider *provider, uint8_t *entry)
{
    static const uint8_t empty_map[] = {0xa0};
    signer_cursor signers;
    corbel_status status = corbel__signers_open(e, &signers);
    if (status == CORBEL_OK) {
        status = corbel__signers_next(e, &signers);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    uint8_t bytes[HEAD_MAX];
    corbel_buffer frame = {bytes, sizeof bytes, 0};
    append_head(&frame, CORBEL_TYPE_TAG, corbel__unverified(e, &signers).type);
    append_head(&frame, CORBEL_TYPE_ARRAY, 4);
    const uint8_t *protected_at = e->body.encoded.ptr;
    const uint8_t *payload_at = end_of(e->body.encoded);
    corbel_bytes parts[] = {corbel_written(frame),
                            {protected_at, (size_t)(corbel__skip(protected_at) - protected_at)},
                            {empty_map, sizeof empty_map},
                            {payload_at, (size_t)(corbel__skip(e->last) - payload_at)}};
    return corbel__tree_hash(provider, parts, COUNT_OF(parts), entry);
}

static corbel_status read_statement(const corbel_provider *provider, corbel_bytes statement,
                                    const corbel_verify_options *options, uint8_t *entry,
                                    const uint8_t **unprotected_map)
{
    corbel_verify_options reading = {.scratch = options->scratch, .error = options->error};
    envelope e;
    corbel_status status = corbel__open_envelope(&e, &statement, &reading, NULL);
    if (status == CORBEL_OK) {
        *unprotected_map = corbel__skip(e.body.encoded.ptr);
        status = hash_statement(&e, provider, entry);
    }
    return corbel__envelope_error(&e, status);
}

corbel_status corbel_statement_entry(const corbel_provider *provider, corbel_bytes statement,
                                     const corbel_verify_options *options,
                                     uint8_t entry[CORBEL_TREE_HASH_SIZE])
{
    const uint8_t *unprotected_map;
    return read_statement(provider, statement, verify_options(options), entry, &unprotected_map);
}

/* Only the unprotected map is searched. A receipt in the protected one would be part of the entry,
 * and so cannot be for it. */
static const uint8_t *receipts_in(const uint8_t *unprotected_map)
{
    corbel_head entries;
    corbel__head_decode(unprotected_map, &entries);
    for (const uint8_t *label; (label = corbel__take(&entries)) != NULL;) {
        if (corbel__small_argument(label, CORBEL_TYPE_UINT) == CORBEL_HEADER_RECEIPTS) {
            return corbel__skip(label);
        }
    }
    return NULL;
}

static corbel_status check_receipt_list(const uint8_t *list)
{
    if (!list) {
        return CORBEL_ERR_NO_RECEIPT;
    }
    corbel_head elements;
    corbel__head_decode(list, &elements);
    if (elements.type != CORBEL_TYPE_ARRAY) {
        return CORBEL_ERR_RECEIPT_FORM;
    }
    size_t count = 0;
    for (const uint8_t *at; (at = corbel__take(&elements)) != NULL; count++) {
        if (count == CORBEL_MAX_RECEIPTS) {
            return CORBEL_ERR_RECEIPT_COUNT;
        }
        if (major_of(at) != CORBEL_TYPE_BYTES) {
            return CORBEL_ERR_RECEIPT_FORM;
        }
    }
    return count > 0 ? CORBEL_OK : CORBEL_ERR_RECEIPT_FORM;
}

static void search_receipts(receipt_search *search, const uint8_t *list, corbel_receipt *out)
{
    search->refusal = check_receipt_list(list);
    if (search->refusal == CORBEL_ERR_RECEIPT_FORM) {
        search->details.subject = "receipts (394)";
        search->details.reason = "must be an array of one or more byte strings";
    }
    if (search->refusal != CORBEL_OK) {
        search->details.offset = offset_in(search->input, list);
        return;
    }
    corbel_head elements;
    corbel__head_decode(list, &elements);
    const uint8_t *at;
    for (size_t index = 0; (at = corbel__take(&elements)) != NULL; index++) {
        corbel_buffer joined = scratch_buffer(search->options->scratch);
        corbel_bytes receipt;
        if (!corbel__join(at, &joined, &receipt)) {
            search->refusal = CORBEL_ERR_SCRATCH;
            search->details = (corbel_error){.needed = joined.len};
            return;
        }
        if (corbel__try_receipt(search, receipt, joined.len, out)) {
            out->index = search->refusal == CORBEL_OK ? index : 0;
            return;
        }
    }
}

corbel_status corbel_statement_verify_receipts(const corbel_keyring *keys,
                                               const corbel_provider *provider,
                                               corbel_bytes statement,
                                               const corbel_verify_options *options,
                                               corbel_receipt *out)
{
    receipt_search search = new_receipt_search(keys, provider, options, statement);
    uint8_t entry[CORBEL_TREE_HASH_SIZE];
    const uint8_t *unprotected_map = NULL;
    memset(out, 0, sizeof *out);
    corbel_status status =
        read_statement(provider, statement, search.options, entry, &unprotected_map);
    if (status != CORBEL_OK) {
        corbel__forget_signer_keys(keys);
        return status;
    }
    search.start = tree_hash_at(entry);
    search_receipts(&search, receipts_in(unprotected_map), out);
    return corbel__receipt_verdict(&search);
}
