/* The values of --profile. A wrong one ends the program. */
#ifndef CORBEL_CLI_PROFILES_H
#define CORBEL_CLI_PROFILES_H

#include "args.h"
#include "corbel/claims.h"

corbel_profile serialization_named(const char *name);
/* That of --profile or else `otherwise`, as a sequence with --seq. */
corbel_profile serialization_of(const arguments *args, corbel_profile otherwise);

/* In the order of their names. */
typedef enum {
    TOKEN_CWT,
    TOKEN_EAT,
    TOKEN_CONSTRAINED,
    TOKEN_PSA,
    TOKEN_CCA,
    TOKEN_NITRO,
    TOKEN_DICE,
    TOKEN_ANY
} token_profile;

token_profile token_profile_of(const arguments *args, bool signing);
const corbel_token_rules *rules_of(token_profile profile);

#endif
