/* CRLs, by RFC 5280, 6.3, and the bundles that they come in. */
#include "chains.h"

static corbel_status with_crls(const char *crls)
{
    return VALIDATE(store_of(certificate_of(&root), crls), certificate_of(&leaf),
                    certificate_of(&ca));
}

#define BOTH(a, b) format("%s%s", a, b)

#define assert_in_either_order(a, b, expected)                                                     \
    do {                                                                                           \
        assert_status(with_crls(BOTH(a, b)), expected);                                            \
        assert_status(with_crls(BOTH(b, a)), expected);                                            \
    } while (0)

TEST(any_certificate_of_the_path_may_be_revoked)
{
    assert_ok(with_crls(BOTH(CRL(.issuer = &ca, .revoked = "02"),
                             CRL(.issuer = &root, .revoked = "03", .to = ""))));
    assert_fault(with_crls(CRL(.issuer = &ca, .revoked = "03")), CORBEL_ERR_CERT_REVOKED,
                 "CN=Device");
    assert_fault(with_crls(CRL(.issuer = &root, .revoked = "02")), CORBEL_ERR_CERT_REVOKED,
                 "CN=CA");
    assert_fault(with_crls(CRL(.issuer = &root, .revoked = "01")), CORBEL_ERR_CERT_REVOKED,
                 "CN=Root");
    assert_ok(with_crls(CRL(.issuer = &ca, .revoked = "03",
                            .entry_extensions = extension("551d15", false, "0a0108"))));
    assert_status(with_crls(CRL(.issuer = &ca, .revoked = "03",
                                .entry_extensions = extension("551d15", false, "0a0101"))),
                  CORBEL_ERR_CERT_REVOKED);
}

TEST(the_newest_crl_counts)
{
    const char *old = CRL(.issuer = &ca, .from = "2024", .to = "2025");
    const char *older_revoking = CRL(.issuer = &ca, .from = "2028", .revoked = "03");
    const char *future = CRL(.issuer = &ca, .from = "2035", .to = "2036");
    assert_fault(with_crls(old), CORBEL_ERR_CRL,
                 "CN=CA has a CRL that was due to be replaced on 1735689600");
    assert_fault(with_crls(future), CORBEL_ERR_CRL, "not valid before 2051222400");
    assert_in_either_order(old, CRL(.issuer = &ca), CORBEL_OK);
    assert_in_either_order(future, CRL(.issuer = &ca), CORBEL_OK);
    assert_in_either_order(older_revoking, CRL(.issuer = &ca), CORBEL_OK);
    assert_in_either_order(older_revoking, future, CORBEL_ERR_CERT_REVOKED);
    assert_in_either_order(CRL(.issuer = &ca, .from = "2028"), CRL(.issuer = &ca, .revoked = "03"),
                           CORBEL_ERR_CERT_REVOKED);
    assert_in_either_order(CRL(.issuer = &ca), CRL(.issuer = &ca, .revoked = "03"),
                           CORBEL_ERR_CERT_REVOKED);
    const char *revoking =
        CRL(.issuer = &ca, .revoked = "03", .extensions = extension("551d14", false, "020105"));
    assert_in_either_order(revoking,
                           CRL(.issuer = &ca, .extensions = extension("551d14", false, "020106")),
                           CORBEL_OK);
    assert_in_either_order(revoking,
                           CRL(.issuer = &ca, .extensions = extension("551d14", false, "02020100")),
                           CORBEL_OK);
}

