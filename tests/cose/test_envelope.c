/* What a verifier does with what it meets. */
#include "../support/keys.h"

#define HELLO corbel_string("hello")

static corbel_status judged(const char *protected_bstr, const char *unprotected,
                            const corbel_verify_options *options)
{
    static corbel_key *key;
    key = key ? key : test_key("secret", CORBEL_ALG_NONE);
    return verdict(key, forged(key, protected_bstr, unprotected, HELLO), options);
}

static corbel_bytes retagged(const corbel_key *key, const char *tags)
{
    return hex(
        format("%s%s", tags,
               hex_of(signed_by(key, HELLO, &(corbel_sign_options){.tagging = CORBEL_UNTAGGED}))));
}

TEST(only_the_tags_of_the_message_and_of_a_cwt_are_accepted)
{
    static const struct {
        const char *tags;
        corbel_status status;
    } rows[] = {{"", CORBEL_OK},
                {"d2", CORBEL_OK},
                {"d83dd2", CORBEL_OK},
                {"d9003ddb0000000000000012", CORBEL_OK},
                {"d83d", CORBEL_ERR_MESSAGE_TAG},
                {"d83dd83dd2", CORBEL_ERR_MESSAGE_TAG},
                {"d90112", CORBEL_ERR_MESSAGE_TAG},
                {"db0000000100000012", CORBEL_ERR_MESSAGE_TAG},
                {"d2d2", CORBEL_ERR_ENVELOPE},
                {"d1", CORBEL_ERR_MESSAGE_TYPE},
                {"d862", CORBEL_ERR_MESSAGE_TYPE},
                {"d0", CORBEL_ERR_ENCRYPTED},
                {"d860", CORBEL_ERR_ENCRYPTED},
                {"d861", CORBEL_ERR_COSE_MAC}};
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(verdict(key, retagged(key, rows[i].tags), NULL), rows[i].status);
    }
    corbel_verify_options narrow = {.tagging = CORBEL_UNTAGGED | CORBEL_CWT_TAGGED};
    assert_ok(verdict(key, retagged(key, ""), &narrow));
    assert_ok(verdict(key, retagged(key, "d83dd2"), &narrow));
    assert_status(verdict(key, retagged(key, "d2"), &narrow), CORBEL_ERR_TAGGING);
}

TEST(a_faulty_envelope_is_refused_with_its_offset)
{
    static const struct {
        const char *message;
        corbel_status status;
        size_t offset;
    } rows[] = {{"a0", CORBEL_ERR_ENVELOPE, 0},
                {"d28340a040", CORBEL_ERR_ENVELOPE, 1},
                {"8540a0404040", CORBEL_ERR_ENVELOPE, 0},
                {"9f40a040ff", CORBEL_ERR_ENVELOPE, 0},
                {"84a0a04040", CORBEL_ERR_ENVELOPE, 1},
                {"8440804040", CORBEL_ERR_ENVELOPE, 2},
                {"8440a06040", CORBEL_ERR_ENVELOPE, 3},
                {"8440a040f6", CORBEL_ERR_ENVELOPE, 4},
                {"d08440a04040", CORBEL_ERR_ENCRYPTED, 0},
                {"8440a0404000", CORBEL_ERR_TRAILING, 5},
                {"844180a04040", CORBEL_ERR_HEADER, 1},
                {"8442a000a04040", CORBEL_ERR_TRAILING, 3},
                {"8442a101a04040", CORBEL_ERR_TRUNCATED, 4},
                {"8440a1091c4040", CORBEL_ERR_RESERVED, 4},
                {"8440a2090018090040 40", CORBEL_ERR_DUPLICATE_LABEL, 5}};
    corbel_key *key = test_key("p256.pub", CORBEL_ALG_NONE);
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_error error = {0};
        assert_status(verdict(key, hex(rows[i].message), &(corbel_verify_options){.error = &error}),
                      rows[i].status);
        assert_int_equal(error.offset, rows[i].offset);
    }
}

TEST(an_empty_protected_map_is_signed_as_no_bytes)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes wrapped = forged(key, "h'a0'", "{}", HELLO);
    corbel_bytes empty = forged(key, "h''", "{}", HELLO);
    assert_memory_equal(wrapped.ptr + wrapped.len - 32, empty.ptr + empty.len - 32, 32);
    assert_ok(verdict(key, wrapped, NULL));
    assert_ok(judged("<<{_ }>>", "{}", NULL));
}

