/* The tables of curves and of the parts of keys, and checking a key against them. */
#include "parts.h"

#include "ml_dsa.h"

#define BRAINPOOL(last) BYTES_OF_LITERAL("\x2b\x24\x03\x03\x02\x08\x01\x01" last)

const named_curve corbel__curves[] = {
    {CORBEL_CURVE_P256, CORBEL_KEY_EC2, 32, "P-256",
     BYTES_OF_LITERAL("\x2a\x86\x48\xce\x3d\x03\x01\x07")},
    {CORBEL_CURVE_P384, CORBEL_KEY_EC2, 48, "P-384", BYTES_OF_LITERAL("\x2b\x81\x04\x00\x22")},
    {CORBEL_CURVE_P521, CORBEL_KEY_EC2, 66, "P-521", BYTES_OF_LITERAL("\x2b\x81\x04\x00\x23")},
    {CORBEL_CURVE_SECP256K1, CORBEL_KEY_EC2, 32, "secp256k1",
     BYTES_OF_LITERAL("\x2b\x81\x04\x00\x0a")},
    {CORBEL_CURVE_X25519, CORBEL_KEY_OKP, 32, "X25519", BYTES_OF_LITERAL("\x2b\x65\x6e")},
    {CORBEL_CURVE_X448, CORBEL_KEY_OKP, 56, "X448", BYTES_OF_LITERAL("\x2b\x65\x6f")},
    {CORBEL_CURVE_ED25519, CORBEL_KEY_OKP, 32, "Ed25519", BYTES_OF_LITERAL("\x2b\x65\x70")},
    {CORBEL_CURVE_ED448, CORBEL_KEY_OKP, 57, "Ed448", BYTES_OF_LITERAL("\x2b\x65\x71")},
    {256, CORBEL_KEY_EC2, 32, "brainpoolP256r1", BRAINPOOL("\x07")},
    {257, CORBEL_KEY_EC2, 40, "brainpoolP320r1", BRAINPOOL("\x09")},
    {258, CORBEL_KEY_EC2, 48, "brainpoolP384r1", BRAINPOOL("\x0b")},
    {259, CORBEL_KEY_EC2, 64, "brainpoolP512r1", BRAINPOOL("\x0d")},
    {0},
};

#define PART(type, label, field, name, is_private)                                                 \
    {                                                                                              \
        CORBEL_KEY_##type, label, name, offsetof(corbel_key_data, field), is_private               \
    }

const key_part corbel__parts[] = {
    PART(OKP, -2, x, "x", false),
    PART(OKP, -4, d, "d", true),
    PART(EC2, -2, x, "x", false),
    PART(EC2, -3, y, "y", false),
    PART(EC2, -4, d, "d", true),
    PART(RSA, -1, n, "n", false),
    PART(RSA, -2, e, "e", false),
    PART(RSA, -3, d, "d", true),
    PART(RSA, -4, p, "p", true),
    PART(RSA, -5, q, "q", true),
    PART(RSA, -6, dp, "dp", true),
    PART(RSA, -7, dq, "dq", true),
    PART(RSA, -8, qinv, "qi", true),
    PART(SYMMETRIC, -1, k, "k", false), /* a thumbprint covers it */
    PART(AKP, -1, x, "pub", false),
    PART(AKP, -2, d, "priv", true),
    {0},
};

const char *const corbel__type_names[] = {"", "OKP", "EC", "RSA", "oct", [CORBEL_KEY_AKP] = "AKP"};
const char *const corbel__op_names[] = {"",        "sign",      "verify",    "encrypt",   "decrypt",
                                        "wrapKey", "unwrapKey", "deriveKey", "deriveBits"};

const named_curve *corbel__curve_of(const corbel_key_data *data)
{
    for (const named_curve *row = corbel__curves; row->name; row++) {
        if (row->curve == data->curve && row->type == data->type) {
            return row;
        }
    }
    return NULL;
}

static corbel_bytes stored_part(const corbel_key_data *data, const key_part *part)
{
    return *(const corbel_bytes *)(const void *)((const char *)data + part->offset);
}

void corbel__pad(uint8_t *out, size_t width, corbel_bytes number)
{
    number = without_zeros(number);
    memset(out, 0, width - number.len);
    if (number.len > 0) {
        memmove(out + width - number.len, number.ptr, number.len);
    }
}

