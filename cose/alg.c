/* Which algorithm goes with which key. */
#include "alg.h"

#include "../src/compiler.h"

static const corbel_alg_info algorithms[] = {
    {CORBEL_ES256, CORBEL_KEY_EC2, CORBEL_CURVE_NONE, 32, false},
    {CORBEL_ES384, CORBEL_KEY_EC2, CORBEL_CURVE_NONE, 48, false},
    {CORBEL_ES512, CORBEL_KEY_EC2, CORBEL_CURVE_NONE, 64, false},
    {CORBEL_ESP256, CORBEL_KEY_EC2, CORBEL_CURVE_P256, 32, false},
    {CORBEL_ESP384, CORBEL_KEY_EC2, CORBEL_CURVE_P384, 48, false},
    {CORBEL_ESP512, CORBEL_KEY_EC2, CORBEL_CURVE_P521, 64, false},
    {CORBEL_ES256K, CORBEL_KEY_EC2, CORBEL_CURVE_SECP256K1, 32, false},
    {CORBEL_EDDSA, CORBEL_KEY_OKP, CORBEL_CURVE_NONE, 0, false},
    {CORBEL_ED25519, CORBEL_KEY_OKP, CORBEL_CURVE_ED25519, 0, false},
    {CORBEL_ED448, CORBEL_KEY_OKP, CORBEL_CURVE_ED448, 0, false},
    {CORBEL_PS256, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 32, false},
    {CORBEL_PS384, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 48, false},
    {CORBEL_PS512, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 64, false},
    {CORBEL_RS256, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 32, true},
    {CORBEL_RS384, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 48, true},
    {CORBEL_RS512, CORBEL_KEY_RSA, CORBEL_CURVE_NONE, 64, true},
    {CORBEL_HMAC256_64, CORBEL_KEY_SYMMETRIC, CORBEL_CURVE_NONE, 32, false},
    {CORBEL_HMAC256, CORBEL_KEY_SYMMETRIC, CORBEL_CURVE_NONE, 32, false},
    {CORBEL_HMAC384, CORBEL_KEY_SYMMETRIC, CORBEL_CURVE_NONE, 48, false},
    {CORBEL_HMAC512, CORBEL_KEY_SYMMETRIC, CORBEL_CURVE_NONE, 64, false},
};

const corbel_alg_info *corbel_alg_find(corbel_alg alg)
{
    for (const corbel_alg_info *row = algorithms; row < algorithms + COUNT_OF(algorithms); row++) {
        if (row->id == alg) {
            return row;
        }
    }
    return NULL;
}

corbel_alg corbel_key_alg(const corbel_key *key)
{
    static const int8_t by_curve[] = {
        [CORBEL_CURVE_P256] = CORBEL_ES256,  [CORBEL_CURVE_P384] = CORBEL_ES384,
        [CORBEL_CURVE_P521] = CORBEL_ES512,  [CORBEL_CURVE_ED25519] = CORBEL_EDDSA,
        [CORBEL_CURVE_ED448] = CORBEL_EDDSA, [CORBEL_CURVE_SECP256K1] = CORBEL_ES256K};
    if (key->alg != CORBEL_ALG_NONE) {
        return key->alg;
    }
    if (key->type >= CORBEL_KEY_RSA) {
        return key->type == CORBEL_KEY_RSA ? CORBEL_PS256 : CORBEL_HMAC256;
    }
    return key->curve < COUNT_OF(by_curve) ? by_curve[key->curve] : CORBEL_ALG_NONE;
}

corbel_status corbel__key_fits(const corbel_key *key, const corbel_alg_info *alg)
{
    if (!alg) {
        return CORBEL_ERR_ALG_UNKNOWN;
    }
    /* secp256k1 serves ES256K alone (RFC 8812, 3.2), and a secret only one algorithm. */
    bool bound = key->alg != CORBEL_ALG_NONE || key->type == CORBEL_KEY_SYMMETRIC;
    bool any_curve = alg->curve == CORBEL_CURVE_NONE && key->curve != CORBEL_CURVE_SECP256K1;
    if (alg->key_type != key->type || (!any_curve && alg->curve != key->curve) ||
        (bound && alg->id != corbel_key_alg(key)) ||
        (alg->pkcs1 && key->limits & CORBEL_KEY_PSS_ONLY)) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    return key->type == CORBEL_KEY_RSA && key->signature_size < RSA_MIN_BYTES ? CORBEL_ERR_KEY_WEAK
                                                                              : CORBEL_OK;
}

corbel_status corbel_key_allows(const corbel_key *key, corbel_alg alg)
{
    return corbel__key_fits(key, corbel_alg_find(alg));
}
