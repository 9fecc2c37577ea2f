/* Keys that live in the PSA Crypto key store: volatile, persistent or in a secure element. */
#ifndef CORBEL_PSA_H
#define CORBEL_PSA_H

#include <psa/crypto.h>

#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a key that refers to an ECDSA, RSA or Ed25519 key of the caller's, after psa_crypto_init.
 * The PSA key is never exported or destroyed, and has to outlive this one. After a failure the key
 * is unusable.
 *
 * Its policy has to permit alg. Either kind of ECDSA will do, and PSS with either rule for the
 * salt. With the usage SIGN_HASH or VERIFY_HASH, a payload of any size takes no memory. Ed25519,
 * and a key with only SIGN_MESSAGE or VERIFY_MESSAGE, need scratch for all that is signed. */
corbel_status corbel_key_from_psa(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* The same for an HMAC key, whose usage has to be SIGN_MESSAGE or VERIFY_MESSAGE. */
corbel_status corbel_key_from_psa_secret(corbel_key *key, psa_key_id_t id, corbel_alg alg);

/* Keys for one algorithm, which link the least: ES256 by SIGN_HASH or VERIFY_HASH, and HMAC
 * 256/256. The PSA key is not looked at until it is used, so it is for the caller to know that it
 * is a P-256 key or an HMAC key. For any other algorithm, see corbel_fix_key. */
void corbel_es256_key(corbel_fixed_key *key, psa_key_id_t id);
void corbel_hmac256_key(corbel_fixed_key *key, psa_key_id_t id);

/* The operations of a key that signs digests. A signer of the caller's own can copy them to keep
 * the hashing, and replace sign by one that calls digest and passes the result on. */
extern const corbel_key_ops corbel_psa_ops;

#ifdef __cplusplus
}
#endif
#endif