TEST(a_crl_belongs_to_a_key_and_not_only_to_a_name)
{
    party other = ca;
    other.key = "7";
    assert_ok(with_crls(CRL(.issuer = &other, .revoked = "03")));
    assert_ok(with_crls(CRL(.issuer = &other, .from = "2024", .to = "2025")));
    assert_in_either_order(CRL(.issuer = &other),
                           CRL(.issuer = &ca, .from = "2028", .revoked = "03"),
                           CORBEL_ERR_CERT_REVOKED);
    assert_status(with_crls(CRL(.issuer = &other, .revoked = "03", .signing_key = ca.key)),
                  CORBEL_ERR_CERT_REVOKED);
    assert_in_either_order(CRL(.issuer = &ca, .signing_key = "7"),
                           CRL(.issuer = &ca, .from = "2028"), CORBEL_ERR_CRL);
    other.has_key_ids = false;
    assert_fault(with_crls(CRL(.issuer = &other)), CORBEL_ERR_CRL, "did not sign");
    assert_in_either_order(CRL(.issuer = &other), CRL(.issuer = &ca, .from = "2028"), CORBEL_OK);

    party spelled = ca;
    spelled.name = "ca";
    assert_status(with_crls(CRL(.issuer = &spelled, .revoked = "03")), CORBEL_ERR_CERT_REVOKED);
    assert_status(with_crls(CRL(.issuer = &spelled, .from = "2024", .to = "2025")), CORBEL_ERR_CRL);
    party unfit = ca;
    unfit.usage = "0204";
    assert_fault(VALIDATE(store_of(certificate_of(&root), CRL(.issuer = &ca)),
                          certificate_of(&leaf), certificate_of(&unfit)),
                 CORBEL_ERR_CRL, "cRLSign");
}

static const char *scope(const char *fields)
{
    return extension("551d1c", true, tlv(0x30, "%s", fields));
}

static const char *point(const char *uri)
{
    return tlv(0xa0, "%s", tlv(0xa0, "%s", text_tlv(0x86, uri)));
}

TEST(a_crl_speaks_only_for_its_scope)
{
    assert_ok(with_crls(CRL(.issuer = &ca, .extensions = scope("8101ff"))));
    assert_ok(with_crls(CRL(.issuer = &root, .extensions = scope("8201ff"))));
    assert_fault(with_crls(CRL(.issuer = &ca, .extensions = scope("8201ff"))), CORBEL_ERR_CRL,
                 "scope");
    assert_status(with_crls(CRL(.issuer = &root, .extensions = scope("8101ff"))), CORBEL_ERR_CRL);
    assert_status(with_crls(CRL(.issuer = &ca, .extensions = scope("8501ff"))), CORBEL_ERR_CRL);
    assert_in_either_order(
        CRL(.issuer = &ca, .extensions = scope("8201ff")),
        CRL(.issuer = &ca, .from = "2028", .revoked = "03", .extensions = scope("8101ff")),
        CORBEL_ERR_CERT_REVOKED);

    const char *compromise = CRL(.issuer = &ca, .extensions = scope("83020640"));
    assert_fault(with_crls(compromise), CORBEL_ERR_CRL, "only some of the reasons");
    assert_in_either_order(compromise, CRL(.issuer = &ca, .extensions = scope("8303073f80")),
                           CORBEL_OK);

    const char *points =
        tlv(0x30, "%s%s", tlv(0x30, "%s81020640", point("c")), tlv(0x30, "%s", point("a")));
    const char *signer = LEAF(.issuer = &root, .extensions = extension("551d1f", false, points));
    const char *anchor = certificate_of(&root);
    const char *of_b = CRL(.issuer = &root, .revoked = "03", .extensions = scope(point("b")));
    assert_status(VALIDATE(store_of(anchor, of_b), signer), CORBEL_ERR_CRL);
    assert_status(
        VALIDATE(store_of(anchor, CRL(.issuer = &root, .extensions = scope(point("c")))), signer),
        CORBEL_ERR_CRL);
    assert_status(
        VALIDATE(store_of(anchor, CRL(.issuer = &root, .extensions = scope("a002a100"))), signer),
        CORBEL_ERR_CRL);
    assert_ok(VALIDATE(
        store_of(anchor, BOTH(of_b, CRL(.issuer = &root, .extensions = scope(point("a"))))),
        signer));
    assert_status(VALIDATE(store_of(anchor, CRL(.issuer = &root, .revoked = "03",
                                                .extensions = scope(point("a")))),
                           signer),
                  CORBEL_ERR_CERT_REVOKED);
}

TEST(a_crl_that_is_not_understood_refuses_its_issuers_certificates)
{
    const char *delta = CRL(.issuer = &ca, .extensions = extension("551d1b", true, "020101"));
    assert_in_either_order(delta, CRL(.issuer = &ca, .from = "2028"), CORBEL_ERR_CRL);
    assert_fault(with_crls(delta), CORBEL_ERR_CRL, "2.5.29.27");
    assert_status(with_crls(CRL(.issuer = &ca, .extensions = scope("8401ff"))), CORBEL_ERR_CRL);
    assert_status(with_crls(CRL(.issuer = &ca, .revoked = "09",
                                .entry_extensions = extension("2a03", true, "0500"))),
                  CORBEL_ERR_CRL);
    assert_ok(with_crls(CRL(.issuer = &ca, .extensions = extension("2a03", false, "0500"))));
    assert_ok(VALIDATE(store_of(certificate_of(&root), delta), LEAF(.issuer = &root)));
}

