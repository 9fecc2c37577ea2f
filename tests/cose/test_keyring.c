/* Choosing keys, and COSE_Sign. */
#include "../support/keys.h"
#include "../support/scramble.h"
#include "../support/scripted.h"

#define HELLO corbel_string("hello")

static corbel_key with_kid(const char *name, const char *kid)
{
    corbel_key key = *test_key(name, CORBEL_ALG_NONE);
    key.kid = kid ? corbel_string(kid) : key.kid;
    return key;
}

static corbel_status ring_verdict(const corbel_key *keys, size_t count, corbel_bytes message,
                                  const corbel_verify_options *options, corbel_verified *out)
{
    return corbel_verify(&(corbel_keyring){.keys = keys, .count = count}, message, options, out);
}

TEST(each_key_that_matches_the_kid_is_tried)
{
    const corbel_key keys[] = {with_kid("p256", "a"), with_kid("rsa", "b"), with_kid("p384", "b"),
                               with_kid("p256", "b"), with_kid("p521", NULL)};
    static const struct {
        size_t signer;
        const char *unprotected;
        size_t count, found;
        corbel_status status;
    } rows[] = {{0, "{4: 'b'}", 5, 3, CORBEL_OK},
                {0, "{4: (_ \"b\")}", 5, 3, CORBEL_OK},
                {2, "{}", 5, 2, CORBEL_OK},
                {2, "{4: 7}", 5, 2, CORBEL_OK},
                {4, "{4: 'c'}", 5, 4, CORBEL_OK},
                {0, "{4: 'c'}", 1, 0, CORBEL_OK},
                {0, "{4: 'c'}", 4, 0, CORBEL_ERR_NO_KEY},
                {0, "{4: 'b'}", 3, 0, CORBEL_ERR_SIGNATURE_LENGTH},
                {0, "{}", 0, 0, CORBEL_ERR_NO_KEY}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        const corbel_key *signer = &keys[rows[i].signer];
        corbel_verified out;
        corbel_bytes message = forged(signer, format("<<{1: %d}>>", corbel_key_alg(signer)),
                                      rows[i].unprotected, HELLO);
        assert_status(ring_verdict(keys, rows[i].count, message, NULL, &out), rows[i].status);
        assert_ptr_equal(out.key, rows[i].status == CORBEL_OK ? &keys[rows[i].found] : NULL);
    }
}

TEST(a_bad_signature_outranks_a_key_that_may_not_verify)
{
    corbel_key keys[] = {*test_key("p256", CORBEL_ALG_NONE), *test_key("p256", CORBEL_ALG_NONE)};
    corbel_bytes message = signed_by(keys, hex("00"), NULL);
    corbel_verified out;
    keys[1].limits = CORBEL_KEY_NO_VERIFY;
    ((uint8_t *)message.ptr)[message.len - 1] ^= 1;
    assert_status(corbel_verify(&(corbel_keyring){.keys = keys, .count = 2}, message, NULL, &out),
                  CORBEL_ERR_SIGNATURE);
}

TEST(without_a_tag_the_key_tells_a_mac0_from_a_sign1)
{
    const corbel_key keys[] = {with_kid("p256", NULL), with_kid("secret", NULL)};
    for (size_t i = 0; i < 2; i++) {
        corbel_bytes message =
            signed_by(&keys[i], HELLO, &(corbel_sign_options){.tagging = CORBEL_UNTAGGED});
        corbel_verified out;
        corbel_unverified seen;
        assert_ok(ring_verdict(keys, 2, message, NULL, &out));
        assert_ok(corbel_peek(message, 0, NULL, &seen));
        assert_true(out.type == (i ? CORBEL_MAC0 : CORBEL_SIGN1) && seen.type == out.type &&
                    seen.tagging == CORBEL_UNTAGGED);
        assert_status(ring_verdict(&keys[1 - i], 1, signed_by(&keys[i], HELLO, NULL), NULL, &out),
                      CORBEL_ERR_MESSAGE_TYPE);
    }
    assert_status(corbel_verify(NULL, HELLO, NULL, &(corbel_verified){0}), CORBEL_ERR_ARGUMENT);
}

