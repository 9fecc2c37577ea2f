/* Verifying a plain CWT into a struct.
 *
 * The message and the policy are checked by the code that corbel_token_verify uses. In place of
 * that call's tables of claims, iss, aud and the nonce have their types checked here, and the
 * policy checks those of the dates. So for those claims this call accepts nothing that the other
 * refuses. */
#include "../../src/inner/item.h"
#include "../verify.h"
#include "policy.h"

enum { NONCE_MIN = 8, NONCE_MAX = 64 }; /* RFC 9711, 4.1 */

/* Once this has succeeded, e->sig.payload has verified and is well-formed. */
static corbel_status verify_plain_message(envelope *e, const corbel_fixed_key *key)
{
    if (e->body.has_claims || e->body.crit) {
        return CORBEL_ERR_NOT_PLAIN;
    }
    corbel_status status = corbel__verify_fixed(e, key);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__scan_one_item(e, &e->sig.payload);
}

/* Whether the item at `at` may be the claim with that label, or one of its elements. */
static bool is_fit_string(corbel_reader *reader, const uint8_t *at, unsigned label)
{
    if (label != CORBEL_EAT_NONCE) {
        return major_of(at) == CORBEL_TYPE_TEXT && corbel__check_text(reader, at);
    }
    corbel_bytes nonce;
    return major_of(at) == CORBEL_TYPE_BYTES && corbel__read_string(reader, at, &nonce) &&
           nonce.len >= NONCE_MIN && nonce.len <= NONCE_MAX;
}

/* aud may be an array of any size, and the nonce one of two or more. */
static void check_type(const policy_claims *claims, unsigned label)
{
    const uint8_t *at = claims->by_label[label];
    if (!at) {
        return;
    }
    corbel_head elements;
    corbel__head_decode(at, &elements);
    bool is_good;
    if (elements.type == CORBEL_TYPE_ARRAY && label != CORBEL_CWT_ISS) {
        size_t count = 0;
        while ((at = corbel__take(&elements)) != NULL && is_fit_string(claims->reader, at, label)) {
            count++;
        }
        is_good = !at && (count >= 2 || label == CORBEL_CWT_AUD);
    } else {
        is_good = is_fit_string(claims->reader, at, label);
    }
    if (!is_good) {
        corbel__refuse_claim(claims, label, CORBEL_ERR_CLAIM_TYPE, NULL);
    }
}

static void hold_to_policy(corbel_reader *reader, const uint8_t *map,
                           const corbel_cwt_policy *policy)
{
    if (major_of(map) != CORBEL_TYPE_MAP) {
        corbel__reject_at(reader, map,
                          major_of(map) == CORBEL_TYPE_TAG ? CORBEL_ERR_NOT_PLAIN
                                                           : CORBEL_ERR_CLAIMS);
        return;
    }
    policy_claims claims = {.reader = reader, .must_satisfy = map};
    corbel__find_policy_claims(&claims, map);
    check_type(&claims, CORBEL_CWT_ISS);
    check_type(&claims, CORBEL_CWT_AUD);
    check_type(&claims, CORBEL_EAT_NONCE);
    if (policy->require_exp && !claims.by_label[CORBEL_CWT_EXP]) {
        corbel__refuse_claim(&claims, CORBEL_CWT_EXP, CORBEL_ERR_CLAIM_MISSING, "is missing");
    }
    corbel__check_policy(&claims, policy);
}

corbel_status corbel_cwt_verify(const corbel_fixed_key *key, corbel_bytes token,
                                const corbel_cwt_policy *policy, const corbel_fields *fields,
                                void *claims, size_t size)
{
    memset(claims, 0, size);
    if (key->why_not_verify != CORBEL_OK) {
        return (corbel_status)key->why_not_verify;
    }
    if (!policy || size != fields->record_size) {
        return CORBEL_ERR_ARGUMENT;
    }
    envelope e;
    corbel_status status = corbel__open_envelope(&e, &token, &policy->message, NULL);
    if (status == CORBEL_OK) {
        status = verify_plain_message(&e, key);
    }
    if (status != CORBEL_OK) {
        return corbel__envelope_error(&e, status);
    }
    corbel_reader reader = {.input = token, .scratch = e.sig.op.scratch, .is_transient = true};
    hold_to_policy(&reader, e.sig.payload.ptr, policy);
    status = corbel__read_fields(&reader, e.sig.payload.ptr, fields, claims);
    if (status != CORBEL_OK && policy->message.error) {
        *policy->message.error = reader.error;
    }
    return status;
}
