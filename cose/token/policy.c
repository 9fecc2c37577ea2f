/* Holding a token's claims to what the verifier expects. */
#include "../../src/inner/bytes.h"
#include "../../src/inner/encode.h"
#include "rules.h"

static corbel_item lookup(const corbel_token *token, corbel_value label)
{
    corbel_item claim = corbel_lookup(token->claims, label);
    return corbel_exists(claim) || !corbel_exists(token->header_claims)
               ? claim
               : corbel_lookup(token->header_claims, label);
}

corbel_item corbel_claim(const corbel_token *token, int64_t label)
{
    return lookup(token, corbel_int_value(label));
}

static void check_dates(const corbel_token *token, const corbel_token_policy *policy)
{
    static const struct {
        int label;
        const char *name;
        corbel_status status;
    } dates[] = {{CORBEL_CWT_EXP, "exp", CORBEL_ERR_EXPIRED},
                 {CORBEL_CWT_NBF, "nbf", CORBEL_ERR_NOT_YET_VALID},
                 {CORBEL_CWT_IAT, "iat", CORBEL_ERR_ISSUED_IN_FUTURE}};
    int64_t leeway = policy->leeway;
    int64_t earliest = policy->now > INT64_MIN + leeway ? policy->now - leeway : INT64_MIN;
    int64_t latest = policy->now < INT64_MAX - leeway ? policy->now + leeway : INT64_MAX;
    for (size_t i = 0; i < 2U + policy->refuse_future_iat; i++) {
        corbel_item claim = corbel_claim(token, dates[i].label);
        int64_t date;
        if (!corbel__date_of(claim, &date)) {
            continue;
        }
        if (policy->now == 0 && !policy->has_now) {
            if (!policy->no_clock) {
                corbel__refuse(claim, CORBEL_ERR_NO_TIME, dates[i].name, NULL);
            }
        } else if (dates[i].label == CORBEL_CWT_EXP ? earliest >= date : latest < date) {
            corbel__refuse(claim, dates[i].status, dates[i].name, NULL);
            claim.reader->error.value = date;
        }
    }
}

/* Whether a claim is the value, or an array that has it. */
static bool includes(corbel_item claim, corbel_value wanted)
{
    if (corbel_type_of(claim) != CORBEL_TYPE_ARRAY) {
        return corbel_equals(claim, wanted);
    }
    corbel_item element;
    corbel_iter it = corbel_iterate(claim);
    while (corbel_next(&it, &element) && !corbel_equals(element, wanted)) {
    }
    return corbel_exists(element);
}

static void expect(corbel_item claim, corbel_value wanted, bool partial, corbel_status status,
                   const char *name)
{
    if (corbel_exists(claim) ? !includes(claim, wanted) : !partial) {
        corbel__refuse(claim, status, name,
                       corbel_exists(claim) ? "has another value" : "is missing");
    }
}

void corbel__check_policy(const corbel_token *token, const corbel_token_policy *policy,
                          bool partial)
{
    check_dates(token, policy);
    if (policy->issuer) {
        expect(corbel_claim(token, CORBEL_CWT_ISS), corbel_text_value(policy->issuer), partial,
               CORBEL_ERR_ISSUER, "iss");
    }
    corbel_item audience = corbel_claim(token, CORBEL_CWT_AUD);
    if (policy->audience) {
        expect(audience, corbel_text_value(policy->audience), partial, CORBEL_ERR_AUDIENCE, "aud");
    } else if (corbel_exists(audience) && !policy->any_audience) {
        corbel__refuse(audience, CORBEL_ERR_NO_AUDIENCE, "aud", NULL);
    }
    if (policy->nonce.ptr) {
        int32_t other = corbel__rules_or_default(policy->rules)->other_nonce;
        corbel_item nonce = corbel_claim(token, CORBEL_EAT_NONCE);
        expect(corbel_exists(nonce) || !other ? nonce : corbel_claim(token, other),
               corbel_bytes_value(policy->nonce), partial, CORBEL_ERR_NONCE, "eat_nonce");
    }
    for (size_t i = 0; i < policy->required_count && !partial; i++) {
        corbel_value label = policy->required[i];
        if (corbel_exists(token->claims) && !corbel_exists(lookup(token, label))) {
            int64_t number =
                (int64_t)(label.type == CORBEL_TYPE_NINT ? ~label.argument : label.argument);
            number = label.type <= CORBEL_TYPE_NINT ? number : 0;
            const field *f = corbel__field_labelled(&corbel__eat_claims, number);
            corbel__refuse(token->claims, CORBEL_ERR_CLAIM_MISSING, f ? f->name : NULL,
                           "is missing");
            token->claims.reader->error.value = number;
        }
    }
}

