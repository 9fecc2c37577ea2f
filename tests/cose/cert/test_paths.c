/* Path building and validation. The expected verdicts are those of RFC 5280, 6.1. */
#include <mbedtls/version.h>

#include "chains.h"

static const corbel_trust_store *root_store(void)
{
    return store_of(certificate_of(&root), NULL);
}

TEST(a_refusal_names_the_certificate_and_its_date)
{
    const char *issuer = certificate_of(&ca);
    assert_ok(VALIDATE(root_store(), certificate_of(&leaf), issuer));
    assert_ok(fault.status);
    assert_ok(VALIDATE(root_store(), LEAF(.issuer = &ca, .from = "1999", .to = "2051"), issuer));
    assert_fault(VALIDATE(root_store(), LEAF(.issuer = &ca, .to = "2025"), issuer),
                 CORBEL_ERR_CERT_EXPIRED, "CN=Device was valid until 1735689600");
    party late = ca;
    late.from = "2035";
    assert_fault(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&late)),
                 CORBEL_ERR_CERT_NOT_YET_VALID, "CN=CA is valid from 2051222400");
    assert_fault(VALIDATE(root_store(), certificate_of(&leaf)), CORBEL_ERR_CERT_UNTRUSTED,
                 "CN=Device has an issuer that is not trusted: CN=CA");
    assert_ok(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&late), issuer));
    assert_ok(fault.status);
}

TEST(certificates_may_be_judged_at_another_time)
{
    corbel_trust trust = {.store = root_store(), .cert_time = YEAR_2025};
    assert_ok(VALIDATE_WITH(trust, LEAF(.issuer = &root, .to = "2025")));
    assert_status(VALIDATE_WITH(trust, LEAF(.issuer = &root, .from = "2026")),
                  CORBEL_ERR_CERT_NOT_YET_VALID);
    trust.anchors = hex("00");
    assert_status(VALIDATE_WITH(trust, LEAF(.issuer = &root)), CORBEL_ERR_ARGUMENT);
    trust = (corbel_trust){.store = trust.store, .crls = hex("00")};
    assert_status(VALIDATE_WITH(trust, LEAF(.issuer = &root)), CORBEL_ERR_ARGUMENT);
}

TEST(a_forged_certificate_is_untrusted_whatever_else_is_wrong_with_it)
{
    assert_fault(VALIDATE(root_store(), LEAF(.issuer = &ca, .signing_key = "9", .to = "2025"),
                          certificate_of(&ca)),
                 CORBEL_ERR_CERT_UNTRUSTED, "CN=Device");
    party forged_ca = ca;
    forged_ca.signing_key = "9";
    assert_fault(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&forged_ca)),
                 CORBEL_ERR_CERT_UNTRUSTED, "CN=CA");
}

TEST(a_pinned_certificate_is_its_own_anchor)
{
    const char *pinned = certificate_of(&leaf);
    assert_ok(VALIDATE(store_of(pinned, NULL), pinned));
    assert_status(
        VALIDATE(store_of(pinned, NULL), LEAF(.issuer = &ca, .to = "2039"), certificate_of(&ca)),
        CORBEL_ERR_CERT_UNTRUSTED);
    assert_fault(
        VALIDATE(store_of(pinned, NULL), CERT(.name = "Child", .key = "4", .issuer = &leaf)),
        CORBEL_ERR_CERT_UNTRUSTED, "CN=Device is not a CA");
    pinned = LEAF(.issuer = &ca, .to = "2025");
    assert_status(VALIDATE(store_of(pinned, NULL), pinned), CORBEL_ERR_CERT_EXPIRED);
}

