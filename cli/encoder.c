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
    return (encoder){.name = name,
                     .rules.profile = profile,
                     .exit_status = exit_status,
                     .parsed = new_workspace(0),
                     .normalized = new_workspace(0)};
}

static void place_in_whole(const encoder *e, corbel_error *error)
{
    error->column += error->line == 1 ? e->columns : 0;
    error->line += e->lines;
}

/* Text that is encoded as written may spell a map that is not valid. Only the first fault of a part
 * can be found. */
static void note_invalid(encoder *e, corbel_bytes text)
{
    workspace *work = e->normalized;
    corbel_value_rules validity = {.profile = e->rules.profile & CORBEL_SEQUENCE};
    corbel_status status = check_by_rules(output_of(e->parsed), &validity, work);
    if (status != CORBEL_OK) {
        corbel__trace_to_text(text, output_of(e->parsed), work->scratch, &work->error);
        place_in_whole(e, &work->error);
        warn("note: %s: written as given, but not valid CBOR: %s", e->name,
             explain(status, &work->error).text);
        e->has_noted = true;
    }
}

/* A prefix is letters, digits and hyphens, so it is safe to print. */
static sentence explain_text(corbel_status status, const corbel_error *error, corbel_bytes text)
{
    enum { LONGEST_PREFIX = 40 };
    sentence s = {""};
    if (status == CORBEL_ERR_PREFIX) {
        const uint8_t *prefix = text.ptr + error->offset;
        int len = 0;
        while (len < LONGEST_PREFIX && (digit_value(prefix[len]) < 36 || prefix[len] == '-')) {
            len++;
        }
        say(&s, "%.*s'...': ", len, (const char *)prefix);
    }
    say(&s, "%s", explain(status, error).text);
    return s;
}

corbel_bytes encode_part(encoder *e, corbel_bytes text)
{
    workspace *work = e->parsed;
    corbel_status status = convert(parse, text, e->rules.profile, work);
    if (status == CORBEL_OK && e->rules.profile & CORBEL_GENERAL) {
        work = e->normalized;
        status = normalize_by_rules(output_of(e->parsed), &e->rules, work);
        if (status != CORBEL_OK) {
            corbel__trace_to_text(text, output_of(e->parsed), work->scratch, &work->error);
        }
    } else if (status == CORBEL_OK && !e->has_noted) {
        note_invalid(e, text);
    }
    if (status != CORBEL_OK) {
        place_in_whole(e, &work->error);
        fail(e->exit_status, "%s: %s", e->name, explain_text(status, &work->error, text).text);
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
