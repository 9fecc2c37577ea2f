/* Choosing between loaded keys and a key set. */
#include "fleet.h"

#include "io/input.h"
#include "registry.h"

/* Up to FEW_KEYS are loaded at once; any PSA key store has the slots for those. */
enum { FEW_KEYS = 16, CACHED_KEYS = 1024 };
/* For a message that names no key. A batch of tokens lowers this to the library's default. */
enum { BLIND_TRIES = 4096 };

/* A file of moderate size has each key tried out, so that an unusable one gets its note at once. */
static corbel_status check_usable(const arguments *args, const key_file *file,
                                  corbel_key_data *data)
{
    corbel_status status = corbel_key_restrict_alg(data, stated_alg(args));
    if (status == CORBEL_OK && !file->is_unchecked) {
        corbel_key key;
        status = corbel_key_import_with_fallback(&key, first_provider(args),
                                                 fallback_provider(args), data);
        corbel_key_release(&key);
    }
    return status;
}

/* Copies the usable keys of a file, and returns how many those are. */
static size_t gather_keys(const arguments *args, const char *path, const key_file *file,
                          corbel_key_data *out)
{
    size_t count = 0;
    sentence why = {""};
    for (size_t i = 0; i < file->list.count; i++) {
        out[count] = file->list.keys[i];
        corbel_status status = check_usable(args, file, &out[count]);
        if (status == CORBEL_OK) {
            count++;
        } else {
            why = explain_unusable(args, status, &out[count]);
        }
    }
    if (count == 0) {
        fail(EXIT_USAGE, "%s: unusable key: %s", input_name(path), why.text);
    }
    note_passed_over(path, file->list.passed_over + file->list.count - count);
    return count;
}

static corbel_keyring open_key_set(const arguments *args, verifying_keys *keys, size_t total)
{
    /* The keys of a single file are gathered where they lie. */
    corbel_key_data *all =
        keys->file_count == 1 ? keys->files[0].list.keys : allocate(total * sizeof *all);
    size_t count = 0;
    for (size_t i = 0; i < keys->file_count; i++) {
        count += gather_keys(args, nth_value(args, OPT_KEY, i), &keys->files[i], all + count);
        keys->loaded.passed_over += keys->files[i].list.passed_over;
    }
    keys->loaded.passed_over += total - count;
    corbel_key_set_init(&keys->set, all, count,
                        allocate(CORBEL_KEY_SET_INDEX_COUNT(count) * sizeof(size_t)));
    keys->picker = (corbel_key_picker){.set = &keys->set,
                                       .provider = first_provider(args),
                                       .fallback = fallback_provider(args),
                                       .cache = allocate(CACHED_KEYS * sizeof(corbel_key_slot)),
                                       .cache_size = CACHED_KEYS,
                                       .max_blind_tries = BLIND_TRIES};
    if (has(args, OPT_KEY_BY)) {
        corbel_value *label = allocate(sizeof *label);
        *label = claim_label_from(value_of(args, OPT_KEY_BY));
        keys->picker.key_by = label;
    }
    return corbel_key_set_keyring(&keys->picker);
}

static void wipe_key_files(verifying_keys *keys)
{
    for (size_t i = 0; i < keys->file_count; i++) {
        wipe_key_file(&keys->files[i]);
    }
    keys->file_count = 0;
}

corbel_keyring open_verifying_keys(const arguments *args, verifying_keys *keys)
{
    if (has_secret(args, OPT_KEY)) {
        keys->loaded = load_keys(args, false);
    }
    keys->file_count = use_count(args, OPT_KEY);
    keys->files = allocate(keys->file_count * sizeof *keys->files);
    size_t total = 0;
    for (size_t i = 0; i < keys->file_count; i++) {
        keys->files[i] = read_verifying_keys(args, nth_value(args, OPT_KEY, i));
        total += keys->files[i].list.count;
    }
    if (total > FEW_KEYS || has(args, OPT_KEY_BY)) {
        return open_key_set(args, keys, total);
    }
    for (size_t i = 0; i < keys->file_count; i++) {
        add_keys(args, nth_value(args, OPT_KEY, i), &keys->files[i].list, false, &keys->loaded);
    }
    wipe_key_files(keys);
    return (corbel_keyring){.keys = keys->loaded.keys, .count = keys->loaded.count};
}

void close_verifying_keys(verifying_keys *keys)
{
    release_keys(&keys->loaded);
    corbel_key_picker_release(&keys->picker);
    wipe_key_files(keys);
}
