#ifndef CORBEL_COSE_ALG_H
#define CORBEL_COSE_ALG_H

#include "corbel/key.h"

enum { DIGEST_MAX = 64, RSA_MIN_BYTES = 2048 / 8 };

/* corbel_alg_name, or the name in a JWK; and corbel_alg_named for text without a NUL. */
const char *corbel__alg_name_in(corbel_alg alg, bool jose);
corbel_alg corbel__alg_spelled(corbel_bytes text);

/* Why a signature of another size is wrong. DER is a SEQUENCE whose length, in one byte or two, is
 * that of the rest. */
static inline corbel_status wrong_signature(corbel_bytes signature)
{
    const uint8_t *at = signature.ptr;
    bool der = signature.len > 8 && at[0] == 0x30 &&
               (at[1] == 0x81 ? at[2] + 3U : at[1] + 2U) == signature.len;
    return der ? CORBEL_ERR_SIGNATURE_DER : CORBEL_ERR_SIGNATURE_LENGTH;
}

#endif
