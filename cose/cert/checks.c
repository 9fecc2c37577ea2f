/* The only callers of a validator's checks. */
#include "checks.h"

#include "fault.h"

/* Steps of the search for a path check no signature, but would be many in a bag of certificates
 * that all may have issued each other. This is enough for 32 signers with 32 certificates each. */
enum { MAX_SEARCH_STEPS = 20000 };

corbel_x509_budget corbel__full_budget(void)
{
    return (corbel_x509_budget){.checks = CORBEL_MAX_SIGNATURE_CHECKS, .steps = MAX_SEARCH_STEPS};
}

corbel_status corbel__spend_checks(corbel_x509_budget *budget, size_t count)
{
    if (count > budget->checks) {
        budget->checks = 0;
        return CORBEL_ERR_CERT_BUDGET;
    }
    budget->checks -= count;
    return CORBEL_OK;
}

static corbel_status check_extensions(const corbel_trust_store *store, const validator *v,
                                      const certificate *cert, corbel_x509_fault *fault)
{
    extension e;
    const char *reason;
    if (corbel__find_unchecked_extension(cert, true, store->allowed_extensions, &e)) {
        reason = "has an unknown critical extension:";
    } else if (corbel__find_unchecked_extension(cert, v->checks_constraints,
                                                store->allowed_extensions, &e)) {
        reason = "has constraints on names or policies, which only the OpenSSL provider checks:";
    } else {
        return CORBEL_OK;
    }
    return corbel__fault_with_oid(fault, CORBEL_ERR_CERT_UNSUPPORTED, cert->subject, reason, e.oid);
}

static cache_key key_of_parsed(const certificate *cert)
{
    return (cache_key){OF_PARSED, &cert->der, 1, cert->der_sum};
}

/* Validates with the CAs' certificates as they were parsed for earlier paths. */
static corbel_status validate_parsed(trust_cache *cache, const validator *v,
                                     const certificate *const *path, size_t count,
                                     path_fault *fault)
{
    void *parsed[PATH_MAX_LENGTH] = {0};
    bool was_known[PATH_MAX_LENGTH] = {0};
    for (size_t i = 1; i < count && v->share_parsed; i++) {
        cache_key key = key_of_parsed(path[i]);
        was_known[i] = corbel__cache_has(cache, &key, &parsed[i]);
    }
    corbel_status status = v->validate(path, parsed, count, fault);
    for (size_t i = 0; i < count; i++) {
        if (parsed[i] && status == CORBEL_OK && i > 0 && !was_known[i]) {
            cache_key key = key_of_parsed(path[i]);
            corbel__cache_add(cache, &key, v, parsed[i]);
        }
        if (parsed[i]) {
            v->release_parsed(parsed[i]);
        }
    }
    return status;
}

/* A path that is remembered is paid for like any other, so that no verdict depends on the cache. */
static corbel_status validate_once(trust_cache *cache, const validator *v,
                                   const certificate *const *path, size_t count, path_fault *fault)
{
    corbel_bytes parts[PATH_MAX_LENGTH];
    cache_key key = {OF_PATH, parts, count, 0};
    for (size_t i = 0; i < count; i++) {
        parts[i] = path[i]->der;
        key.sum += path[i]->der_sum;
    }
    if (corbel__cache_has(cache, &key, NULL)) {
        return CORBEL_OK;
    }
    corbel_status status = validate_parsed(cache, v, path, count, fault);
    if (status == CORBEL_OK) {
        corbel__cache_add(cache, &key, v, NULL);
    }
    return status;
}

static corbel_status check_path_by(const corbel_trust_store *store, const validator *v,
                                   corbel_x509_budget *budget, const certificate *const *path,
                                   size_t count, corbel_x509_fault *fault)
{
    for (size_t i = 0; i < count; i++) {
        corbel_status status = check_extensions(store, v, path[i], fault);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    corbel_status status = corbel__spend_checks(budget, count);
    if (status != CORBEL_OK) {
        return status;
    }
    path_fault found = {0};
    status = validate_once(store->cache, v, path, count, &found);
    if (status != CORBEL_OK) {
        return corbel__fault_with_text(fault, status, path[found.at]->subject, found.reason,
                                       found.detail);
    }
    budget->checks++; /* the one that only a failure takes */
    return CORBEL_OK;
}

corbel_status corbel__check_path(const corbel_trust_store *store, corbel_x509_budget *budget,
                                 const certificate *const *path, size_t count,
                                 corbel_x509_fault *fault)
{
    corbel_status status = CORBEL_ERR_CERT_UNSUPPORTED;
    for (size_t i = 0; i < store->provider_count && status == CORBEL_ERR_CERT_UNSUPPORTED; i++) {
        status = check_path_by(store, store->validators[i], budget, path, count, fault);
    }
    return status;
}

corbel_status corbel__check_signature(const corbel_trust_store *store, corbel_x509_budget *budget,
                                      const certificate *issuer, const signed_object *object)
{
    corbel_status status = CORBEL_ERR_CERT_UNSUPPORTED;
    for (size_t i = 0; i < store->provider_count && status == CORBEL_ERR_CERT_UNSUPPORTED; i++) {
        status = corbel__spend_checks(budget, 1);
        if (status == CORBEL_OK) {
            status = store->validators[i]->verify(issuer, object);
        }
    }
    return status;
}

/* A CRL is the store's own, so its address stands for its bytes. */
corbel_status corbel__check_crl_signature(const corbel_trust_store *store,
                                          corbel_x509_budget *budget, const certificate *issuer,
                                          const revocation_list *crl)
{
    uintptr_t address = (uintptr_t)crl;
    const corbel_bytes parts[] = {corbel_bytes_of(&address, sizeof address), issuer->der};
    cache_key key = {OF_CRL, parts, COUNT_OF(parts), crl->der_sum + issuer->der_sum};
    if (corbel__cache_has(store->cache, &key, NULL)) {
        return corbel__spend_checks(budget, 1);
    }
    corbel_status status = corbel__check_signature(store, budget, issuer, &crl->parts);
    if (status == CORBEL_OK) {
        corbel__cache_add(store->cache, &key, NULL, NULL);
    }
    return status;
}
