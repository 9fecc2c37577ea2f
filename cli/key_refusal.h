/* Why none of the keys at hand verified a message. */
#ifndef CORBEL_CLI_KEY_REFUSAL_H
#define CORBEL_CLI_KEY_REFUSAL_H

#include "fleet.h"

typedef struct {
    corbel_status status;
    corbel_bytes message;
    size_t offset; /* of the fault */
    corbel_scratch scratch;
    /* With these, a few other keys are tried too. NULL in a batch, where that would multiply what a
     * bad message costs. */
    const corbel_verify_options *options;
} key_refusal;

/* Adds the kids and algorithms of the message and of the keys, and which keys went untried, where
 * those bear on the status. The work is bounded, however many keys there are. */
void say_keys(sentence *why, const verifying_keys *keys, const key_refusal *refusal);

/* Adds what type a key has, and which algorithm it is for. */
void say_key_kind(sentence *why, const corbel_key *key);

#endif
