/* The claims of RFC 9783, 4, and of the two profiles before it. */
#include "psa_rules.h"

#include "../../src/inner/text.h"
#include "agreement.h"

#define PSA_2_PROFILE "http://arm.com/psa/2.0.0"

static bool is_not_zero(corbel_item value)
{
    return corbel_get_int(value) != 0;
}

static bool is_lifecycle(corbel_item value)
{
    return (corbel_get_int(value) & 0x0f00) == 0;
}

static bool is_random_ueid(corbel_item value)
{
    corbel_head string;
    corbel__head_decode(value.at, &string);
    return corbel__string_next(&string) == 1;
}

static bool is_reference(corbel_item value)
{
    return corbel__starts_with(value, corbel_get_size(value) == 13 ? "%%%%%%%%%%%%%"
                                                                   : "%%%%%%%%%%%%%-%%%%%");
}

static bool is_psa_profile(corbel_item value)
{
    return corbel__starts_with(value, "tag:psacertified.org,2023:psa#") ||
           corbel_equals(value, corbel_text_value(PSA_2_PROFILE));
}

/* The drafts spell the name in two ways. Firmware has kept the old label for newer names, and
 * TF-M's tools put the web address of a profile there. */
static bool is_legacy_profile(corbel_item value)
{
    return equals_without_case(corbel_get_text(value), "psa_iot_profile_1") ||
           is_psa_profile(value) || corbel__starts_with(value, "tag:psacertified.org,2019:psa#") ||
           corbel__starts_with(value, "http://") || corbel__starts_with(value, "https://");
}

const shape corbel__hash_shape = {.types = TYPE_BIT(BYTES),
                                  .min = 32,
                                  .max = 64,
                                  .step = 16,
                                  .rule = "must be 32, 48 or 64 bytes"};
static const shape psa_text = {.types = TYPE_BIT(TEXT), .rule = "must be text"};
static const shape psa_id = {
    .types = TYPE_BIT(BYTES), .min = 32, .max = 32, .rule = "must be 32 bytes"};
static const shape psa_instance_id = {.types = TYPE_BIT(BYTES),
                                      .min = 33,
                                      .max = 33,
                                      .test = is_random_ueid,
                                      .rule = "must be 33 bytes, of which the first is 01"};
static const shape psa_client_id = {.types = INTEGER,
                                    .min = INT32_MIN,
                                    .max = INT32_MAX,
                                    .test = is_not_zero,
                                    .rule = "must be a signed 32-bit integer other than 0"};
static const shape psa_lifecycle = {.types = INTEGER,
                                    .max = 0x60ff,
                                    .test = is_lifecycle,
                                    .rule = "must be one of the seven lifecycle states"};
static const shape psa_boot_seed = {
    .types = TYPE_BIT(BYTES), .min = 8, .max = 32, .rule = "must be 8 to 32 bytes"};
static const shape psa_reference = {.types = TYPE_BIT(TEXT),
                                    .min = 19,
                                    .max = 19,
                                    .test = is_reference,
                                    .rule = "must be 13 digits, a hyphen and 5 digits"};
/* TF-M sends the longer form under the legacy label too. */
static const shape psa_old_reference = {.types = TYPE_BIT(TEXT),
                                        .min = 13,
                                        .max = 19,
                                        .step = 6,
                                        .test = is_reference,
                                        .rule =
                                            "must be 13 digits, and perhaps a hyphen and 5 more"};
static const shape psa_profile = {
    .types = TYPE_BIT(TEXT), .test = is_psa_profile, .rule = "must name a PSA profile"};
static const shape psa_legacy_profile = {
    .types = TYPE_BIT(TEXT), .test = is_legacy_profile, .rule = "must name a PSA profile"};
static const shape psa_one = {.types = INTEGER, .min = 1, .max = 1, .rule = "must be 1"};

static const field component_fields[] = {
    {COMPONENT_TYPE, false, "measurement-type", &corbel__text_shape},
    {COMPONENT_MEASUREMENT, true, "measurement-value", &corbel__hash_shape},
    {COMPONENT_VERSION, false, "version", &corbel__text_shape},
    {COMPONENT_SIGNER_ID, true, "signer-id", &corbel__hash_shape},
    {COMPONENT_DESCRIPTION, false, "measurement-desc", &corbel__text_shape},
    {0},
};
static const shape psa_component = {
    .types = TYPE_BIT(MAP),
    .fields = component_fields,
    .rule = "must have a measurement-value and a signer-id in each component"};
