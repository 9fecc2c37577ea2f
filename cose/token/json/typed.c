/* Turning typed dates and words into numbers, and noting slips. */
#include "typed.h"

#include "../../../src/inner/bytes.h"
#include "../dates.h"
#include "../names.h"
#include "slips.h"

#define YEAR_10000 INT64_C(253402300800)

enum { TAG_TEXT_DATE = 0 };

static void tell(const corbel_claims_options *options, corbel_claims_note note)
{
    if (options->note) {
        options->note(options->context, &note);
    }
}

static bool put_typed_date(corbel_writer *w, const corbel_claims_options *options,
                           const char *claim, corbel_item value)
{
    int64_t seconds;
    corbel_item text = corbel_untag(value, TAG_TEXT_DATE);
    if (corbel_type_of(text) != CORBEL_TYPE_TEXT) {
        if (corbel_exists(value) && corbel__date_at(value.at, &seconds) && seconds >= YEAR_10000) {
            tell(options,
                 (corbel_claims_note){.kind = CORBEL_CLAIMS_NOTE_MILLISECONDS, .claim = claim});
        }
        return false;
    }
    corbel_status status = corbel_time_from_text(corbel_get_text(text), options->now, &seconds);
    if (status == CORBEL_ERR_DATE) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_TYPE, claim,
                       "must have its time as a number of seconds, or as in "
                       "\"2030-01-31T12:00:00Z\", \"2030-01-31\", \"now\" or \"+30m\"");
    } else if (status != CORBEL_OK) {
        corbel__refuse(value, status, claim, NULL);
    }
    corbel_put_int(w, seconds);
    return true;
}

/* The words are parted by a comma and a space, and stand for the numbers from the shape's least. */
static bool put_word(corbel_writer *w, const corbel_claims_options *options, const char *claim,
                     corbel_item value, const shape *s)
{
    /* RFC 9711, 4.2.9 and 4.2.17. */
    const char *words = s->spelling == AS_RESULT
                            ? "success, fail, not-run, absent"
                            : "enabled, disabled, disabled-since-boot, disabled-permanently, "
                              "disabled-fully-and-permanently";
    corbel_bytes text = corbel_get_text(value);
    int32_t number = s->min;
    for (corbel_bytes rest = corbel_string(words); rest.len > 0; number++) {
        const uint8_t *comma = memchr(rest.ptr, ',', rest.len);
        size_t len = comma ? (size_t)(comma - rest.ptr) : rest.len;
        if (bytes_equal(text, corbel_bytes_of(rest.ptr, len))) {
            corbel_put_int(w, number);
            return true;
        }
        rest = bytes_from(rest, comma ? len + 2 : len);
    }
    tell(options, (corbel_claims_note){CORBEL_CLAIMS_NOTE_WORD, claim, text, words});
    return false;
}

bool corbel__put_typed(corbel_writer *w, const corbel_claims_options *options, const char *claim,
                       corbel_item value, const shape *s, bool by_name)
{
    if (s->spelling == AS_DATE) {
        return put_typed_date(w, options, claim, value);
    }
    bool has_words = s->spelling == AS_DEBUG_STATUS || s->spelling == AS_RESULT;
    return has_words && by_name && corbel_type_of(value) == CORBEL_TYPE_TEXT &&
           put_word(w, options, claim, value, s);
}

void corbel__note_if_near(const corbel_claims_options *options, const char *claim, corbel_item key,
                          const shape *s)
{
    if (!options || !options->note) {
        return;
    }
    corbel_bytes text = corbel_get_text(key);
    const char *name = corbel__name_near(s, text);
    if (name) {
        tell(options, (corbel_claims_note){CORBEL_CLAIMS_NOTE_NAME, claim, text, name});
    }
}

void corbel__note_if_not_base64(const corbel_claims_options *options, const char *claim,
                                corbel_bytes text)
{
    if (!options) {
        return;
    }
    if (corbel__looks_like_hex(text)) {
        tell(options, (corbel_claims_note){CORBEL_CLAIMS_NOTE_HEX, claim, text, NULL});
    } else if (corbel__is_loose_base64(text)) {
        tell(options, (corbel_claims_note){CORBEL_CLAIMS_NOTE_LOOSE_BASE64, claim, text, NULL});
    }
}
