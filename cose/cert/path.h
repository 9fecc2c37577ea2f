/* Finding a valid path from a signer's certificate to an anchor. */
#ifndef CORBEL_COSE_CERT_PATH_H
#define CORBEL_COSE_CERT_PATH_H

#include "validation.h"

/* The signer is one of the validation's pool. Of several paths that fail, the result and the fault
 * are those of the one that got furthest. */
corbel_status corbel__find_path(validation *v, const certificate *signer);

#endif
