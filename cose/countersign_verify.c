/* Looking for a countersignature by one key: one signature check for each that the key fits. */
#include "../src/inner/bytes.h"
#include "countersign_list.h"
#include "outcome.h"
#include "verify.h"

/* Puts a countersignature's protected header and signature in e->sig. An abbreviated one has no
 * headers, so that the key alone settles the algorithm. */
static corbel_status read_countersignature(envelope *e, const countersign_place *place,
                                           header_layer *layer)
{
    if (is_abbreviated(place->label)) {
        *layer = (header_layer){0};
        e->sig.signer_protected = corbel_bytes_of(NULL, 0);
        return corbel__read_bytes(e, place->at, &e->sig.signature);
    }
    const uint8_t *items[4];
    corbel_status status = corbel__split_array(e, place->at, items, 3);
    if (status == CORBEL_OK) {
        status = corbel__read_layer(e, items, layer, &e->sig.signer_protected);
    }
    if (status == CORBEL_OK) {
        status = corbel__read_bytes(e, items[2], &e->sig.signature);
    }
    return status;
}

/* crit comes last, so that it is blamed only in a countersignature that is this key's. */
static corbel_status try_place(envelope *e, const countersign_list *list, size_t index,
                               const corbel_key *key, corbel_countersignature *out)
{
    const countersign_place *place = &list->places[index];
    header_layer layer;
    corbel_status status = read_countersignature(e, place, &layer);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__prepare_signer(e, &layer, key, place->at);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__run_on_target(e, list, place);
    if (status != CORBEL_OK) {
        return status;
    }
    status =
        corbel__check_crit(&layer, e->sig.signer_protected.ptr, &e->options->understood, &e->fault);
    if (status != CORBEL_OK) {
        return status;
    }
    *out = (corbel_countersignature){.headers = layer.encoded,
                                     .alg = e->sig.op.alg->id,
                                     .label = place->label,
                                     .index = index,
                                     .target = (corbel_countersign_target)place->target,
                                     .target_index = place->target_index};
    return CORBEL_OK;
}

/* Whether a failure says no more than that someone else made the countersignature. */
static bool is_by_another(corbel_status status)
{
    return status == CORBEL_ERR_ALG_UNKNOWN || status == CORBEL_ERR_ALG_MISMATCH ||
           status == CORBEL_ERR_SIGNATURE_LENGTH || status == CORBEL_ERR_SIGNATURE_DER ||
           status == CORBEL_ERR_SIGNATURE;
}

static corbel_status find_countersignature(envelope *e, const corbel_key *key,
                                           corbel_countersignature *out)
{
    countersign_list list;
    corbel_status status = corbel__list_countersignatures(e, &list);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_status refusal =
        list.count > 0 ? CORBEL_ERR_COUNTERSIGNATURE : CORBEL_ERR_NO_COUNTERSIGNATURE;
    const uint8_t *fault = e->body.encoded.ptr;
    size_t scratch_used = e->sig.op.scratch.len;
    e->sig.kind = &corbel__sign;
    for (size_t i = 0; i < list.count; i++) {
        e->sig.op.scratch.len = scratch_used;
        status = try_place(e, &list, i, key, out);
        if (status == CORBEL_OK || is_inconclusive(status)) {
            return status;
        }
        if (!is_by_another(status)) {
            refusal = status;
            fault = e->fault;
        }
    }
    e->fault = fault;
    return refusal;
}

corbel_status corbel_countersignature_verify(const corbel_key *key, corbel_bytes message,
                                             const corbel_verify_options *options,
                                             corbel_countersignature *out)
{
    envelope e;
    uint8_t join_room[JOIN_ROOM_SIZE];
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, &message, verify_options(options), join_room);
    if (status == CORBEL_OK) {
        status = find_countersignature(&e, key, out);
    }
    return corbel__envelope_error(&e, status);
}
