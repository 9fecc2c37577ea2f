/* Verifying against a large set of keys, such as those of a fleet of devices. Keys are found by an
 * index, and handed to the provider only when a message needs them. */
#ifndef CORBEL_KEY_SET_H
#define CORBEL_KEY_SET_H

#include "key_data.h"
#include "keyring.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reads keys as corbel_key_parse does, with the same ownership and failures, but faster: a key's
 * numbers are not checked against each other until it is first used. */
corbel_status corbel_key_parse_lazily(corbel_bytes encoded, corbel_scratch scratch,
                                      corbel_key_list *list, corbel_error *error);

/* Imports a key as corbel_key_import does, using the fallback, unless that is NULL, if the provider
 * lacks that type of key. Release the key with corbel_key_release. */
corbel_status corbel_key_import_with_fallback(corbel_key *key, const corbel_provider *provider,
                                              const corbel_provider *fallback,
                                              const corbel_key_data *data);

/* An index of keys by kid. It never changes, so threads may share it. The fields are private. */
typedef struct {
    const corbel_key_data *keys;
    size_t count, without_kid;
    size_t *links;
} corbel_key_set;

/* The length of the size_t array that indexes this many keys. */
#define CORBEL_KEY_SET_INDEX_COUNT(keys) (2 * (size_t)(keys) + 1)

/* Indexes the keys in `index`, an array of CORBEL_KEY_SET_INDEX_COUNT(count) elements. The set
 * borrows both arrays. It cannot fail. */
void corbel_key_set_init(corbel_key_set *set, const corbel_key_data *keys, size_t count,
                         size_t *index);

/* One entry in a picker's cache of imported keys. Start it zeroed. The fields are private. */
typedef struct {
    corbel_key key;
    const corbel_key_data *source;
} corbel_key_slot;

/* The default for the most keys that are tried when a signer names none. */
#define CORBEL_MAX_BLIND_TRIES 64

/* Picks each signer's key from a set. Give each thread its own.
 *
 * The keys with the signer's kid are tried, and then those with no kid. If the signer gives no kid,
 * or the set has one key, all are tried. Where that would be more than the bound, none is, and the
 * result is CORBEL_ERR_TOO_MANY_KEYS. */
typedef struct {
    const corbel_key_set *set;       /* the keys to pick from */
    const corbel_provider *provider; /* imports each when it is needed */
    const corbel_provider *fallback; /* optional: for keys that the first cannot use */
    corbel_key_slot *cache;          /* imported keys; emptied if the provider runs out of room */
    size_t cache_size;               /* the slots in that array, at least one */
    /* Optional: the label of a claim that names the key, in place of the signer's kid. The key's
     * kid has to be that string itself, or its base64url or hex. No other key is tried, so a device
     * cannot sign in another's name. A wrapper around a nested token goes by its kid. */
    const corbel_value *key_by;
    size_t max_blind_tries; /* the bound; 0 for CORBEL_MAX_BLIND_TRIES */
    size_t next;            /* private */
} corbel_key_picker;

/* Returns a keyring that borrows the picker. For chunked or deeply nested claims and headers, set
 * the keyring's scratch. The key in a result has its kid, and is valid until the picker is next
 * used. */
corbel_keyring corbel_key_set_keyring(corbel_key_picker *picker);
/* Releases the keys in the cache. The picker may be used again. */
void corbel_key_picker_release(corbel_key_picker *picker);

#ifdef __cplusplus
}
#endif
#endif
