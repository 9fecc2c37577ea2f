/* The signature algorithms of X.509, for CRLs. mbedTLS checks only the signature of a CRL that it
 * has parsed itself, and it parses none with a critical extension. */
#ifndef CORBEL_COSE_CRYPTO_MBEDTLS_SIGNATURE_ALGORITHMS_H
#define CORBEL_COSE_CRYPTO_MBEDTLS_SIGNATURE_ALGORITHMS_H

#include <mbedtls/pk.h>

#include "corbel/base.h"

typedef enum { SCHEME_ECDSA, SCHEME_PKCS1, SCHEME_PSS } signature_scheme;

typedef struct {
    signature_scheme scheme;
    size_t digest_size; /* of its SHA-2 hash */
} signature_algorithm;

/* Reads an AlgorithmIdentifier. Returns false for one that is unknown, or has an older hash. */
bool corbel__read_signature_algorithm(corbel_bytes identifier, signature_algorithm *out);

corbel_status corbel__verify_with_pk(mbedtls_pk_context *key, signature_algorithm algorithm,
                                     corbel_bytes message, corbel_bytes signature);

#endif
