/* ML-DSA keys in every format (RFC 9964). Signing is tested where the provider has it, and its
 * refusal elsewhere; with CORBEL_TEST_ML_DSA set, the provider has to have it. */
#include <stdlib.h>

#include "../../../cose/key/provider.h"
#include "../../support/keys.h"

static const struct {
    corbel_alg alg;
    size_t public_size, signature_size;
    const char *spki_start, *last_arc;
} sets[] = {
    {CORBEL_ML_DSA_44, 1312, 2420, "30820532 300b 0609 608648016503040311 0382052100", "11"},
    {CORBEL_ML_DSA_65, 1952, 3309, "308207b2 300b 0609 608648016503040312 038207a100", "12"},
    {CORBEL_ML_DSA_87, 2592, 4627, "30820a32 300b 0609 608648016503040313 03820a2100", "13"},
};

static bool has_ml_dsa(void)
{
    corbel_status status =
        corbel_key_generate(NULL, provider(), CORBEL_ML_DSA_44, CORBEL_FORMAT_PEM, NULL);
    if (status != CORBEL_OK) {
        assert_status(status, CORBEL_ERR_NEEDS_ML_DSA);
        assert_null(getenv("CORBEL_TEST_ML_DSA"));
    }
    return status == CORBEL_OK;
}

/* mbedTLS cannot tell that the made-up halves of these keys do not belong together. */
static corbel_status parse(corbel_bytes encoded, corbel_key_data *data, corbel_error *error)
{
    corbel_key_list list = {.keys = data, .cap = 1};
    return corbel_key_parse(corbel_mbedtls(), encoded, scratch_room(8192), &list, error);
}

static corbel_bytes encoded_as(corbel_key_data data, corbel_key_format form)
{
    corbel_buffer out = room(CORBEL_GENERATED_KEY_SIZE);
    assert_ok(corbel_key_encode(&(corbel_key_list){.keys = &data, .count = 1}, form, &out));
    return written(out);
}

static corbel_bytes seed_only(const char *last_arc)
{
    return hex(format("3034 020100 300b 0609 6086480165030403%s 0422 8020 %s", last_arc,
                      repeat("5e", 32)));
}

TEST(every_format_holds_the_same_key)
{
    for (size_t i = 0; i < COUNT(sets); i++) {
        const char *pub = repeat("b0", sets[i].public_size);
        corbel_bytes bare = edn(format("{1: 7, 3: %d, -1: h'%s'}", (int)sets[i].alg, pub));
        corbel_bytes whole = edn(
            format("{1: 7, 3: %d, -1: h'%s', -2: h'%s'}", (int)sets[i].alg, pub, repeat("5e", 32)));
        corbel_key_data data;
        assert_ok(parse(whole, &data, NULL));
        assert_bytes(encoded_as(data, CORBEL_FORMAT_DER), seed_only(sets[i].last_arc));
        assert_ok(parse(encoded_as(data, CORBEL_FORMAT_JWK), &data, NULL));
        assert_bytes(encoded_as(data, CORBEL_FORMAT_COSE), whole);

        corbel_buffer thumbprint = room(32);
        corbel_buffer expected = room(32);
        assert_ok(corbel_key_thumbprint(provider(), &data, CORBEL_SHA256, &thumbprint));
        assert_ok(corbel_hash(provider(), CORBEL_SHA256, bare, &expected));
        assert_bytes(written(thumbprint), written(expected));

        assert_ok(corbel_key_make_public(&data));
        assert_null(strstr(text_of(encoded_as(data, CORBEL_FORMAT_JWK)), "priv"));
        assert_hex(encoded_as(data, CORBEL_FORMAT_DER), format("%s%s", sets[i].spki_start, pub));
        assert_ok(parse(encoded_as(data, CORBEL_FORMAT_PEM), &data, NULL));
        assert_bytes(encoded_as(data, CORBEL_FORMAT_COSE), bare);

        assert_status(corbel_key_load(new_key(), provider(), bare, NULL),
                      has_ml_dsa() ? CORBEL_OK : CORBEL_ERR_NEEDS_ML_DSA);
        assert_status(corbel_key_load(new_key(), provider(), whole, NULL),
                      has_ml_dsa() ? CORBEL_ERR_KEY_INVALID : CORBEL_ERR_NEEDS_ML_DSA);
    }
}

TEST(a_seed_alone_has_a_public_half_only_where_it_can_be_expanded)
{
    corbel_key_data data;
    assert_ok(parse(seed_only("11"), &data, NULL));
    assert_bytes(encoded_as(data, CORBEL_FORMAT_DER), seed_only("11"));
    assert_status(corbel_key_make_public(&data), CORBEL_ERR_NEEDS_ML_DSA);
    corbel_status expected = has_ml_dsa() ? CORBEL_OK : CORBEL_ERR_NEEDS_ML_DSA;
    assert_status(corbel_key_import(new_key(), provider(), &data), expected);

    corbel_key_list list = {.keys = &data, .cap = 1};
    corbel_error error = {0};
    assert_status(corbel_key_parse(provider(), seed_only("11"), CORBEL_NO_SCRATCH, &list, &error),
                  CORBEL_ERR_SCRATCH);
    assert_ok(
        corbel_key_parse(provider(), seed_only("11"), scratch_room(error.needed), &list, NULL));
    assert_status(corbel_key_make_public(&data), expected);
}

/* Stands in for a provider with ML-DSA-44: a public key is its seed's first byte, repeated. */
static corbel_status repeat_the_seed(const corbel_key_data *data, uint8_t *public_key)
{
    memset(public_key, data->d.ptr[0], sets[0].public_size);
    return CORBEL_OK;
}

