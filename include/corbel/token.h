/* CWT (RFC 8392) and EAT (RFC 9711): signing claims, and verifying them against a policy. */
#ifndef CORBEL_TOKEN_H
#define CORBEL_TOKEN_H

#include "claims.h"
#include "keyring.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Checks an encoded map of claims against the rules, signs exactly those bytes, and writes the
 * token to out: a COSE_Sign1 or, with a symmetric key, a COSE_Mac0. `claims` may instead be a
 * tagged token, to nest. Unless they are detached, the claims may lie in out's own memory.
 *
 * Fails as corbel_sign1_sign does, or because a claim breaks the rules; the error's subject then
 * names it. */
corbel_status corbel_token_sign(const corbel_key *key, corbel_bytes claims,
                                const corbel_token_rules *rules, const corbel_sign_options *options,
                                corbel_buffer *out);

/* Makes the checks of corbel_token_sign and fails in the same ways, but signs nothing. Use it
 * before signing claims in two steps (see sign1.h). */
corbel_status corbel_token_check(const corbel_key *key, corbel_bytes claims,
                                 const corbel_token_rules *rules,
                                 const corbel_sign_options *options);

/* What a verifier requires of a token. Whatever is set must be in the token, and must match. A
 * token with exp or nbf needs now or no_clock, and one with aud needs audience or any_audience. */
typedef struct {
    int64_t now;                     /* the time, in seconds since 1970 */
    uint32_t leeway;                 /* seconds by which exp, nbf and iat may be off */
    bool has_now;                    /* set this if now really is 0 */
    bool no_clock;                   /* with no time given, do not check the dates */
    bool refuse_future_iat;          /* refuse a token whose iat is after now */
    bool any_audience;               /* with no audience given, accept any aud */
    const char *audience;            /* what aud must be or list */
    const char *issuer;              /* what iss must be */
    corbel_bytes nonce;              /* what eat_nonce must be or list; a NULL ptr asks for none */
    const corbel_value *typ;         /* the protected typ header, of the innermost token */
    const corbel_value *required;    /* the labels of claims that must be present */
    size_t required_count;           /* the length of that array */
    const corbel_token_rules *rules; /* the types that claims must have; see claims.h */
    /* Options for the COSE message, and the error. The scratch is also used to check and read the
     * claims. aad, a detached payload and tagging apply to the outermost token. */
    corbel_verify_options message;
} corbel_token_policy;

/* A token that verified; all zeros after any failure. It points into the input and the scratch. Its
 * items point to its own reader, so do not move or copy it. */
typedef struct {
    corbel_item claims;        /* the map in the payload or, if that holds no claims, in a header */
    corbel_item header_claims; /* those in the protected header (RFC 9597), if any */
    corbel_item detached;      /* of a bundle: a map from names to wrapped claims sets */
    /* The innermost, if tokens were nested. Its key signed every claim that is handed out. */
    corbel_verified message;
    corbel_reader reader;      /* keeps the first error in reading the items here */
    corbel_item signer_claims; /* of a COSE_Sign: those in that signer's protected header, if any */
} corbel_token;

/* Verifies a token's signature or MAC, its claims' types and the policy, through any nesting. Only
 * then does it fill in out, which needs no release. Fails as corbel_sign1_verify does, or with a
 * status about a claim, such as CORBEL_ERR_EXPIRED; the error's subject then names the claim. */
corbel_status corbel_token_verify(const corbel_key *key, corbel_bytes token,
                                  const corbel_token_policy *policy, corbel_token *out);
/* As corbel_token_verify, with the key chosen from a keyring as corbel_verify does. */
corbel_status corbel_token_verify_with(const corbel_keyring *keys, corbel_bytes token,
                                       const corbel_token_policy *policy, corbel_token *out);

/* For a keyring's callback: reads the claim that names the key, a text or byte string, from a token
 * that has not been verified. It is the claim that corbel_claim finds afterwards, which one read
 * straight from the payload need not be. value points into the message or its scratch. Fails with
 * CORBEL_ERR_CLAIM_MISSING, CORBEL_ERR_CLAIM_TYPE, or a fault in the CBOR. */
corbel_status corbel_peek_claim(const corbel_unverified *message, corbel_value label,
                                corbel_bytes *value);

/* The headers of the token's message. They are read with the token's own reader, which gets any
 * failure, so nothing that the token points to is overwritten. */
corbel_headers corbel_token_headers(const corbel_token *token);

/* Returns the bytes of the message or token in an item, such as one that corbel_follow has found.
 * Tags that are not the message's own are skipped, and byte strings around it are opened. Nothing
 * is verified. The result points into the reader's input or scratch, and a failure stays in the
 * reader. */
corbel_bytes corbel_get_message(corbel_item item);

/* Finds a claim in the payload or, failing that, in a protected header. If it is in neither, the
 * item does not exist. */
corbel_item corbel_claim(const corbel_token *token, int64_t label);

/* Writes all of the token's claims to out as corbel_claims_to_json does, with each detached set in
 * place of its digest. Fails if out or the token's scratch is too small. */
corbel_status corbel_token_to_json(const corbel_token *token, corbel_buffer *out);
/* As corbel_token_to_json, but in diagnostic notation, which loses nothing. A bundle is written as
 * an array of the claims and the detached sets. Deep nesting uses the token's scratch. */
corbel_status corbel_token_to_diag(const corbel_token *token, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
