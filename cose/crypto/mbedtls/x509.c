/* Path validation by mbedTLS.
 *
 * mbedTLS is shown one link at a time, from the anchor down. Given a whole path it would choose
 * issuers by itself, steered by the system's clock, and would start with the keys that anyone can
 * have made up. */
#include <mbedtls/platform.h>

#include "../../cert/validator.h"
#include "keys.h"

static void *allocate(size_t size)
{
    return mbedtls_calloc(1, size);
}

static void release(void *memory)
{
    mbedtls_free(memory);
}

#if defined(MBEDTLS_X509_CRT_PARSE_C) && !defined(CORBEL_WITHOUT_MBEDX509)

#include <errno.h>
#include <mbedtls/x509_crt.h>

#include "../../key/formats.h"
#include "results.h"
#include "signature_algorithms.h"

#define TEXT_OF(number) #number
#define TEXT_OF_MACRO(macro) TEXT_OF(macro)

/* Which extensions may be critical has been settled before mbedTLS is asked. */
static int accept_extension(void *context, const mbedtls_x509_crt *crt, const mbedtls_x509_buf *oid,
                            int critical, const unsigned char *start, const unsigned char *end)
{
    (void)context;
    (void)crt;
    (void)oid;
    (void)critical;
    (void)start;
    (void)end;
    return 0;
}

static int accept_dates(void *context, mbedtls_x509_crt *crt, int depth, uint32_t *flags)
{
    (void)context;
    (void)crt;
    (void)depth;
    *flags &= ~(uint32_t)(MBEDTLS_X509_BADCERT_EXPIRED | MBEDTLS_X509_BADCERT_FUTURE);
    return 0;
}

static void write_with_key(corbel_buffer *out, const certificate *cert, const corbel_key_data *key)
{
    corbel_bytes fields;
    corbel__der_unwrap(cert->parts.to_be_signed, DER_SEQUENCE, &fields);
    size_t before_key = (size_t)(cert->public_key.ptr - fields.ptr);
    corbel_bytes after_key = bytes_from(fields, before_key + cert->public_key.len);

    size_t outer = corbel__der_open(out, DER_SEQUENCE);
    size_t inner = corbel__der_open(out, DER_SEQUENCE);
    corbel__append(out, fields.ptr, before_key);
    corbel__write_der(out, key);
    corbel__append(out, after_key.ptr, after_key.len);
    corbel__der_close(out, inner);
    corbel__append(out, cert->parts.algorithm.ptr, cert->parts.algorithm.len);
    corbel__append(out, cert->parts.signature.ptr, cert->parts.signature.len);
    corbel__der_close(out, outer);
}

/* mbedTLS refuses a key that is marked as for PSS alone, as C2PA's are. Such a certificate is
 * parsed from a copy that has the plain RSA identifier, while its signature is checked over the
 * original bytes. */
static int parse_relabelled(mbedtls_x509_crt *crt, const certificate *cert, corbel_key_data *key)
{
    corbel_buffer counter = {0};
    key->pss_only = false;
    write_with_key(&counter, cert, key);
    corbel_buffer copy = {allocate(counter.len), counter.len, 0};
    if (!copy.ptr) {
        return MBEDTLS_ERR_X509_ALLOC_FAILED;
    }
    write_with_key(&copy, cert, key);
    int result = mbedtls_x509_crt_parse_der_with_ext_cb(crt, copy.ptr, copy.len, true,
                                                        accept_extension, NULL);
    release(copy.ptr);
    if (result == 0) {
        crt->tbs.p = (uint8_t *)cert->parts.to_be_signed.ptr;
        crt->tbs.len = cert->parts.to_be_signed.len;
    }
    return result;
}

static bool has_large_rsa_key(const certificate *cert)
{
    corbel_key_data key;
    return corbel__read_der(cert->public_key, &key, NULL) == CORBEL_OK && key.n.len > RSA_MAX_BYTES;
}

static const char large_rsa_key[] = "has an RSA key of over 4,096 bits, the limit of mbedTLS";

