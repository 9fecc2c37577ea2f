/* What a provider does for certificates. Dates and revocation are not its business. */
#ifndef CORBEL_COSE_CERT_VALIDATOR_H
#define CORBEL_COSE_CERT_VALIDATOR_H

#include "certificate.h"

typedef struct {
    size_t at;          /* the index in the path of the certificate at fault */
    const char *reason; /* static, as is the detail, which may be NULL */
    const char *detail;
} path_fault;

/* Either check returns CORBEL_ERR_CERT_UNSUPPORTED for what the provider cannot read or finds too
 * weak, and CORBEL_ERR_PROVIDER_MEMORY or CORBEL_ERR_PROVIDER if it could not judge. */
typedef struct corbel_validator {
    void *(*allocate)(size_t size); /* zeroed, or NULL */
    void (*free)(void *memory);
    /* Validates this very path, from a signer's certificate to an anchor, or returns
     * CORBEL_ERR_CERT_UNTRUSTED. A path of one certificate is only read.
     *
     * It works from the anchor down and stops at the first bad signature, so that it never computes
     * with a key that the message's sender made up. That takes count - 1 signature checks, or up to
     * count if it fails.
     *
     * A provider whose parsing is slow has the two calls below. `parsed` then has, for each
     * certificate, its object or NULL; the provider fills in the rest, and the caller releases all.
     */
    corbel_status (*validate)(const certificate *const *path, void **parsed, size_t count,
                              path_fault *fault);
    void *(*share_parsed)(void *parsed); /* another reference, or NULL */
    void (*release_parsed)(void *parsed);
    /* Checks one signature by the key of a certificate, or returns CORBEL_ERR_SIGNATURE. */
    corbel_status (*verify)(const certificate *issuer, const signed_object *object);
    bool checks_constraints; /* on names and on policies */
} validator;

extern const validator corbel__mbedtls_validator;

#endif
