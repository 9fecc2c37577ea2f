/* Equal map keys by value (RFC 8949, 5.6.1). */
#ifndef CORBEL_SRC_DUPLICATES_H
#define CORBEL_SRC_DUPLICATES_H

#include "map_keys.h"

typedef struct {
    corbel_profile profile; /* whose rules the map is known to keep */
    bool known_unsorted;    /* saves finding that out again */
    size_t depth;           /* how deep its keys nest at most */
    corbel_scratch scratch;
    const uint8_t *duplicate; /* set with CORBEL_ERR_DUPLICATE_KEY */
    size_t needed;            /* set with CORBEL_ERR_SCRATCH */
} duplicate_search;

/* Seeks two keys of equal value, in the map and in the maps inside its keys. */
corbel_status corbel__find_duplicate(const map_entries *map, duplicate_search *search);

#endif
