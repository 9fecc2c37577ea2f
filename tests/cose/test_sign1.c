#include "../support/keys.h"
#include "../support/scramble.h"

#define HELLO corbel_string("hello")

/* RFC 8392, A.1 to A.4. */
static const char claims[] =
    "a70175636f61703a2f2f61732e6578616d706c652e636f6d02656572696b77037818636f61703a2f2f6c696768742e"
    "6578616d706c652e636f6d041a5612aeb0051a5610d9f0061a5610d9f007420b71";
static const char scalar[] = "6c1382765aec5358f117733d281c1c7bdc39884d04a45a1e6c67c858bc206c19";
static const char point[] = "04143329cce7868e416927599cf65a34f3ce2ffda55a7eca69ed8919a394d42f0f"
                            "60f7f1a780d8a783bfb7a2dd6b2796e8128dbbcef9d3d168db9529971a36e7b9";
static const char signature[] = "5427c1ff28d23fbad1f29c4c7c6a555e601d6fa29f9179bc3d7438bacaca5acd"
                                "08c8d4d4f96131680c429a01f85951ecee743a52b9b63632c57209120e1c9e30";

TEST(the_rfcs_signed_example_verifies_and_is_made_again)
{
    corbel_key *key = new_key();
    corbel_sign_options options = {.kid = corbel_string("AsymmetricECDSA256")};
    corbel_bytes message =
        hex(format("d28443a10126a10452%s5850%s5840%s", hex_of(options.kid), claims, signature));
    corbel_verified out;
    assert_ok(
        corbel_key_from_point(key, provider(), CORBEL_CURVE_P256, hex(point), CORBEL_ALG_NONE));
    assert_ok(corbel_sign1_verify(key, message, NULL, &out));
    assert_hex(out.payload, claims);
    assert_ptr_equal(out.payload.ptr, message.ptr + 29);
    assert_true(out.key == key && out.alg == CORBEL_ES256 && out.type == CORBEL_SIGN1 &&
                out.tagging == CORBEL_TAGGED);

    key = new_key();
    assert_ok(corbel_key_from_scalar(key, corbel_mbedtls(), CORBEL_CURVE_P256, hex(scalar),
                                     CORBEL_ES256));
    assert_bytes(signed_by(key, hex(claims), &options), message);
}

TEST(the_rfcs_mac_example_verifies_and_is_made_again)
{
    corbel_key *key = new_key();
    corbel_sign_options options = {.kid = corbel_string("Symmetric256"),
                                   .tagging = CORBEL_CWT_TAGGED};
    corbel_bytes message = hex(
        format("d83dd18443a10104a1044c%s5850%s48093101ef6d789200", hex_of(options.kid), claims));
    assert_ok(corbel_key_from_secret(
        key, provider(), hex("403697de87af64611c1d32a05dab0fe1fcb715a86ab435f1ec99192d79569388"),
        CORBEL_HMAC256_64));
    assert_ok(verdict(key, message, NULL));
    assert_bytes(signed_by(key, hex(claims), &options), message);
}

TEST(every_algorithm_signs_and_verifies)
{
    static const struct {
        const char *key, *alg;
        size_t size;
    } rows[] = {
        {"p256", "ES256", 64},        {"p384", "ES384", 96},    {"p521", "ES512", 132},
        {"p256", "ESP256", 64},       {"p384", "ESP384", 96},   {"p521", "ESP512", 132},
        {"k256", "ES256K", 64},       {"p256", "ES512", 64},    {"p521", "ES256", 132},
        {"rsa", "PS256", 256},        {"rsa", "PS384", 256},    {"rsa", "PS512", 256},
        {"rsa", "RS256", 256},        {"rsa", "RS384", 256},    {"rsa", "RS512", 256},
        {"secret", "HMAC 256/64", 8}, {"secret", "HS256", 32},  {"secret", "hmac384/384", 48},
        {"secret", "HS512", 64},      {"ed25519", "EdDSA", 64}, {"ed448", "EdDSA", 114},
        {"ed25519", "Ed25519", 64},   {"ed448", "Ed448", 114}};
    for (size_t i = 0; i < COUNT(rows) && (rows[i].key[0] != 'e' || has_eddsa()); i++) {
        corbel_alg alg = corbel_alg_named(rows[i].alg);
        corbel_key *key = test_key(rows[i].key, alg);
        corbel_bytes message = signed_by(
            key, HELLO,
            &(corbel_sign_options){.scratch = scratch_room(30), .tagging = CORBEL_UNTAGGED});
        assert_edn(corbel_get_bytes(corbel_at(read_item(message), 0)), format("{1: %d}", alg));
        assert_int_equal(corbel_get_size(corbel_at(read_item(message), 3)), rows[i].size);
        key =
            rows[i].key[0] == 's' ? key : test_key(format("%s.pub", rows[i].key), CORBEL_ALG_NONE);
        assert_ok(verdict(key, message, NULL));
        ((uint8_t *)message.ptr)[message.len - 2] ^= 1;
        assert_status(verdict(key, message, NULL), CORBEL_ERR_SIGNATURE);
    }
}

