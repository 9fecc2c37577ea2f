/* The two whole jobs of a device: it attests to its state, and accepts a signed order. */
#ifndef DEVICE_H
#define DEVICE_H

#include <corbel/psa.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    corbel_bytes nonce, ueid;
    uint32_t now, uptime, debug;
    bool secure;
} device_state;

/* Writes an EAT of seven claims, signed with ES256. */
corbel_status device_attest(psa_key_id_t key, const device_state *state, corbel_buffer *token);

typedef struct {
    corbel_bytes subject; /* points into the token */
    int64_t command;
} device_order;

/* Verifies an ES256 CWT that is for this lock, answers that nonce, and expires but has not yet. */
corbel_status device_accept(psa_key_id_t key, corbel_bytes token, int64_t now, corbel_bytes nonce,
                            device_order *order);

#ifdef __cplusplus
}
#endif
#endif
