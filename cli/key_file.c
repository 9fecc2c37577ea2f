/* Trying each reading of a key file, and saying what it is if none will do. */
#include "key_file.h"

#include <stdlib.h>

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"
#include "explain.h"
#include "io/input.h"
#include "providers.h"

/* A file that is over this size is a fleet's, whose keys are checked only when they are used. */
enum { LARGE_KEY_FILE = 256 * 1024 };

typedef struct {
    const arguments *args;
    const char *name;
    spelling stated;
    key_file file;
    /* Of the reading that came closest. */
    corbel_status status;
    corbel_error error;
    spelling spelled;
} key_reading;

static corbel_status parse_keys(key_reading *r, corbel_bytes encoded,
                                const corbel_password *password)
{
    corbel_key_list *list = &r->file.list;
    workspace *work = r->file.work;
    corbel_status status;
    do {
        size_t cap = list->count > list->cap ? list->count : encoded.len / 64 + 1;
        *list = (corbel_key_list){.keys = allocate(cap * sizeof *list->keys), .cap = cap};
        status = r->file.is_unchecked
                     ? corbel_key_parse_lazily(encoded, work->scratch, list, &work->error)
                     : corbel_key_parse_with_password(first_provider(r->args), encoded, password,
                                                      work->scratch, list, &work->error);
    } while (status == CORBEL_ERR_BUFFER || again(work, status));
    return status;
}

static corbel_status parse_or_decrypt(key_reading *r, corbel_bytes encoded)
{
    corbel_status status = parse_keys(r, encoded, NULL);
    if (status != CORBEL_ERR_KEY_ENCRYPTED) {
        return status;
    }
    corbel_bytes passwords[MAX_PASSWORD_READINGS];
    size_t count = read_passwords(r->args, passwords);
    r->file.is_unchecked = false;
    for (size_t i = 0; i < count && (i == 0 || status == CORBEL_ERR_KEY_PASSWORD); i++) {
        corbel_password password = password_for_providers(r->args, passwords[i]);
        status = parse_keys(r, encoded, &password);
    }
    wipe_stack();
    return status;
}

/* The bytes that the file spells in that way, good until the next call; or none. */
static corbel_bytes spelled_as(key_reading *r, spelling how)
{
    corbel_buffer *out = &r->file.work->out;
    out->len = 0;
    if (how == SPELLED_BINARY) {
        return r->file.content.raw;
    }
    bool is_allowed = r->stated == SPELLED_UNKNOWN || r->stated == how;
    return is_allowed && decode_spelling(r->file.content.text, how, out) ? corbel_written(*out)
                                                                         : corbel_bytes_of(NULL, 0);
}

/* Whether a status shows that the bytes were recognized. */
static bool is_of_known_format(corbel_status status)
{
    return status == CORBEL_OK || status > CORBEL_ERR_KEY_MALFORMED;
}

static void read_encoded_keys(key_reading *r)
{
    const secret_file *content = &r->file.content;
    r->status = parse_or_decrypt(r, r->stated == SPELLED_BINARY ? content->raw : content->text);
    r->error = r->file.work->error;
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64 && r->status != CORBEL_OK; how++) {
        corbel_bytes bytes = spelled_as(r, how);
        corbel_status other = bytes.len > 0 ? parse_or_decrypt(r, bytes) : CORBEL_ERR_KEY_FORMAT;
        if (other == CORBEL_OK || (is_of_known_format(other) && !is_of_known_format(r->status))) {
            r->status = other;
            r->error = r->file.work->error;
            r->spelled = how;
        }
    }
}

/* The file's bytes if they are no text, and else what that spells. Hex digits are base64 too, but
 * no point's base64 is hex. */
static corbel_bytes raw_bytes(key_reading *r)
{
    corbel_bytes bytes = spelled_as(r, SPELLED_HEX);
    if (bytes.len == 0) {
        bytes = spelled_as(r, SPELLED_BASE64);
    }
    if (r->stated == SPELLED_BINARY) {
        return spelled_as(r, SPELLED_BINARY);
    }
    /* Random bytes may start as UTF-16 does, or as a comment in hex. */
    const secret_file *content = &r->file.content;
    bool is_text = is_plain_text(bytes.len > 0 ? content->text : content->raw);
    return is_text || r->stated != SPELLED_UNKNOWN ? bytes : spelled_as(r, SPELLED_BINARY);
}

