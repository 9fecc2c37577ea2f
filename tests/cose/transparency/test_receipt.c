/* Receipts. The trees and their proofs are built by the recursive definitions of RFC 9162, 2.1,
 * which share nothing with the library's loops. */
#include "../../../cose/key/provider.h"
#include "../../support/keys.h"

static corbel_bytes sha256(const char *digits)
{
    corbel_buffer out = room(32);
    assert_ok(corbel_hash(provider(), CORBEL_SHA256, hex(digits), &out));
    return written(out);
}

/* The entry of leaf n is the one byte n, unless this is set for leaf 2. */
static corbel_bytes third_entry;

static corbel_bytes entry_at(size_t index)
{
    return index == 2 && third_entry.ptr ? third_entry : hex(format("%02zx", index));
}

static size_t split_of(size_t size)
{
    size_t left = 1;
    while (2 * left < size) {
        left *= 2;
    }
    return left;
}

static corbel_bytes tree_root(size_t first, size_t size)
{
    if (size == 1) {
        return sha256(format("00%s", hex_of(entry_at(first))));
    }
    size_t k = split_of(size);
    return sha256(
        format("01%s%s", hex_of(tree_root(first, k)), hex_of(tree_root(first + k, size - k))));
}

typedef struct {
    corbel_bytes hashes[CORBEL_MAX_PROOF_HASHES + 1];
    size_t count;
} path;

static void inclusion_path(path *p, size_t index, size_t first, size_t size)
{
    size_t k = split_of(size);
    if (size > 1 && index < k) {
        inclusion_path(p, index, first, k);
        p->hashes[p->count++] = tree_root(first + k, size - k);
    } else if (size > 1) {
        inclusion_path(p, index - k, first + k, size - k);
        p->hashes[p->count++] = tree_root(first, k);
    }
}

static void consistency_path(path *p, size_t old, size_t first, size_t size)
{
    size_t k = split_of(size);
    if (old == size && first > 0) {
        p->hashes[p->count++] = tree_root(first, size);
    } else if (old < size && old <= k) {
        consistency_path(p, old, first, k);
        p->hashes[p->count++] = tree_root(first + k, size - k);
    } else if (old < size) {
        consistency_path(p, old - k, first + k, size - k);
        p->hashes[p->count++] = tree_root(first, k);
    }
}

typedef corbel_status (*climb)(const corbel_provider *, const corbel_merkle_proof *, corbel_bytes,
                               uint8_t *);

static void assert_only_this_length_holds(climb follow, path *p, size_t size, size_t position,
                                          corbel_bytes start)
{
    uint8_t root[32];
    corbel_merkle_proof proof = {size, position, p->hashes, p->count};
    assert_ok(follow(provider(), &proof, start, root));
    assert_bytes(corbel_bytes_of(root, 32), tree_root(0, size));
    p->hashes[proof.path_count++] = start;
    assert_status(follow(provider(), &proof, start, root), CORBEL_ERR_PROOF);
    if (p->count > 0) {
        proof.path_count = p->count - 1;
        assert_status(follow(provider(), &proof, start, root), CORBEL_ERR_PROOF);
    }
}

TEST(every_proof_of_every_small_tree_leads_to_its_root)
{
    for (size_t size = 1; size <= 17; size++) {
        for (size_t i = 0; i < size; i++) {
            path p = {0};
            inclusion_path(&p, i, 0, size);
            assert_only_this_length_holds(corbel_merkle_inclusion, &p, size, i, tree_root(i, 1));
            if (i > 0) {
                p.count = 0;
                consistency_path(&p, i, 0, size);
                assert_only_this_length_holds(corbel_merkle_consistency, &p, size, i,
                                              tree_root(0, i));
            }
        }
    }
}

