/* A user of corbel::cose. The key is made here, so both have to see the same mbedTLS. */
#include <corbel/psa.h>

#include "round_trip.h"

int main(void)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_SECP_R1));
    psa_set_key_bits(&attributes, 256);
    psa_set_key_algorithm(&attributes, PSA_ALG_ECDSA(PSA_ALG_SHA_256));
    psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH);

    psa_key_id_t id;
    corbel_key key;
    bool good =
        psa_crypto_init() == PSA_SUCCESS && psa_generate_key(&attributes, &id) == PSA_SUCCESS &&
        corbel_key_from_psa(&key, id, CORBEL_ES256) == CORBEL_OK && signs_and_verifies(&key);
    return good ? 0 : 1;
}
