#ifndef CONSUMERS_ROUND_TRIP_H
#define CONSUMERS_ROUND_TRIP_H

#include <corbel/corbel.h>

/* Whether the key signs a message that verifies, and no longer does once a bit is changed. */
static inline bool signs_and_verifies(const corbel_key *key)
{
    uint8_t bytes[128];
    corbel_buffer out = {bytes, sizeof bytes, 0};
    if (corbel_sign1_sign(key, corbel_string("hello"), NULL, &out) != CORBEL_OK) {
        return false;
    }
    corbel_bytes message = corbel_bytes_of(bytes, out.len);
    corbel_verified verified;
    if (corbel_sign1_verify(key, message, NULL, &verified) != CORBEL_OK ||
        verified.payload.len != 5 || memcmp(verified.payload.ptr, "hello", 5) != 0) {
        return false;
    }
    bytes[out.len - 1] ^= 1;
    return corbel_sign1_verify(key, message, NULL, &verified) == CORBEL_ERR_SIGNATURE;
}

#endif
