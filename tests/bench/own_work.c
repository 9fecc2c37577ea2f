/* Signs and verifies with PSA calls that do nothing, for callgrind to count what is left. The
 * linker sends the library's calls here (--wrap). */
#include "corbel/psa.h"
#include "corbel/sign1.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
#define DOES_NOTHING(name)                                                                         \
    psa_status_t __wrap_##name(void)                                                               \
    {                                                                                              \
        return PSA_SUCCESS;                                                                        \
    }
DOES_NOTHING(psa_hash_setup)
DOES_NOTHING(psa_hash_update)
DOES_NOTHING(psa_hash_finish)
DOES_NOTHING(psa_hash_abort)
DOES_NOTHING(psa_sign_hash)
DOES_NOTHING(psa_verify_hash)
// NOLINTEND(bugprone-reserved-identifier)

int main(void)
{
    static uint8_t payload[300];
    static uint8_t message[400];
    corbel_key key = {.ops = &corbel_psa_ops,
                      .alg = CORBEL_ES256,
                      .signature_size = 64,
                      .type = CORBEL_KEY_EC2,
                      .curve = CORBEL_CURVE_P256};
    corbel_buffer out = {message, sizeof message, 0};
    corbel_verified verified;
    return corbel_sign1_sign(&key, corbel_bytes_of(payload, sizeof payload), NULL, &out) !=
               CORBEL_OK ||
           corbel_sign1_verify(&key, corbel_bytes_of(message, out.len), NULL, &verified) !=
               CORBEL_OK;
}
