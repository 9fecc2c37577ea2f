/* Arm CCA attestation tokens (draft-ffm-rats-cca-token): a platform's token and a realm's. */
#ifndef CORBEL_CCA_H
#define CORBEL_CCA_H

#include "provider.h"
#include "token.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The CBOR tags of a CCA token. */
enum {
    CORBEL_TAG_CCA = 399,    /* a map of the two tokens */
    CORBEL_TAG_CCA_CMW = 907 /* the same as a collection of Conceptual Message Wrappers */
};

/* The keys of that map. */
enum {
    CORBEL_CCA_PLATFORM_TOKEN = 44234, /* the token about the hardware and its firmware */
    CORBEL_CCA_REALM_TOKEN = 44241     /* the token about the confidential virtual machine */
};

/* A CCA token that verified. It points into the input and the scratch; do not move or copy it. */
typedef struct {
    corbel_token platform; /* signed by one of the caller's keys */
    corbel_token realm;    /* signed by the claim CORBEL_CCA_REALM_KEY; its message has no key */
} corbel_cca_token;

/* Verifies the platform's token with the keyring, checks that it vouches for the realm's key, and
 * verifies the realm's token with that key. The policy's time applies to both tokens, and the rest,
 * such as the nonce, to the realm's. Its rules are not used. Each token gets half of the scratch.
 *
 * Fails as corbel_token_verify does, with CORBEL_ERR_CCA if the input is not a CCA token, and with
 * CORBEL_ERR_BINDING if the two do not belong together. */
corbel_status corbel_cca_verify(const corbel_keyring *platform_keys,
                                const corbel_provider *provider, corbel_bytes token,
                                const corbel_token_policy *policy, corbel_cca_token *out);

#ifdef __cplusplus
}
#endif
#endif
