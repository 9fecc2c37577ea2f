/* Holding claims to their shapes. A refusal is the error of the item's reader. */
#ifndef CORBEL_COSE_TOKEN_CHECK_CLAIMS_H
#define CORBEL_COSE_TOKEN_CHECK_CLAIMS_H

#include "shape.h"

typedef enum { ALL_REQUIRED_CLAIMS, ANY_CLAIMS } completeness;

/* The claims are valid CBOR. Returns whether any is unknown to its shape. */
bool corbel__check_claims(corbel_item claims, const shape *s, completeness wanted);

#endif