TEST(an_anchor_that_another_anchor_revokes_is_no_anchor)
{
    const party sub = {.name = "Sub", .key = "4", .issuer = &ca, .serial = "04", .ca = true};
    const char *anchors =
        format("%s%s%s", certificate_of(&sub), certificate_of(&ca), certificate_of(&root));
    const char *revoking = CRL(.issuer = &root, .revoked = "02");
    assert_ok(VALIDATE(store_of(anchors, CRL(.issuer = &root)), LEAF(.issuer = &sub)));
    assert_fault(VALIDATE(store_of(anchors, revoking), certificate_of(&leaf)),
                 CORBEL_ERR_CERT_REVOKED, "CN=CA");
    assert_fault(VALIDATE(store_of(anchors, revoking), LEAF(.issuer = &sub)),
                 CORBEL_ERR_CERT_REVOKED, "CN=CA");
    assert_ok(VALIDATE(store_of(anchors, revoking), LEAF(.issuer = &root)));

    party crossed = root;
    crossed.issuer = &ca;
    anchors = BOTH(certificate_of(&crossed), certificate_of(&ca));
    assert_ok(VALIDATE(store_of(anchors, CRL(.issuer = &root)), certificate_of(&leaf)));
    assert_status(VALIDATE(store_of(anchors, revoking), certificate_of(&leaf)),
                  CORBEL_ERR_CERT_REVOKED);
}

TEST(a_pinned_signer_can_be_revoked)
{
    const char *pinned = certificate_of(&leaf);
    const char *revoking = CRL(.issuer = &ca, .from = "2028", .revoked = "03");
    party other = ca;
    other.key = "7";
    assert_status(VALIDATE(store_of(pinned, revoking), pinned), CORBEL_ERR_CERT_REVOKED);
    assert_ok(VALIDATE(store_of(pinned, BOTH(revoking, CRL(.issuer = &ca))), pinned));
    assert_ok(VALIDATE(store_of(pinned, CRL(.issuer = &other, .revoked = "03")), pinned));
}

static const char *notes;

static void keep_note(void *context, const corbel_trust_note *note)
{
    (void)context;
    notes = format("%s%s %zu.%zu:%s;", notes, note->in_crls ? "crl" : "anchor", note->bundle,
                   note->position, sentence_of(&note->fault));
}

static const char *text_hex(const char *text)
{
    return hex_of(corbel_string(text));
}

/* The bundles are in hex, whatever is in them. */
static corbel_status load(const char *anchors, const char *first_crls, const char *second_crls)
{
    corbel_bytes bundles[] = {hex(anchors), hex(first_crls), hex(second_crls)};
    corbel_trust_options options = {.anchors = bundles,
                                    .anchor_bundles = 1,
                                    .crls = bundles + 1,
                                    .crl_bundles = 2,
                                    .provider = provider(),
                                    .note = keep_note};
    corbel_trust_store *store;
    notes = "";
    corbel_status status = corbel_trust_store_new(&store, &options);
    for (size_t i = 0; i < COUNT(bundles); i++) {
        corbel_wipe((uint8_t *)bundles[i].ptr, bundles[i].len);
    }
    if (status == CORBEL_OK) {
        status = VALIDATE(store, certificate_of(&leaf), certificate_of(&ca));
    }
    corbel_trust_store_free(store);
    return status;
}

