/* The one trip that every signature and MAC takes: the algorithm is matched to the key, and the
 * Sig_structure (RFC 9052, 4.4 and 6.3) is fed to the provider in pieces, never assembled. */
#ifndef CORBEL_COSE_TRIP_H
#define CORBEL_COSE_TRIP_H

#include "corbel/message.h"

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
    uint8_t type;     /* a corbel_message_type */
} message_kind;

extern const message_kind corbel__sign1, corbel__mac0, corbel__sign;

enum { BODY_PROTECTED, SIGNER_PROTECTED, EXTERNAL_AAD, PAYLOAD, PART_COUNT };

struct corbel_trip {
    corbel_operation op;
    corbel_status status; /* of the feeding so far */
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
corbel_status corbel__trip_end(trip *t);

#endif
