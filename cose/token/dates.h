/* The dates in claims. */
#ifndef CORBEL_COSE_TOKEN_DATES_H
#define CORBEL_COSE_TOKEN_DATES_H

#include "corbel/base.h"

/* Reads the well-formed item at `at` as seconds since 1970, rounded up and saturated to 64 bits.
 * Returns false if it is no finite number. */
bool corbel__date_at(const uint8_t *at, int64_t *seconds);

#endif
