/* Equal map keys by value (RFC 8949, 5.6.1).
 *
 * Ascending keys, each in the one form of its value, can be equal only as floats of either sign.
 * In any other map, each key that is not plain is first rewritten in a form in which equal values
 * are equal bytes; then sorting brings equals together. */
#include "chunks.h"
#include "ieee754.h"
#include "map_keys.h"
#include "normalize.h"

static bool is_idly_signed(const uint8_t *at)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    return type_at(at) == CORBEL_TYPE_FLOAT &&
           is_negative_zero(corbel__float_widen(head.argument, head.info));
}

/* Whether a head is spelled as it would be in any other key of that value, but for a sign. */
static bool head_is_regular(const uint8_t *at, const corbel_head *head, corbel_profile profile)
{
    uint64_t narrow;
    if (head->type == CORBEL_TYPE_MAP && !(profile & CORBEL_ANY_ORDER)) {
        return false;
    }
    if (head->info == CORBEL_INDEFINITE) {
        return profile & CORBEL_RULE_INDEFINITE_CONTAINERS && !is_string(head->type);
    }
    if (type_at(at) == CORBEL_TYPE_FLOAT) {
        uint64_t bits = corbel__float_widen(head->argument, head->info);
        return corbel__float_shortest(bits, &narrow) == head->info;
    }
    if (head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument) &&
        type_at(head->content) == CORBEL_TYPE_BYTES && !corbel__magnitude(head->content).shortest) {
        return false;
    }
    return head->info == shortest_info(head->argument);
}

static bool key_is_regular(const uint8_t *key, const uint8_t *end, corbel_profile profile)
{
    for (const uint8_t *at = key; at < end;) {
        corbel_head head;
        corbel__head_decode(at, &head);
        if (!head_is_regular(at, &head, profile) || (at != key && is_idly_signed(at))) {
            return false;
        }
        at = head.content + (is_string(head.type) ? (size_t)head.argument : 0);
    }
    return true;
}

static bool keys_are_regular_and_ascend(const map_entries *map, corbel_profile profile)
{
    bool length_first = profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    corbel_bytes last = {0};
    for (const uint8_t *at = map->start; at < map->end;) {
        const uint8_t *value = corbel__entry_skip(map, at);
        size_t len = (size_t)(value - at);
        if ((last.ptr && key_order(last.ptr, last.len, at, len, length_first) >= 0) ||
            !key_is_regular(at, value, profile)) {
            return false;
        }
        last = corbel_bytes_of(at, len);
        at = corbel__entry_skip(map, value);
    }
    return true;
}

/* The first negative zero or NaN among such keys whose positive twin is there too, or NULL. The
 * twins ascend as the negatives do, so one more pass through the keys meets them all. */
static const uint8_t *find_twin(const map_entries *map, bool length_first)
{
    const uint8_t *behind = map->start;
    for (const uint8_t *at = map->start; at < map->end;) {
        const uint8_t *value = corbel__entry_skip(map, at);
        if (is_idly_signed(at)) {
            uint8_t twin[HEAD_MAX];
            size_t len = (size_t)(value - at);
            memcpy(twin, at, len);
            twin[1] &= 0x7f;
            for (;;) {
                const uint8_t *end = corbel__entry_skip(map, behind);
                int order = key_order(behind, (size_t)(end - behind), twin, len, length_first);
                if (order == 0) {
                    return at;
                }
                if (order > 0) {
                    break;
                }
                behind = corbel__entry_skip(map, end);
            }
        }
        at = corbel__entry_skip(map, value);
    }
    return NULL;
}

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

static corbel_status rewrite(sort_key *key, corbel_writer_level *levels, size_t depth,
                             corbel_buffer *room)
{
    corbel_writer w;
    corbel_scratch unused = scratch_unused(room);
    corbel_writer_start(&w, unused.ptr, unused.cap, CORBEL_CDE, &corbel__bytes_sorter);
    if (depth > CORBEL_BUILTIN_DEPTH) {
        w.levels = levels;
        w.max_depth = depth;
    }
    corbel__transcode(&w, corbel_bytes_of(key->ptr, key->len), true);
    corbel_bytes rewritten;
    corbel_status status = corbel_writer_finish(&w, &rewritten);
    key->ptr = rewritten.ptr;
    key->len = rewritten.len;
    room->len += rewritten.len;
    return status;
}

static corbel_status find_by_sorting(const map_entries *map, size_t depth, corbel_scratch scratch,
                                     const uint8_t **duplicate, size_t *needed)
{
    sort_key local[FEW_KEYS + FEW_KEYS / 2];
    size_t keys_size = sort_keys_size(map->count);
    size_t bytes_size = rewritten_size(map);
    size_t levels_size = bytes_size > 0 && depth > CORBEL_BUILTIN_DEPTH
                             ? (depth + 1) * sizeof(corbel_writer_level)
                             : 0;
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
    corbel_writer_level *levels = align_word((uint8_t *)scratch.ptr + keys_size);
    corbel_buffer room = {scratch.ptr, scratch.cap, keys_size + levels_size};

    const uint8_t *at = map->start;
    for (size_t i = 0; i < map->count; i++) {
        const uint8_t *value = corbel__entry_skip(map, at);
        keys[i] = (sort_key){.ptr = at, .len = (size_t)(value - at)};
        keys[i].note = (size_t)(at - map->start);
        if (bytes_size > 0 && !corbel__key_is_plain(at)) {
            corbel_status status = rewrite(&keys[i], levels, depth, &room);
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

corbel_status corbel__find_duplicate(const map_entries *map, corbel_profile profile, size_t depth,
                                     corbel_scratch scratch, const uint8_t **duplicate,
                                     size_t *needed)
{
    if (map->unsorted || !keys_are_regular_and_ascend(map, profile)) {
        return find_by_sorting(map, depth, scratch, duplicate, needed);
    }
    *duplicate = find_twin(map, profile & CORBEL_RULE_LENGTH_FIRST_ORDER);
    return *duplicate ? CORBEL_ERR_DUPLICATE_KEY : CORBEL_OK;
}