TEST(a_proof_that_does_not_fit_its_tree_is_refused)
{
    uint8_t root[32];
    corbel_bytes hash = tree_root(0, 1);
    corbel_bytes hashes[] = {hash, hex("00")};
    const corbel_merkle_proof faulty[] = {
        {2, 2, hashes, 1}, {0, 0, hashes, 0}, {2, 1, hashes + 1, 1}};
    for (size_t i = 0; i < COUNT(faulty); i++) {
        assert_status(corbel_merkle_inclusion(provider(), &faulty[i], hash, root),
                      CORBEL_ERR_PROOF);
        assert_status(corbel_merkle_consistency(provider(), &faulty[i], hash, root),
                      CORBEL_ERR_PROOF);
    }
    corbel_merkle_proof proof = {2, 0, hashes, 1};
    assert_status(corbel_merkle_consistency(provider(), &proof, hash, root), CORBEL_ERR_PROOF);
    assert_status(corbel_merkle_inclusion(provider(), &proof, hashes[1], root), CORBEL_ERR_PROOF);
    assert_status(corbel_merkle_inclusion(NULL, &proof, hash, root), CORBEL_ERR_ARGUMENT);
    assert_status(
        corbel_merkle_consistency(provider(), &(corbel_merkle_proof){7, 3, NULL, 0}, hash, root),
        CORBEL_ERR_PROOF);
    memset(root, 0, sizeof root);
    proof.tree_size = 4;
    assert_status(corbel_merkle_inclusion(provider(), &proof, hash, root), CORBEL_ERR_PROOF);
    assert_all_zero(root, sizeof root);
    proof.path_count = CORBEL_MAX_PROOF_HASHES + 1;
    assert_status(corbel_merkle_inclusion(provider(), &proof, hash, root), CORBEL_ERR_PROOF_LENGTH);
}

static const char *bytes_edn(corbel_bytes bytes)
{
    return format("h'%s'", hex_of(bytes));
}

static const char *proof_edn(size_t first, size_t second, const path *p)
{
    const char *hashes = "";
    for (size_t i = 0; i < p->count; i++) {
        hashes = format("%s%s%s", hashes, i > 0 ? ", " : "", bytes_edn(p->hashes[i]));
    }
    return format("<<[%zu, %zu, [%s]]>>", first, second, hashes);
}

/* Of leaf 2 in a tree of 7. */
static const char *good_proof(void)
{
    path p = {0};
    inclusion_path(&p, 2, 0, 7);
    return proof_edn(7, 2, &p);
}

static corbel_bytes receipt_of(const char *protected_map, const char *unprotected,
                               corbel_bytes root, bool attached)
{
    corbel_sign_options options = {.protected_bytes = edn(protected_map)};
    corbel_item signed_root = read_item(signed_by(test_key("p256", 0), root, &options));
    corbel_bytes signature = corbel_get_bytes(corbel_at(corbel_untag(signed_root, 18), 3));
    return edn(format("18([<<%s>>, %s, %s, %s])", protected_map, unprotected,
                      attached ? bytes_edn(root) : "null", bytes_edn(signature)));
}

#define RFC9162 "{1: -7, 395: 1}"
#define CCF "{1: -7, 395: 2}"

static corbel_bytes with_proofs(const char *proofs)
{
    return receipt_of(RFC9162, format("{396: {-1: [%s]}}", proofs), tree_root(0, 7), false);
}

static corbel_keyring ring_of(const char *name)
{
    return (corbel_keyring){.keys = test_key(name, 0), .count = 1};
}

static corbel_status included(corbel_bytes receipt, corbel_bytes entry)
{
    corbel_keyring ring = ring_of("p256.pub");
    corbel_signer_keys who = {.distinct = 1};
    ring.signer_keys = &who;
    corbel_receipt out;
    corbel_status status =
        corbel_receipt_verify_inclusion(&ring, provider(), receipt, entry, NULL, &out);
    if (status != CORBEL_OK) {
        assert_all_zero(&who, sizeof who);
        assert_all_zero(&out, sizeof out);
    }
    return status;
}

