/* Writing notation and JSON for a person: in colour on a terminal, and plain anywhere else. */
#ifndef CORBEL_CLI_COLOUR_H
#define CORBEL_CLI_COLOUR_H

#include "io/output.h"

/* add_output, for text that is whole tokens. */
void add_highlighted(output *out, corbel_bytes text);

#endif
