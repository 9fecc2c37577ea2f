/* Payloads in pieces: pushed through a stream, or pulled from a source. */
#include "../support/scripted.h"

static const char text[] = "a firmware image that is somewhat longer than one chunk";
enum { LEN = sizeof text - 1 };
#define IMAGE corbel_string(text)

static void feed(corbel_stream *stream, size_t step)
{
    for (size_t at = 0; at < LEN; at += step) {
        assert_ok(corbel_stream_update(
            stream, corbel_bytes_of(text + at, LEN - at < step ? LEN - at : step)));
    }
}

TEST(a_streamed_message_is_the_one_shot_one)
{
    const corbel_key *keys[] = {test_key("rsa", CORBEL_RS256), test_key("secret", CORBEL_ALG_NONE)};
    for (size_t i = 0; i < 4; i++) {
        corbel_sign_options options = {.aad = hex("aa"), .detached = i % 2};
        corbel_stream stream;
        corbel_buffer start = {0};
        corbel_buffer end = {0};
        assert_status(corbel_sign_begin(&stream, keys[i / 2], LEN, &options, &start),
                      CORBEL_ERR_BUFFER);
        start = room(start.len);
        assert_ok(corbel_sign_begin(&stream, keys[i / 2], LEN, &options, &start));
        feed(&stream, 1 + 7 * i);
        assert_status(corbel_sign_finish(&stream, &end), CORBEL_ERR_BUFFER);
        end = room(end.len);
        assert_ok(corbel_sign_finish(&stream, &end));
        assert_hex(signed_by(keys[i / 2], IMAGE, &options),
                   format("%s%s%s", hex_of(written(start)), options.detached ? "" : hex_of(IMAGE),
                          hex_of(written(end))));
    }
}

TEST(a_stream_verifies_only_the_signed_payload)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes message = signed_by(key, IMAGE, &(corbel_sign_options){.detached = true});
    corbel_stream stream;
    corbel_verified out;
    assert_ok(corbel_verify_begin(&stream, key, message, LEN, NULL));
    feed(&stream, 10);
    assert_ok(corbel_verify_finish(&stream, &out));
    assert_true(out.key == key && out.headers.len == 5 && !out.payload.ptr);

    assert_ok(corbel_verify_begin(&stream, key, message, LEN, NULL));
    assert_ok(corbel_stream_update(&stream, corbel_string(repeat("x", LEN))));
    assert_status(corbel_verify_finish(&stream, &out), CORBEL_ERR_SIGNATURE);
    assert_all_zero(&out, sizeof out);
}

TEST(a_stream_holds_the_payload_to_its_length)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    corbel_bytes message = signed_by(key, IMAGE, &(corbel_sign_options){.detached = true});
    corbel_stream stream;
    corbel_verified verified;
    corbel_buffer out = room(100);
    assert_ok(corbel_verify_begin(&stream, key, message, LEN, NULL));
    feed(&stream, LEN);
    assert_status(corbel_stream_update(&stream, hex("00")), CORBEL_ERR_PAYLOAD_LENGTH);
    assert_status(corbel_stream_update(&stream, hex("")), CORBEL_ERR_PAYLOAD_LENGTH);
    assert_status(corbel_verify_finish(&stream, &verified), CORBEL_ERR_PAYLOAD_LENGTH);

    assert_ok(corbel_sign_begin(&stream, key, UINT64_C(1) << 32, NULL, &out));
    assert_hex(written(out), "d18443a10105a0 5b0000000100000000");
    feed(&stream, LEN);
    assert_status(corbel_sign_finish(&stream, &out), CORBEL_ERR_PAYLOAD_LENGTH);
    assert_int_equal(out.len, 0);
}

static corbel_status read_text(void *context, uint64_t offset, corbel_bytes *piece)
{
    size_t step = *(const size_t *)context;
    *piece = corbel_bytes_of(text + offset, LEN - offset < step ? (size_t)(LEN - offset) : step);
    return step == 99 ? CORBEL_ERR_IO : CORBEL_OK;
}

