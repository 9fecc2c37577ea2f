/* The command's CBOR, spelled as --in says or as it turns out to be. Trouble ends the program. */
#ifndef CORBEL_CLI_INPUT_H
#define CORBEL_CLI_INPUT_H

#include "files.h"
#include "spelling.h"

spelling stated_spelling(const arguments *args);

typedef struct {
    corbel_bytes cbor; /* lasts until the program ends, or lies in the raw bytes */
    const char *name;  /* of the file, and how it was read if not as binary */
} cbor_input;

cbor_input cbor_in(const arguments *args, corbel_bytes raw, expectation expected);

/* Whether the input's argument names no file, but spells a message or a document itself. */
bool is_spelled_in_argument(const arguments *args, expectation expected);

/* From the file, from standard input, or from the argument itself. */
cbor_input read_cbor(const arguments *args, expectation expected);

#endif
