/* PBES2 by mbedTLS's PBKDF2 and its CBC.
 *
 * mbedTLS has a call for all of PBES2, but before 3.6 that lacks AES, which is what everyone uses,
 * and from 4.0 on it is private. So the parameters are read here. */
#include "pbes2.h"

#include <mbedtls/md.h>

#include "keys.h"
#include "results.h"

#if MBEDTLS_VERSION_MAJOR >= 4 ? defined(PSA_WANT_ALG_PBKDF2_HMAC) : defined(MBEDTLS_PKCS5_C)

#define RSADSI(rest) BYTES_OF_LITERAL("\x2a\x86\x48\x86\xf7\x0d" rest)
#define AES(last) BYTES_OF_LITERAL("\x60\x86\x48\x01\x65\x03\x04\x01" last)

typedef struct {
    corbel_bytes oid;
    mbedtls_md_type_t md;
    psa_algorithm_t hash;
} pbes2_prf;

typedef struct {
    corbel_bytes oid;
    psa_key_type_t type;
    size_t key_size, block_size;
} pbes2_cipher;

/* The first is the default. */
static const pbes2_prf prfs[] = {{RSADSI("\x02\x07"), MBEDTLS_MD_SHA1, PSA_ALG_SHA_1},
                                 {RSADSI("\x02\x08"), MBEDTLS_MD_SHA224, PSA_ALG_SHA_224},
                                 {RSADSI("\x02\x09"), MBEDTLS_MD_SHA256, PSA_ALG_SHA_256},
                                 {RSADSI("\x02\x0a"), MBEDTLS_MD_SHA384, PSA_ALG_SHA_384},
                                 {RSADSI("\x02\x0b"), MBEDTLS_MD_SHA512, PSA_ALG_SHA_512}};

static const pbes2_cipher ciphers[] = {
    {AES("\x02"), PSA_KEY_TYPE_AES, 16, 16},
    {AES("\x16"), PSA_KEY_TYPE_AES, 24, 16},
    {AES("\x2a"), PSA_KEY_TYPE_AES, 32, 16},
#ifdef PSA_KEY_TYPE_DES
    {RSADSI("\x03\x07"), PSA_KEY_TYPE_DES, 24, 8},
#endif
};

typedef struct {
    corbel_bytes salt, iv;
    uint32_t iterations;
    const pbes2_prf *prf;
    const pbes2_cipher *cipher;
} pbes2_parameters;

#if MBEDTLS_VERSION_MAJOR >= 4

static corbel_status derive(const pbes2_parameters *p, corbel_bytes password, uint8_t *secret)
{
    psa_key_derivation_operation_t op = PSA_KEY_DERIVATION_OPERATION_INIT;
    psa_status_t status = psa_key_derivation_setup(&op, PSA_ALG_PBKDF2_HMAC(p->prf->hash));
    if (status == PSA_SUCCESS) {
        status =
            psa_key_derivation_input_integer(&op, PSA_KEY_DERIVATION_INPUT_COST, p->iterations);
    }
    if (status == PSA_SUCCESS) {
        status = psa_key_derivation_input_bytes(&op, PSA_KEY_DERIVATION_INPUT_SALT, p->salt.ptr,
                                                p->salt.len);
    }
    if (status == PSA_SUCCESS) {
        status = psa_key_derivation_input_bytes(&op, PSA_KEY_DERIVATION_INPUT_PASSWORD,
                                                password.ptr, password.len);
    }
    if (status == PSA_SUCCESS) {
        status = psa_key_derivation_output_bytes(&op, secret, p->cipher->key_size);
    }
    psa_key_derivation_abort(&op);
    return corbel__mbedtls_status(status, CORBEL_ERR_KEY_CIPHER);
}

#elif MBEDTLS_VERSION_NUMBER >= 0x03030000

#include <mbedtls/pkcs5.h>

static corbel_status derive(const pbes2_parameters *p, corbel_bytes password, uint8_t *secret)
{
    int result = mbedtls_pkcs5_pbkdf2_hmac_ext(p->prf->md, password.ptr, password.len, p->salt.ptr,
                                               p->salt.len, p->iterations,
                                               (uint32_t)p->cipher->key_size, secret);
    return corbel__mbedtls_status(result, CORBEL_ERR_KEY_CIPHER);
}

#else

#include <mbedtls/pkcs5.h>

static corbel_status derive(const pbes2_parameters *p, corbel_bytes password, uint8_t *secret)
{
    mbedtls_md_context_t hmac;
    mbedtls_md_init(&hmac);
    int result = mbedtls_md_setup(&hmac, mbedtls_md_info_from_type(p->prf->md), true);
    if (result == 0) {
        result =
            mbedtls_pkcs5_pbkdf2_hmac(&hmac, password.ptr, password.len, p->salt.ptr, p->salt.len,
                                      p->iterations, (uint32_t)p->cipher->key_size, secret);
    }
    mbedtls_md_free(&hmac);
    return corbel__mbedtls_status(result, CORBEL_ERR_KEY_CIPHER);
}

#endif

