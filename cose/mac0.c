#include "corbel/mac0.h"

#include "compose.h"
#include "envelope.h"

static corbel_status run_mac(trip *t)
{
    uint64_t state[TRIP_MAC_STATE_SIZE / sizeof(uint64_t)];
    t->op.state = state;
    corbel__trip_begin(t);
    return trip_end(t);
}

const message_kind corbel__mac0 = MESSAGE_KIND(run_mac, "\x84\x64MAC0", CORBEL_MAC0);

corbel_status corbel_mac0_sign(const corbel_key *key, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out)
{
    return sign_single(&corbel__mac0, key, payload, options, out);
}

corbel_status corbel_mac0_verify(const corbel_key *key, corbel_bytes message,
                                 const corbel_verify_options *options, corbel_verified *out)
{
    return verify_single(&corbel__mac0, key, message, options, out);
}
