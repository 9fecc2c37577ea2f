/* What is asked of a provider for certificates, how often, and what comes of its failures. */
#include "../../support/scripted.h"
#include "chains.h"

#define HELLO corbel_string("hello")
#define BOTH(a, b) format("%s%s", a, b)

static corbel_trust_store *store;
static corbel_x509_signer signer;

static corbel_status open_store(const char *anchors, const char *crls, corbel_trust_options options)
{
    corbel_bytes bundles[] = {hex(anchors), hex(crls ? crls : "")};
    options.anchors = bundles;
    options.anchor_bundles = 1;
    options.crls = bundles + 1;
    options.crl_bundles = crls != NULL;
    options.provider = scripted_provider();
    return corbel_trust_store_new(&store, &options);
}

static int clean_up(void **state)
{
    (void)state;
    corbel_key_release(&signer.key);
    corbel_trust_store_free(store);
    store = NULL;
    bool has_leaked = script.live_blocks != 0 || script.live_parsed != 0;
    reset_script();
    return has_leaked;
}

/* A store with the root, and a signer that uses it. */
static void start_with(const char *crls, corbel_trust_options options)
{
    assert_int_equal(clean_up(NULL), 0);
    assert_ok(open_store(certificate_of(&root), crls, options));
    signer = (corbel_x509_signer){.trust = {.store = store, .now = YEAR_2030, .fault = &fault}};
}

static void start(const char *crls)
{
    start_with(crls, (corbel_trust_options){0});
}

/* The same length, and other bytes at the end of the signature. */
static const char *variant_of(const char *der, unsigned number)
{
    return format("%.*s%08x", (int)strlen(der) - 8, der, number);
}

TEST(a_good_path_is_validated_once_and_a_bad_one_every_time)
{
    const char *own = LEAF(.issuer = &root);
    for (size_t size = 0; size <= 1; size++) {
        start_with(NULL, (corbel_trust_options){.cache_size = size});
        assert_ok(VALIDATE(store, own));
        script.validate = ALWAYS_FAILS(CORBEL_ERR_CERT_UNTRUSTED);
        assert_ok(VALIDATE(store, own));
        assert_status(VALIDATE(store, variant_of(own, 1)), CORBEL_ERR_CERT_UNTRUSTED);
        assert_status(VALIDATE(store, variant_of(own, 1)), CORBEL_ERR_CERT_UNTRUSTED);
    }
}

TEST(so_is_a_crl)
{
    const char *own = LEAF(.issuer = &root);
    start(CRL(.issuer = &root));
    script.verify_issued = (scripted_call){0, 1, 2, CORBEL_ERR_SIGNATURE};
    assert_status(VALIDATE(store, own), CORBEL_ERR_CRL);
    assert_status(VALIDATE(store, own), CORBEL_ERR_CRL);
    assert_ok(VALIDATE(store, own));
    assert_ok(VALIDATE(store, own));
    assert_int_equal(script.verify_issued.count, 3);
}

