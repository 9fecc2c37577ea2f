/* keygen and key. */
#include "../src/inner/bytes.h"
#include "../src/inner/text.h"
#include "commands.h"
#include "io/input.h"
#include "io/output.h"
#include "keys.h"
#include "report.h"

static corbel_key_format format_of(const arguments *args, unsigned key_type)
{
    int otherwise = key_type == CORBEL_KEY_SYMMETRIC ? CORBEL_FORMAT_COSE : CORBEL_FORMAT_PEM;
    return (corbel_key_format)choice_of(args, OPT_FORMAT, "pem|der|cose|jwk", otherwise);
}

static void write_key(const arguments *args, corbel_buffer *key, corbel_key_format format,
                      bool secret)
{
    bool text = format == CORBEL_FORMAT_PEM || format == CORBEL_FORMAT_JWK;
    write_output(args, corbel_written(*key), text ? CONTENT_TEXT : CONTENT_BINARY, secret);
    corbel_wipe(key->ptr, key->cap);
}

/* PEM and DER have no place for an algorithm. */
static void note_lost_alg(corbel_alg alg, corbel_key_format format)
{
    static const corbel_alg implied[] = {CORBEL_ALG_NONE, CORBEL_ES256, CORBEL_ES384, CORBEL_ES512,
                                         CORBEL_ES256K,   CORBEL_EDDSA, CORBEL_PS256};
    bool lost = format <= CORBEL_FORMAT_DER;
    for (size_t i = 0; i < COUNT_OF(implied); i++) {
        lost &= alg != implied[i];
    }
    if (lost && corbel_alg_find(alg)) {
        warn("note: this format does not keep the algorithm; sign with --alg %s, or use --format "
             "jwk",
             corbel_alg_name(alg));
    }
}

static void note_losses(const corbel_key_data *data, corbel_key_format format)
{
    note_lost_alg(data->alg, format);
    if (format == CORBEL_FORMAT_JWK && corbel__utf8_prefix(data->kid) != data->kid.len) {
        warn("note: a kid that is not text is written in base64url, and no longer matches a "
             "message's");
    }
}

int run_keygen(const arguments *args)
{
    corbel_alg alg = has(args, OPT_ALG) ? stated_alg(args) : CORBEL_ES256;
    unsigned type = corbel_alg_find(alg)->key_type;
    corbel_key_format format = format_of(args, type);
    uint8_t bytes[CORBEL_GENERATED_KEY_SIZE];
    corbel_buffer key = {bytes, sizeof bytes, 0};
    corbel_status status =
        corbel_key_generate(NULL, provider_for(args, type != CORBEL_KEY_OKP), alg, format, &key);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "cannot make a key for %s: %s", corbel_alg_name(alg),
             corbel_status_text(status));
    }
    write_key(args, &key, format, true);
    note_lost_alg(alg, format);
    return 0;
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
            provider_for(args, true), &list->keys[i], CORBEL_SHA256, &one);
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

static corbel_status convert(const arguments *args, corbel_key_list *list)
{
    corbel_key_format format = format_of(args, list->keys[0].type);
    corbel_status status = CORBEL_OK;
    bool secret = false;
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
    key_file file = read_key_file(args, args->input, true);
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
