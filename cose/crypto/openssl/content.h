/* The OpenSSL provider's `hash_content`. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_CONTENT_H
#define CORBEL_COSE_CRYPTO_OPENSSL_CONTENT_H

#include "corbel/content.h"

corbel_status corbel__openssl_hash_content(const corbel_content *content, uint8_t *digest,
                                           size_t size);

#endif
