/* What token verify prints of a token that has verified. */
#ifndef CORBEL_CLI_TOKEN_OUTPUT_H
#define CORBEL_CLI_TOKEN_OUTPUT_H

#include "corbel/corbel.h"
#include "profiles.h"
#include "report.h"

typedef enum { PLAIN_TOKEN, BUNDLE, CCA_TOKEN, NITRO_DOCUMENT, DICE_CHAIN } token_kind;

typedef struct {
    token_kind kind;
    corbel_cca_token tokens; /* a plain token or a bundle is in `platform` alone */
    corbel_nitro_document nitro;
    corbel_dice_chain dice;
} verified_token;

/* As JSON, or as diagnostic notation. */
corbel_status print_claims(const verified_token *t, bool as_edn, corbel_scratch scratch,
                           corbel_buffer *text);

/* Notes what a relying party should know, though it is no reason to refuse the token. */
void add_token_notes(const verified_token *t, token_profile profile, notes *out);

#endif
