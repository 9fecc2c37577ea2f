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

TEST(a_crl_from_after_the_expiry_clears_nothing)
{
    const char *expired = LEAF(.issuer = &root, .to = "2027");
    const char *today = CRL(.issuer = &root);
    const char *during = CRL(.issuer = &root, .from = "2024", .to = "2026", .revoked = "03");
    const char *after = CRL(.issuer = &root, .from = "2028", .revoked = "03");
    const char *lifted = CRL(.issuer = &root, .from = "2026", .to = "2027");
    const char *forged_and_replaced = CRL(.issuer = &root, .from = "2028", .signing_key = "9");
    const char *const anchors[] = {certificate_of(&root), expired};
    for (size_t i = 0; i < COUNT(anchors); i++) {
        corbel_trust trust = {.cert_time = YEAR_2025};
        trust.store = store_of(anchors[i], BOTH(during, today));
        assert_status(VALIDATE_WITH(trust, expired), CORBEL_ERR_CERT_REVOKED);
        trust.store = store_of(anchors[i], BOTH(after, today));
        assert_status(VALIDATE_WITH(trust, expired), CORBEL_ERR_CERT_REVOKED);
        trust.store = store_of(anchors[i], BOTH(during, BOTH(lifted, today)));
        assert_ok(VALIDATE_WITH(trust, expired));
        trust.store = store_of(anchors[i], BOTH(forged_and_replaced, today));
        assert_ok(VALIDATE_WITH(trust, expired));
    }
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
    assert_status(with_crls(CRL(.issuer = &root, .extensions = scope("8501ff"))), CORBEL_ERR_CRL);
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

    const char *namesake =
        CERT(.name = "CA", .key = "3", .issuer = &ca, .serial = "03", .has_key_ids = true);
    assert_status(VALIDATE(store_of(namesake, revoking), namesake), CORBEL_ERR_CERT_REVOKED);
    party bare = ca;
    bare.has_key_ids = false;
    namesake = CERT(.name = "CA", .key = "3", .issuer = &bare, .serial = "03");
    assert_status(VALIDATE(store_of(namesake, CRL(.issuer = &bare, .revoked = "03")), namesake),
                  CORBEL_ERR_CERT_REVOKED);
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

TEST(a_newer_crl_replaces_only_those_of_its_own_scope)
{
    assert_in_either_order(CRL(.issuer = &ca, .extensions = scope("8101ff")),
                           CRL(.issuer = &ca, .from = "2028", .revoked = "03"),
                           CORBEL_ERR_CERT_REVOKED);
}

static corbel_status by_points(const char *of_crl, const char *of_certificate)
{
    const char *points = tlv(0x30, "%s", of_certificate);
    return VALIDATE(
        store_of(certificate_of(&root), CRL(.issuer = &root, .extensions = scope(of_crl))),
        LEAF(.issuer = &root, .extensions = extension("551d1f", false, points)));
}

TEST(a_distribution_point_matches_in_form_and_not_only_in_spelling)
{
    const char *relative = "a00ca10a300806035504030c0161";
    const char *dns_name = tlv(0xa0, "%s", tlv(0xa0, "%s", text_tlv(0x82, "a")));
    const char *by_issuer = tlv(0x30, "%s", tlv(0xa2, "%s", tlv(0xa4, "%s", name_der("Root"))));
    assert_ok(by_points(relative, tlv(0x30, "%s", relative)));
    assert_status(by_points(point("a"), tlv(0x30, "%s", relative)), CORBEL_ERR_CRL);
    assert_status(by_points(point("a"), tlv(0x30, "%s", dns_name)), CORBEL_ERR_CRL);
    assert_status(by_points(point("a"), BOTH(tlv(0x30, "%s81020640", point("a")), by_issuer)),
                  CORBEL_ERR_CRL);
}

TEST(a_ca_with_no_key_identifier_answers_for_every_crl_of_its_name)
{
    party plain = root;
    plain.has_key_ids = false;
    const char *lapsed = CRL(.issuer = &root, .from = "2024", .to = "2025");
    assert_status(VALIDATE(store_of(certificate_of(&plain), lapsed), LEAF(.issuer = &plain)),
                  CORBEL_ERR_CRL);
}

TEST(revocation_is_told_before_a_date)
{
    assert_status(VALIDATE(store_of(certificate_of(&root), CRL(.issuer = &root, .revoked = "03")),
                           LEAF(.issuer = &root, .to = "2025")),
                  CORBEL_ERR_CERT_REVOKED);
}

TEST(a_crl_that_fails_under_one_certificate_of_a_ca_may_hold_under_another)
{
    party unfit = ca;
    unfit.usage = "0204";
    assert_ok(VALIDATE(store_of(certificate_of(&root), CRL(.issuer = &ca)), certificate_of(&leaf),
                       certificate_of(&unfit), certificate_of(&ca)));
}

TEST(a_crl_with_a_weak_or_unknown_algorithm_is_refused_as_such)
{
    party rsa = {.name = "CA", .key = "rsa", .ca = true};
    const char *anchor = certificate_of(&rsa);
    const char *own = LEAF(.issuer = &rsa);
    const char *crl = CRL(.issuer = &rsa);
    const char *const weak[] = {"2a864886f70d010105", "2a864886f70d010104"}; /* SHA-1 and MD5 */
    for (size_t i = 0; i < COUNT(weak); i++) {
        assert_fault(VALIDATE(store_of(anchor, replaced(crl, "2a864886f70d01010b", weak[i])), own),
                     CORBEL_ERR_CRL, "unsupported or too weak");
    }
    rsa.key = "pss";
    crl = replaced(CRL(.issuer = &rsa), "a00f300d0609608648016503040202",
                   "a00f300d060960864801650304027f");
    assert_status(VALIDATE(store_of(anchor, crl), own), CORBEL_ERR_CRL);
}

TEST(a_crls_signature_is_whole_bytes)
{
    party rsa = {.name = "CA", .key = "rsa", .ca = true};
    const char *anchor = certificate_of(&rsa);
    const char *own = LEAF(.issuer = &rsa);
    const char *crl = CRL(.issuer = &rsa);
    const char *bits = strstr(crl, "0382010100");
    const char *before = format("%.*s", (int)(bits - crl) - 8, crl + 8);
    const char *signature = bits + 10;
    const char *const contents[] = {BOTH("00", signature), BOTH("01", signature), signature, ""};
    for (size_t i = 0; i < COUNT(contents); i++) {
        crl = tlv(0x30, "%s%s", before, tlv(0x03, "%s", contents[i]));
        assert_status(VALIDATE(store_of(anchor, crl), own), i == 0 ? CORBEL_OK : CORBEL_ERR_CRL);
    }
}

/* Left to itself, OpenSSL would go from the device straight to the root. The path through the other
 * key, of which no CRL speaks, would then pass for validated. */
TEST(a_path_counts_only_if_that_very_path_was_validated)
{
    party plain = root;
    plain.has_key_ids = false;
    party rekeyed = {
        .name = "Root", .key = "rsa", .issuer = &root, .ca = true, .has_key_ids = true};
    const char *only_for_cas = CRL(.issuer = &root, .extensions = scope("8201ff"));
    assert_status(VALIDATE(store_of(certificate_of(&root), only_for_cas), LEAF(.issuer = &plain),
                           certificate_of(&rekeyed)),
                  CORBEL_ERR_CRL);
}

static corbel_status pinned_with(const char *crls)
{
    static const char *pinned;
    pinned = pinned ? pinned : certificate_of(&leaf);
    return VALIDATE(store_of(pinned, crls), pinned);
}

TEST(only_a_crl_that_applies_revokes_a_pinned_signer)
{
    assert_ok(pinned_with(CRL(.issuer = &ca, .revoked = "03", .from = "2035", .to = "2036")));
    assert_ok(pinned_with(CRL(.issuer = &ca, .revoked = "03", .extensions = scope("8201ff"))));
    for (int i = 0; i < 6; i++) { /* some of these names share a bucket with the issuer's */
        party other = {.name = format("CA %d", i), .key = "2"};
        assert_ok(pinned_with(CRL(.issuer = &other, .revoked = "03")));
    }
}

TEST(only_a_newer_complete_crl_of_the_same_key_clears_a_pinned_signer)
{
    party unnamed = ca;
    unnamed.has_key_ids = false;
    const char *revoking = CRL(.issuer = &ca, .from = "2028", .revoked = "03");
    const char *as_old = CRL(.issuer = &ca, .from = "2028");
    const char *others[] = {as_old, CRL(.issuer = &unnamed),
                            CRL(.issuer = &ca, .from = "2035", .to = "2036"),
                            CRL(.issuer = &ca, .extensions = scope("83020640")),
                            CRL(.issuer = &ca, .extensions = extension("551d1b", true, "020101"))};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_status(pinned_with(BOTH(revoking, others[i])), CORBEL_ERR_CERT_REVOKED);
        assert_status(pinned_with(BOTH(others[i], revoking)), CORBEL_ERR_CERT_REVOKED);
    }
    assert_ok(pinned_with(format("%s%s%s", revoking, as_old, CRL(.issuer = &ca))));
}

