/* What is signed or MACed: the Sig_structure and the MAC_structure (RFC 9052, 4.4 and 6.3), and
 * the Countersign_structure (RFC 9338, 3.3). Every signature, made or checked, in one call or
 * streamed, goes through here. */
#ifndef CORBEL_COSE_SIG_STRUCTURE_H
#define CORBEL_COSE_SIG_STRUCTURE_H

#include "corbel/message.h"

#include "alg.h"

/* The room for a provider's state. A build raises it for a PSA implementation whose operations are
 * larger than those of mbedTLS. */
#ifdef CORBEL_TRIP_STATE_SIZE
#define SIGNATURE_STATE_SIZE CORBEL_TRIP_STATE_SIZE
#else
#define SIGNATURE_STATE_SIZE CORBEL_SIGNATURE_STATE_SIZE
#endif
#define MAC_STATE_SIZE (SIGNATURE_STATE_SIZE + CORBEL_MAC_STATE_SIZE - CORBEL_SIGNATURE_STATE_SIZE)

enum { TAG_CWT = 61 };

typedef struct corbel_sig_structure sig_structure;

/* What differs between COSE_Sign1, COSE_Sign and COSE_Mac0. */
typedef struct corbel_message_kind {
    /* Signs or verifies from begin to end. Each kind has its own, so that only a MAC takes the
     * stack for a MAC's state. */
    corbel_status (*run)(sig_structure *s);
    uint8_t type; /* a corbel_message_type */
    uint8_t context_len;
    char context[13]; /* the array's head and its first element, encoded */
} message_kind;

extern const message_kind corbel__sign1, corbel__mac0, corbel__sign;

/* All zeros: what NULL options stand for. */
extern const union default_options {
    corbel_sign_options sign;
    corbel_verify_options verify;
} corbel__default_options;

struct corbel_sig_structure {
    corbel_operation op;  /* the key, the algorithm and the provider's state */
    corbel_status status; /* of the feeding so far */
    const message_kind *kind;
    corbel_bytes body_protected;
    corbel_bytes signer_protected; /* of a COSE_Sign only */
    corbel_bytes external_aad;
    corbel_bytes payload;
    const corbel_source *source; /* if set, it feeds the payload */
    /* The one to verify, or the room in the output for the one to make. */
    corbel_bytes signature;
};

/* COSE_Sign1 or COSE_Mac0, whichever the key is for. */
static inline const message_kind *kind_for(const corbel_key *key)
{
    return key && key->type == CORBEL_KEY_SYMMETRIC ? &corbel__mac0 : &corbel__sign1;
}

/* Sets op.alg, if op.key may sign or verify this kind of message with that algorithm. */
corbel_status corbel__use_alg(sig_structure *s, corbel_alg alg);

/* Begins the operation in op.state, and feeds it all that s has. Whatever the status, it has to be
 * finished. */
void corbel__sig_begin(sig_structure *s);
/* These do nothing after a failure. */
void corbel__sig_feed(sig_structure *s, const void *ptr, size_t len);
void corbel__sig_feed_head(sig_structure *s, uint64_t len);
/* Signs into `signature`, or verifies it, unless there has been a failure. It always calls the
 * provider's `end`, after a failed `begin` too. */
corbel_status corbel__sig_finish(sig_structure *s);

/* Signs or verifies, from begin to end, a countersignature for that header label. The body's fields
 * in s are the target's, and the signer's are the countersigner's. other_field is the target's
 * signature or MAC if that is covered beside a payload, and else NULL. */
corbel_status corbel__run_countersignature(sig_structure *s, unsigned label,
                                           const corbel_bytes *other_field);

#endif
