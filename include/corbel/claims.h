/* Claims sets: their labels, the rules of their values, and their JSON form. */
#ifndef CORBEL_CLAIMS_H
#define CORBEL_CLAIMS_H

#include "reader.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_TOKEN_DEPTH 16 /* of tokens in tokens, and of submodules in submodules */

/* RFC 8392 and RFC 8747. */
enum {
    CORBEL_CWT_ISS = 1,
    CORBEL_CWT_SUB = 2,
    CORBEL_CWT_AUD = 3,
    CORBEL_CWT_EXP = 4,
    CORBEL_CWT_NBF = 5,
    CORBEL_CWT_IAT = 6,
    CORBEL_CWT_CTI = 7,
    CORBEL_CWT_CNF = 8
};

enum { CORBEL_CNF_KEY = 1, CORBEL_CNF_ENCRYPTED_KEY = 2, CORBEL_CNF_KID = 3, CORBEL_CNF_CKT = 5 };

/* RFC 9711. */
enum {
    CORBEL_EAT_NONCE = 10,
    CORBEL_EAT_UEID = 256,
    CORBEL_EAT_SUEIDS = 257,
    CORBEL_EAT_OEMID = 258,
    CORBEL_EAT_HWMODEL = 259,
    CORBEL_EAT_HWVERSION = 260,
    CORBEL_EAT_UPTIME = 261,
    CORBEL_EAT_OEMBOOT = 262,
    CORBEL_EAT_DBGSTAT = 263,
    CORBEL_EAT_LOCATION = 264,
    CORBEL_EAT_PROFILE = 265,
    CORBEL_EAT_SUBMODS = 266,
    CORBEL_EAT_BOOTCOUNT = 267,
    CORBEL_EAT_BOOTSEED = 268,
    CORBEL_EAT_DLOAS = 269,
    CORBEL_EAT_SWNAME = 270,
    CORBEL_EAT_SWVERSION = 271,
    CORBEL_EAT_MANIFESTS = 272,
    CORBEL_EAT_MEASUREMENTS = 273,
    CORBEL_EAT_MEASRES = 274,
    CORBEL_EAT_INTUSE = 275
};

/* The claims of an Arm CCA platform and realm; see cca.h. */
enum {
    CORBEL_CCA_PLATFORM_CONFIG = 2401,
    CORBEL_CCA_PLATFORM_HASH = 2402,
    CORBEL_CCA_REALM_PERSONALIZATION = 44235,
    CORBEL_CCA_REALM_HASH = 44236,
    CORBEL_CCA_REALM_KEY = 44237,
    CORBEL_CCA_REALM_INITIAL_MEASUREMENT = 44238,
    CORBEL_CCA_REALM_MEASUREMENTS = 44239,
    CORBEL_CCA_REALM_KEY_HASH = 44240
};

/* What a kind of token demands of its claims and its message. Wherever rules are taken, NULL asks
 * that each claim above have its registered type and size, in submodules too. */
typedef struct corbel_token_rules corbel_token_rules;

/* Only the claims of RFC 8392 and RFC 8747 are looked at. */
const corbel_token_rules *corbel_cwt_rules(void);
/* As NULL, and iat has to be an integer. */
const corbel_token_rules *corbel_eat_rules(void);
/* The constrained-device profile of RFC 9711, 6.4. */
const corbel_token_rules *corbel_eat_constrained_rules(void);

/* An unprotected claims set (RFC 9781), for use inside a secure channel. Encoding checks the claims
 * and puts tag 601 before them. Reading takes them with or without it; a refusal is the reader's
 * error. No verifying call accepts one. The claims to encode may lie in out's own memory. */
corbel_status corbel_uccs_encode(corbel_bytes claims, const corbel_token_rules *rules,
                                 corbel_scratch scratch, corbel_buffer *out, corbel_error *error);
corbel_item corbel_uccs_read(corbel_reader *reader, corbel_bytes uccs,
                             const corbel_token_rules *rules, corbel_scratch scratch);

/* The name of a claim of any kind of token that is known here, or NULL. */
const char *corbel_claim_name(int64_t label);

/* The label that a person means by a word: a claim's name as corbel_claim_name has it. Returns
 * false if no known claim has that name. */
bool corbel_claim_named(const char *name, int64_t *label);

