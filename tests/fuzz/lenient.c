#include "lenient.h"

#include "../../cose/key/provider.h"
#include "../../src/inner/bytes.h"

enum { FED_MAX = 1 << 16 };

static uint8_t memory[2][FED_MAX];
static corbel_buffer fed = {memory[0], FED_MAX, 0};
static corbel_buffer accepted = {memory[1], FED_MAX, 0};
static bool is_open;

static corbel_status begin(corbel_operation *op)
{
    REQUIRE(!is_open);
    REQUIRE_OK(corbel_key_allows(op->key, op->alg->id));
    is_open = true;
    fed.len = 0;
    return CORBEL_OK;
}

static corbel_status update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    REQUIRE(is_open);
    if (op->alg->digest_size == 0) { /* as a real provider of EdDSA does */
        corbel__append(&op->scratch, piece, size);
    }
    append(&fed, corbel_bytes_of(piece, size));
    return CORBEL_OK;
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    (void)op;
    memset(signature, 1, size);
    return CORBEL_OK;
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    REQUIRE(is_open && (op->key->type == CORBEL_KEY_SYMMETRIC || size == op->key->signature_size));
    if (op->alg->digest_size == 0 && op->scratch.len > op->scratch.cap) {
        return CORBEL_ERR_SCRATCH;
    }
    if (copy_of(corbel_bytes_of(signature, size)).ptr[0] == 0xff) {
        return CORBEL_ERR_SIGNATURE;
    }
    if (accepted.len == 0) {
        append(&accepted, written(fed));
    }
    return CORBEL_OK;
}

static void end(corbel_operation *op)
{
    (void)op;
    REQUIRE(is_open);
    is_open = false;
}

static const corbel_key_ops ops = {
    .begin = begin, .update = update, .sign = sign, .verify = verify, .end = end};

corbel_bytes take_accepted(void)
{
    REQUIRE(!is_open);
    corbel_bytes taken = copy_of(written(accepted));
    accepted.len = 0;
    return taken;
}

#define KEY(key_type, key_curve, size, ...)                                                        \
    {                                                                                              \
        .ops = &ops, .type = CORBEL_KEY_##key_type, .curve = CORBEL_CURVE_##key_curve,             \
        .signature_size = size, __VA_ARGS__                                                        \
    }

corbel_keyring lenient_keyring(void)
{
    static const corbel_key keys[] = {
        KEY(EC2, P256, 64),
        KEY(SYMMETRIC, NONE, 0),
        KEY(SYMMETRIC, NONE, 0, .alg = CORBEL_HMAC256_64),
        KEY(EC2, P384, 96, .kid = {(const uint8_t *)"kid", 3}),
        KEY(EC2, P521, 132, .alg = CORBEL_ES512),
        KEY(OKP, ED25519, 64),
        KEY(RSA, NONE, 256),
    };
    return (corbel_keyring){.keys = keys, .count = COUNT(keys)};
}

static corbel_status import(corbel_key *key, const corbel_key_data *data)
{
    (void)data;
    key->ops = &ops;
    return CORBEL_OK;
}

static corbel_status point(const corbel_key_data *data, uint8_t *out)
{
    (void)data;
    (void)out;
    return CORBEL_ERR_KEY_UNSUPPORTED;
}

static corbel_status hash(corbel_bytes data, uint8_t *digest, size_t size)
{
    copy_of(data);
    memset(digest, 1, size);
    return CORBEL_OK;
}

const corbel_provider lenient_provider = {.import = import, .point = point, .hash = hash};
