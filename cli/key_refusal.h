/* Why none of the keys at hand verified a message. */
#ifndef CORBEL_CLI_KEY_REFUSAL_H
#define CORBEL_CLI_KEY_REFUSAL_H

#include "fleet.h"

/* Adds the kids and algorithms of the message and of the keys, and which keys went untried, where
 * those bear on the status. The work is bounded, however many keys there are. */
void say_keys(sentence *why, const verifying_keys *keys, corbel_status status, corbel_bytes message,
              size_t offset, corbel_scratch scratch);

/* Adds what type a key has, and which algorithm it is for. */
void say_key_kind(sentence *why, const corbel_key *key);

#endif