static corbel_status parse(mbedtls_x509_crt *crt, const certificate *cert, const char **reason)
{
    corbel_key_data key;
    bool pss_only = corbel__read_der(cert->public_key, &key, NULL) == CORBEL_OK && key.pss_only;
    errno = 0;
    int result = pss_only ? parse_relabelled(crt, cert, &key)
                          : mbedtls_x509_crt_parse_der_with_ext_cb(
                                crt, cert->der.ptr, cert->der.len, false, accept_extension, NULL);
    if (result != 0 && errno == ENOMEM) { /* 4.x may report that as a faulty key */
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    corbel_status status = corbel__mbedtls_status(result, CORBEL_ERR_CERT_UNSUPPORTED);
    if (status == CORBEL_ERR_CERT_UNSUPPORTED) {
        *reason =
            has_large_rsa_key(cert)
                ? large_rsa_key
                : "has a key, an algorithm or a field that only the OpenSSL provider may read";
    }
    return status;
}

static corbel_status verify_with(mbedtls_x509_crt *issuer, const signed_object *object)
{
    signature_algorithm algorithm;
    corbel_bytes rest = object->signature;
    corbel_bytes signature;
    if (!corbel__read_signature_algorithm(object->algorithm, &algorithm)) {
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    if (!corbel__der_take_bits(&rest, DER_BIT_STRING, &signature)) {
        return CORBEL_ERR_SIGNATURE;
    }
    return corbel__verify_with_pk(&issuer->pk, algorithm, object->to_be_signed, signature);
}

static int verify_link(mbedtls_x509_crt *parsed, uint32_t *flags)
{
    return mbedtls_x509_crt_verify(&parsed[0], &parsed[1], NULL, NULL, flags, accept_dates, NULL);
}

/* For a link that mbedTLS has refused though its signature is good. If it does so again, the cause
 * is a rule of its own, such as that a CA's key usage has no encipherOnly. */
static corbel_status explain_good_signature(const certificate *const *link,
                                            mbedtls_x509_crt *parsed, path_fault *fault)
{
    if (!bytes_equal(link[0]->issuer, link[1]->subject)) {
        fault->reason = "spells its issuer's name in a way that only the OpenSSL provider matches";
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    uint32_t flags = 0;
    if (verify_link(parsed, &flags) != MBEDTLS_ERR_X509_CERT_VERIFY_FAILED) {
        return CORBEL_ERR_PROVIDER; /* the failure was a passing one */
    }
    fault->reason = "has an issuer's key usage or PSS parameters that mbedTLS refuses";
    return CORBEL_ERR_CERT_UNSUPPORTED;
}

/* mbedTLS has one flag for a bad signature and for anything that kept it from checking one. */
static corbel_status explain_distrust(const certificate *const *link, mbedtls_x509_crt *parsed,
                                      path_fault *fault)
{
    corbel_status status = verify_with(&parsed[1], &link[0]->parts);
    if (status == CORBEL_OK) {
        return explain_good_signature(link, parsed, fault);
    }
    if (status == CORBEL_ERR_CERT_UNSUPPORTED) {
        fault->reason = "is signed with an algorithm that is unsupported or too weak";
        return status;
    }
    if (status != CORBEL_ERR_SIGNATURE) {
        return status;
    }
    if (has_large_rsa_key(link[1])) {
        fault->at++;
        fault->reason = large_rsa_key;
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    fault->reason = "was not signed by the issuer that it names";
    return CORBEL_ERR_CERT_UNTRUSTED;
}

static corbel_status validate_link(const certificate *const *link, mbedtls_x509_crt *parsed,
                                   path_fault *fault)
{
    enum { LEAST_KEY_BITS = 224 }; /* 2.28 takes any curve */
    if (mbedtls_pk_get_bitlen(&parsed[1].pk) < LEAST_KEY_BITS) {
        fault->at++;
        fault->reason = "has a key that is too weak";
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    uint32_t flags = 0;
    int result = verify_link(parsed, &flags);
    if (result != MBEDTLS_ERR_X509_CERT_VERIFY_FAILED) {
        return corbel__mbedtls_status(result, CORBEL_ERR_PROVIDER);
    }
    if (flags & MBEDTLS_X509_BADCERT_NOT_TRUSTED) {
        return explain_distrust(link, parsed, fault);
    }
    fault->reason = "has, or is signed with, a key or a hash that mbedTLS finds too weak";
    return CORBEL_ERR_CERT_UNSUPPORTED;
}

static corbel_status validate_parsed(const certificate *const *path, size_t count,
                                     mbedtls_x509_crt *parsed, path_fault *fault)
{
    for (size_t i = 0; i < count; i++) {
        fault->at = i;
        corbel_status status = parse(&parsed[i], path[i], &fault->reason);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    for (size_t i = count - 1; i > 0; i--) {
        fault->at = i - 1;
        corbel_status status = validate_link(&path[i - 1], &parsed[i - 1], fault);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return CORBEL_OK;
}

static corbel_status validate(const certificate *const *path, void **kept, size_t count,
                              path_fault *fault)
{
    (void)kept;
    if (count > MBEDTLS_X509_MAX_INTERMEDIATE_CA + 2) {
        fault->reason = "has more than " TEXT_OF_MACRO(
            MBEDTLS_X509_MAX_INTERMEDIATE_CA) " intermediates, the limit of mbedTLS";
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    corbel_status status = corbel__psa_status(psa_crypto_init());
    if (status != CORBEL_OK) {
        return status;
    }
    mbedtls_x509_crt *parsed = allocate(count * sizeof *parsed);
    if (!parsed) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        mbedtls_x509_crt_init(&parsed[i]);
    }
    status = validate_parsed(path, count, parsed, fault);
    for (size_t i = 0; i < count; i++) {
        mbedtls_x509_crt_free(&parsed[i]);
    }
    release(parsed);
    return status;
}

static corbel_status verify(const certificate *issuer, const signed_object *object)
{
    corbel_status status = corbel__psa_status(psa_crypto_init());
    if (status != CORBEL_OK) {
        return status;
    }
    mbedtls_x509_crt parsed;
    const char *reason;
    mbedtls_x509_crt_init(&parsed);
    status = parse(&parsed, issuer, &reason);
    if (status == CORBEL_OK) {
        status = verify_with(&parsed, object);
    }
    mbedtls_x509_crt_free(&parsed);
    return status == CORBEL_ERR_SIGNATURE && has_large_rsa_key(issuer) ? CORBEL_ERR_CERT_UNSUPPORTED
                                                                       : status;
}

#else

static corbel_status validate(const certificate *const *path, void **kept, size_t count,
                              path_fault *fault)
{
    (void)kept;
    (void)path;
    (void)count;
    fault->reason = "cannot be read, as this mbedTLS was built without X.509";
    return CORBEL_ERR_CERT_UNSUPPORTED;
}

static corbel_status verify(const certificate *issuer, const signed_object *object)
{
    (void)issuer;
    (void)object;
    return CORBEL_ERR_CERT_UNSUPPORTED;
}

#endif

const validator corbel__mbedtls_validator = {
    .allocate = allocate, .free = release, .validate = validate, .verify = verify};
