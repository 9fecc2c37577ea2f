/* Messages on standard error, and exit statuses. */
#ifndef CORBEL_CLI_REPORT_H
#define CORBEL_CLI_REPORT_H

#include "corbel/base.h"
#include "io/terminal.h"

enum { EXIT_REFUSED = 1, EXIT_USAGE = 2 };

void warn(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void fail(int exit_status, const char *format, ...) PRINTF_LIKE(2);

typedef struct {
    char text[640];
} sentence;

/* Notes on one message, a line each, kept until its verdict is printed. Start with len 0. */
typedef struct {
    size_t len;
    char text[8192];
} notes;

void add_note(notes *n, const char *format, ...) PRINTF_LIKE(2);
/* Prints such lines, each after `where`. */
void print_notes(const char *lines, size_t len, const char *where);

/* Adds to a sentence, as far as it fits. */
void say(sentence *s, const char *format, ...) PRINTF_LIKE(2);

#endif
