/* COSE_Sign1 (RFC 9052, 4.2): a payload with one signature. */
#ifndef CORBEL_SIGN1_H
#define CORBEL_SIGN1_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Signs the payload, and writes the message to out. An attached payload may lie anywhere in out's
 * own memory, so one buffer is enough; after a failure it is still in its place. A detached
 * payload, and whatever the options point to, must lie elsewhere.
 *
 * If out is too small, nothing is signed or written: the result is CORBEL_ERR_BUFFER, and out->len
 * is the exact size. It also fails if the key cannot sign, or a header parameter is not allowed. */
corbel_status corbel_sign1_sign(const corbel_key *key, corbel_bytes payload,
                                const corbel_sign_options *options, corbel_buffer *out);

/* Verifies a message in any serialization, and only then returns its payload. out points into the
 * message or the options' scratch, and is all zeros after a failure. Fails with
 * CORBEL_ERR_SIGNATURE if the key did not sign these bytes; other statuses say what is wrong with
 * the message's form, headers or algorithm. */
corbel_status corbel_sign1_verify(const corbel_key *key, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out);

/* The first step of signing with a private key that is elsewhere: writes to out the bytes to be
 * signed, the Sig_structure. key may be the public half. Headers of over 256 bytes need the
 * options' scratch. Fails as corbel_sign1_sign does, and with CORBEL_ERR_ARGUMENT if the payload
 * lies where out gets the headers. */
corbel_status corbel_sign1_to_be_signed(const corbel_key *key, corbel_bytes payload,
                                        const corbel_sign_options *options, corbel_buffer *out);
/* As corbel_sign1_to_be_signed, but writes the digest of those bytes. EdDSA and ML-DSA do not sign
 * a digest, and fail with CORBEL_ERR_KEY_USAGE, as does a key from corbel_es256_key. */
corbel_status corbel_sign1_digest(const corbel_key *key, corbel_bytes payload,
                                  const corbel_sign_options *options, corbel_buffer *out);
/* The second step: writes the message to out, given the signature (for ECDSA: r, then s) and the
 * same key, payload and options. Only the signature's length is checked; a wrong one is
 * CORBEL_ERR_SIGNATURE_LENGTH. One that lies in out, before its own place, is
 * CORBEL_ERR_ARGUMENT. */
corbel_status corbel_sign1_attach(const corbel_key *key, corbel_bytes payload,
                                  corbel_bytes signature, const corbel_sign_options *options,
                                  corbel_buffer *out);
/* As corbel_sign1_attach, but fails with CORBEL_ERR_SIGNATURE unless the signature verifies with
 * the key. An ECDSA signature may also be in DER. */
corbel_status corbel_sign1_attach_verified(const corbel_key *key, corbel_bytes payload,
                                           corbel_bytes signature,
                                           const corbel_sign_options *options, corbel_buffer *out);

/* Converts an ECDSA signature from DER, as HSMs and OpenSSL write it, to COSE's r and s side by
 * side, in out. `size` is their length together: the key's signature_size. DER that is not exactly
 * two such numbers, or an odd size, is CORBEL_ERR_SIGNATURE_LENGTH. In this call and the next, an
 * input that lies in out is CORBEL_ERR_ARGUMENT. */
corbel_status corbel_ecdsa_from_der(corbel_bytes der, size_t size, corbel_buffer *out);
/* Converts r and s side by side to DER, in out. An odd length is CORBEL_ERR_SIGNATURE_LENGTH. */
corbel_status corbel_ecdsa_to_der(corbel_bytes signature, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
