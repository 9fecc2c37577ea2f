/* Sorting encoded map entries with no memory, in O(n log^2 n). */
#ifndef CORBEL_SRC_SORT_IN_PLACE_H
#define CORBEL_SRC_SORT_IN_PLACE_H

#include "map_keys.h"

/* The largest entry is set aside and never read, so that nested maps
 * are not gone through again at every level. Returns where that entry ends up. */
uint8_t *corbel__sort_in_place(uint8_t *start, size_t size, sort_key largest, bool length_first);

#endif
