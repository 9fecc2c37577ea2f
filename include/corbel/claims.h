/* Claims sets: their labels, the rules of their values, and their JSON form. */
#ifndef CORBEL_CLAIMS_H
#define CORBEL_CLAIMS_H

#include "reader.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_TOKEN_DEPTH 16 /* how deep tokens, and submodules, may nest */

/* The labels of CWT's claims (RFC 8392 and RFC 8747). Dates are in seconds since 1970. */
enum {
    CORBEL_CWT_ISS = 1, /* the issuer: who made the token */
    CORBEL_CWT_SUB = 2, /* the subject: whom it is about */
    CORBEL_CWT_AUD = 3, /* the audience: whom it is for */
    CORBEL_CWT_EXP = 4, /* the date on which it expires */
    CORBEL_CWT_NBF = 5, /* not before: the date from which it is valid */
    CORBEL_CWT_IAT = 6, /* the date on which it was issued */
    CORBEL_CWT_CTI = 7, /* its unique id */
    CORBEL_CWT_CNF = 8  /* confirmation: a key that its presenter must hold */
};

/* The ways in which a cnf claim gives its key. */
enum {
    CORBEL_CNF_KEY = 1,           /* as a COSE_Key */
    CORBEL_CNF_ENCRYPTED_KEY = 2, /* as an encrypted COSE_Key */
    CORBEL_CNF_KID = 3,           /* by its id */
    CORBEL_CNF_CKT = 5            /* by its thumbprint */
};

/* The labels of EAT's claims about a device (RFC 9711). */
enum {
    CORBEL_EAT_NONCE = 10,      /* the verifier's challenge, of 8 to 64 bytes */
    CORBEL_EAT_UEID = 256,      /* the device's permanent unique id, of 7 to 33 bytes */
    CORBEL_EAT_SUEIDS = 257,    /* semi-permanent ids, by name */
    CORBEL_EAT_OEMID = 258,     /* the manufacturer's id */
    CORBEL_EAT_HWMODEL = 259,   /* the hardware model */
    CORBEL_EAT_HWVERSION = 260, /* the hardware version */
    CORBEL_EAT_UPTIME = 261,    /* seconds since boot */
    CORBEL_EAT_OEMBOOT = 262,   /* whether it booted software that the manufacturer authorized */
    CORBEL_EAT_DBGSTAT = 263,   /* debugging, from 0 (enabled) to 4 (all disabled for good) */
    CORBEL_EAT_LOCATION = 264,  /* where the device is */
    CORBEL_EAT_PROFILE = 265,   /* the URI or OID of the profile that the token follows */
    CORBEL_EAT_SUBMODS = 266, /* submodules: the claims or tokens of the device's parts, by name */
    CORBEL_EAT_BOOTCOUNT = 267,    /* how often it has booted */
    CORBEL_EAT_BOOTSEED = 268,     /* a value that is new at each boot */
    CORBEL_EAT_DLOAS = 269,        /* its certifications, as digital letters of approval */
    CORBEL_EAT_SWNAME = 270,       /* the software's name */
    CORBEL_EAT_SWVERSION = 271,    /* the software's version */
    CORBEL_EAT_MANIFESTS = 272,    /* descriptions of the installed software */
    CORBEL_EAT_MEASUREMENTS = 273, /* measurements of the software, such as hashes */
    CORBEL_EAT_MEASRES = 274,      /* results of comparing measurements with reference values */
    CORBEL_EAT_INTUSE = 275        /* the token's intended use */
};

/* The claims of an Arm CCA platform and realm; see cca.h. */
enum {
    CORBEL_CCA_PLATFORM_CONFIG = 2401,            /* the platform's configuration */
    CORBEL_CCA_PLATFORM_HASH = 2402,              /* the hash algorithm of its measurements */
    CORBEL_CCA_REALM_PERSONALIZATION = 44235,     /* a value given to the realm at creation */
    CORBEL_CCA_REALM_HASH = 44236,                /* the hash algorithm of its measurements */
    CORBEL_CCA_REALM_KEY = 44237,                 /* the public key that signs its token */
    CORBEL_CCA_REALM_INITIAL_MEASUREMENT = 44238, /* the hash of its initial state */
    CORBEL_CCA_REALM_MEASUREMENTS = 44239,        /* the measurements that it extends as it runs */
    CORBEL_CCA_REALM_KEY_HASH = 44240             /* the hash algorithm that binds that key */
};

