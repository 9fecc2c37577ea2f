/* What the examples share. Both functions end the program at the first failure. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <stdio.h>
#include <stdlib.h>

#include <corbel/base.h>

static inline void check(corbel_status status, const char *what)
{
    if (status != CORBEL_OK) {
        fprintf(stderr, "%s: %s\n", what, corbel_status_text(status));
        exit(EXIT_FAILURE);
    }
}

/* Reads a whole file, which has to be smaller than the buffer. */
static inline corbel_bytes read_file(const char *path, uint8_t *buffer, size_t cap)
{
    FILE *file = fopen(path, "rb");
    size_t len = file ? fread(buffer, 1, cap, file) : 0;
    if (!file || !feof(file) || fclose(file) != 0) {
        fprintf(stderr, "%s: unreadable, or too large\n", path);
        exit(EXIT_FAILURE);
    }
    return corbel_bytes_of(buffer, len);
}

#endif
