/* Keys in DER, told apart by their shape: SPKI (RFC 5280), PKCS#8 (RFC 5958), SEC1 (RFC 5915),
 * PKCS#1 (RFC 8017) and certificates. */
#include "formats.h"
#include "ml_dsa.h"

const corbel_bytes corbel__oid_ec = BYTES_OF_LITERAL("\x2a\x86\x48\xce\x3d\x02\x01");
const corbel_bytes corbel__oid_rsa = BYTES_OF_LITERAL("\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01");
const corbel_bytes corbel__oid_rsa_pss = BYTES_OF_LITERAL("\x2a\x86\x48\x86\xf7\x0d\x01\x01\x0a");

static corbel_status well_formed(bool truth)
{
    return truth ? CORBEL_OK : CORBEL_ERR_KEY_MALFORMED;
}

static corbel_status read_curve(corbel_bytes der, corbel_key_type type, corbel_key_data *data)
{
    corbel_bytes oid = {0};
    corbel__der_take(&der, DER_OID, &oid);
    for (const named_curve *row = corbel__curves; row->name; row++) {
        if (row->type == type && bytes_equal(oid, row->oid)) {
            data->type = type;
            data->curve = row->curve;
            return CORBEL_OK;
        }
    }
    return CORBEL_ERR_KEY_UNSUPPORTED;
}

corbel_alg corbel__pss_alg(corbel_bytes in)
{
    static const corbel_bytes sha2 = BYTES_OF_LITERAL("\x60\x86\x48\x01\x65\x03\x04\x02");
    if (!corbel__der_take(&in, DER_SEQUENCE, &in) || !corbel__der_take(&in, DER_EXPLICIT, &in) ||
        !corbel__der_take(&in, DER_SEQUENCE, &in) || !corbel__der_take(&in, DER_OID, &in) ||
        in.len != sha2.len + 1 || memcmp(in.ptr, sha2.ptr, sha2.len) != 0) {
        return CORBEL_ALG_NONE;
    }
    static const corbel_alg by_last_arc[] = {CORBEL_ALG_NONE, CORBEL_PS256, CORBEL_PS384,
                                             CORBEL_PS512};
    unsigned hash = in.ptr[sha2.len];
    return hash < COUNT_OF(by_last_arc) ? by_last_arc[hash] : CORBEL_ALG_NONE;
}

static corbel_status read_algorithm(corbel_bytes algorithm, corbel_key_data *data)
{
    corbel_bytes parameters = algorithm;
    corbel_bytes oid;
    if (!corbel__der_take(&parameters, DER_OID, &oid)) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    for (const ml_dsa_set *set = corbel__ml_dsa_sets; set->oid.ptr; set++) {
        if (bytes_equal(oid, set->oid)) {
            data->type = CORBEL_KEY_AKP;
            data->alg = set->alg;
            return well_formed(parameters.len == 0);
        }
    }
    data->pss_only = bytes_equal(oid, corbel__oid_rsa_pss);
    if (data->pss_only || bytes_equal(oid, corbel__oid_rsa)) {
        data->type = CORBEL_KEY_RSA;
        data->alg = data->pss_only ? corbel__pss_alg(parameters) : CORBEL_ALG_NONE;
        return CORBEL_OK;
    }
    return bytes_equal(oid, corbel__oid_ec) ? read_curve(parameters, CORBEL_KEY_EC2, data)
                                            : read_curve(algorithm, CORBEL_KEY_OKP, data);
}

/* The content of an RSAPublicKey, or of an RSAPrivateKey after its version. */
static corbel_status read_rsa(corbel_bytes in, bool with_private, corbel_key_data *data)
{
    data->type = CORBEL_KEY_RSA;
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type == CORBEL_KEY_RSA && (with_private || !part->is_private) &&
            !corbel__der_take_number(&in, part_in(data, part))) {
            return CORBEL_ERR_KEY_MALFORMED;
        }
    }
    return in.len == 0 ? CORBEL_OK : CORBEL_ERR_KEY_UNSUPPORTED; /* more than two primes */
}

/* The content of an ECPrivateKey after its version. */
static corbel_status read_sec1(corbel_bytes in, corbel_key_data *data)
{
    corbel_bytes field;
    if (!corbel__der_take(&in, DER_OCTET_STRING, &data->d)) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    if (corbel__der_take(&in, DER_EXPLICIT, &field) &&
        read_curve(field, CORBEL_KEY_EC2, data) != CORBEL_OK) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    if (corbel__der_take(&in, DER_EXPLICIT + 1, &field) &&
        !(corbel__der_take_bits(&field, DER_BIT_STRING, &field) &&
          corbel__set_point(data, field))) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    return well_formed(data->type == CORBEL_KEY_EC2 && data->d.len > 0 && in.len == 0);
}

