/* Turning OpenSSL's errors into a status. */
#include "errors.h"

#include <errno.h>
#include <openssl/err.h>

void corbel__openssl_begin(void)
{
    ERR_set_mark();
    errno = 0;
}

/* Only the last error can be seen without taking the caller's off the queue, and it is often a mere
 * consequence of the first. So malloc's own word counts too. */
static bool ran_out_of_memory(void)
{
    return errno == ENOMEM || ERR_GET_REASON(ERR_peek_last_error()) == ERR_R_MALLOC_FAILURE;
}

corbel_status corbel__openssl_end(bool good, corbel_status otherwise)
{
    corbel_status status = CORBEL_OK;
    if (!good) {
        status = ran_out_of_memory() ? CORBEL_ERR_PROVIDER_MEMORY : otherwise;
    }
    ERR_pop_to_mark();
    return status;
}
