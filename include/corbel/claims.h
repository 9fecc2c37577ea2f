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

#ifdef __cplusplus
}
#endif
#endif
