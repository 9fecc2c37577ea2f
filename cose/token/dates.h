/* The NumericDate of RFC 8392, 2. */
#ifndef CORBEL_COSE_TOKEN_DATES_H
#define CORBEL_COSE_TOKEN_DATES_H

#include "corbel/reader.h"

/* Epoch seconds, rounded up and saturated. Returns false for anything but a finite number. */
bool corbel__date_of(corbel_item date, int64_t *seconds);

#endif
