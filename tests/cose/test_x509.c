#include "../support/keys.h"

#define HELLO corbel_string("hello")

enum { YEAR_2025 = 1735689600, YEAR_2030 = 1893456000, YEAR_2035 = 2051222400 };

static corbel_bytes cert(const char *name)
{
    return der_of(format("%s.crt", name));
}

static corbel_trust trust_at(int64_t now)
{
    return (corbel_trust){.anchors = data_file("root.crt"), .now = now};
}

/* Names parted by spaces. */
static corbel_status validate(corbel_trust trust, const char *names)
{
    corbel_bytes chain[8];
    size_t count = 0;
    for (size_t len; *names; names += len + (names[len] == ' ')) {
        len = strcspn(names, " ");
        chain[count++] = cert(format("%.*s", (int)len, names));
    }
    return corbel_x509_validate(&trust, chain, count);
}

TEST(a_path_has_to_lead_to_an_anchor_through_cas)
{
    corbel_trust trust = trust_at(YEAR_2030);
    assert_ok(validate(trust, "leaf issuer"));
    assert_ok(validate(trust, "leaf root stranger edwards issuer"));
    assert_ok(validate(trust, "pss issuer"));
    assert_status(validate(trust, "leaf"), CORBEL_ERR_CERT_UNTRUSTED);
    assert_status(validate(trust, "stranger"), CORBEL_ERR_CERT_UNTRUSTED);
    assert_status(validate(trust, "impostor leaf issuer"), CORBEL_ERR_CERT_UNTRUSTED);
    assert_status(validate(trust, "agreement issuer"), CORBEL_ERR_CERT_USAGE);
    assert_status(validate(trust, "edwards issuer"), CORBEL_ERR_CERT_UNSUPPORTED);
    assert_status(validate(trust, ""), CORBEL_ERR_CERT_MISSING);
    trust.anchors = data_file("stranger.crt");
    assert_status(validate(trust, "leaf issuer root"), CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(each_issuer_of_one_name_is_tried)
{
    assert_ok(validate(trust_at(YEAR_2030), "leaf issuer namesake"));
    assert_ok(validate(trust_at(YEAR_2030), "leaf namesake namesake issuer"));
    assert_status(validate(trust_at(YEAR_2030), "leaf namesake namesake"),
                  CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(a_changed_certificate_is_refused)
{
    corbel_trust trust = trust_at(YEAR_2030);
    corbel_bytes changed = cert("pss");
    ((uint8_t *)changed.ptr)[changed.len - 200] ^= 1;
    corbel_bytes chain[65] = {changed, cert("issuer")};
    assert_status(corbel_x509_validate(&trust, chain, 2), CORBEL_ERR_CERT_UNTRUSTED);
    chain[0] = hex(format("%s00", hex_of(cert("leaf"))));
    assert_status(corbel_x509_validate(&trust, chain, 2), CORBEL_ERR_CERT_MALFORMED);
    assert_status(corbel_x509_validate(&trust, chain, 65), CORBEL_ERR_CERT_COUNT);
}

TEST(the_time_is_the_callers_to_the_second)
{
    assert_status(validate(trust_at(YEAR_2025 - 1), "leaf issuer"), CORBEL_ERR_CERT_NOT_YET_VALID);
    assert_ok(validate(trust_at(YEAR_2025), "leaf issuer"));
    assert_ok(validate(trust_at(YEAR_2035), "leaf issuer"));
    assert_status(validate(trust_at(YEAR_2035 + 1), "leaf issuer"), CORBEL_ERR_CERT_EXPIRED);
    assert_status(validate(trust_at(0), "leaf issuer"), CORBEL_ERR_NO_TIME);
}

TEST(anchors_are_a_bundle_of_pem_or_der)
{
    corbel_trust trust = trust_at(YEAR_2030);
    trust.anchors = hex(
        format("%s%s%s", hex_of(cert("edwards")), hex_of(cert("stranger")), hex_of(cert("root"))));
    assert_ok(validate(trust, "leaf issuer"));
    trust.anchors = corbel_string(format("0 text\n%s%s", text_of(data_file("p256.pub.pem")),
                                         text_of(data_file("issuer.crt"))));
    assert_ok(validate(trust, "leaf"));
    trust.anchors = data_file("p256.pub.pem");
    assert_status(validate(trust, "leaf issuer"), CORBEL_ERR_ANCHORS);
    trust.anchors =
        corbel_string(format("%s-----BEGIN CERTIFICATE-----\n!", text_of(data_file("root.crt"))));
    assert_status(validate(trust, "leaf issuer"), CORBEL_ERR_ANCHORS);
}

TEST(a_crl_has_to_be_sound_current_and_silent_about_the_chain)
{
    static const struct {
        const char *crl;
        int64_t now;
        corbel_status status;
    } rows[] = {{"cousin-revoked.crl", YEAR_2030, CORBEL_OK},
                {"leaf-revoked.crl", YEAR_2030, CORBEL_ERR_CERT_REVOKED},
                {"cousin-revoked.crl", YEAR_2035, CORBEL_ERR_CRL},
                {"cousin-revoked.crl", YEAR_2025, CORBEL_ERR_CRL},
                {"forged.crl", YEAR_2030, CORBEL_ERR_CRL},
                {"root.crt", YEAR_2030, CORBEL_ERR_CRL}};
    for (size_t i = 0; i < 2 * COUNT(rows); i++) {
        corbel_trust trust = trust_at(rows[i / 2].now);
        trust.crls = i % 2 ? der_of(rows[i / 2].crl) : data_file(rows[i / 2].crl);
        assert_status(validate(trust, "leaf issuer"), rows[i / 2].status);
    }
}

static const char *x5t(const char *name, corbel_alg hash)
{
    corbel_buffer out = room(80);
    assert_ok(corbel_x5t_encode(provider(), hash, cert(name), &out));
    return edn_of(written(out));
}

static corbel_status by_certificate(const char *protected_params, const char *unprotected_params,
                                    corbel_x509_signer *signer)
{
    corbel_bytes message =
        forged(test_key("p256", CORBEL_ALG_NONE), format("<<{1: -7, %s}>>", protected_params),
               format("{%s}", unprotected_params), HELLO);
    corbel_keyring ring = corbel_x509_keyring(signer);
    corbel_verified out;
    signer->trust = trust_at(YEAR_2030);
    signer->provider = provider();
    corbel_status status = corbel_verify(&ring, message, NULL, &out);
    corbel_key_release(&signer->key);
    assert_bytes(signer->certificate, status == CORBEL_OK ? cert("leaf") : hex(""));
    return status;
}

TEST(the_signer_is_found_in_either_bucket_and_is_covered_or_not)
{
    const char *leaf = hex_of(cert("leaf"));
    const char *issuer = hex_of(cert("issuer"));
    const char *chain = format("33: [h'%s', h'%s']", leaf, issuer);
    const char *bag = format("32: [h'%s', h'%s', h'%s']", issuer, hex_of(cert("cousin")), leaf);
    const struct {
        const char *protected_params, *unprotected_params;
        bool covered;
    } rows[] = {{format("%s, 2: [33]", chain), "", true},
                {"", chain, false},
                {bag, "", true},
                {"", bag, false},
                {format("34: %s", x5t("leaf", CORBEL_SHA384)), chain, true},
                {format("34: %s", x5t("leaf", CORBEL_SHA256)), bag, true},
                {"", format("%s, 34: %s", chain, x5t("leaf", CORBEL_SHA512)), false},
                {"", format("%s, 34: [-14, h'00']", chain), false},
                {format("33: h'%s'", leaf), format("32: h'%s'", issuer), true},
                {bag, chain, true},
                {format("32: h'%s'", issuer), format("33: [h'%s']", leaf), false}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_x509_signer signer = {.alg = CORBEL_ALG_NONE};
        assert_ok(by_certificate(rows[i].protected_params, rows[i].unprotected_params, &signer));
        assert_int_equal(signer.covered, rows[i].covered);
        signer.require_covered = true;
        assert_status(by_certificate(rows[i].protected_params, rows[i].unprotected_params, &signer),
                      rows[i].covered ? CORBEL_OK : CORBEL_ERR_CERT_UNPROTECTED);
    }
}

TEST(certificates_that_do_not_vouch_for_the_signature_are_refused)
{
    const char *issuer = hex_of(cert("issuer"));
    const char *chain = format("33: [h'%s', h'%s']", hex_of(cert("leaf")), issuer);
    const struct {
        const char *params;
        corbel_status status;
    } rows[] = {
        {"", CORBEL_ERR_CERT_MISSING},
        {"33: []", CORBEL_ERR_CERT_MISSING},
        {"33: [1]", CORBEL_ERR_CERT_MALFORMED},
        {"33: h'00'", CORBEL_ERR_CERT_MALFORMED},
        {format("32: [%s]", repeat("h'',", 33)), CORBEL_ERR_CERT_COUNT},
        {format("33: [h'%s', h'%s']", hex_of(cert("cousin")), issuer), CORBEL_ERR_ALG_MISMATCH},
        {format("33: [h'%s', h'%s']", issuer, hex_of(cert("leaf"))), CORBEL_ERR_CERT_USAGE},
        {format("%s, 34: %s", chain, x5t("issuer", CORBEL_SHA256)), CORBEL_ERR_CERT_THUMBPRINT},
        {format("%s, 34: [-14, h'00']", chain), CORBEL_ERR_CERT_THUMBPRINT},
        {format("%s, 34: [-16]", chain), CORBEL_ERR_CERT_THUMBPRINT}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(by_certificate(rows[i].params, "", &(corbel_x509_signer){0}), rows[i].status);
    }
    assert_status(by_certificate(chain, "", &(corbel_x509_signer){.alg = CORBEL_ES384}),
                  CORBEL_ERR_ALG_MISMATCH);
    assert_status(by_certificate(format("33: [h'%s', h'%s']", hex_of(cert("pss")), issuer), "",
                                 &(corbel_x509_signer){.alg = CORBEL_PS256}),
                  CORBEL_ERR_ALG_MISMATCH);
}

TEST(an_expired_certificate_in_a_bag_is_named_though_another_key_was_tried)
{
    const char *bag = format("{32: [h'%s', h'%s', h'%s']}", hex_of(cert("leaf")),
                             hex_of(cert("pss")), hex_of(cert("issuer")));
    corbel_x509_signer signer = {.trust = trust_at(YEAR_2035 + 1), .provider = provider()};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    corbel_verified out;
    corbel_bytes message = forged(test_key("p256", CORBEL_ALG_NONE), "<<{1: -7}>>", bag, HELLO);
    assert_status(corbel_verify(&ring, message, NULL, &out), CORBEL_ERR_CERT_EXPIRED);
}

TEST(chunked_certificates_are_joined_apart_from_the_payload)
{
    const char *chain = format("{33: [(_ h'', h'%s', h''), (_ h'30', h'%s')]}",
                               hex_of(cert("leaf")), hex_of(cert("issuer")) + 2);
    corbel_bytes message = forged(test_key("p256", CORBEL_ALG_NONE), "<<{1: -7}>>", chain, HELLO);
    corbel_x509_signer signer = {.trust = trust_at(YEAR_2030), .provider = provider()};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    corbel_verify_options options = {.scratch = scratch_room(2 * message.len)};
    corbel_verified out;
    assert_status(corbel_verify(&ring, message, &options, &out), CORBEL_ERR_SCRATCH);
    ring.scratch = corbel_scratch_of((uint8_t *)options.scratch.ptr + 1, options.scratch.cap - 1);
    assert_status(corbel_verify(&ring, message, &options, &out), CORBEL_ERR_ARGUMENT);
    ring.scratch = scratch_room(2 * message.len);
    assert_ok(corbel_verify(&ring, message, &options, &out));
    assert_bytes(signer.certificate, cert("leaf"));
    corbel_key_release(&signer.key);
}

TEST(one_certificate_is_written_bare_and_several_in_an_array)
{
    corbel_buffer out = room(20000);
    assert_ok(corbel_x5chain_encode(cert("leaf"), &out));
    assert_edn(written(out), format("h'%s'", hex_of(cert("leaf"))));
    corbel_bytes pem = corbel_string(
        format("%s%s", text_of(data_file("leaf.crt")), text_of(data_file("issuer.crt"))));
    assert_ok(corbel_x5chain_encode(pem, &out));
    assert_edn(written(out),
               format("[h'%s', h'%s']", hex_of(cert("leaf")), hex_of(cert("issuer"))));
    corbel_buffer small = room(out.len - 1);
    assert_status(corbel_x5chain_encode(pem, &small), CORBEL_ERR_BUFFER);
    assert_int_equal(small.len, out.len);

    assert_ok(
        corbel_x5chain_encode(corbel_string(repeat(text_of(data_file("leaf.crt")), 32)), &out));
    assert_status(
        corbel_x5chain_encode(corbel_string(repeat(text_of(data_file("leaf.crt")), 33)), &out),
        CORBEL_ERR_CERT_COUNT);
    assert_status(corbel_x5chain_encode(corbel_bytes_of(pem.ptr, pem.len - 40), &out),
                  CORBEL_ERR_CERT_MALFORMED);
    assert_status(corbel_x5chain_encode(hex(format("%s30", hex_of(cert("leaf")))), &out),
                  CORBEL_ERR_CERT_MALFORMED);
    assert_status(corbel_x5chain_encode(der_of("p256.pub.pem"), &out), CORBEL_ERR_CERT_MALFORMED);
    assert_status(corbel_x5chain_encode(HELLO, &out), CORBEL_ERR_CERT_MALFORMED);

    assert_ok(corbel_x5t_encode(provider(), CORBEL_SHA256, corbel_string("abc"),
                                &out)); /* FIPS 180-4's example */
    assert_edn(written(out),
               "[-16, h'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad']");
    small = room(35);
    assert_status(corbel_x5t_encode(provider(), CORBEL_SHA256, HELLO, &small), CORBEL_ERR_BUFFER);
    assert_status(corbel_x5t_encode(provider(), -14, HELLO, &out), CORBEL_ERR_ALG_UNKNOWN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_has_to_lead_to_an_anchor_through_cas),
        cmocka_unit_test(each_issuer_of_one_name_is_tried),
        cmocka_unit_test(a_changed_certificate_is_refused),
        cmocka_unit_test(the_time_is_the_callers_to_the_second),
        cmocka_unit_test(anchors_are_a_bundle_of_pem_or_der),
        cmocka_unit_test(a_crl_has_to_be_sound_current_and_silent_about_the_chain),
        cmocka_unit_test(the_signer_is_found_in_either_bucket_and_is_covered_or_not),
        cmocka_unit_test(certificates_that_do_not_vouch_for_the_signature_are_refused),
        cmocka_unit_test(an_expired_certificate_in_a_bag_is_named_though_another_key_was_tried),
        cmocka_unit_test(chunked_certificates_are_joined_apart_from_the_payload),
        cmocka_unit_test(one_certificate_is_written_bare_and_several_in_an_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
