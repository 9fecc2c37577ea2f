/* CWT (RFC 8392) and EAT (RFC 9711): signing claims, and verifying them against a policy. */
#ifndef CORBEL_TOKEN_H
#define CORBEL_TOKEN_H

#include "claims.h"
#include "keyring.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Checks encoded claims, or takes a tagged token to nest, and signs those very bytes: in a
 * COSE_Sign1 or, with a symmetric key, a COSE_Mac0. Unless they are detached, they may lie in
 * out's own memory. */
corbel_status corbel_token_sign(const corbel_key *key, corbel_bytes claims,
                                const corbel_token_rules *rules, const corbel_sign_options *options,
                                corbel_buffer *out);

/* All that corbel_token_sign checks, for claims that are then signed in two steps (see sign1.h). */
corbel_status corbel_token_check(const corbel_key *key, corbel_bytes claims,
                                 const corbel_token_rules *rules,
                                 const corbel_sign_options *options);

/* Whatever is set here has to be in the token, and to match. A token with exp or nbf needs now or
 * no_clock, and one with aud needs audience or any_audience. */
typedef struct {
    int64_t now;     /* seconds since 1970 */
    uint32_t leeway; /* seconds by which exp, nbf and iat may be off */
    bool has_now;    /* needed only if now is 0 */
    bool no_clock;
    bool refuse_future_iat;
    bool any_audience;
    const char *audience;
    const char *issuer;
    corbel_bytes nonce;           /* the token's one nonce, or one of its several */
    const corbel_value *typ;      /* of the protected header; of nested tokens, the innermost */
    const corbel_value *required; /* labels of claims */
    size_t required_count;
    const corbel_token_rules *rules;
    /* Its scratch also serves for checking and reading the claims. Its aad, detached payload
     * and tagging are those of the outermost token. */
    corbel_verify_options message;
} corbel_token_policy;

/* A token that verified; all zeros after any failure. Its items belong to its reader, so it must
 * not be moved or copied. */
typedef struct {
    corbel_item claims;        /* the payload's or, if that is no claims set, a header's */
    corbel_item header_claims; /* those in the protected header (RFC 9597), if any */
    corbel_item detached;      /* of a bundle: a map from names to wrapped claims sets */
    /* The innermost, if tokens were nested. Its key signed every claim that is handed out. */
    corbel_verified message;
    corbel_reader reader;
    corbel_item signer_claims; /* of a COSE_Sign: those in that signer's protected header, if any */
} corbel_token;

/* Verifies the signature or MAC, every claim's type and the policy, through any nesting. When a
 * claim is at fault, the error's subject names it. */
corbel_status corbel_token_verify(const corbel_key *key, corbel_bytes token,
                                  const corbel_token_policy *policy, corbel_token *out);
corbel_status corbel_token_verify_with(const corbel_keyring *keys, corbel_bytes token,
                                       const corbel_token_policy *policy, corbel_token *out);

/* The headers of the token's message, read with the token's own reader, so that nothing which the
 * token points to is overwritten. */
corbel_headers corbel_token_headers(const corbel_token *token);

/* The message or token in an item, such as one that corbel_follow has found: tags that are not its
 * own are dropped, and byte strings around it opened. Nothing is verified. A failure is the
 * reader's. */
corbel_bytes corbel_get_message(corbel_item item);

/* A claim from the payload or, failing that, a protected header. */
corbel_item corbel_claim(const corbel_token *token, int64_t label);

/* corbel_claims_to_json of all those together, with each detached set in the place of its digest.
 */
corbel_status corbel_token_to_json(const corbel_token *token, corbel_buffer *out);
/* The same claims in diagnostic notation, which loses nothing. For a bundle it is an array of the
 * claims and the detached sets. Deep nesting takes the token's scratch. */
corbel_status corbel_token_to_edn(const corbel_token *token, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
