/* Reading secrets and passwords, and wiping what was read. */
#include "secrets.h"

#include <stdlib.h>

#include "../src/inner/bytes.h"
#include "../src/inner/text.h"
#include "corbel/provider.h"
#include "io/input.h"
#include "memory.h"
#include "report.h"

enum { SHORT_SECRET = 16 };

/* It is read once, as it may be a pipe and serve several keys. */
static secret_file password_file;

static void wipe_bytes(corbel_bytes bytes)
{
    corbel_wipe((uint8_t *)bytes.ptr, bytes.len);
}

secret_file read_secret_file(const char *path)
{
    secret_file file = {.raw = read_raw(path)};
    uint8_t **owned = allocate(sizeof *owned);
    file.text = as_utf8(file.raw, owned);
    return file;
}

void wipe_secret_file(secret_file *file)
{
    wipe_bytes(file->raw);
    wipe_bytes(file->text);
}

bool has_secret(const arguments *args, option rival)
{
    refuse_together(args, OPT_SECRET, OPT_SECRET_HEX);
    refuse_together(args, rival, OPT_SECRET);
    refuse_together(args, rival, OPT_SECRET_HEX);
    return secret_path(args) != NULL;
}

const char *secret_path(const arguments *args)
{
    return value_of(args, has(args, OPT_SECRET) ? OPT_SECRET : OPT_SECRET_HEX);
}

corbel_bytes read_secret(const arguments *args)
{
    const char *name = input_name(secret_path(args));
    secret_file file = read_secret_file(secret_path(args));
    corbel_buffer secret = {allocate(file.raw.len + file.text.len), file.raw.len + file.text.len,
                            0};
    bool is_hex = decode_spelling(file.text, SPELLED_HEX, &secret);
    if (has(args, OPT_SECRET)) {
        if (is_hex && 2 * secret.len >= SHORT_SECRET) {
            warn("note: %s looks like hex, but its characters are taken as the secret's bytes; "
                 "--secret-hex decodes them",
                 name);
        }
        corbel_wipe(secret.ptr, secret.cap);
        secret.len = 0;
        corbel__append(&secret, file.raw.ptr, file.raw.len);
    }
    wipe_secret_file(&file);
    if (!is_hex && has(args, OPT_SECRET_HEX)) {
        corbel_wipe(secret.ptr, secret.cap);
        fail(EXIT_USAGE,
             "%s: this is not hex, or has an odd number of digits; --secret takes raw bytes", name);
    }
    if (secret.len == 0) {
        fail(EXIT_USAGE, "%s: the secret is empty", name);
    }
    if (secret.len < SHORT_SECRET) {
        warn("note: %s: a secret of under 16 bytes can be guessed", name);
    }
    return corbel_written(secret);
}

static corbel_bytes up_to(corbel_bytes text, int end)
{
    const uint8_t *at = text.len > 0 ? memchr(text.ptr, end, text.len) : NULL;
    return at ? corbel_bytes_of(text.ptr, (size_t)(at - text.ptr)) : text;
}

size_t read_passwords(const arguments *args, corbel_bytes passwords[MAX_PASSWORD_READINGS])
{
    if (!has(args, OPT_PASSWORD_FILE)) {
        return 0;
    }
    if (!password_file.raw.ptr) {
        password_file = read_secret_file(value_of(args, OPT_PASSWORD_FILE));
        atexit(forget_passwords); /* for when a failure ends the program first */
    }
    corbel_bytes line = up_to(up_to(password_file.text, '\n'), '\r');
    corbel_bytes trimmed = without_trailing_space(line);
    corbel_bytes raw = up_to(password_file.raw, '\n');
    size_t count = 0;
    passwords[count++] = line;
    if (trimmed.len < line.len) {
        passwords[count++] = trimmed;
    }
    if (!bytes_equal(raw, line)) {
        passwords[count++] = raw;
    }
    return count;
}

void forget_passwords(void)
{
    wipe_secret_file(&password_file);
    password_file = (secret_file){0};
}
