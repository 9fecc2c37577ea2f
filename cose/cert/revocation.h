/* Whether a certificate has been revoked: CORBEL_ERR_CERT_REVOKED if so, and CORBEL_ERR_CRL if its
 * issuer has CRLs that do not settle it. */
#ifndef CORBEL_COSE_CERT_REVOCATION_H
#define CORBEL_COSE_CERT_REVOCATION_H

#include "validation.h"

corbel_status corbel__check_revocation(validation *v, const certificate *subject,
                                       const certificate *issuer);
/* The same for an anchor, and for the anchors above it. */
corbel_status corbel__check_anchor_revocation(validation *v, const anchor *a);

#endif
