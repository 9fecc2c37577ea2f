/* Finding a message's countersignatures, and the fields that each one signs.
 *
 * The list is its own queue. Those on the body and on the signers go in first; then each entry in
 * turn is read, and those on it are added at the end. So there is no recursion, and the list is in
 * order of depth. */
#include "countersign_list.h"

#include "../src/inner/decode.h"
#include "signers.h"

static corbel_status add_place(envelope *e, countersign_list *list, countersign_place place)
{
    e->fault = place.at;
    if (list->count == CORBEL_MAX_COUNTERSIGNATURES) {
        return CORBEL_ERR_COUNTERSIGNATURE_COUNT;
    }
    if (place.depth > CORBEL_MAX_COUNTERSIGNATURE_DEPTH) {
        return CORBEL_ERR_COUNTERSIGNATURE_DEPTH;
    }
    list->places[list->count++] = place;
    return CORBEL_OK;
}

/* An empty array counts as one, and is then found to be malformed. */
bool corbel__is_one_countersignature(const uint8_t *value)
{
    corbel_head elements;
    corbel__head_decode(value, &elements);
    const uint8_t *first = corbel__take(&elements);
    return !first || major_of(first) == CORBEL_TYPE_BYTES;
}

/* place.at is the value of a header parameter. */
static corbel_status add_places(envelope *e, countersign_list *list, countersign_place place)
{
    corbel_type expected = is_abbreviated(place.label) ? CORBEL_TYPE_BYTES : CORBEL_TYPE_ARRAY;
    if (major_of(place.at) != expected) {
        e->fault = place.at;
        return CORBEL_ERR_COUNTERSIGNATURE_FORM;
    }
    if (is_abbreviated(place.label) || corbel__is_one_countersignature(place.at)) {
        return add_place(e, list, place);
    }
    corbel_head elements;
    corbel__head_decode(place.at, &elements);
    while ((place.at = corbel__take(&elements)) != NULL) {
        corbel_status status = add_place(e, list, place);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return CORBEL_OK;
}

/* Adds those in a layer's unprotected map. `place` describes the layer as a target. */
static corbel_status search_layer(envelope *e, countersign_list *list, const header_layer *layer,
                                  countersign_place place)
{
    corbel_head entries;
    corbel__head_decode(corbel__skip(layer->encoded.ptr), &entries);
    for (const uint8_t *at; (at = corbel__take(&entries)) != NULL;) {
        unsigned label = corbel__small_argument(at, CORBEL_TYPE_UINT);
        if (label != CORBEL_HEADER_COUNTERSIGNATURE && label != CORBEL_HEADER_COUNTERSIGNATURE_V1 &&
            !is_abbreviated(label)) {
            continue;
        }
        place.label = (uint8_t)label;
        place.at = corbel__skip(at);
        corbel_status status = add_places(e, list, place);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return CORBEL_OK;
}

static corbel_status search_signers(envelope *e, countersign_list *list)
{
    signer_cursor signers;
    corbel_status status = corbel__signers_open(e, &signers);
    list->is_cose_sign = signers.is_cose_sign;
    while (status == CORBEL_OK && signers.taken < signers.count) {
        countersign_place place = {.target_at = signers.rest.content,
                                   .depth = 1,
                                   .target = CORBEL_ON_SIGNER,
                                   .target_index = (uint8_t)signers.taken};
        status = corbel__signers_next(e, &signers);
        if (status == CORBEL_OK && signers.is_cose_sign) {
            status = search_layer(e, list, &signers.headers, place);
        }
    }
    return status;
}

static corbel_status search_countersignature(envelope *e, countersign_list *list, size_t index)
{
    const countersign_place *outer = &list->places[index];
    const uint8_t *items[4];
    if (corbel__split_array(e, outer->at, items, 3) != CORBEL_OK ||
        major_of(items[2]) != CORBEL_TYPE_BYTES) {
        return CORBEL_ERR_COUNTERSIGNATURE_FORM;
    }
    header_layer layer;
    corbel_bytes protected_bytes;
    corbel_status status = corbel__read_layer(e, items, &layer, &protected_bytes);
    if (status != CORBEL_OK) {
        return status == CORBEL_ERR_ENVELOPE ? CORBEL_ERR_COUNTERSIGNATURE_FORM : status;
    }
    countersign_place place = {.target_at = outer->at,
                               .depth = (uint8_t)(outer->depth + 1),
                               .target = CORBEL_ON_COUNTERSIGNATURE,
                               .target_index = (uint8_t)index};
    return search_layer(e, list, &layer, place);
}

corbel_status corbel__list_countersignatures(envelope *e, countersign_list *list)
{
    size_t scratch_used = e->sig.op.scratch.len;
    list->count = 0;
    corbel_status status = search_layer(e, list, &e->body, (countersign_place){.depth = 1});
    if (status == CORBEL_OK) {
        status = search_signers(e, list);
    }
    for (size_t i = 0; i < list->count && status == CORBEL_OK; i++) {
        e->sig.op.scratch.len = scratch_used;
        if (!is_abbreviated(list->places[i].label)) {
            status = search_countersignature(e, list, i);
        }
    }
    if (status == CORBEL_OK) {
        e->sig.op.scratch.len = scratch_used;
    }
    return status;
}

/* Labels 7 and 9 never cover other fields (RFC 9338, 1). */
static corbel_status read_body_fields(envelope *e, const countersign_list *list, unsigned label,
                                      corbel_bytes *other_field)
{
    if (!has_payload(e)) {
        return CORBEL_ERR_DETACHED;
    }
    bool is_version_2 =
        label == CORBEL_HEADER_COUNTERSIGNATURE || label == CORBEL_HEADER_COUNTERSIGNATURE0;
    if (list->is_cose_sign || !is_version_2) {
        return CORBEL_OK;
    }
    return corbel__read_bytes(e, e->last, other_field);
}

/* Of a signer or a countersignature, the signature takes the place of the payload. */
static corbel_status read_signature_fields(envelope *e, const uint8_t *target, sig_structure *s)
{
    const uint8_t *items[4];
    s->source = NULL;
    corbel_status status = corbel__split_array(e, target, items, 3);
    if (status == CORBEL_OK) {
        status = corbel__read_bytes(e, items[0], &s->body_protected);
    }
    if (status == CORBEL_OK) {
        status = corbel__read_bytes(e, items[2], &s->payload);
    }
    return status;
}

corbel_status corbel__run_on_target(envelope *e, const countersign_list *list,
                                    const countersign_place *place)
{
    sig_structure s = e->sig;
    corbel_bytes other_field = {0};
    corbel_status status = place->target_at ? read_signature_fields(e, place->target_at, &s)
                                            : read_body_fields(e, list, place->label, &other_field);
    if (status != CORBEL_OK) {
        return status;
    }
    s.op.scratch = e->sig.op.scratch;
    status = corbel__run_countersignature(&s, place->label, other_field.ptr ? &other_field : NULL);
    e->sig.op.scratch = s.op.scratch;
    return status;
}
