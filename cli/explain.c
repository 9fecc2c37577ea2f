/* Putting a refusal into words. */
#include "explain.h"

#include <inttypes.h>

#include "../src/inner/decode.h"
#include "corbel/diag.h"
#include "culprit.h"
#include "dates.h"

static bool is_between(corbel_status status, corbel_status first, corbel_status last)
{
    return status >= first && status <= last;
}

static const char *hint_for(corbel_status status)
{
    switch (status) {
    case CORBEL_ERR_DETACHED:
        return "; give it with --payload";
    case CORBEL_ERR_CRIT_UNKNOWN:
        return "; if you process it, say so with --understand";
    case CORBEL_ERR_ALG_MISSING:
        return "; give it with --alg";
    case CORBEL_ERR_NO_AUDIENCE:
        return "; give --aud or --any-aud";
    case CORBEL_ERR_TOO_MANY_KEYS:
        return "; give the keys kids, or let token verify pick one by a claim with --key-by";
    case CORBEL_ERR_DICE_MODE:
        return "; --any-mode accepts that";
    default:
        return "";
    }
}

sentence explain(corbel_status status, const corbel_error *error)
{
    sentence s = {""};
    if (is_between(status, CORBEL_ERR_EXPIRED, CORBEL_ERR_ISSUED_IN_FUTURE)) {
        static const char *const phrases[] = {"expired", "not yet valid: not before",
                                              "issued in the future:"};
        say(&s, "claim %s: %s %s", error->subject, phrases[status - CORBEL_ERR_EXPIRED],
            format_date(error->value).text);
        return s;
    }
    say(&s, "%s", corbel_status_text(status));
    if (status == CORBEL_ERR_QUORUM) {
        say(&s, ": only %" PRId64, error->value);
    }
    if (status == CORBEL_ERR_PROVIDER_MEMORY) {
        say(&s, " (some builds of mbedTLS have only 32)");
    }
    if (error->subject || error->reason) {
        say(&s, ": %s%s%s%s",
            is_between(status, CORBEL_ERR_CLAIMS, CORBEL_ERR_NOT_PLAIN) && error->subject ? "claim "
                                                                                          : "",
            error->subject ? error->subject : "it", error->reason ? " " : "",
            error->reason ? error->reason : "");
    }
    if (error->line > 0) {
        say(&s, ", at line %zu, column %zu", error->line, error->column);
    }
    return s;
}

static void say_offset(sentence *s, corbel_status status, const corbel_error *error,
                       corbel_bytes cbor, uint64_t base)
{
    if (status == CORBEL_ERR_TRUNCATED && cbor.len == 0) {
        say(s, ": the input is empty");
    } else if (error->line == 0 &&
               (is_between(status, CORBEL_ERR_TRUNCATED, CORBEL_ERR_NOT_FOUND) ||
                is_between(status, CORBEL_ERR_NOT_REDUCED, CORBEL_ERR_MANTISSA) ||
                is_between(status, CORBEL_ERR_MESSAGE_TAG, CORBEL_ERR_CRIT_UNKNOWN))) {
        say(s, ", at offset %" PRIu64, base + error->offset);
    }
}

/* Diagnostic notation leaves nothing in the item that could act on a terminal. */
void say_item(sentence *s, corbel_bytes item)
{
    uint8_t text[120];
    corbel_buffer out = {text, sizeof text, 0};
    if (corbel_diag(item, NULL, &out) == CORBEL_OK) {
        say(s, "%.*s", (int)out.len, (const char *)text);
    }
}

/* The algorithm of the signer whose headers or signature the offset falls in. */
static void say_alg(sentence *s, corbel_bytes message, size_t offset, corbel_scratch scratch)
{
    corbel_unverified signer;
    if (!find_signer_at(message, offset, scratch, &signer)) {
        return;
    }
    corbel_reader reader;
    corbel_item alg = signer_parameter(&reader, &signer, CORBEL_HEADER_ALG);
    if (corbel_exists(alg)) {
        say(s, ": the message names ");
        say_item(s, corbel_get_encoded(alg));
        const char *name =
            corbel_alg_name((corbel_alg)corbel_get_int_in(alg, INT32_MIN, INT32_MAX));
        if (name) {
            say(s, " (%s)", name);
        }
    }
}

sentence explain_message(corbel_status status, const corbel_error *error, corbel_bytes message,
                         corbel_scratch scratch)
{
    sentence s = explain(status, error);
    if (status == CORBEL_ERR_ALG_UNKNOWN || status == CORBEL_ERR_ALG_MISMATCH ||
        status == CORBEL_ERR_SIGNATURE_LENGTH) {
        say_alg(&s, message, error->offset, scratch);
    } else if (error->offset > 0 &&
               (status == CORBEL_ERR_DUPLICATE_LABEL || status == CORBEL_ERR_CRIT_ABSENT ||
                status == CORBEL_ERR_CRIT_UNKNOWN)) {
        corbel_reader reader;
        corbel_bytes rest =
            corbel_bytes_of(message.ptr + error->offset, message.len - error->offset);
        corbel_read_first(&reader, rest, CORBEL_NO_SCRATCH, &rest.len);
        say(&s, ": ");
        say_item(&s, rest);
    }
    say_offset(&s, status, error, message, 0);
    uint64_t tag;
    if (status == CORBEL_ERR_MESSAGE_TAG &&
        corbel__take_leading_tag(
            &(corbel_bytes){message.ptr + error->offset, message.len - error->offset}, &tag)) {
        say(&s,
            ": it is tag %" PRIu64
            "; if a message is inside that, --at / or a longer path leads to it",
            tag);
    }
    say(&s, "%s", hint_for(status));
    return s;
}

void refuse_cbor(const char *name, corbel_status status, const corbel_error *error,
                 corbel_bytes cbor, uint64_t base)
{
    enum { CONTEXT = 8 };
    sentence s = explain(status, error);
    say_offset(&s, status, error, cbor, base);
    size_t first = error->offset > CONTEXT ? error->offset - CONTEXT : 0;
    const char *before = base + first > 0 ? "... " : "";
    say(&s, "\n  %s", before);
    for (size_t i = first; i < cbor.len && i <= error->offset + CONTEXT; i++) {
        say(&s, "%02x ", cbor.ptr[i]);
    }
    say(&s, "%s\n  %*s^^", cbor.len > error->offset + CONTEXT + 1 ? "..." : "(end)",
        (int)(3 * (error->offset - first) + strlen(before)), "");
    fail(EXIT_REFUSED, "%s: %s", name, s.text);
}

void say_certificate_fault(sentence *s, const corbel_x509_fault *fault)
{
    if (fault->name[0]) {
        say(s, "\"%s\" ", fault->name);
    }
    say(s, "%s", fault->reason);
    if (fault->detail[0]) {
        say(s, " %s", fault->detail);
    }
    if (fault->has_date) {
        say(s, " %s", format_date(fault->date).text);
    }
}

bool is_provider_failure(corbel_status status)
{
    return is_between(status, CORBEL_ERR_PROVIDER_STATE, CORBEL_ERR_PROVIDER);
}
