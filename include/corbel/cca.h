/* Arm CCA attestation tokens (draft-ffm-rats-cca-token): a platform's token and a realm's. */
#ifndef CORBEL_CCA_H
#define CORBEL_CCA_H

#include "provider.h"
#include "token.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { CORBEL_TAG_CCA = 399, CORBEL_TAG_CCA_CMW = 907 };

enum { CORBEL_CCA_PLATFORM_TOKEN = 44234, CORBEL_CCA_REALM_TOKEN = 44241 };

typedef struct {
    corbel_token platform;
    corbel_token realm; /* its message has no key: that was the claim CORBEL_CCA_REALM_KEY */
} corbel_cca_token;

/* Verifies the platform's token with the keyring, that it vouches for the realm's key, and the
 * realm's token with that key. The policy's rules are not used. Its time holds for
 * both tokens, and the rest, such as the nonce, for the realm's. Each gets half of the scratch. */
corbel_status corbel_cca_verify(const corbel_keyring *platform_keys,
                                const corbel_provider *provider, corbel_bytes token,
                                const corbel_token_policy *policy, corbel_cca_token *out);

#ifdef __cplusplus
}
#endif
#endif
