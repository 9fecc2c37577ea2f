/* Path validation by OpenSSL, which also checks constraints on names and policies. */
#include "x509.h"

#include <openssl/x509.h>
#include <openssl/x509_vfy.h>

#include "errors.h"

static void *allocate(size_t size)
{
    corbel__openssl_begin();
    void *memory = OPENSSL_zalloc(size);
    corbel__openssl_end(true, CORBEL_OK);
    return memory;
}

static void release(void *memory)
{
    OPENSSL_free(memory);
}

/* NULL unless the certificate and its key can be read. */
static X509 *parse(const certificate *cert)
{
    const uint8_t *at = cert->der.ptr;
    X509 *parsed = cert->der.len <= LONG_MAX ? d2i_X509(NULL, &at, (long)cert->der.len) : NULL;
    if (parsed && !X509_get0_pubkey(parsed)) {
        X509_free(parsed);
        return NULL;
    }
    return parsed;
}

/* Any policy will do, unless a CA demands one. 112 bits of security rule out SHA-1, and RSA under
 * 2,048 bits, as mbedTLS does. Which extensions may be critical has been settled before. */
static bool set_parameters(X509_VERIFY_PARAM *parameters)
{
    enum { LEVEL_OF_112_BITS = 2 };
    X509_VERIFY_PARAM_set_auth_level(parameters, LEVEL_OF_112_BITS);
    X509_VERIFY_PARAM_clear_flags(parameters, X509_V_FLAG_TRUSTED_FIRST);
    X509_VERIFY_PARAM_set_flags(parameters, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_ALT_CHAINS |
                                                X509_V_FLAG_NO_CHECK_TIME |
                                                X509_V_FLAG_IGNORE_CRITICAL |
                                                X509_V_FLAG_POLICY_CHECK);
    return X509_VERIFY_PARAM_add0_policy(parameters, OBJ_nid2obj(NID_any_policy));
}

/* Revocation is checked for the path that was given, so no other may be validated in its place. */
static bool is_same_path(STACK_OF(X509) * built, STACK_OF(X509) * below_anchor, const X509 *anchor)
{
    int count = sk_X509_num(below_anchor);
    if (sk_X509_num(built) != count + 1) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (X509_cmp(sk_X509_value(built, i), sk_X509_value(below_anchor, i)) != 0) {
            return false;
        }
    }
    return X509_cmp(sk_X509_value(built, count), anchor) == 0;
}

static corbel_status status_of(int error)
{
    switch (error) {
    case X509_V_ERR_OUT_OF_MEM:
        return CORBEL_ERR_PROVIDER_MEMORY;
    case X509_V_ERR_EE_KEY_TOO_SMALL:
    case X509_V_ERR_CA_KEY_TOO_SMALL:
    case X509_V_ERR_CA_MD_TOO_WEAK:
        return CORBEL_ERR_CERT_UNSUPPORTED;
    default:
        return CORBEL_ERR_CERT_UNTRUSTED;
    }
}

static corbel_status run(X509_STORE_CTX *context, STACK_OF(X509) * below_anchor,
                         STACK_OF(X509) * anchors, path_fault *fault)
{
    if (!X509_STORE_CTX_init(context, NULL, sk_X509_value(below_anchor, 0), below_anchor) ||
        !set_parameters(X509_STORE_CTX_get0_param(context))) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    X509_STORE_CTX_set0_trusted_stack(context, anchors);
    if (X509_verify_cert(context) <= 0) {
        int error = X509_STORE_CTX_get_error(context);
        int depth = X509_STORE_CTX_get_error_depth(context);
        fault->at = depth > 0 && depth <= sk_X509_num(below_anchor) ? (size_t)depth : 0;
        fault->reason = "is refused by OpenSSL:";
        fault->detail = X509_verify_cert_error_string(error);
        return status_of(error);
    }
    if (!is_same_path(X509_STORE_CTX_get0_chain(context), below_anchor,
                      sk_X509_value(anchors, 0))) {
        fault->at = 0;
        fault->reason = "has issuers that cannot be told apart";
        return CORBEL_ERR_CERT_UNTRUSTED;
    }
    return CORBEL_OK;
}

