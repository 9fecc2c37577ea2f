/* Telling a refusal from a failure to judge. */
#ifndef CORBEL_COSE_OUTCOME_H
#define CORBEL_COSE_OUTCOME_H

#include "corbel/base.h"

/* Whether a status says nothing about the input, because the caller or the provider was not up to
 * the work. No search may pass over such a failure, and no verdict may rest on one. */
static inline bool is_inconclusive(corbel_status status)
{
    return status == CORBEL_ERR_ARGUMENT || status == CORBEL_ERR_SCRATCH ||
           status == CORBEL_ERR_IO || status == CORBEL_ERR_PROVIDER_STATE ||
           status == CORBEL_ERR_PROVIDER_MEMORY || status == CORBEL_ERR_PROVIDER;
}

#endif
