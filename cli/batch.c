/* Verifying in batches. A batch is whatever whole messages or lines are at hand, so a line that
 * comes alone is answered at once. The jobs share out each batch, and its verdicts are then printed
 * in order.
 *
 * Jobs are processes. Threads would need an mbedTLS with locks, which 3.6 and 4.x lack by default,
 * and on 2.28 they slow each other by a third through the counters of its self-test. */
#include "batch.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "../src/inner/text.h"
#include "explain.h"
#include "io/lines.h"
#include "io/output.h"
#include "io/system.h"
#include "io/terminal.h"
#include "path.h"
#include "request.h"

enum { BATCH = 4096, TEXT_SIZE = 16 << 20 };

/* The notes on one message, and then its verdict from just after the index. */
typedef struct {
    corbel_bytes input;
    corbel_status status; /* before it is judged: whether it could be read */
    const uint8_t *text;  /* NULL until it has been judged, or if there was no room */
    size_t notes_len, len;
} verdict;

/* The memory that the jobs share. */
typedef struct {
    verdict verdicts[BATCH];
    size_t count;
    atomic_size_t next, text_used;
    uint8_t text[TEXT_SIZE];
} batch;

/* Each job has its own copy of this. */
typedef struct {
    const arguments *args;
    verifier *v;
    judge_function *judge;
    void *context;
    batch *shared;
    request request;
    workspace *line; /* the verdict that is being written; its scratch is for --at */
    judgement judgement;
    bool prints_edn;

    FILE *out;
    unsigned long long total, failed;
    bool provider_failed;
} batch_run;

static void print_code(printer *out, corbel_status status)
{
    for (const char *c = corbel_status_name(status) + strlen("CORBEL_ERR_"); *c; c++) {
        corbel__print_bytes(out, &(char){(char)lower_case(*c)}, 1);
    }
}

static void print_judgement(const batch_run *run, printer *out)
{
    const judgement *j = &run->judgement;
    corbel__print_bytes(out, j->notes.text, j->notes.len);
    if (run->request.id.ptr) {
        corbel__print(out, ",\"id\":");
        corbel__print_bytes(out, run->request.id.ptr, run->request.id.len);
    }
    if (j->status != CORBEL_OK) {
        corbel__print(out, ",\"ok\":false,\"code\":\"");
        print_code(out, j->status);
        corbel__print(out, "\",\"error\":\"");
        corbel__print_escaped(out, corbel_string(j->why.text));
        corbel__print(out, "\"");
    } else if (run->prints_edn) {
        corbel__print(out, ",\"ok\":true,\"claims\":\"");
        corbel__print_escaped(out, j->result);
        corbel__print(out, "\"");
    } else {
        corbel__print(out, j->result.ptr ? ",\"ok\":true,\"claims\":" : ",\"ok\":true");
        corbel__print_bytes(out, j->result.ptr, j->result.len);
    }
    corbel__print(out, "}\n");
}

