#include "corbel/sign1.h"

#include "compose.h"
#include "envelope.h"

corbel_status corbel_sign1_sign(const corbel_key *key, corbel_bytes payload,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    return corbel__sign_single(key, &payload, options, out, &corbel__sign1);
}

corbel_status corbel_sign1_verify(const corbel_key *key, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out)
{
    return corbel__verify_single(key, &message, options, out, &corbel__sign1);
}
