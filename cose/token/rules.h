/* What the files of tokens share. */
#ifndef CORBEL_COSE_TOKEN_RULES_H
#define CORBEL_COSE_TOKEN_RULES_H

#include "corbel/token.h"

#include "shape.h"

enum { TAG_UCCS = 601 };

struct corbel_token_rules {
    const shape *claims;
    /* Checks more, once the claims have that shape. A refusal is the error of their reader. */
    void (*check)(corbel_item claims);
    corbel_profile serialization; /* of the whole token, if any is prescribed */
    uint8_t tagging;              /* the corbel_tagging values allowed, or 0 for all */
    bool single;                  /* no COSE_Sign, no nesting and no bundle */
    /* Returns what is wrong with a message, if anything; `identified` if it has a kid or a UEID. */
    const char *(*judge_message)(corbel_message_type type, corbel_alg alg, bool identified);
    int32_t other_nonce; /* a second label for the nonce, or 0 */
};

const corbel_token_rules *corbel__rules_or_default(const corbel_token_rules *rules);

static inline corbel_token_policy token_policy(const corbel_token_policy *policy)
{
    return policy ? *policy : (corbel_token_policy){0};
}

/* For claims in a header. Whatever else the rules require is required of the payload. */
static inline const corbel_token_rules *header_rules(const corbel_token_rules *rules)
{
    return rules == corbel_cwt_rules() ? rules : corbel__rules_or_default(NULL);
}

static inline void judge_message(const corbel_token_rules *rules, corbel_item claims,
                                 corbel_message_type type, corbel_alg alg, bool has_kid)
{
    bool identified = has_kid || corbel_exists(corbel_find(claims, CORBEL_EAT_UEID));
    const char *fault = rules->judge_message ? rules->judge_message(type, alg, identified) : NULL;
    if (fault) {
        corbel__refuse(claims, CORBEL_ERR_TOKEN_PROFILE, NULL, fault);
    }
}

/* Checks cbor as CBOR and as claims, in a reader that has been started. */
corbel_item corbel__open_claims(corbel_reader *reader, corbel_bytes cbor,
                                const corbel_token_rules *rules);
/* Whether bytes begin with the tag of a CWT or of a COSE message. */
bool corbel__is_tagged_token(corbel_bytes bytes);
/* Whether they begin as an unprotected claims set does. */
bool corbel__is_uccs(corbel_bytes bytes);
/* Returns the reader's status, with its details in *error. */
corbel_status corbel__reader_verdict(const corbel_reader *reader, corbel_error *error);
/* Whether a text starts with a prefix, in which % stands for any digit. */
bool corbel__starts_with(corbel_item text, const char *prefix);

/* Epoch seconds, rounded up and saturated. Returns false for anything but a finite number. */
bool corbel__date_of(corbel_item date, int64_t *seconds);

/* policy.c. A refusal is the error of the token's reader. */

/* With `partial`, for an outer token's header, no claim has to be present. */
void corbel__check_policy(const corbel_token *token, const corbel_token_policy *policy,
                          bool partial);
/* What a map has under a key, an integer or a text, that is an item of another map. */
corbel_item corbel__same_claim(corbel_item claims, corbel_item key);
/* RFC 9597, 2: a claim that is in both has to have one value. */
void corbel__check_agreement(corbel_item header_claims, corbel_item claims);

/* verify.c. Verifies into out, whose reader has been started on the input that holds the token. */
void corbel__verify_token(const corbel_keyring *keys, corbel_bytes token,
                          const corbel_token_policy *policy, corbel_token *out);
/* Returns the verdict of out's reader, and zeroes out unless that is good. */
corbel_status corbel__token_verdict(corbel_token *out, corbel_error *error);

#endif