TEST(a_receipt_is_good_only_for_its_entry_and_its_log)
{
    corbel_bytes receipt = with_proofs(good_proof());
    corbel_keyring ring = ring_of("p256.pub");
    corbel_receipt out;
    assert_ok(corbel_receipt_verify_inclusion(&ring, provider(), receipt, entry_at(2), NULL, &out));
    assert_bytes(corbel_bytes_of(out.root, 32), tree_root(0, 7));
    assert_true(out.vds == CORBEL_VDS_RFC9162_SHA256 && out.key == ring.keys);
    assert_status(included(receipt, entry_at(3)), CORBEL_ERR_RECEIPT_SIGNATURE);
    assert_status(included(receipt, hex("")), CORBEL_ERR_RECEIPT_SIGNATURE);
    const corbel_keyring others[] = {
        ring_of("p384.pub"), ring_of("rsa.pub"), ring_of("secret"), {0}};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_status(corbel_receipt_verify_inclusion(&others[i], provider(), receipt, entry_at(2),
                                                      NULL, &out),
                      CORBEL_ERR_RECEIPT_SIGNATURE);
    }
    corbel_error error = {.value = 7};
    assert_ok(corbel_receipt_verify_inclusion(&ring, provider(), receipt, entry_at(2),
                                              &(corbel_verify_options){.error = &error}, &out));
    assert_int_equal(error.value, 7);

    const char *proofs = format("{396: {-1: [%s]}}", good_proof());
    receipt = receipt_of("{1: -7, 2: [395], 395: 1}", proofs, tree_root(0, 7), true);
    assert_ok(included(receipt, entry_at(2)));
    assert_status(included(receipt, entry_at(3)), CORBEL_ERR_PROOF);
    receipt = receipt_of("{1: -7, 2: [99], 99: 0, 395: 1}", proofs, tree_root(0, 7), false);
    assert_status(included(receipt, entry_at(2)), CORBEL_ERR_CRIT_UNKNOWN);
}

TEST(consistency_starts_from_the_old_root)
{
    path p = {0};
    consistency_path(&p, 3, 0, 7);
    corbel_bytes receipt = receipt_of(RFC9162, format("{396: {-2: [%s]}}", proof_edn(3, 7, &p)),
                                      tree_root(0, 7), false);
    corbel_keyring ring = ring_of("p256.pub");
    corbel_receipt out;
    assert_ok(
        corbel_receipt_verify_consistency(&ring, provider(), receipt, tree_root(0, 3), NULL, &out));
    assert_bytes(corbel_bytes_of(out.root, 32), tree_root(0, 7));
    assert_status(
        corbel_receipt_verify_consistency(&ring, provider(), receipt, tree_root(0, 2), NULL, &out),
        CORBEL_ERR_PROOF);
    assert_status(included(receipt, entry_at(2)), CORBEL_ERR_RECEIPT_FORM);
    receipt = receipt_of(RFC9162, "{396: {-2: [<<1>>]}}", tree_root(0, 7), false);
    assert_status(
        corbel_receipt_verify_consistency(&ring, provider(), receipt, tree_root(0, 3), NULL, &out),
        CORBEL_ERR_PROOF_FORM);
}

