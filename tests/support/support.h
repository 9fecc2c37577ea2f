/* What every test file includes: cmocka, and short ways to spell bytes and compare them. */
#ifndef CORBEL_TESTS_SUPPORT_H
#define CORBEL_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "corbel/cbor.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* Declares a test, for use with cmocka_unit_test. */
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Memory of exactly that size, so that a sanitizer sees any overrun. It is zeroed, and is freed
 * at exit. */
void *exact_memory(size_t size);
/* The same but not zeroed, so that reading what the library has not written is seen too. */
corbel_buffer room(size_t cap);
corbel_scratch scratch_room(size_t cap);
corbel_bytes copy_of(corbel_bytes bytes);
/* The same 4 MB each time. */
corbel_scratch ample_scratch(void);

const char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
const char *format_list(const char *pattern, va_list values);
const char *repeat(const char *text, size_t times);
const char *text_of(corbel_bytes bytes);

/* The bytes that hex digits spell, in such memory. Spaces are ignored. */
corbel_bytes hex(const char *digits);
/* Bytes as lower-case hex digits. */
const char *hex_of(corbel_bytes bytes);
/* What a buffer holds. */
corbel_bytes written(corbel_buffer buffer);

/* Each of these fails the test if the library refuses. */
corbel_bytes edn(const char *text);
const char *edn_of(corbel_bytes cbor);
corbel_bytes normalized(corbel_bytes cbor, corbel_profile profile);
corbel_item read_item(corbel_bytes cbor);
corbel_bytes finished(corbel_writer *w);

/* A writer with 8 KB of room, and the status with which one finishes. */
corbel_writer *new_writer(corbel_profile profile);
corbel_status failure_of(corbel_writer *w);
/* Collects output, and fails with CORBEL_ERR_IO when the buffer is full. */
corbel_sink sink_into(corbel_buffer *all);

/* From a fixed seed; a bound of 0 is 2^64. */
uint64_t random_below(uint64_t bound);
/* Where several tests of a file draw numbers, each starts with this, and so does the same alone. */
void seed_random(uint64_t seed);

#define assert_edn(actual, text) assert_string_equal(edn_of(actual), text)
#define assert_text(actual, text) assert_string_equal(text_of(actual), text)
#define assert_bytes(actual, expected) assert_string_equal(hex_of(actual), hex_of(expected))
#define assert_hex(actual, digits) assert_bytes(actual, hex(digits))
#define assert_status(actual, expected)                                                            \
    assert_string_equal(corbel_status_text(actual), corbel_status_text(expected))
#define assert_ok(actual) assert_status(actual, CORBEL_OK)

#endif
