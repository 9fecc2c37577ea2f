/* Signing and verifying against bare PSA calls. */
#include <mbedtls/version.h>

#include "corbel/psa.h"
#include "signing.h"

#define ALG PSA_ALG_DETERMINISTIC_ECDSA(PSA_ALG_SHA_256)

static psa_key_id_t private_id, public_id;

static void hash(const signing *s, uint8_t digest[32])
{
    size_t len;
    insist(psa_hash_compute(PSA_ALG_SHA_256, s->to_be_signed, s->to_be_signed_len, digest, 32,
                            &len) == PSA_SUCCESS);
}

static void psa_signs(void *s)
{
    uint8_t digest[32];
    uint8_t signature[64];
    size_t len;
    hash(s, digest);
    insist(psa_sign_hash(private_id, ALG, digest, 32, signature, sizeof signature, &len) ==
           PSA_SUCCESS);
}

static void psa_verifies(void *s)
{
    uint8_t digest[32];
    hash(s, digest);
    insist(psa_verify_hash(public_id, ALG, digest, 32, signature_of(s), 64) == PSA_SUCCESS);
}

static psa_key_id_t import(psa_key_type_t type, const uint8_t *bytes, size_t len)
{
    psa_key_id_t id;
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, type);
    psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_SIGN_HASH | PSA_KEY_USAGE_VERIFY_HASH);
    psa_set_key_algorithm(&attributes, ALG);
    insist(psa_import_key(&attributes, bytes, len, &id) == PSA_SUCCESS);
    return id;
}

void bench_signatures(void)
{
    static signing s;
    uint8_t scalar[32];
    uint8_t point[65];
    size_t len;
    insist(psa_crypto_init() == PSA_SUCCESS &&
           psa_generate_random(scalar, sizeof scalar) == PSA_SUCCESS);
    private_id = import(PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_SECP_R1), scalar, sizeof scalar);
    insist(psa_export_public_key(private_id, point, sizeof point, &len) == PSA_SUCCESS);
    public_id = import(PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1), point, len);
    heading("ES256, 300 bytes, mbedTLS " MBEDTLS_VERSION_STRING, "corbel", "bare PSA", "speed");

    insist(corbel_key_from_psa(&s.key, private_id, CORBEL_ES256) == CORBEL_OK);
    prepare(&s);
    compare("sign, with a PSA key", (work){corbel_signs, &s}, (work){psa_signs, &s});
    insist(corbel_key_from_psa(&s.key, public_id, CORBEL_ES256) == CORBEL_OK);
    compare("verify, with a PSA key", (work){corbel_verifies, &s}, (work){psa_verifies, &s});

    insist(corbel_key_from_scalar(&s.key, corbel_mbedtls(), CORBEL_CURVE_P256,
                                  corbel_bytes_of(scalar, 32), CORBEL_ES256) == CORBEL_OK);
    compare("sign, with a loaded key", (work){corbel_signs, &s}, (work){psa_signs, &s});
    corbel_key_release(&s.key);
    insist(corbel_key_from_point(&s.key, corbel_mbedtls(), CORBEL_CURVE_P256,
                                 corbel_bytes_of(point, len), CORBEL_ES256) == CORBEL_OK);
    compare("verify, with a loaded key", (work){corbel_verifies, &s}, (work){psa_verifies, &s});
    corbel_key_release(&s.key);
}
