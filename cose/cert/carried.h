/* What a signer's headers, and the chain beside the message, say of its certificate. */
#ifndef CORBEL_COSE_CERT_CARRIED_H
#define CORBEL_COSE_CERT_CARRIED_H

#include "corbel/x509.h"

/* The label that C2PA used before 33 was registered. */
#define X5CHAIN_TEXT_LABEL "x5chain"

enum { CARRIED_MAX = 3 * CORBEL_MAX_CERTIFICATES };

typedef struct {
    /* Those from beside the message, then x5chain, then x5bag. */
    corbel_bytes certificates[CARRIED_MAX];
    bool is_protected[CARRIED_MAX];
    /* A chain's first certificate is the signer's. Without a chain, any in the bag may be. */
    bool may_be_signer[CARRIED_MAX];
    size_t count;
    bool has_chain;

    corbel_alg thumbprint_hash; /* CORBEL_ALG_NONE if there is no x5t to check */
    corbel_bytes thumbprint;
    bool thumbprint_is_protected;
} carried_certificates;

/* Chunked strings are joined in the message's scratch. */
corbel_status corbel__carried_read(const corbel_x509_signer *signer,
                                   const corbel_unverified *message, carried_certificates *out);

/* CORBEL_ERR_CERT_THUMBPRINT if x5t names another certificate. */
corbel_status corbel__match_thumbprint(const carried_certificates *carried,
                                       const corbel_provider *provider, corbel_bytes der);
/* Whether the signature covers a certificate that matches any x5t (RFC 9360, 2). */
bool corbel__is_covered(const carried_certificates *carried, corbel_bytes der);

/* The iat claim that the signature covers, or CORBEL_ERR_CLAIM_MISSING. */
corbel_status corbel__signed_iat(const corbel_unverified *message, int64_t *seconds);

#endif
