/* What every PSA key that signs a digest has in common: the hashing, and PSA's statuses. */
#include "psa_common.h"

_Static_assert(sizeof(psa_hash_operation_t) <= SIGNATURE_STATE_SIZE,
               "define CORBEL_TRIP_STATE_SIZE to hold this PSA implementation's hash operation");

corbel_status corbel__psa_status(psa_status_t status)
{
    static const struct translation {
        uint8_t negated_psa, corbel;
    } table[] = {
        {-PSA_SUCCESS, CORBEL_OK},
        {-PSA_ERROR_INVALID_SIGNATURE, CORBEL_ERR_SIGNATURE},
        {-PSA_ERROR_NOT_PERMITTED, CORBEL_ERR_KEY_USAGE},
        {-PSA_ERROR_NOT_SUPPORTED, CORBEL_ERR_KEY_UNSUPPORTED},
        {-PSA_ERROR_INVALID_HANDLE, CORBEL_ERR_KEY_HANDLE},
        {-PSA_ERROR_BAD_STATE, CORBEL_ERR_PROVIDER_STATE},
        {-PSA_ERROR_INSUFFICIENT_MEMORY, CORBEL_ERR_PROVIDER_MEMORY},
    };
    for (const struct translation *row = table; row != table + COUNT_OF(table); row++) {
        if (status == -row->negated_psa) {
            return (corbel_status)row->corbel;
        }
    }
    return CORBEL_ERR_PROVIDER;
}

/* An operation that is all zeros is a fresh one, by the PSA specification. */
corbel_status corbel__psa_hash_begin(corbel_operation *op)
{
    memset(op->state, 0, sizeof(psa_hash_operation_t));
    return corbel__psa_status(psa_hash_setup(op->state, psa_hash_of(op->alg->digest_size)));
}

corbel_status corbel__psa_hash_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    return corbel__psa_status(psa_hash_update(op->state, piece, size));
}

corbel_status corbel__psa_hash_digest(corbel_operation *op, uint8_t *digest)
{
    size_t len;
    return corbel__psa_status(psa_hash_finish(op->state, digest, op->alg->digest_size, &len));
}

void corbel__psa_hash_end(corbel_operation *op)
{
    psa_hash_abort(op->state);
}
