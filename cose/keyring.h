/* corbel_verify in two steps, for the layers of a token. */
#ifndef CORBEL_COSE_KEYRING_H
#define CORBEL_COSE_KEYRING_H

#include "corbel/keyring.h"

/* What lasts from one layer of a token to the next. It starts zeroed, but for what the
 * caller knows. */
typedef struct {
    /* What the caller processes besides the options' labels: in any header, and in the body's
     * alone. */
    corbel_labels anywhere, in_body;
    bool payload_is_claims; /* for the callback */
    size_t work;            /* the callback's counter */
    size_t distinct_keys;   /* that verified the last layer */
} verification;

/* All of corbel_verify but the quorum. options is not NULL. */
corbel_status corbel__verify_layer(const corbel_keyring *keys, corbel_bytes message,
                                   const corbel_verify_options *options, verification *shared,
                                   corbel_verified *out);

corbel_status corbel__check_quorum(const corbel_keyring *keys, const verification *shared,
                                   corbel_error *error);
/* Clears the keyring's signer_keys after a failure. keys may be NULL. */
void corbel__forget_signer_keys(const corbel_keyring *keys);

#endif
