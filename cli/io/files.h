/* Reading files. A path that is NULL or "-" is standard input. Any trouble ends the program. */
#ifndef CORBEL_CLI_IO_FILES_H
#define CORBEL_CLI_IO_FILES_H

#include "../args.h"
#include "corbel/message.h"
#include "terminal.h"

#define INPUT_LIMIT ((size_t)1 << 30)

const char *input_name(const char *path);
int open_input(const char *path);
/* Reads at most size bytes; 0 at the end. */
size_t read_some(int fd, const char *path, uint8_t *buffer, size_t size);
progress start_reading(int fd);
/* What is left of a regular file, or 0 if that cannot be known. Over INPUT_LIMIT it is refused. */
size_t expected_size(int fd, const char *path);
_Noreturn void refuse_size(const char *path);

/* Lets memory from resize last until the program ends, and returns the bytes, which lie in it. */
corbel_bytes keep(uint8_t *memory, corbel_bytes bytes);

/* The bytes that these return last until the program ends. */
corbel_bytes read_raw(const char *path);
corbel_bytes read_text(const char *path);
/* The raw bytes of the file that an option names; none if it is not given. */
corbel_bytes read_option(const arguments *args, option which);

/* A file of any size, to be read in pieces as often as needed. */
const corbel_source *open_source(const char *path);

#endif
