/* Quorums, tag 55799, and reading a result's headers. */
#include "../support/keys.h"

#define HELLO corbel_string("hello")

static corbel_bytes signed_by_all(const corbel_key *const *keys, size_t count)
{
    corbel_signer signers[4] = {0};
    for (size_t i = 0; i < count; i++) {
        signers[i].key = keys[i];
    }
    corbel_buffer out = room(2000);
    assert_ok(corbel_sign_many(signers, count, HELLO, NULL, &out));
    return written(out);
}

TEST(a_quorum_counts_different_keys)
{
    const corbel_key keys[] = {*test_key("p256", CORBEL_ES256), *test_key("p256", CORBEL_ESP256),
                               *test_key("rsa", CORBEL_PS256)};
    corbel_signer_keys who;
    corbel_keyring ring = {.keys = keys, .count = 3, .min_signers = 2, .signer_keys = &who};
    corbel_error error = {0};
    corbel_verify_options options = {.error = &error};
    corbel_verified out;
    const corbel_key *signers[] = {&keys[0], &keys[1], test_key("p384", CORBEL_ALG_NONE), &keys[2]};

    assert_ok(corbel_verify(&ring, signed_by_all(signers, 4), &options, &out));
    assert_int_equal(who.distinct, 2);
    const corbel_key *expected[CORBEL_MAX_SIGNERS] = {&keys[0], &keys[1], NULL, &keys[2]};
    assert_memory_equal(who.keys, expected, sizeof expected);

    assert_status(corbel_verify(&ring, signed_by_all(signers, 3), &options, &out),
                  CORBEL_ERR_QUORUM);
    assert_int_equal(error.value, 1);
    assert_all_zero(&out, sizeof out);
    assert_all_zero(&who, sizeof who);
    assert_status(corbel_verify(&ring, signed_by(&keys[0], HELLO, NULL), NULL, &out),
                  CORBEL_ERR_QUORUM);
}

TEST(keys_with_no_fingerprint_are_told_apart_by_their_handles)
{
    corbel_key keys[] = {*test_key("p256", CORBEL_ALG_NONE), *test_key("p384", CORBEL_ALG_NONE)};
    keys[0].fingerprint = keys[1].fingerprint = 0;
    corbel_keyring ring = {.keys = keys, .count = 2, .min_signers = 2};
    corbel_verified out;
    const corbel_key *signers[] = {&keys[0], &keys[0], &keys[1]};
    assert_status(corbel_verify(&ring, signed_by_all(signers, 2), NULL, &out), CORBEL_ERR_QUORUM);
    assert_ok(corbel_verify(&ring, signed_by_all(signers, 3), NULL, &out));
}

static corbel_status fail_for_memory(void *context, const corbel_unverified *message,
                                     size_t attempt, const corbel_key **key)
{
    *key = context;
    if (message->signer_index == 1) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    return attempt == 0 ? CORBEL_OK : CORBEL_ERR_NO_KEY;
}

TEST(no_verdict_rests_on_a_provider_that_failed)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    const corbel_key *signers[] = {key, key};
    corbel_verified out;
    assert_status(corbel_verify(&(corbel_keyring){.choose = fail_for_memory, .context = key},
                                signed_by_all(signers, 2), NULL, &out),
                  CORBEL_ERR_PROVIDER_MEMORY);
}

TEST(tag_55799_is_written_on_request_and_always_taken)
{
    const corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    const struct {
        corbel_tagging tagging;
        const char *start;
    } rows[] = {{CORBEL_UNTAGGED, "d9d9f784"},
                {CORBEL_TAGGED, "d9d9f7d2"},
                {CORBEL_CWT_TAGGED, "d9d9f7d8"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes message = signed_by(
            key, HELLO, &(corbel_sign_options){.tagging = rows[i].tagging, .self_described = true});
        assert_hex(corbel_bytes_of(message.ptr, 4), rows[i].start);
        assert_ok(verdict(key, message, &(corbel_verify_options){.tagging = rows[i].tagging}));
    }
    const char *plain = hex_of(signed_by(key, HELLO, NULL));
    assert_ok(verdict(key, hex(format("da0000d9f7%s", plain)), NULL));
    assert_status(verdict(key, hex(format("d83dd9d9f7%s", plain)), NULL), CORBEL_ERR_MESSAGE_TAG);
}

TEST(a_key_may_be_self_described_and_have_one_bare_operation)
{
    const char *forms[] = {"55799({1: 4, 4: 10, -1: 'secret'})",
                           "55799([{1: 4, 4: 10, -1: 'secret'}])",
                           "[55799({1: 4, 4: 10, -1: 'secret'})]"};
    for (size_t i = 0; i < COUNT(forms); i++) {
        corbel_key *key = new_key();
        assert_ok(corbel_key_load(key, provider(), edn(forms[i]), NULL));
        assert_int_equal(key->limits, CORBEL_KEY_NO_SIGN);
    }
}

TEST(reading_headers_cannot_overwrite_a_joined_payload)
{
    const corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_item parts = corbel_untag(read_item(signed_by(key, HELLO, NULL)), CORBEL_SIGN1);
    corbel_bytes message =
        edn(format("[(_ h'a1', h'0126'), {4: (_ 'EV', 'IL!')}, (_ 'he', 'llo'), h'%s']",
                   hex_of(corbel_get_bytes(corbel_at(parts, 3)))));
    corbel_verify_options options = {.scratch = scratch_room(200)};
    corbel_verified out;
    corbel_reader reader;
    assert_ok(corbel_sign1_verify(key, message, &options, &out));
    assert_text(corbel_get_bytes(corbel_header(
                    corbel_verified_headers(&reader, &out, options.scratch), CORBEL_HEADER_KID)),
                "EVIL!");
    assert_text(
        corbel_get_bytes(corbel_header(
            corbel_verified_signer_headers(&reader, &out, options.scratch), CORBEL_HEADER_KID)),
        "EVIL!");
    corbel_verified_headers(&reader, &out, corbel_scratch_of(options.scratch.ptr, 4));
    assert_status(reader.status, CORBEL_ERR_SCRATCH);
    assert_text(out.payload, "hello");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quorum_counts_different_keys),
        cmocka_unit_test(keys_with_no_fingerprint_are_told_apart_by_their_handles),
        cmocka_unit_test(no_verdict_rests_on_a_provider_that_failed),
        cmocka_unit_test(tag_55799_is_written_on_request_and_always_taken),
        cmocka_unit_test(a_key_may_be_self_described_and_have_one_bare_operation),
        cmocka_unit_test(reading_headers_cannot_overwrite_a_joined_payload),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
