/* The OpenSSL 3 provider: making keys. */
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/param_build.h>
#include <openssl/rand.h>

#include "../../alg.h"
#include "../../key/provider.h"
#include "content.h"
#include "errors.h"
#include "ml_dsa.h"
#include "operations.h"
#include "x509.h"

static BIGNUM *number_of(corbel_bytes bytes)
{
    BIGNUM *number = bytes.len <= INT_MAX ? BN_secure_new() : NULL;
    if (number && !BN_bin2bn(bytes.ptr, (int)bytes.len, number)) {
        BN_free(number);
        return NULL;
    }
    return number;
}

static EVP_PKEY *from_params(const char *type, OSSL_PARAM_BLD *builder, bool pair)
{
    EVP_PKEY *pkey = NULL;
    OSSL_PARAM *params = OSSL_PARAM_BLD_to_param(builder);
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, type, NULL);
    if (params && context && EVP_PKEY_fromdata_init(context) > 0) {
        EVP_PKEY_fromdata(context, &pkey, pair ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY, params);
    }
    EVP_PKEY_CTX_free(context);
    OSSL_PARAM_free(params);
    return pkey;
}

/* An EC2 or RSA key. The builder only points at the numbers, so they are kept until it is done. */
static EVP_PKEY *from_numbers(const corbel_key_data *data)
{
    bool ec = data->type == CORBEL_KEY_EC2;
    const struct {
        const char *name;
        corbel_bytes value;
    } parts[] = {{ec ? OSSL_PKEY_PARAM_PRIV_KEY : OSSL_PKEY_PARAM_RSA_D, data->d},
                 {OSSL_PKEY_PARAM_RSA_N, data->n},
                 {OSSL_PKEY_PARAM_RSA_E, data->e},
                 {OSSL_PKEY_PARAM_RSA_FACTOR1, data->p},
                 {OSSL_PKEY_PARAM_RSA_FACTOR2, data->q},
                 {OSSL_PKEY_PARAM_RSA_EXPONENT1, data->dp},
                 {OSSL_PKEY_PARAM_RSA_EXPONENT2, data->dq},
                 {OSSL_PKEY_PARAM_RSA_COEFFICIENT1, data->qinv}};
    BIGNUM *numbers[COUNT_OF(parts)] = {0};
    uint8_t point[1 + CORBEL_POINT_SIZE] = {POINT_UNCOMPRESSED};
    OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
    bool good = builder != NULL;
    for (size_t i = 0; i < COUNT_OF(parts) && good; i++) {
        if (parts[i].value.len > 0) {
            numbers[i] = number_of(parts[i].value);
            good = numbers[i] && OSSL_PARAM_BLD_push_BN(builder, parts[i].name, numbers[i]);
        }
    }
    if (good && ec) {
        memcpy(point + 1, data->x.ptr, 2 * data->x.len);
        good = OSSL_PARAM_BLD_push_utf8_string(builder, OSSL_PKEY_PARAM_GROUP_NAME,
                                               corbel__curve_of(data)->name, 0) &&
               OSSL_PARAM_BLD_push_octet_string(builder, OSSL_PKEY_PARAM_PUB_KEY, point,
                                                1 + 2 * data->x.len);
    }
    EVP_PKEY *pkey = good ? from_params(ec ? "EC" : "RSA", builder, is_private(data)) : NULL;
    OSSL_PARAM_BLD_free(builder);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        BN_clear_free(numbers[i]);
    }
    return pkey;
}

static EVP_PKEY *from_octets(const corbel_key_data *data)
{
    const char *name = corbel__curve_of(data)->name;
    return is_private(data)
               ? EVP_PKEY_new_raw_private_key_ex(NULL, name, NULL, data->d.ptr, data->d.len)
               : EVP_PKEY_new_raw_public_key_ex(NULL, name, NULL, data->x.ptr, data->x.len);
}

/* OpenSSL takes any numbers for a public key; with an exponent of 1, anyone could sign. */
static bool is_plausible_rsa(const corbel_key_data *data)
{
    corbel_bytes e = without_zeros(data->e);
    bool e_is_one = e.len == 1 && e.ptr[0] == 1;
    return is_odd(data->n) && is_odd(e) && !e_is_one;
}