TEST(an_issuer_has_to_be_a_ca_within_its_limits)
{
    party issuer = ca;
    issuer.usage = "0102";
    assert_fault(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&issuer)),
                 CORBEL_ERR_CERT_UNTRUSTED, "keyCertSign");
    issuer.usage = "0306"; /* keyCertSign is among the unused bits */
    assert_fault(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&issuer)),
                 CORBEL_ERR_CERT_UNTRUSTED, "keyCertSign");
    issuer.usage = "000d"; /* with keyAgreement and encipherOnly */
    assert_status(VALIDATE(root_store(), certificate_of(&leaf), certificate_of(&issuer)),
                  has_eddsa() ? CORBEL_OK : CORBEL_ERR_CERT_UNSUPPORTED);
    party old = {.name = "Old", .key = "5", .issuer = &root, .is_version_1 = true};
    assert_fault(VALIDATE(root_store(), LEAF(.issuer = &old), certificate_of(&old)),
                 CORBEL_ERR_CERT_UNTRUSTED, "is not a CA");
    old.issuer = NULL;
    assert_ok(VALIDATE(store_of(certificate_of(&old), NULL), LEAF(.issuer = &old)));

    party limited = root;
    limited.extensions = extension("551d13", true, "30060101ff020100");
    assert_fault(VALIDATE(store_of(certificate_of(&limited), NULL), certificate_of(&leaf),
                          certificate_of(&ca)),
                 CORBEL_ERR_CERT_UNTRUSTED, "pathLenConstraint");
    party rekeyed = {.name = "Root", .key = "6", .issuer = &root, .ca = true, .has_key_ids = true};
    assert_ok(VALIDATE(store_of(certificate_of(&limited), NULL), LEAF(.issuer = &rekeyed),
                       certificate_of(&rekeyed)));
    limited.extensions = extension("551d13", true, "30060101ff020101");
    assert_ok(VALIDATE(store_of(certificate_of(&limited), NULL), certificate_of(&leaf),
                       certificate_of(&ca)));
}

TEST(only_a_name_that_matches_makes_a_ca_self_issued)
{
    /* In one set with a common name, these units leave its checksum as it is. */
    static const char *const units[] = {"016925f7ef", "030a6d2b49", "29a637279d", "33531a7bbe",
                                        "34c0823426", "373782e731", "4375ba0308", "5b0cf90dac",
                                        "6f65095c86", "954d2cc99c", "978b5e9954", "a596029c94",
                                        "b1982ca5c8", "b65d1f7c4d", "cc6a26ed5b", "f150e4eef7"};
    const char *common = tlv(0x30, "0603550403%s", text_tlv(0x0c, "Root"));
    const char *unit = tlv(0x30, "060355040b%s", text_tlv(0x0c, "Root"));
    const char *colliding = common;
    for (size_t i = 0; i < COUNT(units); i++) {
        colliding = format("%s%s", colliding, tlv(0x30, "060355040b%s", text_tlv(0x0c, units[i])));
    }
    const char *const other_names[] = {
        tlv(0x31, "%s", colliding),
        tlv(0x31, "%s", unit),
        tlv(0x31, "%s", tlv(0x30, "0603550403%s", text_tlv(0x0c, "Ro ot"))),
        format("%s%s", tlv(0x31, "%s", common), tlv(0x31, "%s", unit)),
        "",
    };
    party limited = root;
    limited.extensions = extension("551d13", true, "30060101ff020100");
    const corbel_trust_store *store = store_of(certificate_of(&limited), NULL);
    party sub = {.name = " ROOT ", .key = "6", .issuer = &root, .ca = true, .has_key_ids = true};
    assert_ok(VALIDATE(store, LEAF(.issuer = &sub), certificate_of(&sub)));
    for (size_t i = 0; i < COUNT(other_names); i++) {
        sub.name = format("#%s", tlv(0x30, "%s", other_names[i]));
        assert_fault(VALIDATE(store, LEAF(.issuer = &sub), certificate_of(&sub)),
                     CORBEL_ERR_CERT_UNTRUSTED, "pathLenConstraint");
    }

    /* Bytes that are no characters match only if the whole names are the same bytes. */
    if (has_eddsa()) {
        return; /* OpenSSL reads no such certificate */
    }
    limited.name = "\xfe";
    sub.issuer = &limited;
    store = store_of(certificate_of(&limited), NULL);
    const char *const garbled[] = {"\xfe", "\xff"};
    for (size_t i = 0; i < COUNT(garbled); i++) {
        sub.name = garbled[i];
        VALIDATE(store, LEAF(.issuer = &sub), certificate_of(&sub));
        assert_int_equal(strstr(sentence_of(&fault), "pathLenConstraint") != NULL, i);
    }
}

