/* The claims of a CCA platform and of a realm. */
#include "psa_rules.h"

static bool is_platform_profile(corbel_item value)
{
    return corbel__starts_with(value, "tag:arm.com,%%%%:cca_platform#") ||
           corbel_equals(value, corbel_text_value("http://arm.com/CCA-SSD/1.0.0"));
}

static bool is_realm_profile(corbel_item value)
{
    return corbel__starts_with(value, "tag:arm.com,%%%%:realm#");
}

static const shape cca_bytes = {
    .types = TYPE_BIT(BYTES), .min = 1, .rule = "must be one or more bytes"};
static const shape cca_hash_name = {.types = TYPE_BIT(TEXT), .min = 1, .rule = "must name a hash"};
static const shape cca_wide = {
    .types = TYPE_BIT(BYTES), .min = 64, .max = 64, .rule = "must be 64 bytes"};
static const shape cca_platform_profile = {.types = TYPE_BIT(TEXT),
                                           .test = is_platform_profile,
                                           .rule = "must name a CCA platform profile"};
static const shape cca_realm_profile = {
    .types = TYPE_BIT(TEXT), .test = is_realm_profile, .rule = "must name a CCA realm profile"};
static const shape cca_measurements = {.types = TYPE_BIT(ARRAY),
                                       .min = 4,
                                       .max = 4,
                                       .each = &corbel__hash_shape,
                                       .rule = "must be an array of four measurements"};

static const field cca_platform_fields[] = {
    {CORBEL_EAT_PROFILE, true, "eat_profile", &cca_platform_profile},
    {CORBEL_CCA_PLATFORM_CONFIG, true, "cca-platform-config", &corbel__bytes_shape},
    {CORBEL_CCA_PLATFORM_HASH, true, "cca-platform-hash-algo-id", &cca_hash_name},
    {0},
};

static const field realm_fields[] = {
    {CORBEL_EAT_NONCE, true, "eat_nonce", &cca_wide},
    {CORBEL_EAT_PROFILE, false, "eat_profile", &cca_realm_profile},
    {CORBEL_CCA_REALM_PERSONALIZATION, true, "cca-realm-personalization-value", &cca_wide},
    {CORBEL_CCA_REALM_HASH, true, "cca-realm-hash-algo-id", &cca_hash_name},
    {CORBEL_CCA_REALM_KEY, true, "cca-realm-public-key", &cca_bytes},
    {CORBEL_CCA_REALM_INITIAL_MEASUREMENT, true, "cca-realm-initial-measurement",
     &corbel__hash_shape},
    {CORBEL_CCA_REALM_MEASUREMENTS, true, "cca-realm-extensible-measurements", &cca_measurements},
    {CORBEL_CCA_REALM_KEY_HASH, true, "cca-realm-public-key-hash-algo-id", &cca_hash_name},
    {0},
};

const shape corbel__cca_platform_claims =
    CLAIMS_SET(cca_platform_fields, &corbel__psa_platform_claims);
const shape corbel__cca_realm_claims = CLAIMS_SET(realm_fields, &corbel__eat_claims);
