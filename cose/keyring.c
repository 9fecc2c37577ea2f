/* Verifying with a choice of keys, and with any number of signers.
 *
 * Each signer is tried with each key that the keyring offers for it, until one verifies. The
 * message is good if one signer is, or if all are where the options ask for that. Otherwise there
 * may be many failures, most of which only say that a key was not the right one; the one that is
 * reported is the first of those that got furthest. */
#include "keyring.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"
#include "header_read.h"
#include "outcome.h"
#include "signers.h"
#include "verify.h"

typedef struct {
    corbel_status status;
    const uint8_t *at;
} failure;

typedef struct {
    envelope e;
    signer_cursor signers;
    const corbel_keyring *ring;
    verification *shared;
    size_t next_key; /* for the current signer: the attempt, or the index in the array */
    bool ring_lacks_scratch;
    uint32_t fingerprints[CORBEL_MAX_SIGNERS]; /* of shared->distinct_keys */
} key_search;

static size_t progress_of(corbel_status status)
{
    static const uint8_t in_order[] = {
        CORBEL_OK, /* no failure yet */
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
    while (rank < COUNT_OF(in_order) && in_order[rank] != status) {
        rank++;
    }
    return rank;
}

static void keep_furthest(failure *furthest, corbel_status status, const uint8_t *at)
{
    if (progress_of(status) > progress_of(furthest->status)) {
        *furthest = (failure){status, at};
    }
}

/* The last two are faults of the payload, which no other key or signer could mend. */
static bool ends_the_search(corbel_status status)
{
    return is_inconclusive(status) || status == CORBEL_ERR_PAYLOAD_LENGTH ||
           status == CORBEL_ERR_ATTACHED;
}

/* Some issuers send their kid as text. One of any other type is no help. */
static bool may_have_kid(const corbel_key *key, const uint8_t *kid)
{
    if (!key->kid.ptr || !kid || !is_string(major_of(kid))) {
        return true;
    }
    corbel_head sent;
    corbel__head_decode(kid, &sent);
    corbel_head own = {.argument = key->kid.len, .content = key->kid.ptr, .type = sent.type};
    return corbel__same(&sent, &own);
}

static corbel_unverified view_for_callback(key_search *s)
{
    corbel_unverified message = corbel__unverified(&s->e, &s->signers);
    message.scratch = s->ring->scratch;
    message.work = &s->shared->work;
    message.payload_is_claims = s->shared->payload_is_claims;
    return message;
}

static NOINLINE corbel_status ask_callback(key_search *s, bool has_verified, const corbel_key **key)
{
    corbel_unverified message = view_for_callback(s);
    message.has_verified = has_verified;
    corbel_status status = s->ring->choose(s->ring->context, &message, s->next_key++, key);
    s->ring_lacks_scratch = status == CORBEL_ERR_SCRATCH;
    return status;
}

static NOINLINE void tell_callback(key_search *s)
{
    corbel_unverified message = view_for_callback(s);
    message.has_verified = true;
    s->ring->on_verified(s->ring->context, &message);
}

static corbel_status next_key(key_search *s, const corbel_key **key)
{
    const corbel_keyring *ring = s->ring;
    if (ring->choose) {
        return ask_callback(s, false, key);
    }
    while (s->next_key < ring->count) {
        *key = &ring->keys[s->next_key++];
        if (ring->count == 1 || may_have_kid(*key, s->signers.headers.kid)) {
            return CORBEL_OK;
        }
    }
    return CORBEL_ERR_NO_KEY;
}

static corbel_status try_key(key_search *s, const corbel_key *key)
{
    const message_kind *kind = s->signers.is_cose_sign ? &corbel__sign : kind_for(key);
    corbel_status status = corbel__expect_kind(&s->e, kind);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__prepare_signer(&s->e, &s->signers.headers, key, s->signers.signature_at);
    if (status != CORBEL_OK) {
        return status;
    }
    return kind->run(&s->e.sig);
}

/* A message with one signer has one layer of headers, which is both the body's and the signer's. */
static NOINLINE corbel_status check_crit(key_search *s, bool of_body, bool of_signer)
{
    envelope *e = &s->e;
    corbel_labels none = {0};
    corbel_labels lists[] = {e->options->understood, s->shared->anywhere,
                             of_body ? s->shared->in_body : none,
                             of_signer ? s->ring->understood : none};
    corbel_labels understood = corbel__labels_in_any(lists, COUNT_OF(lists));
    const header_layer *layer = of_body ? &e->body : &s->signers.headers;
    const uint8_t *map = of_body ? e->sig.body_protected.ptr : e->sig.signer_protected.ptr;
    return corbel__check_crit(layer, map, &understood, &e->fault);
}

/* On success e.sig has the key. */
static corbel_status verify_signer(key_search *s)
{
    envelope *e = &s->e;
    corbel_status status = check_crit(s, !s->signers.is_cose_sign, true);
    if (status != CORBEL_OK) {
        return status;
    }
    failure furthest = {0};
    size_t scratch_used = e->sig.op.scratch.len;
    const corbel_key *key = NULL;
    s->next_key = 0;
    while ((status = next_key(s, &key)) == CORBEL_OK) {
        e->sig.op.scratch.len = scratch_used;
        status = try_key(s, key);
        if (status == CORBEL_OK || ends_the_search(status)) {
            return status;
        }
        keep_furthest(&furthest, status, e->fault);
    }
    e->fault = s->signers.headers.encoded.ptr;
    if (ends_the_search(status)) {
        return status;
    }
    keep_furthest(&furthest, status, e->fault);
    e->fault = furthest.at;
    return furthest.status;
}

static uint32_t fingerprint_of(const corbel_key *key)
{
    if (key->fingerprint != 0) {
        return key->fingerprint;
    }
    return (uint32_t)(uintptr_t)key->context + key->id;
}

static void count_key(key_search *s, const corbel_key *key)
{
    size_t *distinct = &s->shared->distinct_keys;
    size_t i = 0;
    s->fingerprints[*distinct] = fingerprint_of(key);
    while (s->fingerprints[i] != s->fingerprints[*distinct]) {
        i++;
    }
    if (i == *distinct) {
        (*distinct)++;
    }
    if (s->ring->signer_keys) {
        s->ring->signer_keys->keys[s->signers.taken - 1] = key;
        s->ring->signer_keys->distinct = *distinct;
    }
}

/* A callback's key lasts only until its next call, so the one to report is asked for again. */
static corbel_status choose_again(key_search *s, size_t signer, size_t attempts,
                                  const corbel_key **key)
{
    corbel_status status = corbel__signers_open(&s->e, &s->signers);
    while (status == CORBEL_OK && s->signers.taken <= signer) {
        status = corbel__signers_next(&s->e, &s->signers);
    }
    for (s->next_key = 0; status == CORBEL_OK && s->next_key < attempts;) {
        status = ask_callback(s, true, key);
    }
    return status;
}

static corbel_status verify_signers(key_search *s, corbel_verified *out)
{
    envelope *e = &s->e;
    failure furthest = {0};
    uint32_t verified = 0;
    size_t first_verified = 0;
    size_t its_attempts = 0;
    for (size_t i = 0; i < s->signers.count; i++) {
        corbel_status status = corbel__signers_next(e, &s->signers);
        if (status != CORBEL_OK) {
            return status;
        }
        status = verify_signer(s);
        if (status != CORBEL_OK && (ends_the_search(status) || e->options->all_signers)) {
            return status;
        }
        if (status != CORBEL_OK) {
            keep_furthest(&furthest, status, e->fault);
            continue;
        }
        if (verified == 0) {
            corbel__hand_out(e, out);
            out->signer_headers = s->signers.headers.encoded;
            first_verified = i;
            its_attempts = s->next_key;
        }
        verified |= UINT32_C(1) << i;
        count_key(s, e->sig.op.key);
        if (s->ring->on_verified) {
            tell_callback(s);
        }
    }
    if (verified == 0) {
        e->fault = furthest.at;
        return furthest.status;
    }
    out->signers = verified;
    if (!s->ring->choose || first_verified + 1 == s->signers.count) {
        return CORBEL_OK;
    }
    e->sig.op.scratch.len = s->signers.scratch_used;
    return choose_again(s, first_verified, its_attempts, &out->key);
}

static corbel_status verify_envelope(key_search *s, corbel_verified *out)
{
    if (!has_payload(&s->e)) {
        return CORBEL_ERR_DETACHED;
    }
    corbel_status status = corbel__signers_open(&s->e, &s->signers);
    if (status == CORBEL_OK && s->signers.is_cose_sign) {
        status = check_crit(s, true, false);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    return verify_signers(s, out);
}

/* A callback cannot say how much it lacks. Twice the message will do for reading it, and doubling
 * gets any other callback further. */
static void ask_for_ring_scratch(const corbel_keyring *ring, corbel_bytes message,
                                 corbel_error *error)
{
    size_t half = message.len > ring->scratch.cap ? message.len : ring->scratch.cap;
    error->needed = half <= SIZE_MAX / 2 ? 2 * half : SIZE_MAX;
    error->subject = "the keyring's scratch";
}

void corbel__forget_signer_keys(const corbel_keyring *keys)
{
    if (keys && keys->signer_keys) {
        memset(keys->signer_keys, 0, sizeof *keys->signer_keys);
    }
}

corbel_status corbel__verify_layer(const corbel_keyring *keys, corbel_bytes message,
                                   const corbel_verify_options *options, verification *shared,
                                   corbel_verified *out)
{
    memset(out, 0, sizeof *out);
    corbel__forget_signer_keys(keys);
    if (!keys ||
        overlap(keys->scratch.ptr, keys->scratch.cap, options->scratch.ptr, options->scratch.cap)) {
        return CORBEL_ERR_ARGUMENT;
    }
    key_search s;
    uint8_t join_room[JOIN_ROOM_SIZE];
    s.ring = keys;
    s.shared = shared;
    s.ring_lacks_scratch = false;
    shared->distinct_keys = 0;
    corbel_status status =
        corbel__open_envelope(&s.e, &message, verify_options(options), join_room);
    if (status == CORBEL_OK) {
        status = verify_envelope(&s, out);
    }
    if (status == CORBEL_OK) {
        return CORBEL_OK;
    }
    memset(out, 0, sizeof *out);
    corbel__envelope_error(&s.e, status);
    if (s.ring_lacks_scratch && options->error) {
        ask_for_ring_scratch(keys, message, options->error);
    }
    return status;
}

corbel_status corbel__check_quorum(const corbel_keyring *keys, const verification *shared,
                                   corbel_error *error)
{
    if (shared->distinct_keys >= keys->min_signers) {
        return CORBEL_OK;
    }
    if (error) {
        error->value = (int64_t)shared->distinct_keys;
    }
    return CORBEL_ERR_QUORUM;
}

corbel_status corbel_verify(const corbel_keyring *keys, corbel_bytes message,
                            const corbel_verify_options *options, corbel_verified *out)
{
    verification shared = {0};
    options = options ? options : &corbel__default_options.verify;
    corbel_status status = corbel__verify_layer(keys, message, options, &shared, out);
    if (status == CORBEL_OK) {
        status = corbel__check_quorum(keys, &shared, options->error);
    }
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
        corbel__forget_signer_keys(keys);
    }
    return status;
}
