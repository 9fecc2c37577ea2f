/* The ASN.1 types that certificates and CRLs have in common (RFC 5280). */
#ifndef CORBEL_COSE_CERT_ASN1_H
#define CORBEL_COSE_CERT_ASN1_H

#include "../key/der.h"

/* The last arc of an OID under 2.5.29, where the standard extensions are. */
typedef enum {
    EXTENSION_OTHER = 0,
    EXTENSION_SUBJECT_KEY_ID = 14,
    EXTENSION_KEY_USAGE = 15,
    EXTENSION_SUBJECT_ALT_NAME = 17,
    EXTENSION_BASIC_CONSTRAINTS = 19,
    EXTENSION_CRL_NUMBER = 20,
    EXTENSION_REASON_CODE = 21,
    EXTENSION_DELTA_CRL = 27,
    EXTENSION_ISSUING_POINT = 28,
    EXTENSION_NAME_CONSTRAINTS = 30,
    EXTENSION_DISTRIBUTION_POINTS = 31,
    EXTENSION_POLICIES = 32,
    EXTENSION_POLICY_MAPPINGS = 33,
    EXTENSION_AUTHORITY_KEY_ID = 35,
    EXTENSION_POLICY_CONSTRAINTS = 36,
    EXTENSION_EXTENDED_KEY_USAGE = 37,
    EXTENSION_INHIBIT_ANY_POLICY = 54,
    EXTENSION_LAST_ARC = 63
} extension_id;

typedef struct {
    corbel_bytes oid;
    extension_id id;
    bool critical;
    corbel_bytes value;
} extension;

/* Checksums that narrow down who issued something. Each is 0 if that part is absent. */
typedef struct {
    uint64_t key_id, serial;
} authority_key;

/* Each of these takes one element off `in`, and returns false if that is not there or is faulty. */
bool corbel__take_extension(corbel_bytes *in, extension *out);
bool corbel__take_time(corbel_bytes *in, int64_t *seconds);

/* A BOOLEAN that is false by default, under that tag. */
bool corbel__take_flag(corbel_bytes *in, unsigned tag);
/* The first 16 bits in the content of a BIT STRING, with the bit named 0 as the lowest. */
unsigned corbel__named_bits(corbel_bytes content);
bool corbel__read_authority_key(corbel_bytes value, authority_key *out);

#endif
