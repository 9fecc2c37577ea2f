/* Keys as people bring them: escaped, among other text, raw, or under a password. */
#include "../../support/keys.h"

/* The generator of P-256 (SEC 2, 2.4.2). */
#define X "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
#define Y "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5"
#define COSE_KEY "{1: 2, -1: 1, -2: h'" X "', -3: true}"
#define JWK "{\"kty\": \"oct\", \"k\": \"AQID\"}"

#ifdef CORBEL_WITH_OPENSSL
#define OPENSSL_DECRYPTER corbel_openssl_decrypter()
#else
#define OPENSSL_DECRYPTER NULL
#endif

static corbel_key_data found[2];
static corbel_error error;

static corbel_password password_of(const char *text)
{
    bool is_mbedtls = provider() == corbel_mbedtls();
    return (corbel_password){corbel_string(text),
                             is_mbedtls ? corbel_mbedtls_decrypter() : OPENSSL_DECRYPTER, NULL};
}

static corbel_status parse(corbel_bytes encoded, const corbel_password *password)
{
    corbel_key_list list = {.keys = found, .cap = COUNT(found)};
    return corbel_key_parse_with_password(provider(), copy_of(encoded), password,
                                          scratch_room(8192), &list, &error);
}

static corbel_key_data key_in(const char *text, const corbel_password *password)
{
    assert_ok(parse(corbel_string(text), password));
    return found[0];
}

static const char *file_text(const char *name)
{
    return text_of(data_file(name));
}

static const char *replaced(const char *text, char old, const char *with)
{
    const char *result = "";
    for (const char *at; (at = strchr(text, old)) != NULL; text = at + 1) {
        result = format("%s%.*s%s", result, (int)(at - text), text, with);
    }
    return format("%s%s", result, text);
}

TEST(pem_may_be_escaped_quoted_or_flattened)
{
    static const char *const breaks[] = {"\\n", "\\r\\n",      "\\\\n",   " ",
                                         "",    "\\n\"\n  \"", "\\n\\\n", "\\u000a"};
    const char *pem = file_text("rsa.pub.pem");
    corbel_bytes n = key_in(pem, NULL).n;
    for (size_t i = 0; i < COUNT(breaks); i++) {
        const char *text = replaced(pem, '\n', breaks[i]);
        assert_bytes(key_in(text, NULL).n, n);
        assert_bytes(key_in(format("KEY=\"%s\"", text), NULL).n, n);
    }
    const char *json = replaced(replaced(replaced(pem, '\n', "\\n"), '/', "\\/"), '+', "\\u002B");
    assert_bytes(key_in(format("{\"id\": 1, \"public_key\": \"%s\"}", json), NULL).n, n);
    assert_status(parse(corbel_string(replaced(pem, '\n', "\\x")), NULL), CORBEL_ERR_KEY_MALFORMED);
    assert_status(parse(corbel_string(replaced(pem, '\n', "\\u00zz")), NULL),
                  CORBEL_ERR_KEY_MALFORMED);
}

TEST(notation_is_found_among_other_text)
{
    static const char *const frames[][2] = {{"", ""},
                                            {"// fleet {7}\n# and\n", "\n// end"},
                                            {"/* a\n{b} */ ", ""},
                                            {"/ key / ", ""},
                                            {"[The key](here):\n\n```json\n", "\n```\nThanks"},
                                            {"~~~\r\n", "\r\n~~~\r\n"},
                                            {"# a\r```\r", "\r```\r"},
                                            {"[", "]"},
                                            {"55799(", ")"}};
    for (size_t i = 0; i < COUNT(frames); i++) {
        assert_hex(key_in(format("%s%s%s", frames[i][0], COSE_KEY, frames[i][1]), NULL).y, Y);
        assert_hex(key_in(format("%s%s%s", frames[i][0], JWK, frames[i][1]), NULL).k, "010203");
    }
    assert_status(parse(corbel_string("// a\n\n{\"kty\" 1}"), NULL), CORBEL_ERR_SYNTAX);
    assert_int_equal(error.line, 3);
    assert_status(parse(corbel_string(repeat("```\n" JWK "\n```\n", 2)), NULL), CORBEL_ERR_KEY_SET);
}