TEST(a_ccf_receipt_is_tied_to_its_data_hash)
{
    const char *a = repeat("aa", 32);
    const char *d = repeat("dd", 32);
    corbel_bytes leaf = sha256(format("%s%s%s", a, hex_of(sha256("65")), d));
    corbel_bytes root = sha256(format("%s%s", hex_of(sha256(format("%s%s", a, hex_of(leaf)))), d));
    const char *frame = "{396: {-1: [<<{1: [h'%s', %s, h'%s'], 2: %s}>>]}}";
    const char *steps = format("[[true, h'%s'], [false, h'%s']]", a, d);
    const char *proofs = format(frame, a, "\"e\"", d, steps);
    assert_ok(included(receipt_of(CCF, proofs, root, false), hex(d)));
    assert_status(included(receipt_of(CCF, proofs, root, false), hex(a)), CORBEL_ERR_PROOF);
    assert_status(included(receipt_of(CCF, proofs, root, true), hex(d)), CORBEL_ERR_RECEIPT_FORM);

    const char *too_many = format("[%s]", repeat(format("[true, h'%s'],", a), 67));
    assert_status(
        included(receipt_of(CCF, format(frame, a, "\"e\"", d, too_many), root, false), hex(d)),
        CORBEL_ERR_PROOF_LENGTH);
    const char *with_consistency = format("{396: {-2: [], %s", proofs + strlen("{396: {"));
    assert_status(included(receipt_of(CCF, with_consistency, root, false), hex(d)),
                  CORBEL_ERR_RECEIPT_KIND);

    const char *faulty[] = {format(frame, "aa", "\"e\"", d, steps),
                            format(frame, a, "\"\"", d, steps),
                            format(frame, a, "'e'", d, steps),
                            format(frame, a, format("\"%s\"", repeat("e", 1025)), d, steps),
                            format(frame, a, "\"e\"", "dd", steps),
                            format(frame, a, "\"e\"", format("%s', h'", d), steps),
                            format(frame, a, "\"e\"", d, format("%s, 3: 0", steps)),
                            format(frame, a, "\"e\"", d, "[[true, h'aa']]"),
                            format(frame, a, "\"e\"", d, format("[[true, h'%s', 0]]", a)),
                            format(frame, a, "\"e\"", d, "0"),
                            format(frame, a, "\"e\"", d, "[[true]]"),
                            format(frame, a, "\"e\"", d, format("[[1, h'%s']]", a)),
                            format("{396: {-1: [%s]}}", good_proof())};
    for (size_t i = 0; i < COUNT(faulty); i++) {
        assert_status(included(receipt_of(CCF, faulty[i], root, false), hex(d)),
                      CORBEL_ERR_PROOF_FORM);
    }
}

TEST(each_fault_of_form_has_its_status)
{
    const char *good = format("{396: {-1: [%s]}}", good_proof());
    const char *hash = bytes_edn(tree_root(0, 1));
    const struct {
        const char *protected_map, *unprotected;
        corbel_status status;
    } rows[] = {
        {"{1: -7}", format("{395: 1, %s", good + 1), CORBEL_ERR_RECEIPT_FORM},
        {"{395: 1}", good, CORBEL_ERR_RECEIPT_FORM},
        {"{1: -7, 395: 3}", good, CORBEL_ERR_RECEIPT_KIND},
        {RFC9162, "{}", CORBEL_ERR_RECEIPT_FORM},
        {RFC9162, "{396: {-1: []}}", CORBEL_ERR_RECEIPT_FORM},
        {RFC9162, "{396: {-1: 0, -1_0: 0}}", CORBEL_ERR_DUPLICATE_KEY},
        {RFC9162, format("{396: {-1: [%s], -3: []}}", good_proof()), CORBEL_ERR_RECEIPT_KIND},
        {RFC9162, "{396: {-1: [[7, 2, []]]}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [h'83']}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [<<[-7, 2, []]>>]}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [<<[7, 2, 0]>>]}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [<<[7, 2, [], 0]>>]}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, format("{396: {-1: [<<[2, 0, %s]>>]}}", hash), CORBEL_ERR_PROOF_FORM},
        {RFC9162, format("{396: {-1: [[_ %s]]}}", good_proof()), CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [<<[7, 2, [h'00']]>>]}}", CORBEL_ERR_PROOF_FORM},
        {RFC9162, "{396: {-1: [<<[7, 7, []]>>]}}", CORBEL_ERR_PROOF},
        {RFC9162, format("{396: {-1: [<<[7, 2, [%s0]]>>]}}", repeat(format("%s, ", hash), 66)),
         CORBEL_ERR_PROOF_LENGTH},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes receipt =
            receipt_of(rows[i].protected_map, rows[i].unprotected, tree_root(0, 7), false);
        assert_status(included(receipt, entry_at(2)), rows[i].status);
    }
    corbel_bytes tagged = with_proofs(good_proof());
    assert_status(included(corbel_bytes_of(tagged.ptr + 1, tagged.len - 1), entry_at(2)),
                  CORBEL_ERR_RECEIPT_FORM);
    assert_status(included(hex(format("d1%s", hex_of(tagged) + 2)), entry_at(2)),
                  CORBEL_ERR_RECEIPT_FORM);
    assert_status(
        included(receipt_of(RFC9162, "{396: {-1: [<<1>>]}}", tree_root(0, 7), true), entry_at(2)),
        CORBEL_ERR_PROOF_FORM);
    assert_status(included(hex("d2"), entry_at(2)), CORBEL_ERR_TRUNCATED);
    assert_ok(included(with_proofs(format("%s%s", repeat("0, ", 127), good_proof())), entry_at(2)));
    assert_status(
        included(with_proofs(format("%s%s", repeat("0, ", 128), good_proof())), entry_at(2)),
        CORBEL_ERR_RECEIPT_COUNT);
}

