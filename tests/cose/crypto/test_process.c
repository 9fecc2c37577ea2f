/* What a provider does to the process around it: after a fork, short of memory, and to its errors.
 */
#include <errno.h>
#include <mbedtls/version.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../cert/chains.h"

#ifdef CORBEL_WITH_OPENSSL
#include <openssl/err.h>
#endif

static corbel_bytes key_of_a_child(corbel_alg alg)
{
    int ends[2];
    corbel_buffer key = room(CORBEL_GENERATED_KEY_SIZE);
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        corbel_key_generate(NULL, provider(), alg, CORBEL_FORMAT_COSE, &key);
        _exit(write(ends[1], key.ptr, key.len) < 0);
    }
    close(ends[1]);
    ssize_t len = read(ends[0], key.ptr, key.cap);
    close(ends[0]);
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_true(len > 0);
    return corbel_bytes_of(key.ptr, (size_t)len);
}

/* CVE-2026-25835. */
TEST(workers_generate_different_keys_after_a_fork)
{
    static const corbel_alg algs[] = {CORBEL_ES256, CORBEL_HMAC256};
    assert_ok(corbel_key_generate(new_key(), provider(), CORBEL_HMAC256, 0, NULL));
    for (size_t i = 0; i < COUNT(algs); i++) {
        assert_string_not_equal(hex_of(key_of_a_child(algs[i])), hex_of(key_of_a_child(algs[i])));
    }
}

static bool memory_comes_back; /* after one allocation has failed */

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define IS_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) ||                         \
    __has_feature(memory_sanitizer)
#define IS_SANITIZED
#endif
#endif

#if defined(__GLIBC__) && !defined(IS_SANITIZED)

static long allocations_left = -1, live_blocks;

/* mbedTLS takes all its memory from calloc. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)
void *__libc_calloc(size_t count, size_t size);
void __libc_free(void *memory);
/* These are there if only the library was compiled for ASan, and its malloc is then in use. */
__attribute__((weak)) void *__interceptor_calloc(size_t count, size_t size);
__attribute__((weak)) void __interceptor_free(void *memory);

void *calloc(size_t count, size_t size)
{
    if (allocations_left == 0) {
        allocations_left = memory_comes_back ? -1 : 0;
        errno = ENOMEM;
        return NULL;
    }
    allocations_left -= allocations_left > 0;
    live_blocks++;
    return (__interceptor_calloc ? __interceptor_calloc : __libc_calloc)(count, size);
}

void free(void *memory)
{
    live_blocks -= memory != NULL;
    (__interceptor_free ? __interceptor_free : __libc_free)(memory);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)

#define CAN_COUNT_MEMORY (provider() == corbel_mbedtls())
#else
static long allocations_left, live_blocks;
#define CAN_COUNT_MEMORY false
#endif

/* This comes before any other use of P-521, whose tables would then be there already. */
TEST(nothing_stays_behind_once_a_key_is_released)
{
    if (!CAN_COUNT_MEMORY) {
        skip();
    }
    corbel_bytes pem = data_file("p521.pem");
    corbel_buffer out = room(200);
    corbel_key key;
    corbel_key_release(test_key("p256", CORBEL_ALG_NONE)); /* starts PSA */
    long before = live_blocks;
    corbel_status loaded = corbel_key_load(&key, provider(), pem, NULL);
    corbel_status used = corbel_sign1_sign(&key, corbel_string("a"), NULL, &out);
    corbel_key_release(&key);
    assert_int_equal(live_blocks, before);
    assert_ok(loaded);
    assert_ok(used);
}

