/* A Cortex-M4 lock that does the two jobs of examples/device: it takes an order that its operator
 * has signed, and answers with a token that tells its state. Two files on the host, reached by
 * semihosting, stand in for its radio. */
#include <mbedtls/memory_buffer_alloc.h>

#include "../device/device.h"
#include "../example.h"
#include "insecure_demo.h"

static uint8_t arena[8 * 1024]; /* mbedTLS's heap; corbel has none */

int main(void)
{
    puts("The keys and the entropy source of this image are for demonstration only.");
    mbedtls_memory_buffer_alloc_init(arena, sizeof arena);
    check(psa_crypto_init() == PSA_SUCCESS ? CORBEL_OK : CORBEL_ERR_PROVIDER, "PSA");

    /* A product has a clock, and draws a new nonce for each order that it asks for. */
    const uint32_t now = 1800000000;
    const corbel_bytes nonce = corbel_string("a demo nonce");

    uint8_t received[256];
    device_order order;
    corbel_bytes command = read_file("command.cose", received, sizeof received);
    check(device_accept(demo_operator_key(), command, now, nonce, &order), "command refused");
    printf("command %d accepted\n", (int)order.command);

    static const uint8_t ueid[] = {0x02, 0x02, 0x00, 0x00, 0x00, 0x00, 0x17}; /* a MAC address */
    device_state state = {.nonce = nonce,
                          .ueid = {ueid, sizeof ueid},
                          .now = now,
                          .uptime = 60,
                          .debug = 3,
                          .secure = true};
    uint8_t to_send[256];
    corbel_buffer token = {to_send, sizeof to_send, 0};
    check(device_attest(demo_device_key(), &state, &token), "signing");
    FILE *file = fopen("token.cose", "wb");
    if (!file || fwrite(token.ptr, 1, token.len, file) != token.len || fclose(file) != 0) {
        perror("token.cose");
        return EXIT_FAILURE;
    }
    puts("token written");
    return EXIT_SUCCESS;
}
