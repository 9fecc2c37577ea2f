/* DICE chains. The rules are those of the Open Profile for DICE, and of Android's hwtrust. */
#include "../token/tokens.h"

#define MEASURED "-4670545: 'code', -4670548: 'conf', -4670549: 'auth', "
#define USAGE "-4670553: h'20', "
#define NORMAL MEASURED USAGE "-4670551: h'01', "

static const char *const names[] = {"p256", "p384", "p521"};
static corbel_dice_chain chain;
static corbel_error error;

static corbel_key *key_of(size_t index)
{
    static corbel_key *keys[COUNT(names)];
    return keys[index] = keys[index] ? keys[index] : test_key(names[index], CORBEL_ALG_NONE);
}

static const char *cose_key(const char *file)
{
    corbel_key_data data;
    corbel_key_list list = {.keys = &data, .cap = 1};
    corbel_buffer out = room(300);
    assert_ok(corbel_key_parse(provider(), data_file(file), ample_scratch(), &list, NULL));
    assert_ok(corbel_key_encode(&list, CORBEL_FORMAT_COSE, &out));
    return edn_of(written(out));
}

static const char *public_key(size_t index)
{
    return cose_key(format("%s.pub.pem", names[index]));
}

static const char *certificate(size_t signer, const char *claims, const char *key)
{
    corbel_bytes payload = edn(format("{%s -4670552: <<%s>>}", claims, key));
    return edn_of(
        signed_by(key_of(signer), payload, &(corbel_sign_options){.tagging = CORBEL_UNTAGGED}));
}

static const char *first(void)
{
    return certificate(0, NORMAL "1: \"rom\", 2: \"a\",", public_key(1));
}

static corbel_status judged(const char *text, bool any_mode)
{
    corbel_key_release(&chain.leaf);
    error = (corbel_error){0};
    corbel_signer_keys who = {.distinct = 1};
    corbel_keyring roots = {.keys = key_of(0), .count = 1, .signer_keys = &who};
    corbel_dice_options options = {.provider = provider(),
                                   .any_mode = any_mode,
                                   .now = 100,
                                   .scratch = ample_scratch(),
                                   .error = &error};
    corbel_status status = corbel_dice_verify(&roots, edn(text), &options, &chain);
    if (status != CORBEL_OK) {
        assert_all_zero(&chain, sizeof chain);
        assert_all_zero(&who, sizeof who);
    }
    return status;
}

static corbel_status with_second(const char *claims, const char *key, bool any_mode)
{
    return judged(format("[%s, %s, %s]", public_key(0), first(), certificate(1, claims, key)),
                  any_mode);
}

static void assert_unsound(const char *claims, const char *key, const char *subject)
{
    assert_status(with_second(claims, key, true), CORBEL_ERR_DICE);
    assert_string_equal(error.subject, subject);
    assert_int_equal(error.value, 2);
}

TEST(a_chain_gives_its_layers_and_a_leaf_that_verifies)
{
    assert_ok(with_second(NORMAL "1: \"a\", 2: \"b\", \"mode\": 7, 99: [],", public_key(2), false));
    assert_int_equal(chain.count, 2);
    assert_text(chain.layers[1].subject, "b");
    assert_text(chain.layers[0].code_hash, "code");
    assert_ok(verdict(&chain.leaf, signed_by(key_of(2), corbel_string("evidence"), NULL), NULL));
    corbel_buffer json = room(2000);
    assert_ok(corbel_dice_to_json(&chain, ample_scratch(), &json));
    assert_non_null(strstr(text_of(written(json)),
                           "},{\"code_hash\":\"Y29kZQ\",\"configuration_descriptor\":\"Y29uZg\","
                           "\"authority_hash\":\"YXV0aA\","
                           "\"key_usage\":\"IA\",\"mode\":\"normal\",\"iss\":\"a\",\"sub\":\"b\","
                           "\"\\\"mode\\\"\":7,\"99\":[],"));
}

