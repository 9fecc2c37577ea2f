/* check, normalize, diag and encode. A sequence goes through them in parts of whole items. */
#include "codec.h"

#include <stdlib.h>

#include "../src/inner/text.h"
#include "commands.h"
#include "corbel/diag.h"
#include "io/output.h"
#include "io/window.h"
#include "memory.h"
#include "report.h"

static corbel_profile profile_of(const arguments *args, corbel_profile otherwise)
{
    const char *name = value_of(args, OPT_PROFILE);
    corbel_profile profile = name ? corbel_profile_named(name) : otherwise;
    if (name && !profile) {
        fail(EXIT_USAGE,
             "there is no profile \"%s\"; there are general, preferred, basic, preferred-plus, "
             "cde, deterministic, length-first and deterministic-indefinite",
             name);
    }
    return profile | (has(args, OPT_SEQ) ? CORBEL_SEQUENCE : 0);
}

/* Takes the whole items at hand off a window. */
typedef void splitter(window *in, corbel_scratch scratch);

/* The last part is all that is left, so a short input is refused before anything is written. */
static corbel_bytes next_part(window *in, splitter *split, corbel_scratch scratch)
{
    while (unread(in).len < WINDOW_SIZE / 2 && refill(in)) {
    }
    while (!in->ended) {
        size_t start = in->start;
        split(in, scratch);
        if (in->start > start) {
            return corbel_bytes_of(in->bytes + start, in->start - start);
        }
        if (!refill(in)) {
            fail(EXIT_REFUSED, "%s: an item is too large (the limit is 1 GiB)", in->name);
        }
    }
    corbel_bytes rest = unread(in);
    in->start = in->len;
    return rest;
}

/* What is malformed is taken too, for the command to refuse. */
static void split_cbor(window *in, corbel_scratch scratch)
{
    corbel_bytes item;
    corbel_status status;
    do {
        status = take_item(in, scratch, &item);
    } while (status == CORBEL_OK);
    if (status != CORBEL_ERR_TRUNCATED) {
        in->start = in->len;
    }
}

/* Leaves what it makes of the CBOR in work->out. */
typedef corbel_status conversion(corbel_bytes cbor, corbel_profile profile, workspace *work);

static corbel_status check(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    return corbel_check(cbor, profile, work->scratch, &work->error);
}

static void reserve(workspace *work, size_t size)
{
    if (size > work->out.cap) {
        free(work->out.ptr);
        work->out = (corbel_buffer){resize(NULL, size), size, 0};
    }
}

static corbel_status normalize(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    reserve(work, cbor.len + cbor.len / 8);
    if (profile & CORBEL_ANY_ORDER) {
        prepare_to_sort(work, cbor.len);
    }
    return corbel_normalize(cbor, profile, work->scratch, &work->out, &work->error);
}

static corbel_status diag(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    reserve(work, cbor.len < INPUT_LIMIT / 4 ? 4 * cbor.len : 0);
    corbel_diag_options options = {
        .sequence = profile & CORBEL_SEQUENCE, .scratch = work->scratch, .error = &work->error};
    return corbel_diag(cbor, &options, &work->out);
}

static corbel_status convert(conversion *how, corbel_bytes cbor, corbel_profile profile,
                             workspace *work)
{
    corbel_status status;
    do {
        status = how(cbor, profile, work);
    } while (again(work, status));
    return status;
}

/* The input of check, normalize or diag. A single item is its own one part. */
typedef struct {
    window in;
    corbel_profile profile;
    workspace *work;
} cbor_parts;

static cbor_parts open_parts(const arguments *args, corbel_profile profile)
{
    window in = open_cbor_window(args, profile & CORBEL_SEQUENCE ? EXPECT_SEQUENCE : EXPECT_ITEM);
    if (!(profile & CORBEL_SEQUENCE)) {
        read_whole(&in);
    }
    return (cbor_parts){in, profile, new_workspace(0)};
}

static corbel_bytes convert_part(cbor_parts *parts, conversion *how)
{
    window *in = &parts->in;
    workspace *work = parts->work;
    corbel_bytes cbor = next_part(in, split_cbor, work->scratch);
    corbel_status status = convert(how, cbor, parts->profile, work);
    if (status != CORBEL_OK) {
        refuse_cbor(in->name, status, &work->error, cbor,
                    in->dropped + (size_t)(cbor.ptr - in->bytes));
    }
    return output_of(work);
}

