/* corbel diag. */
#include <stdlib.h>

#include "../conversion.h"
#include "../explain.h"
#include "../io/output.h"
#include "../path.h"
#include "../profiles.h"
#include "commands.h"
#include "corbel/diag.h"

static corbel_status diag(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    reserve(work, cbor.len < INPUT_LIMIT / 4 ? 4 * cbor.len : 0);
    corbel_diag_options options = {
        .sequence = profile & CORBEL_SEQUENCE, .scratch = work->scratch, .error = &work->error};
    return corbel_diag(cbor, &options, &work->out);
}

static int diag_at_path(const arguments *args)
{
    refuse_together(args, OPT_AT, OPT_SEQ);
    cbor_input input = read_cbor_at(args, EXPECT_ITEM);
    workspace *work = new_workspace(0);
    corbel_status status = convert(diag, input.cbor, 0, work);
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor, 0);
    }
    write_output(args, output_of(work), CONTENT_LINE, false);
    return 0;
}

int run_diag(const arguments *args)
{
    if (has(args, OPT_AT)) {
        return diag_at_path(args);
    }
    cbor_parts parts = open_parts(args, serialization_of(args, 0));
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