TEST(each_link_has_to_hold)
{
    assert_unsound(NORMAL "1: \"x\", 2: \"b\",", public_key(2), "iss");
    assert_unsound(NORMAL "1: \"a\", 2: \"a\",", public_key(2), "sub");
    assert_unsound(NORMAL "1: \"a\", 2: \"\",", public_key(2), "sub");
    assert_unsound(NORMAL "1: \"a\", 2: 'b',", public_key(2), "a claim");
    assert_unsound(NORMAL "1: \"a\", 2: \"b\",", public_key(0), "subject_public_key");
    assert_unsound(NORMAL "1: \"a\", 2: \"b\",", public_key(1), "subject_public_key");
    assert_unsound(NORMAL "1: \"a\", 2: \"b\",", cose_key("p521.pem"), "a key");
    assert_unsound(MEASURED USAGE "1: \"a\", 2: \"b\",", public_key(2), "mode");
    assert_unsound(MEASURED USAGE "-4670551: h'0101', 1: \"a\", 2: \"b\",", public_key(2), "mode");
    assert_unsound(MEASURED USAGE "-4670551: \"1\", 1: \"a\", 2: \"b\",", public_key(2), "mode");
    assert_unsound(USAGE "-4670545: 'code', -4670549: 'auth', -4670551: 1, 1: \"a\", 2: \"b\",",
                   public_key(2), "configuration_descriptor");
    assert_unsound(USAGE "-4670545: 'code', -4670548: 'conf', -4670551: 1, 1: \"a\", 2: \"b\",",
                   public_key(2), "authority_hash");
    assert_unsound(NORMAL "1: \"a\", 2: \"b\",", "", "subject_public_key");
    assert_unsound(USAGE "-4670551: 1, 1: \"a\", 2: \"b\",", public_key(2), "code_hash");
    assert_unsound(MEASURED "-4670553: h'21', -4670551: 1, 1: \"a\", 2: \"b\",", public_key(2),
                   "key_usage");
    assert_unsound(MEASURED "-4670553: h'2001', -4670551: 1, 1: \"a\", 2: \"b\",", public_key(2),
                   "key_usage");
    assert_status(with_second(NORMAL "1: \"a\", 2: \"b\", 2: \"c\",", public_key(2), true),
                  CORBEL_ERR_DUPLICATE_KEY);
    assert_status(with_second(NORMAL "1: \"a\", 2: \"b\", 4: 100,", public_key(2), true),
                  CORBEL_ERR_EXPIRED);
    assert_int_equal(error.value, 100);
    assert_status(with_second(NORMAL "1: \"a\", 2: \"b\", 5: 101,", public_key(2), true),
                  CORBEL_ERR_NOT_YET_VALID);
    assert_int_equal(error.value, 101);
    assert_status(
        with_second(NORMAL "1: \"a\", 2: \"b\",", format("{-4: 1, %s", public_key(2) + 1), true),
        CORBEL_ERR_KEY_MALFORMED);
    assert_status(with_second(NORMAL "1: \"a\", 2: \"b\",", "{1: 2}", true),
                  CORBEL_ERR_KEY_UNSUPPORTED);
    const char *by_the_root = certificate(0, NORMAL "1: \"a\", 2: \"b\",", public_key(2));
    assert_status(judged(format("[%s, %s, %s]", public_key(0), first(), by_the_root), true),
                  CORBEL_ERR_SIGNATURE_LENGTH);
}

TEST(a_mode_other_than_normal_has_to_be_waived)
{
    const char *const modes[] = {"h'02'", "3", "h'00'", "h'09'"};
    for (size_t i = 0; i < COUNT(modes); i++) {
        const char *claims =
            format(MEASURED "-4670553: h'0020', -4670551: %s, 1: \"a\", 2: \"b\",", modes[i]);
        assert_status(with_second(claims, public_key(2), false), CORBEL_ERR_DICE_MODE);
        assert_ok(with_second(claims, public_key(2), true));
        assert_int_equal(chain.layers[1].mode,
                         i < 2 ? CORBEL_DICE_DEBUG + i : CORBEL_DICE_NOT_CONFIGURED);
    }
    const char *degenerate = format("[%s, %s]", public_key(0),
                                    certificate(0, USAGE "1: \"a\", 2: \"a\",", public_key(0)));
    assert_ok(judged(degenerate, true));
    assert_status(judged(degenerate, false), CORBEL_ERR_DICE_MODE);
}

