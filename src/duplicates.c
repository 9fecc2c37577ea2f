/* Seeking equal keys.
 *
 * Call a key regular if it is in the one form that preferred serialization gives its value. Regular
 * keys that ascend are all different, but for 0.0 and -0.0, and showing that takes no memory. In
 * any other map, each key that is not a plain integer or string is first put in its canonical form;
 * then sorting brings equal keys together. */
#include "duplicates.h"

#include "canonical.h"
#include "ieee754.h"

static bool is_negative_zero_at(const uint8_t *at, const corbel_head *head)
{
    return *at != BREAK && type_at(at) == CORBEL_TYPE_FLOAT &&
           is_negative_zero(corbel__float_widen(head->argument, head->info));
}

static bool head_is_regular(const uint8_t *at, const corbel_head *head, corbel_profile profile)
{
    if (head->type == CORBEL_TYPE_MAP && !(profile & CORBEL_ANY_ORDER)) {
        return false;
    }
    if (head->info == CORBEL_INDEFINITE) {
        return profile & CORBEL_RULE_INDEFINITE_CONTAINERS && !is_string(head->type);
    }
    if (type_at(at) == CORBEL_TYPE_FLOAT) {
        uint64_t narrow;
        uint64_t bits = corbel__float_widen(head->argument, head->info);
        return corbel__float_shortest(bits, &narrow) == head->info;
    }
    if (head->type == CORBEL_TYPE_TAG && is_bignum_tag(head->argument) &&
        type_at(head->content) == CORBEL_TYPE_BYTES && !corbel__magnitude(head->content).shortest) {
        return false;
    }
    return head->info == shortest_info(head->argument);
}

/* A negative zero inside a key counts as irregular: its twin could be anywhere. */
static bool key_is_regular(sort_key key, corbel_profile profile)
{
    corbel_head head;
    for (const uint8_t *at = key.ptr; at < key.ptr + key.len; at = after_head(&head)) {
        corbel__head_decode(at, &head);
        if (!head_is_regular(at, &head, profile) ||
            (at != key.ptr && is_negative_zero_at(at, &head))) {
            return false;
        }
    }
    return true;
}

static bool is_half_float(sort_key key, uint8_t first_bits)
{
    return key.ptr[0] == initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_WIDTH_2) &&
           key.ptr[1] == first_bits && key.ptr[2] == 0;
}

/* Returns whether the keys are regular and ascend. If so, and -0.0 follows 0.0, it is the
 * duplicate. */
static bool settle_by_order(const map_entries *map, duplicate_search *search)
{
    bool length_first = search->profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    if (search->known_unsorted || corbel__check_order(map, length_first) != CORBEL_OK) {
        return false;
    }
    bool has_zero = false;
    for (const uint8_t *at = map->start; at < map->end;) {
        sort_key key = corbel__entry_at(map, at);
        if (!key_is_regular(key, search->profile)) {
            return false;
        }
        has_zero = has_zero || is_half_float(key, 0x00);
        if (has_zero && is_half_float(key, 0x80)) {
            search->duplicate = at;
        }
        at += key.entry_size;
    }
    return true;
}

/* An integer or a string in its shortest form is canonical as it stands. */
static bool key_is_plain(const uint8_t *at)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    return head.type <= CORBEL_TYPE_TEXT && head.info == shortest_info(head.argument);
}

static size_t size_of_canonical_keys(const map_entries *map)
{
    size_t size = 0;
    for (const uint8_t *at = map->start; at < map->end;) {
        sort_key key = corbel__entry_at(map, at);
        if (!key_is_plain(at)) {
            size_t more = corbel__canonical_size(corbel_bytes_of(at, key.len), AS_KEYS);
            size += min_size(more, SIZE_MAX / 4 - size);
        }
        at += key.entry_size;
    }
    return size;
}

/* Lists the keys, with those that are not plain rewritten in `forms`. */
static corbel_status list_keys(const map_entries *map, sort_key *keys, corbel_buffer *forms,
                               corbel_scratch stack, duplicate_search *search)
{
    for (const uint8_t *at = map->start; at < map->end; keys++) {
        sort_key key = corbel__entry_at(map, at);
        *keys = key;
        keys->offset = (size_t)(at - map->start);
        if (forms->cap > 0 && !key_is_plain(at)) {
            size_t start = forms->len;
            corbel_status status =
                corbel__append_canonical(forms, corbel_bytes_of(at, key.len), AS_KEYS, stack);
            if (status != CORBEL_OK) {
                search->duplicate = at;
                return status;
            }
            keys->ptr = forms->ptr + start;
            keys->len = forms->len - start;
        }
        at += key.entry_size;
    }
    return CORBEL_OK;
}

/* Memory holds the index of keys, then the stack for rewriting, then the canonical forms. */
static corbel_status find_by_sorting(const map_entries *map, duplicate_search *search)
{
    size_t keys_size = sort_keys_size(map->count);
    size_t forms_size = size_of_canonical_keys(map);
    size_t stack_size = forms_size > 0 ? corbel__canonical_stack_size(search->depth) : 0;
    size_t size = keys_size + stack_size + forms_size;

    sort_key local[FEW_KEYS + FEW_KEYS / 2];
    corbel_scratch memory = scratch_after(search->scratch, 0);
    if (size <= sizeof local) {
        memory = corbel_scratch_of(local, sizeof local);
    } else if (size > memory.cap) {
        search->needed = size + sizeof(size_t);
        return CORBEL_ERR_SCRATCH;
    }
    sort_key *keys = memory.ptr;
    uint8_t *stack = (uint8_t *)memory.ptr + keys_size;
    corbel_buffer forms = {stack + stack_size, forms_size, 0};

    corbel_status status =
        list_keys(map, keys, &forms, corbel_scratch_of(stack, stack_size), search);
    if (status != CORBEL_OK) {
        return status;
    }
    const sort_key *twin = corbel__sort_keys(keys, map->count, false);
    if (twin) {
        search->duplicate = map->start + twin->offset;
        return CORBEL_ERR_DUPLICATE_KEY;
    }
    return CORBEL_OK;
}

corbel_status corbel__find_duplicate(const map_entries *map, duplicate_search *search)
{
    search->duplicate = NULL;
    if (!settle_by_order(map, search)) {
        return find_by_sorting(map, search);
    }
    return search->duplicate ? CORBEL_ERR_DUPLICATE_KEY : CORBEL_OK;
}
