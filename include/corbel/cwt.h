/* The small calls for a device: a struct signed as a CWT, and a CWT verified into a struct. They
 * handle plain tokens only, and link a quarter of what the calls of token.h do. */
#ifndef CORBEL_CWT_H
#define CORBEL_CWT_H

#include "claims.h"
#include "fields.h"
#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Signs the struct at `claims`, of `size` bytes, as a token: a tagged COSE_Sign1 or, with a
 * symmetric key, a COSE_Mac0. The headers have the algorithm, and the key's kid if it has one. For
 * other headers, pass the output of corbel_encode_fields to corbel_sign1_sign.
 *
 * The claims are not checked, and must not point into the token's buffer. A key that signs whole
 * messages, such as Ed25519, needs spare room after the token: the claims' size and 24 bytes. Fails
 * as corbel_encode_fields and corbel_sign1_sign do. */
corbel_status corbel_cwt_sign(const corbel_fixed_key *key, const corbel_fields *fields,
                              const void *claims, size_t size, corbel_buffer *token);

/* What corbel_cwt_verify requires of a token. Whatever is set must be in the token, and must match.
 * A token with exp or nbf needs now or no_clock, and one with aud needs audience or
 * any_audience. */
typedef struct {
    int64_t now;                   /* the time, in seconds since 1970 */
    uint32_t leeway;               /* seconds by which exp and nbf may be off */
    bool has_now;                  /* set this if now really is 0 */
    bool no_clock;                 /* with no time given, do not check the dates */
    bool any_audience;             /* with no audience given, accept any aud */
    bool require_exp;              /* refuse a token that never expires */
    const char *audience;          /* what aud must be or list */
    const char *issuer;            /* what iss must be */
    corbel_bytes nonce;            /* what eat_nonce must be or list; a NULL ptr asks for none */
    corbel_verify_options message; /* for external data, scratch and the error */
} corbel_cwt_policy;

/* Verifies a COSE_Sign1 or COSE_Mac0 in any serialization, checks its claims against the policy,
 * and reads them into the struct as corbel_get_fields does. Strings point into the token, or into
 * the scratch if they came in chunks. After any failure the struct is all zeros.
 *
 * The claims iss, aud, exp, nbf and eat_nonce must have their registered types. Neither they nor
 * the table's claims may occur twice. Other claims are ignored. A nested token, claims in a header,
 * or crit fail with CORBEL_ERR_NOT_PLAIN. A CORBEL_FIELD_ITEM would outlive its reader, and fails
 * with CORBEL_ERR_ARGUMENT, as does a NULL policy. */
corbel_status corbel_cwt_verify(const corbel_fixed_key *key, corbel_bytes token,
                                const corbel_cwt_policy *policy, const corbel_fields *fields,
                                void *claims, size_t size);

#ifdef __cplusplus
}
#endif
#endif
