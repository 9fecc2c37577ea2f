/* What every test file includes: cmocka, and short ways to spell bytes and compare them. */
#ifndef CORBEL_TESTS_SUPPORT_H
#define CORBEL_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "corbel/base.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* Declares a test, for use with cmocka_unit_test. */
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Memory of exactly that size, so that a sanitizer sees any overrun. It is freed at exit. */
void *exact_memory(size_t size);
corbel_buffer room(size_t cap);
corbel_scratch scratch_room(size_t cap);

/* The bytes that hex digits spell, in such memory. Spaces are ignored. */
corbel_bytes hex(const char *digits);
/* Bytes as lower-case hex digits. */
const char *hex_of(corbel_bytes bytes);
/* What a buffer holds. */
corbel_bytes written(corbel_buffer buffer);

#define assert_bytes(actual, expected) assert_string_equal(hex_of(actual), hex_of(expected))
#define assert_hex(actual, digits) assert_bytes(actual, hex(digits))
#define assert_status(actual, expected)                                                            \
    assert_string_equal(corbel_status_text(actual), corbel_status_text(expected))
#define assert_ok(actual) assert_status(actual, CORBEL_OK)

#endif