/* An ML-DSA private key is [0] seed, or a sequence of the seed and the expanded key, or the
 * expanded key alone. COSE has no use for an expanded key, and it is not read. */
static corbel_status read_ml_dsa_seed(corbel_bytes key, corbel_key_data *data)
{
    corbel_bytes both;
    corbel_bytes expanded;
    if (corbel__der_unwrap(key, DER_OCTET_STRING, &expanded)) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    if (corbel__der_unwrap(key, DER_SEQUENCE, &both)) {
        return well_formed(corbel__der_take(&both, DER_OCTET_STRING, &data->d) &&
                           corbel__der_unwrap(both, DER_OCTET_STRING, &expanded));
    }
    return well_formed(corbel__der_unwrap(key, DER_IMPLICIT, &data->d));
}

/* The content of a PrivateKeyInfo after its version and algorithm. */
static corbel_status read_pkcs8(corbel_bytes in, corbel_key_data *data)
{
    corbel_bytes key;
    corbel_bytes unused;
    if (!corbel__der_take(&in, DER_OCTET_STRING, &key)) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    if (data->type == CORBEL_KEY_OKP || data->type == CORBEL_KEY_AKP) {
        corbel__der_take(&in, DER_EXPLICIT, &unused);
        if (in.len > 0 && !corbel__der_take_bits(&in, DER_IMPLICIT + 1, &data->x)) {
            return CORBEL_ERR_KEY_MALFORMED;
        }
        if (data->type == CORBEL_KEY_AKP) {
            return read_ml_dsa_seed(key, data);
        }
        return well_formed(corbel__der_unwrap(key, DER_OCTET_STRING, &data->d));
    }
    if (!corbel__der_unwrap(key, DER_SEQUENCE, &key) || !corbel__der_take_number(&key, &unused)) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    return data->type == CORBEL_KEY_RSA ? read_rsa(key, true, data) : read_sec1(key, data);
}

/* The content of a SubjectPublicKeyInfo after its algorithm. */
static corbel_status read_spki(corbel_bytes in, corbel_key_data *data)
{
    corbel_bytes key;
    if (!corbel__der_take_bits(&in, DER_BIT_STRING, &key) || in.len > 0) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    if (data->type != CORBEL_KEY_RSA) {
        return well_formed(corbel__set_point(data, key));
    }
    return corbel__der_unwrap(key, DER_SEQUENCE, &key) ? read_rsa(key, false, data)
                                                       : CORBEL_ERR_KEY_MALFORMED;
}

static corbel_status read_any(corbel_bytes der, corbel_key_data *data)
{
    corbel_bytes public_key;
    corbel_bytes content;
    corbel_bytes field;
    if (corbel__der_certificate_key(der, &public_key)) {
        der = public_key;
    }
    if (!corbel__der_unwrap(der, DER_SEQUENCE, &content)) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    corbel_bytes in = content;
    bool numbered = corbel__der_take_number(&in, &field);
    if (numbered && field.len > 1) {
        return read_rsa(content, false, data);
    }
    if (corbel__der_take(&in, DER_SEQUENCE, &field)) {
        if (!numbered && in.len > 0 && in.ptr[0] == DER_OCTET_STRING) {
            return CORBEL_ERR_KEY_ENCRYPTED;
        }
        corbel_status status = read_algorithm(field, data);
        if (status != CORBEL_OK) {
            return status;
        }
        return numbered ? read_pkcs8(in, data) : read_spki(in, data);
    }
    if (!numbered || in.len == 0) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    return in.ptr[0] == DER_INTEGER ? read_rsa(in, true, data) : read_sec1(in, data);
}

/* A PFX (RFC 7292, 4) starts with version 3 and a ContentInfo. It may be BER, with no lengths. */
static bool is_pkcs12(corbel_bytes der)
{
    static const uint8_t start[] = {DER_INTEGER, 1, 3, DER_SEQUENCE};
    if (der.len < 2 || der.ptr[0] != DER_SEQUENCE) {
        return false;
    }
    size_t head = 2 + (der.ptr[1] > 0x80 ? der.ptr[1] - 0x80U : 0);
    return der.len >= head + sizeof start && memcmp(der.ptr + head, start, sizeof start) == 0;
}

corbel_status corbel__read_der(corbel_bytes der, corbel_key_data *data, corbel_error *error)
{
    *data = (corbel_key_data){0};
    corbel_status status = is_pkcs12(der) ? CORBEL_ERR_KEY_PKCS12 : read_any(der, data);
    if (status == CORBEL_ERR_KEY_MALFORMED) {
        corbel__key_fault(error, status, "its DER", "is cut short, or is no key or certificate");
    }
    if (status == CORBEL_ERR_KEY_UNSUPPORTED && data->type == CORBEL_KEY_AKP) {
        corbel__key_fault(error, status, "it", "is an expanded ML-DSA key without its seed");
    }
    return status;
}