static corbel_status parse_path(const certificate *const *path, void **parsed, size_t count,
                                STACK_OF(X509) * below_anchor, STACK_OF(X509) * anchors,
                                path_fault *fault)
{
    for (size_t i = 0; i < count; i++) {
        if (!parsed[i]) {
            parsed[i] = parse(path[i]);
        }
        if (!parsed[i]) {
            fault->at = i;
            fault->reason = "has a key or a field that OpenSSL cannot read";
            return CORBEL_ERR_CERT_UNSUPPORTED;
        }
        if (!sk_X509_push(i + 1 < count ? below_anchor : anchors, parsed[i])) {
            return CORBEL_ERR_PROVIDER_MEMORY;
        }
    }
    return CORBEL_OK;
}

static corbel_status validate(const certificate *const *path, void **parsed, size_t count,
                              path_fault *fault)
{
    corbel__openssl_begin();
    STACK_OF(X509) *below_anchor = sk_X509_new_null();
    STACK_OF(X509) *anchors = sk_X509_new_null();
    X509_STORE_CTX *context = X509_STORE_CTX_new();
    corbel_status status = CORBEL_ERR_PROVIDER_MEMORY;
    if (below_anchor && anchors && context) {
        status = parse_path(path, parsed, count, below_anchor, anchors, fault);
    }
    if (status == CORBEL_OK && count > 1) {
        status = run(context, below_anchor, anchors, fault);
    }
    X509_STORE_CTX_free(context);
    sk_X509_free(anchors);
    sk_X509_free(below_anchor);
    return corbel__openssl_end(status == CORBEL_OK, status);
}

static void *share_parsed(void *parsed)
{
    return X509_up_ref(parsed) ? parsed : NULL;
}

static void release_parsed(void *parsed)
{
    X509_free(parsed);
}

static bool has_weak_hash(const X509_ALGOR *algorithm)
{
    int hash = NID_undef;
    OBJ_find_sigid_algs(OBJ_obj2nid(algorithm->algorithm), &hash, NULL);
    return hash == NID_sha1 || hash == NID_md5;
}

/* The signed part is taken as an opaque element, so that a long CRL is only hashed, not parsed. */
static corbel_status verify(const certificate *issuer, const signed_object *object)
{
    signed_object rest = *object;
    if (rest.to_be_signed.len > LONG_MAX) {
        return CORBEL_ERR_CERT_UNSUPPORTED;
    }
    corbel__openssl_begin();
    X509 *parsed = parse(issuer);
    ASN1_TYPE *to_be_signed =
        d2i_ASN1_TYPE(NULL, &rest.to_be_signed.ptr, (long)rest.to_be_signed.len);
    X509_ALGOR *algorithm = d2i_X509_ALGOR(NULL, &rest.algorithm.ptr, (long)rest.algorithm.len);
    ASN1_BIT_STRING *signature =
        d2i_ASN1_BIT_STRING(NULL, &rest.signature.ptr, (long)rest.signature.len);
    corbel_status status = CORBEL_ERR_CERT_UNSUPPORTED;
    if (parsed && to_be_signed && algorithm && signature && !has_weak_hash(algorithm)) {
        int result = ASN1_item_verify(ASN1_ITEM_rptr(ASN1_ANY), algorithm, signature, to_be_signed,
                                      X509_get0_pubkey(parsed));
        status = result == 1 ? CORBEL_OK : CORBEL_ERR_SIGNATURE;
    }
    ASN1_BIT_STRING_free(signature);
    X509_ALGOR_free(algorithm);
    ASN1_TYPE_free(to_be_signed);
    X509_free(parsed);
    return corbel__openssl_end(status == CORBEL_OK, status);
}

const validator corbel__openssl_validator = {.allocate = allocate,
                                             .free = release,
                                             .validate = validate,
                                             .share_parsed = share_parsed,
                                             .release_parsed = release_parsed,
                                             .verify = verify,
                                             .checks_constraints = true};
