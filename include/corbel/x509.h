/* Certificates (RFC 9360): carrying them in headers, and trusting a signer by them. Trust stores
 * and path validation use the provider's heap. */
#ifndef CORBEL_X509_H
#define CORBEL_X509_H

#include "keyring.h"
#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_CERTIFICATES 32 /* the most certificates in one chain or bag */
/* The most signatures checked for one message and its nested tokens: those of signers, certificates
 * and CRLs together. */
#define CORBEL_MAX_SIGNATURE_CHECKS 128

#define CORBEL_TRUST_CACHE_SIZE 1024 /* the default number of entries in a store's cache */

/* What is wrong with a certificate. Read in order, the fields make a sentence:
 *     "CN=Device A"  "has an unknown critical extension:"  "2.23.133.5.4.1"
 * The texts are cut to fit, and escaped as the inside of a JSON string is. */
typedef struct {
    corbel_status status; /* the failure that this explains, or CORBEL_OK if there is none */
    char name[128];       /* the certificate's subject, or a CRL's issuer; empty if unreadable */
    const char *reason;   /* a static string */
    char detail[128];     /* an OID, a name or the provider's words; may be empty */
    bool has_date;        /* whether a date is at fault */
    int64_t date;         /* that date, in seconds since 1970 */
} corbel_x509_fault;

/* Trusted root certificates and CRLs, parsed and indexed. Threads may share a store. */
typedef struct corbel_trust_store corbel_trust_store;

/* Says that a part of a bundle cannot be used. */
typedef struct {
    bool in_crls;    /* it is among the CRLs, not the anchors */
    size_t bundle;   /* the index in that list */
    size_t position; /* of the object in the bundle, counted from 1; 0 for the bundle as a whole */
    corbel_x509_fault fault; /* what is wrong with it */
} corbel_trust_note;

/* What a trust store is made from. A bundle is the content of a file: PEM blocks, DER objects, or
 * both in any order. */
typedef struct {
    const corbel_bytes *anchors; /* bundles of trusted root certificates */
    size_t anchor_bundles;       /* the length of that array */
    const corbel_bytes *crls;    /* bundles of revocation lists; a CA with none is not checked */
    size_t crl_bundles;          /* the length of that array */
    /* Critical extensions that the caller deals with, as OIDs in dotted decimal. */
    const char *const *allowed_extensions;
    size_t allowed_count;            /* the length of that array */
    const corbel_provider *provider; /* validates paths; mbedTLS by default */
    const corbel_provider *fallback; /* optional: is asked about what that one cannot read */
    /* Optional: is called for each anchor or CRL that cannot be used. */
    void (*note)(void *context, const corbel_trust_note *note);
    void *context; /* passed to note */
    /* A store remembers paths and CRLs whose signatures were good, each in up to 16 KB. Dates,
     * revocation and all that a corbel_trust asks are still judged for every message. */
    size_t cache_size; /* how many; 0 for CORBEL_TRUST_CACHE_SIZE */
    bool no_cache;     /* remember nothing */
} corbel_trust_options;

/* Allocates a store, which copies what it needs. Free it with corbel_trust_store_free. An unusable
 * anchor or CRL gets a note, and any chain that depends on it is refused.
 *
 * If a bundle is damaged, no anchor is usable, or a bundle of CRLs has none, a note says where, and
 * the call fails with CORBEL_ERR_ANCHORS or CORBEL_ERR_CRL. A bad OID is CORBEL_ERR_ARGUMENT. After
 * a failure, *store is NULL. */
corbel_status corbel_trust_store_new(corbel_trust_store **store,
                                     const corbel_trust_options *options);
/* Frees a store. NULL is allowed. */
void corbel_trust_store_free(corbel_trust_store *store);

/* Whom to trust, and when. Give either a store, or one bundle of anchors and perhaps one of CRLs,
 * which are then parsed for every use. */
typedef struct {
    corbel_bytes anchors; /* a bundle of trusted root certificates, if there is no store */
    corbel_bytes crls;    /* a bundle of revocation lists to go with them */
    int64_t now;          /* seconds since 1970; 0 is CORBEL_ERR_NO_TIME */
    const corbel_trust_store *store; /* in place of those two; borrowed */
    int64_t cert_time;               /* when certificates are judged, if not now */
    const char *subject;             /* the common name that the signer's certificate must have */
    const char *eku;          /* an extended key usage that it must list, in dotted decimal */
    corbel_x509_fault *fault; /* optional: is told why a certificate was refused */
} corbel_trust;

