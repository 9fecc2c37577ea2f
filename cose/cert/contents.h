/* The inside of a trust store. */
#ifndef CORBEL_COSE_CERT_CONTENTS_H
#define CORBEL_COSE_CERT_CONTENTS_H

#include "corbel/x509.h"

#include "cache.h"
#include "crl.h"

typedef struct anchor {
    certificate cert;
    const struct anchor *issuer; /* another anchor that signed it, if any; sought only with CRLs */
    struct anchor *next;         /* in its bucket */
} anchor;

/* Anchors by their subject, in the order given, and CRLs by their issuer, the newest first. Several
 * names may share a bucket. */
typedef struct {
    anchor *anchors;
    revocation_list *crls;
} name_bucket;

struct corbel_trust_store {
    const corbel_provider *providers[2]; /* in the order in which they are asked */
    const validator *validators[2];
    size_t provider_count;
    corbel_bytes allowed_extensions; /* OID elements */

    anchor *anchors;
    size_t anchor_count;
    revocation_list *crls;
    size_t crl_count;
    name_bucket *buckets;
    size_t bucket_count;

    corbel_buffer der;     /* what all the above point into */
    corbel_bytes *serials; /* the slots of all the CRLs */
    trust_cache *cache;    /* the one part that changes; may be NULL */
};

static inline name_bucket *bucket_for(const corbel_trust_store *store, uint64_t name_sum)
{
    return &store->buckets[name_sum % store->bucket_count];
}

/* The anchor that is this very certificate, or NULL. */
static inline const anchor *anchor_equal_to(const corbel_trust_store *store,
                                            const certificate *cert)
{
    const anchor *a = bucket_for(store, cert->subject_sum)->anchors;
    while (a && !is_same_certificate(&a->cert, cert)) {
        a = a->next;
    }
    return a;
}

#endif
