/* Sorting a map in the writer's buffer as it ends. */
#include "map_keys.h"
#include "scratch.h"
#include "sort_in_place.h"
#include "utf8.h"
#include "writer.h"

static map_entries entries_of(const corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = {.start = w->ptr + (level->start - w->flushed),
                       .end = w->ptr + w->len,
                       .count = w->count / 2};
    if (level->heavy_end != level->heavy_start) {
        map.heavy_start = w->ptr + (level->heavy_start - w->flushed);
        map.heavy_end = w->ptr + (level->heavy_end - w->flushed);
    }
    return map;
}

/* The writer's scratch or the unused end of its buffer, whichever is larger. */
static corbel_scratch spare_room(const corbel_writer *w)
{
    corbel_scratch unused = scratch_after(corbel_scratch_of(w->ptr, w->cap), w->len);
    corbel_scratch lent = scratch_after(writer_scratch(w), 0);
    return unused.cap > lent.cap ? unused : lent;
}

/* Compares neighbours up to the first pair that does not ascend, and says how that failed. */
static corbel_status check_order(const map_entries *map, bool length_first)
{
    corbel_bytes last = {0};
    for (const uint8_t *at = map->start; at < map->end;) {
        const uint8_t *value = corbel__entry_skip(map, at);
        size_t len = (size_t)(value - at);
        int order = last.ptr ? key_order(last.ptr, last.len, at, len, length_first) : -1;
        if (order >= 0) {
            return order == 0 ? CORBEL_ERR_DUPLICATE_KEY : CORBEL_ERR_KEY_ORDER;
        }
        last = corbel_bytes_of(at, len);
        at = corbel__entry_skip(map, value);
    }
    return CORBEL_OK;
}

/* The entry at `at` as its key, with the size of the whole entry as the note. */
static sort_key entry_at(const map_entries *map, const uint8_t *at)
{
    const uint8_t *value = corbel__entry_skip(map, at);
    const uint8_t *next = corbel__entry_skip(map, value);
    return (sort_key){.ptr = at, .len = (size_t)(value - at), .note = (size_t)(next - at)};
}

/* Finds the largest entry, and lists all of them in keys unless that is NULL. */
static sort_key survey(const map_entries *map, sort_key *keys)
{
    sort_key largest = {.ptr = map->start};
    const uint8_t *at = map->start;
    for (size_t i = 0; i < map->count; i++) {
        sort_key entry = entry_at(map, at);
        if (keys) {
            keys[i] = entry;
        }
        if (entry.note > largest.note) {
            largest = entry;
        }
        at += entry.note;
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
            memcpy(copy + copied, keys[i].ptr, keys[i].note);
            copied += keys[i].note;
        }
    }
    memmove(start + before, largest.ptr, largest.note);
    memcpy(start, copy, before);
    memcpy(start + before + largest.note, copy + before, copied - before);
    return start + before;
}

/* A heavy item outside the largest entry is at most half the map, and need not be jumped over. */
static void follow_heavy(map_entries *map, sort_key largest, const uint8_t *moved_to)
{
    if (map->heavy_start && map->heavy_start >= largest.ptr &&
        map->heavy_start < largest.ptr + largest.note) {
        map->heavy_start = moved_to + (map->heavy_start - largest.ptr);
        map->heavy_end = moved_to + (map->heavy_end - largest.ptr);
    } else {
        map->heavy_start = NULL;
    }
}

/* Sorts by an index if there is room for one, and else in place. */
static corbel_status sort_entries(corbel_writer *w, map_entries *map)
{
    bool length_first = w->profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    corbel_status status = check_order(map, length_first);
    if (status != CORBEL_ERR_KEY_ORDER) {
        return status;
    }
    uint8_t *start = w->ptr + (map->start - w->ptr);
    size_t size = (size_t)(map->end - start);
    corbel_scratch room = spare_room(w);
    size_t index_size = sort_keys_size(map->count);
    sort_key *keys = index_size < room.cap ? room.ptr : NULL;
    sort_key largest = survey(map, keys);

    if (!keys || size - largest.note > room.cap - index_size) {
        follow_heavy(map, largest, corbel__sort_in_place(start, size, largest, length_first));
        return check_order(map, length_first);
    }
    if (corbel__sort_keys(keys, map->count, length_first)) {
        return CORBEL_ERR_DUPLICATE_KEY;
    }
    uint8_t *copy = (uint8_t *)room.ptr + index_size;
    follow_heavy(map, largest, rearrange(start, keys, map->count, largest, copy));
    return CORBEL_OK;
}

static corbel_status sort_bytes(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    return sort_entries(w, &map);
}

/* Equal keys are equal bytes unless the writer has been handed something irregular: a special
 * form, encoded CBOR, a bare bignum tag, or a negative zero or NaN. A map inside a key is left to
 * the search of that key's own map, so that no byte is searched twice. */
static corbel_status sort_values(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    corbel_status status = sort_entries(w, &map);
    if (status != CORBEL_OK || !w->irregular || level->in_key) {
        return status;
    }
    const uint8_t *duplicate;
    size_t needed = 0;
    status =
        corbel__find_duplicate(&map, w->profile, w->max_depth, spare_room(w), &duplicate, &needed);
    if (status == CORBEL_ERR_SCRATCH) {
        writer_needs(w, 2 * needed); /* more scratch allows more depth, which takes a quarter */
    }
    return status;
}

const struct corbel_sorter corbel__bytes_sorter = {sort_bytes, corbel__utf8_prefix};
const struct corbel_sorter corbel_map_sorter = {sort_values, corbel__utf8_prefix};
