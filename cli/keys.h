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
/* Says so, if any keys of a set were left out. */
void note_passed_over(const char *path, size_t count);
void wipe_key_file(key_file *file);

typedef struct {
    corbel_key *keys;
    size_t count;
    uint8_t first_thumbprint[32]; /* only with --x5chain */
} loaded_keys;

/* All that the options name. For verifying, a set's unusable keys are passed over with a note,
 * unless all are. For signing, each has to be usable. */
loaded_keys load_keys(const arguments *args, bool signing);
/* Whether the first of them is the key of a DER certificate; true if that cannot be told. */
bool is_certified(const arguments *args, const loaded_keys *loaded, corbel_bytes certificate);
void release_keys(loaded_keys *loaded);

#endif
