/* The keys that --key and --secret name, and the provider that --crypto does. */
#ifndef CORBEL_CLI_KEYS_H
#define CORBEL_CLI_KEYS_H

#include "args.h"
#include "corbel/key_set.h"
#include "corbel/x509.h"
#include "memory.h"
#include "report.h"

/* The provider that was asked for, or else mbedTLS. */
const corbel_provider *first_provider(const arguments *args);
/* OpenSSL, if none was asked for and this build has it; else NULL. */
const corbel_provider *fallback_provider(const arguments *args);
/* For what mbedTLS is known not to do: the fallback if there is one. */
const corbel_provider *ablest_provider(const arguments *args);

/* CORBEL_ALG_NONE without --alg. */
corbel_alg stated_alg(const arguments *args);

typedef struct {
    corbel_key_list list;
    corbel_bytes raw;
    workspace *work;
    bool is_unchecked; /* the numbers of its keys have not been held to each other */
} key_file;

/* Reads the keys in a file, which may also be spelled in hex or base64. */
key_file read_key_file(const arguments *args, const char *path, bool heed_in);
/* The same, but a large file is left unchecked. */
key_file read_verifying_keys(const arguments *args, const char *path);
sentence explain_unusable(const arguments *args, corbel_status status, const corbel_key_data *data);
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
/* One step of that: loads the keys of one file. */
void add_keys(const arguments *args, const char *path, const corbel_key_list *list, bool signing,
              loaded_keys *loaded);
/* Whether the first of them is the key of a DER certificate; true if that cannot be told. */
bool is_certified(const arguments *args, const loaded_keys *loaded, corbel_bytes certificate);
void release_keys(loaded_keys *loaded);

typedef struct {
    corbel_bytes x5chain; /* all of them, as the value of that parameter */
    corbel_bytes certificates[CORBEL_MAX_CERTIFICATES];
    size_t count;
} certificate_file;

const certificate_file *read_certificates(const char *path);

#endif
