/* Verifying with a choice of keys, and with any number of signers. */
#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"
#include "signers.h"

/* The failure that came closest to verifying. */
typedef struct {
    corbel_status status;
    const uint8_t *at;
} failure;

static size_t closeness(corbel_status status)
{
    static const corbel_status farthest_first[] = {
        CORBEL_OK,
        CORBEL_ERR_NO_KEY,
        CORBEL_ERR_CERT_MISSING,
        CORBEL_ERR_MESSAGE_TYPE,
        CORBEL_ERR_ALG_MISMATCH,
        CORBEL_ERR_ALG_MISSING,
        CORBEL_ERR_ALG_UNKNOWN,
        CORBEL_ERR_KEY_USAGE,
        CORBEL_ERR_SIGNATURE_LENGTH,
        CORBEL_ERR_SIGNATURE,
    };
    size_t rank = 0;
    while (rank < COUNT_OF(farthest_first) && farthest_first[rank] != status) {
        rank++;
    }
    return rank;
}

static void note(failure *best, corbel_status status, const uint8_t *at)
{
    if (closeness(status) > closeness(best->status)) {
        *best = (failure){status, at};
    }
}

/* These say nothing of the signature, so no verdict may rest on them. */
static bool is_fatal(corbel_status status)
{
    return status == CORBEL_ERR_ARGUMENT || status == CORBEL_ERR_SCRATCH ||
           status == CORBEL_ERR_IO || status == CORBEL_ERR_PAYLOAD_LENGTH ||
           status == CORBEL_ERR_ATTACHED;
}

/* The signer's kid, or NULL. Some issuers send it as text. */
static const uint8_t *find_kid(const layer *l)
{
    const uint8_t *kid = layer_param(l, CORBEL_HEADER_KID);
    return kid && is_string(type_at(kid)) ? kid : NULL;
}

static bool has_kid(const corbel_key *key, const uint8_t *kid)
{
    corbel_head theirs;
    corbel__head_decode(kid, &theirs);
    corbel_head ours = {.argument = key->kid.len, .content = key->kid.ptr, .type = theirs.type};
    return corbel__same(&theirs, &ours);
}

/* The search for one signer's key. */
typedef struct {
    const corbel_keyring *ring;
    size_t next; /* the attempt, or the index in the array */
    const uint8_t *kid;
    corbel_unverified message;
} key_search;

static key_search start_search(envelope *e, const signer_cursor *signers,
                               const corbel_keyring *ring)
{
    key_search search = {.ring = ring};
    if (ring->choose) {
        search.message = corbel__unverified(e, signers);
        search.message.scratch = ring->scratch;
    } else if (ring->count > 1) {
        search.kid = find_kid(&signers->headers);
    }
    return search;
}

static corbel_status next_key(key_search *search, const corbel_key **key)
{
    const corbel_keyring *ring = search->ring;
    if (ring->choose) {
        return ring->choose(ring->context, &search->message, search->next++, key);
    }
    while (search->next < ring->count) {
        *key = &ring->keys[search->next++];
        if (!search->kid || !(*key)->kid.ptr || has_kid(*key, search->kid)) {
            return CORBEL_OK;
        }
    }
    return CORBEL_ERR_NO_KEY;
}

static corbel_status try_key(envelope *e, const signer_cursor *signers, const corbel_key *key)
{
    const message_kind *kind = signers->many ? &corbel__sign : kind_for(key);
    e->trip.kind = kind;
    if (e->type != 0 && e->type != kind->type) {
        e->at = e->message->ptr;
        return CORBEL_ERR_MESSAGE_TYPE;
    }
    corbel_status status = corbel__admit(e, &signers->headers, key, signers->signature_at);
    return status == CORBEL_OK ? kind->run(&e->trip) : status;
}

