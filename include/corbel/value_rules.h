/* Rules about values, on top of a serialization profile: dCBOR, and the deterministic rules for
 * tags 1, 4 and 5. They are separate calls, so corbel_check does not link them. */
#ifndef CORBEL_VALUE_RULES_H
#define CORBEL_VALUE_RULES_H

#include "profile.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The caller's Unicode normalizer. */
typedef struct {
    /* Sends the Normalization Form C of valid text to the sink, in any number of pieces. Any status
     * but CORBEL_OK, its own or the sink's, stops the work. */
    corbel_status (*normalize)(void *context, corbel_bytes text, corbel_sink nfc);
    void *context; /* passed to normalize */
} corbel_nfc;

/* Which rules apply. With neither set, the calls below do what corbel_check and corbel_normalize
 * do. */
typedef struct {
    /* As for those calls. Under dCBOR it is CORBEL_DETERMINISTIC, of which only CORBEL_SEQUENCE
     * may be chosen. */
    corbel_profile profile;
    /* A float that equals an integer from -2^63 to 2^64 - 1 is that integer; no integer is below
     * -2^63; the only simple values are false, true and null; text is in NFC. */
    bool dcbor;
    /* A date under tag 1 is finite, and an integer if one equals it. A mantissa under tag 4 or 5
     * has no trailing zeros, and if it is zero, so is the exponent. */
    bool tag_rules;
    /* Without one, dCBOR refuses text from U+0300 up with CORBEL_ERR_NFC_UNDECIDED. */
    corbel_nfc nfc;
    corbel_scratch scratch; /* working memory; each call says how much */
    corbel_error *error;    /* optional: gets the details of a failure */
} corbel_value_rules;

/* Runs corbel_check, and then checks the rules, which need no extra scratch. On failure, the status
 * names the broken rule and the error has its offset. */
corbel_status corbel_check_values(corbel_bytes cbor, const corbel_value_rules *options);

/* Writes valid CBOR to out so that it passes corbel_check_values. Fails on values that the rules do
 * not allow, and on keys that they make equal. It needs scratch of about the size of cbor, plus
 * what corbel_normalize needs. out must not overlap cbor. */
corbel_status corbel_normalize_values(corbel_bytes cbor, const corbel_value_rules *options,
                                      corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
