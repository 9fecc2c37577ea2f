/* Reading files. A path that is NULL or "-" is standard input. Any trouble ends the program. */
#ifndef CORBEL_CLI_INPUT_H
#define CORBEL_CLI_INPUT_H

#include "../args.h"
#include "corbel/message.h"
#include "spelling.h"

#define INPUT_LIMIT ((size_t)1 << 30)

const char *input_name(const char *path);
int open_input(const char *path);
/* Reads at most size bytes; 0 at the end. */
size_t read_some(int fd, const char *path, uint8_t *buffer, size_t size);
/* What is left of a regular file, or 0 if that cannot be known. Over INPUT_LIMIT it is refused. */
size_t expected_size(int fd, const char *path);
_Noreturn void refuse_size(const char *path);

/* The bytes that these return last until the program ends. */
corbel_bytes read_raw(const char *path);
corbel_bytes read_text(const char *path);
/* The raw bytes of the file that an option names; none if it is not given. */
corbel_bytes read_option(const arguments *args, option which);

spelling stated_spelling(const arguments *args);

typedef struct {
    corbel_bytes cbor;
    const char *name; /* of the file, and how it was read if not as binary */
} cbor_input;

/* The command's input, spelled as --in says or as it turns out to be. */
cbor_input cbor_in(const arguments *args, corbel_bytes raw, expectation expected);

static inline cbor_input read_cbor(const arguments *args, expectation expected)
{
    return cbor_in(args, read_raw(args->input), expected);
}

/* A file of any size, to be read in pieces as often as needed. */
const corbel_source *open_source(const char *path);

#endif
