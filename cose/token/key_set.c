/* A set of keys with an index, and picking from it.
 *
 * The index is a hash table with one bucket for each key, and one more for the keys with no kid.
 * Its first half has the first key of each bucket, and its second the next key after each key. */
#include "corbel/key_set.h"

#include "../../src/inner/item.h"
#include "../../src/inner/text.h"
#include "../outcome.h"
#include "peek.h"

#define END_OF_BUCKET SIZE_MAX

/* A claim that is longer than this names a key only by its very bytes. */
enum { MAX_SPELLED_CLAIM = 128 };

static size_t *bucket_of(const corbel_key_set *set, corbel_bytes kid)
{
    return &set->links[kid.ptr ? (size_t)(checksum_of(kid) % set->count) : set->count];
}

static size_t *link_after(const corbel_key_set *set, size_t index)
{
    return &set->links[set->count + 1 + index];
}

void corbel_key_set_init(corbel_key_set *set, const corbel_key_data *keys, size_t count,
                         size_t *index)
{
    *set = (corbel_key_set){.keys = keys, .count = count, .links = index};
    for (size_t i = 0; i <= count; i++) {
        index[i] = END_OF_BUCKET;
    }
    /* From the last, so that each bucket is in the keys' order. */
    for (size_t i = count; i > 0; i--) {
        size_t *first = bucket_of(set, keys[i - 1].kid);
        *link_after(set, i - 1) = *first;
        *first = i - 1;
        set->without_kid += keys[i - 1].kid.ptr ? 0 : 1;
    }
}

/* The index of the key with that kid, or with none if its ptr is NULL, after *skip others; else
 * END_OF_BUCKET. Those that it passes over are taken off *skip. */
static size_t index_of_kid(const corbel_key_set *set, corbel_bytes kid, size_t *skip)
{
    for (size_t i = *bucket_of(set, kid); i != END_OF_BUCKET; i = *link_after(set, i)) {
        if (kid.ptr && !bytes_equal(set->keys[i].kid, kid)) {
            continue;
        }
        if (*skip == 0) {
            return i;
        }
        (*skip)--;
    }
    return END_OF_BUCKET;
}

static const corbel_key_data *key_in(const corbel_key_set *set, size_t index)
{
    return index == END_OF_BUCKET ? NULL : &set->keys[index];
}

/* Tries the claim's bytes, then their base64url, then their hex in either case. An empty claim is
 * an empty kid, even with a NULL ptr, and so never picks the keys that have none. */
static size_t index_for_claim(const corbel_key_set *set, corbel_bytes claim, size_t skip)
{
    size_t index = index_of_kid(set, claim.len > 0 ? claim : corbel_string(""), &skip);
    if (index != END_OF_BUCKET || claim.len > MAX_SPELLED_CLAIM) {
        return index;
    }
    uint8_t text[2 * MAX_SPELLED_CLAIM];
    corbel_buffer spelled = {text, sizeof text, 0};
    printer out = print_to(&spelled);
    corbel__print_base64(&out, claim, true);
    index = index_of_kid(set, corbel_written(spelled), &skip);
    if (index != END_OF_BUCKET) {
        return index;
    }
    out = print_to(&spelled);
    corbel__print_hex(&out, claim);
    index = index_of_kid(set, corbel_written(spelled), &skip);
    for (size_t i = 0; i < spelled.len; i++) {
        text[i] = (uint8_t)(text[i] >= 'a' ? text[i] - 'a' + 'A' : text[i]);
    }
    return index != END_OF_BUCKET ? index : index_of_kid(set, corbel_written(spelled), &skip);
}

static corbel_bytes string_of(corbel_item item)
{
    return corbel_type_of(item) == CORBEL_TYPE_TEXT ? corbel_get_text(item)
                                                    : corbel_get_bytes(item);
}

