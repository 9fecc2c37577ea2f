/* Sorting a map in the writer's buffer as it ends.
 *
 * A map that is in order already is only read. Otherwise an index of its keys is sorted, and the
 * entries are copied out and back in that order. Where there is no room for that, the entries are
 * sorted in place, which is slower. Either way the largest entry is moved once and never read, so
 * that maps nested in maps are not gone through again at every level. */
#include "duplicates.h"
#include "inner/text.h"
#include "sort_in_place.h"
#include "writer.h"

static map_entries entries_of(const corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = {.start = w->ptr + (level->start - w->flushed),
                       .end = w->ptr + w->len,
                       .count = w->count / 2};
    if (level->largest_child_end != level->largest_child) {
        map.largest_child = w->ptr + (level->largest_child - w->flushed);
        map.largest_child_end = w->ptr + (level->largest_child_end - w->flushed);
    }
    return map;
}

/* The writer's scratch or the unused end of its buffer, whichever is larger. */
static corbel_scratch working_room(const corbel_writer *w)
{
    corbel_scratch unused = scratch_after(corbel_scratch_of(w->ptr, w->cap), w->len);
    corbel_scratch lent = scratch_after(writer_scratch(w), 0);
    return unused.cap > lent.cap ? unused : lent;
}

/* Lists the entries in keys, unless that is NULL, and returns the largest. */
static sort_key list_entries(const map_entries *map, sort_key *keys)
{
    sort_key largest = {.ptr = map->start};
    const uint8_t *at = map->start;
    for (size_t i = 0; i < map->count; i++) {
        sort_key entry = corbel__entry_at(map, at);
        if (keys) {
            keys[i] = entry;
        }
        if (entry.entry_size > largest.entry_size) {
            largest = entry;
        }
        at += entry.entry_size;
    }
    return largest;
}

/* Puts entries in the order of their keys. The largest is moved once; the others go by way of
 * `copy`. Returns where the largest went. */
static const uint8_t *rearrange(uint8_t *start, const sort_key *keys, size_t count,
                                sort_key largest, uint8_t *copy)
{
    size_t copied = 0;
    size_t before = 0;
    for (size_t i = 0; i < count; i++) {
        if (keys[i].ptr == largest.ptr) {
            before = copied;
        } else {
            memcpy(copy + copied, keys[i].ptr, keys[i].entry_size);
            copied += keys[i].entry_size;
        }
    }
    memmove(start + before, largest.ptr, largest.entry_size);
    memcpy(start, copy, before);
    memcpy(start + before + largest.entry_size, copy + before, copied - before);
    return start + before;
}

/* A largest child outside the largest entry is at most half the map, and need not be jumped over.
 */
static void follow_largest_child(map_entries *map, sort_key largest, const uint8_t *moved_to)
{
    if (map->largest_child && map->largest_child >= largest.ptr &&
        map->largest_child < largest.ptr + largest.entry_size) {
        map->largest_child = moved_to + (map->largest_child - largest.ptr);
        map->largest_child_end = moved_to + (map->largest_child_end - largest.ptr);
    } else {
        map->largest_child = NULL;
    }
}

/* Sorts by an index if there is room for one, and else in place. */
static corbel_status sort_entries(corbel_writer *w, map_entries *map)
{
    bool length_first = w->profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    corbel_status status = corbel__check_order(map, length_first);
    if (status != CORBEL_ERR_KEY_ORDER) {
        return status;
    }
    uint8_t *start = w->ptr + (map->start - w->ptr);
    size_t size = (size_t)(map->end - start);
    corbel_scratch room = working_room(w);
    size_t index_size = sort_keys_size(map->count);
    sort_key *keys = index_size < room.cap ? room.ptr : NULL;
    sort_key largest = list_entries(map, keys);

    if (!keys || size - largest.entry_size > room.cap - index_size) {
        follow_largest_child(map, largest,
                             corbel__sort_in_place(start, size, largest, length_first));
        return corbel__check_order(map, length_first);
    }
    if (corbel__sort_keys(keys, map->count, length_first)) {
        return CORBEL_ERR_DUPLICATE_KEY;
    }
    uint8_t *copy = (uint8_t *)room.ptr + index_size;
    follow_largest_child(map, largest, rearrange(start, keys, map->count, largest, copy));
    return CORBEL_OK;
}

static corbel_status sort_bytes(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    return sort_entries(w, &map);
}

/* Equal keys are equal bytes unless the writer has been handed something irregular: a special
 * form, encoded CBOR, a bare bignum tag, or a negative zero. A map inside a key is left to
 * the search of that key's own map, so that no byte is searched twice. */
static corbel_status sort_values(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    corbel_status status = sort_entries(w, &map);
    if (status != CORBEL_OK || !w->irregular || level->in_key) {
        return status;
    }
    duplicate_search search = {
        .profile = w->profile, .depth = w->max_depth, .scratch = working_room(w)};
    status = corbel__find_duplicate(&map, &search);
    if (status == CORBEL_ERR_SCRATCH) {
        writer_needs(w, 2 * search.needed); /* more scratch allows more depth, which takes some */
    }
    return status;
}

const struct corbel_sorter corbel__bytes_sorter = {sort_bytes, corbel__utf8_prefix};
const struct corbel_sorter corbel_map_sorter = {sort_values, corbel__utf8_prefix};
