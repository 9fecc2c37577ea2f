/* Encoding text, with each fault traced to its line and column. */
#include "encoder.h"

#include "../src/inner/text.h"
#include "conversion.h"
#include "corbel/diag.h"
#include "explain.h"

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

encoder new_encoder(const char *name, corbel_profile profile, int exit_status)
{
    return (encoder){name, profile, exit_status, new_workspace(0), new_workspace(0), 0, 0};
}

static void place_in_whole(const encoder *e, corbel_error *error)
{
    error->column += error->line == 1 ? e->columns : 0;
    error->line += e->lines;
}

corbel_bytes encode_part(encoder *e, corbel_bytes text)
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

void pass_part(encoder *e, corbel_bytes text)
{
    corbel_error end;
    corbel__locate(text, text.len, &end);
    place_in_whole(e, &end);
    e->lines = end.line - 1;
    e->columns = end.column - 1;
}
