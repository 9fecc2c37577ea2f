/* token verify --schema: holding the claims that verified to a schema. */
#ifndef CORBEL_CLI_CLAIMS_SCHEMA_H
#define CORBEL_CLI_CLAIMS_SCHEMA_H

#include "corbel/token.h"
#include "encoder.h"
#include "schema.h"
#include "verifying.h"

typedef struct {
    const loaded_schema *schema; /* NULL if there is no --schema */
    workspace *text;
    encoder merger;
} claims_schema;

claims_schema open_claims_schema(const arguments *args);

/* These turn a judgement of success into a refusal, unless the claims match. A token's claims are
 * those of its payload and its protected headers together, with a bundle's sets in place of their
 * digests, as they are printed. */
void match_claims_set(const claims_schema *s, corbel_bytes claims, judgement *j);
void match_token(claims_schema *s, const corbel_token *token, judgement *j);

#endif
