/* Which algorithm goes with which key. */
#include "alg.h"

#include "../src/inner/bytes.h"

static const corbel_alg_info algorithms[] = {
    {CORBEL_ES256, 32, CORBEL_KEY_EC2, false, CORBEL_CURVE_NONE},
    {CORBEL_ES384, 48, CORBEL_KEY_EC2, false, CORBEL_CURVE_NONE},
    {CORBEL_ES512, 64, CORBEL_KEY_EC2, false, CORBEL_CURVE_NONE},
    {CORBEL_ESP256, 32, CORBEL_KEY_EC2, false, CORBEL_CURVE_P256},
    {CORBEL_ESP384, 48, CORBEL_KEY_EC2, false, CORBEL_CURVE_P384},
    {CORBEL_ESP512, 64, CORBEL_KEY_EC2, false, CORBEL_CURVE_P521},
    {CORBEL_ES256K, 32, CORBEL_KEY_EC2, false, CORBEL_CURVE_SECP256K1},
    {CORBEL_EDDSA, 0, CORBEL_KEY_OKP, false, CORBEL_CURVE_NONE},
    {CORBEL_ED25519, 0, CORBEL_KEY_OKP, false, CORBEL_CURVE_ED25519},
    {CORBEL_ED448, 0, CORBEL_KEY_OKP, false, CORBEL_CURVE_ED448},
    {CORBEL_PS256, 32, CORBEL_KEY_RSA, false, CORBEL_CURVE_NONE},
    {CORBEL_PS384, 48, CORBEL_KEY_RSA, false, CORBEL_CURVE_NONE},
    {CORBEL_PS512, 64, CORBEL_KEY_RSA, false, CORBEL_CURVE_NONE},
    {CORBEL_RS256, 32, CORBEL_KEY_RSA, true, CORBEL_CURVE_NONE},
    {CORBEL_RS384, 48, CORBEL_KEY_RSA, true, CORBEL_CURVE_NONE},
    {CORBEL_RS512, 64, CORBEL_KEY_RSA, true, CORBEL_CURVE_NONE},
    {CORBEL_ML_DSA_44, 0, CORBEL_KEY_AKP, false, CORBEL_CURVE_NONE},
    {CORBEL_ML_DSA_65, 0, CORBEL_KEY_AKP, false, CORBEL_CURVE_NONE},
    {CORBEL_ML_DSA_87, 0, CORBEL_KEY_AKP, false, CORBEL_CURVE_NONE},
    {CORBEL_HMAC256_64, 32, CORBEL_KEY_SYMMETRIC, false, CORBEL_CURVE_NONE},
    {CORBEL_HMAC256, 32, CORBEL_KEY_SYMMETRIC, false, CORBEL_CURVE_NONE},
    {CORBEL_HMAC384, 48, CORBEL_KEY_SYMMETRIC, false, CORBEL_CURVE_NONE},
    {CORBEL_HMAC512, 64, CORBEL_KEY_SYMMETRIC, false, CORBEL_CURVE_NONE},
};

const corbel_alg_info *corbel_alg_find(corbel_alg alg)
{
    const corbel_alg_info *end = algorithms + COUNT_OF(algorithms);
    for (const corbel_alg_info *info = algorithms; info != end; info++) {
        if (info->id == alg) {
            return info;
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
    if (key->type == CORBEL_KEY_RSA) {
        return CORBEL_PS256;
    }
    if (key->type == CORBEL_KEY_SYMMETRIC) {
        return CORBEL_HMAC256;
    }
    return key->curve < COUNT_OF(by_curve) ? by_curve[key->curve] : CORBEL_ALG_NONE;
}

static bool fits(const corbel_alg_info *alg, const corbel_key *key)
{
    if (alg->key_type != key->type) {
        return false;
    }
    bool serves_one_alg = key->alg != CORBEL_ALG_NONE || key->type == CORBEL_KEY_SYMMETRIC;
    if (serves_one_alg && alg->id != corbel_key_alg(key)) {
        return false;
    }
    if (alg->pkcs1 && key->limits & CORBEL_KEY_PSS_ONLY) {
        return false;
    }
    if (alg->curve == CORBEL_CURVE_NONE) {
        return key->curve != CORBEL_CURVE_SECP256K1; /* which serves ES256K alone (RFC 8812, 3.2) */
    }
    return alg->curve == key->curve;
}

corbel_status corbel_key_allows(const corbel_key *key, corbel_alg alg)
{
    const corbel_alg_info *info = corbel_alg_find(alg);
    if (!info) {
        return CORBEL_ERR_ALG_UNKNOWN;
    }
    if (!fits(info, key)) {
        return CORBEL_ERR_ALG_MISMATCH;
    }
    if (key->type == CORBEL_KEY_RSA && key->signature_size < RSA_MIN_BYTES) {
        return CORBEL_ERR_KEY_WEAK;
    }
    return CORBEL_OK;
}
