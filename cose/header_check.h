/* The rules of header buckets (RFC 9052, 3), on CBOR that is known to be well-formed. Where a call
 * fails, it points *fault at the item to blame. */
#ifndef CORBEL_COSE_HEADER_CHECK_H
#define CORBEL_COSE_HEADER_CHECK_H

#include "corbel/message.h"

/* The parameters of a body or of a signer that verifying needs: pointers to their values, or NULL.
 */
typedef struct {
    corbel_bytes encoded; /* both buckets */
    const uint8_t *alg, *crit, *kid;
    bool alg_is_protected;
    bool has_claims;
} header_layer;

/* Checks the labels of a map. Its parameters replace those that the layer has. */
corbel_status corbel__read_bucket(const uint8_t *map, header_layer *layer, const uint8_t **fault);

/* The rules of crit (RFC 9052, 3.1). */
corbel_status corbel__check_crit(const header_layer *layer, const uint8_t *protected_map,
                                 const corbel_labels *understood, const uint8_t **fault);

/* CORBEL_ALG_NONE if the layer has no alg. */
corbel_alg corbel__layer_alg(const header_layer *layer);

/* The argument of the head at `at`, if it is of that major type and under 65,536; else 0. */
unsigned corbel__small_argument(const uint8_t *at, corbel_type major);

#endif
