/* corbel diag. */
#include <stdlib.h>

#include "../conversion.h"
#include "../io/output.h"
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

int run_diag(const arguments *args)
{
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
