/* --seq and --lines: a line of JSON for each message. */
#ifndef CORBEL_CLI_BATCH_H
#define CORBEL_CLI_BATCH_H

#include "verifying.h"

/* Verifies one message. A nonce with a ptr came with it, in a request. */
typedef void judge_function(void *context, corbel_bytes message, corbel_bytes nonce,
                            judgement *out);

/* Ends the program if the options for batches are used wrongly. */
void check_batch_options(const arguments *args);
/* Works through the whole input, releases the verifier and returns the exit status. */
int verify_batches(const arguments *args, verifier *v, judge_function *judge, void *context);

#endif