TEST(the_root_has_to_be_the_trusted_one)
{
    const char *own = certificate(1, NORMAL "1: \"rom\", 2: \"a\",", public_key(2));
    assert_status(judged(format("[%s, %s]", public_key(1), own), true),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(judged(format("[%s, %s]", public_key(2), first()), true), CORBEL_ERR_DICE);
    assert_status(judged(format("[%s, 18(%s)]", public_key(0), first()), true), CORBEL_ERR_TAGGING);
    assert_status(judged(format("[%s]", public_key(0)), true), CORBEL_ERR_DICE);
    assert_status(judged(format("[%s %s]", public_key(0), repeat(", []", 33)), true),
                  CORBEL_ERR_DICE);
    assert_string_equal(error.reason, "has more than 32 certificates");
    assert_status(judged("{}", true), CORBEL_ERR_DICE);
    assert_status(corbel_dice_verify(NULL, edn("[]"), NULL, &chain), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_dice_verify(NULL, edn("[]"), &(corbel_dice_options){0}, &chain),
                  CORBEL_ERR_ARGUMENT);
}

static corbel_status alone(const char *only_certificate)
{
    return judged(format("[%s, %s]", public_key(0), only_certificate), false);
}

TEST(a_chain_of_one_certificate_keeps_the_same_rules)
{
    assert_ok(alone(first()));
    assert_status(alone(certificate(0, NORMAL "1: \"\", 2: \"a\",", public_key(1))),
                  CORBEL_ERR_DICE);
    assert_status(alone(certificate(0, NORMAL "1: \"a\", 2: \"a\",", public_key(0))),
                  CORBEL_ERR_DICE_MODE);

    corbel_buffer out = room(600);
    corbel_bytes claims = corbel_get_bytes(corbel_at(read_item(edn(first())), 2));
    assert_ok(corbel_sign_many(&(corbel_signer){.key = key_of(0)}, 1, claims,
                               &(corbel_sign_options){.tagging = CORBEL_UNTAGGED}, &out));
    assert_status(alone(edn_of(written(out))), CORBEL_ERR_DICE);
    assert_string_equal(error.reason, "is no COSE_Sign1");
}

TEST(a_chunked_certificate_says_how_much_scratch_it_needs)
{
    corbel_item parts = read_item(edn(first()));
    corbel_bytes chunked = edn(format("[%s, [<<{1: -7}>>, {}, (_ h'', h'%s'), h'%s']]",
                                      public_key(0), hex_of(corbel_get_bytes(corbel_at(parts, 2))),
                                      hex_of(corbel_get_bytes(corbel_at(parts, 3)))));
    corbel_keyring roots = {.keys = key_of(0), .count = 1};
    corbel_dice_options options = {.provider = provider(), .error = &error};
    corbel_key_release(&chain.leaf);
    assert_status(corbel_dice_verify(&roots, chunked, &options, &chain), CORBEL_ERR_SCRATCH);
    assert_true(error.needed > 0);
    options.scratch = ample_scratch();
    assert_ok(corbel_dice_verify(&roots, chunked, &options, &chain));
    corbel_key_release(&chain.leaf);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_gives_its_layers_and_a_leaf_that_verifies),
        cmocka_unit_test(each_link_has_to_hold),
        cmocka_unit_test(a_mode_other_than_normal_has_to_be_waived),
        cmocka_unit_test(the_root_has_to_be_the_trusted_one),
        cmocka_unit_test(a_chain_of_one_certificate_keeps_the_same_rules),
        cmocka_unit_test(a_chunked_certificate_says_how_much_scratch_it_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
