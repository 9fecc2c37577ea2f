/* What is read of an X.509 certificate here (RFC 5280, 4): enough to find its issuer, to judge its
 * dates and purpose, and to name it. Its signature and constraints are the provider's business. */
#ifndef CORBEL_COSE_CERT_CERTIFICATE_H
#define CORBEL_COSE_CERT_CERTIFICATE_H

#include "asn1.h"

enum {
    USAGE_DIGITAL_SIGNATURE = 1 << 0,
    USAGE_NON_REPUDIATION = 1 << 1,
    USAGE_KEY_CERT_SIGN = 1 << 5,
    USAGE_CRL_SIGN = 1 << 6
};

/* It points into the DER. A list or a name is the content of its SEQUENCE. */
typedef struct {
    corbel_bytes der;
    signed_object parts;
    bool is_version_1;
    corbel_bytes serial; /* without leading zeros */
    corbel_bytes issuer, subject;
    bool is_self_issued; /* those two match */
    int64_t not_before, not_after;
    corbel_bytes public_key; /* the whole SubjectPublicKeyInfo */

    corbel_bytes extensions;
    bool is_ca;
    size_t max_path_length; /* SIZE_MAX if there is no limit */
    unsigned key_usage;     /* every bit if the extension is absent */
    corbel_bytes extended_key_usages, distribution_points;
    authority_key authority;

    /* Checksums, so that the search for a path costs the same however long the fields are. */
    uint64_t der_sum, serial_sum, issuer_sum, subject_sum;
    uint64_t key_id; /* 0 if it has none */
} certificate;

/* Returns false if der is not exactly one certificate. */
bool corbel__certificate_read(corbel_bytes der, certificate *out);

/* Whether names and key identifiers allow that. No signature is checked. */
bool corbel__may_have_issued(const certificate *issuer, const certificate *subject);

/* Whether a list of OID elements has one with that content. */
bool corbel__lists_oid(corbel_bytes list, corbel_bytes oid);

/* Finds an extension that bears on a path's validity, but that would go unchecked and is not in the
 * list `allowed`. Name constraints and policy constraints count even if they are not critical. */
bool corbel__find_unchecked_extension(const certificate *cert, bool constraints_are_checked,
                                      corbel_bytes allowed, extension *found);

static inline bool is_same_certificate(const certificate *a, const certificate *b)
{
    return a->der_sum == b->der_sum && bytes_equal(a->der, b->der);
}

#endif
