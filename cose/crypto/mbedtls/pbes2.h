/* PKCS#8 keys under PBES2 (RFC 8018, 6.2). */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_PBES2_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_PBES2_H

#include "../../key/encrypted.h"

/* As a decrypter's `decrypt`, after psa_crypto_init. */
corbel_status corbel__mbedtls_pbes2(const encrypted_key *key, corbel_bytes password,
                                    corbel_buffer *out);

#endif
