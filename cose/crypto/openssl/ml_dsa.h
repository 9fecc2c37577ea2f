/* ML-DSA keys for the OpenSSL provider. These calls stand between those of errors.h. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_ML_DSA_H
#define CORBEL_COSE_CRYPTO_OPENSSL_ML_DSA_H

#include <openssl/evp.h>

#include "corbel/key_data.h"

/* Makes a key from the seed if there is one, and else from the public half. */
corbel_status corbel__openssl_ml_dsa_key(const corbel_key_data *data, EVP_PKEY **pkey);
/* The provider's `point`, for a key with a seed. */
corbel_status corbel__openssl_ml_dsa_public(const corbel_key_data *data, uint8_t *out);

#endif
