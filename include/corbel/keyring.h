/* Verifying a message of any type with a keyring: several keys, or a callback that finds one. */
#ifndef CORBEL_KEYRING_H
#define CORBEL_KEYRING_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The parts of a message that has not been verified. Anyone may have written them, so use them only
 * to find a key. They point into the message or the scratch. */
typedef struct {
    corbel_bytes unverified_payload; /* ptr is NULL if it is detached and options give none */
    corbel_bytes headers;            /* for corbel_read_headers */
    corbel_bytes signer_headers;     /* of the chosen signer of a COSE_Sign; else headers */
    corbel_bytes signature;          /* of that same signer */
    size_t signer_count;             /* how many signers; 1 unless it is a COSE_Sign */
    corbel_message_type type;        /* without a tag: judged by its shape and its alg */
    corbel_tagging tagging;          /* the tags that it has */
    bool detached;                   /* the payload is not in the message */
    /* For reading the headers: the keyring's scratch, or what corbel_peek has left of its own. */
    corbel_scratch scratch;
    size_t signer_index; /* which signer this describes, from 0 */
    /* A counter with which a keyring's callback can limit its work. It starts at 0 for each
     * message, and lasts through all signers and nested tokens. NULL from corbel_peek. */
    size_t *work;
    /* This signer has already verified, and the callback is being asked for the same keys again. */
    bool has_verified;
    /* The token's rules take the payload for its claims, whatever its headers say. */
    bool payload_is_claims;
} corbel_unverified;

/* Splits a message into its parts without verifying it. `signer` selects a signer of a COSE_Sign,
 * and is otherwise 0. Chunked strings are joined in the options' scratch. A malformed message fails
 * as it would when verifying, but crit and alg are not checked. */
corbel_status corbel_peek(corbel_bytes message, size_t signer, const corbel_verify_options *options,
                          corbel_unverified *out);

/* Who signed a message that verified; all zeros after a failure. */
typedef struct {
    /* By signer: the key that verified it, or NULL. A callback's key is good only for as long as
     * the callback keeps it. */
    const corbel_key *keys[CORBEL_MAX_SIGNERS];
    size_t distinct; /* how many different keys those are */
} corbel_signer_keys;

/* Either an array of keys or a callback.
 *
 * From an array, each key is tried whose kid is the signer's, or that has none. If the signer
 * gives no kid, or the array has only one key, all are tried.
 *
 * The callback is asked for each signer with attempt 0, 1, ... until a key verifies or it returns
 * a failure: CORBEL_ERR_NO_KEY when it has no more. A key has to stay good until the next call.
 * When a message verifies, the last call made was the one for the key that is reported. */
typedef struct {
    const corbel_key *keys; /* the array, borrowed */
    size_t count;           /* its length */
    /* The callback: sets *key to the next key to try for this signer. */
    corbel_status (*choose)(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key);
    void *context;            /* passed to the callbacks */
    corbel_labels understood; /* the labels that the callback processes, for crit */
    /* Passed on to the callback. A joined payload lies in the options' scratch, so memory that
     * overlaps that is refused as CORBEL_ERR_ARGUMENT. When it is this scratch that is short, the
     * error's subject says so. */
    corbel_scratch scratch;
    /* Optional, with choose: is told that the key last chosen has verified that signer. */
    void (*on_verified)(void *context, const corbel_unverified *message);

    /* How many different keys must verify. With fewer, the result is CORBEL_ERR_QUORUM, and the
     * error's value is their number. In nested tokens, this and signer_keys apply to the
     * innermost. */
    size_t min_signers;
    corbel_signer_keys *signer_keys; /* optional: is filled in with the result */
} corbel_keyring;

/* Verifies a COSE_Sign1, COSE_Mac0 or COSE_Sign with a keyring. If there is no tag, the type of the
 * key tells the first two apart. out points into the message or the scratch.
 *
 * Fails as corbel_sign1_verify does, or with CORBEL_ERR_NO_KEY if no key has the kid. If several
 * keys or signers fail, it reports the one that came closest to verifying. */
corbel_status corbel_verify(const corbel_keyring *keys, corbel_bytes message,
                            const corbel_verify_options *options, corbel_verified *out);

#ifdef __cplusplus
}
#endif
#endif