TEST(key_identifiers_pick_among_namesakes_at_no_cost)
{
    const char *chain[64] = {certificate_of(&leaf)};
    for (int i = 1; i < 62; i++) {
        chain[i] = CERT(.name = "CA", .key = format("%d", 10 + i), .issuer = &root, .ca = true,
                        .has_key_ids = true);
    }
    chain[62] = certificate_of(&ca);
    assert_ok(validate_all((corbel_trust){.store = root_store()}, chain));

    party plain = ca;
    plain.has_key_ids = false;
    chain[0] = LEAF(.issuer = &plain);
    assert_status(validate_all((corbel_trust){.store = root_store()}, chain),
                  CORBEL_ERR_CERT_BUDGET);
    chain[30] = chain[62];
    assert_ok(validate_all((corbel_trust){.store = root_store()}, chain));

    const char *by_serial = extension(
        "551d23", false, tlv(0x30, "%s820102", tlv(0xa1, "%s", tlv(0xa4, "%s", name_der("Root")))));
    assert_ok(VALIDATE(root_store(), LEAF(.issuer = &plain, .extensions = by_serial),
                       certificate_of(&ca)));
    plain.serial = "09";
    assert_status(VALIDATE(root_store(), LEAF(.issuer = &plain, .extensions = by_serial),
                           certificate_of(&plain)),
                  CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(certificates_that_all_issued_each_other_end_in_the_budget)
{
    party plain = {.name = "CA", .key = "2", .issuer = &root, .ca = true};
    const char *chain[32] = {LEAF(.issuer = &plain)};
    for (int i = 1; i < 30; i++) {
        chain[i] = CERT(.name = "CA", .key = format("%d", 10 + i), .ca = true);
    }
    assert_status(validate_all((corbel_trust){.store = root_store()}, chain),
                  CORBEL_ERR_CERT_BUDGET);
    chain[30] = certificate_of(&plain);
    assert_ok(validate_all((corbel_trust){.store = root_store()}, chain));
}

static const char *name_of(unsigned string_tag, const char *content)
{
    return format("#%s",
                  tlv(0x30, "%s",
                      tlv(0x31, "%s", tlv(0x30, "0603550403%s", tlv(string_tag, "%s", content)))));
}

TEST(names_match_in_any_case_and_string_type)
{
    party spelled = ca;
    spelled.name = name_of(0x13, "6361");
    assert_ok(VALIDATE(root_store(), LEAF(.issuer = &spelled), certificate_of(&ca)));
    const char *others[] = {name_of(0x1e, "00430041"), name_of(0x1c, "0000004300000041"), " CA  "};
    for (size_t i = 0; i < COUNT(others); i++) {
        spelled.name = others[i];
        assert_status(VALIDATE(root_store(), LEAF(.issuer = &spelled), certificate_of(&ca)),
                      has_eddsa() ? CORBEL_OK : CORBEL_ERR_CERT_UNSUPPORTED);
    }
    spelled.name = "C A";
    assert_status(VALIDATE(root_store(), LEAF(.issuer = &spelled), certificate_of(&ca)),
                  CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(a_name_is_shown_escaped_and_cut)
{
    const char *unit = tlv(0x31, "%s", tlv(0x30, "060355040b%s", text_tlv(0x0c, repeat("u", 130))));
    const char *common = tlv(0x31, "%s", tlv(0x30, "0603550403%s", text_tlv(0x0c, "x")));
    const char *const rows[][2] = {
        {"a\033[1m\"", "CN=a\\u001b[1m\\\" "},
        {name_of(0x0c, "61ff"), "CN=a\xef\xbf\xbd "},
        {name_of(0x1e, "00e900"), "CN=\xc3\xa9\xef\xbf\xbd "},
        {format("#%s", tlv(0x30, "3109300706022a030c0161%s", common)), "1.2.3=a, CN=x "},
        {format("#%s", tlv(0x30, "%s%s", unit, common)), "CN=x "},
        {format("#%s", tlv(0x30, "%s", unit)), format("OU=%s... ", repeat("u", 121))}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_fault(VALIDATE(root_store(), CERT(.name = rows[i][0], .key = "3", .issuer = &ca)),
                     CORBEL_ERR_CERT_UNTRUSTED, rows[i][1]);
    }
}

TEST(the_subject_and_the_purpose_can_be_insisted_on)
{
    const char *signs_code =
        LEAF(.issuer = &root,
             .extensions = extension("551d25", true, "300e06022a0306082b06010505070303"));
    corbel_trust trust = {.store = root_store(), .subject = "Device", .eku = "1.3.6.1.5.5.7.3.3"};
    assert_ok(VALIDATE_WITH(trust, signs_code));
    assert_fault(VALIDATE_WITH(trust, LEAF(.issuer = &root)), CORBEL_ERR_CERT_USAGE,
                 "1.3.6.1.5.5.7.3.3");
    trust.eku = "1.3.6.1.5.5.7.3";
    assert_status(VALIDATE_WITH(trust, signs_code), CORBEL_ERR_CERT_USAGE);
    trust.eku = "codeSigning";
    assert_status(VALIDATE_WITH(trust, signs_code), CORBEL_ERR_ARGUMENT);
    trust.eku = format("1%s", repeat(".1", 200));
    assert_status(VALIDATE_WITH(trust, signs_code), CORBEL_ERR_ARGUMENT);
    trust.eku = NULL;
    trust.subject = "a\xfe";
    assert_status(
        VALIDATE_WITH(trust, CERT(.name = name_of(0x0c, "61efbfbd"), .key = "3", .issuer = &root)),
        CORBEL_ERR_CERT_SUBJECT);
    const char *others[] = {"Devic", "Device2", "device", ""};
    for (size_t i = 0; i < COUNT(others); i++) {
        trust.subject = others[i];
        assert_status(VALIDATE_WITH(trust, signs_code), CORBEL_ERR_CERT_SUBJECT);
    }
    trust.subject = "a";
    assert_ok(
        VALIDATE_WITH(trust, CERT(.name = name_of(0x1e, "0061"), .key = "3", .issuer = &root)));
    const char *two_names = "#3018310a300806035504030c0161310a300806035504030c0162";
    assert_status(VALIDATE_WITH(trust, CERT(.name = two_names, .key = "3", .issuer = &root)),
                  CORBEL_ERR_CERT_SUBJECT);
    assert_status(VALIDATE_WITH(trust, CERT(.name = "#300c310a3008060355040a0c0161", .key = "3",
                                            .issuer = &root)),
                  CORBEL_ERR_CERT_SUBJECT);
}

TEST(a_critical_extension_has_to_be_known_or_allowed)
{
    const char *tcb_info =
        LEAF(.issuer = &root, .extensions = extension("678105050401", true, "3000"));
    assert_fault(VALIDATE(root_store(), tcb_info), CORBEL_ERR_CERT_UNSUPPORTED,
                 "CN=Device has an unknown critical extension: 2.23.133.5.4.1");
    assert_ok(VALIDATE(root_store(), LEAF(.issuer = &root,
                                          .extensions = extension("678105050401", false, "3000"))));
    assert_ok(
        VALIDATE(root_store(), LEAF(.issuer = &root,
                                    .extensions = extension("551d20", true, "3006300406022a03"))));

    corbel_bytes anchors = hex(certificate_of(&root));
    const char *allowed[] = {"1.2.3", "2.23.133.5.4.1"};
    corbel_trust_options options = {.anchors = &anchors,
                                    .anchor_bundles = 1,
                                    .allowed_extensions = allowed,
                                    .allowed_count = 2,
                                    .provider = provider()};
    corbel_trust_store *store;
    assert_ok(corbel_trust_store_new(&store, &options));
    assert_ok(VALIDATE(store, tcb_info));
    corbel_trust_store_free(store);
    allowed[0] = "1.2.";
    assert_status(corbel_trust_store_new(&store, &options), CORBEL_ERR_ARGUMENT);
    assert_null(store);
}

TEST(constraints_are_checked_by_openssl_and_refused_by_mbedtls)
{
    const char *only_fleet =
        tlv(0x30, "%s", tlv(0xa0, "%s", tlv(0x30, "%s", text_tlv(0x82, "fleet.example"))));
    const char *policy = extension("551d20", false, "3006300406022a03");
    const struct {
        const char *of_ca, *of_leaf;
        bool is_valid;
    } rows[] = {
        {extension("551d1e", true, only_fleet),
         extension("551d11", false, tlv(0x30, "%s", text_tlv(0x82, "a.fleet.example"))), true},
        {extension("551d1e", false, only_fleet),
         extension("551d11", false, tlv(0x30, "%s", text_tlv(0x82, "a.other.example"))), false},
        {format("%s%s", policy, extension("551d24", true, "3003800100")), policy, true},
        {format("%s%s", policy, extension("551d24", false, "3003800100")), "", false},
        {extension("551d36", true, "020100"), "", true}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        party constrained = ca;
        constrained.extensions = rows[i].of_ca;
        corbel_status status =
            VALIDATE(root_store(), LEAF(.issuer = &ca, .extensions = rows[i].of_leaf),
                     certificate_of(&constrained));
        if (has_eddsa()) {
            assert_status(status, rows[i].is_valid ? CORBEL_OK : CORBEL_ERR_CERT_UNTRUSTED);
        } else {
            assert_fault(status, CORBEL_ERR_CERT_UNSUPPORTED, "OpenSSL");
        }
    }
}

TEST(each_kind_of_key_signs_certificates_and_crls)
{
    const char *keys[] = {"rsa", "pss", "p384", "ed25519"};
    for (size_t i = 0; i < COUNT(keys) - !has_eddsa(); i++) {
        party issuer = {.name = "CA", .key = keys[i], .issuer = &root, .ca = true};
        const char *anchor = certificate_of(&root);
        assert_ok(VALIDATE(store_of(anchor, CRL(.issuer = &issuer)), LEAF(.issuer = &issuer),
                           certificate_of(&issuer)));
        assert_status(VALIDATE(store_of(anchor, CRL(.issuer = &issuer, .revoked = "03")),
                               LEAF(.issuer = &issuer), certificate_of(&issuer)),
                      CORBEL_ERR_CERT_REVOKED);
    }
}

TEST(a_weak_curve_is_refused)
{
    if (MBEDTLS_VERSION_MAJOR >= 4 && !has_eddsa()) {
        return; /* it has no such curve, and so takes no such root */
    }
    party weak = root;
    weak.public_key =
        "3049301306072a8648ce3d020106082a8648ce3d03010103320004" /* P-192's generator */
        "188da80eb03090f67cbf20eb43a18800f4ff0afd82ff1012"
        "07192b95ffc8da78631011ed6b24cdd573f977a11e794811";
    assert_fault(VALIDATE(store_of(certificate_of(&weak), NULL), LEAF(.issuer = &weak)),
                 CORBEL_ERR_CERT_UNSUPPORTED, "CN=Root");
}

TEST(a_salt_of_the_wrong_length_is_no_failure_of_the_provider)
{
    party issuer = {.name = "CA", .key = "pss-wrong-salt", .ca = true};
    corbel_status status =
        VALIDATE(store_of(certificate_of(&issuer), NULL), LEAF(.issuer = &issuer));
    bool ignores_the_length = MBEDTLS_VERSION_MAJOR >= 4 && status == CORBEL_OK;
    assert_true(ignores_the_length || status == CORBEL_ERR_CERT_UNSUPPORTED ||
                status == CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(a_weak_hash_is_refused)
{
    char *sha1 =
        (char *)CERT(.name = "Device", .key = "3", .issuer = &(party){.name = "CA", .key = "rsa"});
    for (char *at = sha1; (at = strstr(at, "2a864886f70d01010b")) != NULL;) {
        at[17] = '5';
    }
    assert_fault(VALIDATE(store_of(CERT(.name = "CA", .key = "rsa", .ca = true), NULL), sha1),
                 CORBEL_ERR_CERT_UNSUPPORTED, "too weak");
}

TEST(the_limit_of_mbedtls_on_intermediates_is_named)
{
    party cas[10] = {root};
    const char *chain[11] = {0};
    for (int count = 1; count <= 9; count++) {
        cas[count] = (party){
            .name = format("CA %d", count), .key = "2", .issuer = &cas[count - 1], .ca = true};
        chain[count] = certificate_of(&cas[count]);
    }
    chain[0] = LEAF(.issuer = &cas[8]);
    assert_ok(validate_all((corbel_trust){.store = root_store()}, chain));
    chain[0] = LEAF(.issuer = &cas[9]);
    corbel_status status = validate_all((corbel_trust){.store = root_store()}, chain);
    if (has_eddsa()) {
        assert_ok(status);
    } else {
        assert_fault(status, CORBEL_ERR_CERT_UNSUPPORTED, "more than 8 intermediates");
    }
}

TEST(no_change_of_one_byte_leaves_a_certificate_valid)
{
    const corbel_trust trust = {.store = root_store(), .now = YEAR_2030};
    const char *extensions =
        format("%s%s%s", extension("551d13", true, "3000"),
               extension("551d25", false, "300406022a03"), extension("551d1f", false, "3000"));
    corbel_bytes der =
        hex(LEAF(.issuer = &root, .has_key_ids = true, .to = "2051", .extensions = extensions));
    assert_ok(corbel_x509_validate(&trust, &der, 1));
    for (size_t i = 0; i < der.len; i++) {
        uint8_t *byte = (uint8_t *)der.ptr + i;
        *byte ^= 0x41;
        assert_int_not_equal(corbel_x509_validate(&trust, &der, 1), CORBEL_OK);
        *byte ^= 0x41;
    }
    assert_status(VALIDATE(root_store(), LEAF(.issuer = &root,
                                              .extensions = extension("551d0f", true, "03020780"))),
                  CORBEL_ERR_CERT_MALFORMED);
}

TEST(a_forgery_is_untrusted_however_it_spells_its_issuer)
{
    party spelled = root;
    spelled.name = name_of(0x13, "726f6f74");
    assert_status(VALIDATE(root_store(), LEAF(.issuer = &spelled, .signing_key = "9")),
                  CORBEL_ERR_CERT_UNTRUSTED);
}

TEST(a_key_that_the_provider_cannot_read_is_unsupported)
{
    const char *unknown = "300a300406022a0303020001";
    assert_fault(VALIDATE(root_store(), LEAF(.issuer = &root, .public_key = unknown)),
                 CORBEL_ERR_CERT_UNSUPPORTED,
                 has_eddsa() ? "that OpenSSL cannot read" : "only the OpenSSL provider may read");
}

/* Its signatures are not good, but mbedTLS cannot tell that from the key being too large. */
TEST(the_limit_of_mbedtls_on_rsa_is_named)
{
    const char *numbers = tlv(0x30, "%s0203010001", tlv(0x02, "00%s", repeat("c1", 640)));
    party large = {.name = "CA", .key = "rsa", .issuer = &root, .ca = true};
    large.public_key = tlv(0x30, "300d06092a864886f70d0101010500%s", tlv(0x03, "00%s", numbers));
    assert_fault(VALIDATE(root_store(), LEAF(.issuer = &large), certificate_of(&large)),
                 has_eddsa() ? CORBEL_ERR_CERT_UNTRUSTED : CORBEL_ERR_CERT_UNSUPPORTED,
                 has_eddsa() ? "CN=Device" : "CN=CA has an RSA key of over 4,096 bits");
    if (MBEDTLS_VERSION_MAJOR < 4 && !has_eddsa()) { /* 4 cannot load it as an anchor at all */
        large.issuer = NULL;
        assert_fault(VALIDATE(store_of(certificate_of(&large), NULL), LEAF(.issuer = &large)),
                     CORBEL_ERR_CERT_UNSUPPORTED, "CN=CA has an RSA key of over 4,096 bits");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refusal_names_the_certificate_and_its_date),
        cmocka_unit_test(certificates_may_be_judged_at_another_time),
        cmocka_unit_test(a_forged_certificate_is_untrusted_whatever_else_is_wrong_with_it),
        cmocka_unit_test(a_pinned_certificate_is_its_own_anchor),
        cmocka_unit_test(an_issuer_has_to_be_a_ca_within_its_limits),
        cmocka_unit_test(only_a_name_that_matches_makes_a_ca_self_issued),
        cmocka_unit_test(key_identifiers_pick_among_namesakes_at_no_cost),
        cmocka_unit_test(certificates_that_all_issued_each_other_end_in_the_budget),
        cmocka_unit_test(names_match_in_any_case_and_string_type),
        cmocka_unit_test(a_name_is_shown_escaped_and_cut),
        cmocka_unit_test(the_subject_and_the_purpose_can_be_insisted_on),
        cmocka_unit_test(a_critical_extension_has_to_be_known_or_allowed),
        cmocka_unit_test(constraints_are_checked_by_openssl_and_refused_by_mbedtls),
        cmocka_unit_test(each_kind_of_key_signs_certificates_and_crls),
        cmocka_unit_test(a_weak_curve_is_refused),
        cmocka_unit_test(a_salt_of_the_wrong_length_is_no_failure_of_the_provider),
        cmocka_unit_test(a_weak_hash_is_refused),
        cmocka_unit_test(the_limit_of_mbedtls_on_intermediates_is_named),
        cmocka_unit_test(no_change_of_one_byte_leaves_a_certificate_valid),
        cmocka_unit_test(a_forgery_is_untrusted_however_it_spells_its_issuer),
        cmocka_unit_test(a_key_that_the_provider_cannot_read_is_unsupported),
        cmocka_unit_test(the_limit_of_mbedtls_on_rsa_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
