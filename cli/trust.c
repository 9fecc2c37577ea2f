/* Building the trust store and the keyring that the options describe. */
#include "trust.h"

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"
#include "dates.h"
#include "explain.h"
#include "io/input.h"
#include "keys.h"

void require_trust_for_its_options(const arguments *args)
{
    static const option dependents[] = {OPT_CRL, OPT_CHAIN,           OPT_CERT_TIME, OPT_SUBJECT,
                                        OPT_EKU, OPT_ALLOW_EXTENSION, OPT_COVERED};
    for (size_t i = 0; i < COUNT_OF(dependents); i++) {
        require_with(args, dependents[i], OPT_TRUST);
    }
}

static const corbel_bytes *read_bundles(const arguments *args, option which)
{
    size_t count = use_count(args, which);
    corbel_bytes *bundles = allocate(count * sizeof *bundles);
    for (size_t i = 0; i < count; i++) {
        bundles[i] = read_text(nth_value(args, which, i));
    }
    return bundles;
}

static const char *checked_oid(const char *text, const char *option_name)
{
    if (text && !corbel__parse_oid(corbel_string(text), &(corbel_buffer){0})) {
        fail(EXIT_USAGE, "%s takes an OID such as 1.3.6.1.5.5.7.3.3, not \"%s\"", option_name,
             text);
    }
    return text;
}

static const char *const *allowed_extensions(const arguments *args)
{
    size_t count = use_count(args, OPT_ALLOW_EXTENSION);
    const char **oids = allocate(count * sizeof *oids);
    for (size_t i = 0; i < count; i++) {
        oids[i] = checked_oid(nth_value(args, OPT_ALLOW_EXTENSION, i), "--allow-extension");
    }
    return oids;
}

typedef struct {
    const arguments *args;
    const char *last_file; /* that got a note */
} note_printer;

static void print_note(void *context, const corbel_trust_note *note)
{
    note_printer *p = context;
    sentence s = {""};
    p->last_file =
        input_name(nth_value(p->args, note->in_crls ? OPT_CRL : OPT_TRUST, note->bundle));
    if (note->position > 0) {
        say(&s, "entry %zu ", note->position);
    } else {
        say(&s, "it ");
    }
    say_certificate_fault(&s, &note->fault);
    warn("note: %s: %s", p->last_file, s.text);
}

static corbel_trust_store *new_store(const arguments *args)
{
    note_printer printing = {args, input_name(value_of(args, OPT_TRUST))};
    corbel_trust_options options = {.anchors = read_bundles(args, OPT_TRUST),
                                    .anchor_bundles = use_count(args, OPT_TRUST),
                                    .crls = read_bundles(args, OPT_CRL),
                                    .crl_bundles = use_count(args, OPT_CRL),
                                    .allowed_extensions = allowed_extensions(args),
                                    .allowed_count = use_count(args, OPT_ALLOW_EXTENSION),
                                    .provider = first_provider(args),
                                    .fallback = fallback_provider(args),
                                    .note = print_note,
                                    .context = &printing};
    corbel_trust_store *store;
    corbel_status status = corbel_trust_store_new(&store, &options);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "%s: %s", printing.last_file, corbel_status_text(status));
    }
    return store;
}

/* To the library 0 is no time at all, and no certificate tells it from a second earlier. */
static int64_t stated_time(int64_t seconds)
{
    return seconds != 0 ? seconds : -1;
}

static void set_cert_time(const char *text, int64_t now, corbel_x509_signer *signer)
{
    if (strcmp(text, "iat") == 0) {
        signer->at_iat = true;
    } else {
        signer->trust.cert_time = stated_time(time_of_option("--cert-time", text, "iat, ", now));
    }
}

static void collect_uncovered(void *context, const corbel_x509_signer *signer, size_t index)
{
    certificate_trust *trust = context;
    if (!signer->covered) {
        trust->uncovered |= UINT32_C(1) << index;
    }
}

void start_trust(const arguments *args, int64_t now, certificate_trust *trust)
{
    refuse_together(args, OPT_TRUST, OPT_KEY);
    refuse_together(args, OPT_TRUST, OPT_SECRET);
    refuse_together(args, OPT_TRUST, OPT_SECRET_HEX);
    corbel_x509_signer *signer = &trust->signer;
    *signer = (corbel_x509_signer){.trust = {.now = stated_time(now),
                                             .subject = value_of(args, OPT_SUBJECT),
                                             .eku = checked_oid(value_of(args, OPT_EKU), "--eku"),
                                             .fault = &trust->fault},
                                   .alg = stated_alg(args),
                                   .require_covered = has(args, OPT_COVERED),
                                   .on_verified = collect_uncovered,
                                   .context = trust};
    if (has(args, OPT_CERT_TIME)) {
        set_cert_time(value_of(args, OPT_CERT_TIME), now, signer);
    }
    if (has(args, OPT_CHAIN)) {
        const certificate_file *chain = read_certificates(value_of(args, OPT_CHAIN));
        signer->chain = chain->certificates;
        signer->chain_count = chain->count;
    }
    trust->store = new_store(args);
    signer->trust.store = trust->store;
}

void end_trust(certificate_trust *trust)
{
    corbel_key_release(&trust->signer.key);
    corbel_trust_store_free(trust->store);
    trust->store = NULL;
}

void note_uncovered(uint32_t signers, notes *out)
{
    for (unsigned i = 0; i < CORBEL_MAX_SIGNERS; i++) {
        if (!(signers & UINT32_C(1) << i)) {
            continue;
        }
        sentence who = {""};
        if (signers != 1) {
            say(&who, "signer %u: ", i + 1);
        }
        add_note(out,
                 "%sthe signature does not cover the signer's certificate; --require-covered "
                 "refuses that",
                 who.text);
    }
}
