#include "map_keys.h"

const uint8_t *corbel__entry_skip(const map_entries *map, const uint8_t *at)
{
    corbel_head head;
    while (at != map->heavy_start && *at >> 5 == CORBEL_TYPE_TAG) {
        at = corbel__head_decode(at, &head);
    }
    return at == map->heavy_start ? map->heavy_end : corbel__skip(at);
}

bool corbel__key_is_plain(const uint8_t *at)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    return head.type <= CORBEL_TYPE_TEXT && head.info == shortest_info(head.argument);
}

static size_t first_bytes(const sort_key *key)
{
    size_t rank = 0;
    for (size_t i = 0; i < sizeof rank; i++) {
        rank = rank << 8 | (i < key->len ? key->ptr[i] : 0);
    }
    return rank;
}

static inline int compare(const sort_key *a, const sort_key *b)
{
    if (a->rank != b->rank) {
        return a->rank < b->rank ? -1 : 1;
    }
    return memcmp(a->ptr, b->ptr, a->len < b->len ? a->len : b->len);
}

static void insertion_sort(sort_key *keys, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        sort_key key = keys[i];
        size_t j = i;
        for (; j > 0 && compare(&keys[j - 1], &key) > 0; j--) {
            keys[j] = keys[j - 1];
        }
        keys[j] = key;
    }
}

static void merge(const sort_key *left, const sort_key *right, const sort_key *end, sort_key *out)
{
    const sort_key *middle = right;
    while (left < middle && right < end) {
        *out++ = compare(left, right) <= 0 ? *left++ : *right++;
    }
    memcpy(out, left, (size_t)(middle - left) * sizeof *out);
    memcpy(out + (middle - left), right, (size_t)(end - right) * sizeof *out);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void merge_sort(sort_key *keys, size_t count)
{
    enum { RUN = 8 };
    for (size_t i = 0; i < count; i += RUN) {
        insertion_sort(keys + i, least(RUN, count - i));
    }
    sort_key *from = keys;
    sort_key *to = keys + count;
    for (size_t run = RUN; run < count; run *= 2) {
        for (size_t i = 0; i < count; i += 2 * run) {
            merge(from + i, from + least(i + run, count), from + least(i + 2 * run, count), to + i);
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
        merge_sort(keys, count);
    }
    for (size_t i = 1; i < count; i++) {
        if (compare(&keys[i - 1], &keys[i]) == 0) {
            return &keys[i];
        }
    }
    return NULL;
}