static corbel_bytes rich_message(const corbel_key *key)
{
    return forged(key, "<<{_ \"x\": [1], 2: [\"x\"], 1: -7_0}>>",
                  "{4: 'kid', -70000: {1: [\"a\"]}, \"t\": 6(0)}", HELLO);
}

TEST(one_message_verifies_in_any_serialization)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes message = rich_message(key);
    corbel_verify_options options = {
        .understood = corbel_labels_of((corbel_value[]){corbel_text_value("x")}, 1),
        .scratch = scratch_room(100)};
    for (int round = 0; round < 200; round++) {
        corbel_verified out;
        corbel_reader reader;
        assert_ok(corbel_sign1_verify(key, scramble(message, false), &options, &out));
        assert_text(out.payload, "hello");
        assert_text(
            corbel_get_bytes(corbel_header(
                corbel_read_headers(&reader, out.headers, scratch_room(40)), CORBEL_HEADER_KID)),
            "kid");
    }
}

TEST(only_a_chunked_payload_needs_scratch)
{
    corbel_key *key = test_key("p521", CORBEL_ALG_NONE);
    const char *sig = hex_of(
        corbel_get_bytes(corbel_at(corbel_untag(read_item(signed_by(key, HELLO, NULL)), 18), 3)));
    assert_ok(verdict(
        key, edn(format("[(_ h'a101', h'3823'), {}, 'hello', (_ h'%.8s', h'%s')]", sig, sig + 8)),
        NULL));

    corbel_error error = {0};
    corbel_verify_options options = {.error = &error, .scratch = scratch_room(4)};
    corbel_bytes chunked = edn(format("[h'a1013823', {}, (_ 'he', 'llo'), h'%s']", sig));
    assert_status(verdict(key, chunked, NULL), CORBEL_ERR_SCRATCH);
    assert_status(verdict(key, chunked, &options), CORBEL_ERR_SCRATCH);
    options.scratch = scratch_room(error.needed);
    assert_ok(verdict(key, chunked, &options));
}

TEST(every_truncation_and_every_flipped_bit_is_refused)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes message = signed_by(key, HELLO, NULL);
    corbel_verified out;
    for (size_t len = 0; len < message.len; len++) {
        assert_status(verdict(key, copy_of(corbel_bytes_of(message.ptr, len)), NULL),
                      CORBEL_ERR_TRUNCATED);
    }
    for (size_t bit = 0; bit < 8 * message.len; bit++) {
        corbel_bytes changed = copy_of(message);
        ((uint8_t *)changed.ptr)[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_int_not_equal(corbel_sign1_verify(key, changed, NULL, &out), CORBEL_OK);
        assert_all_zero(&out, sizeof out);
    }
}

TEST(r_and_s_keep_their_leading_zeros)
{
    corbel_key *key =
        test_key("p521", CORBEL_ES512); /* half of its numbers start with a zero byte */
    unsigned seen = 0;
    for (int i = 0; seen != 3; i++) {
        corbel_bytes message = signed_by(key, corbel_string(format("%d", i)), NULL);
        seen |= (unsigned)(message.ptr[message.len - 132] == 0) |
                (unsigned)(message.ptr[message.len - 66] == 0) << 1;
        assert_ok(verdict(key, message, NULL));
        assert_true(i < 100);
    }
}

TEST(a_high_s_verifies_like_a_low_one)
{
    corbel_key *key = new_key();
    assert_ok(
        corbel_key_from_point(key, provider(), CORBEL_CURVE_P256, hex(point), CORBEL_ALG_NONE));
    corbel_bytes order = hex("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551");
    corbel_bytes message = hex(format("d28443a10126a05850%s5840%s", claims, signature));
    uint8_t *s = (uint8_t *)message.ptr + message.len - 32;
    for (int i = 31, borrow = 0; i >= 0; i--) {
        int difference = order.ptr[i] - s[i] - borrow;
        s[i] = (uint8_t)difference;
        borrow = difference < 0;
    }
    assert_true(s[0] >= 0x80);
    assert_ok(verdict(key, message, NULL));
}

