#include "corbel/mac0.h"

#include "compose.h"
#include "envelope.h"

corbel_status corbel_mac0_sign(const corbel_key *key, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out)
{
    return corbel__sign_single(key, &payload, options, out, &corbel__mac0);
}

corbel_status corbel_mac0_verify(const corbel_key *key, corbel_bytes message,
                                 const corbel_verify_options *options, corbel_verified *out)
{
    return corbel__verify_single(key, &message, options, out, &corbel__mac0);
}