static unsigned stated_curve(const arguments *args)
{
    const char *name = value_of(args, OPT_CURVE);
    unsigned curve = name ? corbel_curve_named(name) : CORBEL_CURVE_NONE;
    if (name && curve == CORBEL_CURVE_NONE) {
        fail(EXIT_USAGE,
             "--curve takes a name such as P-256, P-384, P-521, secp256k1, Ed25519 or Ed448, not "
             "\"%s\"",
             name);
    }
    return curve;
}

/* The curves that sign, and have points of this form. */
static sentence curves_for(corbel_bytes point)
{
    static const corbel_curve curves[] = {CORBEL_CURVE_P256,    CORBEL_CURVE_P384,
                                          CORBEL_CURVE_P521,    CORBEL_CURVE_SECP256K1,
                                          CORBEL_CURVE_ED25519, CORBEL_CURVE_ED448};
    sentence options = {""};
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        corbel_key_data unused;
        if (corbel_key_parse_point(curves[i], point, &unused) == CORBEL_OK) {
            say(&options, "%s--curve %s", options.text[0] ? " or " : "",
                corbel_curve_name(curves[i]));
        }
    }
    return options;
}

static _Noreturn void refuse_file(key_reading *r, const sentence *why)
{
    wipe_key_file(&r->file);
    fail(EXIT_USAGE, "%s: %s", r->name, why->text);
}

static void read_raw_point(key_reading *r, unsigned curve, corbel_bytes point)
{
    corbel_key_data *data = allocate(sizeof *data);
    r->file.list = (corbel_key_list){.keys = data, .cap = 1, .count = 1};
    r->status = corbel_key_parse_point(curve, point, data);
    if (r->status == CORBEL_OK) {
        r->status = corbel_key_complete(first_provider(r->args), data, allocate(CORBEL_POINT_SIZE));
    }
    if (r->status == CORBEL_ERR_KEY_MALFORMED || r->status == CORBEL_ERR_KEY_INVALID) {
        sentence why = {""};
        say(&why, "these %zu bytes are not a point on %s", point.len, corbel_curve_name(curve));
        sentence options = curves_for(point);
        if (r->status == CORBEL_ERR_KEY_MALFORMED && options.text[0]) {
            say(&why, "; they have the form of one for %s", options.text);
        }
        refuse_file(r, &why);
    }
    r->error = (corbel_error){0};
}

static void say_pkcs12_command(const key_reading *r, sentence *why)
{
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
    bool is_file = r->spelled == SPELLED_BINARY && strcmp(r->name, input_name(NULL)) != 0;
    const char *path = is_file && !strchr(r->name, '\'') ? r->name : "FILE";
    const char *quote = path[strspn(path, safe)] ? "'" : "";
    say(why,
        "; %sconvert it with this command, adding -legacy if it is from before OpenSSL 3:\n"
        "  openssl pkcs12 -in %s%s%s -nodes -out key.pem",
        r->spelled == SPELLED_BINARY ? "" : "decode it to a binary FILE, and ", quote, path, quote);
}

static sentence explain_file(key_reading *r)
{
    sentence why = {""};
    corbel_bytes raw = raw_bytes(r);
    sentence options = is_of_known_format(r->status) ? why : curves_for(raw);
    if (options.text[0] && raw.ptr != r->file.content.raw.ptr) {
        r->status = CORBEL_ERR_KEY_FORMAT; /* the fault found was that of the digits themselves */
        r->error = (corbel_error){0};
    }
    say(&why, "%s%s", r->status < CORBEL_ERR_KEY_FORMAT ? "not a readable key: " : "",
        explain(r->status, &r->error).text);
    if (options.text[0]) {
        say(&why, "; if these %zu bytes are a raw public key, give %s", raw.len, options.text);
    }
    if (r->status == CORBEL_ERR_KEY_ENCRYPTED) {
        say(&why, "; put it in a file, and give that with --password-file");
    } else if (r->status == CORBEL_ERR_KEY_PASSWORD) {
        say(&why, "; it was read from the first line of %s",
            input_name(value_of(r->args, OPT_PASSWORD_FILE)));
    } else if (r->status == CORBEL_ERR_KEY_CIPHER) {
        say(&why, "; openssl pkey decrypts it, with -provider legacy -provider default for an old "
                  "cipher");
    } else if (r->status == CORBEL_ERR_KEY_PKCS12) {
        say_pkcs12_command(r, &why);
    }
    return why;
}

