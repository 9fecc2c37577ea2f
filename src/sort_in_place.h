/* Sorting encoded map entries with no memory, in O(n log^2 n). */
#ifndef CORBEL_SRC_SORT_IN_PLACE_H
#define CORBEL_SRC_SORT_IN_PLACE_H

#include "corbel/base.h"

void corbel__sort_in_place(uint8_t *start, const uint8_t *end, bool length_first);

#endif
