/* The syntax of certificates and CRLs (RFC 5280, 4.1 and 5.1), and of the files that they come in.
 * Nothing here is signed: what is well-formed gets as far as being untrusted. */
#include "chains.h"

#define VERSION "a003020102"
#define SERIAL "020101"
#define EMPTY "3000"
#define SIGNATURE "030100"
#define TIME "170d3230303130313030303030305a"    /* 200101000000Z */
#define NO_TIME "170d3230393930313030303030305a" /* in the 99th month */
#define VALIDITY "301e" TIME TIME
#define UP_TO_KEY VERSION SERIAL EMPTY EMPTY VALIDITY EMPTY
#define FIELDS UP_TO_KEY EMPTY

static const char *object_of(const char *fields)
{
    return tlv(0x30, "%s" EMPTY SIGNATURE, tlv(0x30, "%s", fields));
}

static bool is_certificate(const char *der)
{
    static const corbel_trust_store *store;
    store = store ? store : store_of(hex_of(der_of("stranger.crt")), NULL);
    corbel_status status = VALIDATE(store, der);
    assert_true(status == CORBEL_ERR_CERT_UNTRUSTED || status == CORBEL_ERR_CERT_MALFORMED);
    return status == CORBEL_ERR_CERT_UNTRUSTED;
}

