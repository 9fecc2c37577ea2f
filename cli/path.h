/* --at: the item inside the input. */
#ifndef CORBEL_CLI_PATH_H
#define CORBEL_CLI_PATH_H

#include "io/input.h"
#include "report.h"

/* Replaces *cbor by what --at leads to, if it is given: a message if one is expected. What is
 * joined on the way lies in scratch. */
corbel_status follow_path(const arguments *args, expectation expected, corbel_bytes *cbor,
                          corbel_scratch scratch, sentence *why);

/* The same, but it ends the program if the path leads nowhere. */
cbor_input item_at_path(const arguments *args, expectation expected, cbor_input input);
/* read_cbor, and then that if --at is given. */
cbor_input read_cbor_at(const arguments *args, expectation expected);

#endif
