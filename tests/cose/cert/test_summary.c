/* The names and dates of a certificate, for a person to see. */
#include "../../support/pki.h"

static corbel_x509_summary summary_of(corbel_bytes der)
{
    corbel_x509_summary summary;
    assert_ok(corbel_x509_summarize(der, &summary));
    return summary;
}

/* The values are those that openssl x509 prints. */
TEST(a_certificate_gives_its_names_and_dates)
{
    corbel_x509_summary leaf = summary_of(der_of("leaf.crt"));
    assert_string_equal(leaf.subject, "CN=leaf");
    assert_string_equal(leaf.issuer, "CN=issuer");
    assert_int_equal(leaf.not_before, YEAR_2025);
    assert_int_equal(leaf.not_after, YEAR_2035);
}

TEST(names_are_escaped_and_cut)
{
    party hostile = {.name = "a\n\033[2J\"", .key = "1"};
    assert_string_equal(summary_of(hex(certificate_of(&hostile))).subject, "CN=a\\n\\u001b[2J\\\"");
    party wordy = {.name = repeat("\n", 400), .key = "1"};
    assert_string_equal(summary_of(hex(certificate_of(&wordy))).issuer,
                        format("CN=%s...", repeat("\\n", 252)));
}

TEST(a_faulty_extension_does_not_hide_the_names)
{
    party odd = {.name = "odd", .key = "1", .extensions = extension("551d0e", false, "0500")};
    assert_string_equal(summary_of(hex(certificate_of(&odd))).subject, "CN=odd");
}

TEST(what_is_no_certificate_gives_nothing)
{
    corbel_bytes der = der_of("leaf.crt");
    for (size_t len = 0; len < der.len; len++) {
        corbel_x509_summary summary;
        assert_status(corbel_x509_summarize(copy_of(corbel_bytes_of(der.ptr, len)), &summary),
                      CORBEL_ERR_CERT_MALFORMED);
        assert_all_zero(&summary, sizeof summary);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_certificate_gives_its_names_and_dates),
        cmocka_unit_test(names_are_escaped_and_cut),
        cmocka_unit_test(a_faulty_extension_does_not_hide_the_names),
        cmocka_unit_test(what_is_no_certificate_gives_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
