/* The policy: dates, issuer, audience and nonce. */
#include "policy.h"

#include "../../src/inner/item.h"
#include "dates.h"

void corbel__refuse_claim(const policy_claims *claims, unsigned label, corbel_status status,
                          const char *reason)
{
    static const char names[][4] = {[CORBEL_CWT_ISS] = "iss",
                                    [CORBEL_CWT_AUD] = "aud",
                                    [CORBEL_CWT_EXP] = "exp",
                                    [CORBEL_CWT_NBF] = "nbf",
                                    [CORBEL_CWT_IAT] = "iat"};
    corbel_reader *reader = claims->reader;
    if (reader->status == CORBEL_OK) {
        const uint8_t *value = claims->by_label[label];
        corbel__reject_at(reader, value ? value : claims->must_satisfy, status);
        reader->error.subject = label == CORBEL_EAT_NONCE ? "eat_nonce" : names[label];
        reader->error.reason = reason;
    }
}

void corbel__find_policy_claims(policy_claims *claims, const uint8_t *map)
{
    const unsigned wanted = 1U << CORBEL_CWT_ISS | 1U << CORBEL_CWT_AUD | 1U << CORBEL_CWT_EXP |
                            1U << CORBEL_CWT_NBF | 1U << CORBEL_EAT_NONCE;
    corbel_head entries;
    corbel__head_decode(map, &entries);
    for (const uint8_t *key; (key = corbel__take(&entries)) != NULL;) {
        corbel_head head;
        corbel__integer_head(key, &head);
        unsigned label = (unsigned)head.argument;
        if (head.type != CORBEL_TYPE_UINT || head.argument > CORBEL_EAT_NONCE ||
            !(wanted & 1U << label)) {
            continue;
        }
        bool is_duplicate = claims->by_label[label];
        claims->by_label[label] = corbel__skip(key);
        if (is_duplicate) {
            corbel__refuse_claim(claims, label, CORBEL_ERR_DUPLICATE_KEY, NULL);
        }
    }
}

/* Two int64_t may be too far apart for an int64_t, but never for a uint64_t. The least date stands
 * for every earlier one too. */
static bool is_out_of_date(int64_t date, bool is_expiry, const corbel_cwt_policy *policy)
{
    if (date > policy->now) {
        return !is_expiry && (uint64_t)date - (uint64_t)policy->now > policy->leeway;
    }
    return is_expiry &&
           ((uint64_t)policy->now - (uint64_t)date >= policy->leeway || date == INT64_MIN);
}

/* A token is good before exp, and from nbf and iat on. */
static void check_dates(const policy_claims *claims, const corbel_cwt_policy *policy)
{
    static const uint8_t refusals[] = {CORBEL_ERR_EXPIRED, CORBEL_ERR_NOT_YET_VALID,
                                       CORBEL_ERR_ISSUED_IN_FUTURE};
    for (unsigned label = CORBEL_CWT_EXP; label <= CORBEL_CWT_IAT; label++) {
        int64_t date;
        if (!claims->by_label[label] || claims->reader->status != CORBEL_OK) {
            continue;
        }
        if (!corbel__date_at(claims->by_label[label], &date)) {
            corbel__refuse_claim(claims, label, CORBEL_ERR_CLAIM_TYPE, NULL);
        } else if (policy->now == 0 && !policy->has_now) {
            if (!policy->no_clock) {
                corbel__refuse_claim(claims, label, CORBEL_ERR_NO_TIME, NULL);
            }
        } else if (is_out_of_date(date, label == CORBEL_CWT_EXP, policy)) {
            corbel__refuse_claim(claims, label, (corbel_status)refusals[label - CORBEL_CWT_EXP],
                                 NULL);
            claims->reader->error.value = date;
        }
    }
}

bool corbel__includes(const uint8_t *at, const corbel_value *wanted)
{
    corbel_head elements;
    corbel__head_decode(at, &elements);
    if (elements.type == CORBEL_TYPE_ARRAY) {
        do {
            at = corbel__take(&elements);
        } while (at && !corbel__equals_at(at, wanted));
        return at;
    }
    return corbel__equals_at(at, wanted);
}

static void expect_value(const policy_claims *claims, unsigned label, const corbel_value *wanted,
                         corbel_status refusal)
{
    const uint8_t *value = claims->by_label[label];
    if (value ? !corbel__includes(value, wanted) : claims->must_satisfy != NULL) {
        corbel__refuse_claim(claims, label, refusal, value ? "has another value" : "is missing");
    }
}

static void expect_text(const policy_claims *claims, unsigned label, const char *wanted,
                        corbel_status refusal)
{
    if (wanted) {
        corbel_value text = corbel_text_value(wanted);
        expect_value(claims, label, &text, refusal);
    }
}

void corbel__check_policy(const policy_claims *claims, const corbel_cwt_policy *policy)
{
    check_dates(claims, policy);
    expect_text(claims, CORBEL_CWT_ISS, policy->issuer, CORBEL_ERR_ISSUER);
    expect_text(claims, CORBEL_CWT_AUD, policy->audience, CORBEL_ERR_AUDIENCE);
    if (claims->by_label[CORBEL_CWT_AUD] && !policy->audience && !policy->any_audience) {
        corbel__refuse_claim(claims, CORBEL_CWT_AUD, CORBEL_ERR_NO_AUDIENCE, NULL);
    }
    if (policy->nonce.ptr) {
        corbel_value nonce = corbel_bytes_value(policy->nonce);
        expect_value(claims, CORBEL_EAT_NONCE, &nonce, CORBEL_ERR_NONCE);
    }
}
