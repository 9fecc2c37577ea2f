/* COSE_Sign1 (RFC 9052, 4.2): a payload with one signature. */
#ifndef CORBEL_SIGN1_H
#define CORBEL_SIGN1_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes a signed message. If out is too small nothing is signed or touched, and out->len is the
 * exact size. An attached payload may lie anywhere in out's own memory, so one buffer is enough;
 * after a failure it is still in its place. */
corbel_status corbel_sign1_sign(const corbel_key *key, corbel_bytes payload,
                                const corbel_sign_options *options, corbel_buffer *out);

/* Verifies a message in any serialization, and only then hands out its payload. */
corbel_status corbel_sign1_verify(const corbel_key *key, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out);

/* Signing in two steps, with the private key elsewhere: key may be its public half. Take the
 * Sig_structure or its digest, have that signed, and attach the signature (for ECDSA: r, then s)
 * with the same key, payload and options. Attaching checks only the signature's length. For
 * the first step, headers of over 256 bytes are written in scratch. */
corbel_status corbel_sign1_to_be_signed(const corbel_key *key, corbel_bytes payload,
                                        const corbel_sign_options *options, corbel_buffer *out);
corbel_status corbel_sign1_digest(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out);
corbel_status corbel_sign1_attach(const corbel_key *key, corbel_bytes payload,
                                  corbel_bytes signature, const corbel_sign_options *options,
                                  corbel_buffer *out);
/* corbel_sign1_attach, but only if the signature verifies under the key. ECDSA's may be in DER. */
corbel_status corbel_sign1_attach_verified(const corbel_key *key, corbel_bytes payload,
                                           corbel_bytes signature,
                                           const corbel_sign_options *options, corbel_buffer *out);

/* Converts an ECDSA signature between DER, as HSMs and OpenSSL have it, and COSE's r and s side by
 * side, which take `size` bytes together: a key's signature_size. DER that is not exactly two such
 * numbers, or an odd size, is CORBEL_ERR_SIGNATURE_LENGTH. */
corbel_status corbel_ecdsa_from_der(corbel_bytes der, size_t size, corbel_buffer *out);
corbel_status corbel_ecdsa_to_der(corbel_bytes signature, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