corbel_bytes corbel__part_of(const corbel_key_data *data, const key_part *part,
                             uint8_t room[COORDINATE_MAX])
{
    corbel_bytes value = stored_part(data, part);
    if (data->type == CORBEL_KEY_EC2 && value.len > 0) {
        size_t width = corbel__curve_of(data)->size;
        corbel__pad(room, width, value);
        return corbel_bytes_of(room, width);
    }
    return data->type == CORBEL_KEY_RSA ? without_zeros(value) : value;
}

corbel_status corbel__key_fault(corbel_error *error, corbel_status status, const char *subject,
                                const char *reason)
{
    if (error) {
        error->subject = subject;
        error->reason = reason;
    }
    return status;
}

/* Whether a key of that type can do without the part. */
static bool is_optional(const corbel_key_data *data, const key_part *part)
{
    if (data->type == CORBEL_KEY_RSA) {
        return part->is_private && data->p.len == 0; /* RFC 7518, 6.3.2 allows d alone */
    }
    return data->type != CORBEL_KEY_SYMMETRIC &&
           (part->offset != offsetof(corbel_key_data, x) || (data->d.len > 0 && data->y.len == 0));
}

corbel_status corbel__require_pub(const corbel_key_data *data, corbel_error *error)
{
    if (data->type == CORBEL_KEY_AKP && corbel__ml_dsa_set(data->alg) && data->x.len == 0) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "pub", "is missing");
    }
    return CORBEL_OK;
}

/* RFC 9964, 3 and 4. */
static corbel_status check_akp_shape(const corbel_key_data *data, corbel_error *error)
{
    const ml_dsa_set *set = corbel__ml_dsa_set(data->alg);
    if (!set) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_UNSUPPORTED, "alg",
                                 "is missing, or is not ML-DSA");
    }
    if (data->d.ptr && data->d.len != ML_DSA_SEED_SIZE) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "priv",
                                 "is not a seed of 32 bytes");
    }
    bool is_seed_alone = is_private(data) && data->x.len == 0;
    if (!is_seed_alone && data->x.len != set->public_size) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "pub",
                                 "has the wrong length for its algorithm");
    }
    return CORBEL_OK;
}

corbel_status corbel__check_shape(const corbel_key_data *data, corbel_error *error)
{
    if (!is_key_type(data->type)) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_UNSUPPORTED, "kty", "is unknown");
    }
    if (data->type == CORBEL_KEY_AKP) {
        return check_akp_shape(data, error);
    }
    const named_curve *curve = corbel__curve_of(data);
    if (data->type <= CORBEL_KEY_EC2 && !curve) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_UNSUPPORTED, "crv",
                                 "is unknown, or does not go with kty");
    }
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type != data->type) {
            continue;
        }
        corbel_bytes value = stored_part(data, part);
        size_t digits = without_zeros(value).len;
        if ((data->type == CORBEL_KEY_RSA ? digits : value.len) == 0) {
            if (!is_optional(data, part)) {
                return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, part->name, "is missing");
            }
        } else if (curve && (data->type == CORBEL_KEY_OKP ? value.len != curve->size
                                                          : digits > curve->size)) {
            return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, part->name,
                                     "has the wrong length for its curve");
        }
    }
    return CORBEL_OK;
}

corbel_status corbel__check_whole(const corbel_key_data *data)
{
    corbel_status status = corbel__check_shape(data, NULL);
    if (status == CORBEL_OK && data->type == CORBEL_KEY_OKP && data->x.len == 0) {
        return CORBEL_ERR_NEEDS_OPENSSL;
    }
    if (status == CORBEL_OK && data->type == CORBEL_KEY_AKP && data->x.len == 0) {
        return CORBEL_ERR_NEEDS_ML_DSA;
    }
    if (status == CORBEL_OK && data->type == CORBEL_KEY_EC2 && data->y.len == 0) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    return status;
}

bool corbel__set_point(corbel_key_data *data, corbel_bytes point)
{
    const named_curve *curve = corbel__curve_of(data);
    if (!curve || data->type == CORBEL_KEY_OKP) {
        data->x = point;
        return true;
    }
    bool compressed = point.len == 1 + curve->size && (point.ptr[0] & ~1) == POINT_COMPRESSED;
    if (!compressed && (point.len != 1 + 2 * curve->size || point.ptr[0] != POINT_UNCOMPRESSED)) {
        return false;
    }
    data->x = corbel_bytes_of(point.ptr + 1, curve->size);
    data->y = bytes_from(point, 1 + curve->size);
    data->y_odd = point.ptr[0] & 1;
    return true;
}
