/* A root, a CA and a signer, and the verdict on a chain. */
#ifndef CORBEL_TESTS_COSE_CERT_CHAINS_H
#define CORBEL_TESTS_COSE_CERT_CHAINS_H

#include "../../support/pki.h"

static const party root = {.name = "Root", .key = "1", .ca = true, .has_key_ids = true};
static const party ca = {
    .name = "CA", .key = "2", .issuer = &root, .serial = "02", .ca = true, .has_key_ids = true};
static const party leaf = {.name = "Device", .key = "3", .issuer = &ca, .serial = "03"};

#define CERT(...) certificate_of(&(party){__VA_ARGS__})
#define CRL(...) crl_of((crl_spec){__VA_ARGS__})
#define LEAF(...) CERT(.name = "Device", .key = "3", .serial = "03", __VA_ARGS__)

static corbel_x509_fault fault;

static inline corbel_status validate_all(corbel_trust trust, const char *const *chain)
{
    corbel_bytes ders[64];
    size_t count = 0;
    for (; chain[count]; count++) {
        ders[count] = hex(chain[count]);
    }
    trust.now = trust.now ? trust.now : YEAR_2030;
    trust.fault = &fault;
    return corbel_x509_validate(&trust, ders, count);
}

#define VALIDATE_WITH(trust, ...) validate_all(trust, (const char *[]){__VA_ARGS__, NULL})
#define VALIDATE(the_store, ...) VALIDATE_WITH((corbel_trust){.store = (the_store)}, __VA_ARGS__)

/* A copy with the last match of `old` replaced by as many other digits. */
static inline const char *replaced(const char *digits, const char *old, const char *other)
{
    const char *last = strstr(digits, old);
    assert_non_null(last);
    for (const char *at = last; (at = strstr(at + 1, old)) != NULL;) {
        last = at;
    }
    return format("%.*s%s%s", (int)(last - digits), digits, other, last + strlen(other));
}

#define assert_fault(actual, expected, words)                                                      \
    do {                                                                                           \
        assert_status(actual, expected);                                                           \
        if (!strstr(sentence_of(&fault), words)) {                                                 \
            fail_msg("\"%s\" lacks \"%s\"", sentence_of(&fault), words);                           \
        }                                                                                          \
    } while (0)

#endif