/* From a line, or an item of the sequence, to the message in run->request. */
static corbel_status find_message(batch_run *run, const verdict *one, sentence *why)
{
    run->request.id = corbel_bytes_of(NULL, 0);
    run->request.token = one->input;
    if (one->status != CORBEL_OK && has(run->args, OPT_LINES)) {
        say(why, "the line is too long (the limit is 16 MiB)");
    } else if (one->status != CORBEL_OK) {
        say(why, "%s; nothing after this was read",
            one->status == CORBEL_ERR_TOO_LARGE ? "the message is too large (the limit is 1 GiB)"
                                                : corbel_status_text(one->status));
    }
    corbel_status status = one->status;
    if (status == CORBEL_OK && has(run->args, OPT_LINES)) {
        status = read_request(one->input, &run->request, why);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    do {
        status =
            follow_path(run->args, EXPECT_MESSAGE, &run->request.token, run->line->scratch, why);
    } while (again(run->line, status));
    return status;
}

/* Returns the verdict, whose text is good until the next one is made. */
static verdict judge_one(batch_run *run, const verdict *one)
{
    judgement *j = &run->judgement;
    j->why.text[0] = 0;
    j->notes.len = 0;
    j->status = find_message(run, one, &j->why);
    if (j->status == CORBEL_OK) {
        run->judge(run->context, run->request.token, run->request.nonce, j);
    }
    corbel_status status;
    do {
        printer out = print_to(&run->line->out);
        print_judgement(run, &out);
        status = corbel__print_finish(&out);
    } while (again(run->line, status));
    return (verdict){one->input, j->status, run->line->out.ptr, j->notes.len, run->line->out.len};
}

static void work_on(void *context)
{
    batch_run *run = context;
    batch *b = run->shared;
    for (size_t i; (i = atomic_fetch_add(&b->next, 1)) < b->count;) {
        verdict made = judge_one(run, &b->verdicts[i]);
        size_t start =
            made.len <= TEXT_SIZE ? atomic_fetch_add(&b->text_used, made.len) : TEXT_SIZE;
        if (start >= TEXT_SIZE || made.len > TEXT_SIZE - start) {
            return; /* what is left is judged as it is printed */
        }
        made.text = memcpy(b->text + start, made.text, made.len);
        b->verdicts[i] = made;
    }
}

/* A job that cannot be started only leaves more to the others. */
static void share_out(batch_run *run, size_t jobs)
{
    atomic_store(&run->shared->next, 0);
    atomic_store(&run->shared->text_used, 0);
    size_t started = 1;
    while (started < jobs && started < run->shared->count && system_start_job(work_on, run)) {
        started++;
    }
    work_on(run);
    if (!system_finish_jobs()) {
        fail(EXIT_USAGE, "a job ended before its work was done");
    }
}

static void print_batch(batch_run *run)
{
    for (size_t i = 0; i < run->shared->count; i++) {
        verdict one = run->shared->verdicts[i];
        if (!one.text) {
            one = judge_one(run, &one);
        }
        if (one.notes_len > 0) {
            sentence where = {""};
            say(&where, "index %llu: ", run->total);
            print_notes((const char *)one.text, one.notes_len, where.text);
        }
        fprintf(run->out, "{\"index\":%llu", run->total);
        fwrite(one.text + one.notes_len, 1, one.len - one.notes_len, run->out);
        run->total++;
        run->failed += one.status != CORBEL_OK ? 1 : 0;
        run->provider_failed = run->provider_failed || is_provider_failure(one.status);
    }
    flush_output(run->out);
}

/* Each of these two takes what is at hand, waiting only if that is nothing. Each returns whether
 * more may follow. */
static bool fill_from_lines(batch *b, line_reader *in)
{
    b->count = 0;
    while (b->count < BATCH) {
        corbel_bytes line;
        line_result result = take_line(in, &line);
        if (result != LINE_INCOMPLETE) {
            b->verdicts[b->count++] = (verdict){
                .input = line, .status = result == LINE_WHOLE ? CORBEL_OK : CORBEL_ERR_TOO_LARGE};
        } else if (b->count > 0 || !read_more_lines(in)) {
            break;
        }
    }
    return b->count > 0;
}

/* Where the CBOR stops being well-formed, no later message can be found. */
static bool fill_from_sequence(batch *b, window *in, corbel_scratch scratch)
{
    b->count = 0;
    while (b->count < BATCH) {
        corbel_bytes item;
        corbel_status status = take_item(in, scratch, &item);
        if (status == CORBEL_OK) {
            b->verdicts[b->count++] = (verdict){.input = item};
        } else if (b->count > 0) {
            break;
        } else if (status != CORBEL_ERR_TRUNCATED || !refill(in)) {
            bool is_too_large = status == CORBEL_ERR_TRUNCATED && !in->ended;
            b->verdicts[0] = (verdict){.status = is_too_large ? CORBEL_ERR_TOO_LARGE : status};
            b->count = unread(in).len > 0 ? 1 : 0;
            return false;
        }
    }
    return true;
}

void check_batch_options(const arguments *args)
{
    refuse_together(args, OPT_SEQ, OPT_LINES);
    refuse_together(args, OPT_SEQ, OPT_PAYLOAD);
    refuse_together(args, OPT_SEQ, OPT_OUT);
    refuse_together(args, OPT_LINES, OPT_PAYLOAD);
    refuse_together(args, OPT_LINES, OPT_IN);
    if (has(args, OPT_JOBS) && !has(args, OPT_SEQ) && !has(args, OPT_LINES)) {
        fail(EXIT_USAGE, "--jobs needs --seq or --lines");
    }
    number_of(args, OPT_JOBS, 1, MAX_JOBS, 1);
}

static void work_through_input(batch_run *run)
{
    const arguments *args = run->args;
    size_t jobs = (size_t)number_of(args, OPT_JOBS, 1, MAX_JOBS, 1);
    bool has_lines = has(args, OPT_LINES);
    line_reader lines = {0};
    window items = {0};
    if (has_lines) {
        lines = open_lines(args->input);
    } else {
        items = open_cbor_window(args, has(args, OPT_AT) ? EXPECT_SEQUENCE : EXPECT_MESSAGES);
    }
    run->out = open_output(args, false);
    for (bool more = true; more;) {
        more = has_lines ? fill_from_lines(run->shared, &lines)
                         : fill_from_sequence(run->shared, &items, run->v->work->scratch);
        keep_time(args, run->v);
        share_out(run, jobs);
        clear_status();
        print_batch(run);
        if (!has_lines) {
            show_status("%llu messages, %llu failed", run->total, run->failed);
        }
    }
    keep_status();
    close_output(run->out);
    free(items.bytes);
    free(lines.bytes);
}

int verify_batches(const arguments *args, verifier *v, judge_function *judge, void *context)
{
    batch_run *run = allocate(sizeof *run);
    *run = (batch_run){.args = args,
                       .v = v,
                       .judge = judge,
                       .context = context,
                       .request = new_request(),
                       .line = new_workspace(0),
                       .prints_edn = choice_of(args, OPT_FORMAT, "json|edn", 0) == 1};
    run->shared = system_shared_memory(sizeof *run->shared);
    if (!run->shared) {
        fail(EXIT_USAGE, "cannot share memory between jobs: %s", strerror(errno));
    }
    work_through_input(run);
    release_verifier(v);
    if (run->failed > 0) {
        warn("%llu of %llu messages did not verify", run->failed, run->total);
    }
    if (run->provider_failed) {
        fail(EXIT_USAGE, "some could not be judged, because the crypto provider failed");
    }
    return run->failed > 0 ? EXIT_REFUSED : 0;
}