static const shape psa_components = {.types = TYPE_BIT(ARRAY),
                                     .min = 1,
                                     .each = &psa_component,
                                     .rule = "must be an array of one or more software components"};

static const field platform_fields[] = {
    {CORBEL_EAT_NONCE, true, "eat_nonce", &corbel__hash_shape},
    {CORBEL_EAT_UEID, true, "ueid", &psa_instance_id},
    {CORBEL_PSA_LIFECYCLE, true, "psa-security-lifecycle", &psa_lifecycle},
    {CORBEL_PSA_IMPLEMENTATION_ID, true, "psa-implementation-id", &psa_id},
    {CORBEL_PSA_SOFTWARE_COMPONENTS, true, "psa-software-components", &psa_components},
    {CORBEL_PSA_VERIFICATION_SERVICE, false, "psa-verification-service-indicator", &psa_text},
    {0},
};

static const field current_fields[] = {
    {CORBEL_EAT_PROFILE, true, "eat_profile", &psa_profile},
    {CORBEL_EAT_BOOTSEED, false, "bootseed", &psa_boot_seed},
    {CORBEL_PSA_CLIENT_ID, true, "psa-client-id", &psa_client_id},
    {CORBEL_PSA_CERTIFICATION_REFERENCE, false, "psa-certification-reference", &psa_reference},
    {0},
};

static const field psa_2_fields[] = {
    {PSA_2_BOOT_SEED, false, "psa-boot-seed", &psa_boot_seed},
    {CORBEL_PSA_CERTIFICATION_REFERENCE, false, "psa-certification-reference", &psa_old_reference},
    {0},
};

static const field legacy_fields[] = {
    {LEGACY_PROFILE, false, "arm_psa_profile_id", &psa_legacy_profile},
    {LEGACY_CLIENT_ID, true, "arm_psa_partition_id", &psa_client_id},
    {LEGACY_LIFECYCLE, true, "arm_psa_security_lifecycle", &psa_lifecycle},
    {LEGACY_IMPLEMENTATION_ID, true, "arm_psa_implementation_id", &psa_id},
    {LEGACY_BOOT_SEED, true, "arm_psa_boot_seed", &psa_id},
    {LEGACY_CERTIFICATION_REFERENCE, false, "arm_psa_hw_version", &psa_old_reference},
    {LEGACY_SOFTWARE_COMPONENTS, false, "arm_psa_sw_components", &psa_components},
    {LEGACY_NO_MEASUREMENTS, false, "arm_psa_no_sw_measurements", &psa_one},
    {LEGACY_NONCE, true, "arm_psa_nonce", &corbel__hash_shape},
    {LEGACY_INSTANCE_ID, true, "arm_psa_UEID", &psa_instance_id},
    {LEGACY_VERIFICATION_SERVICE, false, "arm_psa_origination", &psa_text},
    {0},
};

const shape corbel__psa_platform_claims = CLAIMS_SET(platform_fields, &corbel__eat_claims);
const shape corbel__psa_claims = CLAIMS_SET(current_fields, &corbel__psa_platform_claims);
const shape corbel__psa_2_claims = CLAIMS_SET(psa_2_fields, &corbel__psa_claims);
const shape corbel__psa_legacy_claims = CLAIMS_SET(legacy_fields, &corbel__eat_claims);

const shape *corbel__psa_shape_of(corbel_item claims)
{
    corbel_item name = corbel_find(claims, CORBEL_EAT_PROFILE);
    if (!corbel_exists(name) && !corbel_exists(corbel_find(claims, CORBEL_EAT_NONCE))) {
        return &corbel__psa_legacy_claims;
    }
    return corbel_equals(name, corbel_text_value(PSA_2_PROFILE)) ? &corbel__psa_2_claims
                                                                 : &corbel__psa_claims;
}

static void refuse_measurements(corbel_item claims)
{
    corbel__refuse(claims, CORBEL_ERR_TOKEN_PROFILE, "arm_psa_sw_components",
                   "must be present exactly when arm_psa_no_sw_measurements is not");
}

