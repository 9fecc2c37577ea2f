/* The one trip that every signature and MAC takes: the algorithm is matched to the key, and the
 * Sig_structure (RFC 9052, 4.4 and 6.3) is fed to the provider in pieces, never assembled. */
#ifndef CORBEL_COSE_TRIP_H
#define CORBEL_COSE_TRIP_H

#include "corbel/message.h"

#include "../src/inner/bytes.h"
#include "alg.h"

/* A provider whose hash state is larger than mbedTLS's own needs this raised when it is built. */
#ifndef CORBEL_TRIP_STATE_SIZE
#define CORBEL_TRIP_STATE_SIZE CORBEL_SIGNATURE_STATE_SIZE
#endif
#define TRIP_MAC_STATE_SIZE                                                                        \
    (CORBEL_TRIP_STATE_SIZE + CORBEL_MAC_STATE_SIZE - CORBEL_SIGNATURE_STATE_SIZE)

enum { TAG_CWT = 61 };

typedef struct corbel_trip trip;

typedef struct {
    /* Feeds and ends the trip, with room on the stack for the provider's state. */
    corbel_status (*run)(trip *t);
    char context[13]; /* the Sig_structure's own head and first element, encoded */
    uint8_t context_len;
    uint8_t type; /* a corbel_message_type */
    bool is_mac;
} message_kind;

#define MESSAGE_KIND(run, context, type)                                                           \
    {                                                                                              \
        run, context, sizeof(context) - 1, type, (type) == CORBEL_MAC0                             \
    }

extern const message_kind corbel__sign1, corbel__mac0, corbel__sign;

/* All zeros: what NULL options stand for. */
extern const union default_options {
    corbel_sign_options sign;
    corbel_verify_options verify;
} corbel__default_options;

enum { BODY_PROTECTED, SIGNER_PROTECTED, EXTERNAL_AAD, PAYLOAD, PART_COUNT };

struct corbel_trip {
    corbel_operation op;
    corbel_status status;    /* of the feeding so far */
    uint16_t signature_size; /* that the key and algorithm give */
    const message_kind *kind;
    corbel_bytes parts[PART_COUNT];
    const corbel_source *source; /* if set, it feeds the payload */
    /* The one to verify, or the room in the output for the one to make. */
    corbel_bytes signature;
};

/* Sign1 or Mac0, whichever the key is for. */
static inline const message_kind *kind_for(const corbel_key *key)
{
    return key && key->type == CORBEL_KEY_SYMMETRIC ? &corbel__mac0 : &corbel__sign1;
}

/* Settles that op.key may sign or verify this kind of message with alg. */
corbel_status corbel__trip_choose(trip *t, corbel_alg alg);
/* Begins the operation, and feeds all that the trip has. Whatever its status, it has to end. */
void corbel__trip_begin(trip *t);
/* These do nothing once the trip has failed. */
void corbel__trip_feed(trip *t, const void *ptr, size_t len);
void corbel__trip_feed_head(trip *t, uint64_t len);

/* Signs or verifies, unless the trip has failed, and ends the operation. */
static inline corbel_status trip_end(trip *t)
{
    const corbel_key_ops *ops = t->op.key->ops;
    if (t->status == CORBEL_OK) {
        t->status = t->op.signing
                        ? ops->sign(&t->op, (uint8_t *)t->signature.ptr, t->signature_size)
                        : ops->verify(&t->op, t->signature.ptr, t->signature_size);
    }
    t->op.key->ops->end(&t->op);
    t->op.state = NULL;
    return t->status;
}

#endif
