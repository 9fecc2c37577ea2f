/* check, normalize, diag and encode. */
#include "codec.h"

#include "commands.h"
#include "corbel/diag.h"
#include "input.h"
#include "memory.h"
#include "output.h"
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

static cbor_input read_items(const arguments *args)
{
    return read_cbor(args, has(args, OPT_SEQ) ? EXPECT_SEQUENCE : EXPECT_ITEM);
}

int run_check(const arguments *args)
{
    corbel_profile profile = profile_of(args, CORBEL_GENERAL);
    cbor_input input = read_items(args);
    workspace *work = new_workspace(0);
    corbel_status status;
    do {
        status = corbel_check(input.cbor, profile, work->scratch, &work->error);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor);
    }
    return 0;
}

static corbel_status normalize(corbel_bytes cbor, corbel_profile profile, workspace **result)
{
    workspace *work = *result = new_workspace(cbor.len + cbor.len / 8);
    if (profile & CORBEL_ANY_ORDER) {
        prepare_to_sort(work, cbor.len);
    }
    corbel_status status;
    do {
        status = corbel_normalize(cbor, profile, work->scratch, &work->out, &work->error);
    } while (again(work, status));
    return status;
}

int run_normalize(const arguments *args)
{
    corbel_profile profile = profile_of(args, CORBEL_DETERMINISTIC);
    cbor_input input = read_items(args);
    workspace *work;
    corbel_status status = normalize(input.cbor, profile, &work);
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor);
    }
    write_output(args, output_of(work), CONTENT_BINARY, false);
    return 0;
}

int run_diag(const arguments *args)
{
    cbor_input input = read_items(args);
    workspace *work = new_workspace(4 * input.cbor.len < INPUT_LIMIT ? 4 * input.cbor.len : 0);
    corbel_diag_options options = {
        .sequence = has(args, OPT_SEQ), .scratch = work->scratch, .error = &work->error};
    corbel_status status;
    do {
        status = corbel_diag(input.cbor, &options, &work->out);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor);
    }
    write_output(args, output_of(work), work->out.len > 0 ? CONTENT_LINE : CONTENT_TEXT, false);
    return 0;
}

corbel_bytes encode_text(const char *name, corbel_bytes text, corbel_profile profile,
                         int exit_status)
{
    workspace *work = new_workspace(text.len + text.len / 8);
    corbel_status status;
    do {
        corbel_writer w;
        corbel_bytes written;
        corbel_writer_init(&w, work->out.ptr, work->out.cap,
                           CORBEL_GENERAL | (profile & CORBEL_SEQUENCE));
        corbel_writer_set_scratch(&w, work->scratch);
        corbel_put_diag(&w, text, &work->error);
        status = corbel_writer_finish(&w, &written);
        work->out.len = written.len;
    } while (again(work, status));
    if (status == CORBEL_OK && profile & CORBEL_GENERAL) {
        status = normalize(output_of(work), profile, &work);
    }
    if (status != CORBEL_OK) {
        fail(exit_status, "%s: %s", name, explain(status, &work->error).text);
    }
    return output_of(work);
}

int run_encode(const arguments *args)
{
    corbel_profile profile = profile_of(args, 0);
    corbel_bytes cbor =
        encode_text(input_name(args->input), read_text(args->input), profile, EXIT_REFUSED);
    write_output(args, cbor, CONTENT_BINARY, false);
    return 0;
}
