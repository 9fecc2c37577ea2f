/* COSE_Mac0 (RFC 9052, 6.2): a payload with an HMAC under a shared secret. */
#ifndef CORBEL_MAC0_H
#define CORBEL_MAC0_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the payload and its HMAC to out, using a symmetric key. Memory and failures are as for
 * corbel_sign1_sign. */
corbel_status corbel_mac0_sign(const corbel_key *key, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out);
/* Checks a message's HMAC with a symmetric key, and only then returns its payload. Memory and
 * failures are as for corbel_sign1_verify. */
corbel_status corbel_mac0_verify(const corbel_key *key, corbel_bytes message,
                                 const corbel_verify_options *options, corbel_verified *out);

#ifdef __cplusplus
}
#endif
#endif
