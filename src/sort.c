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
    return unused.cap > w->scratch.cap ? unused : w->scratch;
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

/* Puts entries, whose sizes are the keys' notes, in the order of the keys. The largest is moved
 * once; the others go by way of `copy`. */
static void rearrange(uint8_t *start, const sort_key *keys, size_t count, const uint8_t *largest,
                      uint8_t *copy)
{
    size_t copied = 0;
    size_t before = 0;
    size_t largest_size = 0;
    for (size_t i = 0; i < count; i++) {
        if (keys[i].ptr == largest) {
            before = copied;
            largest_size = keys[i].note;
        } else {
            memcpy(copy + copied, keys[i].ptr, keys[i].note);
            copied += keys[i].note;
        }
    }
    memmove(start + before, largest, largest_size);
    memcpy(start, copy, before);
    memcpy(start + before + largest_size, copy + before, copied - before);
}

/* Returns CORBEL_ERR_SCRATCH, with nothing moved, if the room is too small. */
static corbel_status sort_by_index(uint8_t *start, const map_entries *map, corbel_scratch room,
                                   bool length_first)
{
    size_t index_size = sort_keys_size(map->count);
    if (index_size >= room.cap) {
        return CORBEL_ERR_SCRATCH;
    }
    sort_key *keys = room.ptr;
    sort_key largest = {.ptr = start};
    const uint8_t *at = start;
    for (size_t i = 0; i < map->count; i++) {
        const uint8_t *value = corbel__entry_skip(map, at);
        const uint8_t *next = corbel__entry_skip(map, value);
        keys[i] = (sort_key){.ptr = at, .len = (size_t)(value - at), .note = (size_t)(next - at)};
        if (keys[i].note > largest.note) {
            largest = keys[i];
        }
        at = next;
    }
    if ((size_t)(map->end - start) - largest.note > room.cap - index_size) {
        return CORBEL_ERR_SCRATCH;
    }
    if (corbel__sort_keys(keys, map->count, length_first)) {
        return CORBEL_ERR_DUPLICATE_KEY;
    }
    rearrange(start, keys, map->count, largest.ptr, (uint8_t *)room.ptr + index_size);
    return CORBEL_OK;
}

static corbel_status sort_bytes(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    bool length_first = w->profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    corbel_status status = check_order(&map, length_first);
    if (status != CORBEL_ERR_KEY_ORDER) {
        return status;
    }
    uint8_t *start = w->ptr + (level->start - w->flushed);
    status = sort_by_index(start, &map, spare_room(w), length_first);
    if (status != CORBEL_ERR_SCRATCH) {
        return status;
    }
    corbel__sort_in_place(start, map.end, length_first);
    map.heavy_start = NULL;
    return check_order(&map, length_first);
}

static bool has_only_plain_keys(const map_entries *map)
{
    const uint8_t *at = map->start;
    while (at < map->end && corbel__key_is_plain(at)) {
        at = corbel__entry_skip(map, corbel__entry_skip(map, at));
    }
    return at == map->end;
}

/* Equal keys are equal bytes unless the writer has been handed something irregular: a special
 * form, encoded CBOR, a bare bignum tag, or a negative zero or NaN. */
static corbel_status sort_values(corbel_writer *w, const corbel_writer_level *level)
{
    map_entries map = entries_of(w, level);
    if (w->irregular && map.count > 1 && !has_only_plain_keys(&map)) {
        const uint8_t *duplicate;
        size_t needed;
        corbel_scratch room = spare_room(w);
        corbel_status status =
            corbel__find_duplicate(&map, scratch_depth(room) / 2, room, &duplicate, &needed);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return sort_bytes(w, level);
}

const struct corbel_sorter corbel__bytes_sorter = {sort_bytes, corbel__utf8_prefix};
const struct corbel_sorter corbel_map_sorter = {sort_values, corbel__utf8_prefix};
