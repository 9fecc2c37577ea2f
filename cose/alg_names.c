/* The names of algorithms, kept apart from their table so that firmware carries none. */
#include "alg.h"

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"

static const struct {
    corbel_alg alg;
    const char *name, *jose_name;
} names[] = {
    {CORBEL_ES256, "ES256", NULL},
    {CORBEL_ES384, "ES384", NULL},
    {CORBEL_ES512, "ES512", NULL},
    {CORBEL_ESP256, "ESP256", NULL},
    {CORBEL_ESP384, "ESP384", NULL},
    {CORBEL_ESP512, "ESP512", NULL},
    {CORBEL_ES256K, "ES256K", NULL},
    {CORBEL_EDDSA, "EdDSA", NULL},
    {CORBEL_ED25519, "Ed25519", NULL},
    {CORBEL_ED448, "Ed448", NULL},
    {CORBEL_PS256, "PS256", NULL},
    {CORBEL_PS384, "PS384", NULL},
    {CORBEL_PS512, "PS512", NULL},
    {CORBEL_RS256, "RS256", NULL},
    {CORBEL_RS384, "RS384", NULL},
    {CORBEL_RS512, "RS512", NULL},
    {CORBEL_ML_DSA_44, "ML-DSA-44", NULL},
    {CORBEL_ML_DSA_65, "ML-DSA-65", NULL},
    {CORBEL_ML_DSA_87, "ML-DSA-87", NULL},
    {CORBEL_HMAC256_64, "HMAC 256/64", NULL},
    {CORBEL_HMAC256, "HMAC 256/256", "HS256"},
    {CORBEL_HMAC384, "HMAC 384/384", "HS384"},
    {CORBEL_HMAC512, "HMAC 512/512", "HS512"},
    {CORBEL_SHA256, "SHA-256", NULL},
    {CORBEL_SHA384, "SHA-384", NULL},
    {CORBEL_SHA512, "SHA-512", NULL},
    /* Known only so that a refusal can name them. */
    {1, "A128GCM", NULL},
    {2, "A192GCM", NULL},
    {3, "A256GCM", NULL},
    {14, "AES-MAC 128/64", NULL},
    {15, "AES-MAC 256/64", NULL},
    {25, "AES-MAC 128/128", NULL},
    {26, "AES-MAC 256/128", NULL},
    {-3, "A128KW", NULL},
    {-4, "A192KW", NULL},
    {-5, "A256KW", NULL},
    {-14, "SHA-1", NULL},
    {-15, "SHA-256/64", NULL},
    {-25, "ECDH-ES + HKDF-256", "ECDH-ES"},
    {-29, "ECDH-ES + A128KW", "ECDH-ES+A128KW"},
    {-30, "ECDH-ES + A192KW", "ECDH-ES+A192KW"},
    {-31, "ECDH-ES + A256KW", "ECDH-ES+A256KW"},
    {-46, "HSS-LMS", NULL},
    {-265, "ESB256", NULL},
    {-266, "ESB320", NULL},
    {-267, "ESB384", NULL},
    {-268, "ESB512", NULL},
    {-65535, "RS1", NULL},
};

const char *corbel__alg_name_in(corbel_alg alg, bool jose)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].alg == alg) {
            return jose && names[i].jose_name ? names[i].jose_name : names[i].name;
        }
    }
    return NULL;
}

const char *corbel_alg_name(corbel_alg alg)
{
    return corbel__alg_name_in(alg, false);
}

/* Case and spaces make no difference, so "hmac256/64" needs no quotes in a shell. */
static bool spells(corbel_bytes text, const char *name)
{
    size_t i = 0;
    for (; name && *name; name++) {
        if (i < text.len && lower_case(text.ptr[i]) == lower_case(*name)) {
            i++;
        } else if (*name != ' ') {
            return false;
        }
    }
    return name && i == text.len;
}

corbel_alg corbel__alg_spelled(corbel_bytes text)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (spells(text, names[i].name) || spells(text, names[i].jose_name)) {
            return names[i].alg;
        }
    }
    return CORBEL_ALG_NONE;
}

corbel_alg corbel_alg_named(const char *name)
{
    return corbel__alg_spelled(corbel_string(name));
}
