/* Countersignatures. What is signed is held to the arrays of RFC 9338, 3.3, written out by hand. */
#include "../support/keys.h"

static corbel_buffer fed;

static corbel_status begin(corbel_operation *op)
{
    (void)op;
    fed = room(4096);
    return CORBEL_OK;
}

static corbel_status update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    (void)op;
    return sink_into(&fed).write(&fed, corbel_bytes_of(piece, size));
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    (void)op;
    memset(signature, 0xcc, size);
    return CORBEL_OK;
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    (void)op;
    return signature[size - 1] == 0xcc ? CORBEL_OK : CORBEL_ERR_SIGNATURE;
}

static void end(corbel_operation *op)
{
    (void)op;
}

/* A key that records what it is fed, and whose one signature is h'cc'. */
static const corbel_key_ops ops = {begin, update, sign, verify, NULL, end, NULL};
static const corbel_key recorder = {
    .ops = &ops, .type = CORBEL_KEY_EC2, .curve = CORBEL_CURVE_P256, .signature_size = 1};

#define OURS "[h'a10126', {}, h'cc']"
#define THEIRS "[h'a10127', {}, h'dd']"

static corbel_bytes sign1_with(const char *unprotected)
{
    return edn(format("18([h'a10300', %s, 'pay', h'55'])", unprotected));
}

static corbel_status check(const corbel_key *key, corbel_bytes message,
                           corbel_verify_options options)
{
    corbel_countersignature found;
    corbel_status status = corbel_countersignature_verify(key, message, &options, &found);
    if (status != CORBEL_OK) {
        assert_all_zero(&found, sizeof found);
    }
    return status;
}

static corbel_status recorded(corbel_bytes message)
{
    return check(&recorder, message, (corbel_verify_options){0});
}