static bool has_matching_halves(EVP_PKEY *pkey)
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(NULL, pkey, NULL);
    bool good = context && EVP_PKEY_pairwise_check(context) > 0;
    EVP_PKEY_CTX_free(context);
    return good;
}

static corbel_status load(openssl_key *loaded, const corbel_key_data *data)
{
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        memcpy(loaded->bytes, data->k.ptr, data->k.len);
        loaded->hmac = corbel__openssl_keyed_hmac(loaded, loaded->hmac_size);
        return loaded->hmac ? CORBEL_OK : CORBEL_ERR_PROVIDER;
    }
    if (data->type == CORBEL_KEY_AKP) {
        return corbel__openssl_ml_dsa_key(data, &loaded->pkey);
    }
    if (data->type == CORBEL_KEY_OKP) {
        loaded->pkey = from_octets(data);
        return loaded->pkey ? CORBEL_OK : CORBEL_ERR_KEY_INVALID;
    }
    for (size_t i = 0; i < COUNT_OF(loaded->hashes); i++) {
        loaded->hashes[i] = EVP_MD_fetch(NULL, corbel__openssl_hash_names[i], NULL);
        if (!loaded->hashes[i]) {
            return CORBEL_ERR_PROVIDER;
        }
    }
    loaded->pkey = from_numbers(data);
    bool good = loaded->pkey != NULL;
    if (good && data->type == CORBEL_KEY_RSA) {
        good = is_plausible_rsa(data) && (!is_private(data) || has_matching_halves(loaded->pkey));
    }
    return good ? CORBEL_OK : CORBEL_ERR_KEY_INVALID;
}

static const corbel_key_ops *operations_for(corbel_key_type type)
{
    if (type == CORBEL_KEY_SYMMETRIC) {
        return &corbel__openssl_mac_ops;
    }
    bool takes_whole_input = type == CORBEL_KEY_OKP || type == CORBEL_KEY_AKP;
    return takes_whole_input ? &corbel__openssl_edwards_ops : &corbel__openssl_digest_ops;
}

static corbel_status import(corbel_key *key, const corbel_key_data *data)
{
    corbel__openssl_begin();
    size_t size = sizeof(openssl_key) + data->k.len + data->kid.len;
    openssl_key *loaded = OPENSSL_zalloc(size);
    if (!loaded) {
        return corbel__openssl_end(false, CORBEL_ERR_PROVIDER_MEMORY);
    }
    loaded->size = size;
    loaded->secret_len = data->k.len;
    loaded->hmac_size = corbel_alg_find(corbel_key_alg(key))->digest_size;
    key->context = loaded;
    key->ops = operations_for(data->type);
    keep_kid(key, loaded->bytes + data->k.len, data->kid);
    corbel_status status = load(loaded, data);
    if (status != CORBEL_OK) {
        key->ops->release(key);
    }
    return corbel__openssl_end(status == CORBEL_OK, status);
}

static bool multiply_base_point(const EC_GROUP *group, EC_POINT *q, corbel_bytes scalar)
{
    BIGNUM *d = number_of(scalar);
    if (!d) {
        return false;
    }
    BN_set_flags(d, BN_FLG_CONSTTIME);
    bool in_range = !BN_is_zero(d) && BN_cmp(d, EC_GROUP_get0_order(group)) < 0;
    bool good = in_range && EC_POINT_mul(group, q, d, NULL, NULL, NULL);
    BN_clear_free(d);
    return good;
}

static bool set_point(const EC_GROUP *group, EC_POINT *q, const corbel_key_data *data)
{
    if (is_private(data)) {
        return multiply_base_point(group, q, data->d);
    }
    BIGNUM *x = number_of(data->x);
    BIGNUM *y = number_of(data->y);
    bool good = x && y;
    if (good && data->y.len > 0) {
        good = EC_POINT_set_affine_coordinates(group, q, x, y, NULL);
    } else if (good) {
        good = EC_POINT_set_compressed_coordinates(group, q, x, data->y_odd, NULL);
    }
    BN_free(x);
    BN_free(y);
    return good;
}

