#include "v2.h"

#if MBEDTLS_VERSION_MAJOR == 2

#include <mbedtls/ecdsa.h>
#include <mbedtls/platform.h>
#include <stdatomic.h>

/* The first multiplication of the base point leaves a table of its multiples in the group, which
 * is where the speed comes from. After that the group is only read. */
static int set_up_group(mbedtls_ecp_group *group, unsigned curve)
{
    static const mbedtls_ecp_group_id ids[] = {[CORBEL_CURVE_P256] = MBEDTLS_ECP_DP_SECP256R1,
                                               [CORBEL_CURVE_P384] = MBEDTLS_ECP_DP_SECP384R1,
                                               [CORBEL_CURVE_P521] = MBEDTLS_ECP_DP_SECP521R1,
                                               [CORBEL_CURVE_SECP256K1] = MBEDTLS_ECP_DP_SECP256K1};
    mbedtls_ecp_point product;
    mbedtls_mpi factor;
    mbedtls_ecp_point_init(&product);
    mbedtls_mpi_init(&factor);
    int result = mbedtls_ecp_group_load(group, ids[curve]);
    result = result ? result : mbedtls_mpi_lset(&factor, 2);
    result = result ? result : mbedtls_ecp_mul(group, &product, &factor, &group->G, NULL, NULL);
    mbedtls_ecp_point_free(&product);
    mbedtls_mpi_free(&factor);
    return result;
}

/* Each curve's group is made once, and kept for the life of the process. Returns NULL if there is
 * no memory for it. */
static mbedtls_ecp_group *shared_group(unsigned curve)
{
    static _Atomic(mbedtls_ecp_group *) groups[CORBEL_CURVE_SECP256K1 + 1];
    mbedtls_ecp_group *existing = atomic_load(&groups[curve]);
    mbedtls_ecp_group *group = existing ? NULL : mbedtls_calloc(1, sizeof *group);
    if (!group) {
        return existing;
    }
    mbedtls_ecp_group_init(group);
    if (set_up_group(group, curve) == 0 &&
        atomic_compare_exchange_strong(&groups[curve], &existing, group)) {
        return group;
    }
    mbedtls_ecp_group_free(group);
    mbedtls_free(group);
    return existing;
}

/* 2.28 reads no compressed point. Every prime here is 3 modulo 4, so a square root of
 * x^3 + ax + b is its power (p + 1) / 4 (SEC1, 2.3.4); the caller has mbedTLS check the result. */
static int decompress(const mbedtls_ecp_group *group, mbedtls_ecp_point *q, bool odd)
{
    mbedtls_mpi square;
    mbedtls_mpi power;
    mbedtls_mpi_init(&square);
    mbedtls_mpi_init(&power);
    int a = group->id == MBEDTLS_ECP_DP_SECP256K1 ? 0 : -3;
    int result = mbedtls_mpi_mul_mpi(&square, &q->X, &q->X);
    result = result ? result : mbedtls_mpi_add_int(&square, &square, a);
    result = result ? result : mbedtls_mpi_mul_mpi(&square, &square, &q->X);
    result = result ? result : mbedtls_mpi_add_mpi(&square, &square, &group->B);
    result = result ? result : mbedtls_mpi_mod_mpi(&square, &square, &group->P);
    result = result ? result : mbedtls_mpi_add_int(&power, &group->P, 1);
    result = result ? result : mbedtls_mpi_shift_r(&power, 2);
    result = result ? result : mbedtls_mpi_exp_mod(&q->Y, &square, &power, &group->P, NULL);
    if (result == 0 && mbedtls_mpi_get_bit(&q->Y, 0) != odd) {
        result = mbedtls_mpi_sub_mpi(&q->Y, &group->P, &q->Y);
    }
    mbedtls_mpi_free(&square);
    mbedtls_mpi_free(&power);
    return result;
}

static corbel_status load(legacy_key *key, const corbel_key_data *data)
{
    mbedtls_ecp_point *q = &key->ec.q;
    mbedtls_ecp_point_init(q);
    mbedtls_mpi_init(&key->ec.d);
    key->ec.group = shared_group(data->curve);
    if (!key->ec.group) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    int result = mbedtls_mpi_read_binary(&key->ec.d, data->d.ptr, data->d.len);
    result = result ? result : mbedtls_mpi_read_binary(&q->X, data->x.ptr, data->x.len);
    result = result ? result : mbedtls_mpi_read_binary(&q->Y, data->y.ptr, data->y.len);
    result = result ? result : mbedtls_mpi_lset(&q->Z, 1);
    return corbel__legacy_status(result, CORBEL_ERR_KEY_INVALID);
}

static void clear(legacy_key *key)
{
    mbedtls_ecp_point_free(&key->ec.q);
    mbedtls_mpi_free(&key->ec.d);
}

corbel_status corbel__mbedtls_point(const corbel_key_data *data, uint8_t *point)
{
    legacy_key key;
    corbel_status status = load(&key, data);
    if (status == CORBEL_OK) {
        mbedtls_ecp_group *group = key.ec.group;
        mbedtls_ecp_point *q = &key.ec.q;
        size_t size = corbel__curve_of(data)->size;
        int result = 0;
        if (is_private(data)) {
            result = mbedtls_ecp_mul(group, q, &key.ec.d, &group->G, NULL, NULL);
        } else if (data->y.len == 0) {
            result = decompress(group, q, data->y_odd);
        }
        result = result ? result : mbedtls_ecp_check_pubkey(group, q);
        result = result ? result : mbedtls_mpi_write_binary(&q->X, point, size);
        result = result ? result : mbedtls_mpi_write_binary(&q->Y, point + size, size);
        status = corbel__legacy_status(result, CORBEL_ERR_KEY_INVALID);
    }
    clear(&key);
    return status;
}

/* Signs into `out` or, if that is NULL, verifies. */
static corbel_status sign_or_verify(corbel_operation *op, const uint8_t *in, size_t size,
                                    uint8_t *out)
{
    const legacy_key *key = op->key->context;
    uint8_t digest[DIGEST_MAX];
    corbel_status status = corbel__psa_hash_digest(op, digest);
    if (status != CORBEL_OK) {
        return status;
    }
    size_t half = size / 2;
    size_t len = op->alg->digest_size;
    mbedtls_mpi r;
    mbedtls_mpi s;
    mbedtls_mpi_init(&r);
    mbedtls_mpi_init(&s);
    int result;
    if (out) {
        result = mbedtls_ecdsa_sign_det_ext(key->ec.group, &r, &s, &key->ec.d, digest, len,
                                            md_of(op->alg), corbel__legacy_random, NULL);
        result = result ? result : mbedtls_mpi_write_binary(&r, out, half);
        result = result ? result : mbedtls_mpi_write_binary(&s, out + half, half);
    } else {
        result = mbedtls_mpi_read_binary(&r, in, half);
        result = result ? result : mbedtls_mpi_read_binary(&s, in + half, half);
        result =
            result ? result : mbedtls_ecdsa_verify(key->ec.group, digest, len, &key->ec.q, &r, &s);
    }
    mbedtls_mpi_free(&r);
    mbedtls_mpi_free(&s);
    return corbel__legacy_status(result, out ? CORBEL_ERR_PROVIDER : CORBEL_ERR_SIGNATURE);
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    return sign_or_verify(op, NULL, size, signature);
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    return sign_or_verify(op, signature, size, NULL);
}

const legacy_type corbel__legacy_ec = {LEGACY_SIGNATURE_OPS(sign, verify), load, clear};

#endif
