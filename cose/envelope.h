/* The envelope of a message that is being read: its tags, and its array of protected headers,
 * unprotected headers, payload and signature. Every verifying call and corbel_peek begin here. */
#ifndef CORBEL_COSE_ENVELOPE_H
#define CORBEL_COSE_ENVELOPE_H

#include "header_check.h"
#include "sig_structure.h"

/* Enough to join a chunked protected header and an ECDSA signature, for a caller with no scratch.
 */
enum { JOIN_ROOM_SIZE = 136 };

typedef struct corbel_envelope {
    uint8_t type; /* the tag, or 0 */
    uint8_t tagging;
    bool detached;
    sig_structure
        sig; /* gets its parts as they are found; its op.scratch is where strings are joined */
    const corbel_verify_options *options;
    const corbel_bytes *message;
    const uint8_t *fault; /* the item that was looked at last, and so is to blame for a failure */
    header_layer body;
    const uint8_t *last; /* the signature, or the array of signers */
} envelope;

static inline const corbel_verify_options *verify_options(const corbel_verify_options *options)
{
    return options ? options : &corbel__default_options.verify;
}

/* Reads a message up to its last element. join_room is NULL, or has JOIN_ROOM_SIZE bytes. */
corbel_status corbel__open_envelope(envelope *e, const corbel_bytes *message,
                                    const corbel_verify_options *options, uint8_t *join_room);

/* Tests that cbor is exactly one well-formed item. */
corbel_status corbel__scan_one_item(envelope *e, const corbel_bytes *cbor);
/* Finds the elements of an array of exactly `count`, and in items[count] the end of the last. */
corbel_status corbel__split_array(envelope *e, const uint8_t *array, const uint8_t **items,
                                  size_t count);
/* The content of the byte string at `at`. */
corbel_status corbel__read_bytes(envelope *e, const uint8_t *at, corbel_bytes *content);
/* Reads and checks the two buckets that begin at items[0] and items[1], and end at items[2]. */
corbel_status corbel__read_layer(envelope *e, const uint8_t *const *items, header_layer *layer,
                                 corbel_bytes *protected_bytes);

/* Returns status, having filled in the options' error if it is a failure. */
corbel_status corbel__envelope_error(const envelope *e, corbel_status status);

static inline bool has_payload(const envelope *e)
{
    return e->sig.payload.ptr || e->sig.source;
}

/* Holds what has been read to the options' profiles: at first the whole message and, once there is
 * a signer's protected header, that alone. */
static inline corbel_status check_profiles(envelope *e)
{
    return e->options->profiles.apply ? e->options->profiles.apply(e) : CORBEL_OK;
}

#endif
