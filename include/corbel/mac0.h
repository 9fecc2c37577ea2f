/* COSE_Mac0 (RFC 9052, 6.2): a payload with an HMAC under a shared secret. */
#ifndef CORBEL_MAC0_H
#define CORBEL_MAC0_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* These work as their namesakes in sign1.h do, with a symmetric key. */
corbel_status corbel_mac0_sign(const corbel_key *key, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out);
corbel_status corbel_mac0_verify(const corbel_key *key, corbel_bytes message,
                                 const corbel_verify_options *options, corbel_verified *out);

#ifdef __cplusplus
}
#endif
#endif