static corbel_bytes countersigned(const corbel_key *key, corbel_bytes message,
                                  corbel_countersign_options options)
{
    corbel_buffer out = {0};
    assert_status(corbel_countersign(key, message, &options, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_countersign(key, message, &options, &out));
    assert_int_equal(out.len, out.cap);
    return written(out);
}

static corbel_status refusal(const corbel_key *key, corbel_bytes message,
                             corbel_countersign_options options)
{
    corbel_buffer out = room(4096);
    corbel_status status = corbel_countersign(key, message, &options, &out);
    assert_int_equal(out.len, 0);
    return status;
}

TEST(each_label_and_target_has_its_own_structure)
{
    static const char *const rows[][2] = {
        {"18([h'a10300', {11: " OURS "}, 'pay', h'55'])",
         "[\"CounterSignatureV2\", h'a10300', h'a10126', 'aad', 'pay', [h'55']]"},
        {"17([h'', {12: h'cc'}, 'pay', h'55'])",
         "[\"CounterSignature0V2\", h'', 'aad', 'pay', [h'55']]"},
        {"[h'a0', {7: [" THEIRS ", " OURS "]}, 'pay', h'55']",
         "[\"CounterSignature\", h'', h'a10126', 'aad', 'pay']"},
        {"18([h'a10300', {9: h'cc'}, 'pay', h'55'])",
         "[\"CounterSignature0\", h'a10300', h'', 'aad', 'pay']"},
        {"98([h'a10300', {11: " OURS "}, 'pay', [" THEIRS "]])",
         "[\"CounterSignature\", h'a10300', h'a10126', 'aad', 'pay']"},
        {"98([h'a10300', {12: h'cc'}, 'pay', [" THEIRS "]])",
         "[\"CounterSignature0\", h'a10300', 'aad', 'pay']"},
        {"98([h'', {}, null, [" THEIRS ", [h'a10300', {11: " OURS "}, h'66']]])",
         "[\"CounterSignature\", h'a10300', h'a10126', 'aad', h'66']"},
        {"18([h'', {11: [h'a10127', {12: h'cc'}, h'dd']}, 'pay', h'55'])",
         "[\"CounterSignature0\", h'a10127', 'aad', h'dd']"},
        {"[_ (_ h'a1', h'0300'), {_ 11_1: [_ (_ h'a101', h'26'), {}, (_ '', h'cc')]}, 'pay',"
         " (_ h'55', h'56')]",
         "[\"CounterSignatureV2\", h'a10300', h'a10126', 'aad', 'pay', [h'5556']]"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_verify_options options = {.aad = corbel_string("aad")};
        assert_ok(check(&recorder, edn(rows[i][0]), options));
        assert_bytes(written(fed), edn(rows[i][1]));
    }
}

TEST(adding_one_changes_only_the_unprotected_map)
{
    static const char *const rows[][2] = {
        {"{}", "{11: " OURS "}"},
        {"{4: 'k', 33: 'c', -1: 0}", "{4: 'k', 11: " OURS ", 33: 'c', -1: 0}"},
        {"{-12: 0}", "{11: " OURS ", -12: 0}"},
        {"{_ 4_2: 'k'}", "{_ 4_2: 'k', 11: " OURS "}"},
        {"{11: " THEIRS ", 4: 'k'}", "{11: [" THEIRS ", " OURS "], 4: 'k'}"},
        {"{11: [" THEIRS "]}", "{11: [" THEIRS ", " OURS "]}"},
        {"{11: [_ " THEIRS "]}", "{11: [_ " THEIRS ", " OURS "]}"},
    };
    const char *frame = "55799(61(18([_ (_ h'a1', h'0300'), %s, 'pay'_1, h'55'_0])))";
    for (size_t i = 0; i < COUNT(rows); i++) {
        corbel_bytes message = edn(format(frame, rows[i][0]));
        assert_bytes(countersigned(&recorder, message, (corbel_countersign_options){0}),
                     edn(format(frame, rows[i][1])));
        assert_edn(written(fed), "[\"CounterSignatureV2\", h'a10300', h'a10126', h'', h'706179', "
                                 "[h'55']]");
    }
    corbel_countersign_options abbreviated = {.abbreviated = true};
    assert_bytes(countersigned(&recorder, sign1_with("{}"), abbreviated),
                 sign1_with("{12: h'cc'}"));
    assert_status(refusal(&recorder, sign1_with("{12: h'dd'}"), abbreviated),
                  CORBEL_ERR_DUPLICATE_LABEL);
}

TEST(signers_and_countersignatures_are_targets_too)
{
    corbel_bytes message = edn("98([h'', {9: h'dd'}, 'pay', [" THEIRS ", " THEIRS "]])");
    corbel_countersign_options options = {.target = CORBEL_ON_SIGNER, .target_index = 1};
    message = countersigned(test_key("p256", 0), message, options);
    options.target = CORBEL_ON_COUNTERSIGNATURE;
    message = countersigned(test_key("p384", 0), message, options);

    corbel_countersignature found;
    assert_ok(corbel_countersignature_verify(test_key("p256.pub", 0), message, NULL, &found));
    assert_true(found.target == CORBEL_ON_SIGNER && found.target_index == 1 && found.index == 1);
    assert_ok(corbel_countersignature_verify(test_key("p384.pub", 0), message, NULL, &found));
    assert_true(found.target == CORBEL_ON_COUNTERSIGNATURE && found.target_index == 1);
    assert_true(found.alg == CORBEL_ES384 && found.label == 11);
    assert_hex(found.headers, "44a1013822 a0");

    options.target_index = 0;
    assert_status(refusal(&recorder, message, options), CORBEL_ERR_NOT_FOUND);
    options.target_index = 3;
    assert_status(refusal(&recorder, message, options), CORBEL_ERR_NOT_FOUND);
    options.target = CORBEL_ON_SIGNER;
    assert_status(refusal(&recorder, message, options), CORBEL_ERR_NOT_FOUND);
    assert_status(refusal(&recorder, sign1_with("{}"), options), CORBEL_ERR_NOT_FOUND);
}

static corbel_status read_all(void *context, uint64_t offset, corbel_bytes *piece)
{
    *piece = corbel_string((const char *)context + offset);
    return CORBEL_OK;
}

TEST(a_real_one_covers_the_payload_the_signature_and_the_aad)
{
    corbel_key *signer = test_key("p256", 0);
    corbel_key *notary = test_key(has_eddsa() ? "ed25519" : "p384", 0);
    corbel_source source = corbel_source_of(3, read_all, "pay");
    corbel_bytes message =
        signed_by(signer, corbel_string("pay"), &(corbel_sign_options){.detached = true});
    corbel_countersign_options adding = {
        .kid = corbel_string("n"), .aad = corbel_string("aad"), .scratch = ample_scratch()};
    assert_status(refusal(notary, message, adding), CORBEL_ERR_DETACHED);
    adding.source = &source;
    message = countersigned(notary, message, adding);

    corbel_verify_options options = {.payload = corbel_string("pay"), .scratch = ample_scratch()};
    assert_ok(verdict(signer, message, &options));
    assert_status(check(notary, message, options), CORBEL_ERR_COUNTERSIGNATURE);
    options.aad = adding.aad;
    assert_ok(check(notary, message, options));
    assert_status(check(signer, message, options), CORBEL_ERR_COUNTERSIGNATURE);
    assert_status(check(test_key("secret", 0), message, options), CORBEL_ERR_COUNTERSIGNATURE);
    assert_status(check(NULL, message, options), CORBEL_ERR_ARGUMENT);

    corbel_bytes altered = copy_of(message);
    ((uint8_t *)altered.ptr)[altered.len - 1] ^= 1;
    assert_status(check(notary, altered, options), CORBEL_ERR_COUNTERSIGNATURE);
    options.payload = corbel_string("pax");
    assert_status(check(notary, message, options), CORBEL_ERR_COUNTERSIGNATURE);
    options.payload = corbel_bytes_of(NULL, 0);
    assert_status(check(notary, message, options), CORBEL_ERR_DETACHED);
}

TEST(a_malformed_one_is_refused_even_beside_a_good_one)
{
    static const char *const values[] = {"7: 1",
                                         "7: []",
                                         "9: " OURS,
                                         "7: h'cc'",
                                         "7: [h'', {}]",
                                         "7: [h'', [], h'']",
                                         "7: [h'', {}, 1]",
                                         "7: [[1, {}, h'']]",
                                         "7: [" THEIRS ", 1]",
                                         "7: 19(" OURS ")"};
    for (size_t i = 0; i < COUNT(values); i++) {
        corbel_bytes message = sign1_with(format("{11: " OURS ", %s}", values[i]));
        assert_status(recorded(message), CORBEL_ERR_COUNTERSIGNATURE_FORM);
        assert_status(refusal(&recorder, message, (corbel_countersign_options){0}),
                      CORBEL_ERR_COUNTERSIGNATURE_FORM);
    }
    assert_status(recorded(sign1_with("{11: [h'', {4: 1, 4_0: 2}, h'cc']}")),
                  CORBEL_ERR_DUPLICATE_LABEL);
    assert_status(recorded(sign1_with("{4: 'k'}")), CORBEL_ERR_NO_COUNTERSIGNATURE);
    assert_status(recorded(edn("98([h'', {}, 'pay', [1]])")), CORBEL_ERR_ENVELOPE);
    assert_status(recorded(edn("98([h'', {11: " OURS "}, 'pay', [1, " THEIRS "]])")),
                  CORBEL_ERR_ENVELOPE);
    assert_status(recorded(edn("1")), CORBEL_ERR_ENVELOPE);
    assert_status(refusal(&recorder, edn("1"), (corbel_countersign_options){0}),
                  CORBEL_ERR_ENVELOPE);
}

TEST(crit_is_heeded_in_the_one_that_verifies)
{
    corbel_bytes message = sign1_with("{11: [<<{1: -7, 2: [99], 99: 0}>>, {}, h'cc']}");
    corbel_value label = corbel_int_value(99);
    assert_status(recorded(message), CORBEL_ERR_CRIT_UNKNOWN);
    assert_ok(check(&recorder, message,
                    (corbel_verify_options){.understood = corbel_labels_of(&label, 1)}));
}

TEST(their_number_and_depth_are_limited)
{
    corbel_countersign_options options = {0};
    corbel_bytes full = sign1_with(format("{11: [%s" OURS "]}", repeat(THEIRS ", ", 31)));
    assert_ok(recorded(full));
    assert_status(refusal(&recorder, full, options), CORBEL_ERR_COUNTERSIGNATURE_COUNT);
    assert_status(recorded(sign1_with(format("{11: [%s" OURS "]}", repeat(OURS ", ", 32)))),
                  CORBEL_ERR_COUNTERSIGNATURE_COUNT);

    corbel_bytes nested[2];
    for (size_t i = 0; i < COUNT(nested); i++) {
        nested[i] = sign1_with(
            format("%s{11: " OURS "}%s", repeat("{11: [h'', ", 3 + i), repeat(", h'dd']}", 3 + i)));
    }
    assert_ok(recorded(nested[0]));
    assert_status(recorded(nested[1]), CORBEL_ERR_COUNTERSIGNATURE_DEPTH);
    options = (corbel_countersign_options){.target = CORBEL_ON_COUNTERSIGNATURE, .target_index = 3};
    assert_status(refusal(&recorder, nested[0], options), CORBEL_ERR_COUNTERSIGNATURE_DEPTH);

    const char *labels = "";
    for (int i = 0; i < CORBEL_MAX_PARAMS; i++) {
        labels = format("%s%s%d: 0", labels, i > 0 ? ", " : "", 100 + i);
    }
    assert_status(
        refusal(&recorder, sign1_with(format("{%s}", labels)), (corbel_countersign_options){0}),
        CORBEL_ERR_PARAM_COUNT);
}

TEST(a_key_or_an_option_that_cannot_serve_is_refused)
{
    corbel_bytes message = sign1_with("{}");
    corbel_countersign_options options = {0};
    assert_status(refusal(NULL, message, options), CORBEL_ERR_ARGUMENT);
    assert_status(refusal(&(corbel_key){0}, message, options), CORBEL_ERR_ARGUMENT);
    assert_status(refusal(&recorder, message,
                          (corbel_countersign_options){.abbreviated = true, .kid = hex("01")}),
                  CORBEL_ERR_ARGUMENT);
    assert_status(refusal(test_key("p256.pub", 0), message, options), CORBEL_ERR_KEY_PUBLIC);
    assert_status(refusal(test_key("secret", 0), message, options), CORBEL_ERR_ALG_MISMATCH);
    corbel_param alg = {corbel_int_value(CORBEL_HEADER_ALG), corbel_int_value(1), CORBEL_PROTECTED};
    options.params = corbel_params_of(&alg, 1);
    assert_status(refusal(&recorder, message, options), CORBEL_ERR_DUPLICATE_LABEL);
    options.abbreviated = true;
    assert_status(refusal(&recorder, message, options), CORBEL_ERR_ARGUMENT);
    corbel_buffer same = {(uint8_t *)message.ptr, message.len, 0};
    assert_status(corbel_countersign(&recorder, message, NULL, &same), CORBEL_ERR_ARGUMENT);
}

TEST(one_that_this_key_cannot_have_made_is_simply_anothers)
{
    assert_status(recorded(sign1_with("{11: [<<{1: -999}>>, {}, h'cc']}")),
                  CORBEL_ERR_COUNTERSIGNATURE);
    assert_status(recorded(sign1_with("{11: [h'a10126', {}, h'300702010102020101']}")),
                  CORBEL_ERR_COUNTERSIGNATURE);
}

static const char *chunked_header(size_t size)
{
    return format("(_ h'a2', h'012609%s')", hex_of(edn(format("'%s'", repeat("x", size)))));
}

TEST(one_that_lacks_scratch_is_not_passed_over)
{
    const char *maps[] = {
        format("{11: [[%s, {}, h'dd'], " OURS "]}", chunked_header(200)),
        format("{11: [[h'', {}, (_ 'x', '%s')], " OURS "]}", repeat("x", 200)),
        /* Each of these two headers fits alone. */
        format("{11: [%s, {11: [%s, {}, h'cc']}, h'dd']}", chunked_header(90), chunked_header(90))};
    for (size_t i = 0; i < COUNT(maps); i++) {
        corbel_error error = {0};
        corbel_verify_options options = {.error = &error};
        assert_status(check(&recorder, sign1_with(maps[i]), options), CORBEL_ERR_SCRATCH);
        options.scratch = scratch_room(error.needed);
        assert_ok(check(&recorder, sign1_with(maps[i]), options));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_label_and_target_has_its_own_structure),
        cmocka_unit_test(adding_one_changes_only_the_unprotected_map),
        cmocka_unit_test(signers_and_countersignatures_are_targets_too),
        cmocka_unit_test(a_real_one_covers_the_payload_the_signature_and_the_aad),
        cmocka_unit_test(a_malformed_one_is_refused_even_beside_a_good_one),
        cmocka_unit_test(crit_is_heeded_in_the_one_that_verifies),
        cmocka_unit_test(their_number_and_depth_are_limited),
        cmocka_unit_test(a_key_or_an_option_that_cannot_serve_is_refused),
        cmocka_unit_test(one_that_this_key_cannot_have_made_is_simply_anothers),
        cmocka_unit_test(one_that_lacks_scratch_is_not_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
