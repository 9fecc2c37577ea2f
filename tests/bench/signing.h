/* ES256 on a payload of 300 bytes, through corbel. */
#ifndef CORBEL_TESTS_BENCH_SIGNING_H
#define CORBEL_TESTS_BENCH_SIGNING_H

#include "bench.h"

/* Verifying takes longer for some signatures than for others, so both sides get the same one. */
typedef struct {
    corbel_key key;
    uint8_t payload[300], message[400], to_be_signed[400];
    size_t message_len, to_be_signed_len;
} signing;

static inline void corbel_signs(void *context)
{
    const signing *s = context;
    uint8_t message[sizeof s->message];
    corbel_buffer out = {message, sizeof message, 0};
    insist(corbel_sign1_sign(&s->key, corbel_bytes_of(s->payload, sizeof s->payload), NULL, &out) ==
           CORBEL_OK);
}

static inline void corbel_verifies(void *context)
{
    const signing *s = context;
    corbel_verified verified;
    insist(corbel_sign1_verify(&s->key, corbel_bytes_of(s->message, s->message_len), NULL,
                               &verified) == CORBEL_OK);
}

static inline void prepare(signing *s)
{
    corbel_bytes payload = corbel_bytes_of(s->payload, sizeof s->payload);
    corbel_buffer message = {s->message, sizeof s->message, 0};
    corbel_buffer to_be_signed = {s->to_be_signed, sizeof s->to_be_signed, 0};
    insist(corbel_sign1_sign(&s->key, payload, NULL, &message) == CORBEL_OK &&
           corbel_sign1_to_be_signed(&s->key, payload, NULL, &to_be_signed) == CORBEL_OK);
    s->message_len = message.len;
    s->to_be_signed_len = to_be_signed.len;
}

static inline const uint8_t *signature_of(const signing *s)
{
    return s->message + s->message_len - 64;
}

#endif
