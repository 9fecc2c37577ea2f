/* Encoding diagnostic notation: as written under the default profile, else normalized. */
#ifndef CORBEL_CLI_ENCODER_H
#define CORBEL_CLI_ENCODER_H

#include "corbel/value_rules.h"
#include "memory.h"

typedef struct {
    const char *name;
    corbel_value_rules rules;
    int exit_status; /* with which bad text ends the program */
    workspace *parsed, *normalized;
    size_t lines, columns; /* in the parts so far, and on the last of those lines */
    bool has_noted;        /* that it has written invalid CBOR */
} encoder;

encoder new_encoder(const char *name, corbel_profile profile, int exit_status);
/* The result lasts until the next part. */
corbel_bytes encode_part(encoder *e, corbel_bytes text);
/* Counts the lines of a part that others follow. */
void pass_part(encoder *e, corbel_bytes text);

#endif
