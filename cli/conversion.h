/* What check, normalize, diag and encode share. A sequence goes through them in parts of whole
 * items. */
#ifndef CORBEL_CLI_CONVERSION_H
#define CORBEL_CLI_CONVERSION_H

#include "corbel/profile.h"
#include "io/window.h"
#include "memory.h"

/* Takes the whole items at hand off a window. */
typedef void splitter(window *in, corbel_scratch scratch);
corbel_bytes next_part(window *in, splitter *split, corbel_scratch scratch);

/* Leaves what it makes of its input in work->out. */
typedef corbel_status conversion(corbel_bytes input, corbel_profile profile, workspace *work);
conversion check, normalize;
/* Runs a conversion until it has all the memory that it needs. */
corbel_status convert(conversion *how, corbel_bytes cbor, corbel_profile profile, workspace *work);
/* Makes room for that much output, which saves a conversion that only measures. */
void reserve(workspace *work, size_t size);

/* The command's CBOR input. A single item is its own one part. The owner frees in.bytes. */
typedef struct {
    window in;
    corbel_profile profile;
    workspace *work;
} cbor_parts;

cbor_parts open_parts(const arguments *args, corbel_profile profile);
/* Converts the next part, or ends the program with its fault. */
corbel_bytes convert_part(cbor_parts *parts, conversion *how);
/* Returns the next part as it is, once it has passed the check of the profile. */
corbel_bytes checked_part(cbor_parts *parts);

#endif
