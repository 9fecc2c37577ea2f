/* Hashing content piece by piece with OpenSSL. The caller's callback may use OpenSSL too, so it
 * runs outside our marks on the queue of errors. */
#include "content.h"

#include "../../alg.h"
#include "errors.h"
#include "operations.h"

static corbel_status hash_pieces(EVP_MD_CTX *context, const corbel_content *content)
{
    for (;;) {
        corbel_bytes piece = {0};
        corbel_status status = content->read(content->context, &piece);
        if (status != CORBEL_OK || piece.len == 0) {
            return status;
        }
        corbel__openssl_begin();
        bool good = EVP_DigestUpdate(context, piece.ptr, piece.len);
        status = corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
        if (status != CORBEL_OK) {
            return status;
        }
    }
}

corbel_status corbel__openssl_hash_content(const corbel_content *content, uint8_t *digest,
                                           size_t size)
{
    corbel__openssl_begin();
    EVP_MD *hash = EVP_MD_fetch(NULL, corbel__openssl_hash_names[sha2_index(size)], NULL);
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool good = hash && context && EVP_DigestInit_ex2(context, hash, NULL);
    corbel_status status = corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
    if (status == CORBEL_OK) {
        status = hash_pieces(context, content);
    }
    if (status == CORBEL_OK) {
        corbel__openssl_begin();
        good = EVP_DigestFinal_ex(context, digest, NULL);
        status = corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
    }
    EVP_MD_CTX_free(context);
    EVP_MD_free(hash);
    return status;
}
