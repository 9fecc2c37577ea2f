/* Loaded ECDSA keys on mbedTLS 2.28. */
#include "v2.h"

#if MBEDTLS_VERSION_MAJOR == 2 && defined(MBEDTLS_ECDSA_C)

#include <mbedtls/ecdsa.h>
#include <mbedtls/platform.h>
#include <stdatomic.h>

#include "reseed.h"

/* The first multiplication of the base point leaves a table of its multiples in the group, which
 * is where the speed comes from. After that the group is only read. */
static int set_up_group(mbedtls_ecp_group *group, mbedtls_ecp_group_id curve)
{
    mbedtls_ecp_point product;
    mbedtls_mpi factor;
    mbedtls_ecp_point_init(&product);
    mbedtls_mpi_init(&factor);
    int result = mbedtls_ecp_group_load(group, curve);
    if (result == 0) {
        result = mbedtls_mpi_lset(&factor, 2);
    }
    if (result == 0) {
        result = mbedtls_ecp_mul(group, &product, &factor, &group->G, NULL, NULL);
    }
    mbedtls_ecp_point_free(&product);
    mbedtls_mpi_free(&factor);
    return result;
}

static void free_group(mbedtls_ecp_group *group)
{
    mbedtls_ecp_group_free(group);
    mbedtls_free(group);
}

/* A large set of keys loads quickly, because only those that are used get a group. Of threads that
 * make one at the same time, all take the first. Returns NULL if there is no memory for it. */
static mbedtls_ecp_group *group_of(legacy_key *key)
{
    mbedtls_ecp_group *existing = atomic_load(&key->ec.group);
    if (existing) {
        return existing;
    }
    mbedtls_ecp_group *group = mbedtls_calloc(1, sizeof *group);
    if (!group) {
        return NULL;
    }
    mbedtls_ecp_group_init(group);
    if (set_up_group(group, key->ec.curve) == 0 &&
        atomic_compare_exchange_strong(&key->ec.group, &existing, group)) {
        return group;
    }
    free_group(group);
    return existing;
}

static int read_numbers(legacy_key *key, const corbel_key_data *data)
{
    int result = mbedtls_mpi_read_binary(&key->ec.d, data->d.ptr, data->d.len);
    if (result != 0) {
        return result;
    }
    result = mbedtls_mpi_read_binary(&key->ec.q.X, data->x.ptr, data->x.len);
    if (result != 0) {
        return result;
    }
    result = mbedtls_mpi_read_binary(&key->ec.q.Y, data->y.ptr, data->y.len);
    if (result != 0) {
        return result;
    }
    return mbedtls_mpi_lset(&key->ec.q.Z, 1);
}

static corbel_status load(legacy_key *key, const corbel_key_data *data)
{
    static const mbedtls_ecp_group_id ids[] = {[CORBEL_CURVE_P256] = MBEDTLS_ECP_DP_SECP256R1,
                                               [CORBEL_CURVE_P384] = MBEDTLS_ECP_DP_SECP384R1,
                                               [CORBEL_CURVE_P521] = MBEDTLS_ECP_DP_SECP521R1,
                                               [CORBEL_CURVE_SECP256K1] = MBEDTLS_ECP_DP_SECP256K1};
    key->ec.curve = ids[data->curve];
    atomic_init(&key->ec.group, NULL);
    mbedtls_ecp_point_init(&key->ec.q);
    mbedtls_mpi_init(&key->ec.d);
    if (!mbedtls_ecp_curve_info_from_grp_id(key->ec.curve)) {
        return CORBEL_ERR_KEY_UNSUPPORTED; /* the curve is not compiled in */
    }
    return corbel__mbedtls_status(read_numbers(key, data), CORBEL_ERR_KEY_INVALID);
}

static void clear(legacy_key *key)
{
    free_group(atomic_load(&key->ec.group));
    mbedtls_ecp_point_free(&key->ec.q);
    mbedtls_mpi_free(&key->ec.d);
}

/* x^3 + ax + b, as (x^2 + a)x + b. */
static int square_of_y(const mbedtls_ecp_group *group, const mbedtls_mpi *x, mbedtls_mpi *square)
{
    int a = group->id == MBEDTLS_ECP_DP_SECP256K1 ? 0 : -3;
    int result = mbedtls_mpi_mul_mpi(square, x, x);
    if (result == 0) {
        result = mbedtls_mpi_add_int(square, square, a);
    }
    if (result == 0) {
        result = mbedtls_mpi_mul_mpi(square, square, x);
    }
    if (result == 0) {
        result = mbedtls_mpi_add_mpi(square, square, &group->B);
    }
    if (result == 0) {
        result = mbedtls_mpi_mod_mpi(square, square, &group->P);
    }
    return result;
}

/* 2.28 reads no compressed point. Every prime here is 3 modulo 4, so a square root is the power
 * (p + 1) / 4 (SEC1, 2.3.4); the caller has mbedTLS check the result. */
