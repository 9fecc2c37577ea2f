/* What a trust store remembers of its providers' work: that a path's signatures are good, that a
 * CRL's is, and a CA's certificate as the provider has parsed it. None of that depends on the time
 * or on a policy, so dates, revocation and purpose are judged anew for every message. */
#ifndef CORBEL_COSE_CERT_CACHE_H
#define CORBEL_COSE_CERT_CACHE_H

#include "validator.h"

typedef struct trust_cache trust_cache;

/* An entry is known by the bytes of its parts, which are compared in full. `sum` only picks its
 * slot. */
typedef struct {
    enum { OF_PATH, OF_CRL, OF_PARSED } kind;
    const corbel_bytes *parts;
    size_t count;
    uint64_t sum;
} cache_key;

/* NULL if there is no memory. Every call below takes NULL for a cache that remembers nothing. */
trust_cache *corbel__cache_new(const validator *owner, size_t size);
void corbel__cache_free(trust_cache *cache);

/* Whether there is such an entry. If `parsed` is given, it gets a reference to the entry's object.
 */
bool corbel__cache_has(trust_cache *cache, const cache_key *key, void **parsed);
/* Adds an entry, if memory allows. With an object of the validator's, it takes a reference to that.
 */
void corbel__cache_add(trust_cache *cache, const cache_key *key, const validator *v, void *parsed);

#endif
