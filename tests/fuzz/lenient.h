/* Cryptography that a fuzzer can get past. Every signature is good unless it starts with ff, every
 * point is on its curve, and every byte of every digest is 01. */
#ifndef CORBEL_TESTS_LENIENT_H
#define CORBEL_TESTS_LENIENT_H

#include "fuzz.h"

extern const corbel_provider lenient_provider;
/* A key of each type and size. */
corbel_keyring lenient_keyring(void);

/* What was fed for the first signature that was accepted since the last call; or nothing. */
corbel_bytes take_accepted(void);

#endif
