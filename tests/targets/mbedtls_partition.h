/* As a secure partition might have it: keys have owners, and ECDSA is not deterministic. */
#include "../../examples/firmware/mbedtls_es256.h"

#undef MBEDTLS_ECDSA_DETERMINISTIC
#define MBEDTLS_PSA_CRYPTO_KEY_ID_ENCODES_OWNER
