/* Hashing content piece by piece with mbedTLS. */
#include "content.h"

#include "../psa_common.h"

static corbel_status hash_pieces(psa_hash_operation_t *hash, const corbel_content *content)
{
    for (;;) {
        corbel_bytes piece = {0};
        corbel_status status = content->read(content->context, &piece);
        if (status != CORBEL_OK || piece.len == 0) {
            return status;
        }
        status = corbel__psa_status(psa_hash_update(hash, piece.ptr, piece.len));
        if (status != CORBEL_OK) {
            return status;
        }
    }
}

corbel_status corbel__mbedtls_hash_content(const corbel_content *content, uint8_t *digest,
                                           size_t size)
{
    corbel_status status = corbel__psa_status(psa_crypto_init());
    if (status != CORBEL_OK) {
        return status;
    }
    psa_hash_operation_t hash = psa_hash_operation_init();
    status = corbel__psa_status(psa_hash_setup(&hash, psa_hash_of(size)));
    if (status == CORBEL_OK) {
        status = hash_pieces(&hash, content);
    }
    if (status == CORBEL_OK) {
        status = corbel__psa_status(psa_hash_finish(&hash, digest, size, &size));
    }
    psa_hash_abort(&hash);
    return status;
}
