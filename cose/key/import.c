/* From a key's numbers to a key that is ready for use. */
#include "corbel/key_set.h"

#include "../alg.h"
#include "ml_dsa.h"
#include "provider.h"

/* The compiler cannot know what a volatile pointer will call, so it cannot drop the call. */
void corbel_wipe(void *memory, size_t size)
{
    void *(*volatile set)(void *, int, size_t) = memset;
    if (size > 0) {
        set(memory, 0, size);
    }
}

void corbel_key_release(corbel_key *key)
{
    if (key->ops && key->ops->release) {
        key->ops->release(key);
    }
    *key = (corbel_key){0};
}

corbel_status corbel_hash(const corbel_provider *provider, corbel_alg hash, corbel_bytes data,
                          corbel_buffer *out)
{
    size_t size = digest_size_of(hash);
    out->len = 0;
    if (!provider) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (size == 0) {
        return CORBEL_ERR_ALG_UNKNOWN;
    }
    corbel_status status =
        size > out->cap ? CORBEL_ERR_BUFFER : provider->hash(data, out->ptr, size);
    if (status == CORBEL_OK || status == CORBEL_ERR_BUFFER) {
        out->len = size;
    }
    return status;
}

static bool agrees(corbel_bytes given, corbel_bytes found)
{
    return given.len == 0 || bytes_equal(without_zeros(given), without_zeros(found));
}

static NOINLINE corbel_status check_akp_halves(const corbel_provider *provider,
                                               corbel_key_data data)
{
    uint8_t public_key[CORBEL_ML_DSA_PUBLIC_SIZE];
    return corbel_key_expand(provider, &data, public_key);
}

corbel_status corbel_key_complete(const corbel_provider *provider, corbel_key_data *data,
                                  uint8_t point[CORBEL_POINT_SIZE])
{
    corbel_status status = provider ? corbel__check_shape(data, NULL) : CORBEL_ERR_ARGUMENT;
    const named_curve *curve = corbel__curve_of(data);
    if (status == CORBEL_OK && data->type == CORBEL_KEY_AKP && data->x.len > 0) {
        return check_akp_halves(provider, *data);
    }
    if (status != CORBEL_OK || !curve) {
        return status;
    }
    uint8_t found[CORBEL_POINT_SIZE];
    status = provider->point(data, found);
    if (status != CORBEL_OK) {
        return status == CORBEL_ERR_KEY_UNSUPPORTED ? CORBEL_OK : status;
    }
    corbel_bytes x = corbel_bytes_of(found, curve->size);
    corbel_bytes y = corbel_bytes_of(found + x.len, data->type == CORBEL_KEY_EC2 ? x.len : 0);
    bool compressed = y.len > 0 && data->x.len > 0 && data->y.len == 0;
    if (!agrees(data->x, x) || !agrees(data->y, y) ||
        (compressed && (y.ptr[y.len - 1] & 1) != data->y_odd)) {
        return CORBEL_ERR_KEY_INVALID;
    }
    if (data->x.len == 0 || compressed) {
        memcpy(point, found, x.len + y.len);
        data->x = corbel_bytes_of(point, x.len);
        data->y = corbel_bytes_of(point + x.len, y.len);
    }
    return CORBEL_OK;
}

corbel_status corbel_key_restrict_alg(corbel_key_data *data, corbel_alg alg)
{
    if (alg == CORBEL_ALG_NONE) {
        return CORBEL_OK;
    }
    if (data->alg != CORBEL_ALG_NONE && data->alg != alg) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    data->alg = alg;
    return CORBEL_OK;
}

static uint8_t limits_of(const corbel_key_data *data)
{
    bool secret = data->type == CORBEL_KEY_SYMMETRIC;
    unsigned ops = data->key_ops ? data->key_ops : ~0U;
    unsigned limits = is_private(data) ? 0 : CORBEL_KEY_PUBLIC_ONLY;
    if (!(ops & (secret ? CORBEL_OP_MAC_CREATE : CORBEL_OP_SIGN))) {
        limits |= CORBEL_KEY_NO_SIGN;
    }
    if (!(ops & (secret ? CORBEL_OP_MAC_VERIFY : CORBEL_OP_VERIFY))) {
        limits |= CORBEL_KEY_NO_VERIFY;
    }
    if (data->pss_only) {
        limits |= CORBEL_KEY_PSS_ONLY;
    }
    return (uint8_t)limits;
}

/* Two keys that collide count as one in a quorum, which is the safe side. A point's y is left out,
 * since whoever holds a key holds its negative too. Secrets sign no COSE_Sign, and get none. */
static uint32_t fingerprint_of_data(const corbel_key_data *data)
{
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        return 0;
    }
    uint64_t sum = checksum_of(without_zeros(data->type == CORBEL_KEY_RSA ? data->n : data->x));
    uint32_t folded = (uint32_t)(sum ^ sum >> 32);
    return folded != 0 ? folded : 1;
}

