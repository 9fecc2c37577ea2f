/* Path validation by OpenSSL. */
#ifndef CORBEL_COSE_CRYPTO_OPENSSL_X509_H
#define CORBEL_COSE_CRYPTO_OPENSSL_X509_H

#include "../../cert/validator.h"

extern const validator corbel__openssl_validator;

#endif
