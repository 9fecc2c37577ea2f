/* Writing a message: what the one-shot, two-step, streamed and many-signer calls share. */
#ifndef CORBEL_COSE_SIGN_H
#define CORBEL_COSE_SIGN_H

#include "header_write.h"
#include "sig_structure.h"

static inline const corbel_sign_options *sign_options(const corbel_sign_options *options)
{
    return options ? options : &corbel__default_options.sign;
}

/* Sets all of s but its protected headers, its payload and the place of its signature, for signing
 * with the key's own algorithm. */
corbel_status corbel__prepare_to_sign(sig_structure *s, const message_kind *kind,
                                      const corbel_key *key, const corbel_sign_options *options);

/* Appends all that comes before the bytes of the payload, or before the last element if that is
 * detached. */
corbel_status corbel__append_start(corbel_buffer *out, unsigned type, header_plan *body,
                                   uint64_t payload_len);

/* Measures a message whose last element takes `last_size` bytes and, if it fits, writes all but
 * that. The payload is moved to its place, and s->payload follows it there. */
corbel_status corbel__write_body(corbel_buffer *out, sig_structure *s, header_plan *body,
                                 size_t last_size);

/* Appends the signature's head, and leaves the room after it for s to sign into. */
void corbel__reserve_signature(corbel_buffer *out, sig_structure *s);

/* What every signing call returns through. After a failure it leaves no length and, for the
 * caller's next try, puts a payload that was given in out's own memory back in its place. */
corbel_status corbel__signing_result(const sig_structure *s, corbel_status status,
                                     const uint8_t *given_payload, corbel_error *error,
                                     corbel_buffer *out);

/* Writes a COSE_Sign1 or a COSE_Mac0. */
corbel_status corbel__sign_single(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out,
                                  const message_kind *kind);

#endif