static int decompress(const mbedtls_ecp_group *group, mbedtls_ecp_point *q, bool odd)
{
    mbedtls_mpi square;
    mbedtls_mpi power;
    mbedtls_mpi_init(&square);
    mbedtls_mpi_init(&power);
    int result = square_of_y(group, &q->X, &square);
    if (result == 0) {
        result = mbedtls_mpi_add_int(&power, &group->P, 1);
    }
    if (result == 0) {
        result = mbedtls_mpi_shift_r(&power, 2);
    }
    if (result == 0) {
        result = mbedtls_mpi_exp_mod(&q->Y, &square, &power, &group->P, NULL);
    }
    if (result == 0 && mbedtls_mpi_get_bit(&q->Y, 0) != odd) {
        result = mbedtls_mpi_sub_mpi(&q->Y, &group->P, &q->Y);
    }
    mbedtls_mpi_free(&square);
    mbedtls_mpi_free(&power);
    return result;
}

/* Writes two numbers side by side, each at that width. */
static int write_pair(const mbedtls_mpi *first, const mbedtls_mpi *second, uint8_t *out,
                      size_t width)
{
    int result = mbedtls_mpi_write_binary(first, out, width);
    if (result != 0) {
        return result;
    }
    return mbedtls_mpi_write_binary(second, out + width, width);
}

static int write_point(mbedtls_ecp_group *group, legacy_key *key, const corbel_key_data *data,
                       uint8_t *point)
{
    mbedtls_ecp_point *q = &key->ec.q;
    int result = mbedtls_ecp_group_load(group, key->ec.curve);
    if (result != 0) {
        return result;
    }
    if (is_private(data)) {
        result = mbedtls_ecp_mul(group, q, &key->ec.d, &group->G, NULL, NULL);
    } else if (data->y.len == 0) {
        result = decompress(group, q, data->y_odd);
    }
    if (result != 0) {
        return result;
    }
    result = mbedtls_ecp_check_pubkey(group, q);
    if (result != 0) {
        return result;
    }
    return write_pair(&q->X, &q->Y, point, corbel__curve_of(data)->size);
}

corbel_status corbel__mbedtls_point(const corbel_key_data *data, uint8_t *point)
{
    legacy_key key;
    mbedtls_ecp_group group;
    mbedtls_ecp_group_init(&group);
    corbel_status status = load(&key, data);
    if (status == CORBEL_OK) {
        status =
            corbel__mbedtls_status(write_point(&group, &key, data, point), CORBEL_ERR_KEY_INVALID);
    }
    clear(&key);
    mbedtls_ecp_group_free(&group);
    return status;
}

/* One signature's digest, group and two numbers. */
typedef struct {
    uint8_t digest[DIGEST_MAX];
    mbedtls_ecp_group *group;
    mbedtls_mpi r, s;
} ecdsa_work;

/* Whatever this returns, the work has to be ended. */
static corbel_status begin_work(ecdsa_work *work, corbel_operation *op)
{
    mbedtls_mpi_init(&work->r);
    mbedtls_mpi_init(&work->s);
    work->group = group_of(op->key->context);
    if (!work->group) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    return corbel__psa_hash_digest(op, work->digest);
}

static void end_work(ecdsa_work *work)
{
    mbedtls_mpi_free(&work->r);
    mbedtls_mpi_free(&work->s);
}

#ifdef MBEDTLS_ECDSA_DETERMINISTIC
static int sign_ecdsa(ecdsa_work *work, const legacy_key *key, const corbel_alg_info *alg)
{
    return mbedtls_ecdsa_sign_det_ext(work->group, &work->r, &work->s, &key->ec.d, work->digest,
                                      alg->digest_size, md_of(alg), corbel__legacy_random, NULL);
}
#else
/* Two processes that drew one nonce would give the key away, so the generator is made fresh. */
static int sign_ecdsa(ecdsa_work *work, const legacy_key *key, const corbel_alg_info *alg)
{
    if (corbel__reseed() != PSA_SUCCESS) {
        return MBEDTLS_ERR_ECP_RANDOM_FAILED;
    }
    return mbedtls_ecdsa_sign(work->group, &work->r, &work->s, &key->ec.d, work->digest,
                              alg->digest_size, corbel__legacy_random, NULL);
}
#endif

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    const legacy_key *key = op->key->context;
    ecdsa_work work;
    corbel_status status = begin_work(&work, op);
    if (status == CORBEL_OK) {
        int result = sign_ecdsa(&work, key, op->alg);
        if (result == 0) {
            result = write_pair(&work.r, &work.s, signature, size / 2);
        }
        status = corbel__mbedtls_status(result, CORBEL_ERR_PROVIDER);
    }
    end_work(&work);
    return status;
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    const legacy_key *key = op->key->context;
    size_t half = size / 2;
    ecdsa_work work;
    corbel_status status = begin_work(&work, op);
    if (status == CORBEL_OK) {
        int result = mbedtls_mpi_read_binary(&work.r, signature, half);
        if (result == 0) {
            result = mbedtls_mpi_read_binary(&work.s, signature + half, half);
        }
        if (result == 0) {
            result = mbedtls_ecdsa_verify(work.group, work.digest, op->alg->digest_size, &key->ec.q,
                                          &work.r, &work.s);
        }
        status = corbel__mbedtls_status(result, CORBEL_ERR_SIGNATURE);
    }
    end_work(&work);
    return status;
}

const legacy_type corbel__legacy_ec = {LEGACY_SIGNATURE_OPS(sign, verify), load, clear};

#elif MBEDTLS_VERSION_MAJOR == 2

const legacy_type corbel__legacy_ec = {0};

corbel_status corbel__mbedtls_point(const corbel_key_data *data, uint8_t *point)
{
    (void)data;
    (void)point;
    return CORBEL_ERR_KEY_UNSUPPORTED;
}

#endif
