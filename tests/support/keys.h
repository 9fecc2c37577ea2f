/* Keys and messages for the tests of cose/. */
#ifndef CORBEL_TESTS_KEYS_H
#define CORBEL_TESTS_KEYS_H

#include "corbel/corbel.h"
#include "support.h"

/* mbedTLS, or OpenSSL if CORBEL_TEST_OPENSSL is set. */
const corbel_provider *provider(void);
bool has_eddsa(void);

/* A file of tests/data, and the DER in its first PEM block. */
corbel_bytes data_file(const char *name);
corbel_bytes der_of(const char *name);

/* Room for a key that is released at exit. */
corbel_key *new_key(void);
/* The key in NAME.pem, or a fixed secret for the name "secret". */
corbel_key *test_key(const char *name, corbel_alg alg);

/* A Sign1 or a Mac0, made in a buffer of the size that the library measures. */
corbel_bytes signed_by(const corbel_key *key, corbel_bytes payload,
                       const corbel_sign_options *options);
/* The same with any headers at all, given in diagnostic notation. */
corbel_bytes forged(const corbel_key *key, const char *protected_bstr, const char *unprotected,
                    corbel_bytes payload);

/* The verdict on a Sign1 or a Mac0. It asserts that a refusal hands out nothing, and that
 * corbel_verify agrees. */
corbel_status verdict(const corbel_key *key, corbel_bytes message,
                      const corbel_verify_options *options);

void assert_all_zero(const void *memory, size_t size);

#endif
