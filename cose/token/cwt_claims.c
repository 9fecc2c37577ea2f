/* The claims of RFC 8392 and RFC 8747. */
#include "corbel/key.h"

#include "dates.h"
#include "rules.h"

static bool is_date(corbel_item value)
{
    int64_t seconds;
    return corbel__date_at(value.at, &seconds);
}

/* RFC 8747, 3.2: the parameters that its type requires, and nothing secret. */
static bool is_public_key(corbel_item key)
{
    int64_t type = 0;
    bool is_number = corbel__saturated(corbel_find(key, 1), &type);
    if (is_number && type == CORBEL_KEY_AKP) {
        return !has_key(key, -2); /* here that is the private key (RFC 9964, 3) */
    }
    if (!is_number || type < CORBEL_KEY_OKP || type > CORBEL_KEY_SYMMETRIC) {
        return has_key(key, 1);
    }
    return type != CORBEL_KEY_SYMMETRIC && has_key(key, -1) && has_key(key, -2) &&
           has_key(key, -3) == (type == CORBEL_KEY_EC2) && !has_key(key, -4);
}

static bool has_one_key(corbel_item cnf)
{
    return !has_key(cnf, CORBEL_CNF_KEY) || !has_key(cnf, CORBEL_CNF_ENCRYPTED_KEY);
}

const shape corbel__text_shape = {.types = TYPE_BIT(TEXT)};
const shape corbel__bytes_shape = {.types = TYPE_BIT(BYTES)};

static const shape cwt_text = {.types = TYPE_BIT(TEXT), .rule = "must be text"};
static const shape cwt_bytes = {.types = TYPE_BIT(BYTES), .rule = "must be bytes"};
static const shape cwt_audience = {.types = TYPE_BIT(ARRAY),
                                   .each = &corbel__text_shape,
                                   .otherwise = &corbel__text_shape,
                                   .rule = "must be text, or an array of text"};
static const shape cwt_date = {.types = INTEGER | TYPE_BIT(FLOAT) | TYPE_BIT(TAG),
                               .spelling = AS_DATE,
                               .test = is_date,
                               .rule = "must be a finite number of seconds"};

static const shape cwt_cose_key = {.types = TYPE_BIT(MAP),
                                   .spelling = AS_OPAQUE,
                                   .test = is_public_key,
                                   .rule = "must hold a COSE_Key that is whole and public"};
static const shape cwt_encrypted_key = {.types = TYPE_BIT(ARRAY) | TYPE_BIT(TAG),
                                        .spelling = AS_OPAQUE};
static const field cnf_fields[] = {
    {CORBEL_CNF_KEY, false, "COSE_Key", &cwt_cose_key},
    {CORBEL_CNF_ENCRYPTED_KEY, false, "Encrypted_COSE_Key", &cwt_encrypted_key},
    {CORBEL_CNF_KID, false, "kid", &corbel__bytes_shape},
    {CORBEL_CNF_CKT, false, "ckt", &corbel__bytes_shape},
    {0},
};
static const shape cwt_cnf = {.types = TYPE_BIT(MAP),
                              .fields = cnf_fields,
                              .test = has_one_key,
                              .rule = "must be a map that stands for one key"};

static const field cwt_fields[] = {
    {CORBEL_CWT_ISS, false, "iss", &cwt_text},
    {CORBEL_CWT_SUB, false, "sub", &cwt_text},
    {CORBEL_CWT_AUD, false, "aud", &cwt_audience},
    {CORBEL_CWT_EXP, false, "exp", &cwt_date},
    {CORBEL_CWT_NBF, false, "nbf", &cwt_date},
    {CORBEL_CWT_IAT, false, "iat", &cwt_date},
    {CORBEL_CWT_CTI, false, "cti", &cwt_bytes},
    {CORBEL_CWT_CNF, false, "cnf", &cwt_cnf},
    {0},
};

const shape corbel__cwt_claims = CLAIMS_SET(cwt_fields, NULL);

const corbel_token_rules *corbel_cwt_rules(void)
{
    static const corbel_token_rules rules = {.claims = &corbel__cwt_claims};
    return &rules;
}
