/* Keys that live in the PSA Crypto key store: volatile, persistent or in a secure element. */
#ifndef CORBEL_PSA_H
#define CORBEL_PSA_H

#include <psa/crypto.h>

#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a key that refers to the caller's ECDSA, RSA or Ed25519 key in PSA. Call psa_crypto_init
 * first. The PSA key is never exported or destroyed, and must outlive this one; there is nothing to
 * release.
 *
 * Its policy must permit alg: deterministic or randomized ECDSA, or PSS with either salt rule. With
 * the usage SIGN_HASH or VERIFY_HASH, a payload of any size needs no memory. Ed25519, and a key
 * with only SIGN_MESSAGE or VERIFY_MESSAGE, need scratch for everything that is signed.
 *
 * Fails if there is no such key (CORBEL_ERR_KEY_HANDLE) or it does not suit alg. The key is then
 * unusable. */
corbel_status corbel_key_from_psa(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* The same for an HMAC key, whose usage has to be SIGN_MESSAGE or VERIFY_MESSAGE. */
corbel_status corbel_key_from_psa_secret(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* Makes an ES256 key from a P-256 key in PSA with the usage SIGN_HASH or VERIFY_HASH. It links the
 * least code, and needs no release. The PSA key is not examined, so a wrong one fails only when it
 * is used. For other algorithms, see corbel_fixed_key_init. */
void corbel_es256_key(corbel_fixed_key *key, psa_key_id_t id);
/* The same for HMAC 256/256, from an HMAC key in PSA. */
void corbel_hmac256_key(corbel_fixed_key *key, psa_key_id_t id);

/* The operations of a key that signs digests. A signer of the caller's own can copy them to keep
 * the hashing, and replace sign by one that calls digest and passes the result on. */
extern const corbel_key_ops corbel_psa_ops;

#ifdef __cplusplus
}
#endif
#endif
