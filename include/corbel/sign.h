/* COSE_Sign (RFC 9052, 4.1): a payload with several signatures. corbel_verify checks one. */
#ifndef CORBEL_SIGN_H
#define CORBEL_SIGN_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A key and its own headers; the fields mean what they do in corbel_sign_options. */
typedef struct {
    const corbel_key *key;
    corbel_bytes kid;
    corbel_params params;
    corbel_bytes protected_bytes;
} corbel_signer;

/* Works as corbel_sign1_sign does. The headers in options are those of the body. */
corbel_status corbel_sign_many(const corbel_signer *signers, size_t count, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