TEST(pem_and_der_may_be_mixed_and_nothing_is_lost)
{
    const char *anchor = certificate_of(&root);
    const char *clean = CRL(.issuer = &root);
    const char *revoking = CRL(.issuer = &ca, .revoked = "03");
    const char *clean_pem = text_hex(pem_of("X509 CRL", clean));
    const char *revoking_pem = text_hex(pem_of("X509 CRL", revoking));
    const char *mixes[] = {BOTH(clean_pem, revoking), BOTH(clean, revoking_pem),
                           format("%s%s0a%s0a", clean_pem, revoking, clean),
                           format("%s%s%s", clean, text_hex("\n# 000000\n"), revoking_pem)};
    for (size_t i = 0; i < COUNT(mixes); i++) {
        assert_status(load(anchor, clean, mixes[i]), CORBEL_ERR_CERT_REVOKED);
        assert_string_equal(notes, "");
    }
    const char *damaged[] = {format("%s%.100s", clean_pem, revoking), BOTH(clean_pem, revoking + 8),
                             BOTH(clean_pem, revoking_pem + 2),
                             format("%s%.200s%s", clean_pem, revoking_pem, clean_pem),
                             BOTH(clean_pem, text_hex(pem_of("X509 CRL", "3000")))};
    for (size_t i = 0; i < COUNT(damaged); i++) {
        assert_status(load(anchor, clean, damaged[i]), CORBEL_ERR_CRL);
        assert_non_null(strstr(notes, "crl 1.2:"));
    }
    assert_status(load(anchor, "", clean), CORBEL_ERR_CRL);
    assert_string_equal(notes, "crl 0.0: holds no CRL;");
    assert_status(corbel_trust_store_new(&(corbel_trust_store *){0}, NULL), CORBEL_ERR_ARGUMENT);
}

TEST(each_part_that_is_not_used_gets_a_note)
{
    const char *clean = CRL(.issuer = &root);
    const char *odd =
        CERT(.name = "Odd", .key = "8", .ca = true, .extensions = extension("2a03", true, "0500"));
    const char *anchors =
        format("%s%s%s%s", hex_of(data_file("p256.pub.pem")), clean, certificate_of(&root), odd);
    assert_ok(load(anchors, BOTH(certificate_of(&ca), clean),
                   CRL(.issuer = &leaf, .extensions = extension("2a03", true, "0500"))));
    assert_string_equal(
        notes,
        "anchor 0.1: is a PEM block of another kind;anchor 0.2: is not a well-formed certificate;"
        "anchor 0.4:CN=Odd has an unknown critical extension: 1.2.3;crl 0.1: is a certificate, not "
        "a CRL;"
        "crl 1.1:CN=Device is a delta CRL, is indirect or has an unknown critical extension: "
        "1.2.3;");
    assert_status(load(odd, clean, clean), CORBEL_ERR_ANCHORS);
}

TEST(no_change_of_one_byte_makes_a_crl_vouch_for_what_it_revoked)
{
    const char *extensions = BOTH(scope("8101ff"), extension("551d14", false, "020105"));
    corbel_bytes crl = hex(CRL(.issuer = &root, .revoked = "03", .extensions = extensions,
                               .entry_extensions = extension("551d15", false, "0a0101")));
    corbel_bytes signer = hex(LEAF(.issuer = &root));
    corbel_trust trust = {.anchors = hex(certificate_of(&root)), .crls = crl, .now = YEAR_2030};
    size_t passes = 0;
    for (size_t i = 0; i < crl.len; i++) {
        uint8_t *byte = (uint8_t *)crl.ptr + i;
        *byte ^= 0x41;
        passes += corbel_x509_validate(&trust, &signer, 1) == CORBEL_OK;
        *byte ^= 0x41;
    }
    /* But where it then names another CA: by its name, its key identifier, or their tags. */
    assert_in_range(passes, 1, strlen(name_der("Root")) / 2 + strlen(root.key));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_certificate_of_the_path_may_be_revoked),
        cmocka_unit_test(the_newest_crl_counts),
        cmocka_unit_test(a_crl_belongs_to_a_key_and_not_only_to_a_name),
        cmocka_unit_test(a_crl_speaks_only_for_its_scope),
        cmocka_unit_test(a_crl_that_is_not_understood_refuses_its_issuers_certificates),
        cmocka_unit_test(an_anchor_that_another_anchor_revokes_is_no_anchor),
        cmocka_unit_test(a_pinned_signer_can_be_revoked),
        cmocka_unit_test(pem_and_der_may_be_mixed_and_nothing_is_lost),
        cmocka_unit_test(each_part_that_is_not_used_gets_a_note),
        cmocka_unit_test(no_change_of_one_byte_makes_a_crl_vouch_for_what_it_revoked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
