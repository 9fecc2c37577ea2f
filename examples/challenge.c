/* Challenge and response with an EAT (RFC 9711). The verifier sends a fresh nonce, and the device
 * signs it along with its state, so an old answer is of no use. Both ends are in this program. */
#include <corbel/corbel.h>
#include <corbel/psa.h>

#include "example.h"

static void device_answers(const corbel_key *key, corbel_bytes nonce, corbel_buffer *answer)
{
    corbel_writer w;
    corbel_writer_init(&w, answer->ptr, answer->cap, CORBEL_PREFERRED_PLUS);
    corbel_begin_map(&w);
    corbel_put_int(&w, CORBEL_EAT_NONCE);
    corbel_put_bytes(&w, nonce);
    corbel_put_int(&w, CORBEL_EAT_BOOTCOUNT);
    corbel_put_uint(&w, 42);
    corbel_end(&w);
    corbel_bytes claims;
    check(corbel_writer_finish(&w, &claims), "claims");
    check(corbel_token_sign(key, claims, corbel_eat_rules(), NULL, answer), "signing");
}

static void verifier_judges(const corbel_key *key, corbel_bytes nonce, corbel_bytes answer)
{
    corbel_token_policy policy = {.nonce = nonce, .rules = corbel_eat_rules()};
    corbel_token token;
    corbel_status status = corbel_token_verify(key, answer, &policy, &token);
    if (status != CORBEL_OK) {
        printf("refused: %s\n", corbel_status_text(status));
        return;
    }
    uint64_t boots = corbel_get_uint(corbel_claim(&token, CORBEL_EAT_BOOTCOUNT));
    check(token.reader.status, "bootcount");
    printf("accepted: booted %llu times\n", (unsigned long long)boots);
}

int main(void)
{
    /* A real verifier has only the public half, from when the device was enrolled. */
    corbel_key key;
    check(corbel_key_generate(&key, corbel_mbedtls(), CORBEL_ES256, CORBEL_FORMAT_DER, NULL),
          "key");

    uint8_t nonces[2][16];
    if (psa_crypto_init() != PSA_SUCCESS ||
        psa_generate_random((uint8_t *)nonces, sizeof nonces) != PSA_SUCCESS) {
        check(CORBEL_ERR_PROVIDER, "nonces");
    }
    corbel_bytes first = corbel_bytes_of(nonces[0], sizeof nonces[0]);
    corbel_bytes second = corbel_bytes_of(nonces[1], sizeof nonces[1]);

    uint8_t buffer[128];
    corbel_buffer answer = {buffer, sizeof buffer, 0};
    device_answers(&key, first, &answer);
    verifier_judges(&key, first, corbel_written(answer));
    verifier_judges(&key, second, corbel_written(answer)); /* a replay */
    corbel_key_release(&key);
    return EXIT_SUCCESS;
}
