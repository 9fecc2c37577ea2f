/* A device signs a token that tells its state. */
#include <corbel/cwt.h>

#include "device.h"

typedef struct {
    corbel_bytes issuer;
    device_state state;
} attestation;

static const corbel_field attestation_rows[] = {
    CORBEL_FIELD_TEXT(CORBEL_CWT_ISS, attestation, issuer, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_CWT_IAT, attestation, state.now, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES(CORBEL_EAT_NONCE, attestation, state.nonce, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES(CORBEL_EAT_UEID, attestation, state.ueid, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_UPTIME, attestation, state.uptime, CORBEL_REQUIRED),
    CORBEL_FIELD_BOOL(CORBEL_EAT_OEMBOOT, attestation, state.secure, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_DBGSTAT, attestation, state.debug, CORBEL_REQUIRED),
};
static const corbel_fields attestation_fields = CORBEL_FIELDS(attestation, attestation_rows);

corbel_status device_attest(psa_key_id_t key, const device_state *state, corbel_buffer *token)
{
    attestation claims = {corbel_string("https://fleet.example"), *state};
    corbel_fixed_key signer;
    corbel_es256_key(&signer, key);
    return corbel_cwt_sign(&signer, &attestation_fields, &claims, sizeof claims, token);
}