/* For the types of key that the first provider may have left as they were. */
static corbel_status complete_keys(const arguments *args, const corbel_key_list *list)
{
    corbel_status status = CORBEL_OK;
    for (size_t i = 0; i < list->count && status == CORBEL_OK; i++) {
        corbel_key_data *data = &list->keys[i];
        if (data->type == CORBEL_KEY_OKP || data->curve > CORBEL_CURVE_SECP256K1) {
            status = corbel_key_complete(ablest_provider(args), data, allocate(CORBEL_POINT_SIZE));
        } else if (data->type == CORBEL_KEY_AKP && data->d.len > 0) {
            status =
                corbel_key_expand(ablest_provider(args), data, allocate(CORBEL_ML_DSA_PUBLIC_SIZE));
        }
    }
    return status;
}

/* A private key beside its certificate is the usual file of a signer, and needs no note. */
static void note_unused_certificate(const key_reading *r)
{
    corbel_bytes for_key = r->file.content.text;
    corbel_bytes for_certificate = for_key;
    if (!r->file.list.is_set && corbel__skip_past(&for_key, "PUBLIC KEY-----") &&
        corbel__skip_past(&for_certificate, "CERTIFICATE-----")) {
        warn("note: %s: its certificate is not used, as there is a public key beside it", r->name);
    }
}

static key_file read_keys(const arguments *args, const char *path, spelling stated,
                          bool may_be_lazy)
{
    unsigned curve = stated_curve(args);
    key_reading r = {.args = args, .name = input_name(path), .stated = stated};
    r.file.content = read_secret_file(path);
    size_t len = r.file.content.text.len;
    r.file.is_unchecked = may_be_lazy && len > LARGE_KEY_FILE;
    r.file.work = new_workspace(len);
    reserve_scratch(r.file.work, r.file.is_unchecked ? 2 * len : 0);
    read_encoded_keys(&r);
    if (r.status != CORBEL_OK && curve != CORBEL_CURVE_NONE) {
        corbel_bytes point = raw_bytes(&r);
        if (point.len > 0 && (!is_of_known_format(r.status) || curves_for(point).text[0])) {
            read_raw_point(&r, curve, point);
        }
    }
    if (r.status != CORBEL_OK) {
        sentence why = explain_file(&r);
        refuse_file(&r, &why);
    }
    corbel_status status = r.file.is_unchecked ? CORBEL_OK : complete_keys(args, &r.file.list);
    if (status != CORBEL_OK) {
        sentence why = explain(status, &(corbel_error){0});
        refuse_file(&r, &why);
    }
    note_unused_certificate(&r);
    return r.file;
}

key_file read_key_file(const arguments *args, const char *path, bool heed_in)
{
    return read_keys(args, path, heed_in ? stated_spelling(args) : SPELLED_UNKNOWN, false);
}

key_file read_verifying_keys(const arguments *args, const char *path)
{
    return read_keys(args, path, SPELLED_UNKNOWN, true);
}

void wipe_key_file(key_file *file)
{
    workspace *work = file->work;
    size_t used = 4 * file->content.raw.len + CORBEL_POINT_SIZE;
    wipe_secret_file(&file->content);
    corbel_wipe(work->out.ptr, work->out.cap);
    corbel_wipe(work->scratch.ptr, used < work->scratch.cap ? used : work->scratch.cap);
    free(work->scratch.ptr);
    work->scratch = CORBEL_NO_SCRATCH;
}
