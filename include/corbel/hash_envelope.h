/* Hash envelopes (RFC 9995): messages whose payload is the digest of content that travels apart.
 *
 * Checking one takes three calls. Any verifying call tells that the signature is good,
 * corbel_hash_envelope_read that the message is an envelope, and corbel_hash_envelope_match that
 * some content is the one that was signed. */
#ifndef CORBEL_HASH_ENVELOPE_H
#define CORBEL_HASH_ENVELOPE_H

#include "content.h"
#include "keyring.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Hashes the content, and writes to out a COSE_Sign1 of the digest or, with a symmetric key, a
 * COSE_Mac0. The options' params must have CORBEL_HEADER_PAYLOAD_HASH_ALG, may have the content's
 * type and location, all protected, and must not have CORBEL_HEADER_CONTENT_TYPE. Otherwise it
 * fails as corbel_hash_envelope_read would. If out is too small, the content is not read. */
corbel_status corbel_hash_envelope_sign(const corbel_key *key, const corbel_provider *provider,
                                        const corbel_content *content,
                                        const corbel_sign_options *options, corbel_buffer *out);

/* The first half of corbel_hash_envelope_sign: checks the params, and writes the digest to out.
 * Sign that with the same options by any call, such as corbel_sign_many. */
corbel_status corbel_hash_envelope_payload(const corbel_provider *provider,
                                           const corbel_content *content,
                                           const corbel_sign_options *options, corbel_buffer *out);

/* What an envelope says of its content. It points into the message, the payload or the scratch. */
typedef struct {
    corbel_alg hash;           /* CORBEL_SHA256, CORBEL_SHA384 or CORBEL_SHA512 */
    corbel_bytes digest;       /* the payload */
    corbel_value content_type; /* a CoAP format or a text; CORBEL_TYPE_NONE if there is none */
    corbel_bytes location;     /* a text, or a NULL ptr; the library never fetches it */
} corbel_hash_envelope;

/* Checks that a verified message is a hash envelope, and fills in out, which is all zeros after a
 * failure. A detached digest must have been given as the payload, not as a source. Scratch is as
 * for corbel_verified_headers.
 *
 * Fails with CORBEL_ERR_NOT_HASH_ENVELOPE if the headers name no hash, and with
 * CORBEL_ERR_HASH_ENVELOPE if a rule is broken; the error's subject and reason say which. */
corbel_status corbel_hash_envelope_read(const corbel_verified *message, corbel_scratch scratch,
                                        corbel_hash_envelope *out, corbel_error *error);

/* Hashes content, and returns CORBEL_ERR_CONTENT_DIGEST unless it has the envelope's digest. */
corbel_status corbel_hash_envelope_match(const corbel_provider *provider,
                                         const corbel_hash_envelope *hashed,
                                         const corbel_content *content);

/* The hash that a message claims in its protected header: CORBEL_ALG_NONE if none, and
 * CORBEL_ALG_OTHER if it is not one of the three. If the digest is detached, hash the content by
 * this and verify with the result as the payload. */
corbel_alg corbel_hash_envelope_alg(const corbel_unverified *message);

#ifdef __cplusplus
}
#endif
#endif
