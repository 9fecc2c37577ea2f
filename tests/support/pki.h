/* Certificates and CRLs made on the spot. DER is passed around as hex digits. */
#ifndef CORBEL_TESTS_SUPPORT_PKI_H
#define CORBEL_TESTS_SUPPORT_PKI_H

#include "keys.h"

enum { YEAR_2025 = 1735689600, YEAR_2030 = 1893456000, YEAR_2035 = 2051222400 };

/* One element with that tag, around what the pattern spells. */
const char *tlv(unsigned tag, const char *pattern, ...) __attribute__((format(printf, 2, 3)));
const char *text_tlv(unsigned tag, const char *text);
/* A name of one common name. One that starts with # is the hex of its whole DER. */
const char *name_der(const char *name);
const char *extension(const char *oid, bool critical, const char *value);

/* A key is named by its file in tests/data, or by a number, which is its P-256 scalar. */
const corbel_key *pki_key(const char *name);

typedef struct party {
    const char *name, *key;
    const struct party *issuer; /* itself by default */
    const char *serial;         /* hex; 01 by default */
    const char *from, *to;      /* years; 2020 and 2040 by default */
    bool ca;
    const char *usage; /* the content of the BIT STRING; as suits a CA or a signer by default */
    const char *extensions; /* more of them */
    bool has_key_ids;
    bool is_version_1;
    const char *signing_key; /* to forge it with */
    const char *public_key;  /* a SubjectPublicKeyInfo to certify in place of the key's */
} party;

typedef struct {
    const party *issuer;
    const char *from, *to; /* years; 2029 and 2031 by default, and "" for no end */
    const char *revoked;   /* a serial number */
    const char *entry_extensions, *extensions;
    const char *signing_key;
} crl_spec;

const char *certificate_of(const party *p);
const char *crl_of(crl_spec spec);
const char *pem_of(const char *label, const char *der);

/* A store for provider(), which lasts until the next is made. Either text may be hex or PEM, and
 * the CRLs may be NULL. */
const corbel_trust_store *store_of(const char *anchors, const char *crls);
corbel_bytes bundle_of(const char *hex_or_pem);
/* A fault as a sentence, with any date in seconds. */
const char *sentence_of(const corbel_x509_fault *fault);

#endif