TEST(a_point_may_be_compressed_or_bare)
{
    static const char *const points[] = {"04" X Y, "03" X, X Y};
    corbel_key_data data;
    uint8_t point[CORBEL_POINT_SIZE];
    for (size_t i = 0; i < COUNT(points); i++) {
        assert_ok(corbel_key_parse_point(CORBEL_CURVE_P256, hex(points[i]), &data));
        assert_ok(corbel_key_complete(provider(), &data, point));
        assert_hex(data.x, X);
        assert_hex(data.y, Y);
    }
    assert_ok(corbel_key_parse_point(CORBEL_CURVE_ED25519, hex(X), &data));
    assert_int_equal(data.type, CORBEL_KEY_OKP);
    assert_status(corbel_key_parse_point(CORBEL_CURVE_P256, hex(X), &data),
                  CORBEL_ERR_KEY_MALFORMED);
    assert_status(corbel_key_parse_point(CORBEL_CURVE_ED448, hex(X), &data),
                  CORBEL_ERR_KEY_MALFORMED);
    assert_status(corbel_key_parse_point(99, hex(X), &data), CORBEL_ERR_KEY_UNSUPPORTED);
}

TEST(curves_have_names)
{
    assert_int_equal(corbel_curve_named("p256"), CORBEL_CURVE_P256);
    assert_int_equal(corbel_curve_named("secp384r1"), CORBEL_CURVE_P384);
    assert_int_equal(corbel_curve_named("ED25519"), CORBEL_CURVE_ED25519);
    assert_int_equal(corbel_curve_named("P-25"), CORBEL_CURVE_NONE);
    assert_string_equal(corbel_curve_name(CORBEL_CURVE_P521), "P-521");
    assert_null(corbel_curve_name(CORBEL_CURVE_NONE));
}

/* OpenSSL's tool encrypted these. mbedTLS 4 has no triple DES. */
TEST(encrypted_keys_open_with_their_password_alone)
{
    static const char *const files[][2] = {{"p256.encrypted.pem", "p256.pem"},
                                           {"p256.encrypted.sec1.pem", "p256.pem"},
                                           {"ed25519.encrypted.pem", "ed25519.pem"},
                                           {"p256.encrypted.des3.pem", "p256.pem"},
                                           {"rsa.encrypted.pkcs1.pem", "rsa.pem"}};
    corbel_password right = password_of("test");
    corbel_password wrong = password_of("tess");
    corbel_password empty = {.decrypter = right.decrypter};
    right.fallback = wrong.fallback = empty.fallback = OPENSSL_DECRYPTER;
    for (size_t i = 0; i < (right.fallback ? COUNT(files) : 3); i++) {
        const char *pem = file_text(files[i][0]);
        corbel_bytes d = key_in(file_text(files[i][1]), NULL).d;
        assert_bytes(key_in(pem, &right).d, d);
        assert_bytes(key_in(replaced(pem, '\n', ""), &right).d, d);
        assert_bytes(key_in(replaced(pem, '\n', "\\r\\n"), &right).d, d);
        assert_status(parse(corbel_string(pem), &wrong), CORBEL_ERR_KEY_PASSWORD);
        assert_status(parse(corbel_string(pem), &empty), CORBEL_ERR_KEY_PASSWORD);
        assert_status(parse(corbel_string(pem), NULL), CORBEL_ERR_KEY_ENCRYPTED);
    }
}