TEST(external_data_and_a_detached_payload_are_signed_but_not_sent)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes aad = corbel_string("aad");
    corbel_bytes message =
        signed_by(key, HELLO, &(corbel_sign_options){.aad = aad, .detached = true});
    assert_memory_equal(message.ptr, hex("d28443a10126a0f65840").ptr, 10);
    assert_ok(verdict(key, message, &(corbel_verify_options){.aad = aad, .payload = HELLO}));
    assert_status(verdict(key, message, &(corbel_verify_options){.payload = HELLO}),
                  CORBEL_ERR_SIGNATURE);
    assert_status(verdict(key, message, &(corbel_verify_options){.aad = aad, .payload = aad}),
                  CORBEL_ERR_SIGNATURE);
    assert_status(verdict(key, message, &(corbel_verify_options){.aad = aad}), CORBEL_ERR_DETACHED);

    corbel_bytes nothing = corbel_string("");
    assert_ok(verdict(key, signed_by(key, nothing, &(corbel_sign_options){.detached = true}),
                      &(corbel_verify_options){.payload = nothing}));
    assert_ok(verdict(key, signed_by(key, corbel_bytes_of(NULL, 0), NULL), NULL));
}

TEST(an_attached_payload_has_to_be_the_one_that_is_given)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes message = signed_by(key, HELLO, NULL);
    assert_ok(verdict(key, message, &(corbel_verify_options){.payload = HELLO}));
    assert_status(
        verdict(key, message, &(corbel_verify_options){.payload = corbel_string("hellO")}),
        CORBEL_ERR_ATTACHED);
    assert_status(verdict(key, message, &(corbel_verify_options){.payload = corbel_string("")}),
                  CORBEL_ERR_ATTACHED);
}

TEST(a_payload_is_signed_in_place_wherever_it_lies_in_the_buffer)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes payload = corbel_string(repeat("0123456789", 30));
    corbel_bytes expected = signed_by(key, payload, NULL);
    for (size_t offset = 0; offset <= expected.len - payload.len; offset++) {
        corbel_buffer out = room(expected.len);
        corbel_bytes inside =
            corbel_bytes_of(memcpy(out.ptr + offset, payload.ptr, payload.len), payload.len);
        out.cap--;
        assert_status(corbel_mac0_sign(key, inside, NULL, &out), CORBEL_ERR_BUFFER);
        assert_bytes(inside, payload);
        out.cap++;
        assert_ok(corbel_mac0_sign(key, inside, NULL, &out));
        assert_bytes(written(out), expected);
    }
}

static corbel_status refuse_to_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    (void)op;
    memset(signature, 0, size);
    return CORBEL_ERR_IO;
}

TEST(a_payload_in_the_buffer_survives_a_failure_to_sign)
{
    corbel_key key = *test_key("p256", CORBEL_ALG_NONE);
    corbel_key_ops failing = *key.ops;
    failing.sign = refuse_to_sign;
    key.ops = &failing;
    corbel_buffer out = room(120);
    for (size_t at = 0; at + 15 <= out.cap; at += 5) {
        corbel_bytes payload = corbel_bytes_of(memcpy(out.ptr + at, "pay 10 to alice", 15), 15);
        assert_status(corbel_sign1_sign(&key, payload, NULL, &out), CORBEL_ERR_IO);
        assert_text(payload, "pay 10 to alice");
        assert_status(corbel_sign_many(&(corbel_signer){.key = &key}, 1, payload, NULL, &out),
                      CORBEL_ERR_IO);
        assert_text(payload, "pay 10 to alice");
    }
}

