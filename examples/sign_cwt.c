/* A device signs a small CWT, in one buffer. verify_cwt.c is the other end. */
#include <time.h>

#include <corbel/corbel.h>

#include "example.h"

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: sign_cwt PRIVATE_KEY > TOKEN\n", stderr);
        return 2;
    }
    uint8_t key_file[4096];
    corbel_key key;
    corbel_bytes encoded_key = read_file(argv[1], key_file, sizeof key_file);
    check(corbel_key_load(&key, corbel_mbedtls(), encoded_key, NULL), "key");

    uint8_t buffer[1024];
    corbel_writer w;
    corbel_writer_init(&w, buffer, sizeof buffer, CORBEL_PREFERRED_PLUS);
    corbel_begin_map(&w);
    corbel_put_int(&w, CORBEL_CWT_ISS);
    corbel_put_string(&w, "sensor-17");
    corbel_put_int(&w, CORBEL_CWT_AUD);
    corbel_put_string(&w, "gateway");
    corbel_put_int(&w, CORBEL_CWT_EXP);
    corbel_put_int(&w, time(NULL) + 3600);
    corbel_put_string(&w, "celsius");
    corbel_put_double(&w, 21.5);
    corbel_end(&w);
    corbel_bytes claims;
    check(corbel_writer_finish(&w, &claims), "claims");

    corbel_buffer token = {buffer, sizeof buffer, 0};
    check(corbel_token_sign(&key, claims, corbel_cwt_rules(), NULL, &token), "signing");
    corbel_key_release(&key);
    return fwrite(token.ptr, 1, token.len, stdout) == token.len ? EXIT_SUCCESS : EXIT_FAILURE;
}
