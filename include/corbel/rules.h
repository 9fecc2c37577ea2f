/* Rules above the serialization, which say what values there may be: dCBOR, and the deterministic
 * rules for tags 1, 4 and 5. They are calls of their own, so corbel_check pays nothing for them. */
#ifndef CORBEL_RULES_H
#define CORBEL_RULES_H

#include "profile.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sends the Normalization Form C of a valid text to a sink, in any number of pieces. Any status
 * other than CORBEL_OK, its own or the sink's, ends the work. */
typedef struct {
    corbel_status (*normalize)(void *context, corbel_bytes text, corbel_sink nfc);
    void *context;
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
    corbel_scratch scratch;
    corbel_error *error; /* may be NULL */
} corbel_rules_options;

/* corbel_check, and then the rules. They need no more scratch. */
corbel_status corbel_check_rules(corbel_bytes cbor, const corbel_rules_options *options);

/* Rewrites valid CBOR so that it passes corbel_check_rules. What the rules have no place for is
 * refused, and so are keys that they make equal. Besides the scratch of corbel_normalize, it needs
 * about the size of cbor. out must not overlap cbor. */
corbel_status corbel_normalize_rules(corbel_bytes cbor, const corbel_rules_options *options,
                                     corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
