/* Each command returns its exit status, or ends the program with a message. */
#ifndef CORBEL_CLI_COMMANDS_H
#define CORBEL_CLI_COMMANDS_H

#include "../args.h"

int run_keygen(const arguments *args);
int run_key(const arguments *args);
int run_sign(const arguments *args);
int run_verify(const arguments *args);
int run_countersign(const arguments *args);
int run_receipt(const arguments *args);
int run_inspect(const arguments *args);
int run_token_sign(const arguments *args);
int run_token_verify(const arguments *args);
int run_check(const arguments *args);
int run_normalize(const arguments *args);
int run_validate(const arguments *args);
int run_diag(const arguments *args);
int run_encode(const arguments *args);

#endif
