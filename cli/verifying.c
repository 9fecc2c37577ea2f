/* verify, and the keys and trust that the options ask for. */
#include "verifying.h"

#include <time.h>

#include "commands.h"
#include "corbel/diag.h"
#include "corbel/walk.h"
#include "dates.h"
#include "io/input.h"
#include "io/output.h"
#include "report.h"

corbel_value label_from(const char *text)
{
    const char *digits = text + (*text == '-');
    if (*digits && !digits[strspn(digits, "0123456789")]) {
        uint8_t bytes[16];
        corbel_writer w;
        corbel_bytes cbor;
        corbel_walker walker;
        corbel_head head;
        corbel_writer_init(&w, bytes, sizeof bytes, 0);
        corbel_put_diag(&w, corbel_string(text), NULL);
        corbel_status status = corbel_writer_finish(&w, &cbor);
        corbel_walker_init(&walker, cbor, CORBEL_NO_SCRATCH);
        if (status == CORBEL_OK && corbel_walk(&walker, &head) && head.type <= CORBEL_TYPE_NINT) {
            return (corbel_value){head.argument, NULL, head.type};
        }
    }
    return corbel_text_value(text);
}

static corbel_labels understood_labels(const arguments *args)
{
    size_t count = use_count(args, OPT_UNDERSTAND);
    corbel_value *labels = allocate(count * sizeof *labels);
    for (size_t i = 0; i < count; i++) {
        labels[i] = label_from(nth_value(args, OPT_UNDERSTAND, i));
    }
    return corbel_labels_of(labels, count);
}

static void trust(const arguments *args, verifier *v)
{
    refuse_together(args, OPT_TRUST, OPT_KEY);
    refuse_together(args, OPT_TRUST, OPT_SECRET);
    v->signer = (corbel_x509_signer){.trust = {.anchors = read_text(value_of(args, OPT_TRUST)),
                                               .now = v->now != 0 ? v->now : -1},
                                     .provider = provider_for(args, true),
                                     .alg = stated_alg(args),
                                     .require_covered = has(args, OPT_COVERED)};
    if (has(args, OPT_CRL)) {
        v->signer.trust.crls = read_text(value_of(args, OPT_CRL));
    }
    /* Trying a certificate that is none tests the two files alone. */
    corbel_bytes none = {0};
    corbel_status status = corbel_x509_validate(&v->signer.trust, &none, 1);
    if (status != CORBEL_ERR_CERT_MALFORMED ||
        (has(args, OPT_CRL) && v->signer.trust.crls.len == 0)) {
        bool crl = status == CORBEL_ERR_CRL || status == CORBEL_ERR_CERT_MALFORMED;
        fail(EXIT_USAGE, "%s: %s", value_of(args, crl ? OPT_CRL : OPT_TRUST),
             corbel_status_text(crl ? CORBEL_ERR_CRL : status));
    }
    v->ring = corbel_x509_keyring(&v->signer);
}

verifier *start_verifying(const arguments *args)
{
    verifier *v = allocate(sizeof *v);
    require_with(args, OPT_CRL, OPT_TRUST);
    require_with(args, OPT_COVERED, OPT_TRUST);
    v->now = time(NULL);
    if (has(args, OPT_NOW) && !parse_date(value_of(args, OPT_NOW), &v->now)) {
        fail(EXIT_USAGE,
             "--now takes Unix seconds or a time such as 2026-01-31T12:00:00Z, not \"%s\"",
             value_of(args, OPT_NOW));
    }
    if (has(args, OPT_TRUST)) {
        trust(args, v);
    } else if (has(args, OPT_KEY) || has(args, OPT_SECRET)) {
        v->loaded = load_keys(args, false);
        v->ring = (corbel_keyring){.keys = v->loaded.keys, .count = v->loaded.count};
    } else {
        fail(EXIT_USAGE, "no key given; use --key, --secret or --trust");
    }
    v->work = new_workspace(0);
    v->options = (corbel_verify_options){.aad = read_option(args, OPT_AAD),
                                         .understood = understood_labels(args),
                                         .all_signers = has(args, OPT_ALL)};
    return v;
}

void lend_scratch(verifier *v)
{
    corbel_scratch all = v->work->scratch;
    size_t share = v->ring.choose ? all.cap / 4 : 0;
    v->ring.scratch = corbel_scratch_of(all.ptr, share);
    v->options.scratch = corbel_scratch_of((uint8_t *)all.ptr + share, all.cap - share);
    v->options.error = &v->work->error;
    v->work->error = (corbel_error){0};
}

corbel_status verify_message(verifier *v, corbel_bytes message, corbel_verified *out)
{
    corbel_status status;
    do {
        lend_scratch(v);
        status = corbel_verify(&v->ring, message, &v->options, out);
    } while (again(v->work, status));
    return status;
}

void finish_verifying(verifier *v, corbel_status status, const char *name, corbel_bytes message)
{
    release_keys(&v->loaded);
    corbel_key_release(&v->signer.key);
    if (status != CORBEL_OK) {
        bool ours = status <= CORBEL_ERR_TOO_LARGE || status == CORBEL_ERR_KEY_USAGE ||
                    (status >= CORBEL_ERR_PROVIDER_STATE && status <= CORBEL_ERR_PROVIDER);
        bool key_missing = v->options.all_signers && status >= CORBEL_ERR_ALG_MISMATCH &&
                           status <= CORBEL_ERR_SIGNATURE_LENGTH;
        fail(ours ? EXIT_USAGE : EXIT_REFUSED, "%s: %s%s", name,
             explain_message(status, &v->work->error, message, v->work->scratch).text,
             key_missing ? "; --all needs the key of every signer" : "");
    }
    if (v->ring.choose && !v->signer.covered) {
        warn("note: the signature does not cover the signer's certificate; --require-covered "
             "refuses that");
    }
}

int run_verify(const arguments *args)
{
    require_with(args, OPT_JOBS, OPT_SEQ);
    if (has(args, OPT_SEQ)) {
        return run_verify_sequence(args);
    }
    verifier *v = start_verifying(args);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    if (has(args, OPT_PAYLOAD)) {
        v->options.source = open_source(value_of(args, OPT_PAYLOAD));
    }
    corbel_verified verified;
    finish_verifying(v, verify_message(v, input.cbor, &verified), input.name, input.cbor);
    if (verified.payload.ptr) {
        write_output(args, verified.payload, CONTENT_PAYLOAD, false);
    }
    return 0;
}
