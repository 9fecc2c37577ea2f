/* Writing the result, to standard output or to -o FILE. A file appears whole or not at all, and a
 * failure to write ends the program. */
#ifndef CORBEL_CLI_OUTPUT_H
#define CORBEL_CLI_OUTPUT_H

#include <stdio.h>

#include "../args.h"
#include "corbel/base.h"

FILE *open_output(const arguments *args, bool secret);
/* Ends the program if anything so far could not be written. */
void flush_output(FILE *out);
void close_output(FILE *out);

/* A sink that writes to a stream. */
corbel_sink sink_to(FILE *out);

typedef enum {
    CONTENT_BINARY,  /* spelled as --out says; by default in hex on a terminal */
    CONTENT_PAYLOAD, /* the same, but shown on a terminal if it is harmless text */
    CONTENT_TEXT,
    CONTENT_LINE /* text that lacks its last line feed */
} content;

/* A result that is written in parts. Its file is opened for the first. */
typedef struct {
    const arguments *args;
    content kind;
    bool secret;
    /* private */
    FILE *file;
    int spelling;
    uint8_t held[3]; /* base64 spells three bytes at a time */
    size_t held_len;
} output;

void add_output(output *out, corbel_bytes bytes);
void end_output(output *out);

/* Writes the whole result. A secret's file is for its owner alone. */
void write_output(const arguments *args, corbel_bytes bytes, content kind, bool secret);

/* The index of --out's value, or -1. It ends the program if that is no spelling. */
int stated_output(const arguments *args);

/* Whether bytes are UTF-8 with no control character but line ends and tabs. */
bool is_harmless_text(corbel_bytes bytes);

#endif