static corbel_status transparent(const char *payload, const char *receipts, corbel_receipt *out)
{
    corbel_bytes statement =
        edn(format("18([h'a10126', {4: 'k'%s}, %s, h'55'])", receipts, payload));
    corbel_keyring ring = ring_of("p256.pub");
    corbel_signer_keys who = {.distinct = 1};
    ring.signer_keys = &who;
    corbel_error error = {0};
    corbel_verify_options options = {.error = &error};
    corbel_status status;
    while ((status = corbel_statement_verify_receipts(&ring, provider(), statement, &options,
                                                      out)) == CORBEL_ERR_SCRATCH) {
        assert_true(error.needed > options.scratch.cap);
        options.scratch = scratch_room(error.needed);
    }
    assert_int_equal(who.distinct, status == CORBEL_OK);
    return status;
}

static const char *in_chunks(corbel_bytes bytes)
{
    return format("(_ h'%.2s', h'%s')", hex_of(bytes), hex_of(bytes) + 2);
}

TEST(a_statement_needs_one_receipt_that_is_its_own)
{
    third_entry = sha256("d284 43a10126 a0 43706179 4155");
    uint8_t entry[32];
    assert_ok(corbel_statement_entry(provider(), edn("[_ h'a10126', {4: 'k'}, 'pay', h'55']"), NULL,
                                     entry));
    assert_bytes(corbel_bytes_of(entry, 32), third_entry);
    assert_status(corbel_statement_entry(provider(), edn("[h'', {}, 'pay', 0]"), NULL, entry),
                  CORBEL_ERR_ENVELOPE);
    assert_status(corbel_statement_entry(provider(), edn("98([h'', {}, 'pay', h''])"), NULL, entry),
                  CORBEL_ERR_ENVELOPE);

    const char *good = bytes_edn(with_proofs(good_proof()));
    const char *unknown = bytes_edn(receipt_of("{1: -7, 395: 3}", "{}", third_entry, false));
    const char *three = format(", 394: [%s, h'00', %s]", unknown, good);
    corbel_receipt out;
    assert_ok(transparent("'pay'", three, &out));
    assert_int_equal(out.index, 2);
    assert_status(transparent("'pax'", three, &out), CORBEL_ERR_RECEIPT_SIGNATURE);
    assert_all_zero(&out, sizeof out);
    assert_status(transparent("1", three, &out), CORBEL_ERR_ENVELOPE);
    assert_status(transparent("'pax'", format(", 394: [%s, %s]", good, unknown), &out),
                  CORBEL_ERR_RECEIPT_SIGNATURE);
    const char *overfull = bytes_edn(with_proofs(repeat("0, ", 129)));
    assert_status(transparent("'pax'", format(", 394: [%s, %s]", good, overfull), &out),
                  CORBEL_ERR_RECEIPT_COUNT);
    assert_all_zero(&out, sizeof out);

    corbel_bytes proof = corbel_get_bytes(read_item(edn(good_proof())));
    const struct {
        const char *receipts;
        corbel_status status;
    } rows[] = {
        {"", CORBEL_ERR_NO_RECEIPT},
        {", 394: []", CORBEL_ERR_RECEIPT_FORM},
        {format(", 394: %s", good), CORBEL_ERR_RECEIPT_FORM},
        {format(", 394: (_ %s)", good), CORBEL_ERR_RECEIPT_FORM},
        {format(", 394: [%s, 0]", good), CORBEL_ERR_RECEIPT_FORM},
        {format(", 394: [%s]", unknown), CORBEL_ERR_RECEIPT_KIND},
        {format(", 394: [%s%s]", repeat("h'', ", 31), good), CORBEL_OK},
        {format(", 394: [%s%s]", repeat("h'', ", 32), good), CORBEL_ERR_RECEIPT_COUNT},
        {format(", 394: [%s]", in_chunks(with_proofs(in_chunks(proof)))), CORBEL_OK},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(transparent("'pay'", rows[i].receipts, &out), rows[i].status);
    }
    third_entry = corbel_bytes_of(NULL, 0);
}