static corbel_status okp_point(const corbel_key_data *data, uint8_t *out)
{
    size_t size = corbel__curve_of(data)->size;
    EVP_PKEY *pkey = from_octets(data);
    bool good = pkey && EVP_PKEY_get_raw_public_key(pkey, out, &size);
    EVP_PKEY_free(pkey);
    return good ? CORBEL_OK : CORBEL_ERR_KEY_INVALID;
}

static corbel_status ec2_point(const corbel_key_data *data, uint8_t *out)
{
    const named_curve *curve = corbel__curve_of(data);
    int nid = EC_curve_nist2nid(curve->name);
    EC_GROUP *group = EC_GROUP_new_by_curve_name(nid != NID_undef ? nid : OBJ_sn2nid(curve->name));
    if (!group) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    uint8_t sec1[1 + CORBEL_POINT_SIZE];
    size_t len = 0;
    EC_POINT *q = EC_POINT_new(group);
    if (q && set_point(group, q, data)) {
        len = EC_POINT_point2oct(group, q, POINT_CONVERSION_UNCOMPRESSED, sec1, sizeof sec1, NULL);
    }
    EC_POINT_free(q);
    EC_GROUP_free(group);
    if (len != 1 + 2 * curve->size) {
        return CORBEL_ERR_KEY_INVALID;
    }
    memcpy(out, sec1 + 1, len - 1);
    return CORBEL_OK;
}

static corbel_status point(const corbel_key_data *data, uint8_t *out)
{
    corbel__openssl_begin();
    corbel_status status;
    if (data->type == CORBEL_KEY_AKP) {
        status = corbel__openssl_ml_dsa_public(data, out);
    } else {
        status = data->type == CORBEL_KEY_OKP ? okp_point(data, out) : ec2_point(data, out);
    }
    return corbel__openssl_end(status == CORBEL_OK, status);
}

static bool generate_rsa(size_t size, corbel_buffer *out)
{
    uint8_t *end = out->ptr;
    EVP_PKEY *pkey = EVP_PKEY_Q_keygen(NULL, NULL, "RSA", 8 * size);
    bool good = pkey && i2d_PrivateKey(pkey, NULL) <= PKCS1_MAX && i2d_PrivateKey(pkey, &end) > 0;
    out->len = (size_t)(end - out->ptr);
    EVP_PKEY_free(pkey);
    return good;
}

static bool generate_scalar(const char *curve, size_t size, uint8_t *out)
{
    BIGNUM *d = NULL;
    EVP_PKEY *pkey = EVP_PKEY_Q_keygen(NULL, NULL, "EC", curve);
    bool good = pkey && EVP_PKEY_get_bn_param(pkey, OSSL_PKEY_PARAM_PRIV_KEY, &d) &&
                BN_bn2binpad(d, out, (int)size) > 0;
    BN_clear_free(d);
    EVP_PKEY_free(pkey);
    return good;
}

static corbel_status generate(const corbel_key_data *data, size_t size, corbel_buffer *out)
{
    corbel__openssl_begin();
    bool good;
    out->len = size;
    if (data->type == CORBEL_KEY_RSA) {
        good = generate_rsa(size, out);
    } else if (data->type == CORBEL_KEY_EC2) {
        good = generate_scalar(corbel__curve_of(data)->name, size, out->ptr);
    } else {
        good = RAND_priv_bytes(out->ptr, (int)size) > 0;
    }
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

static corbel_status hash(corbel_bytes data, uint8_t *digest, size_t size)
{
    const char *name = corbel__openssl_hash_names[sha2_index(size)];
    corbel__openssl_begin();
    bool good = EVP_Q_digest(NULL, name, NULL, data.ptr, data.len, digest, NULL);
    return corbel__openssl_end(good, CORBEL_ERR_PROVIDER);
}

const corbel_provider *corbel_openssl(void)
{
    static const corbel_provider provider = {
        import, point, generate, hash, &corbel__openssl_validator, corbel__openssl_hash_content};
    return &provider;
}
