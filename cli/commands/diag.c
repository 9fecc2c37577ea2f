/* corbel diag. */
#include <inttypes.h>
#include <stdlib.h>

#include "../colour.h"
#include "../conversion.h"
#include "../explain.h"
#include "../path.h"
#include "../profiles.h"
#include "commands.h"
#include "corbel/diag.h"

typedef struct {
    const arguments *args;
    const char *name; /* of the input */
    workspace *work;
    output out;
    uint64_t collisions, first_collision;
} diag_run;

static corbel_status print_part(const diag_run *run, corbel_bytes cbor,
                                corbel_json_collisions *found)
{
    workspace *work = run->work;
    corbel_view_options options = {.sequence = has(run->args, OPT_SEQ),
                                   .pretty = has(run->args, OPT_PRETTY),
                                   .partial = has(run->args, OPT_PARTIAL),
                                   .scratch = work->scratch,
                                   .error = &work->error,
                                   .collisions = found};
    if (has(run->args, OPT_JSON)) {
        return corbel_view_json(cbor, &options, &work->out);
    }
    if (options.pretty || options.partial) {
        return corbel_view(cbor, &options, &work->out);
    }
    corbel_diag_options plain = {
        .sequence = options.sequence, .scratch = work->scratch, .error = &work->error};
    return corbel_diag(cbor, &plain, &work->out);
}

static void finish(diag_run *run)
{
    end_output(&run->out);
    if (run->collisions > 0) {
        warn("note: %s: keys collide: the key at offset %" PRIu64
             " has the same JSON name as an earlier one of its map (%" PRIu64
             " in all), and a reader of JSON may keep only one of them",
             run->name, run->first_collision, run->collisions);
    }
}

/* Shows whole items, which `base` bytes came before, or ends the program with their fault. */
static void show_part(diag_run *run, corbel_bytes cbor, uint64_t base)
{
    corbel_json_collisions found = {0};
    corbel_status status;
    reserve(run->work, cbor.len < INPUT_LIMIT / 4 ? 4 * cbor.len : 0);
    do {
        status = print_part(run, cbor, &found);
    } while (again(run->work, status));
    if (run->collisions == 0) {
        run->first_collision = base + found.offset;
    }
    run->collisions += found.count;

    corbel_bytes text = output_of(run->work);
    if (text.len > 0) {
        const char *separator = has(run->args, OPT_JSON) ? "\n" : ",\n";
        add_output(&run->out, corbel_string(run->out.kind == CONTENT_LINE ? separator : ""));
        add_highlighted(&run->out, text);
        run->out.kind = CONTENT_LINE;
    }
    if (status == CORBEL_OK) {
        return;
    }
    if (has(run->args, OPT_PARTIAL) && run->out.kind == CONTENT_LINE) {
        finish(run);
    }
    refuse_cbor(run->name, status, &run->work->error, cbor, base);
}

/* No path can be followed through CBOR that is not well-formed. If that is only what a byte string
 * wraps, all of the input can be shown, and the caller is left to report the fault. */
static void show_whole_if_malformed(diag_run *run, corbel_bytes cbor)
{
    corbel_bytes found = cbor;
    sentence why;
    corbel_status status;
    do {
        status = follow_path(run->args, EXPECT_ITEM, &found, run->work->scratch, &why);
    } while (again(run->work, status));
    if (status != CORBEL_OK && status != CORBEL_ERR_NOT_FOUND && status != CORBEL_ERR_TYPE) {
        warn("note: --at needs well-formed input, so all that precedes the fault is shown");
        show_part(run, cbor, 0);
        finish(run);
    }
}

static void show_item_at_path(diag_run *run)
{
    refuse_together(run->args, OPT_AT, OPT_SEQ);
    cbor_input input = read_cbor(run->args, EXPECT_ITEM);
    run->name = input.name;
    run->work = new_workspace(0);
    if (has(run->args, OPT_PARTIAL)) {
        show_whole_if_malformed(run, input.cbor);
    }
    input = item_at_path(run->args, EXPECT_ITEM, input);
    run->name = input.name;
    show_part(run, input.cbor, 0);
}

static void show_all(diag_run *run)
{
    cbor_parts parts = open_parts(run->args, serialization_of(run->args, 0));
    run->name = parts.in.name;
    run->work = parts.work;
    do {
        corbel_bytes cbor = next_cbor_part(&parts);
        show_part(run, cbor, offset_of_part(&parts, cbor));
    } while (has_more(&parts.in));
    free(parts.in.bytes);
}

int run_diag(const arguments *args)
{
    diag_run run = {.args = args, .out = {.args = args, .kind = CONTENT_TEXT}};
    if (has(args, OPT_AT)) {
        show_item_at_path(&run);
    } else {
        show_all(&run);
    }
    finish(&run);
    return 0;
}