static size_t hashes_left;

static corbel_status hash_until_it_fails(const corbel_content *content, uint8_t *digest,
                                         size_t size)
{
    if (hashes_left-- == 0) {
        return CORBEL_ERR_PROVIDER;
    }
    return provider()->hash_content(content, digest, size);
}

/* Each receipt has its proof twice, so that a failure which was passed over would go unseen. */
TEST(a_provider_that_fails_at_any_hash_gives_no_verdict)
{
    static const corbel_provider failing = {.hash_content = hash_until_it_fails};
    path p = {0};
    consistency_path(&p, 3, 0, 7);
    corbel_bytes old_root = tree_root(0, 3);
    const char *old = bytes_edn(old_root);
    const char *ccf =
        format("<<{1: [%s, \"e\", %s], 2: [[true, %s], [true, %s]]}>>", old, old, old, old);
    const struct {
        const char *protected_map, *proof;
        int label;
        size_t hashes;
    } rows[] = {
        {RFC9162, good_proof(), -1, 4}, {RFC9162, proof_edn(3, 7, &p), -2, 4}, {CCF, ccf, -1, 4}};
    corbel_keyring ring = ring_of("p256.pub");
    for (size_t i = 0; i < COUNT(rows); i++) {
        const char *proofs =
            format("{396: {%d: [%s, %s]}}", rows[i].label, rows[i].proof, rows[i].proof);
        corbel_bytes receipt = receipt_of(rows[i].protected_map, proofs, tree_root(0, 7), false);
        for (size_t good = 0; good < rows[i].hashes; good++) {
            corbel_receipt out;
            hashes_left = good;
            assert_status((rows[i].label == -1 ? corbel_receipt_verify_inclusion
                                               : corbel_receipt_verify_consistency)(
                              &ring, &failing, receipt, old_root, NULL, &out),
                          CORBEL_ERR_PROVIDER);
        }
    }
}

TEST(a_proof_of_inclusion_takes_one_hash_for_each_step)
{
    static const corbel_provider counting = {.hash_content = hash_until_it_fails};
    path p = {0};
    uint8_t root[32];
    inclusion_path(&p, 7, 0, 8);
    hashes_left = 3;
    assert_ok(corbel_merkle_inclusion(&counting, &(corbel_merkle_proof){8, 7, p.hashes, p.count},
                                      tree_root(7, 1), root));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_proof_of_every_small_tree_leads_to_its_root),
        cmocka_unit_test(a_proof_that_does_not_fit_its_tree_is_refused),
        cmocka_unit_test(a_receipt_is_good_only_for_its_entry_and_its_log),
        cmocka_unit_test(consistency_starts_from_the_old_root),
        cmocka_unit_test(a_ccf_receipt_is_tied_to_its_data_hash),
        cmocka_unit_test(each_fault_of_form_has_its_status),
        cmocka_unit_test(a_statement_needs_one_receipt_that_is_its_own),
        cmocka_unit_test(a_provider_that_fails_at_any_hash_gives_no_verdict),
        cmocka_unit_test(a_proof_of_inclusion_takes_one_hash_for_each_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