/* On success the trip has the key, and *attempts says how many were asked for. */
static failure verify_signer(envelope *e, const signer_cursor *signers, const corbel_keyring *ring,
                             size_t *attempts)
{
    const corbel_bytes *signed_headers =
        &e->trip.parts[signers->many ? SIGNER_PROTECTED : BODY_PROTECTED];
    corbel_status status = corbel__check_crit(e, &signers->headers, signed_headers->ptr);
    if (status != CORBEL_OK) {
        return (failure){status, e->at};
    }
    failure best = {0};
    size_t scratch_used = e->trip.op.scratch.len;
    key_search search = start_search(e, signers, ring);
    const corbel_key *key = NULL;
    while ((status = next_key(&search, &key)) == CORBEL_OK) {
        e->trip.op.scratch.len = scratch_used;
        status = try_key(e, signers, key);
        if (status == CORBEL_OK || is_fatal(status)) {
            *attempts = search.next;
            return (failure){status, e->at};
        }
        note(&best, status, e->at);
    }
    if (is_fatal(status)) {
        best.status = CORBEL_OK;
    }
    note(&best, status, signers->headers.encoded.ptr);
    return best;
}

/* Asks the callback again for the key that verified, since later signers have displaced it. */
static corbel_status choose_again(envelope *e, signer_cursor *signers, const corbel_keyring *ring,
                                  size_t attempts, const corbel_key **key)
{
    corbel_status status = corbel__signers_next(e, signers);
    key_search search = start_search(e, signers, ring);
    while (status == CORBEL_OK && search.next < attempts) {
        status = next_key(&search, key);
    }
    return status;
}

static corbel_status verify_signers(envelope *e, signer_cursor *signers, const corbel_keyring *ring,
                                    corbel_verified *result)
{
    failure best = {0};
    signer_cursor winner = *signers;
    size_t winning_attempts = 0;
    for (size_t i = 0; i < signers->count; i++) {
        signer_cursor before = *signers;
        corbel_status status = corbel__signers_next(e, signers);
        if (status != CORBEL_OK) {
            return status;
        }
        size_t attempts = 0;
        failure verdict = verify_signer(e, signers, ring, &attempts);
        if (is_fatal(verdict.status) || (verdict.status != CORBEL_OK && e->options->all_signers)) {
            e->at = verdict.at;
            return verdict.status;
        }
        note(&best, verdict.status, verdict.at);
        if (verdict.status == CORBEL_OK && !result->key) {
            corbel__envelope_result(e, result);
            result->signer_headers = signers->headers.encoded;
            result->signers = 0;
            winner = before;
            winning_attempts = i + 1 < signers->count ? attempts : 0;
        }
        result->signers |= (uint32_t)(verdict.status == CORBEL_OK) << i;
    }
    if (!result->key) {
        e->at = best.at;
        return best.status;
    }
    return ring->choose && winning_attempts > 0
               ? choose_again(e, &winner, ring, winning_attempts, &result->key)
               : CORBEL_OK;
}

corbel_status corbel__verify(const corbel_keyring *keys, corbel_bytes message,
                             const corbel_verify_options *options, corbel_labels of_body,
                             corbel_verified *out)
{
    envelope e;
    signer_cursor signers;
    uint8_t spare[SPARE_SIZE];
    corbel_verified result = {0};
    *out = result;
    corbel_verify_options o = options ? *options : (corbel_verify_options){0};
    if (!keys || overlap(keys->scratch.ptr, keys->scratch.cap, o.scratch.ptr, o.scratch.cap)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_labels declared = o.understood;
    corbel_labels in_body[] = {declared, of_body};
    o.understood = corbel__labels_either(in_body);
    corbel_labels in_signer[] = {o.understood, keys->understood};
    corbel_status status = corbel__open_envelope(&e, &message, &o, spare);
    if (status == CORBEL_OK && (status = check_payload(&e)) == CORBEL_OK &&
        (status = corbel__signers_open(&e, &signers)) == CORBEL_OK && signers.many) {
        status = corbel__check_crit(&e, &e.body, e.trip.parts[BODY_PROTECTED].ptr);
        in_signer[0] = declared;
    }
    o.understood = corbel__labels_either(in_signer);
    if (status == CORBEL_OK &&
        (status = verify_signers(&e, &signers, keys, &result)) == CORBEL_OK) {
        *out = result;
    }
    return corbel__envelope_error(&e, status);
}

corbel_status corbel_verify(const corbel_keyring *keys, corbel_bytes message,
                            const corbel_verify_options *options, corbel_verified *out)
{
    return corbel__verify(keys, message, options, (corbel_labels){0}, out);
}
