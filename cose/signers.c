/* Going through a message's signers, and showing one without verifying it. */
#include "signers.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"

corbel_status corbel__signers_open(envelope *e, signer_cursor *signers)
{
    *signers = (signer_cursor){.count = 1, .scratch_used = e->sig.op.scratch.len};
    e->fault = e->last;
    corbel__head_decode(e->last, &signers->rest);
    signers->is_cose_sign = signers->rest.type == CORBEL_TYPE_ARRAY;
    if (e->type != 0 && signers->is_cose_sign != (e->type == CORBEL_SIGN)) {
        return CORBEL_ERR_ENVELOPE;
    }
    if (!signers->is_cose_sign) {
        return CORBEL_OK;
    }
    corbel_head uncounted = signers->rest;
    for (signers->count = 0; corbel__take(&uncounted); signers->count++) {
        if (signers->count == CORBEL_MAX_SIGNERS) {
            return CORBEL_ERR_SIGNER_COUNT;
        }
    }
    return signers->count > 0 ? CORBEL_OK : CORBEL_ERR_SIGNER_COUNT;
}

static corbel_status read_cose_signature(envelope *e, signer_cursor *signers)
{
    const uint8_t *items[4];
    corbel_status status = corbel__split_array(e, corbel__take(&signers->rest), items, 3);
    if (status != CORBEL_OK) {
        return status;
    }
    signers->signature_at = items[2];
    status = corbel__read_layer(e, items, &signers->headers, &e->sig.signer_protected);
    if (status != CORBEL_OK) {
        return status;
    }
    return check_profiles(e);
}

corbel_status corbel__signers_next(envelope *e, signer_cursor *signers)
{
    e->sig.op.scratch.len = signers->scratch_used;
    signers->taken++;
    if (signers->is_cose_sign) {
        corbel_status status = read_cose_signature(e, signers);
        if (status != CORBEL_OK) {
            return status;
        }
    } else {
        signers->headers = e->body;
        signers->signature_at = e->last;
    }
    return corbel__read_bytes(e, signers->signature_at, &e->sig.signature);
}

static corbel_message_type type_of(const envelope *e, const signer_cursor *signers)
{
    if (signers->is_cose_sign) {
        return CORBEL_SIGN;
    }
    if (e->type != 0) {
        return (corbel_message_type)e->type;
    }
    const corbel_alg_info *alg = corbel_alg_find(corbel__layer_alg(&e->body));
    return alg && alg->key_type == CORBEL_KEY_SYMMETRIC ? CORBEL_MAC0 : CORBEL_SIGN1;
}

corbel_unverified corbel__unverified(const envelope *e, const signer_cursor *signers)
{
    return (corbel_unverified){.unverified_payload = e->sig.payload,
                               .headers = e->body.encoded,
                               .signer_headers = signers->headers.encoded,
                               .signature = e->sig.signature,
                               .signer_count = signers->count,
                               .type = type_of(e, signers),
                               .tagging = (corbel_tagging)e->tagging,
                               .detached = e->detached,
                               .scratch = scratch_unused(&e->sig.op.scratch),
                               .signer_index = signers->taken - 1};
}

static corbel_status peek_signer(envelope *e, size_t signer, corbel_unverified *out)
{
    signer_cursor signers;
    corbel_status status = corbel__signers_open(e, &signers);
    if (status != CORBEL_OK) {
        return status;
    }
    if (signer >= signers.count) {
        return CORBEL_ERR_NOT_FOUND;
    }
    while (signers.taken <= signer) {
        status = corbel__signers_next(e, &signers);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    *out = corbel__unverified(e, &signers);
    return CORBEL_OK;
}

corbel_status corbel_peek(corbel_bytes message, size_t signer, const corbel_verify_options *options,
                          corbel_unverified *out)
{
    envelope e;
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, &message, verify_options(options), NULL);
    if (status == CORBEL_OK) {
        status = peek_signer(&e, signer, out);
    }
    return corbel__envelope_error(&e, status);
}
