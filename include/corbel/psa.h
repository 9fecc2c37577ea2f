/* Keys that live in the PSA Crypto key store: volatile, persistent or in a secure element. */
#ifndef CORBEL_PSA_H
#define CORBEL_PSA_H

#include <psa/crypto.h>

#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a key that refers to an ECDSA or RSA key of the caller's, after psa_crypto_init. The PSA
 * key is never exported or destroyed, and has to outlive this one. Its policy has to permit alg,
 * as SIGN_HASH or VERIFY_HASH; either ECDSA policy will do, and the deterministic one is tried
 * first. After a failure the key is unusable. */
corbel_status corbel_key_from_psa(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* The same for an HMAC key, whose usage has to be SIGN_MESSAGE or VERIFY_MESSAGE. */
corbel_status corbel_key_from_psa_secret(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* The operations of such a signature key. A signer of the caller's own can copy them to keep the
 * hashing, and replace sign by one that calls digest and passes the result on. */
extern const corbel_key_ops corbel_psa_ops;

#ifdef __cplusplus
}
#endif
#endif
