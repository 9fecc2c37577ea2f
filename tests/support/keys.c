#include "keys.h"

#include <stdio.h>
#include <stdlib.h>

#ifndef CORBEL_WITH_OPENSSL
#define corbel_openssl corbel_mbedtls
#endif

const corbel_provider *provider(void)
{
    return getenv("CORBEL_TEST_OPENSSL") ? corbel_openssl() : corbel_mbedtls();
}

bool has_eddsa(void)
{
    return provider() != corbel_mbedtls();
}

corbel_bytes data_file(const char *name)
{
    uint8_t bytes[4096];
    FILE *file = fopen(format("%s/%s", TEST_DATA, name), "rb");
    assert_non_null(file);
    size_t len = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return copy_of(corbel_bytes_of(bytes, len));
}

corbel_bytes der_of(const char *name)
{
    const char *body = strchr(text_of(data_file(name)), '\n');
    return corbel_get_bytes(read_item(edn(format("b64'%.*s'", (int)strcspn(body, "-"), body))));
}

static corbel_key keys[512];
static size_t key_count;

static void release_keys(void)
{
    while (key_count > 0) {
        corbel_key_release(&keys[--key_count]);
    }
}

/* OpenSSL cleans up at exit too, and has to be started first to do so last. */
corbel_key *new_key(void)
{
    assert_ok(corbel_hash(provider(), CORBEL_SHA256, corbel_string(""),
                          &(corbel_buffer){(uint8_t[32]){0}, 32, 0}));
    assert_true(key_count < COUNT(keys) && (key_count > 0 || atexit(release_keys) == 0));
    return &keys[key_count++];
}

corbel_key *test_key(const char *name, corbel_alg alg)
{
    corbel_key *key = new_key();
    assert_ok(strcmp(name, "secret") == 0
                  ? corbel_key_from_secret(key, provider(),
                                           corbel_string("a secret of thirty-two bytes...."), alg)
                  : corbel_key_load(key, provider(), data_file(format("%s.pem", name)),
                                    &(corbel_key_options){.alg = alg}));
    return key;
}

corbel_bytes signed_by(const corbel_key *key, corbel_bytes payload,
                       const corbel_sign_options *options)
{
    __typeof__(corbel_sign1_sign) *sign =
        key->type == CORBEL_KEY_SYMMETRIC ? corbel_mac0_sign : corbel_sign1_sign;
    corbel_buffer out = {0};
    assert_status(sign(key, payload, options, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(sign(key, payload, options, &out));
    assert_int_equal(out.len, out.cap);
    return written(out);
}

corbel_bytes forged(const corbel_key *key, const char *protected_bstr, const char *unprotected,
                    corbel_bytes payload)
{
    corbel_sign_options options = {.protected_bytes =
                                       corbel_get_bytes(read_item(edn(protected_bstr))),
                                   .tagging = CORBEL_UNTAGGED};
    corbel_bytes signature =
        corbel_get_bytes(corbel_at(read_item(signed_by(key, payload, &options)), 3));
    return edn(format("%d([%s, %s, h'%s', h'%s'])", key->type == CORBEL_KEY_SYMMETRIC ? 17 : 18,
                      protected_bstr, unprotected, hex_of(payload), hex_of(signature)));
}

void assert_all_zero(const void *memory, size_t size)
{
    assert_memory_equal(memory, exact_memory(size), size);
}

corbel_status verdict(const corbel_key *key, corbel_bytes message,
                      const corbel_verify_options *options)
{
    corbel_verified out[2];
    memset(out, 0xaa, sizeof out);
    corbel_status general =
        corbel_verify(&(corbel_keyring){.keys = key, .count = 1}, message, options, &out[0]);
    corbel_status status =
        (key->type == CORBEL_KEY_SYMMETRIC ? corbel_mac0_verify
                                           : corbel_sign1_verify)(key, message, options, &out[1]);
    assert_int_equal(general == CORBEL_OK, status == CORBEL_OK);
    if (status != CORBEL_OK) {
        assert_all_zero(out, sizeof out);
    }
    return status;
}
