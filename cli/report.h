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
    char text[512];
} sentence;

/* Adds to a sentence, as far as it fits. */
void say(sentence *s, const char *format, ...) PRINTF_LIKE(2);

/* The cause of a failure, with the claim, the date or the place that the error gives. */
sentence explain(corbel_status status, const corbel_error *error);
/* Adds the algorithm or the label that a message was refused for. */
sentence explain_message(corbel_status status, const corbel_error *error, corbel_bytes message,
                         corbel_scratch scratch);

/* Reports a refusal of CBOR, with the bytes around its offset. `base` bytes came before it. */
_Noreturn void refuse_cbor(const char *name, corbel_status status, const corbel_error *error,
                           corbel_bytes cbor, uint64_t base);

#endif
