/* Turning the options into a keyring and the library's options, and a failure into an exit. */
#include "verifying.h"

#include "../src/inner/bytes.h"
#include "dates.h"
#include "explain.h"
#include "io/input.h"
#include "key_refusal.h"
#include "numbers.h"
#include "profiles.h"
#include "schema.h"

static corbel_labels understood_labels(const arguments *args)
{
    size_t count = use_count(args, OPT_UNDERSTAND);
    corbel_value *labels = allocate((count + MAX_FURTHER_LABELS) * sizeof *labels);
    for (size_t i = 0; i < count; i++) {
        labels[i] = label_from(nth_value(args, OPT_UNDERSTAND, i));
    }
    return corbel_labels_of(labels, count + add_further_labels(args, labels + count));
}

static void set_requirements(const arguments *args, verifier *v)
{
    static const char *const parts[] = {"envelope=", "protected=", "payload="};
    corbel_profile profiles[COUNT_OF(parts)] = {0};
    for (size_t i = 0; i < use_count(args, OPT_REQUIRE); i++) {
        const char *rule = nth_value(args, OPT_REQUIRE, i);
        size_t part = 0;
        while (part < COUNT_OF(parts) && strncmp(rule, parts[part], strlen(parts[part])) != 0) {
            part++;
        }
        if (part == COUNT_OF(parts)) {
            fail(EXIT_USAGE,
                 "--require takes envelope=PROFILE, protected=PROFILE or payload=PROFILE, not "
                 "\"%s\"",
                 rule);
        }
        if (profiles[part] != 0) {
            fail(EXIT_USAGE, "--require %s is given twice", parts[part]);
        }
        profiles[part] = serialization_named(rule + strlen(parts[part]));
    }
    if (has(args, OPT_REQUIRE)) {
        v->options.profiles = corbel_require(profiles[0], profiles[1], profiles[2]);
        v->checks_payload_profile = profiles[2] != 0;
    }
}

verifier *start_verifying(const arguments *args)
{
    verifier *v = allocate(sizeof *v);
    require_trust_for_its_options(args);
    require_with(args, OPT_KEY_BY, OPT_KEY);
    v->now = now_of(args);
    v->is_batch = has(args, OPT_SEQ) || has(args, OPT_LINES);
    if (has(args, OPT_TRUST)) {
        start_trust(args, v->now, &v->trust);
        v->ring = corbel_x509_keyring(&v->trust.signer);
    } else if (has(args, OPT_KEY) || secret_path(args)) {
        v->ring = open_verifying_keys(args, &v->keys);
    } else {
        fail(EXIT_USAGE, "no key given; use --key, --secret or --trust");
    }
    v->ring.min_signers = (size_t)number_of(args, OPT_SIGNERS, 1, CORBEL_MAX_SIGNERS, 1);
    v->work = new_workspace(0);
    v->options = (corbel_verify_options){.aad = read_option(args, OPT_AAD),
                                         .understood = understood_labels(args),
                                         .all_signers = has(args, OPT_ALL),
                                         .error = &v->work->error};
    set_requirements(args, v);
    v->further = start_further_checks(args);
    forget_passwords();
    return v;
}

void keep_time(const arguments *args, verifier *v)
{
    if (!has(args, OPT_NOW)) {
        v->now = now_of(args);
        v->trust.signer.trust.now = v->now;
    }
}

void begin_attempt(verifier *v)
{
    corbel_scratch all = v->work->scratch;
    size_t for_ring = v->ring.choose ? all.cap / 4 : 0;
    v->ring.scratch = corbel_scratch_of(all.ptr, for_ring);
    v->options.scratch = corbel_scratch_of((uint8_t *)all.ptr + for_ring, all.cap - for_ring);
    v->work->error = (corbel_error){0};
    v->trust.fault.status = CORBEL_OK;
    v->trust.uncovered = 0;
}

void conclude(const verifier *v, corbel_status status, corbel_bytes message, judgement *out)
{
    out->status = status;
    out->result = corbel_bytes_of(NULL, 0);
    out->notes.len = 0;
    if (status == CORBEL_OK) {
        note_uncovered(v->trust.uncovered, &out->notes);
        note_unchecked(v->further, &out->notes);
        return;
    }
    if (explain_further_refusal(v->further, &out->why)) {
        return;
    }
    out->why = explain_message(status, &v->work->error, message, v->work->scratch);
    if (!v->brings_own_keys) {
        key_refusal refusal = {status, message, v->work->error.offset, v->work->scratch,
                               v->is_batch ? NULL : &v->options};
        say_keys(&out->why, &v->keys, &refusal);
    }
    if (status == CORBEL_ERR_ALG_MISMATCH && v->trust.signer.key.ops) {
        say(&out->why, "; the certificate's key is ");
        say_key_kind(&out->why, &v->trust.signer.key);
    } else if (status == CORBEL_ERR_ALG_MISMATCH && v->trust.signer.alg != CORBEL_ALG_NONE) {
        say(&out->why, "; --alg asks for %s", corbel_alg_name(v->trust.signer.alg));
    }
    say(&out->why, "%s", content_hint(v->further, status, message));
    if (v->trust.fault.status == status && v->trust.fault.reason) {
        say(&out->why, ": ");
        say_certificate_fault(&out->why, &v->trust.fault);
    }
}

void verify_message(verifier *v, corbel_bytes message, corbel_verified *verified, judgement *out)
{
    corbel_status status;
    prepare_further_checks(v->further, message, &v->options);
    do {
        begin_attempt(v);
        status = corbel_verify(&v->ring, message, &v->options, verified);
    } while (again(v->work, status));
    if (status == CORBEL_OK) {
        status = run_further_checks(v->further, message, &v->options, verified);
    }
    conclude(v, status, message, out);
}

void release_verifier(verifier *v)
{
    close_verifying_keys(&v->keys);
    end_trust(&v->trust);
    end_further_checks(v->further);
}

static void refuse_message(const verifier *v, corbel_status status, const char *name,
                           const sentence *why)
{
    bool is_our_failure = is_schema_fault(status) || status <= CORBEL_ERR_TOO_LARGE ||
                          status == CORBEL_ERR_KEY_USAGE || is_provider_failure(status);
    bool may_lack_key = v->options.all_signers && status >= CORBEL_ERR_ALG_MISMATCH &&
                        status <= CORBEL_ERR_SIGNATURE_LENGTH;
    fail(is_our_failure ? EXIT_USAGE : EXIT_REFUSED, "%s: %s%s", name, why->text,
         may_lack_key ? "; --all needs the key of every signer" : "");
}

void finish_verifying(verifier *v, const judgement *j, const char *name)
{
    release_verifier(v);
    if (j->status != CORBEL_OK) {
        refuse_message(v, j->status, name, &j->why);
    }
    print_notes(j->notes.text, j->notes.len, "");
}
