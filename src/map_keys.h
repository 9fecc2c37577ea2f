/* The keys of a well-formed map: finding them, ordering them and telling them apart. */
#ifndef CORBEL_SRC_MAP_KEYS_H
#define CORBEL_SRC_MAP_KEYS_H

#include "corbel/profile.h"

#include "head.h"

/* The entries of a map, and the extent of the largest item among them. A scan jumps over that
 * one. Every other is at most half the map, so nested maps scan a byte only log n times. */
typedef struct {
    const uint8_t *start, *end;
    const uint8_t *heavy_start, *heavy_end;
    size_t count;
    bool unsorted; /* if that is known already */
} map_entries;

/* The end of the key or value at `at`. */
const uint8_t *corbel__entry_skip(const map_entries *map, const uint8_t *at);

/* Orders two encoded items. Neither can be a proper prefix of the other. */
static inline int key_order(const uint8_t *a, size_t a_len, const uint8_t *b, size_t b_len,
                            bool length_first)
{
    if (length_first && a_len != b_len) {
        return a_len < b_len ? -1 : 1;
    }
    size_t i = 0;
    while (a[i] == b[i] && i + 1 < a_len) {
        i++;
    }
    return a[i] - b[i];
}

/* Whether a key is in the one form that its value can have as an integer or a string. */
bool corbel__key_is_plain(const uint8_t *at);

typedef struct {
    size_t rank; /* decides most comparisons without a look at the key */
    const uint8_t *ptr;
    size_t len;
    size_t note; /* the owner's */
} sort_key;

/* Up to this many keys are sorted in place; more take as much room again. */
enum { FEW_KEYS = 32 };

static inline size_t sort_keys_size(size_t count)
{
    size_t each = (count > FEW_KEYS ? 2 : 1) * sizeof(sort_key);
    return count > SIZE_MAX / 4 / each ? SIZE_MAX / 4 : count * each;
}

/* Sorts keys, whose rank it sets, in memory of sort_keys_size. Returns the later of two equal
 * keys, or NULL if all differ. */
const sort_key *corbel__sort_keys(sort_key *keys, size_t count, bool length_first);

/* Seeks two keys of equal value, also in the maps inside keys, which nest at most `depth` deep.
 * The map keeps the rules of the profile. Sets *duplicate with CORBEL_ERR_DUPLICATE_KEY, and
 * *needed with CORBEL_ERR_SCRATCH. */
corbel_status corbel__find_duplicate(const map_entries *map, corbel_profile profile, size_t depth,
                                     corbel_scratch scratch, const uint8_t **duplicate,
                                     size_t *needed);

#endif
