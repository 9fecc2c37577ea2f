/* Keys in and out of PEM, DER, COSE_Key and JWK. The files were written by OpenSSL. */
#include "../../support/keys.h"

/* RFC 9679, 6. */
#define X "65eda5a12577c2bae829437fe338701a10aaa375e1bb5b5de108de439c08551d"
#define Y "1e52ed75701163f7f9e40ddf9f341b3dc9ba860af7e0ca7ca7e9eecd0084d19c"
#define POINT "-1: 1, -2: h'" X "', -3: h'" Y "'"
#define JWK                                                                                        \
    "\"kty\":\"EC\",\"crv\":\"P-256\",\"x\":\"Ze2loSV3wrroKUN_4zhwGhCqo3Xhu1td4QjeQ5wIVR0\","      \
    "\"y\":\"HlLtdXARY_f55A3fnzQbPcm6hgr34Mp8p-nuzQCE0Zw\""

static corbel_status parse(corbel_bytes encoded, corbel_key_list *list, corbel_error *error)
{
    *list = (corbel_key_list){.keys = exact_memory(4 * sizeof *list->keys), .cap = 4};
    return corbel_key_parse(provider(), copy_of(encoded), scratch_room(2 * encoded.len + 200), list,
                            error);
}

static corbel_key_list parsed(corbel_bytes encoded)
{
    corbel_key_list list;
    assert_ok(parse(encoded, &list, NULL));
    return list;
}

static corbel_bytes encoded(corbel_key_list list, corbel_key_format format)
{
    corbel_buffer out = {0};
    assert_status(corbel_key_encode(&list, format, &out), CORBEL_ERR_BUFFER);
    out = room(out.len - 1);
    assert_status(corbel_key_encode(&list, format, &out), CORBEL_ERR_BUFFER);
    assert_all_zero(out.ptr, out.cap);
    out = room(out.len);
    assert_ok(corbel_key_encode(&list, format, &out));
    return written(out);
}

static corbel_bytes public_pem(corbel_bytes key)
{
    corbel_key_list list = parsed(key);
    assert_ok(corbel_key_make_public(list.keys));
    return encoded(list, CORBEL_FORMAT_PEM);
}

TEST(every_key_goes_through_every_format_and_back_unchanged)
{
    static const char *const names[] = {"p256", "p384",    "p521",    "k256",  "brainpool",
                                        "rsa",  "rsa2047", "ed25519", "ed448", "x25519"};
    for (size_t i = 0; i < 2 * COUNT(names); i++) {
        const char *file = format(i % 2 ? "%s.pub.pem" : "%s.pem", names[i / 2]);
        bool whole = i % 2 || i / 2 < 7 || has_eddsa();
        for (corbel_key_format via = CORBEL_FORMAT_PEM;
             via <= (whole ? CORBEL_FORMAT_JWK : CORBEL_FORMAT_DER); via++) {
            assert_text(encoded(parsed(encoded(parsed(data_file(file)), via)), CORBEL_FORMAT_PEM),
                        text_of(data_file(file)));
        }
        assert_bytes(encoded(parsed(data_file(file)), CORBEL_FORMAT_DER), der_of(file));
        if (whole) {
            assert_bytes(public_pem(data_file(file)),
                         data_file(format("%s.pub.pem", names[i / 2])));
        } else {
            assert_status(corbel_key_make_public(parsed(data_file(file)).keys),
                          CORBEL_ERR_NEEDS_OPENSSL);
        }
    }
}

