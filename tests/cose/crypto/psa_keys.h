/* Putting the tests' keys into the PSA key store. */
#ifndef CORBEL_TESTS_PSA_KEYS_H
#define CORBEL_TESTS_PSA_KEYS_H

#include "../../support/keys.h"
#include "corbel/psa.h"

#define EC_PAIR PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_SECP_R1)
#define DETERMINISTIC PSA_ALG_DETERMINISTIC_ECDSA(PSA_ALG_SHA_256)
#define HELLO corbel_string("hello")

/* The key cannot be exported. With an id other than 0, it is persistent. */
static inline psa_key_id_t import_as(psa_key_id_t id, psa_key_type_t type, psa_algorithm_t policy,
                                     corbel_bytes raw)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, type);
    psa_set_key_algorithm(&attributes, policy);
    psa_set_key_usage_flags(&attributes,
                            type == PSA_KEY_TYPE_HMAC
                                ? PSA_KEY_USAGE_SIGN_MESSAGE | PSA_KEY_USAGE_VERIFY_MESSAGE
                                : PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH);
    if (id != 0) {
        psa_set_key_id(&attributes, id);
    }
    assert_int_equal(psa_crypto_init(), PSA_SUCCESS);
    assert_int_equal(psa_import_key(&attributes, raw.ptr, raw.len, &id), PSA_SUCCESS);
    return id;
}

static inline corbel_key_data numbers_of(const char *name)
{
    corbel_key_data data;
    assert_ok(corbel_key_parse(provider(), data_file(format("%s.pem", name)), scratch_room(2000),
                               &(corbel_key_list){&data, 1, 0, false}, NULL));
    return data;
}

#endif
