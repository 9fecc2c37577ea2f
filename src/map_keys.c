/* Passing over the entries of a map, and sorting an index of its keys.
 *
 * The sort is a stable merge sort, so that no choice of keys makes it slow, and so that of two
 * equal keys the later one is blamed. */
#include "map_keys.h"

const uint8_t *corbel__entry_skip(const map_entries *map, const uint8_t *at)
{
    corbel_head head;
    while (at != map->largest_child && major_of(at) == CORBEL_TYPE_TAG) {
        at = corbel__head_decode(at, &head);
    }
    return at == map->largest_child ? map->largest_child_end : skip_item(at);
}

sort_key corbel__entry_at(const map_entries *map, const uint8_t *at)
{
    const uint8_t *value = corbel__entry_skip(map, at);
    const uint8_t *next = corbel__entry_skip(map, value);
    return (sort_key){.ptr = at, .len = (size_t)(value - at), .entry_size = (size_t)(next - at)};
}

corbel_status corbel__check_order(const map_entries *map, bool length_first)
{
    sort_key last = {0};
    for (const uint8_t *at = map->start; at < map->end; at += last.entry_size) {
        sort_key key = corbel__entry_at(map, at);
        int order = last.ptr ? key_order(last.ptr, last.len, key.ptr, key.len, length_first) : -1;
        if (order >= 0) {
            return order == 0 ? CORBEL_ERR_DUPLICATE_KEY : CORBEL_ERR_KEY_ORDER;
        }
        last = key;
    }
    return CORBEL_OK;
}

static size_t first_bytes(const sort_key *key)
{
    size_t rank = 0;
    for (size_t i = 0; i < sizeof rank; i++) {
        rank = rank << 8 | (i < key->len ? key->ptr[i] : 0);
    }
    return rank;
}

static inline int compare_keys(const sort_key *a, const sort_key *b)
{
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    return memcmp(a->ptr, b->ptr, min_size(a->len, b->len));
}

static void insertion_sort(sort_key *keys, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        sort_key key = keys[i];
        size_t j = i;
        for (; j > 0 && compare_keys(&keys[j - 1], &key) > 0; j--) {
            keys[j] = keys[j - 1];
        }
        keys[j] = key;
    }
}

static void merge_keys(const sort_key *left, const sort_key *right, const sort_key *end,
                       sort_key *out)
{
    const sort_key *middle = right;
    while (left < middle && right < end) {
        if (compare_keys(left, right) <= 0) {
            *out++ = *left++;
        } else {
            *out++ = *right++;
        }
    }
    memcpy(out, left, (size_t)(middle - left) * sizeof *out);
    memcpy(out + (middle - left), right, (size_t)(end - right) * sizeof *out);
}

static void merge_sort_keys(sort_key *keys, size_t count)
{
    enum { RUN = 8 };
    for (size_t i = 0; i < count; i += RUN) {
        insertion_sort(keys + i, min_size(RUN, count - i));
    }
    sort_key *from = keys;
    sort_key *to = keys + count;
    for (size_t run = RUN; run < count; run *= 2) {
        for (size_t i = 0; i < count; i += 2 * run) {
            merge_keys(from + i, from + min_size(i + run, count),
                       from + min_size(i + 2 * run, count), to + i);
        }
        sort_key *merged = to;
        to = from;
        from = merged;
    }
    memmove(keys, from, count * sizeof *keys);
}

const sort_key *corbel__sort_keys(sort_key *keys, size_t count, bool length_first)
{
    for (size_t i = 0; i < count; i++) {
        keys[i].rank = length_first ? keys[i].len : first_bytes(&keys[i]);
    }
    if (count <= FEW_KEYS) {
        insertion_sort(keys, count);
    } else {
        merge_sort_keys(keys, count);
    }
    for (size_t i = 1; i < count; i++) {
        if (compare_keys(&keys[i - 1], &keys[i]) == 0) {
            return &keys[i];
        }
    }
    return NULL;
}
