/* Putting slips into words. */
#include "slips.h"

#include <inttypes.h>

#include "../src/inner/bytes.h"
#include "corbel/header.h"
#include "numbers.h"
#include "quoting.h"
#include "report.h"

void note_claim_slip(void *context, const corbel_claims_note *note)
{
    notes *out = context;
    quotation text = quote_text(note->text);
    if (note->kind == CORBEL_CLAIMS_NOTE_NAME && !note->claim) {
        add_note(out, "%s is signed as a text key, which is not the claim %s%s", text.text,
                 note->expected,
                 strcmp(note->expected, "exp") == 0 ? ", and does not make the token expire" : "");
    } else if (note->kind == CORBEL_CLAIMS_NOTE_NAME) {
        add_note(out, "claim %s: %s is signed as a text key, which is not its member %s",
                 note->claim, text.text, note->expected);
    } else if (note->kind == CORBEL_CLAIMS_NOTE_HEX) {
        add_note(out,
                 "claim %s: %s looks like hex, but is read as base64url; for hex, write h'...' in "
                 "place of the string",
                 note->claim, text.text);
    } else if (note->kind == CORBEL_CLAIMS_NOTE_LOOSE_BASE64) {
        add_note(out,
                 "claim %s: %s is read as base64url, which loses part of it; for its characters as "
                 "bytes, write it in single quotes",
                 note->claim, text.text);
    } else if (note->kind == CORBEL_CLAIMS_NOTE_WORD) {
        add_note(out, "claim %s: %s is none of its words: %s", note->claim, text.text,
                 note->expected);
    } else {
        add_note(out,
                 "claim %s: the time is after the year 9999; it counts seconds, not milliseconds",
                 note->claim);
    }
}

typedef struct {
    int label;
    const char *name;
} parameter;

static const parameter parameters[] = {
    {CORBEL_HEADER_ALG, "alg"},
    {CORBEL_HEADER_CRIT, "crit"},
    {CORBEL_HEADER_CONTENT_TYPE, "content type"},
    {CORBEL_HEADER_KID, "kid"},
    {5, "IV"},
    {6, "Partial IV"},
    {10, "kid context"},
    {CORBEL_HEADER_COUNTERSIGNATURE, "countersignature"},
    {CORBEL_HEADER_COUNTERSIGNATURE0, "countersignature0"},
    {CORBEL_HEADER_CWT_CLAIMS, "CWT Claims"},
    {CORBEL_HEADER_TYP, "typ"},
    {CORBEL_HEADER_X5BAG, "x5bag"},
    {CORBEL_HEADER_X5CHAIN, "x5chain"},
    {CORBEL_HEADER_X5T, "x5t"},
    {CORBEL_HEADER_X5U, "x5u"},
    {CORBEL_HEADER_PAYLOAD_HASH_ALG, "payload-hash-alg"},
    {CORBEL_HEADER_PREIMAGE_CONTENT_TYPE, "preimage-content-type"},
    {CORBEL_HEADER_PAYLOAD_LOCATION, "payload-location"},
    {CORBEL_HEADER_RECEIPTS, "receipts"},
    {CORBEL_HEADER_VDS, "vds"},
    {CORBEL_HEADER_VDP, "vdp"},
};

static const char *parameter_near(corbel_bytes text, int64_t *label)
{
    corbel_nearness best = CORBEL_NAME_UNLIKE;
    const char *name = NULL;
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        corbel_nearness nearness = corbel_name_nearness(text, parameters[i].name);
        if (nearness > best) {
            best = nearness;
            name = parameters[i].name;
            *label = parameters[i].label;
        }
    }
    return name;
}

static const char *claim_near(corbel_bytes text, int64_t *label)
{
    const char *name = corbel_claim_name_near(text);
    return name && corbel_claim_named(name, label) ? name : NULL;
}

/* In these options a name is never looked up, so even the right one is only a text. */
static void note_text_labels(const char *option_name, corbel_item map, const char *what,
                             const char *(*near)(corbel_bytes, int64_t *))
{
    corbel_item key;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &key, &value);) {
        if (corbel_type_of(key) != CORBEL_TYPE_TEXT) {
            continue;
        }
        corbel_bytes text = corbel_get_text(key);
        sentence digits = {""};
        say(&digits, "%.*s", (int)(text.len < 32 ? text.len : 32), (const char *)text.ptr);
        int64_t label;
        const char *name = near(text, &label);
        if (name) {
            warn("note: %s: %s is sent as a text label; for the %s %s, write %" PRId64
                 " without quotes",
                 option_name, quote_text(text).text, what, name, label);
        } else if (parse_integer(digits.text, &label)) {
            warn("note: %s: %s is sent as a text label; for the integer, write it without quotes",
                 option_name, quote_text(text).text);
        }
    }
}

void note_header_slips(const char *option_name, corbel_item map)
{
    note_text_labels(option_name, map, "header parameter", parameter_near);
    corbel_item claims = corbel_find(map, CORBEL_HEADER_CWT_CLAIMS);
    if (corbel_type_of(claims) == CORBEL_TYPE_MAP) {
        note_text_labels(option_name, claims, "claim", claim_near);
    }
}