/* What a kind of token requires of its claims and its message. Rules are static, and are never
 * freed. Wherever a call takes rules, NULL requires each CWT and EAT claim to have its registered
 * type and size, also in submodules. */
typedef struct corbel_token_rules corbel_token_rules;

/* Rules that check only the claims of RFC 8392 and RFC 8747. */
const corbel_token_rules *corbel_cwt_rules(void);
/* Rules that check what NULL does, and that iat is an integer. */
const corbel_token_rules *corbel_eat_rules(void);
/* The rules of the constrained-device profile of RFC 9711, 6.4. */
const corbel_token_rules *corbel_eat_constrained_rules(void);

/* Writes an unprotected claims set (RFC 9781) to out: tag 601, then the claims. It has no
 * signature, and is for use inside a secure channel. The claims may lie in out's own memory. Fails
 * if they break the rules; the error's subject then names the claim. */
corbel_status corbel_uccs_encode(corbel_bytes claims, const corbel_token_rules *rules,
                                 corbel_scratch scratch, corbel_buffer *out, corbel_error *error);
/* Starts a reader on an unprotected claims set, with or without its tag, and returns the claims,
 * which point into the input. If they break the rules, that is the reader's error. */
corbel_item corbel_uccs_read(corbel_reader *reader, corbel_bytes uccs,
                             const corbel_token_rules *rules, corbel_scratch scratch);

/* The name of any claim that corbel knows, as a static string; or NULL. */
const char *corbel_claim_name(int64_t label);

/* Sets label to that of the claim with this name. Returns false if there is none. */
bool corbel_claim_named(const char *name, int64_t *label);

/* Writes any item to out as one line of JSON with no NUL: bytes in base64url, tags dropped, and
 * keys that are not text in quotes. Fails if out is too small, or with the error of the item's
 * reader. */
corbel_status corbel_item_to_json(corbel_item item, corbel_buffer *out);

/* Writes a map of claims to out as one line of JSON with no NUL: known claims by name, other
 * integer labels in decimal, bytes in base64url. A text key that looks like either gets a second
 * pair of quotes. Fails as corbel_item_to_json does, and with CORBEL_ERR_CLAIMS if it is not a
 * map. */
corbel_status corbel_claims_to_json(corbel_item claims, corbel_buffer *out);

/* Converts claims from JSON or diagnostic notation to deterministic CBOR, in out. Keys are read as
 * corbel_claims_to_json prints them. In a claim that is given by name, a string is read as
 * base64url wherever the claim holds bytes. A submodule may be one of the selectors of RFC 9711,
 * 4.2.18.
 *
 * It needs scratch of three times the size of the text as CBOR, plus 64 bytes. After a failure, the
 * error has the position in the text or the claim at fault. */
corbel_status corbel_claims_from_text(corbel_bytes text, corbel_scratch scratch, corbel_buffer *out,
                                      corbel_error *error);

/* Why a part of some claims was probably meant otherwise than it was read. */
typedef enum {
    CORBEL_CLAIMS_NOTE_NAME, /* a key stays text, but nearly is a registered name, as "Exp" is */
    CORBEL_CLAIMS_NOTE_HEX,  /* a string is read as base64url, but looks like hex */
    CORBEL_CLAIMS_NOTE_MILLISECONDS, /* a date is after the year 9999, so likely milliseconds */
    CORBEL_CLAIMS_NOTE_WORD,         /* a string stays text, as it is none of the claim's words */
    CORBEL_CLAIMS_NOTE_LOOSE_BASE64  /* reading a string as base64url drops spaces or spare bits */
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
