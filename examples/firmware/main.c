/* A Cortex-M4 device that takes a command signed by its operator, {"attest": NONCE}, and answers
 * with an EAT. Two files on the host, reached by semihosting, stand in for its radio. */
#include <corbel/corbel.h>
#include <corbel/psa.h>
#include <mbedtls/memory_buffer_alloc.h>

#include "../example.h"
#include "insecure_demo.h"

static uint8_t arena[8 * 1024]; /* mbedTLS's heap; corbel has none */

static corbel_bytes nonce_of_command(const corbel_key *operator_key, corbel_bytes message)
{
    corbel_verified verified;
    check(corbel_sign1_verify(operator_key, message, NULL, &verified), "command refused");

    corbel_reader reader;
    corbel_item command = corbel_read(&reader, verified.payload, CORBEL_NO_SCRATCH);
    corbel_bytes nonce = corbel_get_bytes(corbel_find_text(command, "attest"));
    check(reader.status, "command not understood");
    return nonce;
}

/* The claims are written in the token's own buffer, and signed where they lie. */
static void attest(const corbel_key *device_key, corbel_bytes nonce, corbel_buffer *token)
{
    static const uint8_t ueid[] = {0x02, 0x02, 0x00, 0x00, 0x00, 0x00, 0x17}; /* a MAC address */
    corbel_writer w;
    corbel_writer_init(&w, token->ptr, token->cap, CORBEL_PREFERRED_PLUS);
    corbel_begin_map(&w);
    corbel_put_int(&w, CORBEL_EAT_NONCE);
    corbel_put_bytes(&w, nonce);
    corbel_put_int(&w, CORBEL_EAT_UEID);
    corbel_put_bytes(&w, corbel_bytes_of(ueid, sizeof ueid));
    corbel_put_int(&w, CORBEL_EAT_SWNAME);
    corbel_put_string(&w, "corbel firmware example");
    corbel_end(&w);
    corbel_bytes claims;
    check(corbel_writer_finish(&w, &claims), "claims");

    /* corbel_token_sign would check the claims first, and link the decoder's checks to do so. */
    check(corbel_sign1_sign(device_key, claims, NULL, token), "signing");
}

int main(void)
{
    puts("The keys and the entropy source of this image are for demonstration only.");
    mbedtls_memory_buffer_alloc_init(arena, sizeof arena);
    check(psa_crypto_init() == PSA_SUCCESS ? CORBEL_OK : CORBEL_ERR_PROVIDER, "PSA");
    corbel_key operator_key;
    corbel_key device_key;
    check(corbel_key_from_psa(&operator_key, demo_operator_key(), CORBEL_ES256), "operator's key");
    check(corbel_key_from_psa(&device_key, demo_device_key(), CORBEL_ES256), "device's key");

    uint8_t received[256];
    corbel_bytes command = read_file("command.cose", received, sizeof received);
    corbel_bytes nonce = nonce_of_command(&operator_key, command);
    puts("command verified");

    uint8_t to_send[256];
    corbel_buffer token = {to_send, sizeof to_send, 0};
    attest(&device_key, nonce, &token);
    FILE *file = fopen("token.cose", "wb");
    if (!file || fwrite(token.ptr, 1, token.len, file) != token.len || fclose(file) != 0) {
        perror("token.cose");
        return EXIT_FAILURE;
    }
    puts("token written");
    return EXIT_SUCCESS;
}
