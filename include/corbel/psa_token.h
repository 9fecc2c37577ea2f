/* Attestation tokens of Arm's Platform Security Architecture (RFC 9783), for the calls of
 * token.h. */
#ifndef CORBEL_PSA_TOKEN_H
#define CORBEL_PSA_TOKEN_H

#include "token.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The eat_profile of RFC 9783's profile for Trusted Firmware-M. */
#define CORBEL_PSA_PROFILE_TFM "tag:psacertified.org,2023:psa#tfm"

/* The labels of PSA's own claims. */
enum {
    CORBEL_PSA_CLIENT_ID = 2394,               /* who on the device asked for the token */
    CORBEL_PSA_LIFECYCLE = 2395,               /* the device's security lifecycle state */
    CORBEL_PSA_IMPLEMENTATION_ID = 2396,       /* identifies the immutable root of trust */
    CORBEL_PSA_CERTIFICATION_REFERENCE = 2398, /* its PSA Certified number */
    CORBEL_PSA_SOFTWARE_COMPONENTS = 2399,     /* the software that was measured at boot */
    CORBEL_PSA_VERIFICATION_SERVICE = 2400     /* a hint about where to verify the token */
};

/* The rules of RFC 9783, which also accept the two earlier profiles, http://arm.com/psa/2.0.0 and
 * PSA_IOT_PROFILE_1. They are static. */
const corbel_token_rules *corbel_psa_rules(void);

/* One piece of measured software. What is absent has a NULL ptr. */
typedef struct {
    corbel_bytes measurement, signer_id;     /* hashes of the code and of its signer's key */
    corbel_bytes type, version, description; /* text: its role, its version, and the hash used */
} corbel_psa_component;

/* The claims of a PSA token, all borrowed. What is absent has a NULL ptr. */
typedef struct {
    corbel_bytes nonce;             /* the verifier's challenge */
    corbel_bytes instance_id;       /* identifies this device; the ueid claim */
    corbel_bytes implementation_id; /* identifies its root of trust */
    corbel_bytes boot_seed;         /* a value that is new at each boot */
    /* Text: the profile that it follows, its PSA Certified number, and a hint about where to verify
     * it. */
    corbel_bytes profile, certification_reference, verification_service;
    int32_t client_id;                      /* who asked; negative for the non-secure side */
    uint16_t lifecycle;                     /* see corbel_psa_is_trustworthy */
    const corbel_psa_component *components; /* the measured software */
    size_t component_count;                 /* the length of that array */
} corbel_psa_claims;

/* Writes the claims map of RFC 9783, by default with the TF-M profile. A failure stays in the
 * writer. corbel_token_sign checks the claims, if it is given corbel_psa_rules. */
void corbel_put_psa_claims(corbel_writer *w, const corbel_psa_claims *claims);

/* Reads the claims of any of the three profiles, or of a CCA platform. The result points into the
 * token, and its components are stored in room. More than cap of them is CORBEL_ERR_BUFFER, unless
 * room is NULL, which only counts them. A failure stays in the item's reader. */
corbel_psa_claims corbel_get_psa_claims(corbel_item claims, corbel_psa_component *room, size_t cap);

/* Whether a token from a device in this lifecycle state can be relied on. Verifying does not check
 * that. Two states qualify: secured, and debugging outside the PSA root of trust (RFC 9783,
 * 4.3.1). */
static inline bool corbel_psa_is_trustworthy(uint16_t lifecycle)
{
    return lifecycle >> 8 == 0x30 || lifecycle >> 8 == 0x40;
}

#ifdef __cplusplus
}
#endif
#endif
