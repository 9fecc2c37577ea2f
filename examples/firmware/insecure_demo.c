/* FOR DEMONSTRATION ONLY. These private keys are published, and these numbers are not random.
 * A product makes its key on the device or has it provisioned, and reads a hardware generator. */
#include "insecure_demo.h"

/* The private half of device.pub.pem. */
static const uint8_t device_scalar[] = {
    0x83, 0x87, 0x7c, 0x39, 0xfb, 0x71, 0xa4, 0xb4, 0x0b, 0xde, 0x71, 0xec, 0xa4, 0x6a, 0xee, 0x6e,
    0x8c, 0x51, 0x83, 0x38, 0xeb, 0x4e, 0xd9, 0xea, 0x75, 0x59, 0xd1, 0xa3, 0x4e, 0x2d, 0x95, 0xa0,
};

/* The public half of operator.pem. */
static const uint8_t operator_point[] = {
    0x04, 0xa0, 0x91, 0xa8, 0x5a, 0x42, 0x61, 0xb5, 0xac, 0x86, 0x62, 0x0b, 0xd5,
    0x84, 0x01, 0x52, 0x48, 0x1d, 0x7b, 0x97, 0xbd, 0x37, 0xd7, 0x87, 0x66, 0x78,
    0x3b, 0x3b, 0x96, 0xc2, 0x87, 0x1d, 0x6b, 0xdd, 0xa0, 0x47, 0xa1, 0x9a, 0x8a,
    0xb5, 0x79, 0x7e, 0xb7, 0x86, 0xc9, 0xc1, 0x3a, 0x68, 0x49, 0xb8, 0x70, 0x4e,
    0xb4, 0x61, 0x7c, 0xb2, 0x16, 0xef, 0xaa, 0xa1, 0xb9, 0x30, 0x10, 0xab, 0x2b,
};

static psa_key_id_t import(psa_key_type_t type, psa_key_usage_t usage, const uint8_t *data,
                           size_t size)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, type);
    psa_set_key_usage_flags(&attributes, usage);
    psa_set_key_algorithm(&attributes, PSA_ALG_DETERMINISTIC_ECDSA(PSA_ALG_SHA_256));
    psa_key_id_t id;
    return psa_import_key(&attributes, data, size, &id) == PSA_SUCCESS ? id : PSA_KEY_ID_NULL;
}

psa_key_id_t demo_device_key(void)
{
    return import(PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_SECP_R1), PSA_KEY_USAGE_SIGN_HASH,
                  device_scalar, sizeof device_scalar);
}

psa_key_id_t demo_operator_key(void)
{
    return import(PSA_KEY_TYPE_ECC_PUBLIC_KEY(PSA_ECC_FAMILY_SECP_R1), PSA_KEY_USAGE_VERIFY_HASH,
                  operator_point, sizeof operator_point);
}

/* mbedTLS calls this for entropy. With deterministic ECDSA it serves only for blinding. */
psa_status_t mbedtls_psa_external_get_random(mbedtls_psa_external_random_context_t *context,
                                             uint8_t *output, size_t size, size_t *output_length)
{
    static uint8_t counter;
    (void)context;
    for (size_t i = 0; i < size; i++) {
        output[i] = counter++;
    }
    *output_length = size;
    return PSA_SUCCESS;
}
