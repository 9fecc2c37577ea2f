/* Messages on standard error, and exit statuses. */
#ifndef CORBEL_CLI_REPORT_H
#define CORBEL_CLI_REPORT_H

#include "corbel/base.h"

enum { EXIT_REFUSED = 1, EXIT_USAGE = 2 };

#ifdef __GNUC__
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define PRINTF_LIKE(at)
#endif

void warn(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void fail(int exit_status, const char *format, ...) PRINTF_LIKE(2);

typedef struct {
    char text[640];
} sentence;

/* Adds to a sentence, as far as it fits. */
void say(sentence *s, const char *format, ...) PRINTF_LIKE(2);

#endif
