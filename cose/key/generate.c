#include "formats.h"
#include "provider.h"

/* Sets the type and curve of a key for alg, and returns the size of its secret or modulus. */
static size_t plan(const corbel_alg_info *alg, corbel_key_data *data)
{
    size_t strength = alg->digest_size / 16U - 2; /* 0, 1 or 2 */
    *data = (corbel_key_data){.type = (corbel_key_type)alg->key_type, .curve = alg->curve};
    if (data->type >= CORBEL_KEY_RSA) {
        return data->type == CORBEL_KEY_RSA ? 256 + 128 * strength : alg->digest_size;
    }
    if (data->curve == CORBEL_CURVE_NONE) {
        data->curve = data->type == CORBEL_KEY_OKP ? CORBEL_CURVE_ED25519
                                                   : CORBEL_CURVE_P256 + (unsigned)strength;
    }
    return corbel__curve_of(data)->size;
}

static corbel_status make(const corbel_provider *provider, const corbel_alg_info *alg,
                          corbel_buffer *secret, uint8_t *point, corbel_key_data *data)
{
    size_t size = plan(alg, data);
    corbel_status status = provider->generate(data, size, secret);
    corbel_bytes made = corbel_bytes_of(secret->ptr, secret->len);
    if (status == CORBEL_OK && data->type == CORBEL_KEY_RSA) {
        status = corbel__read_der(made, data, NULL);
    } else {
        *(data->type == CORBEL_KEY_SYMMETRIC ? &data->k : &data->d) = made;
    }
    data->alg = alg->id;
    return status == CORBEL_OK ? corbel_key_complete(provider, data, point) : status;
}

corbel_status corbel_key_generate(corbel_key *key, const corbel_provider *provider, corbel_alg alg,
                                  corbel_key_format format, corbel_buffer *out)
{
    uint8_t bytes[PKCS1_MAX];
    uint8_t point[CORBEL_POINT_SIZE];
    corbel_buffer secret = {bytes, sizeof bytes, 0};
    corbel_key_data data;
    corbel_key made = {0};
    const corbel_alg_info *info = corbel_alg_find(alg);
    corbel_status status = !provider ? CORBEL_ERR_ARGUMENT
                           : !info   ? CORBEL_ERR_ALG_UNKNOWN
                                     : make(provider, info, &secret, point, &data);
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
