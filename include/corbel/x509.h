/* Certificates (RFC 9360): carrying them in headers, and trusting a signer by them. Paths are
 * validated by mbedTLS, which uses the heap. */
#ifndef CORBEL_X509_H
#define CORBEL_X509_H

#include "keyring.h"
#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_CERTIFICATES 32 /* in one chain or bag */

/* Each bundle is PEM, or DER objects one after another. */
typedef struct {
    corbel_bytes anchors; /* the only certificates that are trusted for their own sake */
    corbel_bytes crls;    /* optional; a CA that has none here is not asked about revocation */
    int64_t now;          /* seconds since 1970; 0 is CORBEL_ERR_NO_TIME */
} corbel_trust;

/* Checks that the first of these DER certificates may sign, and leads to an anchor through any of
 * the others, in any order. Of issuers that share a name, the first nine are tried. A critical
 * extension that mbedTLS does not know, such as name constraints, makes a certificate unusable, and
 * one that is not critical is ignored. */
corbel_status corbel_x509_validate(const corbel_trust *trust, const corbel_bytes *certificates,
                                   size_t count);

/* Finds a signer's key in its x5chain or x5bag, and holds it to x5t if there is one. Start it
 * zeroed but for the inputs, give it to one thread, and end by releasing its key. */
typedef struct {
    corbel_trust trust;
    const corbel_provider *provider;
    corbel_alg alg;       /* the only one to accept, if set */
    bool require_covered; /* refuse a certificate that the signature does not cover */

    /* After a message has verified: */
    corbel_bytes certificate; /* the signer's, in the message or in the keyring's scratch */
    bool covered;             /* it is in the protected bucket, or a protected x5t names it */
    corbel_key key;

    size_t next; /* private, as is the rest */
    corbel_status verdict;
} corbel_x509_signer;

/* A keyring that borrows the signer. For headers with chunked strings, give it scratch of twice the
 * message's size. */
corbel_keyring corbel_x509_keyring(corbel_x509_signer *signer);

/* The values of header parameters, for corbel_encoded_value: an x5chain or x5bag of all the
 * certificates in a bundle, and an x5t of one DER certificate. */
corbel_status corbel_x5chain_encode(corbel_bytes certificates, corbel_buffer *out);
corbel_status corbel_x5t_encode(const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes certificate_der, corbel_buffer *out);

/* Lists the certificates in the value of an x5chain or x5bag, and returns how many there are.
 * Anything else is an error of the item's reader. */
size_t corbel_get_certificates(corbel_item value, corbel_bytes out[CORBEL_MAX_CERTIFICATES]);

#ifdef __cplusplus
}
#endif
#endif
