/* Stand-ins for a product's provisioned keys. */
#ifndef INSECURE_DEMO_H
#define INSECURE_DEMO_H

#include <psa/crypto.h>

/* Each puts a P-256 key in the PSA key store, and returns its id or PSA_KEY_ID_NULL. */
psa_key_id_t demo_device_key(void);
psa_key_id_t demo_operator_key(void);

#endif
