/* What a verifier hands out is what its provider was fed, by whichever call it is asked.
 * Inputs in CI: 10000. */
#include "lenient.h"

typedef struct {
    corbel_keyring keys;
    corbel_verify_options options;
} verifier;

static void put_protected(corbel_writer *w, corbel_item layer)
{
    corbel_bytes map = corbel_get_bytes(corbel_at(layer, 0));
    corbel_put_bytes(w, same(map, corbel_string("\xa0")) ? corbel_string("") : map);
}

/* RFC 9052, 4.4 and 6.3, by way of the reader and the writer. */
static corbel_bytes sig_structure(corbel_bytes message, corbel_bytes aad, const corbel_verified *v)
{
    corbel_reader reader;
    corbel_item root = corbel_read(&reader, message, spare_scratch());
    corbel_item body = corbel_untag(corbel_untag(root, 61), v->type);

    corbel_writer w;
    corbel_buffer out = room(message.len + 64);
    corbel_writer_init(&w, out.ptr, out.cap, 0);
    corbel_begin_array(&w);
    corbel_put_string(&w, v->type == CORBEL_MAC0    ? "MAC0"
                          : v->type == CORBEL_SIGN1 ? "Signature1"
                                                    : "Signature");
    put_protected(&w, body);
    if (v->type == CORBEL_SIGN) {
        put_protected(&w, corbel_at(corbel_at(body, 3), (size_t)__builtin_ctz(v->signers)));
    }
    corbel_put_bytes(&w, aad);
    corbel_put_bytes(&w, v->payload);
    corbel_end(&w);

    corbel_bytes structure;
    REQUIRE_OK(reader.status);
    REQUIRE_OK(corbel_writer_finish(&w, &structure));
    return structure;
}

/* Every label can be looked up, and a protected alg is the one that was used. */
static void read_headers(const corbel_verified *v)
{
    corbel_reader reader;
    corbel_headers headers = corbel_read_headers(&reader, v->signer_headers, spare_scratch());
    for (int64_t label = -2; label <= CORBEL_HEADER_KID; label++) {
        corbel_header(headers, label);
    }
    corbel_header_lookup(headers, corbel_text_value("a"));
    corbel_item alg = corbel_find(headers.protected_map, CORBEL_HEADER_ALG);
    REQUIRE(!corbel_exists(alg) || corbel_get_int(alg) == v->alg);
    REQUIRE_OK(reader.status);
}

/* The output is the payload. */
static corbel_status conclude(call *c, corbel_status status, const corbel_verified *v)
{
    corbel_bytes fed = take_accepted();
    c->out.len = v->payload.len;
    if (status != CORBEL_OK) {
        REQUIRE(is_zeroed(v, sizeof *v));
        return status;
    }
    REQUIRE(same(fed, sig_structure(c->input, ((const verifier *)c->context)->options.aad, v)));
    read_headers(v);
    if (c->out.len > c->out.cap) {
        return CORBEL_ERR_BUFFER;
    }
    c->out.len = 0;
    append(&c->out, v->payload);
    return CORBEL_OK;
}

static corbel_verify_options options_for(call *c)
{
    corbel_verify_options options = ((const verifier *)c->context)->options;
    options.scratch = c->scratch;
    options.error = &c->error;
    return options;
}

static corbel_status verifying(call *c)
{
    corbel_verify_options options = options_for(c);
    corbel_verified v;
    memset(&v, 0xaa, sizeof v);
    return conclude(c, corbel_verify(c->context, c->input, &options, &v), &v);
}

static corbel_status verifying_with_first_key(call *c)
{
    const corbel_key *key = ((const verifier *)c->context)->keys.keys;
    corbel_verify_options options = options_for(c);
    corbel_verified v;
    memset(&v, 0xaa, sizeof v);
    return conclude(c,
                    key->type == CORBEL_KEY_SYMMETRIC
                        ? corbel_mac0_verify(key, c->input, &options, &v)
                        : corbel_sign1_verify(key, c->input, &options, &v),
                    &v);
}

static corbel_status stream(corbel_bytes message, const verifier *one)
{
    corbel_stream s;
    corbel_verified v;
    corbel_verify_options options = one->options;
    options.payload = corbel_bytes_of(NULL, 0);
    options.scratch = ample_scratch();
    corbel_status status =
        corbel_verify_begin(&s, one->keys.keys, message, one->options.payload.len, &options);
    if (status == CORBEL_OK) {
        corbel_stream_update(&s, one->options.payload);
        status = corbel_verify_finish(&s, &v);
    }
    take_accepted();
    return status;
}

static void verify_with_one_key(corbel_bytes message, verifier one)
{
    corbel_unverified seen;
    corbel_verify_options options = one.options;
    options.scratch = ample_scratch();
    bool is_single =
        corbel_peek(message, 0, &options, &seen) == CORBEL_OK && seen.type != CORBEL_SIGN;
    corbel_bytes payload = copy_of(seen.unverified_payload);

    outcome direct = tightly(verifying_with_first_key, message, &one);
    bool verified = direct.status == CORBEL_OK;
    REQUIRE(verified == (is_single && amply(verifying, message, &one).status == CORBEL_OK));
    REQUIRE(!verified || same(direct.output, payload));
    if (is_single && seen.detached && options.payload.ptr) {
        REQUIRE(verified == (stream(message, &one) == CORBEL_OK));
    }
}

static void verify_with_all_keys(corbel_bytes message, const verifier *all)
{
    outcome verdict = tightly(verifying, message, all);
    REQUIRE(verdict.error.offset <= message.len);

    /* The envelope's serialization is not signed. */
    corbel_profile profile = CORBEL_CDE;
    outcome tidy = amply(normalizing, message, &profile);
    if (verdict.status == CORBEL_OK && tidy.status == CORBEL_OK) {
        outcome again = amply(verifying, tidy.output, all);
        REQUIRE_OK(again.status);
        REQUIRE(same(again.output, verdict.output));
    }
}

static void verify_by_certificate(corbel_bytes message, corbel_verify_options options)
{
    corbel_x509_signer signer = {.trust = {.anchors = data_file("root.crt"), .now = YEAR_2030},
                                 .provider = &lenient_provider,
                                 .require_covered = choice(2)};
    verifier v = {corbel_x509_keyring(&signer), options};
    v.keys.scratch = corbel_scratch_of(exact_memory(2 * message.len), 2 * message.len);
    if (amply(verifying, message, &v).status == CORBEL_OK) {
        REQUIRE(copy_of(signer.certificate).len > 0 && (signer.covered || !signer.require_covered));
    }
    corbel_key_release(&signer.key);
}

void fuzz(corbel_bytes data)
{
    const corbel_value understood[] = {corbel_int_value(99), corbel_text_value("a")};
    verifier v = {lenient_keyring(), {.understood = corbel_labels_of(understood, 2)}};
    bool by_certificate = choice(2);
    v.options.payload = choice(2) ? corbel_string("payload") : v.options.payload;
    v.options.aad = choice(2) ? corbel_string("aad") : v.options.aad;
    v.options.all_signers = choice(2);
    if (choice(2)) {
        v.options.profiles = corbel_require(CORBEL_BASIC, CORBEL_CDE, choice(2) * CORBEL_GENERAL);
    }
    if (by_certificate) {
        verify_by_certificate(data, v.options);
        return;
    }
    verify_with_all_keys(data, &v);
    v.keys.keys += choice((unsigned)v.keys.count);
    v.keys.count = 1;
    verify_with_one_key(data, v);
}