int run_check(const arguments *args)
{
    cbor_parts parts = open_parts(args, profile_of(args, CORBEL_GENERAL));
    do {
        convert_part(&parts, check);
    } while (has_more(&parts.in));
    free(parts.in.bytes);
    return 0;
}

int run_normalize(const arguments *args)
{
    cbor_parts parts = open_parts(args, profile_of(args, CORBEL_DETERMINISTIC));
    output out = {.args = args, .kind = CONTENT_BINARY};
    do {
        add_output(&out, convert_part(&parts, normalize));
    } while (has_more(&parts.in));
    end_output(&out);
    free(parts.in.bytes);
    return 0;
}

int run_diag(const arguments *args)
{
    cbor_parts parts = open_parts(args, profile_of(args, 0));
    output out = {.args = args, .kind = CONTENT_TEXT};
    do {
        corbel_bytes text = convert_part(&parts, diag);
        if (text.len > 0) {
            add_output(&out, corbel_string(out.kind == CONTENT_LINE ? ",\n" : ""));
            add_output(&out, text);
            out.kind = CONTENT_LINE;
        }
    } while (has_more(&parts.in));
    end_output(&out);
    free(parts.in.bytes);
    return 0;
}

static corbel_status parse(corbel_bytes text, corbel_profile profile, workspace *work)
{
    reserve(work, text.len + text.len / 8);
    corbel_writer w;
    corbel_bytes written;
    corbel_writer_init(&w, work->out.ptr, work->out.cap,
                       CORBEL_GENERAL | (profile & CORBEL_SEQUENCE));
    corbel_writer_set_scratch(&w, work->scratch);
    corbel_put_diag(&w, text, &work->error);
    corbel_status status = corbel_writer_finish(&w, &written);
    work->out.len = written.len;
    return status;
}

typedef struct {
    const char *name;
    corbel_profile profile;
    int exit_status;
    workspace *parsed, *normalized;
    size_t lines, columns; /* in the parts so far, and on the last of those lines */
} encoder;

static encoder new_encoder(const char *name, corbel_profile profile, int exit_status)
{
    return (encoder){name, profile, exit_status, new_workspace(0), new_workspace(0), 0, 0};
}

static void place_in_whole(const encoder *e, corbel_error *error)
{
    error->column += error->line == 1 ? e->columns : 0;
    error->line += e->lines;
}

static corbel_bytes encode_part(encoder *e, corbel_bytes text)
{
    workspace *work = e->parsed;
    corbel_status status = convert(parse, text, e->profile, work);
    if (status == CORBEL_OK && e->profile & CORBEL_GENERAL) {
        work = e->normalized;
        status = convert(normalize, output_of(e->parsed), e->profile, work);
        if (status != CORBEL_OK) {
            corbel__trace_to_text(text, output_of(e->parsed), work->scratch, &work->error);
        }
    }
    if (status != CORBEL_OK) {
        place_in_whole(e, &work->error);
        fail(e->exit_status, "%s: %s", e->name, explain(status, &work->error).text);
    }
    return output_of(work);
}

corbel_bytes encode_text(const char *name, corbel_bytes text, corbel_profile profile,
                         int exit_status)
{
    encoder e = new_encoder(name, profile, exit_status);
    return encode_part(&e, text);
}

static void split_text(window *in, corbel_scratch scratch)
{
    in->start += corbel__settled_text(unread(in), scratch);
}

int run_encode(const arguments *args)
{
    encoder e = new_encoder(input_name(args->input), profile_of(args, 0), EXIT_REFUSED);
    window in = open_text_window(args);
    output out = {.args = args, .kind = CONTENT_BINARY};
    if (!(e.profile & CORBEL_SEQUENCE)) {
        read_whole(&in);
    }
    do {
        corbel_bytes text = next_part(&in, split_text, e.parsed->scratch);
        add_output(&out, encode_part(&e, text));
        if (has_more(&in)) {
            corbel_error end;
            corbel__locate(text, text.len, &end);
            place_in_whole(&e, &end);
            e.lines = end.line - 1;
            e.columns = end.column - 1;
        }
    } while (has_more(&in));
    end_output(&out);
    free(in.bytes);
    return 0;
}
