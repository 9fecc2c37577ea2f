/* Having the provider expand an ML-DSA seed, and holding any public key to the result (RFC 9964,
 * 7.4). */
#include "expand.h"

#include "ml_dsa.h"
#include "provider.h"

corbel_status corbel_key_expand(const corbel_provider *provider, corbel_key_data *data,
                                uint8_t public_key[CORBEL_ML_DSA_PUBLIC_SIZE])
{
    corbel_status status = provider ? corbel__check_shape(data, NULL) : CORBEL_ERR_ARGUMENT;
    if (status != CORBEL_OK || data->type != CORBEL_KEY_AKP || !is_private(data)) {
        return status;
    }
    status = provider->point(data, public_key);
    if (status != CORBEL_OK) {
        return status == CORBEL_ERR_KEY_UNSUPPORTED ? CORBEL_OK : status;
    }
    corbel_bytes found = corbel_bytes_of(public_key, corbel__ml_dsa_set(data->alg)->public_size);
    if (data->x.len == 0) {
        data->x = found;
    }
    return bytes_equal(data->x, found) ? CORBEL_OK : CORBEL_ERR_KEY_INVALID;
}

corbel_status corbel__expand_into(const corbel_provider *provider, corbel_key_data *data,
                                  corbel_buffer *room)
{
    if (data->type != CORBEL_KEY_AKP || data->x.len > 0) {
        return CORBEL_OK;
    }
    size_t start = room->len;
    room->len += corbel__ml_dsa_set(data->alg)->public_size;
    if (room->len > room->cap) {
        return CORBEL_ERR_SCRATCH;
    }
    return corbel_key_expand(provider, data, room->ptr + start);
}
