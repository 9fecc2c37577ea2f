/* Hash envelopes. The digests are those of "abc" in FIPS 180. */
#include "../../support/keys.h"

#define ABC_256 "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

static const struct {
    corbel_alg hash;
    const char *digest;
} hashes[] = {
    {CORBEL_SHA256, ABC_256},
    {CORBEL_SHA384, "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed"
                    "8086072ba1e7cc2358baeca134c825a7"},
    {CORBEL_SHA512, "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a"
                    "2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f"},
};

/* One letter at a time. A ! fails. */
static corbel_status read_letter(void *context, corbel_bytes *piece)
{
    const char **text = context;
    *piece = corbel_bytes_of(*text, **text != 0);
    *text += piece->len;
    return *piece->ptr == '!' ? CORBEL_ERR_IO : CORBEL_OK;
}

static const corbel_content *letters(const char *text)
{
    const char **cursor = exact_memory(sizeof *cursor);
    corbel_content *content = exact_memory(sizeof *content);
    *cursor = text;
    *content = (corbel_content){.read = read_letter, .context = cursor};
    return content;
}

static corbel_param protected_param(int64_t label, corbel_value value)
{
    return (corbel_param){corbel_int_value(label), value, CORBEL_PROTECTED};
}

static corbel_status read_envelope(const corbel_key *key, corbel_bytes message,
                                   corbel_scratch scratch, corbel_hash_envelope *out,
                                   corbel_error *error)
{
    corbel_verified verified;
    corbel_keyring ring = {.keys = key, .count = 1};
    assert_ok(corbel_verify(&ring, message, NULL, &verified));
    return corbel_hash_envelope_read(&verified, scratch, out, error);
}

TEST(an_envelope_matches_only_its_content)
{
    for (size_t i = 0; i < COUNT(hashes); i++) {
        const corbel_key *key = test_key(i == 1 ? "secret" : "p256", 0);
        corbel_param params[] = {protected_param(258, corbel_int_value(hashes[i].hash)),
                                 protected_param(259, corbel_text_value("text/plain")),
                                 protected_param(260, corbel_text_value("abc.txt"))};
        corbel_sign_options options = {.params = corbel_params_of(params, COUNT(params))};
        const corbel_content *once = letters("abc");
        corbel_buffer out = {0};
        assert_status(corbel_hash_envelope_sign(key, provider(), once, &options, &out),
                      CORBEL_ERR_BUFFER);
        out = room(out.len);
        assert_ok(corbel_hash_envelope_sign(key, provider(), once, &options, &out));

        corbel_unverified seen;
        assert_ok(corbel_peek(written(out), 0, NULL, &seen));
        assert_int_equal(corbel_hash_envelope_alg(&seen), hashes[i].hash);
        corbel_hash_envelope envelope;
        assert_ok(read_envelope(key, written(out), CORBEL_NO_SCRATCH, &envelope, NULL));
        assert_hex(envelope.digest, hashes[i].digest);
        assert_text(envelope.location, "abc.txt");
        assert_text(corbel_bytes_of(envelope.content_type.content, envelope.content_type.argument),
                    "text/plain");
        corbel_content whole = {.bytes = corbel_string("abc")};
        assert_ok(corbel_hash_envelope_match(provider(), &envelope, &whole));
        assert_status(corbel_hash_envelope_match(provider(), &envelope, letters("ab")),
                      CORBEL_ERR_CONTENT_DIGEST);
        assert_status(corbel_hash_envelope_match(provider(), &envelope, letters("abc!")),
                      CORBEL_ERR_IO);
    }
}

TEST(the_header_rules_hold_in_reading)
{
    static const char *const rows[][3] = {
        {"", "258: -16", "payload hash alg (258)"},
        {", 258: -16", "258: -16", "payload hash alg (258)"},
        {", 258: \"sha-256\"", "", "payload hash alg (258)"},
        {", 258: -14", "", "payload hash alg (258)"},
        {", 258: 15", "", "payload hash alg (258)"},
        {", 258: -4294967312", "", "payload hash alg (258)"},
        {", 258: -43", "", "the payload"},
        {", 258: -16, 3: 0", "", "content type (3)"},
        {", 258: -16", "3: 0", "content type (3)"},
        {", 258: -16", "259: 0", "preimage content type (259)"},
        {", 258: -16, 259: -1", "", "preimage content type (259)"},
        {", 258: -16", "260: \"a\"", "payload location (260)"},
        {", 258: -16, 260: 'a'", "", "payload location (260)"},
    };
    const corbel_key *key = test_key("secret", 0);
    corbel_hash_envelope envelope;
    corbel_error error = {0};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes message = forged(key, format("<<{1: 5%s}>>", rows[i][0]),
                                      format("{%s}", rows[i][1]), hex(ABC_256));
        assert_status(read_envelope(key, message, CORBEL_NO_SCRATCH, &envelope, &error),
                      CORBEL_ERR_HASH_ENVELOPE);
        assert_string_equal(error.subject, rows[i][2]);
        assert_all_zero(&envelope, sizeof envelope);
    }
    corbel_bytes plain = signed_by(key, hex(ABC_256), NULL);
    assert_status(read_envelope(key, plain, CORBEL_NO_SCRATCH, &envelope, NULL),
                  CORBEL_ERR_NOT_HASH_ENVELOPE);
    corbel_unverified seen;
    assert_ok(corbel_peek(plain, 0, NULL, &seen));
    assert_int_equal(corbel_hash_envelope_alg(&seen), CORBEL_ALG_NONE);
    assert_status(
        corbel_hash_envelope_read(&(corbel_verified){0}, CORBEL_NO_SCRATCH, &envelope, NULL),
        CORBEL_ERR_ARGUMENT);
}

