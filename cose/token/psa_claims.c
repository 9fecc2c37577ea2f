/* PSA claims as a struct. */
#include "psa_rules.h"

/* A string in one of the two structs. Each list is in the order of labels, and ends in zeros. */
typedef struct {
    int32_t label, legacy_label;
    corbel_type type;
    size_t offset;
} member;

#define CLAIM(label, legacy, type, name)                                                           \
    {                                                                                              \
        label, legacy, CORBEL_TYPE_##type, offsetof(corbel_psa_claims, name)                       \
    }
#define PART(label, type, name)                                                                    \
    {                                                                                              \
        label, label, CORBEL_TYPE_##type, offsetof(corbel_psa_component, name)                     \
    }

static const member claim_members[] = {
    CLAIM(CORBEL_EAT_NONCE, LEGACY_NONCE, BYTES, nonce),
    CLAIM(CORBEL_EAT_UEID, LEGACY_INSTANCE_ID, BYTES, instance_id),
    CLAIM(CORBEL_EAT_PROFILE, LEGACY_PROFILE, TEXT, profile),
    CLAIM(CORBEL_EAT_BOOTSEED, LEGACY_BOOT_SEED, BYTES, boot_seed),
    CLAIM(CORBEL_PSA_IMPLEMENTATION_ID, LEGACY_IMPLEMENTATION_ID, BYTES, implementation_id),
    CLAIM(CORBEL_PSA_CERTIFICATION_REFERENCE, LEGACY_CERTIFICATION_REFERENCE, TEXT,
          certification_reference),
    CLAIM(CORBEL_PSA_VERIFICATION_SERVICE, LEGACY_VERIFICATION_SERVICE, TEXT, verification_service),
    {0},
};

static const member component_members[] = {
    PART(COMPONENT_TYPE, TEXT, type),
    PART(COMPONENT_MEASUREMENT, BYTES, measurement),
    PART(COMPONENT_VERSION, TEXT, version),
    PART(COMPONENT_SIGNER_ID, BYTES, signer_id),
    PART(COMPONENT_DESCRIPTION, TEXT, description),
    {0},
};

/* Writes the strings whose labels come before `end`, and returns the first that does not. */
static const member *put_strings(corbel_writer *w, const member *m, const void *record, int32_t end)
{
    for (; m->label != 0 && m->label < end; m++) {
        corbel_bytes value;
        memcpy(&value, (const char *)record + m->offset, sizeof value);
        if (value.ptr) {
            corbel_put_int(w, m->label);
            (m->type == CORBEL_TYPE_TEXT ? corbel_put_text : corbel_put_bytes)(w, value);
        }
    }
    return m;
}

/* The labels come in order, so the result is deterministic without a sorter. */
void corbel_put_psa_claims(corbel_writer *w, const corbel_psa_claims *claims)
{
    corbel_psa_claims c = *claims;
    c.profile = c.profile.ptr ? c.profile : corbel_string(CORBEL_PSA_PROFILE_TFM);
    corbel_begin_map(w);
    const member *rest = put_strings(w, claim_members, &c, CORBEL_PSA_CLIENT_ID);
    corbel_put_int(w, CORBEL_PSA_CLIENT_ID);
    corbel_put_int(w, c.client_id);
    corbel_put_int(w, CORBEL_PSA_LIFECYCLE);
    corbel_put_int(w, c.lifecycle);
    rest = put_strings(w, rest, &c, CORBEL_PSA_SOFTWARE_COMPONENTS);
    corbel_put_int(w, CORBEL_PSA_SOFTWARE_COMPONENTS);
    corbel_begin_array(w);
    for (size_t i = 0; i < c.component_count; i++) {
        corbel_begin_map(w);
        put_strings(w, component_members, &c.components[i], INT32_MAX);
        corbel_end(w);
    }
    corbel_end(w);
    put_strings(w, rest, &c, INT32_MAX);
    corbel_end(w);
}

static void get_strings(corbel_item map, const member *m, bool legacy, void *record)
{
    for (; m->label != 0; m++) {
        corbel_item item = corbel_find(map, legacy ? m->legacy_label : m->label);
        corbel_bytes value = {0};
        if (corbel_exists(item)) {
            value = m->type == CORBEL_TYPE_TEXT ? corbel_get_text(item) : corbel_get_bytes(item);
        }
        memcpy((char *)record + m->offset, &value, sizeof value);
    }
}

corbel_psa_claims corbel_get_psa_claims(corbel_item claims, corbel_psa_component *room, size_t cap)
{
    const shape *profile = corbel__psa_shape_of(claims);
    bool legacy = profile == &corbel__psa_legacy_claims;
    corbel_psa_claims c = {.components = room};
    get_strings(claims, claim_members, legacy, &c);
    corbel_item item = corbel_find(claims, PSA_2_BOOT_SEED);
    if (profile == &corbel__psa_2_claims && corbel_exists(item)) {
        c.boot_seed = corbel_get_bytes(item);
    }
    item = corbel_find(claims, legacy ? LEGACY_CLIENT_ID : CORBEL_PSA_CLIENT_ID);
    c.client_id = corbel_exists(item) ? (int32_t)corbel_get_int_in(item, INT32_MIN, INT32_MAX) : 0;
    item = corbel_find(claims, legacy ? LEGACY_LIFECYCLE : CORBEL_PSA_LIFECYCLE);
    c.lifecycle = (uint16_t)corbel_get_int_in(item, 0, UINT16_MAX);

    item =
        corbel_find(claims, legacy ? LEGACY_SOFTWARE_COMPONENTS : CORBEL_PSA_SOFTWARE_COMPONENTS);
    corbel_iter it = corbel_exists(item) ? corbel_iterate(item) : (corbel_iter){0};
    for (; corbel_next(&it, &item); c.component_count++) {
        if (room && c.component_count == cap) {
            corbel_reject(item, CORBEL_ERR_BUFFER);
        } else if (room) {
            get_strings(item, component_members, false, &room[c.component_count]);
        }
    }
    return corbel_exists(claims) ? c : (corbel_psa_claims){0};
}
