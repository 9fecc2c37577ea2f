/* What RFC 9711 asks beyond the types of its claims, and its constrained-device profile. */
#include "rules.h"

const corbel_token_rules corbel__registered_rules = {.claims = &corbel__eat_claims};

static void refuse_float_iat(corbel_item claims)
{
    corbel_item iat = corbel_untag(corbel_find(claims, CORBEL_CWT_IAT), TAG_EPOCH_DATE);
    if (corbel_type_of(iat) == CORBEL_TYPE_FLOAT) {
        corbel__refuse(iat, CORBEL_ERR_CLAIM_TYPE, "iat", "must be an integer in an EAT");
    }
}

/* RFC 9711, 4.3.1, in submodules too. Their depth has been checked. */
static void check_iat(corbel_item claims)
{
    corbel_iter levels[CORBEL_MAX_TOKEN_DEPTH + 1];
    size_t depth = 0;
    corbel_item name;
    do {
        if (corbel_type_of(claims) == CORBEL_TYPE_MAP) {
            refuse_float_iat(claims);
            corbel_item submods = corbel_find(claims, CORBEL_EAT_SUBMODS);
            if (corbel_exists(submods)) {
                levels[depth++] = corbel_iterate(submods);
            }
        }
        while (depth > 0 && !corbel_next_pair(&levels[depth - 1], &name, &claims)) {
            depth--;
        }
    } while (depth > 0);
}

static void check_eat(corbel_item claims, const shape *s, bool has_unknown_claims)
{
    (void)s;
    (void)has_unknown_claims;
    check_iat(claims);
}

static void check_header_iat(corbel_item header_claims, corbel_item claims)
{
    (void)claims;
    check_iat(header_claims);
}

const corbel_token_rules *corbel_eat_rules(void)
{
    static const corbel_token_rules rules = {
        .claims = &corbel__eat_claims, .check = check_eat, .check_header = check_header_iat};
    return &rules;
}

static void check_profile_name(corbel_item claims)
{
    corbel_item profile = corbel_find(claims, CORBEL_EAT_PROFILE);
    if (corbel_exists(profile) &&
        !corbel_equals(profile, corbel_text_value("urn:ietf:rfc:rfc9711"))) {
        corbel__refuse(profile, CORBEL_ERR_TOKEN_PROFILE, "eat_profile", "names another profile");
    }
}

static void check_constrained(corbel_item claims, const shape *s, bool has_unknown_claims)
{
    check_eat(claims, s, has_unknown_claims);
    if (corbel_type_of(corbel_find(claims, CORBEL_EAT_NONCE)) != CORBEL_TYPE_BYTES) {
        corbel__refuse(claims, CORBEL_ERR_TOKEN_PROFILE, "eat_nonce",
                       "must be present, and single");
    }
    check_profile_name(claims);
}

static void check_constrained_header(corbel_item header_claims, corbel_item claims)
{
    check_header_iat(header_claims, claims);
    check_profile_name(header_claims);
}

static const char *judge_constrained(corbel_message_type type, corbel_alg alg, bool identified)
{
    if (type != CORBEL_SIGN1 ||
        (alg != CORBEL_ES256 && alg != CORBEL_ES384 && alg != CORBEL_ES512)) {
        return "must be a COSE_Sign1 with ES256, ES384 or ES512";
    }
    return identified ? NULL : "must identify its key by a kid or a UEID";
}

const corbel_token_rules *corbel_eat_constrained_rules(void)
{
    static const corbel_token_rules rules = {.claims = &corbel__eat_claims,
                                             .check = check_constrained,
                                             .check_header = check_constrained_header,
                                             .serialization = CORBEL_BASIC,
                                             .single = true,
                                             .judge_message = judge_constrained};
    return &rules;
}
