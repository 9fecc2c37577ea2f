#ifndef CORBEL_CLI_CODEC_H
#define CORBEL_CLI_CODEC_H

#include "corbel/profile.h"

/* Encodes diagnostic notation: as written under the default profile, else normalized. Bad text
 * ends the program with that exit status. */
corbel_bytes encode_text(const char *name, corbel_bytes text, corbel_profile profile,
                         int exit_status);

#endif
