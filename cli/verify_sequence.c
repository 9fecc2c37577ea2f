/* verify --seq. Messages are read in batches; the jobs share out each batch, and its verdicts are
 * then printed in order.
 *
 * Jobs are processes. Threads would need an mbedTLS with locks, which 3.6 and 4.x lack by default,
 * and on 2.28 they slow each other by a third through the counters of its self-test. */
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../src/inner/text.h"
#include "commands.h"
#include "io/output.h"
#include "io/window.h"
#include "report.h"
#include "verifying.h"

enum { BATCH = 4096, MAX_JOBS = 256 };

typedef struct {
    corbel_bytes message;
    corbel_status status;
    sentence why;
} verdict;

/* In memory that the jobs share. */
typedef struct {
    verdict verdicts[BATCH];
    size_t count;
    atomic_size_t next;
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

static void work_on(batch *b, verifier *v)
{
    for (size_t i; (i = atomic_fetch_add(&b->next, 1)) < b->count;) {
        verdict *one = &b->verdicts[i];
        corbel_verified verified;
        one->status = verify_message(v, one->message, &verified);
        if (one->status != CORBEL_OK) {
            one->why =
                explain_message(one->status, &v->work->error, one->message, v->work->scratch);
        }
    }
}

/* A job that cannot be started only leaves more to the others. */
static void verify_batch(batch *b, verifier *v, size_t jobs)
{
    pid_t children[MAX_JOBS];
    size_t count = 0;
    atomic_store(&b->next, 0);
    for (; count + 1 < jobs && count + 1 < b->count && (children[count] = fork()) >= 0; count++) {
        if (children[count] == 0) {
            work_on(b, v);
            _exit(0);
        }
    }
    work_on(b, v);
    while (count > 0) {
        int status;
        if (waitpid(children[--count], &status, 0) < 0 || status != 0) {
            fail(EXIT_USAGE, "a job ended before its work was done");
        }
    }
}

typedef struct {
    FILE *out;
    unsigned long long total, failed;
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
    }
    fputs("}\n", t->out);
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

int run_verify_sequence(const arguments *args)
{
    refuse_together(args, OPT_SEQ, OPT_PAYLOAD);
    refuse_together(args, OPT_SEQ, OPT_OUT);
    size_t jobs = (size_t)number_of(args, OPT_JOBS, 1, MAX_JOBS, 1);
    verifier *v = start_verifying(args);
    batch *b = mmap(NULL, sizeof *b, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (b == MAP_FAILED) {
        fail(EXIT_USAGE, "cannot share memory between jobs: %s", strerror(errno));
    }
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, there would be no status to wait for */

    window in = open_cbor_window(args, EXPECT_MESSAGES);
    tally t = {.out = open_output(args, false)};
    bool show_progress = isatty(STDERR_FILENO);
    corbel_status status;
    do {
        status = fill(b, &in, v->work->scratch);
        verify_batch(b, v, jobs);
        fputs(show_progress ? "\r\033[K" : "", stderr);
        for (size_t i = 0; i < b->count; i++) {
            print_verdict(&t, b->verdicts[i].status, b->verdicts[i].why.text);
        }
        flush_output(t.out);
        if (show_progress) {
            fprintf(stderr, "%llu messages, %llu failed", t.total, t.failed);
        }
    } while (carry_on(&in, status, &t));
    fputs(show_progress ? "\n" : "", stderr);

    close_output(t.out);
    free(in.bytes);
    corbel_key_release(&v->signer.key);
    release_keys(&v->loaded);
    if (t.failed > 0) {
        warn("%llu of %llu messages did not verify", t.failed, t.total);
    }
    return t.failed > 0 ? EXIT_REFUSED : 0;
}
