/* corbel key: converting keys, and their thumbprints. */
#include "../../src/inner/text.h"
#include "../io/input.h"
#include "../io/output.h"
#include "../key_output.h"
#include "../keys.h"
#include "../report.h"
#include "commands.h"

static void note_losses(const corbel_key_data *data, corbel_key_format format)
{
    note_lost_alg(data, format);
    if (format == CORBEL_FORMAT_JWK && corbel__utf8_prefix(data->kid) != data->kid.len) {
        warn("note: a kid that is not text is written in base64url, and no longer matches a "
             "message's");
    }
}

/* One line for each key. */
static corbel_status print_thumbprints(const arguments *args, const corbel_key_list *list)
{
    enum { LONGEST_LINE = 96 };
    bool uri = has(args, OPT_URI);
    corbel_buffer lines = {allocate(list->count * LONGEST_LINE), list->count * LONGEST_LINE, 0};
    printer text = print_to(&lines);
    for (size_t i = 0; i < list->count; i++) {
        uint8_t bytes[LONGEST_LINE];
        corbel_buffer one = {bytes, sizeof bytes, 0};
        corbel_status status = (uri ? corbel_key_thumbprint_uri : corbel_key_thumbprint)(
            first_provider(args), &list->keys[i], CORBEL_SHA256, &one);
        if (status != CORBEL_OK) {
            return status;
        }
        if (uri) {
            corbel__print_bytes(&text, bytes, one.len);
        } else {
            corbel__print_hex(&text, corbel_bytes_of(bytes, one.len));
        }
        corbel__print(&text, "\n");
    }
    write_output(args, corbel_written(lines), CONTENT_TEXT, false);
    return CORBEL_OK;
}

static void name_keys(const arguments *args, corbel_key_list *list, corbel_key_format format)
{
    if (format != CORBEL_FORMAT_COSE && format != CORBEL_FORMAT_JWK) {
        fail(EXIT_USAGE, "--kid needs --format cose or jwk, as PEM and DER have no place for it");
    }
    if (use_count(args, OPT_KID) != list->count) {
        fail(EXIT_USAGE, "give --kid once for each key; the file has %zu", list->count);
    }
    for (size_t i = 0; i < list->count; i++) {
        list->keys[i].kid = corbel_string(nth_value(args, OPT_KID, i));
    }
}

static corbel_status convert(const arguments *args, corbel_key_list *list)
{
    corbel_key_format format = format_of(args, list->keys[0].type);
    corbel_status status = CORBEL_OK;
    bool secret = false;
    if (has(args, OPT_KID)) {
        name_keys(args, list, format);
    }
    if (format == CORBEL_FORMAT_DER && list->count > 1) {
        return CORBEL_ERR_KEY_SET;
    }
    for (size_t i = 0; i < list->count && status == CORBEL_OK; i++) {
        status = has(args, OPT_PUBLIC) ? corbel_key_make_public(&list->keys[i]) : CORBEL_OK;
        note_losses(&list->keys[i], format);
        secret |= list->keys[i].d.len > 0 || list->keys[i].k.len > 0;
    }
    workspace *work = new_workspace(0);
    if (status == CORBEL_OK) {
        do {
            status = corbel_key_encode(list, format, &work->out);
        } while (again(work, status));
    }
    if (status == CORBEL_OK) {
        write_key(args, &work->out, format, secret);
    }
    return status;
}

int run_key(const arguments *args)
{
    refuse_together(args, OPT_THUMBPRINT, OPT_FORMAT);
    refuse_together(args, OPT_URI, OPT_FORMAT);
    refuse_together(args, OPT_THUMBPRINT, OPT_KID);
    refuse_together(args, OPT_URI, OPT_KID);
    key_file file = read_key_file(args, args->input, true);
    forget_passwords();
    note_passed_over(args->input, file.list.passed_over);
    corbel_status status = has(args, OPT_THUMBPRINT) || has(args, OPT_URI)
                               ? print_thumbprints(args, &file.list)
                               : convert(args, &file.list);
    wipe_key_file(&file);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "%s: %s", input_name(args->input), corbel_status_text(status));
    }
    return 0;
}