TEST(a_chunked_location_is_joined_in_scratch)
{
    const corbel_key *key = test_key("secret", 0);
    corbel_bytes message =
        forged(key, "<<{1: 5, 258: -16_1, 259: 50, 260: (_ \"a\", \"b\")}>>", "{}", hex(ABC_256));
    corbel_hash_envelope envelope;
    corbel_error error = {0};
    assert_status(read_envelope(key, message, CORBEL_NO_SCRATCH, &envelope, &error),
                  CORBEL_ERR_SCRATCH);
    assert_ok(read_envelope(key, message, scratch_room(error.needed), &envelope, NULL));
    assert_text(envelope.location, "ab");
    assert_true(envelope.content_type.type == CORBEL_TYPE_UINT);
    assert_int_equal(envelope.content_type.argument, 50);
}

TEST(the_header_rules_hold_in_signing)
{
    corbel_param sha256 = protected_param(258, corbel_encoded_value(hex("2f"), CORBEL_NO_SCRATCH));
    const corbel_param rows[][2] = {
        {sha256, protected_param(3, corbel_int_value(0))},
        {sha256, protected_param(260, corbel_int_value(0))},
        {sha256, {corbel_int_value(259), corbel_int_value(0), CORBEL_UNPROTECTED}},
        {protected_param(258, corbel_int_value(-14)), protected_param(99, corbel_int_value(0))},
    };
    const corbel_key *key = test_key("p256", 0);
    corbel_buffer out = room(256);
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_sign_options options = {.params = corbel_params_of(rows[i], 2)};
        assert_status(corbel_hash_envelope_sign(key, provider(), letters(""), &options, &out),
                      CORBEL_ERR_HASH_ENVELOPE);
    }
    assert_status(corbel_hash_envelope_payload(provider(), letters(""), NULL, &out),
                  CORBEL_ERR_NOT_HASH_ENVELOPE);

    corbel_sign_options options = {.params = corbel_params_of(&sha256, 1)};
    assert_ok(corbel_hash_envelope_payload(provider(), letters("abc"), &options, &out));
    assert_hex(written(out), ABC_256);
    assert_status(corbel_hash_envelope_sign(key, provider(), letters("!"), &options, &out),
                  CORBEL_ERR_IO);
    assert_status(corbel_hash_envelope_sign(NULL, provider(), letters(""), &options, &out),
                  CORBEL_ERR_ARGUMENT);
    assert_status(corbel_hash_content(provider(), CORBEL_ES256, letters(""), &out),
                  CORBEL_ERR_ALG_UNKNOWN);
    assert_status(corbel_hash_content(provider(), CORBEL_SHA256, letters(""), &(corbel_buffer){0}),
                  CORBEL_ERR_BUFFER);
}

TEST(a_content_type_is_refused_with_the_label_that_it_belongs_under)
{
    const corbel_key *key = test_key("secret", 0);
    corbel_bytes message = forged(key, "<<{1: 5, 3: 0, 258: -16}>>", "{}", hex(ABC_256));
    corbel_hash_envelope envelope;
    corbel_error error = {0};
    assert_status(read_envelope(key, message, CORBEL_NO_SCRATCH, &envelope, &error),
                  CORBEL_ERR_HASH_ENVELOPE);
    assert_non_null(strstr(error.reason, "259"));
}

/* Reading this content would fail. */
TEST(content_is_left_unread_if_it_cannot_be_signed)
{
    corbel_param sha256 = protected_param(258, corbel_int_value(CORBEL_SHA256));
    corbel_sign_options options = {.params = corbel_params_of(&sha256, 1), .detached = true};
    corbel_buffer out = room(256);
    assert_status(corbel_hash_envelope_sign(test_key("p256.pub", 0), provider(), letters("!"),
                                            &options, &out),
                  CORBEL_ERR_KEY_PUBLIC);
    corbel_source source = corbel_source_of(0, NULL, NULL);
    options.source = &source;
    assert_status(
        corbel_hash_envelope_sign(test_key("p256", 0), provider(), letters("!"), &options, &out),
        CORBEL_ERR_ARGUMENT);
}

TEST(content_that_cannot_be_read_leaves_no_digest)
{
    corbel_buffer out = room(32);
    assert_status(corbel_hash_content(provider(), CORBEL_SHA256, letters("a!"), &out),
                  CORBEL_ERR_IO);
    assert_int_equal(out.len, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_envelope_matches_only_its_content),
        cmocka_unit_test(the_header_rules_hold_in_reading),
        cmocka_unit_test(a_chunked_location_is_joined_in_scratch),
        cmocka_unit_test(the_header_rules_hold_in_signing),
        cmocka_unit_test(a_content_type_is_refused_with_the_label_that_it_belongs_under),
        cmocka_unit_test(content_is_left_unread_if_it_cannot_be_signed),
        cmocka_unit_test(content_that_cannot_be_read_leaves_no_digest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