TEST(each_provider_opens_aes_by_itself_and_loading_wipes_the_key)
{
    corbel_password password = password_of("test");
    const corbel_bytes files[] = {der_of("p256.encrypted.pem"),
                                  data_file("p256.encrypted.sec1.pem")};
    for (size_t i = 0; i < COUNT(files); i++) {
        corbel_key_options options = {.scratch = scratch_room(8192), .password = &password};
        corbel_key *key = new_key();
        assert_ok(corbel_key_load(key, provider(), files[i], &options));
        assert_all_zero(options.scratch.ptr, options.scratch.cap);
        assert_ok(verdict(test_key("p256.pub", 0), signed_by(key, hex("01"), NULL), NULL));
    }
}

TEST(a_scheme_that_one_provider_lacks_goes_to_the_fallback)
{
    corbel_password password = {corbel_string("test"), corbel_mbedtls_decrypter(), NULL};
    assert_status(parse(data_file("p256.encrypted.scrypt.pem"), &password), CORBEL_ERR_KEY_CIPHER);
    password.fallback = OPENSSL_DECRYPTER;
    assert_status(parse(data_file("p256.encrypted.scrypt.pem"), &password),
                  password.fallback ? CORBEL_OK : CORBEL_ERR_KEY_CIPHER);
}

static corbel_bytes legacy_block(const char *dek_info)
{
    return corbel_string(format("-----BEGIN EC PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\n%s\n\n"
                                "AAAAAAAAAAAAAAAAAAAAAA==\n-----END EC PRIVATE KEY-----\n",
                                dek_info));
}

TEST(faulty_encryption_is_named)
{
    static const char *const faulty[] = {"", "DEK-Info: AES-128-CBC,00",
                                         "DEK-Info: A\nB,0011223344556677"};
    corbel_password password = password_of("test");
    for (size_t i = 0; i < COUNT(faulty); i++) {
        assert_status(parse(legacy_block(faulty[i]), &password), CORBEL_ERR_KEY_MALFORMED);
    }
    assert_status(parse(legacy_block("DEK-Info: ROT-13,0011223344556677"), &password),
                  CORBEL_ERR_KEY_CIPHER);
    assert_status(parse(hex("3008 3003 060100 040100"), &password), CORBEL_ERR_KEY_CIPHER);
    assert_status(parse(hex("3007 3003 060100 0400"), &password), CORBEL_ERR_KEY_MALFORMED);
    assert_status(parse(der_of("p256.encrypted.pem"), &(corbel_password){0}), CORBEL_ERR_ARGUMENT);

    corbel_key_list list = {.keys = found, .cap = 1};
    assert_status(corbel_key_parse_with_password(provider(), der_of("p256.encrypted.pem"),
                                                 &password, scratch_room(8), &list, &error),
                  CORBEL_ERR_SCRATCH);
    assert_ok(corbel_key_parse_with_password(provider(), der_of("p256.encrypted.pem"), &password,
                                             scratch_room(error.needed), &list, &error));
}

TEST(pkcs12_is_named_in_der_and_in_ber)
{
    assert_status(parse(hex("3010 020103 300b 06092a864886f70d010701"), NULL),
                  CORBEL_ERR_KEY_PKCS12);
    assert_status(parse(hex("3080 020103 3080 06092a864886f70d010701 00000000"), NULL),
                  CORBEL_ERR_KEY_PKCS12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pem_may_be_escaped_quoted_or_flattened),
        cmocka_unit_test(notation_is_found_among_other_text),
        cmocka_unit_test(a_point_may_be_compressed_or_bare),
        cmocka_unit_test(curves_have_names),
        cmocka_unit_test(encrypted_keys_open_with_their_password_alone),
        cmocka_unit_test(each_provider_opens_aes_by_itself_and_loading_wipes_the_key),
        cmocka_unit_test(a_scheme_that_one_provider_lacks_goes_to_the_fallback),
        cmocka_unit_test(faulty_encryption_is_named),
        cmocka_unit_test(pkcs12_is_named_in_der_and_in_ber),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