TEST(the_older_forms_and_certificates_hold_the_same_keys)
{
    static const char *const rows[][2] = {
        {"p256.sec1.pem", "p256"}, {"p256.compressed.pub.pem", "p256"}, {"leaf.crt", "p256"},
        {"rsa.pkcs1.pem", "rsa"},  {"rsa.pkcs1.pub.pem", "rsa"},        {"edwards.crt", "ed25519"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_bytes(public_pem(data_file(rows[i][0])),
                     data_file(format("%s.pub.pem", rows[i][1])));
        assert_bytes(public_pem(der_of(rows[i][0])), data_file(format("%s.pub.pem", rows[i][1])));
    }
}

TEST(pem_is_found_among_other_text_and_blocks)
{
    const char *key = text_of(data_file("p256.sec1.pem"));
    const char *issuer = text_of(data_file("issuer.crt"));
    const char *const files[] = {
        format("\xef\xbb\xbf"
               "0 Bag Attributes\r\n%.*s",
               (int)strlen(key) - 1, key),
        format("-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n%s",
               key),
        format("%s%s", issuer, key), format("%s%s", text_of(data_file("leaf.crt")), issuer)};
    for (size_t i = 0; i < COUNT(files); i++) {
        assert_bytes(public_pem(corbel_string(files[i])), data_file("p256.pub.pem"));
    }
}

TEST(a_pss_key_stays_one)
{
    corbel_key_list list = parsed(data_file("pss.pem"));
    assert_true(list.keys->pss_only && list.keys->alg == CORBEL_PS384);
    corbel_key *key = new_key();
    assert_ok(corbel_key_load(key, provider(), encoded(list, CORBEL_FORMAT_DER), NULL));
    assert_status(corbel_key_allows(key, CORBEL_RS256), CORBEL_ERR_ALG_MISMATCH);
    assert_ok(verdict(test_key("pss.pub", CORBEL_ALG_NONE),
                      signed_by(test_key("pss", CORBEL_ALG_NONE), hex("00"), NULL), NULL));
}

TEST(the_thumbprint_is_the_rfcs_whatever_else_the_key_has)
{
    corbel_bytes forms[] = {edn("{1: 2, " POINT "}"),
                            edn("{_ -3: false, -2: (_ h'00', h'" X
                                "'), -1: 1, 2: 'kid', 3: -7, 4: [2], 1: 2, \"z\": 0}"),
                            corbel_string(" {" JWK ",\"use\":\"enc\"}")};
    for (size_t i = 0; i < COUNT(forms); i++) {
        corbel_buffer out = room(100);
        assert_ok(corbel_key_thumbprint(provider(), parsed(forms[i]).keys, CORBEL_SHA256, &out));
        assert_hex(written(out),
                   "496bd8afadf307e5b08c64b0421bf9dc01528a344a43bda88fadd1669da253ec");
        assert_ok(
            corbel_key_thumbprint_uri(provider(), parsed(forms[i]).keys, CORBEL_SHA256, &out));
        assert_text(
            written(out),
            "urn:ietf:params:oauth:ckt:sha-256:SWvYr63zB-WwjGSwQhv53AFSijRKQ72oj63RZp2iU-w");
    }
    corbel_buffer out = room(47);
    assert_status(corbel_key_thumbprint(provider(), parsed(forms[0]).keys, CORBEL_SHA384, &out),
                  CORBEL_ERR_BUFFER);
    assert_status(corbel_key_thumbprint_uri(provider(), parsed(forms[0]).keys, CORBEL_ES256, &out),
                  CORBEL_ERR_ALG_UNKNOWN);
    assert_status(corbel_key_thumbprint(provider(), &(corbel_key_data){0}, CORBEL_SHA256, &out),
                  CORBEL_ERR_KEY_UNSUPPORTED);
}

TEST(a_compressed_point_expands_on_every_curve)
{
    static const char *const names[] = {"p256", "p384", "p521", "k256"};
    for (size_t i = 0; i < 2 * COUNT(names); i++) {
        corbel_key_data whole = *parsed(data_file(format("%s.pub.pem", names[i / 2]))).keys;
        corbel_key_data half = {
            .type = whole.type, .curve = whole.curve, .x = whole.x, .y_odd = i % 2};
        assert_ok(corbel_key_complete(provider(), &half, exact_memory(CORBEL_POINT_SIZE)));
        assert_int_equal(half.y.ptr[half.y.len - 1] & 1, i % 2);
        assert_int_equal(memcmp(half.y.ptr, whole.y.ptr, whole.y.len) == 0,
                         (whole.y.ptr[whole.y.len - 1] & 1) == i % 2);
    }
}

/* 379 times P-256's base point is the first multiple whose x starts with a zero byte. */
TEST(a_short_number_is_padded_when_read_and_never_written)
{
    corbel_bytes full = encoded(parsed(edn("{1: 2, -1: 1, -4: h'017b'}")), CORBEL_FORMAT_COSE);
    const char *x = hex_of(corbel_get_bytes(corbel_find(read_item(full), -2)));
    const char *y = hex_of(corbel_get_bytes(corbel_find(read_item(full), -3)));
    assert_memory_equal(x, "005543894af3d00e", 16);
    assert_edn(
        full, format("{1: 2, -1: 1, -2: h'%s', -3: h'%s', -4: h'%s017b'}", x, y, repeat("00", 30)));
    corbel_bytes shortened = edn(format("{1: 2, -1: 1, -2: h'%s', -3: h'%s'}", x + 2, y));
    assert_edn(encoded(parsed(shortened), CORBEL_FORMAT_COSE),
               format("{1: 2, -1: 1, -2: h'%s', -3: h'%s'}", x, y));

    corbel_key *keys[] = {new_key(), new_key()};
    assert_ok(corbel_key_from_scalar(keys[0], provider(), CORBEL_CURVE_P256, hex("017b"),
                                     CORBEL_ALG_NONE));
    assert_ok(corbel_key_load(keys[1], provider(), shortened, NULL));
    assert_ok(verdict(keys[1], signed_by(keys[0], hex("00"), NULL), NULL));
}

TEST(kid_alg_and_key_ops_carry_over_between_cose_and_jwk)
{
    static const char *const rows[][2] = {
        {"{1: 2, 2: h'6b22', 3: -9, 4: [2, 7], " POINT "}",
         "{" JWK ",\"kid\":\"k\\\"\",\"alg\":\"ESP256\",\"key_ops\":[\"verify\",\"deriveKey\"]}\n"},
        {"{1: 4, 3: 6, 4: [9, 10], -1: h'0001'}",
         "{\"kty\":\"oct\",\"k\":\"AAE\",\"alg\":\"HS384\",\"key_ops\":[\"sign\",\"verify\"]}\n"},
        {"{1: 4, 3: \"dir\", 4: [0], -1: h'00'}",
         "{\"kty\":\"oct\",\"k\":\"AA\",\"alg\":\"dir\",\"key_ops\":[]}\n"},
        {"[{1: 4, -1: h'00'}]", "{\"keys\":[{\"kty\":\"oct\",\"k\":\"AA\"}]}\n"},
        {"[{1: 4, -1: h'00'}, {1: 2, " POINT "}]",
         "{\"keys\":[{\"kty\":\"oct\",\"k\":\"AA\"},{" JWK "}]}\n"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_text(encoded(parsed(edn(rows[i][0])), CORBEL_FORMAT_JWK), rows[i][1]);
        assert_edn(encoded(parsed(corbel_string(rows[i][1])), CORBEL_FORMAT_COSE), rows[i][0]);
    }
    assert_text(encoded(parsed(edn("{1: 4, 2: h'ff', 3: -999, -1: h'00'}")), CORBEL_FORMAT_JWK),
                "{\"kty\":\"oct\",\"k\":\"AA\",\"kid\":\"_w\",\"alg\":\"-999\"}\n");
    corbel_key_list signing = parsed(edn("{1: 2, 2: \"text\", 4: [1], -1: 1, -4: h'01'}"));
    assert_ok(corbel_key_make_public(signing.keys));
    assert_true(signing.keys->key_ops == CORBEL_OP_VERIFY && signing.keys->d.len == 0);
}

TEST(a_key_for_encryption_or_agreement_does_not_sign_or_verify)
{
    corbel_key *key = new_key();
    assert_ok(corbel_key_load(key, provider(), corbel_string("{" JWK ",\"use\":\"enc\"}"), NULL));
    assert_true(key->limits & CORBEL_KEY_NO_VERIFY);
    corbel_key_list list = parsed(data_file("x25519.pub.pem"));
    list.keys->alg = CORBEL_EDDSA;
    assert_status(corbel_key_import(new_key(), provider(), list.keys), CORBEL_ERR_KEY_UNSUPPORTED);
}

TEST(an_rsa_key_without_its_primes_still_has_a_public_half)
{
    corbel_key_list list = parsed(data_file("rsa.pem"));
    corbel_bytes bare = edn(format("{1: 3, -1: h'%s', -2: h'010001', -3: h'%s'}",
                                   hex_of(list.keys->n), hex_of(list.keys->d)));
    assert_bytes(public_pem(bare), data_file("rsa.pub.pem"));
    assert_status(corbel_key_load(new_key(), provider(), bare, NULL), CORBEL_ERR_KEY_PRIMES);
    list = parsed(bare);
    assert_status(corbel_key_encode(&list, CORBEL_FORMAT_PEM, &(corbel_buffer){0}),
                  CORBEL_ERR_KEY_PRIMES);
}

TEST(a_sets_faulty_keys_are_passed_over_unless_all_are)
{
    corbel_key_list list =
        parsed(edn("[{1: 7}, 5, {1: 4, -1: h'00'}, {1: 4, 1: 4}, {1: 2, " POINT "}]"));
    assert_true(list.count == 2 && list.passed_over == 3);
    assert_status(parse(edn("[{1: 7}, {1: 4}]"), &list, NULL), CORBEL_ERR_KEY_UNSUPPORTED);
    assert_status(parse(edn("[]"), &list, NULL), CORBEL_ERR_KEY_MALFORMED);
    assert_status(parse(edn(format("[%s]", repeat("{1: 4, -1: h'00'},", 5))), &list, NULL),
                  CORBEL_ERR_BUFFER);
    assert_int_equal(list.count, 5);

    corbel_bytes two = corbel_string(
        format("%s%s", text_of(data_file("p256.pub.pem")), text_of(data_file("rsa.pem"))));
    corbel_buffer out = {0};
    list = parsed(two);
    assert_bytes(encoded(list, CORBEL_FORMAT_PEM), two);
    assert_status(corbel_key_encode(&list, CORBEL_FORMAT_DER, &out), CORBEL_ERR_ARGUMENT);
    assert_status(corbel_key_load(new_key(), provider(), two, NULL), CORBEL_ERR_KEY_SET);
    list = parsed(edn("{1: 4, -1: h'00'}"));
    assert_status(corbel_key_encode(&list, CORBEL_FORMAT_PEM, &out), CORBEL_ERR_KEY_SECRET);
    assert_status(corbel_key_make_public(list.keys), CORBEL_ERR_KEY_SECRET);
}

TEST(a_bad_key_is_refused_with_its_cause)
{
    const char *pem = text_of(data_file("p256.pem"));
    const struct {
        corbel_bytes key;
        corbel_status status;
        const char *subject;
    } rows[] = {
        {corbel_string(" \n"), CORBEL_ERR_KEY_FORMAT, "it"},
        {corbel_string("a password"), CORBEL_ERR_KEY_FORMAT, NULL},
        {data_file("forged.crl"), CORBEL_ERR_KEY_FORMAT, NULL},
        {edn("{2: 'kid'}"), CORBEL_ERR_KEY_FORMAT, "kty"},
        {corbel_string("{\"k\": \"AA\"}"), CORBEL_ERR_KEY_FORMAT, "kty"},
        {corbel_string("{\"kty\": "), CORBEL_ERR_UNCLOSED, NULL},
        {corbel_string("-----BEGIN OPENSSH PRIVATE KEY-----\n"), CORBEL_ERR_KEY_FORMAT, "it"},
        {data_file("p256.encrypted.pem"), CORBEL_ERR_KEY_ENCRYPTED, NULL},
        {der_of("p256.encrypted.pem"), CORBEL_ERR_KEY_ENCRYPTED, NULL},
        {data_file("p256.encrypted.sec1.pem"), CORBEL_ERR_KEY_ENCRYPTED, NULL},
        {data_file("p224.pem"), CORBEL_ERR_KEY_UNSUPPORTED, NULL},
        {corbel_bytes_of(pem, 100), CORBEL_ERR_KEY_MALFORMED, "its PEM block"},
        {corbel_string(format("%.40s*%s", pem, pem + 41)), CORBEL_ERR_KEY_MALFORMED,
         "its PEM block"},
        {edn("{1: \"EC\"}"), CORBEL_ERR_KEY_UNSUPPORTED, "kty"},
        {edn("{1: 1, " POINT "}"), CORBEL_ERR_KEY_UNSUPPORTED, "crv"},
        {edn("{1: 2, -1: 1}"), CORBEL_ERR_KEY_MALFORMED, "x"},
        {edn("{1: 2, -1: 1, -2: h'" X "'}"), CORBEL_ERR_KEY_MALFORMED, "y"},
        {edn("{1: 2, -1: 1, -2: h'01" X "', -3: true}"), CORBEL_ERR_KEY_MALFORMED, "x"},
        {edn("{1: 1, -1: 6, -2: h'00'}"), CORBEL_ERR_KEY_MALFORMED, "x"},
        {edn("{1: 2, -1: 1, -2: 5}"), CORBEL_ERR_KEY_MALFORMED, "x"},
        {edn("{1: 4, -1: h''}"), CORBEL_ERR_KEY_MALFORMED, "k"},
        {edn("{1: 4, 2: 5}"), CORBEL_ERR_KEY_MALFORMED, "kid"},
        {edn("{1: 4, 3: 1.0}"), CORBEL_ERR_KEY_MALFORMED, "alg"},
        {edn("{1: 4, 4: null}"), CORBEL_ERR_KEY_MALFORMED, "key_ops"},
        {edn("{1: 3, -1: h'01', -2: h'03', -3: h'01', -4: h'01'}"), CORBEL_ERR_KEY_MALFORMED, "q"},
        {edn("{1: 3, -9: []}"), CORBEL_ERR_KEY_UNSUPPORTED, "it"},
        {edn("{1: 4, -1: h'00', -1: h'01'}"), CORBEL_ERR_DUPLICATE_KEY, NULL},
        {edn("{1: 2, -1: 1, -2: h'" X "', -3: h'" X "'}"), CORBEL_ERR_KEY_INVALID, NULL},
        {edn("{1: 2, -1: 1, -2: h'01', -3: true}"), CORBEL_ERR_KEY_INVALID, NULL},
        {edn("{1: 2, " POINT ", -4: h'02'}"), CORBEL_ERR_KEY_INVALID, NULL},
        {edn("{1: 2, -1: 1, -4: h'00'}"), CORBEL_ERR_KEY_INVALID, NULL},
        {edn(format("{1: 2, -1: 1, -4: h'%s'}", repeat("ff", 32))), CORBEL_ERR_KEY_INVALID, NULL},
        {corbel_string("{\"kty\":\"oct\",\"k\":\"*\"}"), CORBEL_ERR_KEY_MALFORMED, "k"},
        {corbel_string("{\"kty\":\"oct\",\"kid\":1}"), CORBEL_ERR_KEY_MALFORMED, "kid"},
        {corbel_string("{\"kty\":\"oct\",\"key_ops\":1}"), CORBEL_ERR_KEY_MALFORMED, "key_ops"},
        {corbel_string("{\"kty\":\"RSA\",\"oth\":[]}"), CORBEL_ERR_KEY_UNSUPPORTED, "it"},
        {corbel_string("{\"kty\":\"EC\",\"crv\":\"P-256\",\"x\":\"AQ\"}"), CORBEL_ERR_KEY_MALFORMED,
         "y"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_key_list list;
        corbel_error error = {0};
        corbel_status status = parse(rows[i].key, &list, &error);
        assert_string_equal(
            format("%zu %s %s", i, corbel_status_text(status), error.subject ? error.subject : ""),
            format("%zu %s %s", i, corbel_status_text(rows[i].status),
                   rows[i].subject ? rows[i].subject : ""));
    }
}

TEST(der_that_is_cut_short_or_has_a_wrong_tag_is_never_read_as_the_key)
{
    static const char *const files[] = {"p256.pem",    "p256.sec1.pem", "p256.pub.pem",
                                        "ed25519.pem", "pss.pub.pem",   "rsa.pem",
                                        "leaf.crt"};
    for (size_t i = 0; i < COUNT(files); i++) {
        corbel_bytes der = der_of(files[i]);
        corbel_key_list list;
        size_t refused = 0;
        for (size_t at = 0; at < der.len && at < 260; at++) {
            assert_int_not_equal(parse(corbel_bytes_of(der.ptr, at), &list, NULL), CORBEL_OK);
            corbel_bytes changed = copy_of(der);
            ((uint8_t *)changed.ptr)[at] ^= 0x85;
            corbel_status status = parse(changed, &list, NULL);
            refused += status != CORBEL_OK;
            assert_true(at > 1 || status != CORBEL_OK);
        }
        assert_true(refused >= 12);
    }
}

TEST(too_little_scratch_says_how_much_will_do)
{
    corbel_bytes keys[] = {data_file("rsa.pem"), corbel_string("{\"keys\": [{" JWK "}]}"),
                           edn("{1: 2, -1: 1, -4: (_ h'01')}")};
    for (size_t i = 0; i < COUNT(keys); i++) {
        corbel_key_list list = {&(corbel_key_data){0}, 1, 0, false};
        corbel_error error = {0};
        corbel_status status;
        size_t cap = 0;
        for (; (status = corbel_key_parse(provider(), keys[i], scratch_room(cap), &list, &error)) ==
               CORBEL_ERR_SCRATCH;
             cap++) {
            assert_true(error.needed > cap);
        }
        assert_ok(status);
        assert_true(cap >= 64);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_goes_through_every_format_and_back_unchanged),
        cmocka_unit_test(the_older_forms_and_certificates_hold_the_same_keys),
        cmocka_unit_test(pem_is_found_among_other_text_and_blocks),
        cmocka_unit_test(a_pss_key_stays_one),
        cmocka_unit_test(the_thumbprint_is_the_rfcs_whatever_else_the_key_has),
        cmocka_unit_test(a_compressed_point_expands_on_every_curve),
        cmocka_unit_test(a_short_number_is_padded_when_read_and_never_written),
        cmocka_unit_test(kid_alg_and_key_ops_carry_over_between_cose_and_jwk),
        cmocka_unit_test(a_key_for_encryption_or_agreement_does_not_sign_or_verify),
        cmocka_unit_test(an_rsa_key_without_its_primes_still_has_a_public_half),
        cmocka_unit_test(a_sets_faulty_keys_are_passed_over_unless_all_are),
        cmocka_unit_test(a_bad_key_is_refused_with_its_cause),
        cmocka_unit_test(der_that_is_cut_short_or_has_a_wrong_tag_is_never_read_as_the_key),
        cmocka_unit_test(too_little_scratch_says_how_much_will_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