TEST(a_key_that_cannot_sign_this_message_is_named)
{
    corbel_buffer out = room(200);
    corbel_verified verified;
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    assert_status(corbel_sign1_sign(test_key("p256.pub", 0), HELLO, NULL, &out),
                  CORBEL_ERR_KEY_PUBLIC);
    assert_status(corbel_sign1_sign(test_key("secret", 0), HELLO, NULL, &out),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_mac0_sign(key, HELLO, NULL, &out), CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_sign1_sign(NULL, HELLO, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign1_sign(&(corbel_key){0}, HELLO, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign1_sign(key, corbel_bytes_of("", SIZE_MAX), NULL, &out),
                  CORBEL_ERR_TOO_LARGE);
    assert_int_equal(out.len, 0);
    assert_status(corbel_sign1_verify(NULL, signed_by(key, HELLO, NULL), NULL, &verified),
                  CORBEL_ERR_ARGUMENT);
    assert_status(verdict(&(corbel_key){0}, signed_by(key, HELLO, NULL), NULL),
                  CORBEL_ERR_ARGUMENT);
}

TEST(eddsa_takes_its_scratch_from_the_caller_or_is_refused_by_name)
{
    if (!has_eddsa()) {
        assert_status(corbel_key_load(new_key(), provider(), data_file("ed25519.pub.pem"), NULL),
                      CORBEL_ERR_NEEDS_OPENSSL);
        return;
    }
    corbel_key *key = test_key("ed25519", CORBEL_ALG_NONE);
    corbel_bytes payload = corbel_string(repeat("x", 200));
    corbel_error error = {0};
    corbel_buffer out = room(300);
    assert_status(corbel_sign1_sign(key, payload, &(corbel_sign_options){.error = &error}, &out),
                  CORBEL_ERR_SCRATCH);
    size_t size = 12 + 4 + 1 + 2 + 200;
    assert_true(error.needed == size && out.len == 0);
    corbel_bytes message =
        signed_by(key, payload, &(corbel_sign_options){.scratch = scratch_room(size)});
    assert_status(
        verdict(key, message, &(corbel_verify_options){.scratch = scratch_room(size - 1)}),
        CORBEL_ERR_SCRATCH);
    assert_ok(verdict(key, message, &(corbel_verify_options){.scratch = scratch_room(size)}));
}

TEST(signing_in_two_steps_gives_the_same_message)
{
    corbel_key *key = test_key("rsa", CORBEL_RS256);
    corbel_key *public_key = test_key("rsa.pub", CORBEL_RS256);
    corbel_sign_options options = {.aad = hex("aa"), .kid = hex("01")};
    corbel_bytes expected = signed_by(key, HELLO, &options);
    corbel_bytes to_be_signed = edn("[\"Signature1\", <<{1: -257}>>, h'aa', 'hello']");

    corbel_buffer out = room(to_be_signed.len - 1);
    assert_status(corbel_sign1_to_be_signed(public_key, HELLO, &options, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_sign1_to_be_signed(public_key, HELLO, &options, &out));
    assert_bytes(written(out), to_be_signed);

    corbel_buffer digest = room(32);
    out = room(31);
    assert_status(corbel_sign1_digest(public_key, HELLO, &options, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_sign1_digest(public_key, HELLO, &options, &out));
    assert_ok(corbel_hash(provider(), CORBEL_SHA256, to_be_signed, &digest));
    assert_bytes(written(out), written(digest));

    out = room(expected.len);
    assert_ok(corbel_sign1_attach(public_key, HELLO,
                                  corbel_bytes_of(expected.ptr + expected.len - 256, 256), &options,
                                  &out));
    assert_bytes(written(out), expected);
}

TEST(each_of_the_two_steps_names_what_is_wrong)
{
    corbel_key *key = test_key("p256.pub", CORBEL_ALG_NONE);
    corbel_buffer out = room(500);
    corbel_error error = {0};
    corbel_sign_options large = {
        .protected_bytes = edn(format("{1: -7, 9: '%s'}", repeat("x", 300))), .error = &error};
    assert_status(
        corbel_sign1_attach(key, HELLO, hex(format("3044%s", repeat("02", 68))), NULL, &out),
        CORBEL_ERR_SIGNATURE_DER);
    assert_status(corbel_sign1_attach(key, HELLO, hex("00"), NULL, &out),
                  CORBEL_ERR_SIGNATURE_LENGTH);
    assert_status(corbel_sign1_attach(NULL, HELLO, hex("00"), NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign1_to_be_signed(NULL, HELLO, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign1_digest(key, HELLO, &large, &out), CORBEL_ERR_SCRATCH);
    large.scratch = scratch_room(error.needed);
    assert_ok(corbel_sign1_digest(key, HELLO, &large, &out));
    corbel_key bare = {.type = CORBEL_KEY_OKP, .curve = CORBEL_CURVE_ED25519, .signature_size = 64};
    assert_ok(corbel_sign1_to_be_signed(&bare, HELLO, NULL, &out));
    assert_status(corbel_sign1_digest(&bare, HELLO, NULL, &out), CORBEL_ERR_KEY_USAGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rfcs_signed_example_verifies_and_is_made_again),
        cmocka_unit_test(the_rfcs_mac_example_verifies_and_is_made_again),
        cmocka_unit_test(every_algorithm_signs_and_verifies),
        cmocka_unit_test(one_message_verifies_in_any_serialization),
        cmocka_unit_test(only_a_chunked_payload_needs_scratch),
        cmocka_unit_test(every_truncation_and_every_flipped_bit_is_refused),
        cmocka_unit_test(r_and_s_keep_their_leading_zeros),
        cmocka_unit_test(a_high_s_verifies_like_a_low_one),
        cmocka_unit_test(external_data_and_a_detached_payload_are_signed_but_not_sent),
        cmocka_unit_test(an_attached_payload_has_to_be_the_one_that_is_given),
        cmocka_unit_test(a_payload_is_signed_in_place_wherever_it_lies_in_the_buffer),
        cmocka_unit_test(a_payload_in_the_buffer_survives_a_failure_to_sign),
        cmocka_unit_test(a_key_that_cannot_sign_this_message_is_named),
        cmocka_unit_test(eddsa_takes_its_scratch_from_the_caller_or_is_refused_by_name),
        cmocka_unit_test(signing_in_two_steps_gives_the_same_message),
        cmocka_unit_test(each_of_the_two_steps_names_what_is_wrong),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
