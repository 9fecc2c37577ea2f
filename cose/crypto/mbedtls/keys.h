/* The mbedTLS provider's two halves that differ by version: v2.c, or v3.c from 3.0 on. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_H

#include <mbedtls/version.h>

#include "../../key/provider.h"
#include "../psa_common.h"

corbel_status corbel__mbedtls_import(corbel_key *key, const corbel_key_data *data);
corbel_status corbel__mbedtls_point(const corbel_key_data *data, uint8_t *point);

/* The attributes of a PSA key of data's type and curve, with no policy yet. */
psa_key_attributes_t corbel__psa_attributes(const corbel_key_data *data, bool pair);

static inline bool mbedtls_has_curve(unsigned curve)
{
    return (curve >= CORBEL_CURVE_P256 && curve <= CORBEL_CURVE_P521) ||
           curve == CORBEL_CURVE_SECP256K1;
}

#endif
