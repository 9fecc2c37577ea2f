/* Each entry has one slot that it may be in, and takes it from whichever entry had it. Only what
 * has been validated is added, so a sender without a good certificate can push nothing out.
 *
 * Threads share the cache, and never wait for it: one that finds a slot busy does without. */
#include "cache.h"

#include <stdatomic.h>

/* The most bytes in an entry, which bounds the cache's memory. */
enum { ENTRY_MAX = 16384 };

typedef struct {
    atomic_flag is_busy;
    int kind;
    corbel_buffer bytes; /* the parts one after another; each is DER, and so tells where it ends */
    const validator *parser;
    void *parsed;
} cache_slot;

struct trust_cache {
    const validator *owner; /* of the memory */
    size_t size;
    cache_slot slots[];
};

trust_cache *corbel__cache_new(const validator *owner, size_t size)
{
    if (size > SIZE_MAX / 2 / sizeof(cache_slot)) {
        return NULL;
    }
    trust_cache *cache = owner->allocate(sizeof *cache + size * sizeof(cache_slot));
    if (cache) {
        cache->owner = owner;
        cache->size = size;
        for (size_t i = 0; i < size; i++) {
            atomic_flag_clear(&cache->slots[i].is_busy);
        }
    }
    return cache;
}

static void empty_slot(const trust_cache *cache, cache_slot *slot)
{
    cache->owner->free(slot->bytes.ptr);
    slot->bytes = (corbel_buffer){0};
    if (slot->parsed) {
        slot->parser->release_parsed(slot->parsed);
        slot->parsed = NULL;
    }
}

void corbel__cache_free(trust_cache *cache)
{
    if (!cache) {
        return;
    }
    for (size_t i = 0; i < cache->size; i++) {
        empty_slot(cache, &cache->slots[i]);
    }
    cache->owner->free(cache);
}

/* The key's slot, which the caller then has to unlock; or NULL. */
static cache_slot *lock_slot(trust_cache *cache, const cache_key *key)
{
    if (!cache) {
        return NULL;
    }
    cache_slot *slot = &cache->slots[(key->sum + key->kind) % cache->size];
    return atomic_flag_test_and_set(&slot->is_busy) ? NULL : slot;
}

static bool slot_has_key(const cache_slot *slot, const cache_key *key)
{
    corbel_bytes rest = corbel_written(slot->bytes);
    for (size_t i = 0; i < key->count; i++) {
        corbel_bytes part = key->parts[i];
        if (part.len > rest.len || memcmp(rest.ptr, part.ptr, part.len) != 0) {
            return false;
        }
        rest = bytes_from(rest, part.len);
    }
    return rest.len == 0 && slot->kind == (int)key->kind;
}

bool corbel__cache_has(trust_cache *cache, const cache_key *key, void **parsed)
{
    cache_slot *slot = lock_slot(cache, key);
    if (!slot) {
        return false;
    }
    bool is_there = slot_has_key(slot, key);
    if (is_there && parsed) {
        *parsed = slot->parser->share_parsed(slot->parsed);
    }
    atomic_flag_clear(&slot->is_busy);
    return is_there;
}

void corbel__cache_add(trust_cache *cache, const cache_key *key, const validator *v, void *parsed)
{
    size_t size = 0;
    for (size_t i = 0; i < key->count; i++) {
        size += min_size(key->parts[i].len, ENTRY_MAX + 1);
    }
    cache_slot *slot = size <= ENTRY_MAX ? lock_slot(cache, key) : NULL;
    if (!slot) {
        return;
    }
    empty_slot(cache, slot);
    uint8_t *memory = cache->owner->allocate(size);
    if (memory) {
        slot->bytes = (corbel_buffer){memory, size, 0};
        for (size_t i = 0; i < key->count; i++) {
            corbel__append(&slot->bytes, key->parts[i].ptr, key->parts[i].len);
        }
        slot->kind = (int)key->kind;
        slot->parser = v;
        slot->parsed = parsed ? v->share_parsed(parsed) : NULL;
    }
    atomic_flag_clear(&slot->is_busy);
}