TEST(a_lack_of_memory_is_no_verdict)
{
    if (!CAN_COUNT_MEMORY) {
        skip();
    }
    corbel_bytes message =
        forged(pki_key(leaf.key), format("<<{1: -7, 33: h'%s'}>>", LEAF(.issuer = &root)), "{}",
               corbel_string("a"));
    corbel_x509_signer signer = {.trust = {.anchors = hex(certificate_of(&root)),
                                           .crls = hex(CRL(.issuer = &root)),
                                           .now = YEAR_2030}};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    corbel_status status = CORBEL_ERR_PROVIDER_MEMORY;
    for (long allowed = 0; status != CORBEL_OK; allowed += 1 + allowed / 40) {
        corbel_verified out;
        assert_status(status, CORBEL_ERR_PROVIDER_MEMORY);
        allocations_left = allowed;
        status = corbel_verify(&ring, message, NULL, &out);
        allocations_left = -1;
        corbel_key_release(&signer.key);
    }
}

#ifdef CORBEL_WITH_OPENSSL
static void check_error_queue(void)
{
    corbel_key *key = test_key("rsa", CORBEL_ALG_NONE);
    corbel_bytes message = signed_by(key, corbel_string("a"), NULL);
    ((uint8_t *)message.ptr)[message.len - 1] ^= 1;
    ERR_raise(ERR_LIB_USER, 42);
    assert_status(verdict(key, message, NULL), CORBEL_ERR_SIGNATURE);
    assert_status(corbel_key_from_point(new_key(), provider(), CORBEL_CURVE_P256,
                                        hex(format("04%s", repeat("01", 64))), 0),
                  CORBEL_ERR_KEY_INVALID);
    assert_status(
        VALIDATE(store_of(certificate_of(&root), NULL), LEAF(.issuer = &root, .signing_key = "9")),
        CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(ERR_GET_REASON(ERR_get_error()), 42);
    assert_int_equal(ERR_get_error(), 0);
}
#else
#define check_error_queue skip
#endif

TEST(the_callers_openssl_errors_stay_as_they_were)
{
    check_error_queue();
}

/* mbedTLS may get over one failure, so success is allowed. A refusal is not. */
static void fail_single_allocations(const corbel_keyring *ring, corbel_bytes message, long most)
{
    memory_comes_back = true;
    for (long allowed = 0; allowed < most; allowed++) {
        corbel_verified out;
        allocations_left = allowed;
        corbel_status status = corbel_verify(ring, message, NULL, &out);
        bool has_failed = allocations_left < 0;
        allocations_left = -1;
        assert_true(status == CORBEL_OK || status == CORBEL_ERR_PROVIDER_MEMORY ||
                    status == CORBEL_ERR_PROVIDER);
        if (!has_failed) {
            assert_ok(status);
            break;
        }
    }
    memory_comes_back = false;
}

/* In 3.6 and 4, mbedTLS itself reports some of these as a bad key or signature. */
TEST(nor_is_one_allocation_that_fails)
{
    if (!CAN_COUNT_MEMORY || MBEDTLS_VERSION_MAJOR >= 3) {
        skip();
    }
    const corbel_key *keys[] = {test_key("p256", CORBEL_ES256), test_key("rsa", CORBEL_RS256),
                                test_key("rsa", CORBEL_PS256)};
    for (size_t i = 0; i < COUNT(keys); i++) {
        fail_single_allocations(&(corbel_keyring){.keys = keys[i], .count = 1},
                                signed_by(keys[i], corbel_string("a"), NULL), 12);
    }
    party issuer = {.name = "CA", .key = "rsa", .ca = true};
    const char *own = LEAF(.issuer = &issuer, .public_key = hex_of(der_of("pss.pub.pem")));
    corbel_x509_signer signer = {.trust = {.anchors = hex(certificate_of(&issuer)),
                                           .crls = hex(CRL(.issuer = &issuer)),
                                           .now = YEAR_2030}};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    fail_single_allocations(&ring,
                            forged(test_key("pss", CORBEL_PS384), "<<{1: -38}>>",
                                   format("{33: h'%s'}", own), corbel_string("a")),
                            1000);
    corbel_key_release(&signer.key);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workers_generate_different_keys_after_a_fork),
        cmocka_unit_test(nothing_stays_behind_once_a_key_is_released),
        cmocka_unit_test(a_lack_of_memory_is_no_verdict),
        cmocka_unit_test(the_callers_openssl_errors_stay_as_they_were),
        cmocka_unit_test(nor_is_one_allocation_that_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
