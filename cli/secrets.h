/* The files that hold nothing but a secret: --secret, --secret-hex and --password-file. */
#ifndef CORBEL_CLI_SECRETS_H
#define CORBEL_CLI_SECRETS_H

#include "args.h"
#include "corbel/base.h"

/* A file both as it is and as UTF-8, so that neither copy is left behind. */
typedef struct {
    corbel_bytes raw, text;
} secret_file;

secret_file read_secret_file(const char *path);
void wipe_secret_file(secret_file *file);

/* Whether --secret or --secret-hex is given. It ends the program if `rival` is given too. */
bool has_secret(const arguments *args, option rival);
const char *secret_path(const arguments *args);
/* The bytes of either, for the caller to wipe. */
corbel_bytes read_secret(const arguments *args);

/* The readings of the first line of --password-file: as text; without blanks at its end; and with
 * any byte-order mark and carriage return, which OpenSSL takes for part of it. Returns how many
 * different ones there are, or 0 without the option. */
enum { MAX_PASSWORD_READINGS = 3 };
size_t read_passwords(const arguments *args, corbel_bytes passwords[MAX_PASSWORD_READINGS]);
/* Wipes them, once all keys have been read. */
void forget_passwords(void);

#endif
