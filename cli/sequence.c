/* verify --seq. Messages are read in batches; the jobs share out each batch, and its verdicts are
 * then printed in order.
 *
 * Jobs are processes. Threads would need an mbedTLS with locks, which 3.6 and 4.x lack by default,
 * and on 2.28 they slow each other by a third through the counters of its self-test. */
#include "sequence.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../src/inner/text.h"
#include "explain.h"
#include "io/cleanup.h"
#include "io/output.h"
#include "io/window.h"
#include "verifying.h"

enum { BATCH = 4096 };

typedef struct {
    corbel_bytes message;
    corbel_status status;
    sentence why;
    uint32_t uncovered;
} verdict;

/* In memory that the jobs share. */
typedef struct {
    verdict verdicts[BATCH];
    size_t count;
    atomic_size_t next;
    verifier *v; /* each job has its own copy there */
} batch;

/* Takes the whole messages at hand. Returns why there are no more: CORBEL_OK if the batch is full.
 */
static corbel_status fill(batch *b, window *in, corbel_scratch scratch)
{
    for (b->count = 0; b->count < BATCH; b->count++) {
        corbel_status status = take_item(in, scratch, &b->verdicts[b->count].message);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return CORBEL_OK;
}

static void work_on(void *context)
{
    batch *b = context;
    for (size_t i; (i = atomic_fetch_add(&b->next, 1)) < b->count;) {
        verdict *one = &b->verdicts[i];
        corbel_verified verified;
        one->status = verify_message(b->v, one->message, &verified);
        one->uncovered = one->status == CORBEL_OK ? b->v->trust.uncovered : 0;
        if (one->status != CORBEL_OK) {
            one->why = explain_refusal(b->v, one->status, one->message);
        }
    }
}

/* A job that cannot be started only leaves more to the others. */
static void verify_batch(batch *b, size_t jobs)
{
    atomic_store(&b->next, 0);
    size_t started = 1;
    while (started < jobs && started < b->count && start_job(work_on, b)) {
        started++;
    }
    work_on(b);
    if (!finish_jobs()) {
        fail(EXIT_USAGE, "a job ended before its work was done");
    }
}

typedef struct {
    FILE *out;
    unsigned long long total, failed;
    bool provider_failed;
} tally;

static void print_verdict(tally *t, corbel_status status, const char *why)
{
    fprintf(t->out, "{\"index\":%llu,\"ok\":%s", t->total++,
            status == CORBEL_OK ? "true" : "false");
    if (status != CORBEL_OK) {
        printer text = {&(corbel_buffer){0}, sink_to(t->out), CORBEL_OK};
        corbel__print(&text, ",\"error\":\"");
        corbel__print_escaped(&text, corbel_string(why));
        corbel__print(&text, "\"");
        t->failed++;
        t->provider_failed = t->provider_failed || is_provider_failure(status);
    }
    fputs("}\n", t->out);
}

static void print_batch(const batch *b, tally *t)
{
    for (size_t i = 0; i < b->count; i++) {
        const verdict *one = &b->verdicts[i];
        if (one->uncovered) {
            sentence where = {""};
            say(&where, "index %llu: ", t->total);
            note_uncovered(one->uncovered, where.text);
        }
        print_verdict(t, one->status, one->why.text);
    }
    flush_output(t->out);
}

/* Returns whether to go on, having read more if need be. Where the CBOR stops being well-formed,
 * no later message can be found. */
static bool carry_on(window *in, corbel_status status, tally *t)
{
    if (status == CORBEL_OK || (status == CORBEL_ERR_TRUNCATED && refill(in))) {
        return true;
    }
    if (unread(in).len > 0) {
        sentence why = {""};
        bool too_large = status == CORBEL_ERR_TRUNCATED && !in->ended;
        say(&why, "%s; nothing after this was read",
            too_large ? "the message is too large (the limit is 1 GiB)"
                      : corbel_status_text(status));
        print_verdict(t, status, why.text);
    }
    return false;
}

int verify_sequence(const arguments *args)
{
    refuse_together(args, OPT_SEQ, OPT_PAYLOAD);
    refuse_together(args, OPT_SEQ, OPT_OUT);
    size_t jobs = (size_t)number_of(args, OPT_JOBS, 1, MAX_JOBS, 1);
    verifier *v = start_verifying(args);
    batch *b = mmap(NULL, sizeof *b, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (b == MAP_FAILED) {
        fail(EXIT_USAGE, "cannot share memory between jobs: %s", strerror(errno));
    }
    b->v = v;

    window in = open_cbor_window(args, EXPECT_MESSAGES);
    tally t = {.out = open_output(args, false)};
    bool show_progress = isatty(STDERR_FILENO);
    corbel_status status;
    do {
        status = fill(b, &in, v->work->scratch);
        verify_batch(b, jobs);
        fputs(show_progress ? "\r\033[K" : "", stderr);
        print_batch(b, &t);
        if (show_progress) {
            fprintf(stderr, "%llu messages, %llu failed", t.total, t.failed);
        }
    } while (carry_on(&in, status, &t));
    fputs(show_progress ? "\n" : "", stderr);

    close_output(t.out);
    free(in.bytes);
    release_verifier(v);
    if (t.failed > 0) {
        warn("%llu of %llu messages did not verify", t.failed, t.total);
    }
    if (t.provider_failed) {
        fail(EXIT_USAGE, "some could not be judged, because the crypto provider failed");
    }
    return t.failed > 0 ? EXIT_REFUSED : 0;
}
