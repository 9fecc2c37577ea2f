/* Reading a file of keys, in whatever form it has. */
#ifndef CORBEL_CLI_KEY_FILE_H
#define CORBEL_CLI_KEY_FILE_H

#include "corbel/key_set.h"
#include "memory.h"
#include "secrets.h"

typedef struct {
    corbel_key_list list;
    secret_file content;
    workspace *work;
    bool is_unchecked; /* the numbers of its keys have not been held to each other */
} key_file;

/* Reads the keys in a file, which may also be spelled in hex or base64, be encrypted under
 * --password-file, or be a point on --curve. */
key_file read_key_file(const arguments *args, const char *path, bool heed_in);
/* The same, but a large file is left unchecked. */
key_file read_verifying_keys(const arguments *args, const char *path);
void wipe_key_file(key_file *file);

#endif
