/* One validation of a signer's certificate: what its steps share. */
#ifndef CORBEL_COSE_CERT_VALIDATION_H
#define CORBEL_COSE_CERT_VALIDATION_H

#include "contents.h"

typedef struct {
    const corbel_trust_store *store;
    corbel_trust_store *own_store; /* the same, if it was made for this validation alone */
    const corbel_trust *trust;
    int64_t cert_time;       /* certificates have to be valid then */
    int64_t crls_issued_by;  /* a later CRL does not count yet */
    int64_t crls_current_at; /* and one that lapsed before this no longer vouches for anything */
    corbel_x509_budget *budget;
    corbel_x509_fault fault; /* of the last failure */

    /* The certificates that came with the message, in their order. One that is malformed has no
     * der.ptr. */
    certificate *pool;
    size_t pool_count;
} validation;

/* Whatever this returns, the validation has to be ended. `provider` is for a trust with no store.
 */
corbel_status corbel__validation_begin(validation *v, const corbel_trust *trust,
                                       const corbel_provider *provider, corbel_x509_budget *budget);
corbel_status corbel__validation_read_pool(validation *v, const corbel_bytes *certificates,
                                           size_t count);
void corbel__validation_end(validation *v);

/* Whether a certificate of the pool is one for signing, with the subject and purpose asked for. */
corbel_status corbel__check_purpose(validation *v, const certificate *signer);

#endif
