/* A verifier checks the CWT of sign_cwt.c: its signature, issuer, audience and expiry. */
#include <time.h>

#include <corbel/corbel.h>

#include "example.h"

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: verify_cwt PUBLIC_KEY TOKEN\n", stderr);
        return 2;
    }
    uint8_t key_file[4096];
    corbel_key key;
    corbel_bytes encoded_key = read_file(argv[1], key_file, sizeof key_file);
    check(corbel_key_load(&key, corbel_mbedtls(), encoded_key, NULL), "key");

    /* Without this, a token that has no exp would be good for ever. */
    const corbel_value required[] = {corbel_int_value(CORBEL_CWT_EXP)};
    corbel_token_policy policy = {
        .now = time(NULL),
        .issuer = "sensor-17",
        .audience = "gateway",
        .required = required,
        .required_count = 1,
    };
    uint8_t token_file[1024];
    corbel_token token;
    corbel_bytes received = read_file(argv[2], token_file, sizeof token_file);
    check(corbel_token_verify(&key, received, &policy, &token), "refused");

    double celsius = corbel_get_double(corbel_find_text(token.claims, "celsius"));
    check(token.reader.status, "celsius");
    printf("%s reports %.1f C\n", policy.issuer, celsius);
    corbel_key_release(&key);
    return EXIT_SUCCESS;
}
