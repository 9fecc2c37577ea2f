/* The keys that --key and --secret name. */
#ifndef CORBEL_CLI_KEYS_H
#define CORBEL_CLI_KEYS_H

#include "corbel/x509.h"
#include "key_file.h"
#include "providers.h"
#include "report.h"

/* CORBEL_ALG_NONE without --alg. */
corbel_alg stated_alg(const arguments *args);

/* Completes "the key is ...". */
const char *key_type_name(unsigned type, unsigned curve);
sentence explain_unusable(const arguments *args, corbel_status status, const corbel_key_data *data);
/* Says so, if any keys of a set were left out. */
void note_passed_over(const char *path, size_t count);

typedef struct {
    corbel_key *keys;
    size_t count;
    size_t passed_over;           /* as faulty or unusable */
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
