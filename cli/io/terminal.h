/* What the tool does only for a person at a terminal. */
#ifndef CORBEL_CLI_IO_TERMINAL_H
#define CORBEL_CLI_IO_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

/* Whether the stream is a terminal that shows colours, and NO_COLOR does not forbid them. */
bool wants_colour(FILE *stream);

#endif
