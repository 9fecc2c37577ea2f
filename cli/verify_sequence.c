/* verify --seq. Messages are read in batches; the threads share out each batch, and its verdicts
 * are then printed in order. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "../src/scan.h"
#include "../src/scratch.h"
#include "../src/text/print.h"
#include "commands.h"
#include "input.h"
#include "output.h"
#include "report.h"
#include "verifying.h"

enum { BATCH = 1024, READ_SIZE = 1 << 20, MAX_JOBS = 256 };

typedef struct {
    corbel_bytes message;
    corbel_status status;
    sentence why;
} verdict;

typedef struct {
    verdict verdicts[BATCH];
    size_t count;
    atomic_size_t next;
} batch;

typedef struct {
    batch *batch;
    verifier *verifier;
    pthread_t thread;
} worker;

/* The unread part of the input is bytes[start, len). */
typedef struct {
    const char *path;
    int fd;
    uint8_t *bytes;
    size_t start, len, cap;
    bool ended;
} window;

/* Reads more. A long message is left until there is twice as much, so that the scans for its end
 * add up to no more than twice its length. */
static void refill(window *in)
{
    size_t kept = in->len - in->start;
    size_t wanted = kept < READ_SIZE / 16    ? kept + 1
                    : kept < INPUT_LIMIT / 2 ? 2 * kept
                                             : INPUT_LIMIT + 1;
    memmove(in->bytes, in->bytes + in->start, kept);
    in->start = 0;
    in->len = kept;
    if (wanted > in->cap) {
        in->bytes = resize(in->bytes, in->cap = wanted);
    }
    while (!in->ended && in->len < wanted) {
        size_t count = read_some(in->fd, in->path, in->bytes + in->len, in->cap - in->len);
        in->len += count;
        in->ended = count == 0;
    }
}

/* Binary messages start with an array or a tag. Anything else may be text, and is read whole. */
static window open_window(const arguments *args)
{
    window in = {args->input, open_input(args->input), resize(NULL, READ_SIZE), 0, 0, READ_SIZE,
                 false};
    refill(&in);
    spelling how = stated_spelling(args);
    if (in.len == 0 || how == SPELLED_BINARY ||
        (how == SPELLED_UNKNOWN && *in.bytes >= 0x80 && *in.bytes < 0xe0)) {
        return in;
    }
    corbel_bytes all =
        cbor_in(args, read_rest(in.fd, in.path, corbel_bytes_of(in.bytes, in.len)), EXPECT_MESSAGES)
            .cbor;
    in.bytes = memcpy(resize(in.bytes, all.len), all.ptr, all.len);
    in.len = in.cap = all.len;
    in.ended = true;
    return in;
}

/* Takes the whole messages at hand. Returns why there are no more: CORBEL_OK if the batch is full.
 */
static corbel_status fill(batch *b, window *in, corbel_scratch scratch)
{
    for (b->count = 0; b->count < BATCH; b->count++) {
        const uint8_t *start = in->bytes + in->start;
        const uint8_t *at = start;
        corbel_buffer levels = scratch_buffer(scratch);
        corbel_status status = corbel__scan(&at, in->bytes + in->len, &levels);
        if (status != CORBEL_OK) {
            return status;
        }
        b->verdicts[b->count].message = corbel_bytes_of(start, (size_t)(at - start));
        in->start += (size_t)(at - start);
    }
    return CORBEL_OK;
}

static void *work_on(void *context)
{
    const worker *w = context;
    for (size_t i; (i = atomic_fetch_add(&w->batch->next, 1)) < w->batch->count;) {
        verdict *v = &w->batch->verdicts[i];
        const workspace *work = w->verifier->work;
        corbel_verified verified;
        v->status = verify_message(w->verifier, v->message, &verified);
        if (v->status != CORBEL_OK) {
            v->why = explain_message(v->status, &work->error, v->message, work->scratch);
        }
    }
    return NULL;
}

/* A thread that cannot be started only leaves more to the others. */
static void verify_batch(worker *workers, size_t jobs)
{
    size_t started = 1;
    atomic_store(&workers->batch->next, 0);
    while (started < jobs && started < workers->batch->count &&
           pthread_create(&workers[started].thread, NULL, work_on, &workers[started]) == 0) {
        started++;
    }
    work_on(workers);
    while (--started > 0) {
        pthread_join(workers[started].thread, NULL);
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
    size_t pending = in->len - in->start;
    if (status == CORBEL_OK) {
        return true;
    }
    if (status == CORBEL_ERR_TRUNCATED && !in->ended && pending <= INPUT_LIMIT) {
        refill(in);
        return true;
    }
    if (pending > 0) {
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
    verifier *first = start_verifying(args);
    if (jobs > 1 && !first->loaded.thread_safe) {
        warn("this mbedTLS was built without MBEDTLS_THREADING_C; using one thread");
        jobs = 1;
    }
    batch *b = allocate(sizeof *b);
    worker *workers = allocate(jobs * sizeof *workers);
    for (size_t i = 0; i < jobs; i++) {
        workers[i] = (worker){.batch = b, .verifier = i == 0 ? first : another_verifier(first)};
    }

    window in = open_window(args);
    tally t = {.out = open_output(args, false)};
    bool show_progress = isatty(STDERR_FILENO);
    corbel_status status;
    do {
        status = fill(b, &in, first->work->scratch);
        verify_batch(workers, jobs);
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
    for (size_t i = 0; i < jobs; i++) {
        corbel_key_release(&workers[i].verifier->signer.key);
    }
    release_keys(&first->loaded);
    if (t.failed > 0) {
        warn("%llu of %llu messages did not verify", t.failed, t.total);
    }
    return t.failed > 0 ? EXIT_REFUSED : 0;
}
