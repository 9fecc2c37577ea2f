/* What check, normalize, diag and encode share. A sequence goes through them in parts of whole
 * items. */
#ifndef CORBEL_CLI_CONVERSION_H
#define CORBEL_CLI_CONVERSION_H

#include "corbel/value_rules.h"
#include "io/window.h"
#include "memory.h"

/* Takes the whole items at hand off a window. */
typedef void splitter(window *in, corbel_scratch scratch);
corbel_bytes next_part(window *in, splitter *split, corbel_scratch scratch);

/* Leaves what it makes of its input in work->out. */
typedef corbel_status conversion(corbel_bytes input, corbel_profile profile, workspace *work);
/* Runs a conversion until it has all the memory that it needs. */
corbel_status convert(conversion *how, corbel_bytes cbor, corbel_profile profile, workspace *work);
/* These two also run until they have all the memory that they need. */
corbel_status check_by_rules(corbel_bytes cbor, const corbel_value_rules *rules, workspace *work);
corbel_status normalize_by_rules(corbel_bytes cbor, const corbel_value_rules *rules,
                                 workspace *work);
/* Makes room for that much output, which saves a conversion that only measures. */
void reserve(workspace *work, size_t size);

/* The command's CBOR input. A single item is its own one part. The owner frees in.bytes. */
typedef struct {
    window in;
    corbel_profile profile;
    workspace *work;
} cbor_parts;

cbor_parts open_parts(const arguments *args, corbel_profile profile);
corbel_bytes next_cbor_part(cbor_parts *parts);
/* How much of the input came before the part that was taken last. */
uint64_t offset_of_part(const cbor_parts *parts, corbel_bytes part);
/* Each takes the next part, or ends the program with its fault. A part that is only checked is
 * returned as it is. */
corbel_bytes checked_part(cbor_parts *parts, const corbel_value_rules *rules);
corbel_bytes normalized_part(cbor_parts *parts, const corbel_value_rules *rules);

#endif
