/* The claims of each kind of token as one text, and the notes that go with them. */
#include "token_output.h"

#include "../src/inner/text.h"
#include "explain.h"

/* The library's calls each fill a buffer from its start, so they get what is left of the text's. */
static corbel_buffer rest_of(const printer *out)
{
    corbel_scratch rest = scratch_unused(out->buffer);
    return (corbel_buffer){rest.ptr, rest.cap, 0};
}

static void add_part(printer *out, corbel_status status, const corbel_buffer *part)
{
    out->buffer->len += part->len;
    if (out->status == CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        out->status = status;
    }
}

static void print_token(const corbel_token *token, bool as_edn, printer *out)
{
    corbel_buffer part = rest_of(out);
    add_part(out, as_edn ? corbel_token_to_diag(token, &part) : corbel_token_to_json(token, &part),
             &part);
}

static void print_edn(corbel_bytes cbor, corbel_scratch scratch, printer *out)
{
    corbel_buffer part = rest_of(out);
    add_part(out, corbel_diag(cbor, &(corbel_diag_options){.scratch = scratch}, &part), &part);
}

static void print_chain_as_edn(const corbel_dice_chain *chain, corbel_scratch scratch, printer *out)
{
    corbel__print(out, "{\"chain\": [");
    for (size_t i = 0; i < chain->count; i++) {
        corbel__print(out, i > 0 ? ", " : "");
        print_edn(chain->layers[i].claims, scratch, out);
    }
    corbel__print(out, "]}");
}

corbel_status print_claims(const verified_token *t, bool as_edn, corbel_scratch scratch,
                           corbel_buffer *text)
{
    printer out = print_to(text);
    if (t->kind == NITRO_DOCUMENT && !as_edn) {
        return corbel_item_to_json(t->nitro.payload, text);
    }
    if (t->kind == DICE_CHAIN && !as_edn) {
        return corbel_dice_to_json(&t->dice, scratch, text);
    }
    if (t->kind == NITRO_DOCUMENT) {
        print_edn(corbel_get_encoded(t->nitro.payload), scratch, &out);
    } else if (t->kind == DICE_CHAIN) {
        print_chain_as_edn(&t->dice, scratch, &out);
    } else if (t->kind == CCA_TOKEN) {
        corbel__print(&out, "{\"cca-platform-token\":");
        print_token(&t->tokens.platform, as_edn, &out);
        corbel__print(&out, ",\"cca-realm-delegated-token\":");
        print_token(&t->tokens.realm, as_edn, &out);
        corbel__print(&out, "}");
    } else {
        print_token(&t->tokens.platform, as_edn, &out);
    }
    return corbel__print_finish(&out);
}

static void note_missing_sets(const corbel_token *bundle, notes *out)
{
    corbel_item missing[8];
    size_t count = corbel_bundle_missing_sets(bundle, missing, COUNT_OF(missing));
    sentence names = {""};
    for (size_t i = 0; i < count && i < COUNT_OF(missing); i++) {
        say(&names, "%s", i > 0 ? ", " : "");
        say_item(&names, corbel_get_encoded(missing[i]));
    }
    if (count > 0) {
        add_note(out, "the bundle lacks the claims sets for %zu of its digests: %s%s", count,
                 names.text, count > COUNT_OF(missing) ? ", ..." : "");
    }
}

void add_token_notes(const verified_token *t, token_profile profile, notes *out)
{
    if (t->kind == CCA_TOKEN || profile == TOKEN_PSA) {
        uint16_t lifecycle = corbel_get_psa_claims(t->tokens.platform.claims, NULL, 0).lifecycle;
        if (!corbel_psa_is_trustworthy(lifecycle)) {
            add_note(out, "in lifecycle state 0x%04x, what a device reports cannot be relied on",
                     lifecycle);
        }
    }
    if (t->kind == BUNDLE) {
        note_missing_sets(&t->tokens.platform, out);
    }
    corbel_bytes pcr0 = t->nitro.pcrs[0];
    if (t->kind == NITRO_DOCUMENT && pcr0.ptr && without_zeros(pcr0).len == 0) {
        add_note(
            out,
            "PCR0 is all zeros: the enclave runs in debug mode, and its image is not measured");
    }
}
