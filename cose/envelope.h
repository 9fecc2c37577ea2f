/* Reading a message: what every verifying call and corbel_peek share. The message is found
 * well-formed first, and read without bounds checks from then on. */
#ifndef CORBEL_COSE_ENVELOPE_H
#define CORBEL_COSE_ENVELOPE_H

#include "../src/inner/decode.h"
#include "trip.h"

/* Stands in for the caller's scratch, to join a chunked protected header and signature. */
enum { SPARE_SIZE = 136 };

/* The headers of a body or of a signer. */
typedef struct {
    corbel_bytes encoded;
    /* The values of labels 1 to 4: a protected one, else an unprotected one, else NULL. */
    const uint8_t *params[CORBEL_HEADER_KID];
    bool alg_is_protected;
} layer;

static inline const uint8_t *layer_param(const layer *l, unsigned label)
{
    return l->params[label - 1];
}

typedef struct corbel_envelope {
    uint8_t type; /* the tag, or 0 */
    uint8_t tagging;
    bool detached;
    trip trip; /* holds the parts as they are found, and the scratch */
    const corbel_verify_options *options;
    const corbel_bytes *message;
    const uint8_t *at; /* where the blame goes */
    layer body;
    const uint8_t *last; /* the signature, or the array of signers */
} envelope;

/* Reads a message up to its last element. `spare` is NULL or has SPARE_SIZE bytes. */
corbel_status corbel__open_envelope(envelope *e, const corbel_bytes *message,
                                    const corbel_verify_options *options, uint8_t *spare);

/* Tests that cbor is one well-formed item. */
corbel_status corbel__scan_whole(envelope *e, const corbel_bytes *cbor);
/* Finds the elements of an array of exactly that many, and the end of the last. */
corbel_status corbel__split(envelope *e, const uint8_t *array, const uint8_t **items, size_t count);
/* Reads the byte string at `at`. */
corbel_status corbel__read_bytes(envelope *e, const uint8_t *at, corbel_bytes *content);

/* What every verifying call returns through: it fills in the error, or the result. */
corbel_status corbel__envelope_error(const envelope *e, corbel_status status);
void corbel__envelope_result(const envelope *e, corbel_verified *out);

static inline corbel_status check_payload(envelope *e)
{
    return e->trip.parts[PAYLOAD].ptr || e->trip.source ? CORBEL_OK : CORBEL_ERR_DETACHED;
}

/* Holds what has been read to the options' profiles: at first the whole message, and once the
 * trip has a signer's protected header, that alone. */
static inline corbel_status check_profiles(envelope *e)
{
    return e->options->profiles.apply ? e->options->profiles.apply(e) : CORBEL_OK;
}

/* header_check.c */

/* Reads and checks the two buckets that begin at items[0] and items[1], and end at items[2]. */
corbel_status corbel__read_layer(envelope *e, const uint8_t *const *items, layer *l,
                                 corbel_bytes *protected_bytes);
/* The argument of the head at `at`, if it is of that major type and under 65,536; else 0. */
unsigned corbel__small_argument(const uint8_t *at, unsigned major);
/* The rules of crit (RFC 9052, 3.1). */
corbel_status corbel__check_crit(envelope *e, const layer *l, const uint8_t *protected_map);

/* The alg in a layer, if it has one. */
static inline corbel_alg layer_alg(const layer *l)
{
    const uint8_t *at = layer_param(l, CORBEL_HEADER_ALG);
    if (!at) {
        return CORBEL_ALG_NONE;
    }
    unsigned negative = *at >> 5 & 1;
    corbel_alg argument = (corbel_alg)corbel__small_argument(at, negative);
    return argument == 0 ? CORBEL_ALG_OTHER : negative ? -1 - argument : argument;
}

/* header.c */

/* corbel_read_headers, in a reader that has been started. */
corbel_headers corbel__open_headers(corbel_reader *reader, corbel_bytes headers);

/* labels.c */

/* The labels that are in either of two lists, which it borrows. */
corbel_labels corbel__labels_either(const corbel_labels pair[2]);

/* verify.c */

/* Readies the trip for this key, layer and signature, up to where the payload is needed. */
corbel_status corbel__admit(envelope *e, const layer *l, const corbel_key *key,
                            const uint8_t *signature_at);
/* Reads a Sign1 or a Mac0, and admits the key. */
corbel_status corbel__admit_single(envelope *e, const message_kind *kind, const corbel_key *key);

/* Verifies a Sign1 or a Mac0. */
static ALWAYS_INLINE corbel_status verify_single(const message_kind *kind, const corbel_key *key,
                                                 corbel_bytes message,
                                                 const corbel_verify_options *options,
                                                 corbel_verified *out)
{
    envelope e;
    uint8_t spare[SPARE_SIZE];
    memset(out, 0, sizeof *out);
    corbel_status status = corbel__open_envelope(&e, &message, options, spare);
    if (status == CORBEL_OK && (status = check_payload(&e)) == CORBEL_OK &&
        (status = corbel__admit_single(&e, kind, key)) == CORBEL_OK &&
        (status = kind->run(&e.trip)) == CORBEL_OK) {
        corbel__envelope_result(&e, out);
    }
    return corbel__envelope_error(&e, status);
}

#endif
