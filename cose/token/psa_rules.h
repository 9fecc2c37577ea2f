/* What the PSA claims' tables share with their typed form and with CCA. */
#ifndef CORBEL_COSE_TOKEN_PSA_H
#define CORBEL_COSE_TOKEN_PSA_H

#include "corbel/psa_token.h"

#include "rules.h"

enum {
    PSA_2_BOOT_SEED = 2397,
    LEGACY_PROFILE = -75000,
    LEGACY_CLIENT_ID = -75001,
    LEGACY_LIFECYCLE = -75002,
    LEGACY_IMPLEMENTATION_ID = -75003,
    LEGACY_BOOT_SEED = -75004,
    LEGACY_CERTIFICATION_REFERENCE = -75005,
    LEGACY_SOFTWARE_COMPONENTS = -75006,
    LEGACY_NO_MEASUREMENTS = -75007,
    LEGACY_NONCE = -75008,
    LEGACY_INSTANCE_ID = -75009,
    LEGACY_VERIFICATION_SERVICE = -75010
};

enum {
    COMPONENT_TYPE = 1,
    COMPONENT_MEASUREMENT,
    COMPONENT_VERSION = 4,
    COMPONENT_SIGNER_ID,
    COMPONENT_DESCRIPTION
};

/* The claims that every PSA token since the first profile has in common with a CCA platform's. */
extern const shape corbel__psa_platform_claims;
extern const shape corbel__hash_shape; /* 32, 48 or 64 bytes */

/* The shape of the PSA profile that a claims map is in. */
const shape *corbel__psa_shape_of(corbel_item claims);

#endif