TEST(a_stream_that_is_not_open_refuses_everything)
{
    corbel_key *key = test_key("p256", CORBEL_ALG_NONE);
    corbel_bytes detached = signed_by(key, IMAGE, &(corbel_sign_options){.detached = true});
    corbel_source source = corbel_source_of(LEN, read_text, NULL);
    corbel_stream stream;
    corbel_verified verified;
    corbel_buffer out = room(100);
    assert_status(corbel_sign_begin(&stream, NULL, LEN, NULL, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign_begin(&stream, key, LEN,
                                    &(corbel_sign_options){.detached = true, .source = &source},
                                    &out),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_verify_begin(&stream, key, signed_by(key, IMAGE, NULL), LEN, NULL),
                  CORBEL_ERR_ATTACHED);
    assert_status(corbel_verify_begin(&stream, key, detached, LEN,
                                      &(corbel_verify_options){.payload = IMAGE}),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_verify_begin(&stream, test_key("rsa", 0), detached, LEN, NULL),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(corbel_verify_begin(&stream, key, detached, LEN,
                                      &(corbel_verify_options){.source = &source}),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_verify_begin(&stream, key, hex("84"), LEN, NULL), CORBEL_ERR_TRUNCATED);
    corbel_param alg = {corbel_int_value(CORBEL_HEADER_ALG), corbel_int_value(1), CORBEL_PROTECTED};
    assert_status(corbel_sign_begin(&stream, key, LEN,
                                    &(corbel_sign_options){.params = corbel_params_of(&alg, 1)},
                                    &out),
                  CORBEL_ERR_DUPLICATE_LABEL);
    assert_status(corbel_stream_update(&stream, IMAGE), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_verify_finish(&stream, &verified), CORBEL_ERR_ARGUMENT);

    assert_ok(corbel_sign_begin(&stream, key, 0, NULL, &out));
    assert_status(corbel_verify_finish(&stream, &verified), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_sign_finish(&stream, &out), CORBEL_ERR_ARGUMENT);
    corbel_stream_abort(&stream);
}

TEST(a_source_stands_in_for_a_detached_payload)
{
    corbel_key *key = test_key("secret", CORBEL_ALG_NONE);
    size_t step = 7;
    corbel_source source = corbel_source_of(LEN, read_text, &step);
    corbel_verify_options options = {.source = &source};
    corbel_bytes message = signed_by(key, corbel_bytes_of(NULL, 0),
                                     &(corbel_sign_options){.detached = true, .source = &source});
    assert_bytes(message, signed_by(key, IMAGE, &(corbel_sign_options){.detached = true}));
    assert_ok(verdict(key, message, &options));
    assert_ok(verdict(key, signed_by(key, IMAGE, NULL), &options));
    assert_status(verdict(key, signed_by(key, corbel_string(repeat("x", LEN)), NULL), &options),
                  CORBEL_ERR_ATTACHED);
    assert_status(verdict(key, signed_by(key, hex("00"), NULL), &options), CORBEL_ERR_ATTACHED);
    assert_status(verdict(key, signed_by(key, corbel_string(format("%s!", text)), NULL), &options),
                  CORBEL_ERR_ATTACHED);
    assert_status(verdict(key, message,
                          &(corbel_verify_options){
                              .source = &source, .profiles = corbel_require(0, 0, CORBEL_GENERAL)}),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_mac0_sign(key, IMAGE, &(corbel_sign_options){.source = &source},
                                   &(corbel_buffer){0}),
                  CORBEL_ERR_ARGUMENT);

    step = 99;
    assert_status(verdict(key, message, &options), CORBEL_ERR_IO);
    step = 0;
    assert_status(verdict(key, message, &options), CORBEL_ERR_PAYLOAD_LENGTH);
    step = LEN;
    source = corbel_source_of(LEN - 1, read_text, &step);
    assert_status(verdict(key, message, &options), CORBEL_ERR_PAYLOAD_LENGTH);
}

TEST(a_providers_failure_is_told_at_once_and_is_not_replaced_by_a_later_one)
{
    corbel_stream stream;
    corbel_buffer out = room(100);
    script.begin = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(corbel_verify_begin(&stream, &scripted_key, scripted_message("null"), 1, NULL),
                  CORBEL_ERR_PROVIDER);

    assert_ok(corbel_sign_begin(&stream, &scripted_key, 2, NULL, &out));
    script.update = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(corbel_stream_update(&stream, hex("00")), CORBEL_ERR_PROVIDER);
    assert_status(corbel_stream_update(&stream, IMAGE), CORBEL_ERR_PROVIDER);
    assert_status(corbel_sign_finish(&stream, &(corbel_buffer){0}), CORBEL_ERR_PROVIDER);

    corbel_source source = corbel_source_of(LEN, read_text, &(size_t){LEN});
    script.begin = ALWAYS_FAILS(CORBEL_ERR_PROVIDER);
    assert_status(verdict(&scripted_key, scripted_message("'a'"),
                          &(corbel_verify_options){.source = &source}),
                  CORBEL_ERR_PROVIDER);
    reset_script();
}

TEST(a_source_that_fails_is_told_before_a_short_buffer)
{
    corbel_source source = corbel_source_of(LEN, read_text, &(size_t){99});
    corbel_sign_options options = {.detached = true, .source = &source};
    assert_status(corbel_sign1_to_be_signed(&scripted_key, corbel_bytes_of(NULL, 0), &options,
                                            &(corbel_buffer){0}),
                  CORBEL_ERR_IO);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_streamed_message_is_the_one_shot_one),
        cmocka_unit_test(a_stream_verifies_only_the_signed_payload),
        cmocka_unit_test(a_stream_holds_the_payload_to_its_length),
        cmocka_unit_test(a_stream_that_is_not_open_refuses_everything),
        cmocka_unit_test(a_source_stands_in_for_a_detached_payload),
        cmocka_unit_test(a_providers_failure_is_told_at_once_and_is_not_replaced_by_a_later_one),
        cmocka_unit_test(a_source_that_fails_is_told_before_a_short_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
