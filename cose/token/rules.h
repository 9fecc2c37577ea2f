/* What a kind of token demands of its claims and of its message. */
#ifndef CORBEL_COSE_TOKEN_RULES_H
#define CORBEL_COSE_TOKEN_RULES_H

#include "corbel/token.h"

#include "shape.h"

/* Each check reports a refusal as the error of the claims' reader, and each may be NULL. */
struct corbel_token_rules {
    const shape *claims;
    /* In place of that, where a profile has several generations: picks by the payload's claims. */
    const shape *(*shape_of)(corbel_item claims);
    /* More rules for the payload's claims, once they have that shape. */
    void (*check)(corbel_item claims, const shape *s, bool has_unknown_claims);
    /* The same for claims in a header, which need not be complete. */
    void (*check_header)(corbel_item header_claims, corbel_item claims);
    /* Returns what is wrong with a message, if anything; `identified` if it has a kid or a UEID. */
    const char *(*judge_message)(corbel_message_type type, corbel_alg alg, bool identified);

    corbel_profile serialization; /* of the whole token, if any is prescribed */
    uint8_t tagging;              /* the corbel_tagging values allowed, or 0 for all */
    bool single;                  /* no COSE_Sign, no nesting and no bundle */
    int32_t other_nonce;          /* a second label for the nonce, or 0 */
};

/* What NULL stands for. */
extern const corbel_token_rules corbel__registered_rules;

static inline const corbel_token_rules *rules_or_default(const corbel_token_rules *rules)
{
    return rules ? rules : &corbel__registered_rules;
}

#endif
