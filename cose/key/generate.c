/* Making new keys. */
#include "../alg.h"
#include "formats.h"
#include "ml_dsa.h"
#include "provider.h"

/* Sets the type and curve of a key for alg, and returns the size of its secret or modulus. */
static size_t plan_key(const corbel_alg_info *alg, corbel_key_data *data)
{
    static const uint16_t rsa_bits[] = {2048, 3072, 4096};
    static const uint8_t curves[] = {CORBEL_CURVE_P256, CORBEL_CURVE_P384, CORBEL_CURVE_P521};
    *data = (corbel_key_data){.type = (corbel_key_type)alg->key_type, .curve = alg->curve};
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        return alg->digest_size;
    }
    if (data->type == CORBEL_KEY_AKP) {
        return ML_DSA_SEED_SIZE;
    }
    if (data->type == CORBEL_KEY_RSA) {
        return rsa_bits[sha2_index(alg->digest_size)] / 8U;
    }
    if (data->curve == CORBEL_CURVE_NONE) {
        data->curve = data->type == CORBEL_KEY_OKP ? CORBEL_CURVE_ED25519
                                                   : curves[sha2_index(alg->digest_size)];
    }
    return corbel__curve_of(data)->size;
}

static corbel_status make_key(const corbel_provider *provider, corbel_alg id, corbel_buffer *secret,
                              uint8_t *point, corbel_key_data *data)
{
    const corbel_alg_info *alg = corbel_alg_find(id);
    if (!provider || !alg) {
        return provider ? CORBEL_ERR_ALG_UNKNOWN : CORBEL_ERR_ARGUMENT;
    }
    size_t size = plan_key(alg, data);
    corbel_status status = provider->generate(data, size, secret);
    corbel_bytes made = corbel_bytes_of(secret->ptr, secret->len);
    if (status == CORBEL_OK && data->type == CORBEL_KEY_RSA) {
        status = corbel__read_der(made, data, NULL);
    } else if (data->type == CORBEL_KEY_SYMMETRIC) {
        data->k = made;
    } else {
        data->d = made;
    }
    data->alg = alg->id;
    if (status != CORBEL_OK) {
        return status;
    }
    if (data->type != CORBEL_KEY_AKP) {
        return corbel_key_complete(provider, data, point);
    }
    status = corbel_key_expand(provider, data, secret->ptr + secret->len);
    return status == CORBEL_OK ? corbel__check_whole(data) : status;
}

corbel_status corbel_key_generate(corbel_key *key, const corbel_provider *provider, corbel_alg alg,
                                  corbel_key_format format, corbel_buffer *out)
{
    uint8_t bytes[ML_DSA_SEED_SIZE + CORBEL_ML_DSA_PUBLIC_SIZE];
    _Static_assert(sizeof bytes >= PKCS1_MAX, "the provider expects room for an RSA key");
    uint8_t point[CORBEL_POINT_SIZE];
    corbel_buffer secret = {bytes, sizeof bytes, 0};
    corbel_key_data data = {0};
    corbel_key made = {0};
    corbel_status status = make_key(provider, alg, &secret, point, &data);
    if (status == CORBEL_OK && key) {
        status = corbel_key_import(&made, provider, &data);
    }
    if (out) {
        out->len = 0;
        if (status == CORBEL_OK) {
            status = corbel_key_encode(&(corbel_key_list){.keys = &data, .count = 1}, format, out);
        }
        if (status == CORBEL_ERR_BUFFER && data.type == CORBEL_KEY_RSA) {
            out->len = CORBEL_GENERATED_KEY_SIZE; /* the next key's numbers may be longer */
        }
    }
    corbel_wipe(bytes, sizeof bytes);
    if (status != CORBEL_OK) {
        corbel_key_release(&made);
    }
    if (key) {
        *key = made;
    }
    return status;
}
