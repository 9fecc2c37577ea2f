/* Opening a claims set, signed or not. */
#include "claims_set.h"

#include "check_claims.h"

static corbel_item open_map(corbel_reader *reader, corbel_bytes cbor,
                            const corbel_token_rules *rules)
{
    if (cbor.len == 0 || major_of(cbor.ptr) != CORBEL_TYPE_MAP) {
        corbel_reject(item_at(reader, cbor.ptr), CORBEL_ERR_CLAIMS);
    }
    return corbel__open_checked(reader, cbor, CORBEL_GENERAL | rules->serialization);
}

static const shape *shape_of(corbel_item claims, const corbel_token_rules *rules)
{
    return rules->shape_of ? rules->shape_of(claims) : rules->claims;
}

corbel_item corbel__open_claims(corbel_reader *reader, corbel_bytes cbor,
                                const corbel_token_rules *rules)
{
    corbel_item claims = open_map(reader, cbor, rules);
    const shape *s = shape_of(claims, rules);
    bool has_unknown_claims = corbel__check_claims(claims, s, ALL_REQUIRED_CLAIMS);
    if (rules->check && corbel_exists(claims)) {
        rules->check(claims, s, has_unknown_claims);
    }
    return claims;
}

void corbel__check_header_claims(corbel_item header_claims, corbel_item claims,
                                 const corbel_token_rules *rules)
{
    open_map(header_claims.reader, corbel_get_encoded(header_claims), rules);
    corbel__check_claims(header_claims, shape_of(claims, rules), ANY_CLAIMS);
    if (corbel_get_size(header_claims) > CORBEL_MAX_PARAMS) {
        corbel_reject(header_claims, CORBEL_ERR_CLAIM_COUNT);
    }
    if (rules->check_header && corbel_exists(header_claims)) {
        rules->check_header(header_claims, claims);
    }
}

void corbel__judge_message(const corbel_token_rules *rules, corbel_item claims,
                           corbel_message_type type, corbel_alg alg, bool has_kid)
{
    if (!rules->judge_message) {
        return;
    }
    bool identified = has_kid || corbel_exists(corbel_find(claims, CORBEL_EAT_UEID));
    const char *fault = rules->judge_message(type, alg, identified);
    if (fault) {
        corbel__refuse(claims, CORBEL_ERR_TOKEN_PROFILE, NULL, fault);
    }
}

corbel_status corbel__reader_verdict(const corbel_reader *reader, corbel_error *error)
{
    if (reader->status != CORBEL_OK && error) {
        *error = reader->error;
    }
    return reader->status;
}