TEST(an_anchor_answers_only_to_the_one_whose_key_signed_it)
{
    party plain = root;
    plain.has_key_ids = false;
    party namesake = plain;
    namesake.key = "7";
    party issued = ca;
    issued.issuer = &plain;
    const char *anchors = BOTH(certificate_of(&namesake), certificate_of(&issued));
    const char *lapsed = CRL(.issuer = &plain, .from = "2024", .to = "2025");
    assert_ok(VALIDATE(store_of(anchors, lapsed), certificate_of(&leaf)));
    assert_fault(
        VALIDATE(store_of(BOTH(anchors, certificate_of(&plain)), lapsed), certificate_of(&leaf)),
        CORBEL_ERR_CRL, "due to be replaced");
}

TEST(anchors_that_signed_each_other_are_not_revoked_by_a_forgery)
{
    party crossed = root;
    crossed.issuer = &ca;
    party forger = {.name = "Root", .key = "7"};
    const char *crls = BOTH(CRL(.issuer = &root), CRL(.issuer = &forger, .revoked = "02"));
    assert_ok(VALIDATE(store_of(BOTH(certificate_of(&crossed), certificate_of(&ca)), crls),
                       certificate_of(&leaf)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_certificate_of_the_path_may_be_revoked),
        cmocka_unit_test(the_newest_crl_counts),
        cmocka_unit_test(a_crl_from_after_the_expiry_clears_nothing),
        cmocka_unit_test(a_crl_belongs_to_a_key_and_not_only_to_a_name),
        cmocka_unit_test(a_crl_speaks_only_for_its_scope),
        cmocka_unit_test(a_crl_that_is_not_understood_refuses_its_issuers_certificates),
        cmocka_unit_test(an_anchor_that_another_anchor_revokes_is_no_anchor),
        cmocka_unit_test(a_pinned_signer_can_be_revoked),
        cmocka_unit_test(pem_and_der_may_be_mixed_and_nothing_is_lost),
        cmocka_unit_test(each_part_that_is_not_used_gets_a_note),
        cmocka_unit_test(no_change_of_one_byte_makes_a_crl_vouch_for_what_it_revoked),
        cmocka_unit_test(a_newer_crl_replaces_only_those_of_its_own_scope),
        cmocka_unit_test(a_distribution_point_matches_in_form_and_not_only_in_spelling),
        cmocka_unit_test(a_ca_with_no_key_identifier_answers_for_every_crl_of_its_name),
        cmocka_unit_test(revocation_is_told_before_a_date),
        cmocka_unit_test(a_crl_that_fails_under_one_certificate_of_a_ca_may_hold_under_another),
        cmocka_unit_test(a_crl_with_a_weak_or_unknown_algorithm_is_refused_as_such),
        cmocka_unit_test(a_crls_signature_is_whole_bytes),
        cmocka_unit_test(a_path_counts_only_if_that_very_path_was_validated),
        cmocka_unit_test(only_a_crl_that_applies_revokes_a_pinned_signer),
        cmocka_unit_test(only_a_newer_complete_crl_of_the_same_key_clears_a_pinned_signer),
        cmocka_unit_test(an_anchor_answers_only_to_the_one_whose_key_signed_it),
        cmocka_unit_test(anchors_that_signed_each_other_are_not_revoked_by_a_forgery),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
