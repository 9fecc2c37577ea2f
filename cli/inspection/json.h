/* inspect --json. */
#ifndef CORBEL_CLI_INSPECTION_JSON_H
#define CORBEL_CLI_INSPECTION_JSON_H

#include "notation.h"

/* Prints one line of JSON, for any input that identify has taken. The scratch is other than that of
 * the root's reader, which gets any failure. */
void print_report(corbel_item root, meaning whole, corbel_scratch scratch, int64_t now,
                  printer *out);

#endif
