/* Finding the bytes that a schema is to see. */
#include "claims_schema.h"

claims_schema open_claims_schema(const arguments *args)
{
    require_with(args, OPT_RULE, OPT_SCHEMA);
    return (claims_schema){.schema = load_schema(args),
                           .text = new_workspace(0),
                           .merger = new_encoder("the claims", CORBEL_GENERAL, EXIT_USAGE)};
}

void match_claims_set(const claims_schema *s, corbel_bytes claims, judgement *j)
{
    if (!s->schema || j->status != CORBEL_OK) {
        return;
    }
    sentence message;
    j->status = match_schema(s->schema, claims, &message);
    if (j->status != CORBEL_OK) {
        j->why = message;
    } else if (message.text[0]) {
        add_note(&j->notes, "%s", message.text);
    }
}

static bool has_claims_in_two_places(const corbel_token *token)
{
    return (corbel_exists(token->header_claims) && token->header_claims.at != token->claims.at) ||
           (corbel_exists(token->signer_claims) && token->signer_claims.at != token->claims.at);
}

void match_token(claims_schema *s, const corbel_token *token, judgement *j)
{
    if (!s->schema || j->status != CORBEL_OK) {
        return;
    }
    if (!has_claims_in_two_places(token)) {
        match_claims_set(s, corbel_get_encoded(token->claims), j);
        return;
    }
    /* Diagnostic notation joins them, and keeps the serialization of each. */
    corbel_token without_sets = *token;
    without_sets.detached = (corbel_item){0};
    do {
        j->status = corbel_token_to_diag(&without_sets, &s->text->out);
    } while (j->status == CORBEL_ERR_BUFFER && again(s->text, j->status));
    if (j->status != CORBEL_OK) {
        j->why = (sentence){""};
        say(&j->why, "--schema: %s", corbel_status_text(j->status));
        return;
    }
    match_claims_set(s, encode_part(&s->merger, output_of(s->text)), j);
}
