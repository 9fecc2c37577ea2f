/* The nonce that is wanted, and what a token has in place of the values that are wanted. */
#ifndef CORBEL_CLI_CLAIM_REFUSAL_H
#define CORBEL_CLI_CLAIM_REFUSAL_H

#include "corbel/token.h"
#include "report.h"

typedef struct {
    corbel_bytes bytes;
    const char *text; /* that of --nonce; NULL if it is a request's */
    bool is_hex;
} wanted_nonce;

/* The value of --nonce: hex if it reads as that, and else base64url. Or it ends the program. */
wanted_nonce read_nonce(const char *text);

typedef struct {
    corbel_status status;
    const corbel_error *error;
    corbel_bytes token;
    const corbel_token_policy *policy;
    wanted_nonce nonce;
    corbel_scratch scratch;
} claim_refusal;

/* Adds what was found and what was wanted, if it is the issuer, audience or nonce that is wrong. */
void say_claim_values(sentence *why, const claim_refusal *refusal);

#endif
