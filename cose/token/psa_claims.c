/* PSA claims as a struct. */
#include "corbel/fields.h"

#include "psa_rules.h"

typedef struct {
    corbel_psa_claims claims;
    corbel_item components; /* their room is the caller's, so they are read apart */
    bool has_client_id;
} psa_record;

static const corbel_field component_rows[] = {
    CORBEL_FIELD_TEXT(COMPONENT_TYPE, corbel_psa_component, type, CORBEL_OPTIONAL),
    CORBEL_FIELD_BYTES(COMPONENT_MEASUREMENT, corbel_psa_component, measurement, CORBEL_OPTIONAL),
    CORBEL_FIELD_TEXT(COMPONENT_VERSION, corbel_psa_component, version, CORBEL_OPTIONAL),
    CORBEL_FIELD_BYTES(COMPONENT_SIGNER_ID, corbel_psa_component, signer_id, CORBEL_OPTIONAL),
    CORBEL_FIELD_TEXT(COMPONENT_DESCRIPTION, corbel_psa_component, description, CORBEL_OPTIONAL),
};
static const corbel_fields component_table = CORBEL_FIELDS(corbel_psa_component, component_rows);

#define PSA_STRING(kind, label, member)                                                            \
    CORBEL_FIELD_##kind(label, psa_record, claims.member, CORBEL_OPTIONAL)

static const corbel_field current_rows[] = {
    PSA_STRING(BYTES, CORBEL_EAT_NONCE, nonce),
    PSA_STRING(BYTES, CORBEL_EAT_UEID, instance_id),
    PSA_STRING(TEXT, CORBEL_EAT_PROFILE, profile),
    PSA_STRING(BYTES, CORBEL_EAT_BOOTSEED, boot_seed),
    CORBEL_FIELD_INT(CORBEL_PSA_CLIENT_ID, psa_record, claims.client_id,
                     CORBEL_FLAG(psa_record, has_client_id)),
    CORBEL_FIELD_INT(CORBEL_PSA_LIFECYCLE, psa_record, claims.lifecycle, CORBEL_REQUIRED),
    PSA_STRING(BYTES, CORBEL_PSA_IMPLEMENTATION_ID, implementation_id),
    PSA_STRING(TEXT, CORBEL_PSA_CERTIFICATION_REFERENCE, certification_reference),
    CORBEL_FIELD_ITEM(CORBEL_PSA_SOFTWARE_COMPONENTS, psa_record, components, CORBEL_OPTIONAL),
    PSA_STRING(TEXT, CORBEL_PSA_VERIFICATION_SERVICE, verification_service),
};
static const corbel_fields current_table = CORBEL_FIELDS(psa_record, current_rows);

static const corbel_field legacy_rows[] = {
    PSA_STRING(TEXT, LEGACY_PROFILE, profile),
    CORBEL_FIELD_INT(LEGACY_CLIENT_ID, psa_record, claims.client_id, CORBEL_OPTIONAL),
    CORBEL_FIELD_INT(LEGACY_LIFECYCLE, psa_record, claims.lifecycle, CORBEL_REQUIRED),
    PSA_STRING(BYTES, LEGACY_IMPLEMENTATION_ID, implementation_id),
    PSA_STRING(BYTES, LEGACY_BOOT_SEED, boot_seed),
    PSA_STRING(TEXT, LEGACY_CERTIFICATION_REFERENCE, certification_reference),
    CORBEL_FIELD_ITEM(LEGACY_SOFTWARE_COMPONENTS, psa_record, components, CORBEL_OPTIONAL),
    PSA_STRING(BYTES, LEGACY_NONCE, nonce),
    PSA_STRING(BYTES, LEGACY_INSTANCE_ID, instance_id),
    PSA_STRING(TEXT, LEGACY_VERIFICATION_SERVICE, verification_service),
};
static const corbel_fields legacy_table = CORBEL_FIELDS(psa_record, legacy_rows);

/* The labels come in order, so the result is deterministic without a sorter. */
void corbel_put_psa_claims(corbel_writer *w, const corbel_psa_claims *claims)
{
    enum { COMPONENTS_ROW = 8 };
    static const corbel_fields before = {current_rows, COMPONENTS_ROW, sizeof(psa_record)};
    static const corbel_fields after = {&current_rows[COMPONENTS_ROW + 1], 1, sizeof(psa_record)};
    psa_record record = {.claims = *claims, .has_client_id = true};
    if (!claims->profile.ptr) {
        record.claims.profile = corbel_string(CORBEL_PSA_PROFILE_TFM);
    }
    corbel_begin_map(w);
    corbel_put_entries(w, &before, &record, sizeof record);
    corbel_put_int(w, CORBEL_PSA_SOFTWARE_COMPONENTS);
    corbel_begin_array(w);
    for (size_t i = 0; i < claims->component_count; i++) {
        corbel_put_fields(w, &component_table, &claims->components[i],
                          sizeof claims->components[i]);
    }
    corbel_end(w);
    corbel_put_entries(w, &after, &record, sizeof record);
    corbel_end(w);
}

static size_t get_components(corbel_item array, corbel_psa_component *room, size_t cap)
{
    size_t count = 0;
    corbel_item item;
    for (corbel_iter it = corbel_iterate(array); corbel_next(&it, &item); count++) {
        if (room && count == cap) {
            corbel_reject(item, CORBEL_ERR_BUFFER);
        } else if (room) {
            corbel_get_fields(item, &component_table, &room[count], sizeof room[count]);
        }
    }
    return count;
}

corbel_psa_claims corbel_get_psa_claims(corbel_item claims, corbel_psa_component *room, size_t cap)
{
    const shape *profile = corbel__psa_shape_of(claims);
    bool is_legacy = profile == &corbel__psa_legacy_claims;
    psa_record record;
    corbel_get_fields(claims, is_legacy ? &legacy_table : &current_table, &record, sizeof record);
    if (profile == &corbel__psa_2_claims) {
        corbel_item seed = corbel_find(claims, PSA_2_BOOT_SEED);
        if (corbel_exists(seed)) {
            record.claims.boot_seed = corbel_get_bytes(seed);
        }
    }
    record.claims.components = room;
    if (corbel_exists(record.components)) {
        record.claims.component_count = get_components(record.components, room, cap);
    }
    return corbel_exists(claims) ? record.claims : (corbel_psa_claims){0};
}
