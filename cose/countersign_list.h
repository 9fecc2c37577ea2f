/* The countersignatures of an open envelope, and what each of them signs. */
#ifndef CORBEL_COSE_COUNTERSIGN_LIST_H
#define CORBEL_COSE_COUNTERSIGN_LIST_H

#include "corbel/countersign.h"

#include "envelope.h"

/* One countersignature, and where it belongs. */
typedef struct {
    const uint8_t *at;        /* its array or, if it is abbreviated, its byte string */
    const uint8_t *target_at; /* the array of a signer or a countersignature; NULL for the body */
    uint8_t label, depth;
    uint8_t target, target_index; /* as in corbel_countersignature */
} countersign_place;

typedef struct {
    countersign_place places[CORBEL_MAX_COUNTERSIGNATURES];
    size_t count;
    bool is_cose_sign;
} countersign_list;

static inline bool is_abbreviated(unsigned label)
{
    return label == CORBEL_HEADER_COUNTERSIGNATURE0 || label == CORBEL_HEADER_COUNTERSIGNATURE0_V1;
}

/* Whether the value of label 7 or 11, which is an array, is one countersignature and not a list. */
bool corbel__is_one_countersignature(const uint8_t *value);

/* Finds them all, and checks their form and their limits. */
corbel_status corbel__list_countersignatures(envelope *e, countersign_list *list);

/* Signs or verifies the Countersign_structure for a place. e->sig has the countersigner's key,
 * algorithm, protected header and signature, and still the body's protected header and payload. */
corbel_status corbel__run_on_target(envelope *e, const countersign_list *list,
                                    const countersign_place *place);

#endif
