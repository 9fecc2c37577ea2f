/* Finding the bytes that a schema is to see. */
#include "claims_schema.h"

#include <stdlib.h>

#include "../src/inner/bytes.h"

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

/* Diagnostic notation joins them, and keeps the serialization of each. */
static corbel_status merge_claims(claims_schema *s, const corbel_token *token, corbel_bytes *claims)
{
    corbel_token without_sets = *token;
    without_sets.detached = (corbel_item){0};
    corbel_status status;
    do {
        status = corbel_token_to_diag(&without_sets, &s->text->out);
    } while (status == CORBEL_ERR_BUFFER && again(s->text, status));
    if (status == CORBEL_OK) {
        *claims = encode_part(&s->merger, output_of(s->text));
    }
    return status;
}

/* Puts a set in the place of its digest. A map's head counts entries and not bytes, so it stays
 * right. *spliced is the memory that the claims are then in, for the caller to free. */
static corbel_status splice_set(claims_schema *s, corbel_bytes name, corbel_bytes set,
                                corbel_bytes *claims, uint8_t **spliced)
{
    corbel_reader reader;
    corbel_item submods =
        corbel_find(corbel_read(&reader, *claims, s->text->scratch), CORBEL_EAT_SUBMODS);
    corbel_bytes digest = corbel_get_encoded(
        corbel_lookup(submods, (corbel_value){name.len, name.ptr, CORBEL_TYPE_TEXT}));
    if (reader.status != CORBEL_OK) {
        return reader.status;
    }
    size_t before = (size_t)(digest.ptr - claims->ptr);
    corbel_bytes after = bytes_from(*claims, before + digest.len);
    corbel_buffer out = {.cap = before + set.len + after.len};
    out.ptr = resize(NULL, out.cap);
    corbel__append(&out, claims->ptr, before);
    corbel__append(&out, set.ptr, set.len);
    corbel__append(&out, after.ptr, after.len);
    free(*spliced);
    *spliced = out.ptr;
    *claims = corbel_written(out);
    return CORBEL_OK;
}

static corbel_status splice_sets(claims_schema *s, corbel_item detached, corbel_bytes *claims,
                                 uint8_t **spliced)
{
    corbel_bytes sets = corbel_get_encoded(detached);
    corbel_scratch for_chunks = corbel_scratch_of(resize(NULL, sets.len), sets.len);
    corbel_reader reader;
    corbel_iter it = corbel_iterate(corbel_read(&reader, sets, for_chunks));
    corbel_item name;
    corbel_item set;
    corbel_status status = CORBEL_OK;
    while (status == CORBEL_OK && corbel_next_pair(&it, &name, &set)) {
        status = splice_set(s, corbel_get_text(name), corbel_get_bytes(set), claims, spliced);
    }
    free(for_chunks.ptr);
    return reader.status != CORBEL_OK ? reader.status : status;
}

void match_token(claims_schema *s, const corbel_token *token, judgement *j)
{
    if (!s->schema || j->status != CORBEL_OK) {
        return;
    }
    corbel_bytes claims = corbel_get_encoded(token->claims);
    uint8_t *spliced = NULL;
    if (has_claims_in_two_places(token)) {
        j->status = merge_claims(s, token, &claims);
    }
    if (j->status == CORBEL_OK && corbel_exists(token->detached)) {
        j->status = splice_sets(s, token->detached, &claims, &spliced);
    }
    if (j->status != CORBEL_OK) {
        j->why = (sentence){""};
        say(&j->why, "--schema: %s", corbel_status_text(j->status));
    }
    match_claims_set(s, claims, j);
    free(spliced);
}
