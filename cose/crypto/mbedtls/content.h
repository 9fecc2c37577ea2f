/* The mbedTLS provider's `hash_content`. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_CONTENT_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_CONTENT_H

#include "corbel/content.h"

corbel_status corbel__mbedtls_hash_content(const corbel_content *content, uint8_t *digest,
                                           size_t size);

#endif
