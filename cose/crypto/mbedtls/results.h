/* The results of mbedTLS's calls outside the PSA API. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_RESULTS_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_RESULTS_H

#include <psa/crypto.h>

#include "corbel/base.h"

/* The status for a result: `otherwise` for any failure but a lack of memory or of key slots.
 *
 * A result is the sum of a high-level module's code and, in its low seven bits, a low-level one's.
 * They are spelled out here since 4.x no longer names them all, and gives PSA's code for most. */
static inline corbel_status corbel__mbedtls_status(int result, corbel_status otherwise)
{
    enum { BIGNUM = 0x0010, ASN1 = 0x006a, X509 = 0x2880, PK = 0x3f80, ECP = 0x4d80, MD = 0x5180 };
    if (result == 0) {
        return CORBEL_OK;
    }
    int low = -result & 0x7f;
    int high = -result & 0x7f80;
    bool is_short = result == PSA_ERROR_INSUFFICIENT_MEMORY || low == BIGNUM || low == ASN1 ||
                    high == X509 || high == PK || high == ECP || high == MD;
    return is_short ? CORBEL_ERR_PROVIDER_MEMORY : otherwise;
}

#endif
