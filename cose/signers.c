#include "signers.h"

#include "../src/inner/bytes.h"
#include "corbel/sign.h"

corbel_status corbel__signers_open(envelope *e, signer_cursor *signers)
{
    *signers = (signer_cursor){.count = 1, .scratch_used = e->trip.op.scratch.len};
    corbel__head_decode(e->at = e->last, &signers->list);
    signers->many = signers->list.type == CORBEL_TYPE_ARRAY;
    if (e->type != 0 && signers->many != (e->type == CORBEL_SIGN)) {
        return CORBEL_ERR_ENVELOPE;
    }
    if (signers->many) {
        corbel_head rest = signers->list;
        for (signers->count = 0; signers->count <= CORBEL_MAX_SIGNERS && corbel__take(&rest);) {
            signers->count++;
        }
    }
    return signers->count == 0 || signers->count > CORBEL_MAX_SIGNERS ? CORBEL_ERR_SIGNER_COUNT
                                                                      : CORBEL_OK;
}

corbel_status corbel__signers_next(envelope *e, signer_cursor *signers)
{
    e->trip.op.scratch.len = signers->scratch_used;
    signers->headers = e->body;
    signers->signature_at = e->last;
    if (signers->many) {
        const uint8_t *items[4];
        corbel_status status = corbel__split(e, corbel__take(&signers->list), items, 3);
        if (status == CORBEL_OK) {
            status =
                corbel__read_layer(e, items, &signers->headers, &e->trip.parts[SIGNER_PROTECTED]);
        }
        if (status != CORBEL_OK || (status = check_profiles(e)) != CORBEL_OK) {
            return status;
        }
        signers->signature_at = items[2];
    }
    return corbel__read_bytes(e, signers->signature_at, &e->trip.signature);
}

static corbel_message_type type_of(const envelope *e, const signer_cursor *signers)
{
    if (e->type != 0 || signers->many) {
        return signers->many ? CORBEL_SIGN : (corbel_message_type)e->type;
    }
    const corbel_alg_info *alg = corbel_alg_find(layer_alg(&e->body));
    return alg && alg->key_type == CORBEL_KEY_SYMMETRIC ? CORBEL_MAC0 : CORBEL_SIGN1;
}

corbel_unverified corbel__unverified(const envelope *e, const signer_cursor *signers)
{
    return (corbel_unverified){.unverified_payload = e->trip.parts[PAYLOAD],
                               .headers = e->body.encoded,
                               .signer_headers = signers->headers.encoded,
                               .signature = e->trip.signature,
                               .signer_count = signers->count,
                               .type = type_of(e, signers),
                               .tagging = (corbel_tagging)e->tagging,
                               .detached = e->detached,
                               .scratch = scratch_unused(&e->trip.op.scratch)};
}

corbel_status corbel_peek(corbel_bytes message, size_t signer, const corbel_verify_options *options,
                          corbel_unverified *out)
{
    envelope e;
    signer_cursor signers;
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, &message, options, NULL);
    if (status == CORBEL_OK && (status = corbel__signers_open(&e, &signers)) == CORBEL_OK &&
        signer >= signers.count) {
        status = CORBEL_ERR_NOT_FOUND;
    }
    for (size_t i = 0; i <= signer && status == CORBEL_OK; i++) {
        status = corbel__signers_next(&e, &signers);
    }
    if (status == CORBEL_OK) {
        *out = corbel__unverified(&e, &signers);
    }
    return corbel__envelope_error(&e, status);
}
