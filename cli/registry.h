/* Names from IANA's registries of CWT claims and COSE header parameters. The JSON of the token
 * commands does not use those that the library lacks, since programs rely on its keys. */
#ifndef CORBEL_CLI_REGISTRY_H
#define CORBEL_CLI_REGISTRY_H

#include "corbel/base.h"

/* Each gives NULL for a label that it does not know. */
const char *registered_claim(int64_t label);
const char *registered_parameter(int64_t label);

bool is_registered_parameter(corbel_bytes name);

/* The label that a word on the command line means: a claim's name, else an integer, else a text. */
corbel_value claim_label_from(const char *word);

#endif
