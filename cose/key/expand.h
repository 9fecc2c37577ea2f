/* Working out the public half of an ML-DSA key from its seed. */
#ifndef CORBEL_COSE_KEY_EXPAND_H
#define CORBEL_COSE_KEY_EXPAND_H

#include "corbel/key_data.h"

/* corbel_key_expand for a key of the right shape, into the rest of a scratch that is being filled.
 */
corbel_status corbel__expand_into(const corbel_provider *provider, corbel_key_data *data,
                                  corbel_buffer *room);

#endif
