#include "corbel/sign1.h"

#include "compose.h"
#include "envelope.h"

corbel_status corbel_sign1_sign(const corbel_key *key, corbel_bytes payload,
                                const corbel_sign_options *options, corbel_buffer *out)
{
    return sign_single(&corbel__sign1, key, payload, options, out);
}

corbel_status corbel_sign1_verify(const corbel_key *key, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out)
{
    return verify_single(&corbel__sign1, key, message, options, out);
}
