/* The keys that messages are verified with: a few that are loaded, or many with an index. */
#ifndef CORBEL_CLI_FLEET_H
#define CORBEL_CLI_FLEET_H

#include "keys.h"

typedef struct {
    loaded_keys loaded; /* with a set, it only counts the keys that were passed over */
    key_file *files;    /* which the set's keys point into */
    size_t file_count;
    corbel_key_set set;
    corbel_key_picker picker;
} verifying_keys;

/* Reads --key, --secret and --key-by. The result borrows keys, which must not be moved. */
corbel_keyring open_verifying_keys(const arguments *args, verifying_keys *keys);
/* A zeroed one may be closed too. */
void close_verifying_keys(verifying_keys *keys);

#endif
