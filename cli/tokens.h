/* Verifying one token of any kind, and printing its claims. */
#ifndef CORBEL_CLI_TOKENS_H
#define CORBEL_CLI_TOKENS_H

#include "profiles.h"
#include "verifying.h"

typedef struct token_verifier token_verifier;

/* Reads the options of token verify, and starts *v. */
token_verifier *start_tokens(const arguments *args, verifier **v);
/* A judge_function, whose context is a token_verifier. */
void judge_token(void *context, corbel_bytes cbor, corbel_bytes nonce, judgement *out);

#endif