static corbel_status pick_by_kid(const corbel_key_picker *picker, const corbel_unverified *message,
                                 size_t attempt, const corbel_key_data **key)
{
    const corbel_key_set *set = picker->set;
    size_t bound = picker->max_blind_tries ? picker->max_blind_tries : CORBEL_MAX_BLIND_TRIES;
    corbel_reader reader;
    corbel_item item = corbel_header(
        corbel_read_headers(&reader, message->signer_headers, message->scratch), CORBEL_HEADER_KID);
    corbel_bytes kid = is_string(corbel_type_of(item)) ? string_of(item) : corbel_bytes_of(NULL, 0);
    if (reader.status != CORBEL_OK) {
        return reader.status;
    }
    if (!kid.ptr || set->count == 1) {
        *key = attempt < set->count ? &set->keys[attempt] : NULL;
        return set->count > bound ? CORBEL_ERR_TOO_MANY_KEYS : CORBEL_OK;
    }
    size_t skip = attempt;
    *key = key_in(set, index_of_kid(set, kid, &skip));
    if (!*key && set->without_kid > bound) {
        return attempt == 0 ? CORBEL_ERR_TOO_MANY_KEYS : CORBEL_OK;
    }
    if (!*key) {
        *key = key_in(set, index_of_kid(set, corbel_bytes_of(NULL, 0), &skip));
    }
    return CORBEL_OK;
}

/* Sets *key to the candidate for that attempt, or to NULL if there are no more. */
static corbel_status pick_key(const corbel_key_picker *picker, const corbel_unverified *message,
                              size_t attempt, const corbel_key_data **key)
{
    if (!picker->key_by) {
        return pick_by_kid(picker, message, attempt, key);
    }
    corbel_bytes claim;
    bool is_wrapper;
    corbel_status status = corbel__peek_claim(message, *picker->key_by, &claim, &is_wrapper);
    if (status == CORBEL_ERR_CLAIM_MISSING && is_wrapper) {
        return pick_by_kid(picker, message, attempt, key);
    }
    if (status == CORBEL_OK) {
        *key = key_in(picker->set, index_for_claim(picker->set, claim, attempt));
    }
    return status;
}

void corbel_key_picker_release(corbel_key_picker *picker)
{
    for (size_t i = 0; i < picker->cache_size; i++) {
        corbel_key_release(&picker->cache[i].key);
        picker->cache[i].source = NULL;
    }
}

/* Each key has one slot that it may be in, and takes it from whichever key had it. */
static corbel_status load_picked(corbel_key_picker *picker, const corbel_key_data *data,
                                 const corbel_key **key)
{
    corbel_key_slot *slot = &picker->cache[(size_t)(data - picker->set->keys) % picker->cache_size];
    *key = &slot->key;
    if (slot->source == data) {
        return CORBEL_OK;
    }
    corbel_key_release(&slot->key);
    corbel_status status =
        corbel_key_import_with_fallback(&slot->key, picker->provider, picker->fallback, data);
    if (status == CORBEL_ERR_PROVIDER_MEMORY) {
        corbel_key_picker_release(picker);
        status =
            corbel_key_import_with_fallback(&slot->key, picker->provider, picker->fallback, data);
    }
    slot->key.kid = data->kid;
    slot->source = status == CORBEL_OK ? data : NULL;
    return status;
}

/* A key that turns out to be unusable must not hide the others with its kid. So it is passed over,
 * and is the result only if no other is left. */
static corbel_status choose_from_set(void *context, const corbel_unverified *message,
                                     size_t attempt, const corbel_key **key)
{
    corbel_key_picker *picker = context;
    if (picker->cache_size == 0) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (attempt == 0) {
        picker->next = 0;
    }
    corbel_status unusable = CORBEL_ERR_NO_KEY;
    while (picker->set->count > 0) {
        const corbel_key_data *data = NULL;
        corbel_status status = pick_key(picker, message, picker->next, &data);
        if (status != CORBEL_OK || !data) {
            return status != CORBEL_OK ? status : unusable;
        }
        picker->next++;
        status = load_picked(picker, data, key);
        if (status == CORBEL_OK || is_inconclusive(status)) {
            return status;
        }
        unusable = attempt == 0 ? status : CORBEL_ERR_NO_KEY;
    }
    return CORBEL_ERR_NO_KEY;
}

corbel_keyring corbel_key_set_keyring(corbel_key_picker *picker)
{
    return (corbel_keyring){.choose = choose_from_set, .context = picker};
}
