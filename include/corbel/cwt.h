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

/* Writes a tagged COSE_Sign1 or, with a symmetric key, COSE_Mac0, whose payload is the struct, as
 * corbel_encode_fields has it. The headers have the algorithm, and the key's kid if it has one. The
 * claims are held to no rules, and nothing that they point to may lie in the token's buffer. For
 * other headers, pass the output of corbel_encode_fields to corbel_sign1_sign. A key that signs
 * whole messages, as Ed25519 does, works in the buffer after the token, and needs 24 bytes more
 * than the claims take there. */
corbel_status corbel_cwt_sign(const corbel_fixed_key *key, const corbel_fields *fields,
                              const void *claims, size_t size, corbel_buffer *token);

/* The members that corbel_token_policy also has mean what they do there: whatever is set has to be
 * in the token, and to match. A token with exp or nbf needs now or no_clock, and one with aud needs
 * audience or any_audience. */
typedef struct {
    int64_t now;     /* seconds since 1970 */
    uint32_t leeway; /* seconds by which exp and nbf may be off */
    bool has_now;    /* needed only if now is 0 */
    bool no_clock;
    bool any_audience;
    bool require_exp; /* refuse a token that never expires */
    const char *audience;
    const char *issuer;
    corbel_bytes nonce;            /* the token's one nonce, or one of its several */
    corbel_verify_options message; /* for external data, scratch and the error */
} corbel_cwt_policy;

/* Verifies a COSE_Sign1 or COSE_Mac0 in any serialization, holds its claims to the policy, and
 * reads them into the struct as corbel_get_fields does. Strings there point into the token, or into
 * scratch if they came in chunks. After any failure the struct is all zeros.
 *
 * The claims iss, aud, exp, nbf and eat_nonce have to have their registered types, and none of them
 * or of the table's may come twice. Other claims are passed over unchecked. A nested token, claims
 * in a header, and crit, are CORBEL_ERR_NOT_PLAIN. A CORBEL_FIELD_ITEM would outlive its reader,
 * and is CORBEL_ERR_ARGUMENT. */
corbel_status corbel_cwt_verify(const corbel_fixed_key *key, corbel_bytes token,
                                const corbel_cwt_policy *policy, const corbel_fields *fields,
                                void *claims, size_t size);

#ifdef __cplusplus
}
#endif
#endif
