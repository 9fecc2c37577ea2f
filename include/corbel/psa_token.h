/* PSA attestation tokens (RFC 9783), for the calls of token.h. */
#ifndef CORBEL_PSA_TOKEN_H
#define CORBEL_PSA_TOKEN_H

#include "token.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_PSA_PROFILE_TFM "tag:psacertified.org,2023:psa#tfm"

enum {
    CORBEL_PSA_CLIENT_ID = 2394,
    CORBEL_PSA_LIFECYCLE = 2395,
    CORBEL_PSA_IMPLEMENTATION_ID = 2396,
    CORBEL_PSA_CERTIFICATION_REFERENCE = 2398,
    CORBEL_PSA_SOFTWARE_COMPONENTS = 2399,
    CORBEL_PSA_VERIFICATION_SERVICE = 2400
};

/* RFC 9783, and the two profiles before it: http://arm.com/psa/2.0.0 and PSA_IOT_PROFILE_1. */
const corbel_token_rules *corbel_psa_rules(void);

/* In both structs, what is absent has a NULL ptr. */
typedef struct {
    corbel_bytes measurement, signer_id;
    corbel_bytes type, version, description; /* text */
} corbel_psa_component;

typedef struct {
    corbel_bytes nonce, instance_id, implementation_id, boot_seed;
    corbel_bytes profile, certification_reference, verification_service; /* text */
    int32_t client_id;
    uint16_t lifecycle;
    const corbel_psa_component *components;
    size_t component_count;
} corbel_psa_claims;

/* Writes the claims map of RFC 9783, by default with the TF-M profile. */
void corbel_put_psa_claims(corbel_writer *w, const corbel_psa_claims *claims);

/* Reads the claims of any of the three profiles, or of a CCA platform. The components go to room;
 * more than cap is CORBEL_ERR_BUFFER, unless room is NULL and only their count is wanted. */
corbel_psa_claims corbel_get_psa_claims(corbel_item claims, corbel_psa_component *room, size_t cap);

/* A token verifies in any lifecycle state, but only in two can what it says be relied on:
 * secured, and debugging outside the PSA root of trust (RFC 9783, 4.3.1). */
static inline bool corbel_psa_is_trustworthy(uint16_t lifecycle)
{
    return lifecycle >> 8 == 0x30 || lifecycle >> 8 == 0x40;
}

#ifdef __cplusplus
}
#endif
#endif
