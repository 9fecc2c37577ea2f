/* Real cryptography: mbedTLS and OpenSSL agree on keys and on signatures, wherever both can judge.
 * Inputs in CI: 4000. */
#include <openssl/err.h>

#include "fuzz.h"

#define PAYLOAD corbel_string("payload")

static corbel_status verify(const corbel_key *key, corbel_bytes message)
{
    corbel_keyring ring = {.keys = key, .count = 1};
    corbel_verify_options options = {.scratch = ample_scratch()};
    corbel_verified verified;
    corbel_status status = corbel_verify(&ring, message, &options, &verified);
    REQUIRE(status == CORBEL_OK ? same(verified.payload, PAYLOAD)
                                : is_zeroed(&verified, sizeof verified));
    return status;
}

/* Whatever a key signs is good, and stops being so when one bit of the signature changes. */
static void sign_and_verify(const corbel_key *signer, const corbel_key *verifier)
{
    corbel_sign_options options = {.scratch = ample_scratch()};
    corbel_buffer message = room(8192);
    corbel_status status = signer->type == CORBEL_KEY_SYMMETRIC
                               ? corbel_mac0_sign(signer, PAYLOAD, &options, &message)
                               : corbel_sign1_sign(signer, PAYLOAD, &options, &message);
    if (status != CORBEL_OK || verifier->limits & CORBEL_KEY_NO_VERIFY) {
        return;
    }
    REQUIRE_OK(verify(verifier, written(message)));
    message.ptr[message.len - 2] ^= 1;
    REQUIRE_STATUS(verify(verifier, written(message)), CORBEL_ERR_SIGNATURE);
}

static void require_alike(const corbel_key *a, const corbel_key *b)
{
    REQUIRE(a->type == b->type && a->curve == b->curve && a->alg == b->alg);
    REQUIRE(a->signature_size == b->signature_size && a->limits == b->limits);
    REQUIRE(a->fingerprint == b->fingerprint && same(a->kid, b->kid));
}

/* Each library has its own tests of whether numbers make an RSA key, so there one may refuse what
 * the other takes. */
static bool may_differ(const corbel_key *loaded, corbel_status refusal)
{
    return refusal == CORBEL_ERR_NEEDS_OPENSSL || refusal == CORBEL_ERR_NEEDS_ML_DSA ||
           loaded->type == CORBEL_KEY_RSA;
}

static void compare_keys(corbel_bytes encoded)
{
    corbel_key mbedtls;
    corbel_key openssl;
    corbel_status by_mbedtls = corbel_key_load(&mbedtls, corbel_mbedtls(), encoded, NULL);
    corbel_status by_openssl = corbel_key_load(&openssl, corbel_openssl(), encoded, NULL);
    if (by_mbedtls == CORBEL_OK && by_openssl == CORBEL_OK) {
        require_alike(&mbedtls, &openssl);
        sign_and_verify(&mbedtls, &openssl);
        sign_and_verify(&openssl, &mbedtls);
    } else if (by_openssl == CORBEL_OK) {
        REQUIRE(may_differ(&openssl, by_mbedtls));
        sign_and_verify(&openssl, &openssl);
    } else if (by_mbedtls == CORBEL_OK) {
        REQUIRE(may_differ(&mbedtls, by_openssl));
        sign_and_verify(&mbedtls, &mbedtls);
    }
    corbel_key_release(&mbedtls);
    corbel_key_release(&openssl);
}

/* The seeds sign one payload, so verifying any other would be a forgery. */
static void compare_verdicts(corbel_bytes message)
{
    static const char *const files[] = {"p256.pub.pem", "p384.pub.pem", "p521.pub.pem",
                                        "k256.pub.pem", "rsa.pub.pem",  "ed25519.pub.pem",
                                        "ed448.pub.pem"};
    corbel_bytes encoded = data_file(ONE_OF(files));
    corbel_key key;
    REQUIRE_OK(corbel_key_load(&key, corbel_openssl(), encoded, NULL));
    corbel_status by_openssl = verify(&key, message);
    bool is_edwards = key.type == CORBEL_KEY_OKP;
    corbel_key_release(&key);
    if (!is_edwards) {
        REQUIRE_OK(corbel_key_load(&key, corbel_mbedtls(), encoded, NULL));
        REQUIRE_STATUS(verify(&key, message), by_openssl);
        corbel_key_release(&key);
    }
}

void fuzz(corbel_bytes data)
{
    if (choice(2)) {
        compare_verdicts(data);
    } else {
        compare_keys(data);
    }
    REQUIRE(ERR_peek_error() == 0);
}
