/* The keys of a well-formed map: finding them, ordering them and telling them apart. */
#ifndef CORBEL_SRC_MAP_KEYS_H
#define CORBEL_SRC_MAP_KEYS_H

#include "corbel/profile.h"

#include "inner/decode.h"

/* The entries of a map, and the extent of its largest child: the largest array or map among its
 * keys and values. A pass over the entries jumps over that child without reading it. Every other
 * child is at most half the map, so maps nested in maps read a byte only log n times. */
typedef struct {
    const uint8_t *start, *end;
    const uint8_t *largest_child, *largest_child_end; /* or NULL */
    size_t count;
} map_entries;

/* The end of the key or value at `at`. */
const uint8_t *corbel__entry_skip(const map_entries *map, const uint8_t *at);

/* A key, and what goes with it while it is sorted. */
typedef struct {
    size_t rank; /* decides most comparisons without a look at the key */
    const uint8_t *ptr;
    size_t len;
    union {
        size_t entry_size; /* of key and value together, when entries are sorted */
        size_t offset;     /* of the key in its map, when duplicates are sought */
    };
} sort_key;

/* The key at `at`, with the size of its entry. */
sort_key corbel__entry_at(const map_entries *map, const uint8_t *at);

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

/* Compares neighbouring keys up to the first pair that does not ascend, and says how that failed:
 * CORBEL_ERR_DUPLICATE_KEY or CORBEL_ERR_KEY_ORDER. */
corbel_status corbel__check_order(const map_entries *map, bool length_first);

/* Up to this many keys are sorted where they are; more take as much room again. */
enum { FEW_KEYS = 32 };

static inline size_t sort_keys_size(size_t count)
{
    size_t each = (count > FEW_KEYS ? 2 : 1) * sizeof(sort_key);
    return count > SIZE_MAX / 4 / each ? SIZE_MAX / 4 : count * each;
}

/* Sorts keys, whose rank it sets, in memory of sort_keys_size. Returns the later of two equal
 * keys, or NULL if all differ. */
const sort_key *corbel__sort_keys(sort_key *keys, size_t count, bool length_first);

#endif
