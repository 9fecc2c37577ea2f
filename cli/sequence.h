/* verify --seq. */
#ifndef CORBEL_CLI_SEQUENCE_H
#define CORBEL_CLI_SEQUENCE_H

#include "args.h"

/* Returns the exit status. */
int verify_sequence(const arguments *args);

#endif
