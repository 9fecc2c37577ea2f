/* Before 3.6.6 and 4.1, parent and child draw the same random bytes after a fork (CVE-2026-25835),
 * and would generate the same private key. A library cannot know whether its process was forked
 * after psa_crypto_init, so it reseeds before each key.
 *
 * Those versions have no call for that. But their generator reseeds itself after a fixed number of
 * requests, so that many are made. It takes a few milliseconds. */
#include "reseed.h"

#include <mbedtls/version.h>

#if defined(__unix__) || defined(__APPLE__)
#define CAN_FORK 1
#else
#define CAN_FORK 0
#endif

#if MBEDTLS_VERSION_MAJOR >= 4
#define SURVIVES_FORK (MBEDTLS_VERSION_NUMBER >= 0x04010000)
#else
#define SURVIVES_FORK (MBEDTLS_VERSION_NUMBER >= 0x03060600)
#endif

#if defined(MBEDTLS_PSA_RNG_RESEED_INTERVAL)
#define RESEED_INTERVAL MBEDTLS_PSA_RNG_RESEED_INTERVAL
#elif defined(MBEDTLS_CTR_DRBG_C) && defined(MBEDTLS_CTR_DRBG_RESEED_INTERVAL)
#define RESEED_INTERVAL MBEDTLS_CTR_DRBG_RESEED_INTERVAL
#elif !defined(MBEDTLS_CTR_DRBG_C) && defined(MBEDTLS_HMAC_DRBG_RESEED_INTERVAL)
#define RESEED_INTERVAL MBEDTLS_HMAC_DRBG_RESEED_INTERVAL
#else
#define RESEED_INTERVAL 10000 /* the default of every version */
#endif

#if CAN_FORK && !SURVIVES_FORK && !defined(MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG)

psa_status_t corbel__reseed(void)
{
    psa_status_t status = PSA_SUCCESS;
    for (long i = 0; i <= RESEED_INTERVAL && status == PSA_SUCCESS; i++) {
        uint8_t unused;
        status = psa_generate_random(&unused, 1);
    }
    return status;
}

#else

psa_status_t corbel__reseed(void)
{
    return PSA_SUCCESS;
}

#endif