TEST(peeking_shows_a_message_that_would_not_verify)
{
    corbel_unverified seen;
    corbel_reader reader;
    assert_ok(corbel_peek(edn("18([<<{1: -999, 2: [9], 9: 0}>>, {4: 'k'}, 'hi', h'00'])"), 0, NULL,
                          &seen));
    assert_text(seen.unverified_payload, "hi");
    assert_hex(seen.signature, "00");
    assert_text(corbel_get_bytes(corbel_header(
                    corbel_read_headers(&reader, seen.signer_headers, CORBEL_NO_SCRATCH), 4)),
                "k");
    assert_ok(corbel_peek(edn("[h'', {}, null, h'']"), 0, NULL, &seen));
    assert_true(seen.detached && !seen.unverified_payload.ptr && seen.signer_count == 1);
    assert_status(corbel_peek(edn("[h'', {}, null, h'']"), 1, NULL, &seen), CORBEL_ERR_NOT_FOUND);
    assert_status(corbel_peek(edn("[h'', {}, null, (_ h'00')]"), 0, NULL, &seen),
                  CORBEL_ERR_SCRATCH);
    assert_all_zero(&seen, sizeof seen);
}

static corbel_bytes signed_by_many(const corbel_signer *signers, size_t count,
                                   const corbel_sign_options *options)
{
    corbel_buffer out = {0};
    assert_status(corbel_sign_many(signers, count, HELLO, options, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_sign_many(signers, count, HELLO, options, &out));
    assert_int_equal(out.len, out.cap);
    return written(out);
}

TEST(a_verifier_asks_for_one_signer_or_all_and_learns_which_passed)
{
    const corbel_key keys[] = {with_kid("p256", NULL), with_kid("rsa", NULL),
                               with_kid("p384", NULL)};
    const corbel_signer signers[] = {
        {.key = &keys[0]}, {.key = &keys[1], .kid = hex("01")}, {.key = &keys[2]}};
    corbel_param type = {corbel_int_value(CORBEL_HEADER_CONTENT_TYPE), corbel_int_value(0),
                         CORBEL_PROTECTED};
    corbel_bytes message = signed_by_many(
        signers, 3,
        &(corbel_sign_options){
            .aad = hex("aa"), .detached = true, .params = corbel_params_of(&type, 1)});
    assert_memory_equal(message.ptr, hex("d862 84 43a10300 a0 f6 83 83 43a10126 a0 5840").ptr, 18);

    corbel_verify_options options = {
        .aad = hex("aa"), .payload = HELLO, .profiles = corbel_require(0, CORBEL_CDE, 0)};
    corbel_verified out;
    assert_ok(ring_verdict(keys + 1, 2, message, &options, &out));
    assert_true(out.signers == 6 && out.key == &keys[1] && out.alg == CORBEL_PS256 &&
                out.type == CORBEL_SIGN);
    assert_hex(out.signer_headers, "44a1013824 a1044101");
    assert_hex(out.headers, "43a10300 a0");
    options.all_signers = true;
    assert_status(ring_verdict(keys + 1, 2, message, &options, &out), CORBEL_ERR_SIGNATURE_LENGTH);
    assert_all_zero(&out, sizeof out);
    for (int round = 0; round < 5; round++) {
        options.scratch = scratch_room(400);
        assert_ok(ring_verdict(keys, 3, scramble(message, false), &options, &out));
        assert_int_equal(out.signers, 7);
    }
    options = (corbel_verify_options){.payload = HELLO};
    assert_status(ring_verdict(keys, 3, message, &options, &out), CORBEL_ERR_SIGNATURE);
}

TEST(a_signature_cannot_move_between_a_sign_and_a_sign1)
{
    corbel_key key = with_kid("p256", NULL);
    corbel_bytes one = signed_by(&key, HELLO, NULL);
    corbel_verified out;
    assert_status(ring_verdict(&key, 1,
                               edn(format("98([h'', {}, 'hello', [[<<{1: -7}>>, {}, h'%s']]])",
                                          hex_of(corbel_bytes_of(one.ptr + one.len - 64, 64)))),
                               NULL, &out),
                  CORBEL_ERR_SIGNATURE);
}

TEST(crit_holds_for_the_body_and_for_each_signer)
{
    corbel_key key = with_kid("p256", NULL);
    corbel_param critical = {corbel_int_value(99), corbel_int_value(0), CORBEL_CRITICAL};
    const corbel_signer signers[] = {{.key = &key, .params = corbel_params_of(&critical, 1)},
                                     {.key = &key}};
    corbel_keyring knowing = {
        .keys = &key, .count = 1, .understood = corbel_labels_of(&critical.label, 1)};
    corbel_verified out;
    assert_ok(ring_verdict(&key, 1, signed_by_many(signers, 2, NULL), NULL, &out));
    assert_int_equal(out.signers, 2);
    assert_ok(corbel_verify(&knowing, signed_by_many(signers, 2, NULL), NULL, &out));
    assert_int_equal(out.signers, 3);
    assert_status(corbel_verify(&knowing,
                                signed_by_many(signers + 1, 1,
                                               &(corbel_sign_options){.params = signers[0].params}),
                                NULL, &out),
                  CORBEL_ERR_CRIT_UNKNOWN);
}

TEST(a_message_has_1_to_32_signers_that_are_all_well_formed)
{
    corbel_key key = with_kid("p256", NULL);
    corbel_signer signers[33];
    corbel_verified out;
    corbel_buffer buffer = room(4000);
    for (size_t i = 0; i < 33; i++) {
        signers[i] = (corbel_signer){.key = &key};
    }
    const char *many = hex_of(signed_by_many(signers, 32, NULL));
    assert_ok(ring_verdict(&key, 1, hex(many), NULL, &out));
    assert_int_equal(out.signers, UINT32_MAX);
    assert_status(
        ring_verdict(&key, 1, hex(format("%.22s9821%s8340a040", many, many + 26)), NULL, &out),
        CORBEL_ERR_SIGNER_COUNT);
    assert_status(ring_verdict(&key, 1, edn("98([h'', {}, '', []])"), NULL, &out),
                  CORBEL_ERR_SIGNER_COUNT);
    assert_status(ring_verdict(&key, 1, edn("18([h'', {}, '', [[h'', {}, h'']]])"), NULL, &out),
                  CORBEL_ERR_ENVELOPE);
    const char *one = hex_of(signed_by_many(signers, 1, NULL));
    assert_status(ring_verdict(&key, 1, hex(format("%.22s82%s8240a0", one, one + 24)), NULL, &out),
                  CORBEL_ERR_ENVELOPE);
    assert_status(
        ring_verdict(&key, 1, hex(format("%.22s82%s8340a1f60040", one, one + 24)), NULL, &out),
        CORBEL_ERR_LABEL);
    assert_status(corbel_sign_many(signers, 33, HELLO, NULL, &buffer), CORBEL_ERR_SIGNER_COUNT);
    assert_status(corbel_sign_many(signers, 0, HELLO, NULL, &buffer), CORBEL_ERR_SIGNER_COUNT);
    signers[1].key = test_key("secret", CORBEL_ALG_NONE);
    assert_status(corbel_sign_many(signers, 2, HELLO, NULL, &buffer), CORBEL_ERR_ALG_MISMATCH);
}

typedef struct {
    const corbel_key *candidates;
    corbel_key slot;
    corbel_status when_done;
} chooser;

static corbel_status choose(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key)
{
    chooser *c = context;
    assert_text(message->unverified_payload, "hello");
    c->slot = attempt < 2 ? c->candidates[attempt] : (corbel_key){0};
    *key = &c->slot;
    return attempt < 2 ? CORBEL_OK : c->when_done;
}

TEST(a_callback_ends_on_the_key_that_is_reported)
{
    const corbel_key keys[] = {with_kid("p384", NULL), with_kid("p256", NULL),
                               with_kid("p521", NULL)};
    const corbel_signer signers[] = {{.key = &keys[1]}, {.key = &keys[2]}};
    chooser c = {.candidates = keys, .when_done = CORBEL_ERR_NO_KEY};
    corbel_keyring ring = {.choose = choose, .context = &c};
    corbel_verified out;
    assert_ok(corbel_verify(&ring, signed_by_many(signers, 2, NULL), NULL, &out));
    assert_true(out.signers == 1 && out.key->curve == CORBEL_CURVE_P256);
    c.when_done = CORBEL_ERR_IO;
    assert_status(corbel_verify(&ring, signed_by_many(signers, 2, NULL), NULL, &out),
                  CORBEL_ERR_IO);
}

TEST(peeking_takes_the_type_from_the_tag_and_only_then_from_the_content)
{
    static const struct {
        const char *message;
        corbel_status status;
        corbel_message_type type;
    } rows[] = {{"17([<<{1: -7}>>, {}, '', h''])", CORBEL_OK, CORBEL_MAC0},
                {"18([<<{1: 5}>>, {}, '', h''])", CORBEL_OK, CORBEL_SIGN1},
                {"[<<{1: 5}>>, {}, '', [[h'', {}, h'']]]", CORBEL_OK, CORBEL_SIGN},
                {"18([h'', {}, '', [[h'', {}, h'']]])", CORBEL_ERR_ENVELOPE, 0},
                {"98([h'', {}, '', h''])", CORBEL_ERR_ENVELOPE, 0},
                {"98([h'', {}, '', []])", CORBEL_ERR_SIGNER_COUNT, 0}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_unverified seen;
        assert_status(corbel_peek(edn(rows[i].message), 0, NULL, &seen), rows[i].status);
        assert_int_equal(seen.type, rows[i].type);
    }
}

TEST(a_missing_payload_is_not_taken_for_an_empty_one)
{
    assert_status(
        ring_verdict(&scripted_key, 1, scripted_message("null"), NULL, &(corbel_verified){0}),
        CORBEL_ERR_DETACHED);
}

TEST(a_profile_holds_for_each_signers_protected_header)
{
    corbel_verify_options options = {.profiles = corbel_require(0, CORBEL_CDE, 0)};
    corbel_bytes message = edn("98([h'', {}, '', [[<<{1: -7_0}>>, {}, h'00']]])");
    assert_status(ring_verdict(&scripted_key, 1, message, &options, &(corbel_verified){0}),
                  CORBEL_ERR_LONG_HEAD);
}

TEST(no_other_key_is_tried_after_a_failure_that_is_not_the_keys)
{
    static const corbel_status final[] = {
        CORBEL_ERR_ARGUMENT,       CORBEL_ERR_SCRATCH,  CORBEL_ERR_IO,
        CORBEL_ERR_PROVIDER_STATE, CORBEL_ERR_PROVIDER, CORBEL_ERR_PROVIDER_MEMORY,
        CORBEL_ERR_PAYLOAD_LENGTH, CORBEL_ERR_ATTACHED};
    const corbel_key keys[] = {scripted_key, scripted_key};
    corbel_verified out;
    for (size_t i = 0; i < COUNT(final); i++) {
        script.verify = FAILS_AT(1, final[i]);
        assert_status(ring_verdict(keys, 2, scripted_message("''"), NULL, &out), final[i]);
    }
    script.verify = FAILS_AT(1, CORBEL_ERR_SIGNATURE);
    assert_ok(ring_verdict(keys, 2, scripted_message("''"), NULL, &out));
}

/* Offers the scripted key until the call of that number, which fails. */
static corbel_status choose_until(void *context, const corbel_unverified *message, size_t attempt,
                                  const corbel_key **key)
{
    (void)message;
    (void)attempt;
    *key = &scripted_key;
    return --*(int *)context == 0 ? CORBEL_ERR_IO : CORBEL_OK;
}

/* It is asked twice for the first signer, once for the second, and twice for the first again. */
TEST(a_callback_that_fails_at_any_call_gives_no_verdict)
{
    corbel_bytes message = edn("98([h'', {}, '', [[h'', {}, h'00'], [h'', {}, h'00']]])");
    for (int call = 1; call <= 6; call++) {
        int countdown = call;
        corbel_keyring ring = {.choose = choose_until, .context = &countdown};
        script.verify = FAILS_AT(1, CORBEL_ERR_KEY_INVALID);
        assert_status(corbel_verify(&ring, message, NULL, &(corbel_verified){0}),
                      call <= 5 ? CORBEL_ERR_IO : CORBEL_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_key_that_matches_the_kid_is_tried),
        cmocka_unit_test(a_bad_signature_outranks_a_key_that_may_not_verify),
        cmocka_unit_test(without_a_tag_the_key_tells_a_mac0_from_a_sign1),
        cmocka_unit_test(peeking_shows_a_message_that_would_not_verify),
        cmocka_unit_test(a_verifier_asks_for_one_signer_or_all_and_learns_which_passed),
        cmocka_unit_test(a_signature_cannot_move_between_a_sign_and_a_sign1),
        cmocka_unit_test(crit_holds_for_the_body_and_for_each_signer),
        cmocka_unit_test(a_message_has_1_to_32_signers_that_are_all_well_formed),
        cmocka_unit_test(a_callback_ends_on_the_key_that_is_reported),
        cmocka_unit_test(peeking_takes_the_type_from_the_tag_and_only_then_from_the_content),
        cmocka_unit_test(a_missing_payload_is_not_taken_for_an_empty_one),
        cmocka_unit_test(a_profile_holds_for_each_signers_protected_header),
        cmocka_unit_test(no_other_key_is_tried_after_a_failure_that_is_not_the_keys),
        cmocka_unit_test(a_callback_that_fails_at_any_call_gives_no_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
