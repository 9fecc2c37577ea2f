/* Asking a store's providers to check signatures, and paying for that out of a budget.
 * A call that the budget does not cover is CORBEL_ERR_CERT_BUDGET. */
#ifndef CORBEL_COSE_CERT_CHECKS_H
#define CORBEL_COSE_CERT_CHECKS_H

#include "contents.h"

/* The most certificates in a path, with its anchor. */
enum { PATH_MAX_LENGTH = CORBEL_MAX_CERTIFICATES + 1 };

/* A fresh budget for one message. */
corbel_x509_budget corbel__full_budget(void);
corbel_status corbel__spend_checks(corbel_x509_budget *budget, size_t count);

/* The two checks of a validator, by the first provider that can read the certificates. */
corbel_status corbel__check_path(const corbel_trust_store *store, corbel_x509_budget *budget,
                                 const certificate *const *path, size_t count,
                                 corbel_x509_fault *fault);
corbel_status corbel__check_signature(const corbel_trust_store *store, corbel_x509_budget *budget,
                                      const certificate *issuer, const signed_object *object);
corbel_status corbel__check_crl_signature(const corbel_trust_store *store,
                                          corbel_x509_budget *budget, const certificate *issuer,
                                          const revocation_list *crl);

#endif
