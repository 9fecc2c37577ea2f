/* Verifying a message of any type when the key has yet to be chosen. */
#ifndef CORBEL_KEYRING_H
#define CORBEL_KEYRING_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a message says of itself. Anyone may have written it: use it to find a key, no more. */
typedef struct {
    corbel_bytes unverified_payload; /* ptr is NULL if it is detached and options give none */
    corbel_bytes headers;            /* for corbel_read_headers */
    corbel_bytes signer_headers;     /* of the chosen signer of a COSE_Sign; else headers */
    corbel_bytes signature;          /* likewise */
    size_t signer_count;
    corbel_message_type type; /* without a tag: judged by its shape and its alg */
    corbel_tagging tagging;
    bool detached;
    /* For reading the headers: the keyring's scratch, or what corbel_peek has left of its own. */
    corbel_scratch scratch;
    size_t signer_index;
    /* For a keyring's callback that limits its work: a counter of its own, which is 0 when a
     * message is begun and lasts through its signers and nested tokens. NULL from corbel_peek. */
    size_t *work;
    /* The signer has verified, and the callback is only asked for the same keys once more. */
    bool has_verified;
} corbel_unverified;

/* Parses a message, and one signer of it (0 unless it is a COSE_Sign), with no key. It refuses a
 * faulty envelope as verifying would, but asks nothing of crit or alg. Any chunked string is
 * joined in the options' scratch. */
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
    const corbel_key *keys;
    size_t count;
    corbel_status (*choose)(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key);
    void *context;
    corbel_labels understood; /* the labels that the callback processes, for crit */
    /* Passed on to the callback. A joined payload lies in the options' scratch, so memory that
     * overlaps that is refused as CORBEL_ERR_ARGUMENT. When it is this scratch that is short, the
     * error's subject says so. */
    corbel_scratch scratch;
    /* Optional, with choose: is told that the key last chosen has verified that signer. */
    void (*on_verified)(void *context, const corbel_unverified *message);

    /* The quorum: with fewer different keys than this, the result is CORBEL_ERR_QUORUM and the
     * error's value is their number. Of nested tokens, this and the next are about the innermost.
     */
    size_t min_signers;
    corbel_signer_keys *signer_keys; /* optional: is filled in with the result */
} corbel_keyring;

/* Verifies a COSE_Sign1, COSE_Mac0 or COSE_Sign. Without a tag, the first two are told apart by
 * the type of the key. Of several failures it reports the one that came closest to verifying. */
corbel_status corbel_verify(const corbel_keyring *keys, corbel_bytes message,
                            const corbel_verify_options *options, corbel_verified *out);

#ifdef __cplusplus
}
#endif
#endif