TEST(labels_are_integers_or_text_and_distinct_by_value)
{
    assert_ok(judged("<<{1: 5, -18446744073709551616: 0, 18446744073709551615: 0, \"\": 0, \"a\": "
                     "0, \"b\": 0}>>",
                     "{\"a\": [{0: 0}]}", NULL));
    static const char *const twice[] = {"{9: 0, 9_3: 1}", "{-1: 0, 7: 0, -1: 0}",
                                        "{\"ab\": 0, (_ \"a\", \"\", \"b\"): 0}"};
    static const char *const no_label[] = {"{h'01': 0}", "{1.0: 0}", "{[]: 0}", "{2(h'01'): 0}",
                                           "{null: 0}"};
    for (size_t i = 0; i < COUNT(twice) + COUNT(no_label); i++) {
        const char *map = i < COUNT(twice) ? twice[i] : no_label[i - COUNT(twice)];
        corbel_status expected = i < COUNT(twice) ? CORBEL_ERR_DUPLICATE_LABEL : CORBEL_ERR_LABEL;
        assert_status(judged("h''", map, NULL), expected);
        assert_status(judged(format("<<%s>>", map), "{}", NULL), expected);
    }
}

static const char *many_labels(int count, const char *last)
{
    const char *text = last;
    for (int i = 0; i < count; i++) {
        text = format("%d: 0, %s", 100 + i, text);
    }
    return format("{%s}", text);
}

TEST(a_bucket_holds_128_parameters_and_any_two_are_compared)
{
    assert_ok(judged(format("<<%s>>", many_labels(128, "")), many_labels(128, ""), NULL));
    assert_status(judged("h''", many_labels(129, ""), NULL), CORBEL_ERR_PARAM_COUNT);
    assert_status(judged(format("<<%s>>", many_labels(129, "")), "{}", NULL),
                  CORBEL_ERR_PARAM_COUNT);
    for (int i = 0; i < 127; i++) {
        assert_status(judged("h''", many_labels(127, format("%d: 0", 100 + i)), NULL),
                      CORBEL_ERR_DUPLICATE_LABEL);
    }
}

TEST(a_parameter_nests_16_deep_without_scratch)
{
    assert_ok(judged("h''", format("{9: %s%s}", repeat("[", 16), repeat("]", 16)), NULL));
    const char *deep = format("{9: %s%s}", repeat("[", 100), repeat("]", 100));
    assert_status(judged("h''", deep, NULL), CORBEL_ERR_DEPTH);
    assert_ok(
        judged("h''", deep,
               &(corbel_verify_options){.scratch = scratch_room(103 * CORBEL_SCRATCH_PER_LEVEL)}));
}

TEST(crit_has_to_be_protected_and_to_list_what_is_present_and_understood)
{
    const corbel_value labels[] = {corbel_int_value(-99), corbel_text_value("x")};
    corbel_verify_options knows = {.understood = corbel_labels_of(labels, 2)};
    assert_ok(judged("<<{2: [_ 1, 3, 7], 1: 5, 3: 0, 7: 0}>>", "{}", NULL));
    assert_ok(judged("<<{2: [(_ \"x\"), -99_2], \"x\": 0, -99: 0}>>", "{}", &knows));
    assert_status(judged("<<{2: [\"x\"], \"x\": 0}>>", "{}", NULL), CORBEL_ERR_CRIT_UNKNOWN);
    assert_status(judged("<<{2: [\"x\", 98], \"x\": 0, 98: 0}>>", "{}", &knows),
                  CORBEL_ERR_CRIT_UNKNOWN);
    assert_status(judged("<<{2: [8], 8: 0}>>", "{}", NULL), CORBEL_ERR_CRIT_UNKNOWN);
    assert_status(judged("<<{2: [0], 0: 0}>>", "{}", NULL), CORBEL_ERR_CRIT_UNKNOWN);
    assert_status(judged("<<{2: [4]}>>", "{4: 'k'}", NULL), CORBEL_ERR_CRIT_ABSENT);
    assert_status(judged("<<{2: []}>>", "{}", NULL), CORBEL_ERR_CRIT);
    assert_status(judged("<<{2: 1, 1: 5}>>", "{}", NULL), CORBEL_ERR_CRIT);
    assert_status(judged("<<{2: [h'01']}>>", "{}", NULL), CORBEL_ERR_CRIT);
    assert_status(judged(format("<<{2: [%s]}>>", repeat("2,", 129)), "{}", NULL), CORBEL_ERR_CRIT);
    assert_status(judged("<<{1: 5}>>", "{2: [1]}", NULL), CORBEL_ERR_UNPROTECTED);
}