/* Takes an AlgorithmIdentifier. */
static bool take_identifier(corbel_bytes *in, corbel_bytes *oid, corbel_bytes *parameters)
{
    return corbel__der_take(in, DER_SEQUENCE, parameters) &&
           corbel__der_take(parameters, DER_OID, oid);
}

/* Takes one that has that OID, and gives the content of its sequence of parameters. */
static bool take_scheme(corbel_bytes *in, corbel_bytes wanted, corbel_bytes *parameters)
{
    corbel_bytes oid;
    return take_identifier(in, &oid, parameters) && bytes_equal(oid, wanted) &&
           corbel__der_unwrap(*parameters, DER_SEQUENCE, parameters);
}

/* RFC 8018, A.2. Each cipher here has one length of key, so a stated one is passed over. */
static bool read_pbkdf2(corbel_bytes in, pbes2_parameters *p)
{
    corbel_bytes count;
    corbel_bytes unused;
    if (!corbel__der_take(&in, DER_OCTET_STRING, &p->salt) ||
        !corbel__der_take_number(&in, &count) || count.len > sizeof p->iterations) {
        return false;
    }
    for (size_t i = 0; i < count.len; i++) {
        p->iterations = p->iterations << 8 | count.ptr[i];
    }
    corbel__der_take_number(&in, &unused);
    corbel_bytes oid = prfs[0].oid;
    if (in.len > 0 && !take_identifier(&in, &oid, &unused)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(prfs); i++) {
        p->prf = bytes_equal(oid, prfs[i].oid) ? &prfs[i] : p->prf;
    }
    return p->prf && p->iterations > 0;
}

/* RFC 8018, A.4. */
static bool read_pbes2(corbel_bytes in, pbes2_parameters *p)
{
    static const corbel_bytes pbes2 = RSADSI("\x01\x05\x0d");
    static const corbel_bytes pbkdf2 = RSADSI("\x01\x05\x0c");
    corbel_bytes both;
    corbel_bytes parameters;
    corbel_bytes oid;
    if (!take_scheme(&in, pbes2, &both) || !take_scheme(&both, pbkdf2, &parameters) ||
        !read_pbkdf2(parameters, p) || !take_identifier(&both, &oid, &parameters) ||
        !corbel__der_unwrap(parameters, DER_OCTET_STRING, &p->iv)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(ciphers); i++) {
        p->cipher = bytes_equal(oid, ciphers[i].oid) ? &ciphers[i] : p->cipher;
    }
    return p->cipher && p->iv.len == p->cipher->block_size;
}

/* The padding is left on, as the DER says where it ends. */
static psa_status_t decrypt_blocks(psa_key_name id, corbel_bytes iv, corbel_bytes ciphertext,
                                   corbel_buffer *out)
{
    psa_cipher_operation_t op = PSA_CIPHER_OPERATION_INIT;
    size_t last = 0;
    psa_status_t status = psa_cipher_decrypt_setup(&op, id, PSA_ALG_CBC_NO_PADDING);
    if (status == PSA_SUCCESS) {
        status = psa_cipher_set_iv(&op, iv.ptr, iv.len);
    }
    if (status == PSA_SUCCESS) {
        status =
            psa_cipher_update(&op, ciphertext.ptr, ciphertext.len, out->ptr, out->cap, &out->len);
    }
    if (status == PSA_SUCCESS) {
        status = psa_cipher_finish(&op, out->ptr + out->len, out->cap - out->len, &last);
    }
    out->len += last;
    psa_cipher_abort(&op);
    return status;
}

static corbel_status decrypt_under(const pbes2_parameters *p, const uint8_t *secret,
                                   corbel_bytes ciphertext, corbel_buffer *out)
{
    psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
    psa_set_key_type(&attributes, p->cipher->type);
    psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_DECRYPT);
    psa_set_key_algorithm(&attributes, PSA_ALG_CBC_NO_PADDING);
    SET_OWNER(&attributes);
    psa_key_name id = KEY_NAME_OF(0);
    psa_status_t status = psa_import_key(&attributes, secret, p->cipher->key_size, &id);
    if (status == PSA_SUCCESS) {
        status = decrypt_blocks(id, p->iv, ciphertext, out);
        psa_destroy_key(id);
    }
    return corbel__mbedtls_status(status, CORBEL_ERR_KEY_CIPHER);
}

corbel_status corbel__mbedtls_pbes2(const encrypted_key *key, corbel_bytes password,
                                    corbel_buffer *out)
{
    pbes2_parameters p = {0};
    if (!read_pbes2(key->algorithm, &p)) {
        return CORBEL_ERR_KEY_CIPHER;
    }
    if (key->ciphertext.len % p.cipher->block_size != 0) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    uint8_t secret[32];
    corbel_status status = derive(&p, password, secret);
    if (status == CORBEL_OK) {
        status = decrypt_under(&p, secret, key->ciphertext, out);
    }
    corbel_wipe(secret, sizeof secret);
    return status;
}

#else

corbel_status corbel__mbedtls_pbes2(const encrypted_key *key, corbel_bytes password,
                                    corbel_buffer *out)
{
    (void)key;
    (void)password;
    (void)out;
    return CORBEL_ERR_KEY_CIPHER;
}

#endif
