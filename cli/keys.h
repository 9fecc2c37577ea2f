/* The keys that --key and --secret name, and the provider that --crypto does. */
#ifndef CORBEL_CLI_KEYS_H
#define CORBEL_CLI_KEYS_H

#include "args.h"
#include "corbel/key_data.h"
#include "memory.h"

/* The provider that was asked for; else mbedTLS or, if it will not do, OpenSSL where there is one.
 */
const corbel_provider *provider_for(const arguments *args, bool mbedtls_will_do);
/* CORBEL_ALG_NONE without --alg. */
corbel_alg stated_alg(const arguments *args);

typedef struct {
    corbel_key_list list;
    corbel_bytes raw;
    workspace *work;
} key_file;

/* Reads the keys in a file, which may also be spelled in hex or base64. */
key_file read_key_file(const arguments *args, const char *path, bool heed_in);
void wipe_key_file(key_file *file);

typedef struct {
    corbel_key *keys;
    size_t count;
} loaded_keys;

/* All that the options name. A set's unusable keys are passed over, unless all are. */
loaded_keys load_keys(const arguments *args);
void release_keys(loaded_keys *loaded);

#endif
