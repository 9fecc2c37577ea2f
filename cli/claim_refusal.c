/* Showing a refused claim beside the value that was wanted. */
#include "claim_refusal.h"

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"
#include "culprit.h"
#include "io/spelling.h"
#include "memory.h"
#include "quoting.h"

/* No more of an array is shown once this much has been, so that what was wanted still fits. */
enum { ENOUGH_SHOWN = 100, SHORT_NONCE = 32, LONGEST_NONCE = 64 };

wanted_nonce read_nonce(const char *text)
{
    corbel_buffer bytes = {allocate(strlen(text)), strlen(text), 0};
    bool is_hex = decode_spelling(corbel_string(text), SPELLED_HEX, &bytes) && bytes.len > 0;
    if (!is_hex && !decode_exact_base64(corbel_string(text), &bytes)) {
        fail(EXIT_USAGE, "--nonce takes hex or base64url, not \"%s\"", text);
    }
    return (wanted_nonce){corbel_written(bytes), text, is_hex};
}

/* As token verify prints it, and in hex too if there is room; a long one as it was asked for. */
static void say_nonce(sentence *s, corbel_bytes nonce, bool prefers_hex)
{
    if (nonce.len > 0 && nonce.len <= SHORT_NONCE) {
        say(s, "%s (hex %s)", quote_base64url(nonce).text, quote_hex(nonce).text);
    } else if (prefers_hex || nonce.len == 0) {
        say(s, "h'%s'", quote_hex(nonce).text);
    } else {
        say(s, "%s", quote_base64url(nonce).text);
    }
}

static void say_value(sentence *s, corbel_item value, bool prefers_hex)
{
    if (corbel_type_of(value) == CORBEL_TYPE_TEXT) {
        say(s, "%s", quote_text(corbel_get_text(value)).text);
    } else if (corbel_type_of(value) == CORBEL_TYPE_BYTES) {
        say_nonce(s, corbel_get_bytes(value), prefers_hex);
    } else {
        say(s, "a value of another type");
    }
}

static sentence found_values(corbel_item value, bool prefers_hex)
{
    sentence s = {""};
    if (corbel_type_of(value) != CORBEL_TYPE_ARRAY) {
        say_value(&s, value, prefers_hex);
        return s;
    }
    size_t left = corbel_get_size(value);
    corbel_item element;
    say(&s, "[");
    for (corbel_iter it = corbel_iterate(value);
         strlen(s.text) < ENOUGH_SHOWN && corbel_next(&it, &element);) {
        say_value(&s, element, prefers_hex);
        left--;
        say(&s, "%s", left > 0 ? ", " : "");
    }
    if (left > 0) {
        say(&s, "and %zu more", left);
    }
    say(&s, "]");
    return s;
}

static bool is_spelling_of(corbel_bytes text, spelling how, corbel_bytes bytes)
{
    uint8_t memory[LONGEST_NONCE];
    corbel_buffer spelled = {memory, sizeof memory, 0};
    return decode_spelling(text, how, &spelled) && spelled.len <= spelled.cap &&
           bytes_equal(corbel_written(spelled), bytes);
}

static void say_likely_mistake(sentence *why, const wanted_nonce *nonce, corbel_bytes found)
{
    if (is_spelling_of(found, SPELLED_HEX, nonce->bytes) ||
        is_spelling_of(found, SPELLED_BASE64, nonce->bytes)) {
        say(why, "; the token holds the nonce's digits as text, not its bytes");
        return;
    }
    if (!nonce->text) {
        quotation typed = quote_base64url(nonce->bytes);
        if (strspn(typed.text, "0123456789abcdefABCDEF") == strlen(typed.text)) {
            say(why, "; the request's nonce looks like hex, but is read as base64url");
        }
        return;
    }
    if (!nonce->is_hex) {
        say(why, "; --nonce was read as base64url");
    } else if (is_spelling_of(corbel_string(nonce->text), SPELLED_BASE64, found)) {
        say(why, "; --nonce reads as both hex and base64url, and was read as hex (for base64url, "
                 "write b64'...')");
    }
}

void say_claim_values(sentence *why, const claim_refusal *r)
{
    bool is_nonce = r->status == CORBEL_ERR_NONCE;
    bool is_issuer = r->status == CORBEL_ERR_ISSUER;
    if (!is_nonce && !is_issuer && r->status != CORBEL_ERR_AUDIENCE &&
        r->status != CORBEL_ERR_NO_AUDIENCE) {
        return;
    }
    int64_t label = is_issuer ? CORBEL_CWT_ISS : CORBEL_CWT_AUD;
    corbel_reader reader;
    corbel_item value = find_claim_at(&reader, r->token, r->error->offset,
                                      is_nonce ? CORBEL_EAT_NONCE : label, r->scratch);
    if (is_nonce && corbel_type_of(value) == CORBEL_TYPE_MAP) {
        value = corbel_find_text(value, "nonce"); /* a Nitro document is blamed as a whole */
    }
    bool is_missing = r->error->reason && strcmp(r->error->reason, "is missing") == 0;
    bool is_found = !is_missing && corbel_exists(value);
    if (is_found) {
        say(why, "; found %s", found_values(value, r->nonce.is_hex).text);
    }
    const char *wanted = is_issuer ? r->policy->issuer : r->policy->audience;
    if (is_nonce) {
        say(why, "%s wanted ", is_found ? "," : ";");
        say_nonce(why, r->nonce.bytes, r->nonce.is_hex);
    } else if (wanted) {
        say(why, "%s wanted %s", is_found ? "," : ";", quote_text(corbel_string(wanted)).text);
    }
    if (is_nonce && is_found) {
        corbel_item first =
            corbel_type_of(value) == CORBEL_TYPE_ARRAY ? corbel_at(value, 0) : value;
        say_likely_mistake(why, &r->nonce, string_in(first));
    }
}
