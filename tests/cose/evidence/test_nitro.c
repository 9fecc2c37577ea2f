/* AWS Nitro documents, as its "attestation process" describes them, under a root of our own. */
#include "../cert/chains.h"

#define PCR                                                                                        \
    "h'"                                                                                           \
    "0102030405060708090a0b0c0d0e0f10"                                                             \
    "0102030405060708090a0b0c0d0e0f10"                                                             \
    "'"
#define NAMED "\"module_id\": \"i-1\", \"digest\": \"SHA384\", \"timestamp\": 5, "
#define USUAL NAMED "\"pcrs\": {0: " PCR ", 31: " PCR "}, "

static const party enclave = {.name = "Enclave", .key = "p384", .issuer = &ca, .serial = "07"};
static corbel_nitro_document out;
static corbel_error error;

static corbel_bytes document_by(const char *key, int alg, const char *members)
{
    corbel_bytes payload =
        edn(format("{_ %s \"certificate\": h'%s', \"cabundle\": [h'%s', h'%s']}", members,
                   certificate_of(&enclave), certificate_of(&root), certificate_of(&ca)));
    corbel_sign_options untagged = {.tagging = CORBEL_UNTAGGED};
    return signed_by(test_key(key, (corbel_alg)alg), payload, &untagged);
}

static corbel_bytes document(const char *members)
{
    return document_by("p384", CORBEL_ES384, members);
}

static corbel_status judged_under(const corbel_trust_store *store, corbel_bytes input,
                                  const char *nonce)
{
    error = (corbel_error){0};
    corbel_trust trust = {.store = store, .now = YEAR_2030, .fault = &fault};
    corbel_verify_options options = {.scratch = ample_scratch(), .error = &error};
    corbel_bytes wanted = nonce ? corbel_string(nonce) : corbel_bytes_of(NULL, 0);
    corbel_status status = corbel_nitro_verify(&trust, input, wanted, &options, &out);
    if (status != CORBEL_OK) {
        assert_all_zero(&out, sizeof out);
    }
    return status;
}

static corbel_status judged(corbel_bytes input, const char *nonce)
{
    return judged_under(store_of(certificate_of(&root), NULL), input, nonce);
}

TEST(a_document_gives_its_members)
{
    assert_ok(judged(document(USUAL "\"nonce\": 'n', \"user_data\": null, \"new\": 1,"), "n"));
    assert_text(out.module_id, "i-1");
    assert_text(out.nonce, "n");
    assert_int_equal(out.timestamp, 5);
    assert_int_equal(out.pcrs[0].len, 32);
    assert_int_equal(out.pcrs[31].len, 32);
    assert_null(out.pcrs[1].ptr);
    assert_null(out.user_data.ptr);
    assert_null(out.public_key.ptr);
    assert_int_equal(corbel_get_int(corbel_find_text(out.payload, "new")), 1);
}

TEST(the_nonce_has_to_be_there_and_to_match)
{
    assert_status(judged(document(USUAL "\"nonce\": 'n',"), "m"), CORBEL_ERR_NONCE);
    assert_status(judged(document(USUAL "\"nonce\": null,"), "m"), CORBEL_ERR_NONCE);
    assert_status(judged(document(USUAL), ""), CORBEL_ERR_NONCE);
    assert_ok(judged(document(USUAL), NULL));
}

TEST(only_the_callers_root_and_the_named_signer_count)
{
    const char *other = CERT(.name = "Other", .key = "9", .ca = true);
    assert_int_not_equal(judged_under(store_of(other, NULL), document(USUAL), NULL), CORBEL_OK);
    assert_fault(judged_under(store_of(certificate_of(&root), CRL(.issuer = &ca, .revoked = "07")),
                              document(USUAL), NULL),
                 CORBEL_ERR_CERT_REVOKED, "Enclave");
    assert_int_not_equal(judged(document_by("p256", CORBEL_ES384, USUAL), NULL), CORBEL_OK);
    assert_int_not_equal(judged(document_by("p384", CORBEL_ES256, USUAL), NULL), CORBEL_OK);
}

TEST(an_unsound_member_is_named)
{
    static const char *const cases[][2] = {
        {NAMED, "pcrs"},
        {NAMED "\"pcrs\": {},", "pcrs"},
        {NAMED "\"pcrs\": [0, " PCR "],", "pcrs"},
        {NAMED "\"pcrs\": {0: 'short'},", "pcrs"},
        {"\"module_id\": \"\", \"digest\": \"SHA384\", \"timestamp\": 5, \"pcrs\": {},",
         "module_id"},
        {"\"module_id\": \"i\", \"digest\": \"SHA256\", \"timestamp\": 5, \"pcrs\": {},", "digest"},
        {"\"module_id\": \"i\", \"digest\": \"SHA384\", \"timestamp\": 0, \"pcrs\": {},",
         "timestamp"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_status(judged(document(cases[i][0]), NULL), CORBEL_ERR_NITRO);
        assert_string_equal(error.subject, cases[i][1]);
    }
    assert_status(judged(document(NAMED "\"pcrs\": {32: " PCR "},"), NULL), CORBEL_ERR_NITRO);
    assert_status(judged(document(USUAL "\"nonce\": 7,"), NULL), CORBEL_ERR_NITRO);
    assert_status(judged(edn("[1]"), NULL), CORBEL_ERR_ENVELOPE);
}

static corbel_bytes usual_payload(void)
{
    return corbel_get_bytes(corbel_at(read_item(document(USUAL)), 2));
}

TEST(a_document_is_a_sign1_by_the_certificate_in_its_payload)
{
    corbel_buffer by_many = room(2000);
    assert_ok(corbel_sign_many(&(corbel_signer){.key = pki_key(enclave.key)}, 1, usual_payload(),
                               NULL, &by_many));
    assert_status(judged(written(by_many), NULL), CORBEL_ERR_NITRO);
    assert_int_equal(error.needed, 0);

    corbel_bytes by_another =
        forged(test_key("p256", CORBEL_ES384), "<<{1: -35}>>",
               format("{33: h'%s'}", CERT(.name = "Other", .key = "p256", .issuer = &ca)),
               usual_payload());
    assert_status(judged(by_another, NULL), CORBEL_ERR_NITRO);
}

TEST(a_document_that_lacks_scratch_says_how_much_if_it_is_asked)
{
    corbel_bytes input =
        forged(pki_key(enclave.key), "<<{1: -35}>>", "{32: (_ h'30', h'00')}", usual_payload());
    corbel_trust trust = {.store = store_of(certificate_of(&root), NULL), .now = YEAR_2030};
    corbel_bytes no_nonce = {0};
    corbel_verify_options options = {.error = &error};
    assert_status(corbel_nitro_verify(&trust, input, no_nonce, NULL, &out), CORBEL_ERR_SCRATCH);
    assert_status(corbel_nitro_verify(&trust, input, no_nonce, &options, &out), CORBEL_ERR_SCRATCH);
    options.scratch = scratch_room(error.needed);
    assert_ok(corbel_nitro_verify(&trust, input, no_nonce, &options, &out));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_document_gives_its_members),
        cmocka_unit_test(the_nonce_has_to_be_there_and_to_match),
        cmocka_unit_test(only_the_callers_root_and_the_named_signer_count),
        cmocka_unit_test(an_unsound_member_is_named),
        cmocka_unit_test(a_document_is_a_sign1_by_the_certificate_in_its_payload),
        cmocka_unit_test(a_document_that_lacks_scratch_says_how_much_if_it_is_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
