/* OpenSSL's queue of errors belongs to the caller's thread. Every use of OpenSSL stands between
 * these two calls, which leave the queue as they found it. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_ERRORS_H
#define CORBEL_COSE_CRYPTO_OPENSSL_ERRORS_H

#include "corbel/base.h"

void corbel__openssl_begin(void);
/* Returns CORBEL_OK if good; else CORBEL_ERR_PROVIDER_MEMORY if memory ran out, or `otherwise`. */
corbel_status corbel__openssl_end(bool good, corbel_status otherwise);

#endif
