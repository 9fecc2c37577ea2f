/* Fresh entropy for the PSA random generator, which a fork may have copied. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_RESEED_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_RESEED_H

#include <psa/crypto.h>

psa_status_t corbel__reseed(void);

#endif