TEST(only_the_cas_of_good_paths_are_kept_as_parsed)
{
    const char *own = certificate_of(&leaf);
    const char *issuer = certificate_of(&ca);
    start(NULL);
    script.validate = FAILS_AT(1, CORBEL_ERR_CERT_UNTRUSTED);
    assert_status(VALIDATE(store, own, issuer), CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(script.live_parsed, 0);
    assert_ok(VALIDATE(store, own, issuer));
    assert_in_range(script.live_parsed, 1, 2); /* two entries may want one slot */

    size_t kept = (size_t)script.live_parsed;
    script.parses = script.allocate.count = 0;
    assert_ok(VALIDATE(store, variant_of(own, 1), issuer));
    assert_int_equal(script.parses, 3 - kept);
    assert_int_equal(script.allocate.count, 1 + script.parses); /* the pool, and the path */
}

TEST(a_remembered_path_is_not_taken_for_a_parsed_certificate)
{
    const char *anchor = certificate_of(&root);
    assert_ok(open_store(anchor, NULL, (corbel_trust_options){.cache_size = 1}));
    assert_status(VALIDATE(store, anchor), CORBEL_ERR_CERT_USAGE);
    assert_ok(VALIDATE(store, LEAF(.issuer = &root)));
}

TEST(no_path_is_tried_that_names_or_key_identifiers_rule_out)
{
    party namesake = ca;
    namesake.key = "7";
    party stranger = ca;
    stranger.name = "Another";
    start(NULL);
    assert_status(VALIDATE(store, certificate_of(&leaf), certificate_of(&namesake),
                           certificate_of(&stranger), "00"),
                  CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(script.validate.count, 0);
}

TEST(no_certificate_stands_twice_in_a_path)
{
    const char *anchor = certificate_of(&root);
    const char *reissued = variant_of(anchor, 1);
    assert_ok(open_store(anchor, NULL, (corbel_trust_options){0}));
    script.validate = ALWAYS_FAILS(CORBEL_ERR_CERT_UNTRUSTED);
    assert_status(VALIDATE(store, LEAF(.issuer = &root), anchor), CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(script.validate.count, 1);
    assert_status(VALIDATE(store, reissued, reissued), CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(script.validate.count, 2);
    assert_status(VALIDATE(store, LEAF(.issuer = &root), reissued, reissued),
                  CORBEL_ERR_CERT_UNTRUSTED);
    assert_int_equal(script.validate.count, 4);
}

TEST(a_failure_to_judge_one_path_ends_the_search)
{
    const char *issuer = certificate_of(&ca);
    start(NULL);
    script.validate = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(VALIDATE(store, certificate_of(&leaf), issuer, variant_of(issuer, 1)),
                  CORBEL_ERR_PROVIDER);
}

TEST(a_bad_crl_is_bad_for_every_path)
{
    const char *issuer = certificate_of(&ca);
    start(CRL(.issuer = &root));
    script.verify_issued = ALWAYS_FAILS(CORBEL_ERR_SIGNATURE);
    assert_status(VALIDATE(store, certificate_of(&leaf), issuer, variant_of(issuer, 1)),
                  CORBEL_ERR_CRL);
}

TEST(a_long_path_length_is_no_limit)
{
    party roomy = root;
    roomy.extensions = extension("551d13", true, "30070101ff02020100");
    party sub = {.name = "Sub", .key = "4", .issuer = &ca, .ca = true};
    assert_ok(open_store(certificate_of(&roomy), NULL, (corbel_trust_options){0}));
    assert_ok(VALIDATE(store, LEAF(.issuer = &sub), certificate_of(&sub), certificate_of(&ca)));
}

TEST(extensions_that_restrict_nothing_need_no_checking)
{
    const char *harmless[] = {"300b06022a0301010004020500", /* says that it is not critical */
                              extension("551d21", false, "3000"),
                              extension("6086480186f8420101", true, "03020780")};
    start(NULL);
    for (size_t i = 0; i < COUNT(harmless); i++) {
        assert_ok(VALIDATE(store, LEAF(.issuer = &root, .extensions = harmless[i])));
    }
}

TEST(any_one_allocation_may_fail)
{
    const char *anchor = certificate_of(&root);
    const char *crl = CRL(.issuer = &root);
    const char *own = LEAF(.issuer = &root);
    corbel_status status = CORBEL_ERR_PROVIDER_MEMORY;
    for (size_t call = 1; status != CORBEL_OK; call++) {
        assert_int_equal(clean_up(NULL), 0);
        script.allocate = FAILS_AT(call, CORBEL_ERR_PROVIDER_MEMORY);
        status = open_store(anchor, crl, (corbel_trust_options){.no_cache = true});
        status = status == CORBEL_OK ? VALIDATE(store, own) : status;
        assert_status(status,
                      script.allocate.count >= call ? CORBEL_ERR_PROVIDER_MEMORY : CORBEL_OK);
    }
    assert_int_equal(clean_up(NULL), 0);
    assert_status(open_store(anchor, NULL, (corbel_trust_options){.cache_size = SIZE_MAX}),
                  CORBEL_ERR_PROVIDER_MEMORY);
}

TEST(an_anchor_is_checked_only_against_those_that_may_have_issued_it)
{
    party namesake = root;
    namesake.key = "7";
    const char *issued = certificate_of(&ca);
    const char *anchors = format("%s%s%s%s", certificate_of(&namesake), certificate_of(&root),
                                 issued, variant_of(issued, 1));
    const char *crl = CRL(.issuer = &root);
    assert_ok(open_store(anchors, crl, (corbel_trust_options){0}));
    assert_int_equal(script.verify_issued.count, 2);

    assert_int_equal(clean_up(NULL), 0);
    script.verify_issued = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(open_store(anchors, crl, (corbel_trust_options){0}), CORBEL_ERR_PROVIDER);
}

static corbel_status verify_with(corbel_bytes message, corbel_verify_options options)
{
    corbel_keyring ring = corbel_x509_keyring(&signer);
    corbel_verified out;
    return corbel_verify(&ring, message, &options, &out);
}

static corbel_status verify(corbel_bytes message)
{
    return verify_with(message, (corbel_verify_options){0});
}

static corbel_bytes carrying(const char *parameters)
{
    return forged(pki_key(leaf.key), "<<{1: -7}>>", format("{%s}", parameters), HELLO);
}

static corbel_bytes carrying_one(const char *certificate)
{
    return carrying(format("33: h'%s'", certificate));
}

/* A COSE_Sign in which the device signs twice, with these values of x5chain. */
static corbel_bytes signed_twice(const char *first, const char *second)
{
    corbel_buffer out = room(200);
    assert_ok(corbel_sign_many(&(corbel_signer){.key = pki_key(leaf.key)}, 1, HELLO, NULL, &out));
    const char *signature = hex_of(corbel_bytes_of(out.ptr + out.len - 64, 64));
    const char *pattern = "[<<{1: -7}>>, {33: [%s]}, h'%s']";
    return edn(format("98([h'', {}, 'hello', [%s, %s]])", format(pattern, first, signature),
                      format(pattern, second, signature)));
}

static const char *bytes(const char *digits)
{
    return format("h'%s'", digits);
}

static const char *different_crls(unsigned count)
{
    const char *one = CRL(.issuer = &root);
    const char *all = "";
    for (unsigned i = 0; i < count; i++) {
        all = BOTH(all, variant_of(one, i));
    }
    return all;
}

/* One check is for the path and one for the message, which leaves 126. */
TEST(crls_and_the_messages_own_signature_count_in_the_128_checks)
{
    const char *own = LEAF(.issuer = &root);
    start(different_crls(126));
    assert_ok(verify(carrying_one(own)));
    assert_int_equal(script.verify_issued.count, 126);
    assert_status(verify_with(signed_twice(bytes(own), bytes(certificate_of(&leaf))),
                              (corbel_verify_options){.all_signers = true}),
                  CORBEL_ERR_CERT_BUDGET);
    start(different_crls(127));
    assert_ok(VALIDATE(store, own));
    assert_status(verify(carrying_one(own)), CORBEL_ERR_CERT_BUDGET);
    start(different_crls(128));
    assert_status(VALIDATE(store, own), CORBEL_ERR_CERT_BUDGET);
    assert_int_equal(script.verify_issued.count, 127);
}

TEST(steps_that_one_signer_used_up_are_gone_for_the_next)
{
    party circular = {.name = "CA", .key = "2", .ca = true};
    const char *link = certificate_of(&circular);
    const char *chain = bytes(LEAF(.issuer = &circular));
    for (unsigned i = 0; i < 9; i++) {
        chain = format("%s, %s", chain, bytes(variant_of(link, i)));
    }
    start(NULL);
    assert_status(verify(signed_twice(chain, bytes(LEAF(.issuer = &root)))),
                  CORBEL_ERR_CERT_BUDGET);
}

TEST(the_signer_that_is_named_is_not_validated_again)
{
    const char *own = bytes(LEAF(.issuer = &root));
    start_with(NULL, (corbel_trust_options){.no_cache = true});
    assert_ok(verify(signed_twice(own, own)));
    assert_int_equal(script.validate.count, 2);
}

TEST(the_first_signers_fault_is_the_one_that_is_told)
{
    start(NULL);
    const char *first = CERT(.name = "First", .key = "3", .issuer = &root, .to = "2025");
    assert_fault(verify(signed_twice(bytes(first), bytes(LEAF(.issuer = &root, .to = "2025")))),
                 CORBEL_ERR_CERT_EXPIRED, "CN=First");
}

TEST(a_key_is_kept_until_the_provider_or_the_algorithm_changes)
{
    corbel_bytes message = carrying_one(LEAF(.issuer = &root));
    start(NULL);
    signer.provider = provider();
    assert_ok(verify(message));
    assert_int_equal(script.import.count, 0);
    signer.provider = NULL;
    assert_ok(verify(message));
    assert_ok(verify(message));
    assert_int_equal(script.import.count, 1);
    signer.alg = CORBEL_ESP256;
    assert_status(verify(message), CORBEL_ERR_ALG_MISMATCH);
}

TEST(a_key_that_cannot_be_used_is_named)
{
    start(NULL);
    script.import = FAILS_AT(1, CORBEL_ERR_KEY_UNSUPPORTED);
    assert_fault(verify(carrying_one(LEAF(.issuer = &root))), CORBEL_ERR_KEY_UNSUPPORTED,
                 "CN=Device has a key that the provider cannot use");
    assert_status(verify(carrying_one(LEAF(.issuer = &root, .public_key = "3000"))),
                  CORBEL_ERR_KEY_MALFORMED);
}

TEST(a_failure_to_judge_one_certificate_of_a_bag_ends_the_search)
{
    const char *own = LEAF(.issuer = &root);
    const char *bag = format("32: [h'%s', h'%s']", variant_of(own, 1), own);
    start(NULL);
    script.validate = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(verify(carrying(bag)), CORBEL_ERR_PROVIDER);
    script.hash = FAILS_AT(1, CORBEL_ERR_PROVIDER);
    assert_status(verify(carrying(format("%s, 34: [-16, h'']", bag))), CORBEL_ERR_PROVIDER);
}

TEST(a_bad_signature_is_not_blamed_on_the_rest_of_a_bag)
{
    const char *other = CERT(.name = "Other", .key = "4", .issuer = &root);
    start(NULL);
    assert_status(verify(carrying(format("32: [h'%s', h'%s']", other, certificate_of(&ca)))),
                  CORBEL_ERR_SIGNATURE);
    assert_ok(fault.status);
}

TEST(a_thumbprint_is_a_pair_of_a_hash_and_bytes)
{
    static const char *const values[] = {"1", "[-14]", "[-14, 1]", "[-14, h'', 0]"};
    const char *own = LEAF(.issuer = &root);
    start(NULL);
    for (size_t i = 0; i < COUNT(values); i++) {
        assert_status(verify(carrying(format("33: h'%s', 34: %s", own, values[i]))),
                      CORBEL_ERR_CERT_THUMBPRINT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_good_path_is_validated_once_and_a_bad_one_every_time, clean_up),
        cmocka_unit_test_teardown(so_is_a_crl, clean_up),
        cmocka_unit_test_teardown(only_the_cas_of_good_paths_are_kept_as_parsed, clean_up),
        cmocka_unit_test_teardown(a_remembered_path_is_not_taken_for_a_parsed_certificate,
                                  clean_up),
        cmocka_unit_test_teardown(no_path_is_tried_that_names_or_key_identifiers_rule_out,
                                  clean_up),
        cmocka_unit_test_teardown(no_certificate_stands_twice_in_a_path, clean_up),
        cmocka_unit_test_teardown(a_failure_to_judge_one_path_ends_the_search, clean_up),
        cmocka_unit_test_teardown(a_bad_crl_is_bad_for_every_path, clean_up),
        cmocka_unit_test_teardown(a_long_path_length_is_no_limit, clean_up),
        cmocka_unit_test_teardown(extensions_that_restrict_nothing_need_no_checking, clean_up),
        cmocka_unit_test_teardown(any_one_allocation_may_fail, clean_up),
        cmocka_unit_test_teardown(an_anchor_is_checked_only_against_those_that_may_have_issued_it,
                                  clean_up),
        cmocka_unit_test_teardown(crls_and_the_messages_own_signature_count_in_the_128_checks,
                                  clean_up),
        cmocka_unit_test_teardown(steps_that_one_signer_used_up_are_gone_for_the_next, clean_up),
        cmocka_unit_test_teardown(the_signer_that_is_named_is_not_validated_again, clean_up),
        cmocka_unit_test_teardown(the_first_signers_fault_is_the_one_that_is_told, clean_up),
        cmocka_unit_test_teardown(a_key_is_kept_until_the_provider_or_the_algorithm_changes,
                                  clean_up),
        cmocka_unit_test_teardown(a_key_that_cannot_be_used_is_named, clean_up),
        cmocka_unit_test_teardown(a_failure_to_judge_one_certificate_of_a_bag_ends_the_search,
                                  clean_up),
        cmocka_unit_test_teardown(a_bad_signature_is_not_blamed_on_the_rest_of_a_bag, clean_up),
        cmocka_unit_test_teardown(a_thumbprint_is_a_pair_of_a_hash_and_bytes, clean_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