TEST(a_public_half_is_held_to_what_the_seed_expands_to)
{
    static const corbel_provider expanding = {.point = repeat_the_seed};
    uint8_t public_key[CORBEL_ML_DSA_PUBLIC_SIZE];
    uint8_t point[CORBEL_POINT_SIZE];
    corbel_key_data data;
    assert_ok(parse(seed_only("11"), &data, NULL));
    assert_status(corbel_key_expand(NULL, &data, public_key), CORBEL_ERR_ARGUMENT);
    assert_ok(corbel_key_expand(&expanding, &data, public_key));
    assert_hex(data.x, repeat("5e", sets[0].public_size));
    assert_ok(corbel_key_complete(&expanding, &data, point));
    data.x = hex(repeat("b0", sets[0].public_size));
    assert_status(corbel_key_complete(&expanding, &data, point), CORBEL_ERR_KEY_INVALID);
    assert_status(corbel_key_import(new_key(), &expanding, &data), CORBEL_ERR_KEY_INVALID);
}

TEST(an_expanded_key_is_read_only_for_its_seed)
{
    const char *algorithm = "020100 300b 0609 608648016503040311";
    corbel_key_data data;
    corbel_error error = {0};
    assert_ok(parse(hex(format("3039 %s 0427 3025 0420%s 040100", algorithm, repeat("5e", 32))),
                    &data, NULL));
    assert_bytes(encoded_as(data, CORBEL_FORMAT_DER), seed_only("11"));
    assert_status(parse(hex(format("3015 %s 0403 040100", algorithm)), &data, &error),
                  CORBEL_ERR_KEY_UNSUPPORTED);
    assert_non_null(strstr(error.reason, "seed"));
    assert_status(parse(hex(format("3015 %s 0403 800100", algorithm)), &data, NULL),
                  CORBEL_ERR_KEY_MALFORMED);
}

TEST(a_faulty_key_is_refused_by_the_name_of_its_part)
{
    const char *pub = format("-1: h'%s'", repeat("b0", 1312));
    const char *rows[][2] = {
        {pub, "alg"},
        {format("3: -7, %s", pub), "alg"},
        {format("3: -49, %s", pub), "pub"},
        {format("3: -48, -2: h'%s'", repeat("5e", 32)), "pub"},
        {format("3: -48, %s, -2: h'%s'", pub, repeat("5e", 31)), "priv"},
        {format("3: -48, %s, -2: h''", pub), "priv"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_key_data data;
        corbel_error error = {0};
        assert_status(parse(edn(format("{1: 7, %s}", rows[i][0])), &data, &error),
                      i < 2 ? CORBEL_ERR_KEY_UNSUPPORTED : CORBEL_ERR_KEY_MALFORMED);
        assert_string_equal(error.subject, rows[i][1]);
    }
}

TEST(cnf_takes_no_key_with_its_seed)
{
    static const char *const keys[] = {"3: -48, -1: 'p'", "3: -48, -1: 'p', -2: 's'", "-2: 's'"};
    const corbel_key *key = test_key("secret", 0);
    for (size_t i = 0; i < COUNT(keys); i++) {
        corbel_bytes message = signed_by(key, edn(format("{8: {1: {1: 7, %s}}}", keys[i])), NULL);
        corbel_token_policy policy = {.rules = corbel_cwt_rules()};
        corbel_token token;
        assert_status(corbel_token_verify(key, message, &policy, &token),
                      i == 0 ? CORBEL_OK : CORBEL_ERR_CLAIM_VALUE);
    }
}

TEST(a_new_key_signs_for_its_own_algorithm_alone)
{
    if (!has_ml_dsa()) {
        skip();
    }
    corbel_bytes messages[COUNT(sets)];
    for (size_t i = 0; i < COUNT(sets); i++) {
        corbel_buffer jwk = room(CORBEL_GENERATED_KEY_SIZE);
        corbel_key *made = new_key();
        corbel_key *loaded = new_key();
        assert_ok(corbel_key_generate(made, provider(), sets[i].alg, CORBEL_FORMAT_JWK, &jwk));
        assert_ok(corbel_key_load(loaded, provider(), written(jwk), NULL));
        assert_int_equal(loaded->signature_size, sets[i].signature_size);
        assert_int_equal(loaded->fingerprint, made->fingerprint);

        corbel_verify_options options = {.scratch = ample_scratch()};
        messages[i] = signed_by(made, corbel_string(repeat("pay", 100)),
                                &(corbel_sign_options){.scratch = ample_scratch()});
        assert_ok(verdict(loaded, messages[i], &options));
        assert_status(verdict(loaded, messages[i], NULL), CORBEL_ERR_SCRATCH);
        if (i > 0) {
            assert_status(verdict(loaded, messages[0], &options), CORBEL_ERR_ALG_MISMATCH);
        }
        options.aad = corbel_string("other");
        assert_status(verdict(loaded, messages[i], &options), CORBEL_ERR_SIGNATURE);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_holds_the_same_key),
        cmocka_unit_test(a_seed_alone_has_a_public_half_only_where_it_can_be_expanded),
        cmocka_unit_test(a_public_half_is_held_to_what_the_seed_expands_to),
        cmocka_unit_test(an_expanded_key_is_read_only_for_its_seed),
        cmocka_unit_test(a_faulty_key_is_refused_by_the_name_of_its_part),
        cmocka_unit_test(cnf_takes_no_key_with_its_seed),
        cmocka_unit_test(a_new_key_signs_for_its_own_algorithm_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