/* Prints any item as one line of JSON with no NUL: bytes in base64url, tags dropped, and keys that
 * are no text in quotes. */
corbel_status corbel_item_to_json(corbel_item item, corbel_buffer *out);

/* Prints claims as one line of JSON with no NUL: known claims by name, other integer labels in
 * decimal, bytes in base64url. A text key that could pass for either gets a second pair of quotes.
 */
corbel_status corbel_claims_to_json(corbel_item claims, corbel_buffer *out);

/* The reverse, from JSON or diagnostic notation, to deterministic CBOR. Under a key that is a
 * string, a string is taken for base64url wherever the claim holds bytes, and keys are read back as
 * they are printed. A submodule may be one of the selectors of RFC 9711, 4.2.18. Scratch has to be
 * three times the size of the text as CBOR, and 64 bytes more. */
corbel_status corbel_claims_from_text(corbel_bytes text, corbel_scratch scratch, corbel_buffer *out,
                                      corbel_error *error);

/* Why a part of some claims was probably meant otherwise than it was read. */
typedef enum {
    CORBEL_NOTE_NAME,         /* a key stays text, but nearly is a registered name, as "Exp" is */
    CORBEL_NOTE_HEX,          /* a string is read as base64url, but looks like hex */
    CORBEL_NOTE_MILLISECONDS, /* a date is after the year 9999, as one in milliseconds would be */
    CORBEL_NOTE_WORD          /* a string stays text, as it is none of the claim's words */
} corbel_claims_note_kind;

/* One such part. A note changes nothing in the result. */
typedef struct {
    corbel_claims_note_kind kind; /* what is odd about it */
    const char *claim;            /* the claim that it is in, or NULL for a claim's own key */
    corbel_bytes text;            /* the key or string, good only during the callback; or empty */
    const char *expected;         /* the name that it is near, or the claim's words; else NULL */
} corbel_claims_note;

/* The options of corbel_claims_from_text_with. */
typedef struct {
    const int64_t *now; /* what "now" stands for; without it, such a date is CORBEL_ERR_NO_TIME */
    /* Optional: is told of each note. A call that is repeated with more room tells them again. */
    void (*note)(void *context, const corbel_claims_note *note);
    void *context;          /* passed to note */
    corbel_scratch scratch; /* as much as corbel_claims_from_text takes */
    corbel_error *error;    /* optional: the place in the text, or the claim at fault */
} corbel_claims_options;

/* corbel_claims_from_text for claims that a person typed. In submodules too, exp, nbf, iat and a
 * location's timestamp may be any text that corbel_time_from_text reads; other text there is
 * CORBEL_ERR_CLAIM_TYPE. Given by name, dbgstat and the results in measres may be the words of
 * RFC 9711, such as "disabled-since-boot" and "success". The text may be in a Markdown fence. */
corbel_status corbel_claims_from_text_with(corbel_bytes text, const corbel_claims_options *options,
                                           corbel_buffer *out);

/* Reads a time as seconds since 1970. It may be
 * - a date and time of RFC 3339 with any offset, whose fraction of a second is dropped;
 * - a day such as "2030-01-31", which starts at midnight in UTC;
 * - "now", or a distance from it in w, d, h, m and s, such as "+7d", "-5m" or "now+1h30m".
 * The last kind is CORBEL_ERR_NO_TIME if now is NULL, and CORBEL_ERR_RANGE if the sum overflows.
 * Any other text is CORBEL_ERR_DATE. */
corbel_status corbel_time_from_text(corbel_bytes text, const int64_t *now, int64_t *seconds);

/* How like a name a text is. The likest is the greatest. */
typedef enum {
    CORBEL_NAME_UNLIKE, /* probably another word */
    CORBEL_NAME_NEAR,   /* one slip of the hand away, or a common synonym: "epx", "expires" */
    CORBEL_NAME_ALIKE   /* the same but for case, spaces, dots, hyphens and underscores */
} corbel_nearness;

/* Compares what someone typed with the name of a claim or of a header parameter. */
corbel_nearness corbel_name_nearness(corbel_bytes text, const char *name);

/* The name of the known claim that a text is nearest to, or NULL if it is unlike them all. */
const char *corbel_claim_name_near(corbel_bytes text);

#ifdef __cplusplus
}
#endif
#endif
