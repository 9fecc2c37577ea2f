/* Loads keys in an mbedTLS that has little besides P-256. What it has works, and the rest is
 * refused by name. */
#include <corbel/corbel.h>
#include <corbel/psa.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../examples/example.h"

#ifdef MBEDTLS_MEMORY_BUFFER_ALLOC_C
#include <mbedtls/memory_buffer_alloc.h>
#else
#define mbedtls_memory_buffer_alloc_init(memory, size) ((void)(memory))
#endif

#ifdef MBEDTLS_PSA_CRYPTO_EXTERNAL_RNG
psa_status_t mbedtls_psa_external_get_random(mbedtls_psa_external_random_context_t *context,
                                             uint8_t *output, size_t size, size_t *len)
{
    (void)context;
    FILE *source = fopen("/dev/urandom", "rb");
    *len = source ? fread(output, 1, size, source) : 0;
    return source && fclose(source) == 0 ? PSA_SUCCESS : PSA_ERROR_INSUFFICIENT_ENTROPY;
}
#endif

static corbel_status load(corbel_key *key, const char *path)
{
    static uint8_t text[4096];
    return corbel_key_load(key, corbel_mbedtls(), read_file(path, text, sizeof text), NULL);
}

static void sign_and_verify(const corbel_key *key)
{
    uint8_t room[200];
    corbel_buffer message = {room, sizeof room, 0};
    corbel_verified verified;
    check(corbel_sign1_sign(key, corbel_string("hello"), NULL, &message), "signing");
    check(corbel_sign1_verify(key, corbel_written(message), NULL, &verified), "verifying");
    room[10] ^= 1;
    corbel_status status = corbel_sign1_verify(key, corbel_written(message), NULL, &verified);
    check(status == CORBEL_ERR_SIGNATURE ? CORBEL_OK : CORBEL_ERR_PROVIDER, "a changed message");
}

/* Run it in tests/data. */
int main(void)
{
    static uint8_t arena[64 * 1024];
    mbedtls_memory_buffer_alloc_init(arena, sizeof arena);
    corbel_key key;
    check(load(&key, "p256.pem"), "p256.pem");
    sign_and_verify(&key);
    corbel_key_release(&key);
    check(corbel_key_generate(&key, corbel_mbedtls(), CORBEL_ES256, CORBEL_FORMAT_PEM, NULL),
          "a new key");
    sign_and_verify(&key);
    corbel_key_release(&key);

    const char *const lacking[] = {"rsa.pem", "p521.pem"};
    for (size_t i = 0; i < 2; i++) {
        corbel_status status = load(&key, lacking[i]);
        if (status != CORBEL_ERR_KEY_UNSUPPORTED) {
            fprintf(stderr, "%s: %s\n", lacking[i], corbel_status_text(status));
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
