/* Messages whose signers are trusted by their certificates. */
#include "chains.h"

#define HELLO corbel_string("hello")

static corbel_x509_signer signer;
static corbel_keyring ring;
static corbel_verify_options options;
static const char *reports;

static void report(void *context, const corbel_x509_signer *verified, size_t index)
{
    (void)context;
    reports = format("%s%zu%s", reports, index, verified->covered ? "c" : "u");
}

static void start(const char *crls)
{
    signer = (corbel_x509_signer){.trust = {.store = store_of(certificate_of(&root), crls),
                                            .now = YEAR_2030,
                                            .fault = &fault},
                                  .on_verified = report};
    ring = corbel_x509_keyring(&signer);
    options = (corbel_verify_options){0};
}

static corbel_status verify(corbel_bytes message)
{
    corbel_verified out;
    reports = "";
    corbel_status status = corbel_verify(&ring, message, &options, &out);
    corbel_key_release(&signer.key);
    return status;
}

static corbel_bytes sign1(const char *protected_params, const char *unprotected_params,
                          corbel_bytes payload)
{
    return forged(pki_key(leaf.key), format("<<{1: -7, %s}>>", protected_params),
                  format("{%s}", unprotected_params), payload);
}

static const char *chain_from(const char *first)
{
    return format("[h'%s', h'%s']", first, certificate_of(&ca));
}

typedef struct {
    const char *key, *chain;
    bool is_unprotected;
} signer_spec;

static corbel_bytes cose_sign(const signer_spec *specs, size_t count, corbel_bytes payload)
{
    corbel_signer signers[CORBEL_MAX_SIGNERS];
    corbel_param params[CORBEL_MAX_SIGNERS];
    for (size_t i = 0; i < count; i++) {
        params[i] = (corbel_param){corbel_int_value(CORBEL_HEADER_X5CHAIN),
                                   corbel_encoded_value(edn(specs[i].chain), CORBEL_NO_SCRATCH),
                                   specs[i].is_unprotected ? CORBEL_UNPROTECTED : CORBEL_PROTECTED};
        signers[i] = (corbel_signer){.key = pki_key(specs[i].key),
                                     .params = corbel_params_of(&params[i], 1)};
    }
    corbel_buffer out = room(count * 12000 + payload.len);
    assert_ok(corbel_sign_many(signers, count, payload, NULL, &out));
    return written(out);
}

TEST(the_chain_may_have_a_text_label_or_come_beside_the_message)
{
    const char *own = certificate_of(&leaf);
    start(NULL);
    assert_ok(verify(
        sign1(format("2: [\"x5chain\"], \"x5chain\": %s", chain_from(own)), "33: h'00'", HELLO)));
    assert_true(signer.covered);

    corbel_bytes beside[CORBEL_MAX_CERTIFICATES + 1] = {hex(own), hex(certificate_of(&ca))};
    signer.chain = beside;
    signer.chain_count = 2;
    assert_ok(verify(sign1("", "", HELLO)));
    assert_false(signer.covered);
    assert_ok(verify(sign1(format("33: h'%s'", own), "", HELLO)));
    assert_true(signer.covered);
    beside[0] = hex(CERT(.name = "Other", .key = "4", .issuer = &ca));
    assert_status(verify(sign1("", "", HELLO)), CORBEL_ERR_SIGNATURE);
    signer.chain_count = COUNT(beside);
    assert_status(verify(sign1("", "", HELLO)), CORBEL_ERR_CERT_COUNT);
}

TEST(only_a_signed_iat_sets_the_time)
{
    const char *lapsed = format("33: %s", chain_from(LEAF(.issuer = &ca, .to = "2025")));
    start(NULL);
    assert_fault(verify(sign1(format("%s, 15: {6: 1700000000}", lapsed), "", HELLO)),
                 CORBEL_ERR_CERT_EXPIRED, "CN=Device");
    signer.at_iat = true;
    assert_ok(verify(sign1(format("%s, 15: {6: 1(1700000000)}", lapsed), "", HELLO)));
    assert_ok(verify(sign1(lapsed, "", edn("{6: 1700000000.5}"))));
    assert_status(verify(sign1(lapsed, "", edn("{6: 1800000000}"))), CORBEL_ERR_CERT_EXPIRED);
    assert_fault(verify(sign1(lapsed, "15: {6: 1700000000}", HELLO)), CORBEL_ERR_CLAIM_MISSING,
                 "iat");
    assert_status(verify(sign1(lapsed, "", edn("{}"))), CORBEL_ERR_CLAIM_MISSING);
    assert_status(verify(sign1(lapsed, "", edn("{6: \"now\"}"))), CORBEL_ERR_CLAIM_VALUE);
    assert_status(verify(sign1(lapsed, "", edn("{6: 1.0e300}"))), CORBEL_ERR_CLAIM_VALUE);
    assert_status(verify(sign1(lapsed, "", edn("{6: -1.0e300}"))), CORBEL_ERR_CLAIM_VALUE);
}

