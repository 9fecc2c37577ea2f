/* Equal map keys by value (RFC 8949, 5.6.1). Each key that is not plain is first rewritten in a
 * form in which equal values are equal bytes; then sorting brings equals together. */
#include "map_keys.h"
#include "normalize.h"
#include "scratch.h"

/* A definite head can be longer than the two bytes of an indefinite item, but only if the item
 * has 256 bytes or more of its own. */
static size_t rewritten_size(const map_entries *map)
{
    size_t size = 0;
    for (const uint8_t *at = map->start; at < map->end;) {
        const uint8_t *value = corbel__entry_skip(map, at);
        if (!corbel__key_is_plain(at)) {
            size += (size_t)(value - at) + (size_t)(value - at) / 128;
        }
        at = corbel__entry_skip(map, value);
    }
    return size;
}

static corbel_status rewrite(sort_key *key, corbel_scratch levels, corbel_buffer *room)
{
    corbel_writer w;
    corbel_scratch unused = scratch_unused(room);
    corbel_writer_start(&w, unused.ptr, unused.cap, CORBEL_CDE, &corbel__bytes_sorter);
    corbel_writer_set_scratch(&w, levels);
    corbel__transcode(&w, corbel_bytes_of(key->ptr, key->len), true);
    corbel_bytes rewritten;
    corbel_status status = corbel_writer_finish(&w, &rewritten);
    key->ptr = rewritten.ptr;
    key->len = rewritten.len;
    room->len += rewritten.len;
    return status;
}

corbel_status corbel__find_duplicate(const map_entries *map, size_t depth, corbel_scratch scratch,
                                     const uint8_t **duplicate, size_t *needed)
{
    sort_key local[FEW_KEYS + FEW_KEYS / 2];
    size_t keys_size = sort_keys_size(map->count);
    size_t bytes_size = rewritten_size(map);
    size_t levels_size =
        bytes_size > 0 && depth > CORBEL_BUILTIN_DEPTH ? depth * CORBEL_SCRATCH_PER_LEVEL : 0;
    size_t size = keys_size + levels_size + bytes_size;
    scratch = scratch_after(scratch, 0);
    if (size > scratch.cap || !scratch.ptr) {
        if (size > sizeof local) {
            *needed = size + sizeof(size_t);
            return CORBEL_ERR_SCRATCH;
        }
        scratch = corbel_scratch_of(local, sizeof local);
    }
    sort_key *keys = scratch.ptr;
    corbel_scratch levels = corbel_scratch_of((uint8_t *)scratch.ptr + keys_size, levels_size);
    corbel_buffer room = {scratch.ptr, scratch.cap, keys_size + levels_size};

    const uint8_t *at = map->start;
    for (size_t i = 0; i < map->count; i++) {
        const uint8_t *value = corbel__entry_skip(map, at);
        keys[i] = (sort_key){.ptr = at, .len = (size_t)(value - at)};
        keys[i].note = (size_t)(at - map->start);
        if (bytes_size > 0 && !corbel__key_is_plain(at)) {
            corbel_status status = rewrite(&keys[i], levels, &room);
            if (status != CORBEL_OK) {
                *duplicate = at;
                return status;
            }
        }
        at = corbel__entry_skip(map, value);
    }
    const sort_key *twin = corbel__sort_keys(keys, map->count, false);
    if (twin) {
        *duplicate = map->start + twin->note;
        return CORBEL_ERR_DUPLICATE_KEY;
    }
    return CORBEL_OK;
}