/* Appends an item in the one form that its value has. */
static corbel_status rewrite(corbel_item item, corbel_scratch levels, corbel_buffer *room)
{
    corbel_writer w;
    corbel_bytes written;
    corbel_scratch unused = scratch_unused(room);
    corbel_writer_start(&w, unused.ptr, unused.cap, CORBEL_CDE, &corbel__bytes_sorter);
    corbel_writer_set_scratch(&w, levels);
    corbel__transcode(&w, corbel_get_encoded(item), false);
    corbel_status status = corbel_writer_finish(&w, &written);
    room->len += written.len;
    return status;
}

static bool same_value(corbel_item a, corbel_item b)
{
    corbel_bytes first = corbel_get_encoded(a);
    corbel_bytes second = corbel_get_encoded(b);
    if (!corbel_exists(a) ||
        (first.len == second.len && memcmp(first.ptr, second.ptr, first.len) == 0)) {
        return true;
    }
    uint8_t local[256];
    corbel_scratch scratch = scratch_unused(&a.reader->scratch);
    scratch = scratch.cap / 2 > sizeof local ? scratch : CORBEL_NO_SCRATCH;
    corbel_scratch levels = scratch_after(scratch, scratch.cap / 2);
    corbel_buffer room = scratch.ptr ? (corbel_buffer){scratch.ptr, scratch.cap / 2, 0}
                                     : (corbel_buffer){local, sizeof local, 0};
    corbel_status status = rewrite(a, levels, &room);
    size_t len = room.len;
    corbel_status other = rewrite(b, levels, &room);
    if (room.len != 2 * len) {
        return false;
    }
    if (status != CORBEL_OK || other != CORBEL_OK) {
        a.reader->error.needed = a.reader->scratch.len + 2 * room.len + 2;
        corbel_reject(a, room.len > room.cap ? CORBEL_ERR_SCRATCH : CORBEL_ERR_DEPTH);
        return false;
    }
    return memcmp(room.ptr, room.ptr + len, len) == 0;
}

corbel_item corbel__same_claim(corbel_item claims, corbel_item key)
{
    corbel_head head;
    if (corbel_type_of(key) == CORBEL_TYPE_TEXT) {
        corbel_bytes name = corbel_get_text(key);
        return corbel_lookup(claims, (corbel_value){name.len, name.ptr, CORBEL_TYPE_TEXT});
    }
    if (!corbel_exists(key) || !corbel__integer_head(key.at, &head)) {
        return item_at(claims.reader, NULL);
    }
    return corbel_lookup(claims, (corbel_value){head.argument, NULL, head.type});
}

void corbel__check_agreement(corbel_item header_claims, corbel_item claims)
{
    corbel_item key;
    corbel_item value;
    if (corbel_get_size(header_claims) > CORBEL_MAX_PARAMS) {
        corbel_reject(header_claims, CORBEL_ERR_CLAIM_COUNT);
    }
    for (corbel_iter it = corbel_iterate(header_claims); corbel_next_pair(&it, &key, &value);) {
        corbel_item twin = corbel__same_claim(claims, key);
        int64_t label = 0;
        corbel__saturated(key, &label);
        if (corbel_exists(twin) && !same_value(value, twin)) {
            const field *f = corbel__field_labelled(&corbel__eat_claims, label);
            corbel__refuse(value, CORBEL_ERR_CLAIM_CONFLICT, f ? f->name : NULL, NULL);
        }
    }
}