/* Sets all that does not depend on the provider. */
static corbel_status describe_key(corbel_key *key, const corbel_key_data *data)
{
    const named_curve *curve = corbel__curve_of(data);
    corbel_bytes n = without_zeros(data->n);
    bool only_agrees = data->curve == CORBEL_CURVE_X25519 || data->curve == CORBEL_CURVE_X448;
    if ((curve && (only_agrees || curve->curve > CORBEL_CURVE_SECP256K1)) || n.len > 16384 / 8) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    if (lacks_primes(data)) {
        return CORBEL_ERR_KEY_PRIMES;
    }
    *key = (corbel_key){.alg = data->alg,
                        .signature_size = (uint16_t)(curve ? 2 * curve->size : n.len),
                        .type = (uint8_t)data->type,
                        .curve = (uint8_t)(curve ? curve->curve : CORBEL_CURVE_NONE),
                        .limits = limits_of(data),
                        .fingerprint = fingerprint_of_data(data)};
    if (data->type == CORBEL_KEY_AKP) {
        key->signature_size = corbel__ml_dsa_set(data->alg)->signature_size;
    }
    if (data->type == CORBEL_KEY_RSA && n.len == RSA_MIN_BYTES && n.ptr[0] < 0x80) {
        return CORBEL_ERR_KEY_WEAK;
    }
    corbel_alg alg = corbel_key_alg(key);
    return alg == CORBEL_ALG_NONE ? CORBEL_ERR_KEY_UNSUPPORTED : corbel_key_allows(key, alg);
}

/* A provider gets an EC2 key's numbers at their full width, one after another. */
static corbel_status import_padded(corbel_key *key, const corbel_provider *provider,
                                   corbel_key_data data)
{
    uint8_t padded[3 * COORDINATE_MAX];
    corbel_bytes *numbers[] = {&data.x, &data.y, &data.d};
    size_t width = key->signature_size / 2U;
    for (size_t i = 0; i < 3 && data.type == CORBEL_KEY_EC2 && numbers[i]->len > 0; i++) {
        corbel__pad(padded + i * width, width, *numbers[i]);
        *numbers[i] = corbel_bytes_of(padded + i * width, width);
    }
    corbel_status status = provider->import(key, &data);
    corbel_wipe(padded, sizeof padded);
    return status;
}

static corbel_status import_completed(corbel_key *key, const corbel_provider *provider,
                                      const corbel_key_data *data)
{
    corbel_status status = describe_key(key, data);
    if (status == CORBEL_OK) {
        status = corbel__check_whole(data);
    }
    return status == CORBEL_OK ? import_padded(key, provider, *data) : status;
}

static NOINLINE corbel_status import_akp(corbel_key *key, const corbel_provider *provider,
                                         corbel_key_data data)
{
    uint8_t public_key[CORBEL_ML_DSA_PUBLIC_SIZE];
    corbel_status status = corbel_key_expand(provider, &data, public_key);
    return status == CORBEL_OK ? import_completed(key, provider, &data) : status;
}

static corbel_status import_other(corbel_key *key, const corbel_provider *provider,
                                  corbel_key_data data)
{
    uint8_t point[CORBEL_POINT_SIZE];
    corbel_status status = corbel_key_complete(provider, &data, point);
    return status == CORBEL_OK ? import_completed(key, provider, &data) : status;
}

corbel_status corbel_key_import(corbel_key *key, const corbel_provider *provider,
                                const corbel_key_data *data)
{
    corbel_status status = data->type == CORBEL_KEY_AKP ? import_akp(key, provider, *data)
                                                        : import_other(key, provider, *data);
    if (status != CORBEL_OK) {
        *key = (corbel_key){0};
    }
    return status;
}

corbel_status corbel_key_import_with_fallback(corbel_key *key, const corbel_provider *provider,
                                              const corbel_provider *fallback,
                                              const corbel_key_data *data)
{
    corbel_status status = corbel_key_import(key, provider, data);
    bool is_beyond_provider = status == CORBEL_ERR_NEEDS_OPENSSL ||
                              status == CORBEL_ERR_NEEDS_ML_DSA ||
                              status == CORBEL_ERR_KEY_UNSUPPORTED;
    return is_beyond_provider && fallback ? corbel_key_import(key, fallback, data) : status;
}

static corbel_key_data on_curve(corbel_curve curve, corbel_alg alg)
{
    bool okp = curve >= CORBEL_CURVE_X25519 && curve <= CORBEL_CURVE_ED448;
    return (corbel_key_data){
        .type = okp ? CORBEL_KEY_OKP : CORBEL_KEY_EC2, .curve = curve, .alg = alg};
}

corbel_status corbel_key_from_point(corbel_key *key, const corbel_provider *provider,
                                    corbel_curve curve, corbel_bytes point, corbel_alg alg)
{
    corbel_key_data data = on_curve(curve, alg);
    corbel__set_point(&data, point); /* if it fails, x is found to be missing */
    return corbel_key_import(key, provider, &data);
}

corbel_status corbel_key_from_scalar(corbel_key *key, const corbel_provider *provider,
                                     corbel_curve curve, corbel_bytes scalar, corbel_alg alg)
{
    corbel_key_data data = on_curve(curve, alg);
    data.d = scalar;
    return corbel_key_import(key, provider, &data);
}

corbel_status corbel_key_from_secret(corbel_key *key, const corbel_provider *provider,
                                     corbel_bytes secret, corbel_alg alg)
{
    corbel_key_data data = {.type = CORBEL_KEY_SYMMETRIC, .alg = alg, .k = secret};
    return corbel_key_import(key, provider, &data);
}