/* Checks that the first of these DER certificates may sign, and that it is trusted or chains to a
 * trusted root through any of the others, in any order. Fails with a status about certificates,
 * such as CORBEL_ERR_CERT_UNTRUSTED, which trust->fault explains. */
corbel_status corbel_x509_validate(const corbel_trust *trust, const corbel_bytes *certificates,
                                   size_t count);

/* Private: what may still be spent on one message. */
typedef struct {
    size_t checks, steps;
    uint64_t verified_crls[8];
    size_t verified_crl_count;
} corbel_x509_budget;

/* Finds a signer's key in its x5chain or x5bag, and holds it to x5t if there is one. Start it
 * zeroed but for the inputs, give it to one thread, and end by releasing its key. */
typedef struct corbel_x509_signer {
    corbel_trust trust;              /* whom to trust, and when */
    const corbel_provider *provider; /* for the signer's key; by default the store's */
    corbel_alg alg;                  /* the only one to accept, if set */
    bool require_covered;            /* refuse a certificate that the signature does not cover */

    /* Output, like the next two: the certificate of the signer that the result names. It points
     * into the message, the keyring's scratch or chain. */
    corbel_bytes certificate;
    bool covered;   /* it is in the protected bucket, or a protected x5t names it */
    corbel_key key; /* that certificate's key, which the caller must release */

    /* Optional: DER certificates that came separately from the message, the signer's first. */
    const corbel_bytes *chain;
    size_t chain_count; /* the length of that array */
    /* Judge certificates at the signed iat claim: that of a protected header, else the payload's.
     * A source is not searched. A message with none, a nested token's wrapper included, is
     * CORBEL_ERR_CLAIM_MISSING. CRLs still have to be current now. */
    bool at_iat;
    /* Is called for each signer whose signature has verified, in nested tokens too, with the three
     * results above set for it. The message as a whole may still be refused. */
    void (*on_verified)(void *context, const struct corbel_x509_signer *signer, size_t index);
    void *context; /* passed to on_verified */

    /* private */
    size_t next;
    corbel_status verdict;
    corbel_x509_fault first_fault;
    const uint8_t *layer;
    corbel_x509_budget budget;
    uint8_t chosen[CORBEL_MAX_SIGNERS];
    const corbel_provider *key_provider;
    corbel_alg key_alg;
    size_t key_der_len;
    uint8_t key_der[560];
} corbel_x509_signer;

/* Returns a keyring that borrows the signer, for corbel_verify or corbel_token_verify_with. For
 * headers with chunked strings, give it scratch of twice the message's size. */
corbel_keyring corbel_x509_keyring(corbel_x509_signer *signer);

/* Writes to out the value of an x5chain or x5bag header, with all the certificates in a bundle.
 * Pass it to corbel_encoded_value. Fails if the bundle is damaged, or has no certificates or too
 * many. */
corbel_status corbel_x5chain_encode(corbel_bytes certificates, corbel_buffer *out);
/* Writes to out the value of an x5t header, with the hash of one DER certificate. Pass it to
 * corbel_encoded_value. Fails as corbel_hash does. */
corbel_status corbel_x5t_encode(const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes certificate_der, corbel_buffer *out);

/* Lists the DER certificates in the value of an x5chain or x5bag, and returns how many there are.
 * They point into the reader's input or scratch. Any other value is an error of the item's
 * reader. */
size_t corbel_get_certificates(corbel_item value, corbel_bytes out[CORBEL_MAX_CERTIFICATES]);

/* What a certificate says of itself. Each name reads like "O=Fleet, CN=Device A" and ends in a
 * NUL. It is cut to fit, and escaped as the inside of a JSON string is. */
typedef struct {
    char subject[512];  /* whom it is for; may be empty */
    char issuer[512];   /* who is said to have signed it */
    int64_t not_before; /* the first second in which it is valid, counted from 1970 */
    int64_t not_after;  /* the last such second */
} corbel_x509_summary;

/* Reads the names and dates of one DER certificate, for a person to see. It verifies nothing, and
 * needs no provider and no heap. What is no certificate is CORBEL_ERR_CERT_MALFORMED, and leaves
 * the summary all zeros. */
corbel_status corbel_x509_summarize(corbel_bytes certificate_der, corbel_x509_summary *out);

#ifdef __cplusplus
}
#endif
#endif
