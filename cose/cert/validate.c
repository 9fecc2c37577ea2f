/* Validating certificates that did not come in a message's headers. */
#include "checks.h"
#include "path.h"

static corbel_status validate(validation *v, const corbel_bytes *certificates, size_t count)
{
    corbel_status status = corbel__validation_read_pool(v, certificates, count);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__find_path(v, &v->pool[0]);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__check_purpose(v, &v->pool[0]);
}

corbel_status corbel_x509_validate(const corbel_trust *trust, const corbel_bytes *certificates,
                                   size_t count)
{
    if (trust->fault) {
        *trust->fault = (corbel_x509_fault){0};
    }
    if (count == 0) {
        return CORBEL_ERR_CERT_MISSING;
    }
    if (count > 2 * (size_t)CORBEL_MAX_CERTIFICATES) {
        return CORBEL_ERR_CERT_COUNT;
    }
    validation v;
    corbel_x509_budget budget = corbel__full_budget();
    corbel_status status = corbel__validation_begin(&v, trust, NULL, &budget);
    if (status == CORBEL_OK) {
        status = validate(&v, certificates, count);
    }
    if (trust->fault && v.fault.status == status) {
        *trust->fault = v.fault;
    }
    corbel__validation_end(&v);
    return status;
}
