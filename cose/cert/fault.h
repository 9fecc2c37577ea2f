/* Saying what is wrong with a certificate. Each call fills in *fault anew, and returns status. */
#ifndef CORBEL_COSE_CERT_FAULT_H
#define CORBEL_COSE_CERT_FAULT_H

#include "corbel/x509.h"

corbel_status corbel__fault(corbel_x509_fault *fault, corbel_status status, corbel_bytes name,
                            const char *reason);
corbel_status corbel__fault_on(corbel_x509_fault *fault, corbel_status status, corbel_bytes name,
                               const char *reason, int64_t date);
corbel_status corbel__fault_with_oid(corbel_x509_fault *fault, corbel_status status,
                                     corbel_bytes name, const char *reason, corbel_bytes oid);
/* The detail may be NULL. */
corbel_status corbel__fault_with_text(corbel_x509_fault *fault, corbel_status status,
                                      corbel_bytes name, const char *reason, const char *detail);

#endif