TEST(the_key_owns_the_algorithm)
{
    static const struct {
        const char *key, *signs_with, *states, *protected_bstr, *unprotected;
        corbel_status status;
    } rows[] = {
        {"p256", "ES256", "ES256", "<<{1: -7}>>", "{1: -35}", CORBEL_OK},
        {"p256", "ESP256", "ES256", "<<{1: -9}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p256", "ES384", "", "<<{1: -35}>>", "{}", CORBEL_OK},
        {"p256", "ES384", "", "<<{1: -51}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p256", "ES256", "", "<<{1: -47}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"k256", "ES256K", "", "<<{1: -7}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p256", "ES256", "", "<<{1: -37}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p256", "ES256", "", "<<{1: 5}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p384", "ES384", "", "h''", "{}", CORBEL_OK},
        {"p384", "ES384", "", "h''", "{1: -35}", CORBEL_OK},
        {"p384", "ES256", "", "h''", "{1: -7}", CORBEL_ERR_ALG_MISMATCH},
        {"p384", "ES256", "ES256", "h''", "{}", CORBEL_OK},
        {"rsa", "PS256", "", "h''", "{1: -37}", CORBEL_ERR_ALG_MISSING},
        {"rsa", "PS256", "PS256", "h''", "{1: -37}", CORBEL_OK},
        {"secret", "HS384", "", "<<{1: 6}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"secret", "HMAC256/64", "HS256", "<<{1: 4}>>", "{}", CORBEL_ERR_ALG_MISMATCH},
        {"p256", "ES256", "", "<<{1: -999}>>", "{}", CORBEL_ERR_ALG_UNKNOWN},
        {"p256", "ES256", "", "<<{1: 0}>>", "{}", CORBEL_ERR_ALG_UNKNOWN},
        {"p256", "ES256", "", "<<{1: -4294967303}>>", "{}", CORBEL_ERR_ALG_UNKNOWN},
        {"p256", "ES256", "", "<<{1: \"ES256\"}>>", "{}", CORBEL_ERR_ALG_UNKNOWN},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes message = forged(test_key(rows[i].key, corbel_alg_named(rows[i].signs_with)),
                                      rows[i].protected_bstr, rows[i].unprotected, HELLO);
        assert_status(
            verdict(test_key(rows[i].key, corbel_alg_named(rows[i].states)), message, NULL),
            rows[i].status);
    }
}

TEST(a_signature_of_the_wrong_form_is_named)
{
    corbel_key *key = test_key("p521.pub", CORBEL_ALG_NONE);
    const char *message = "[<<{1: -36}>>, {}, '', h'%s%s']";
    assert_status(verdict(key, edn(format(message, "308187", repeat("02", 135))), NULL),
                  CORBEL_ERR_SIGNATURE_DER);
    assert_status(verdict(key, edn(format(message, "3088", repeat("02", 135))), NULL),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(verdict(key, edn(format(message, "318187", repeat("02", 135))), NULL),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(verdict(key, edn(format(message, "3000", "")), NULL),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(verdict(key, edn(format(message, "", repeat("01", 131))), NULL),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(verdict(key, edn(format(message, "", repeat("00", 132))), NULL),
                  CORBEL_ERR_SIGNATURE);
    assert_status(verdict(test_key("rsa.pub", 0),
                          edn(format("[<<{1: -37}>>, {}, '', h'%s']", repeat("ff", 256))), NULL),
                  CORBEL_ERR_SIGNATURE);
}

TEST(a_profile_can_be_required_of_each_part_alone)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes messages[] = {forged(key, "<<{1: 5}>>", "{_ }", hex("01")),
                               forged(key, "<<{1: 5_0}>>", "{}", hex("01")),
                               forged(key, "h''", "{}", hex("811801"))};
    const corbel_status faults[] = {CORBEL_ERR_INDEFINITE, CORBEL_ERR_LONG_HEAD,
                                    CORBEL_ERR_LONG_HEAD};
    const size_t offsets[] = {6, 5, 6};
    for (size_t i = 0; i < 9; i++) {
        corbel_profile wanted[3] = {0};
        corbel_error error = {0};
        wanted[i / 3] = CORBEL_DETERMINISTIC;
        corbel_verify_options options = {
            .profiles = corbel_require(wanted[0], wanted[1], wanted[2]), .error = &error};
        assert_status(verdict(key, messages[i % 3], &options),
                      i / 3 == i % 3 ? faults[i % 3] : CORBEL_OK);
        assert_int_equal(error.offset, i / 3 == i % 3 ? offsets[i % 3] : 0);
    }
    assert_status(
        verdict(key, signed_by(key, HELLO, &(corbel_sign_options){.detached = true}),
                &(corbel_verify_options){.profiles = corbel_require(0, 0, CORBEL_GENERAL)}),
        CORBEL_ERR_DETACHED);
}

/* RFC 8230, 2. Both are by `openssl dgst -sha256 -sign rsa.pem`, with rsa_pss_saltlen 32 and 20. */
TEST(a_pss_salt_is_as_long_as_the_digest)
{
    static const char with_32[] =
        "8db04b544f2618828878d5212fcbb933db18c3041e8634ea3716b9832fee1c881a8cf42184eaa4eb9729e3"
        "73be03e7fb0e932031560bf702acbec90799ef79cd91c0fe1add82a26e79972eb4ccc98d2739beb8d1e9e9"
        "4d6ef9d72a6d1301a616fb4197d8da2529c97deca0e9f8a5e873a501a9f2978911615b1a12221903009460"
        "aaa3af2cde6e85e40430f539d1a2be59517264d6394c6cda97b9dcd4d2232097f1e0f8c7c87be86abe39a0"
        "26166e77373a4b484f1e682b3d3955efae7b0884bcb872871be26215712f39606dab2da80cb9c13b1b812d"
        "ec44a9a8f2d3105483e8d0ee74b49941927e595bb7b1477fff34c1b26cc1192ea451e414c1c7a2893f";
    static const char with_20[] =
        "23e383e09214655738cb3fa753726b0f6f8100836e6337c0d28b3c94556591818392436d80e8493686ae4c"
        "675471905b76080d4488ff2ea98eacdc8781f12363811485f2a54064f2e979177a4bc60b463908e3f9af4e"
        "1b30a191b74348403c1d938d734c20b5bfbc44f88694648747a05097455aacaebbb663d26ccad375990bd0"
        "3c1aa78942fc0d27de1c8ccbba14ceff03d05b77aa866b2f680e4f82fb4fa493420bb736bb8f8b3658c688"
        "1674df586281b92fd8d6a1443691d6991d3e094c3c69179aac17f7a10ac771f9560807cb42f3c1313c2513"
        "ef1525544e9f7e9da82fad3ffab898c6f1b37e12e17b5f8a9c12e8e23d14f567122fd81b8a1fa342e6";
    corbel_key *key = test_key("rsa.pub", CORBEL_PS256);
    const char *message = "[<<{1: -37}>>, {}, 'hello', h'%s']";
    assert_ok(verdict(key, edn(format(message, with_32)), NULL));
    assert_status(verdict(key, edn(format(message, with_20)), NULL), CORBEL_ERR_SIGNATURE);
}

TEST(a_key_that_may_not_verify_is_refused_though_the_message_names_no_algorithm)
{
    corbel_key key = *test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes message = forged(&key, "h''", "{}", HELLO);
    key.limits = CORBEL_KEY_NO_VERIFY;
    assert_status(verdict(&key, message, NULL), CORBEL_ERR_KEY_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_tags_of_the_message_and_of_a_cwt_are_accepted),
        cmocka_unit_test(a_faulty_envelope_is_refused_with_its_offset),
        cmocka_unit_test(an_empty_protected_map_is_signed_as_no_bytes),
        cmocka_unit_test(labels_are_integers_or_text_and_distinct_by_value),
        cmocka_unit_test(a_bucket_holds_128_parameters_and_any_two_are_compared),
        cmocka_unit_test(a_parameter_nests_16_deep_without_scratch),
        cmocka_unit_test(crit_has_to_be_protected_and_to_list_what_is_present_and_understood),
        cmocka_unit_test(the_key_owns_the_algorithm),
        cmocka_unit_test(a_signature_of_the_wrong_form_is_named),
        cmocka_unit_test(a_profile_can_be_required_of_each_part_alone),
        cmocka_unit_test(a_pss_salt_is_as_long_as_the_digest),
        cmocka_unit_test(
            a_key_that_may_not_verify_is_refused_though_the_message_names_no_algorithm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