TEST(a_backdated_iat_escapes_no_crl)
{
    corbel_bytes message =
        sign1(format("33: %s", chain_from(certificate_of(&leaf))), "", edn("{6: 1700000000}"));
    const struct {
        const char *crl;
        corbel_status status;
    } rows[] = {{CRL(.issuer = &ca), CORBEL_OK},
                {CRL(.issuer = &ca, .revoked = "03"), CORBEL_ERR_CERT_REVOKED},
                {CRL(.issuer = &ca, .from = "2023", .to = "2025"), CORBEL_ERR_CRL}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        start(rows[i].crl);
        signer.at_iat = true;
        assert_status(verify(message), rows[i].status);
    }
}

TEST(every_signer_is_reported_and_the_first_is_named)
{
    const char *first = certificate_of(&leaf);
    const signer_spec specs[] = {
        {"4", chain_from(CERT(.name = "Lapsed", .key = "4", .issuer = &ca, .to = "2025"))},
        {"3", chain_from(first)},
        {"3", chain_from(LEAF(.issuer = &ca, .to = "2039")), true},
        {"5", chain_from(CERT(.name = "Other", .key = "5", .issuer = &ca))}};
    start(NULL);
    ring.min_signers = 2;
    assert_ok(verify(cose_sign(specs, 4, HELLO)));
    assert_string_equal(reports, "1c2u3c");
    assert_hex(signer.certificate, first);
    assert_status(verify(cose_sign(specs, 3, HELLO)),
                  CORBEL_ERR_QUORUM); /* two certificates of one key */
    options.all_signers = true;
    assert_fault(verify(cose_sign(specs, 4, HELLO)), CORBEL_ERR_CERT_EXPIRED, "CN=Lapsed");
}

TEST(one_budget_covers_a_message_and_is_enough_for_32_signers)
{
    signer_spec specs[CORBEL_MAX_SIGNERS];
    for (size_t i = 0; i < COUNT(specs); i++) {
        const char *key = format("%zu", 10 + i);
        specs[i] =
            (signer_spec){key, chain_from(CERT(.name = "Device", .key = key, .issuer = &ca))};
    }
    start(format("%s%s", CRL(.issuer = &ca), CRL(.issuer = &root)));
    ring.min_signers = COUNT(specs);
    corbel_bytes message = cose_sign(specs, COUNT(specs), edn("{}"));
    assert_ok(verify(message));
    assert_ok(verify(message));

    corbel_token token;
    assert_ok(corbel_token_verify_with(&ring, message, NULL, &token));
    assert_status(corbel_token_verify_with(&ring, cose_sign(specs, COUNT(specs), message),
                                           &(corbel_token_policy){.message.all_signers = true},
                                           &token),
                  CORBEL_ERR_CERT_BUDGET);

    const char *junk = chain_from(LEAF(.issuer = &ca, .signing_key = "9"));
    junk = format("%.*s", (int)strlen(junk) - 1, junk);
    party namesake = ca;
    namesake.serial = "0f";
    for (size_t i = 0; i < COUNT(specs) - 1; i++) {
        specs[i].chain = format("%s, h'%s']", junk, certificate_of(&namesake));
    }
    ring.min_signers = 1;
    assert_int_not_equal(verify(cose_sign(specs, COUNT(specs), HELLO)), CORBEL_OK);
    assert_ok(verify(cose_sign(specs + 16, 16, HELLO)));
}

