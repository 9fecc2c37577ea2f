/* The smallest test of well-formedness. What has passed it is then read without bounds checks. */
#ifndef CORBEL_SRC_SCAN_H
#define CORBEL_SRC_SCAN_H

#include "corbel/base.h"

/* Moves *at past one well-formed item, or to the head at which it fails. */
corbel_status corbel__scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch);

#endif
