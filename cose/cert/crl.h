/* Certificate revocation lists (RFC 5280, 5). */
#ifndef CORBEL_COSE_CERT_CRL_H
#define CORBEL_COSE_CERT_CRL_H

#include "certificate.h"

/* The bits of ReasonFlags, of which the lowest is unused. */
enum { ALL_REASONS = 0x1fe };

/* It points into the DER. A list or a name is the content of its SEQUENCE. */
typedef struct revocation_list {
    signed_object parts;
    uint64_t der_sum;
    corbel_bytes issuer;
    uint64_t issuer_sum;
    authority_key authority;
    int64_t this_update, next_update; /* the latter is INT64_MAX if it is absent */
    corbel_bytes number;              /* without leading zeros */
    /* The OID of an extension that changes what the list means in a way not handled here. */
    corbel_bytes unsupported;

    /* The issuingDistributionPoint, whole and in parts: which certificates the list is about. */
    corbel_bytes scope, point_name;
    bool omits_cas, omits_end_entities;
    unsigned reasons;

    corbel_bytes entries;
    size_t entry_count;
    const corbel_bytes *serials;  /* a hash table of serial_slots, once it has been indexed */
    struct revocation_list *next; /* the store's */
} revocation_list;

/* Returns false if der is not exactly one CRL. */
bool corbel__crl_read(corbel_bytes der, revocation_list *out);

static inline size_t serial_slots(const revocation_list *crl)
{
    return 2 * crl->entry_count + 1;
}

/* Indexes the revoked serial numbers in that many zeroed slots, which the list then borrows. */
void corbel__crl_index(revocation_list *crl, corbel_bytes *slots);
bool corbel__crl_lists(const revocation_list *crl, const certificate *cert);

/* The reasons for which a certificate of its issuer would be on this list; 0 if out of its scope.
 */
unsigned corbel__crl_coverage(const revocation_list *crl, const certificate *cert);

bool corbel__crl_is_newer(const revocation_list *a, const revocation_list *b);

#endif