/* Each claim's labels: in RFC 9783, in version 2.0.0 and in the first profile. */
enum { GENERATIONS = 3 };
static const int32_t synonyms[][GENERATIONS] = {
    {CORBEL_EAT_NONCE, CORBEL_EAT_NONCE, LEGACY_NONCE},
    {CORBEL_EAT_UEID, CORBEL_EAT_UEID, LEGACY_INSTANCE_ID},
    {CORBEL_EAT_PROFILE, CORBEL_EAT_PROFILE, LEGACY_PROFILE},
    {CORBEL_EAT_BOOTSEED, PSA_2_BOOT_SEED, LEGACY_BOOT_SEED},
    {CORBEL_PSA_CLIENT_ID, CORBEL_PSA_CLIENT_ID, LEGACY_CLIENT_ID},
    {CORBEL_PSA_LIFECYCLE, CORBEL_PSA_LIFECYCLE, LEGACY_LIFECYCLE},
    {CORBEL_PSA_IMPLEMENTATION_ID, CORBEL_PSA_IMPLEMENTATION_ID, LEGACY_IMPLEMENTATION_ID},
    {CORBEL_PSA_CERTIFICATION_REFERENCE, CORBEL_PSA_CERTIFICATION_REFERENCE,
     LEGACY_CERTIFICATION_REFERENCE},
    {CORBEL_PSA_SOFTWARE_COMPONENTS, CORBEL_PSA_SOFTWARE_COMPONENTS, LEGACY_SOFTWARE_COMPONENTS},
    {CORBEL_PSA_VERIFICATION_SERVICE, CORBEL_PSA_VERIFICATION_SERVICE, LEGACY_VERIFICATION_SERVICE},
};

static size_t generation_of(const shape *s)
{
    if (s == &corbel__psa_claims) {
        return 0;
    }
    return s == &corbel__psa_2_claims ? 1 : 2;
}

/* The label in this generation of the claim that a key names in any; 0 if it names none. */
static int32_t own_label_for(corbel_item key, size_t generation)
{
    int64_t label;
    if (!corbel__saturated(key, &label)) {
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        for (size_t j = 0; j < GENERATIONS; j++) {
            if (synonyms[i][j] == label) {
                return synonyms[i][generation];
            }
        }
    }
    return 0;
}

/* Under another generation's label a claim could have a second value, which no rule would look at:
 * one instance ID might pick the key, and another be reported. So there a header may only repeat
 * the payload, and the payload may only repeat a claim that the profile requires. */
static void check_synonyms(corbel_item map, corbel_item claims, const shape *s)
{
    bool is_header = map.at != claims.at;
    corbel_item key;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &key, &value);) {
        int32_t own = own_label_for(key, generation_of(s));
        if (own == 0 || corbel_equals(key, corbel_int_value(own))) {
            continue;
        }
        const field *f = corbel__field_labelled(s, own);
        if (is_header && has_key(claims, own)) {
            corbel__check_same_value(value, corbel_find(claims, own), f->name);
        } else if (is_header) {
            corbel__refuse(value, CORBEL_ERR_TOKEN_PROFILE, f->name,
                           "stands in a header under the label of another profile");
        } else if (f->required && !corbel__same_value(value, corbel_find(claims, own))) {
            corbel__refuse(value, CORBEL_ERR_TOKEN_PROFILE, f->name,
                           "has a second value under the label of another profile");
        }
    }
}

static void check_psa_claims(corbel_item claims, const shape *s, bool has_unknown_claims)
{
    bool is_legacy = s == &corbel__psa_legacy_claims;
    if (is_legacy &&
        has_key(claims, LEGACY_SOFTWARE_COMPONENTS) == has_key(claims, LEGACY_NO_MEASUREMENTS)) {
        refuse_measurements(claims);
    }
    if (is_legacy || has_unknown_claims) { /* as the legacy labels are to the later profiles */
        check_synonyms(claims, claims, s);
    }
}

static void check_header(corbel_item header_claims, corbel_item claims)
{
    check_synonyms(header_claims, claims, corbel__psa_shape_of(claims));
    bool has_none = has_key(claims, LEGACY_NO_MEASUREMENTS);
    if (has_key(header_claims, has_none ? LEGACY_SOFTWARE_COMPONENTS : LEGACY_NO_MEASUREMENTS)) {
        refuse_measurements(header_claims);
    }
}

/* RFC 9783, 5.1. */
const corbel_token_rules *corbel_psa_rules(void)
{
    static const corbel_token_rules rules = {.shape_of = corbel__psa_shape_of,
                                             .check = check_psa_claims,
                                             .check_header = check_header,
                                             .serialization = CORBEL_RULE_DEFINITE_STRINGS |
                                                              CORBEL_RULE_DEFINITE_CONTAINERS,
                                             .tagging = CORBEL_TAGGED,
                                             .single = true,
                                             .other_nonce = LEGACY_NONCE};
    return &rules;
}
