/* What a store remembers changes no verdict. */
#include <pthread.h>

#include "chains.h"

static corbel_trust_store *new_store(const char *crls, size_t cache_size, bool no_cache)
{
    corbel_bytes anchors = bundle_of(certificate_of(&root));
    corbel_bytes lists = bundle_of(crls);
    corbel_trust_options options = {.anchors = &anchors,
                                    .anchor_bundles = 1,
                                    .crls = &lists,
                                    .crl_bundles = 1,
                                    .provider = provider(),
                                    .cache_size = cache_size,
                                    .no_cache = no_cache};
    corbel_trust_store *store;
    assert_ok(corbel_trust_store_new(&store, &options));
    return store;
}

TEST(a_known_chain_is_still_judged_by_time_and_policy)
{
    const char *own = LEAF(.issuer = &ca, .to = "2032");
    const char *issuer = certificate_of(&ca);
    const corbel_trust_store *store =
        store_of(certificate_of(&root), CRL(.issuer = &ca, .to = "2031"));
    assert_ok(VALIDATE(store, own, issuer));
    corbel_trust expired = {.store = store, .cert_time = YEAR_2035};
    assert_fault(VALIDATE_WITH(expired, own, issuer), CORBEL_ERR_CERT_EXPIRED, "Device");
    corbel_trust stale = {.store = store, .now = YEAR_2030 + 18 * 30 * 86400};
    assert_fault(VALIDATE_WITH(stale, own, issuer), CORBEL_ERR_CRL, "CA");
    corbel_trust named = {.store = store, .subject = "Another"};
    assert_int_not_equal(VALIDATE_WITH(named, own, issuer), CORBEL_OK);
    assert_int_not_equal(VALIDATE(store, own), CORBEL_OK);
    assert_ok(VALIDATE(store, own, issuer));
}

TEST(a_known_signer_still_has_to_be_covered)
{
    const char *chain = format("33: [h'%s', h'%s']", certificate_of(&leaf), certificate_of(&ca));
    corbel_bytes covered =
        forged(pki_key(leaf.key), format("<<{1: -7, %s}>>", chain), "{}", corbel_string("a"));
    corbel_bytes bare =
        forged(pki_key(leaf.key), "<<{1: -7}>>", format("{%s}", chain), corbel_string("a"));
    corbel_x509_signer signer = {
        .trust = {.store = store_of(certificate_of(&root), NULL), .now = YEAR_2030},
        .require_covered = true};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    corbel_verified verified;
    assert_ok(corbel_verify(&ring, covered, NULL, &verified));
    assert_int_not_equal(corbel_verify(&ring, bare, NULL, &verified), CORBEL_OK);
    assert_ok(corbel_verify(&ring, covered, NULL, &verified));
    corbel_key_release(&signer.key);
}

TEST(caches_of_any_size_agree_with_none)
{
    const char *crl = CRL(.issuer = &ca, .revoked = "04");
    const char *signers[] = {certificate_of(&leaf), LEAF(.issuer = &ca, .signing_key = "9"),
                             CERT(.name = "Gone", .key = "4", .serial = "04", .issuer = &ca)};
    const char *issuers[] = {certificate_of(&ca), CERT(.name = "CA", .key = "2", .issuer = &root,
                                                       .ca = true, .signing_key = "9")};
    corbel_trust_store *stores[] = {new_store(crl, 0, true), new_store(crl, 1, false),
                                    new_store(crl, 0, false)};
    for (size_t turn = 0; turn < 18; turn++) {
        const char *own = signers[turn % COUNT(signers)];
        const char *issuer = issuers[turn % COUNT(issuers)];
        corbel_status expected = VALIDATE(stores[0], own, issuer);
        assert_int_equal(expected == CORBEL_OK, turn % 6 == 0);
        assert_status(VALIDATE(stores[1], own, issuer), expected);
        assert_status(VALIDATE(stores[2], own, issuer), expected);
    }
    for (size_t i = 0; i < COUNT(stores); i++) {
        corbel_trust_store_free(stores[i]);
    }
}

typedef struct {
    const corbel_trust_store *store;
    corbel_bytes chains[3][2];
    int failures;
} worker;

static void *validate_by_turns(void *context)
{
    worker *w = context;
    corbel_trust trust = {.store = w->store, .now = YEAR_2030};
    for (size_t i = 0; i < 12; i++) {
        bool is_good = corbel_x509_validate(&trust, w->chains[i % 3], 2) == CORBEL_OK;
        w->failures += is_good != (i % 3 != 2);
    }
    return NULL;
}

/* The cache is small, so that the threads push each other's entries out. */
TEST(threads_share_a_cache)
{
    if (provider() == corbel_mbedtls()) {
        skip(); /* its PSA layer has no locks before 3.6 */
    }
    corbel_trust_store *store = new_store(CRL(.issuer = &ca), 2, false);
    corbel_bytes issuer = hex(certificate_of(&ca));
    worker first = {store,
                    {{hex(certificate_of(&leaf)), issuer},
                     {hex(LEAF(.issuer = &ca, .to = "2033")), issuer},
                     {hex(LEAF(.issuer = &ca, .signing_key = "9")), issuer}}};
    worker workers[] = {first, first, first, first};
    pthread_t threads[COUNT(workers)];
    for (size_t i = 0; i < COUNT(workers); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, validate_by_turns, &workers[i]), 0);
    }
    for (size_t i = 0; i < COUNT(workers); i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(workers[i].failures, 0);
    }
    corbel_trust_store_free(store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_known_chain_is_still_judged_by_time_and_policy),
        cmocka_unit_test(a_known_signer_still_has_to_be_covered),
        cmocka_unit_test(caches_of_any_size_agree_with_none),
        cmocka_unit_test(threads_share_a_cache),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