#define assert_each(rows, is_sound, expected)                                                      \
    for (size_t i = 0; i < COUNT(rows); i++) {                                                     \
        if (is_sound((rows)[i]) != (expected)) {                                                   \
            fail_msg("%s is not %d for %s", #is_sound, expected, (rows)[i]);                       \
        }                                                                                          \
    }

static bool are_certificate_fields(const char *fields)
{
    return is_certificate(object_of(fields));
}

TEST(a_certificate_has_each_field_once_and_nothing_more)
{
    static const char *const sound[] = {FIELDS, FIELDS "a3023000", FIELDS "810100820100",
                                        SERIAL EMPTY EMPTY VALIDITY EMPTY EMPTY};
    static const char *const faulty[] = {VERSION EMPTY EMPTY VALIDITY EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY TIME TIME EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY "301e" NO_TIME TIME EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY "301e" TIME NO_TIME EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY "300f" TIME EMPTY EMPTY,
                                         VERSION SERIAL EMPTY EMPTY "3020" TIME TIME
                                                                    "0500" EMPTY EMPTY,
                                         UP_TO_KEY,
                                         UP_TO_KEY "3080",
                                         UP_TO_KEY "30850000000000",
                                         FIELDS "a30230000500",
                                         FIELDS "a30430000500",
                                         FIELDS "a300"};
    assert_each(sound, are_certificate_fields, true);
    assert_each(faulty, are_certificate_fields, false);

    const char *signed_part = tlv(0x30, FIELDS);
    const char *frames[] = {tlv(0x30, "%s" SIGNATURE, signed_part),
                            tlv(0x30, "%s" EMPTY, signed_part),
                            tlv(0x30, "%s" EMPTY SIGNATURE "0500", signed_part)};
    assert_each(frames, is_certificate, false);
}

/* The first letter tells a UTCTime from a GeneralizedTime. */
static bool is_time(const char *text)
{
    const char *time = text_tlv(*text == 'u' ? 0x17 : 0x18, text + 1);
    return are_certificate_fields(
        format(SERIAL EMPTY EMPTY "%s" EMPTY EMPTY, tlv(0x30, "%s" TIME, time)));
}

TEST(a_time_is_all_digits_in_range_and_ends_in_z)
{
    static const char *const sound[] = {"u000101000000Z", "u991231235959Z", "g99991231235959Z"};
    static const char *const faulty[] = {"gx0200101000000Z", "ux00101000000Z",   "u200001000000Z",
                                         "u201301000000Z",   "u200100000000Z",   "u200132000000Z",
                                         "u200101240000Z",   "u200101006000Z",   "u200101000060Z",
                                         "u20010100000:Z",   "u20010100001/Z",   "u200101000000+",
                                         "u2001010000Z",     "u200101000000.0Z", "g200101000000Z"};
    assert_each(sound, is_time, true);
    assert_each(faulty, is_time, false);
}

static bool are_extensions(const char *list)
{
    return are_certificate_fields(format(FIELDS "%s", tlv(0xa3, "%s", tlv(0x30, "%s", list))));
}

TEST(a_known_extension_has_its_syntax_and_any_other_is_opaque)
{
    const char *near_key_usage[] = {
        extension("551d0f01", false, "ff"), extension("561d0f", false, "ff"),
        extension("551e0f", false, "ff"), extension("551d4f", false, "ff")};
    const char *faulty[] = {"300404020500",
                            "300406022a03",
                            extension("551d0e", false, "04010100"),
                            extension("551d0f", false, "0302078000"),
                            extension("551d13", false, "30020500"),
                            extension("551d23", false, "30020500"),
                            extension("551d25", false, "0500"),
                            extension("551d1f", false, "0500")};
    assert_each(near_key_usage, are_extensions, true);
    assert_each(faulty, are_extensions, false);
}

static bool is_crl(const char *der)
{
    corbel_bytes bundles[] = {der_of("stranger.crt"), corbel_string(pem_of("X509 CRL", der))};
    corbel_trust_options options = {.anchors = bundles,
                                    .anchor_bundles = 1,
                                    .crls = bundles + 1,
                                    .crl_bundles = 1,
                                    .provider = provider()};
    corbel_trust_store *store;
    corbel_status status = corbel_trust_store_new(&store, &options);
    corbel_trust_store_free(store);
    assert_true(status == CORBEL_OK || status == CORBEL_ERR_CRL);
    return status == CORBEL_OK;
}

static bool are_crl_fields(const char *fields)
{
    return is_crl(object_of(fields));
}

#define CRL_START SERIAL EMPTY EMPTY TIME

static const char *with_entry(const char *fields)
{
    return format(CRL_START "%s", tlv(0x30, "%s", tlv(0x30, "%s", fields)));
}

static const char *with_extensions(const char *list)
{
    return format(CRL_START "%s", tlv(0xa0, "%s", tlv(0x30, "%s", list)));
}

TEST(a_crl_has_each_field_once_and_nothing_more)
{
    const char *scope = extension("551d1c", true, "30038101ff");
    const char *sound[] = {EMPTY EMPTY TIME, CRL_START TIME, with_entry(SERIAL TIME),
                           with_extensions(scope)};
    const char *faulty[] = {SERIAL EMPTY TIME,
                            SERIAL EMPTY EMPTY NO_TIME,
                            CRL_START NO_TIME,
                            CRL_START "a00230000500",
                            CRL_START "a000",
                            with_entry(TIME),
                            with_entry(SERIAL NO_TIME),
                            with_entry(SERIAL TIME "0500"),
                            with_extensions(format("%s%s", scope, scope)),
                            with_extensions(extension("551d1c", true, "30020500")),
                            with_extensions(extension("551d14", false, "0500"))};
    assert_each(sound, are_crl_fields, true);
    assert_each(faulty, are_crl_fields, false);
    assert_false(is_crl(tlv(0x30, "%s" EMPTY, tlv(0x30, CRL_START))));
}

/* The file is in hex, and each %s in it is a certificate in PEM. */
static bool is_file_of_certificates(const char *pattern)
{
    const char *pem = hex_of(data_file("leaf.crt"));
    corbel_buffer out = room(2000);
    corbel_status status = corbel_x5chain_encode(hex(format(pattern, pem, pem)), &out);
    assert_true(status == CORBEL_OK || status == CORBEL_ERR_CERT_MALFORMED);
    return status == CORBEL_OK;
}

TEST(text_may_stand_between_objects_but_not_the_remains_of_one)
{
    const char *unended = hex_of(corbel_string("-----BEGIN KEY-----\nAAAA\n"));
    static const char *const sound[] = {"%s", "000a%s", "30c3a90a%s", "c3810a%s"};
    const char *faulty[] = {"020a%s", "30820a%s", format("%%s%s", unended),
                            format("%s%%s%%s", unended)};
    assert_each(sound, is_file_of_certificates, true);
    assert_each(faulty, is_file_of_certificates, false);
}

static bool goes_in_a_chain(const char *der)
{
    return is_file_of_certificates(hex_of(corbel_string(pem_of("CERTIFICATE", der))));
}

TEST(only_certificates_are_put_in_a_chain)
{
    const char *others[] = {hex_of(der_of("forged.crl")), tlv(0x30, FIELDS),
                            object_of(VERSION EMPTY EMPTY VALIDITY EMPTY EMPTY)};
    assert_true(goes_in_a_chain(object_of(FIELDS)));
    assert_each(others, goes_in_a_chain, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_certificate_has_each_field_once_and_nothing_more),
        cmocka_unit_test(a_time_is_all_digits_in_range_and_ends_in_z),
        cmocka_unit_test(a_known_extension_has_its_syntax_and_any_other_is_opaque),
        cmocka_unit_test(a_crl_has_each_field_once_and_nothing_more),
        cmocka_unit_test(text_may_stand_between_objects_but_not_the_remains_of_one),
        cmocka_unit_test(only_certificates_are_put_in_a_chain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