TEST(short_scratch_of_the_keyring_is_named_and_measured)
{
    const char *own = certificate_of(&leaf);
    corbel_bytes message =
        sign1("", format("33: [(_ h'30', h'%s'), h'%s']", own + 2, certificate_of(&ca)), HELLO);
    corbel_error error = {0};
    start(NULL);
    options.error = &error;
    assert_status(verify(message), CORBEL_ERR_SCRATCH);
    assert_string_equal(error.subject, "the keyring's scratch");
    corbel_token token;
    corbel_error of_token = {0};
    assert_status(corbel_token_verify_with(
                      &ring, message, &(corbel_token_policy){.message.error = &of_token}, &token),
                  CORBEL_ERR_SCRATCH);
    assert_int_equal(of_token.needed, error.needed);
    ring.scratch = scratch_room(error.needed);
    assert_ok(verify(message));
}

TEST(the_fallback_provider_reads_what_mbedtls_cannot)
{
    if (!has_eddsa()) {
        skip();
    }
    party edwards = {.name = "Edwards", .key = "ed25519", .ca = true};
    corbel_bytes bundles[] = {hex(certificate_of(&edwards)), hex(CRL(.issuer = &edwards))};
    corbel_trust_options both = {
        .anchors = bundles, .anchor_bundles = 1, .crls = bundles + 1, .crl_bundles = 1};
    corbel_trust_store *store;
    assert_status(corbel_trust_store_new(&store, &both), CORBEL_ERR_ANCHORS);
    both.fallback = provider();
    assert_ok(corbel_trust_store_new(&store, &both));

    corbel_param chain = {
        corbel_int_value(CORBEL_HEADER_X5CHAIN),
        corbel_bytes_value(hex(CERT(.name = "Device", .key = "ed25519", .issuer = &edwards)))};
    start(NULL);
    signer.trust.store = store;
    options.scratch = scratch_room(1000);
    assert_ok(verify(signed_by(pki_key("ed25519"), HELLO,
                               &(corbel_sign_options){.params = corbel_params_of(&chain, 1),
                                                      .scratch = options.scratch})));
    corbel_trust_store_free(store);
}

TEST(a_header_that_cannot_be_read_is_not_passed_over_for_the_payloads_iat)
{
    corbel_param chain = {corbel_int_value(CORBEL_HEADER_X5CHAIN),
                          corbel_bytes_value(hex(LEAF(.issuer = &root)))};
    corbel_signer device = {.key = pki_key(leaf.key), .params = corbel_params_of(&chain, 1)};
    corbel_buffer out = room(1000);
    assert_ok(corbel_sign_many(&device, 1, edn("{6: 1700000000}"),
                               &(corbel_sign_options){.protected_bytes = hex("a10300")}, &out));
    corbel_bytes chunked =
        hex(format("d86284 5f41a1420300ff %s", hex_of(written(out)) + strlen("d8628443a10300")));
    start(NULL);
    signer.at_iat = true;
    assert_status(verify(chunked), CORBEL_ERR_SCRATCH);
    ring.scratch = scratch_room(2 * chunked.len);
    assert_ok(verify(chunked));
}

TEST(the_fallback_provider_parses_for_itself_what_mbedtls_has_seen)
{
    if (!has_eddsa()) {
        skip();
    }
    corbel_bytes anchor = hex(certificate_of(&root));
    corbel_trust_options both = {.anchors = &anchor, .anchor_bundles = 1, .fallback = provider()};
    corbel_trust_store *store;
    assert_ok(corbel_trust_store_new(&store, &both));
    assert_ok(VALIDATE(store, LEAF(.issuer = &root)));
    assert_ok(VALIDATE(store, CERT(.name = "Device", .key = "ed25519", .issuer = &root)));
    corbel_trust_store_free(store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chain_may_have_a_text_label_or_come_beside_the_message),
        cmocka_unit_test(only_a_signed_iat_sets_the_time),
        cmocka_unit_test(a_backdated_iat_escapes_no_crl),
        cmocka_unit_test(every_signer_is_reported_and_the_first_is_named),
        cmocka_unit_test(one_budget_covers_a_message_and_is_enough_for_32_signers),
        cmocka_unit_test(short_scratch_of_the_keyring_is_named_and_measured),
        cmocka_unit_test(the_fallback_provider_reads_what_mbedtls_cannot),
        cmocka_unit_test(a_header_that_cannot_be_read_is_not_passed_over_for_the_payloads_iat),
        cmocka_unit_test(the_fallback_provider_parses_for_itself_what_mbedtls_has_seen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
